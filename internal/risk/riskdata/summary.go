package riskdata

import (
	"encoding/json"
	"io"

	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/risk/book"
)

// summaryVersion rises when a field goes or changes its meaning.
const summaryVersion = 1

type summary struct {
	Version        int          `json:"version"`
	AsOf           string       `json:"as_of"`
	Currency       string       `json:"currency"`
	Positions      int          `json:"positions"`
	SkippedRows    int          `json:"skipped_rows"`
	NeedsAttention bool         `json:"needs_attention"`
	Attention      []attention  `json:"attention"`
	Totals         amounts      `json:"totals"`
	Previous       *previousDay `json:"previous"`
	Limits         []limit      `json:"limits"`
	Worst          outcome      `json:"worst_scenario"`
	Scenarios      []outcome    `json:"scenarios"`
	Explain        amounts      `json:"explain"`
	VaR            []tail       `json:"var"`
	Warnings       []string     `json:"warnings"`
	Inputs         []input      `json:"inputs"`

	VaRVols      *varVols     `json:"var_vols"`
	ByBook       []group      `json:"by_book"`
	ByUnderlying []group      `json:"by_underlying"`
	Assignments  []assignment `json:"assignments"`
}

type assignment struct {
	ID         string `json:"id"`
	Underlying string `json:"underlying"`
	ExDate     string `json:"ex_date"`
	Shares     number `json:"shares"`
	Owed       number `json:"owed"`
}

type varVols struct {
	Moved    []string `json:"moved"`
	Fixed    []string `json:"fixed"`
	Material bool     `json:"material"`
}

type group struct {
	Name      string  `json:"name"`
	Positions int     `json:"positions"`
	Totals    amounts `json:"totals"`
	VaR       []tail  `json:"var"`
	PnL       *number `json:"pnl"`
}

type attention struct {
	Reason  book.Reason `json:"reason"`
	Message string      `json:"message"`
}

type previousDay struct {
	AsOf   string  `json:"as_of"`
	Totals amounts `json:"totals"`
}

type limit struct {
	Measure  string  `json:"measure"`
	Per      string  `json:"per"`
	Group    *string `json:"group"`
	Value    number  `json:"value"`
	Kind     string  `json:"kind"`
	Bound    number  `json:"bound"`
	Use      number  `json:"use"`
	Breached bool    `json:"breached"`

	Underlying string `json:"underlying,omitempty"`
	Level      number `json:"level,omitempty"`
	Unknown    string `json:"unknown,omitempty"`
}

type outcome struct {
	Name      string `json:"name,omitempty"`
	SpotShift number `json:"spot_shift"`
	VolShift  number `json:"vol_shift"`
	RateShift number `json:"rate_shift"`
	Elapsed   number `json:"elapsed"`
	PnL       number `json:"pnl"`
	Skew      number `json:"skew,omitempty"`

	Underlyings map[string]override `json:"underlyings,omitempty"`
}

type override struct {
	Spot *float64 `json:"spot_shift,omitempty"`
	Vol  *float64 `json:"vol_shift,omitempty"`
	Rate *float64 `json:"rate_shift,omitempty"`
	Skew *float64 `json:"skew,omitempty"`
}

type tail struct {
	Level     number `json:"level"`
	VaR       number `json:"var"`
	Shortfall number `json:"shortfall"`
}

type input struct {
	Role   string `json:"role"`
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
}

