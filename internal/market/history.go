package market

import (
	"regexp"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

// History holds each name's own daily closes, and a view of them on one
// calendar. The zero value is an empty history.
type History struct {
	// Dates, Closes and Coverage are the view that Align makes.
	Dates []quantity.Date // ascending
	// Closes has one finite level per date for each held Quote.Underlying,
	// positive unless its model is Bachelier. Only their changes mean anything.
	Closes   map[string][]float64
	Coverage map[string]Coverage

	Files    []datafile.File
	Skipped  diag.List // one problem per bad row passed over under SkipBadRows
	Warnings diag.List

	series map[string]*Series // by TickerKey
}

// Coverage counts the calendar's returns that fall within a name's own history,
// and those taken from its proxy. On the other days it does not move.
type Coverage struct{ Own, Proxied int }

// Series is one name's closes.
type Series struct {
	Dates  []quantity.Date // ascending
	Closes []float64       // adjusted, where the file has such
	Pos    diag.Pos        // its file
	traded []float64       // not adjusted
}

// Name is what messages about the whole history call it: its file, or the first of several.
func (h *History) Name() string {
	if len(h.Files) == 0 {
		return ""
	}
	return h.Files[0].Path
}

// Of returns a name's own closes, or nil.
func (h *History) Of(ticker string) *Series { return h.series[TickerKey(ticker)] }

// CloseOn returns the price at which a name closed on a day.
func (h *History) CloseOn(ticker string, date quantity.Date) (float64, bool) {
	if s := h.Of(ticker); s != nil {
		if i, found := slices.BinarySearch(s.Dates, date); found {
			return s.traded[i], true
		}
	}
	return 0, false
}

// Add gives a name a close on a day for which it has none.
func (h *History) Add(ticker string, date quantity.Date, price float64) {
	h.join(TickerKey(ticker), &Series{Dates: []quantity.Date{date}, Closes: []float64{price}, traded: []float64{price}}, 1)
}

// join adds the days that a name lacks, with their closes multiplied by scale.
func (h *History) join(key string, more *Series, scale float64) {
	s := h.series[key]
	if s == nil {
		if h.series == nil {
			h.series = map[string]*Series{}
		}
		h.series[key] = more
		return
	}
	for j, date := range more.Dates {
		if i, found := slices.BinarySearch(s.Dates, date); !found {
			s.Dates, s.Closes, s.traded = slices.Insert(s.Dates, i, date), slices.Insert(s.Closes, i, scale*more.Closes[j]), slices.Insert(s.traded, i, more.traded[j])
		}
	}
}

// Split divides a name's closes before a date by ratio, unless they are adjusted
// already, as they are when dividing would make that day's move larger.
func (h *History) Split(ticker string, date quantity.Date, ratio float64) {
	s := h.Of(ticker)
	if s == nil {
		return
	}
	i, _ := slices.BinarySearch(s.Dates, date)
	if i == 0 || i == len(s.Dates) {
		return // no return spans the date
	}
	size := func(move float64) float64 { return max(move, 1/move) }
	if move := s.Closes[i] / s.Closes[i-1]; size(move*ratio) < size(move) {
		for j := range i {
			s.Closes[j] /= ratio
		}
	}
}

// Align puts the held names on one calendar: every day on which any of them, or
// a proxy in its place, has a close. A day that a name lacks is a day without a
// move. Before its first close and after its last, it moves as its proxy does.
func (h *History) Align(held []Quote) {
	h.Dates, h.Closes, h.Coverage = nil, map[string][]float64{}, map[string]Coverage{}
	days := map[quantity.Date]bool{}
	for _, q := range held {
		own, proxy := h.Of(q.Underlying), h.Of(q.standIn())
		for i := 0; own != nil && i < len(own.Dates); i++ {
			days[own.Dates[i]] = true
		}
		for i := 0; proxy != nil && i < len(proxy.Dates); i++ {
			if date := proxy.Dates[i]; !own.spans(date, date) {
				days[date] = true
			}
		}
	}
	for date := range days {
		h.Dates = append(h.Dates, date)
	}
	slices.Sort(h.Dates)
	for _, q := range held {
		h.Closes[q.Underlying], h.Coverage[q.Underlying] = h.levels(q)
	}
}

var futuresContract = regexp.MustCompile(`^(/[A-Z0-9]{1,3})[FGHJKMNQUVXZ]\d$`)

// standIn is a name's proxy. That of a futures contract is by default its root, whose
// continuous closes are what vendors give.
func (q *Quote) standIn() string {
	if m := futuresContract.FindStringSubmatch(q.Underlying); m != nil && q.Proxy == "" && q.Model == bsm.Lognormal {
		return m[1]
	}
	return q.Proxy
}

func (h *History) levels(q Quote) (levels []float64, covered Coverage) {
	own, proxy := h.Of(q.Underlying), h.Of(q.standIn())
	levels = make([]float64, len(h.Dates))
	for i, date := range h.Dates {
		switch {
		case own != nil:
			levels[i] = own.latest(date)
		case q.Model == bsm.Bachelier || q.Spot > 0:
			levels[i] = q.Spot
		default:
			levels[i] = 1
		}
		if proxy != nil && own == nil {
			levels[i] *= proxy.latest(date) / proxy.Closes[len(proxy.Closes)-1]
		} else if proxy != nil && !own.spans(date, date) {
			joint := min(max(date, own.Dates[0]), own.Dates[len(own.Dates)-1])
			levels[i] *= proxy.latest(date) / proxy.latest(joint)
		}
		switch {
		case i == 0:
		case own.spans(h.Dates[i-1], date):
			covered.Own++
		case proxy.spans(h.Dates[i-1], date):
			covered.Proxied++
		}
	}
	return levels, covered
}

// spans reports whether s, which may be nil, reaches from one day to another.
func (s *Series) spans(from, to quantity.Date) bool {
	return s != nil && s.Dates[0] <= from && to <= s.Dates[len(s.Dates)-1]
}

// latest is the last close on or before a date, or else the first.
func (s *Series) latest(date quantity.Date) float64 {
	i, found := slices.BinarySearch(s.Dates, date)
	if !found {
		i = max(i-1, 0)
	}
	return s.Closes[i]
}
