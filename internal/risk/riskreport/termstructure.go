package riskreport

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/market/smile"
)

// termStructures lists the curves, dividends, forwards and chains of some quotes.
func (c *composer) termStructures(quotes []market.Quote) {
	quotes = slices.DeleteFunc(slices.Clone(quotes), func(q market.Quote) bool { return q.Term == nil })
	c.curves(quotes)
	c.dividends(quotes)
	c.forwards(quotes)
	c.chains()
}

var fromColumn = chart.Column{Header: "From"}

func (c *composer) curves(quotes []market.Quote) {
	tenors := []float64{1.0 / 12, 0.25, 0.5, 1, 2, 5}
	t := chart.Table{Keys: 1, Columns: labelled("Currency", append(numeric("1m", "3m", "6m", "1y", "2y", "5y"), fromColumn)...)}
	listed := map[*market.Curve]bool{nil: true}
	for _, q := range quotes {
		curve := q.Term.Curve
		if listed[curve] {
			continue
		}
		cells, from := []string{text(curve.Currency)}, c.place(curve.Pos)
		if listed[curve] = true; curve.Currency == "" {
			cells[0] = strings.TrimSpace(text(c.Currency) + " (the report’s)")
		}
		for _, years := range tenors {
			cells = append(cells, words.Fixed(100*curve.ZeroRate(years), 3)+"%")
		}
		if curve.FromPar {
			from = "par yields, " + from
		}
		if curve.Date != 0 {
			from = day(curve.Date) + ", " + from
		}
		t.Rows = append(t.Rows, chart.TextRow(append(cells, from)...))
	}
	if len(t.Rows) > 0 {
		c.table("Zero rates", "Continuously compounded. Each option takes its expiry’s, in place of any flat rate.", t)
	}
}

func (c *composer) dividends(quotes []market.Quote) {
	t := chart.Table{Keys: 1, Columns: labelled("Underlying", append(numeric("Next ex-date", "Amount", "In a year", "Of the spot"), chart.Column{Header: "Basis"}, fromColumn)...)}
	for _, q := range quotes {
		if q.From.Yield.Source != market.FromDividends {
			continue
		}
		upcoming, sum := q.Dividends(c.AsOf, math.MaxInt32), 0.0
		for _, d := range q.Dividends(c.AsOf, c.AsOf+365) {
			sum += d.Amount
		}
		date, amount, basis := "none", "", "none expected"
		if len(upcoming) > 0 {
			date, amount = day(upcoming[0].ExDate), price(upcoming[0].Amount)
			switch slices.IndexFunc(upcoming, func(d market.Dividend) bool { return d.Projected }) {
			case -1:
				basis = "listed"
			case 0:
				basis = "carried forward"
			default:
				basis = "listed, then carried forward"
			}
		}
		t.Rows = append(t.Rows, chart.TextRow(briefest(q.Underlying), date, amount, price(sum), words.Fixed(100*sum/q.Spot, 2)+"%", basis, c.place(diag.Pos{File: q.From.Yield.Pos.File})))
	}
	if len(t.Rows) > 0 {
		c.table("Cash dividends", "They take the place of a yield. Those carried forward repeat the rhythm of past ones, without specials.", t)
	}
}

func (c *composer) forwards(quotes []market.Quote) {
	const most = 120
	t := chart.Table{Keys: 1, Columns: labelled("Underlying", append(numeric("Expiry", "Forward", "Over the spot"), fromColumn)...)}
	for _, q := range quotes {
		for _, f := range q.Term.Forwards {
			t.Rows = append(t.Rows, chart.TextRow(briefest(q.Underlying), day(f.Expiry), price(f.Price), signed(price(f.Price-q.Spot)), c.origin(f.From)))
		}
	}
	more := len(t.Rows) - most
	if t.Rows = t.Rows[:min(len(t.Rows), most)]; len(t.Rows) > 0 {
		c.table("Forwards", "An option takes the first on or after its expiry.", t)
	}
	if more > 0 {
		c.note("%s more are left out.", whole(float64(more)))
	}
}

func (c *composer) chains() {
	t := chart.Table{Keys: 1, Columns: labelled("Underlying", append(numeric("Expiries", "With a forward", "Quotes fitted", "Error", "Arbitrages", "Vols given"), fromColumn)...)}
	var notes []string
	for _, fit := range c.ChainFits() {
		quoted := slices.DeleteFunc(slices.Clone(fit.Slices), func(s *smile.Slice) bool { return s.ForwardFrom != smile.FromParity && s.ForwardFrom != smile.FromFile })
		name := briefest(fit.Underlying)
		t.Rows = append(t.Rows, chart.TextRow(name, fmt.Sprint(len(fit.Slices)), fmt.Sprint(len(quoted)), whole(float64(fit.Used())),
			words.Fixed(100*fit.Error(), 2), fmt.Sprint(len(fit.Arbitrage)), whole(float64(fit.Served)), c.place(diag.Pos{File: fit.Pos.File})))
		if fit.LeftOut.Total() > 0 {
			notes = append(notes, fmt.Sprintf("Left out of the fit for %s: %s.", name, fit.LeftOut))
		}
		if fit.Beyond > 0 {
			notes = append(notes, fmt.Sprintf("Vols of %s that lie beyond the strikes or expiries quoted: %s.", name, whole(float64(fit.Beyond))))
		}
	}
	if len(t.Rows) > 0 {
		c.table("Option chains", "The error is the fit’s root mean square, in vol points. Vols go to positions with no vol or mark.", t)
	}
	for _, note := range notes {
		c.note("%s", note)
	}
}

// carryMethod says what options are discounted and carried at.
func (c *composer) carryMethod() string {
	var curve, dividends, forwards bool
	for _, q := range c.quotes {
		if t := q.Term; t != nil {
			curve, dividends, forwards = curve || t.Curve != nil, dividends || t.Dividends != nil, forwards || t.Forwards != nil || t.Smile != nil
		}
	}
	if !curve && !dividends && !forwards {
		return "Rates and yields are flat and continuously compounded."
	}
	method := "Rates and yields are continuously compounded."
	if curve {
		method += " An option takes its expiry’s zero rate where its currency has a curve."
	}
	if dividends {
		method += " Cash dividends come off the spot at their present value, and early exercise gets the whole spot."
	}
	if forwards {
		method += " An option with a given forward is valued on it by Black’s formula, and a shock moves the forward with the spot."
	}
	return method
}

// flat is a rate or a yield, unless a table below takes its place.
func flat(rate float64, from market.Origin) string {
	if from.Source == market.FromCurve || from.Source == market.FromDividends {
		return "see below"
	}
	return words.Fixed(100*rate, 3) + "%"
}