// WriteSummary writes summary.json.
func WriteSummary(w io.Writer, r *book.Risk) error {
	s := summary{
		Version: summaryVersion, AsOf: r.AsOf.String(), Currency: r.Currency,
		Positions: r.Totals.Positions, SkippedRows: len(r.Skipped), NeedsAttention: r.NeedsAttention(),
		Totals: totalsOf(&r.Totals), Worst: outcomeOf(r.Stress.Worst), Warnings: messages(r),
		// A list with nothing in it is [], so that a script can always loop over it.
		Attention: []attention{}, Limits: []limit{}, Scenarios: []outcome{}, VaR: []tail{}, Assignments: []assignment{},
	}
	for _, a := range r.Attention {
		s.Attention = append(s.Attention, attention{a.Reason, a.Problem().String()})
	}
	for _, l := range r.Limits {
		entry := limit{l.Measure.String(), l.Per.String(), nil, number(l.Value), l.Kind.String(), number(l.Bound), number(l.Use), l.Breached, l.Underlying, number(l.Level), l.Unknown}
		if l.Per != book.Total {
			entry.Group = &l.Group
		}
		s.Limits = append(s.Limits, entry)
	}
	for _, named := range r.Stress.Named {
		s.Scenarios = append(s.Scenarios, outcomeOf(named))
	}
	var byBook, byUnderlying []book.GroupExplain
	if p := r.Previous; p != nil {
		byBook, byUnderlying = p.ByBook, p.ByUnderlying
		s.Previous, s.Explain = &previousDay{p.AsOf.String(), totalsOf(&p.Totals)}, explainOf(p.Explain)
	}
	s.ByBook, s.ByUnderlying = groupsOf(r.ByBook, byBook), groupsOf(r.ByUnderlying, byUnderlying)
	if r.VaR != nil {
		s.VaR = tailsOf(r.VaR.Levels)
		s.VaRVols = &varVols{append([]string{}, r.VolMoves.Moved...), append([]string{}, r.VolMoves.Fixed...), r.VolMoves.Material}
	}
	for _, a := range r.Assignments() {
		s.Assignments = append(s.Assignments, assignment{a.ID, a.Quote.Underlying, a.Dividend.ExDate.String(), number(a.Shares), number(a.Owed)})
	}
	for _, file := range r.Inputs {
		s.Inputs = append(s.Inputs, input{string(file.Role), file.Path, file.SHA256})
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(s)
}

func outcomeOf(o book.Outcome) outcome {
	overrides := map[string]override{}
	for _, own := range o.Underlyings {
		overrides[own.Ticker] = override{own.Spot, own.Vol, own.Rate, own.Skew}
	}
	return outcome{o.Name, number(o.Spot), number(o.Vol), number(o.Rate), number(o.Elapsed), number(o.PnL), number(o.Skew), overrides}
}

func tailsOf(levels []book.Tail) []tail {
	tails := []tail{}
	for _, t := range levels {
		tails = append(tails, tail{number(t.Level), number(t.VaR), number(t.Shortfall)})
	}
	return tails
}

// groupsOf also lists a group that was closed since the previous day, so that the P&Ls add up.
func groupsOf(segments []book.Segment, explains []book.GroupExplain) []group {
	groups, places := []group{}, map[string]int{}
	for i, s := range segments {
		groups, places[s.Name] = append(groups, group{s.Name, s.Positions, totalsOf(&s), tailsOf(s.Tails), nil}), i
	}
	for _, e := range explains {
		if i, held := places[e.Name]; held {
			groups[i].PnL = new(number(e.Total))
		} else {
			groups = append(groups, group{e.Name, 0, totalsOf(&book.Segment{}), tailsOf(nil), new(number(e.Total))})
		}
	}
	return groups
}

func totalsOf(s *book.Segment) (totals amounts) {
	for m, name := range book.TotalNames() {
		totals = append(totals, amount{name, s.Measure(book.Measure(m))})
	}
	return totals
}

func explainOf(e book.Explain) (parts amounts) {
	for cause, part := range e.Parts {
		if e.Shows(book.Cause(cause)) {
			parts = append(parts, amount{book.Cause(cause).String(), part})
		}
	}
	return append(parts, amount{"total", e.Total})
}

// A number is null when it is infinite or undefined.
type number float64

func (n number) MarshalJSON() ([]byte, error) { return n.appendJSON(nil), nil }

func (n number) appendJSON(b []byte) []byte {
	if x := float64(n); floats.Finite(x) {
		return quantity.Append(b, x)
	}
	return append(b, "null"...)
}

// amounts is a JSON object that keeps its order, or null when it is empty.
type amounts []amount

type amount struct {
	name  string // needs no escaping
	value float64
}

func (a amounts) MarshalJSON() ([]byte, error) {
	if len(a) == 0 {
		return []byte("null"), nil
	}
	b := []byte("{")
	for i, entry := range a {
		if i > 0 {
			b = append(b, ',')
		}
		b = number(entry.value).appendJSON(append(b, `"`+entry.name+`":`...))
	}
	return append(b, '}'), nil
}
