package book

import (
	"context"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
	"github.com/greekplot/greekplot/internal/work"
)

// NightsShown is how many earlier nights the trends and the backtest cover.
const NightsShown = tradingYear

// Recall reads an archive's nights before asOf, and with wantPrevious the latest one's positions.
type Recall func(ctx context.Context, archive datafile.Path, asOf holdings.Date, wantPrevious bool, jobs int) (*Past, error)

// Past is what an archive holds of the nights before a report.
type Past struct {
	Nights   []Night            // oldest first
	Previous *holdings.Snapshot // of the last of them, or nil
	Replaced *holdings.Snapshot // of the night that a rerun would replace, or nil
	Warnings diag.List
}

// A Night is an earlier report's market and results.
type Night struct {
	AsOf      holdings.Date
	HoursLeft float64 // above 0, its spots are no closes
	Currency  string
	Quotes    []market.Quote
	ATMVols   map[string]float64 // by Quote.Underlying
	Figures   *Figures           // nil before the last NightsShown
}

// Figures are the results that are followed from night to night.
type Figures struct {
	Totals [WorstStress + 1]float64
	Limits []LimitUse
	VaR    []Tail
	Since  holdings.Date // the day that PnL runs from; 0 if there is no P&L
	PnL    float64
	Splits []string // the messages of its attention to unlisted splits
}

// LimitKey tells a limit from the others, on any night.
type LimitKey struct {
	Measure    Measure
	Per        Scope
	Underlying string
	Level      float64
}

// LimitUse is the highest use of a limit among its groups.
type LimitUse struct {
	LimitKey
	Use float64
}

// NoteLimit takes in one group's use of a limit.
func (f *Figures) NoteLimit(key LimitKey, use float64) {
	if i := slices.IndexFunc(f.Limits, func(l LimitUse) bool { return l.LimitKey == key }); i >= 0 {
		f.Limits[i].Use = max(f.Limits[i].Use, use)
	} else {
		f.Limits = append(f.Limits, LimitUse{key, use})
	}
}

// recall reads the archive, whose latest night is the previous day unless the scenario gives one.
func (b *Book) recall(ctx context.Context, jobs int, meter *work.Meter) error {
	past, err := b.config.Recall(ctx, *b.config.Archive, b.today.AsOf, b.config.Previous == nil, jobs)
	if err != nil {
		return err
	}
	if past.Replaced != nil && areDifferentBooks(past.Replaced, b.today.Snapshot) {
		return diag.Errorf(b.config.Archive.Pos, "the archive's night of %s is of another book, and this run would replace it; give each book an archive of its own, or move that night's folder away", b.today.AsOf)
	}
	past.Replaced = nil // it may be large
	if b.past = *past; past.Previous == nil {
		return nil
	}
	if areDifferentBooks(past.Previous, b.today.Snapshot) {
		b.attention.Add(Stale, diag.Pos{File: b.config.Archive.Name}, "the night of %s seems to be of another book, and the P&L is that book's; give each book an archive of its own", past.Previous.AsOf)
	}
	if now, then := b.today.Currency, past.Previous.Currency; now != "" && then != "" && now != then {
		return diag.Errorf(b.config.Archive.Pos, "the archive's night of %s is in %s and today is in %s; set `currency: %[2]s`, or start another archive", past.Previous.AsOf, then, now)
	}
	previous, bad, err := newDay(ctx, past.Previous, jobs, meter)
	if err != nil {
		return err
	}
	// That night's own report gave its warnings.
	b.previous, previous.Warnings = previous, nil
	return bad.Err()
}

// extendHistory adds the archive's spots, and tonight's, after each name's last
// close. With no files, the archive alone serves once it is long enough for VaR.
func (b *Book) extendHistory() {
	if b.config.Archive == nil {
		return
	}
	if b.history == nil {
		if tailDays(len(b.past.Nights), slices.Max(b.config.Levels.Values)).Cmp(big.NewRat(1, 1)) < 0 {
			return
		}
		b.history = &market.History{}
	}
	b.calendar = b.history.Dates
	quotesTonight := b.today.Quotes
	for _, n := range append(slices.Clip(b.past.Nights), Night{AsOf: b.today.AsOf, HoursLeft: b.today.HoursLeft, Quotes: quotesTonight}) {
		if n.HoursLeft > 0 || b.calendar.isHoliday(n.AsOf) {
			continue
		}
		for i, tonight := range matchQuotes(n.Quotes, quotesTonight) {
			if tonight != market.NoQuote {
				b.history.Extend(quotesTonight[tonight], n.AsOf, n.Quotes[i].Spot, week)
			}
		}
	}
	b.history.Align(b.today.HeldQuotes())
}

// closeOn finds a name's spot at the close of an archived night.
func (p *Past) closeOn(underlying string, date holdings.Date) (float64, bool) {
	at, found := slices.BinarySearchFunc(p.Nights, date, func(n Night, date holdings.Date) int { return int(n.AsOf - date) })
	if !found || p.Nights[at].HoursLeft > 0 {
		return 0, false
	}
	for _, q := range p.Nights[at].Quotes {
		if strings.EqualFold(q.Underlying, underlying) {
			return q.Spot, true
		}
	}
	return 0, false
}

// Snapshot is the book as it was understood, which is what an archive keeps.
func (r *Risk) Snapshot() *holdings.Snapshot { return r.day.Snapshot }

// ATMVols gives each underlying's at-the-money vol: its chain's at a month, the market's, or else that of
// the held option nearest to the money and to a month, if one is near enough.
func (r *Risk) ATMVols() map[string]float64 {
	const month, farthest = 30.0, 0.1
	d, vols := r.day, map[string]float64{}
	nearest := slices.Repeat([]float64{math.Inf(1)}, len(d.Quotes))
	for i := range d.Positions {
		p := &d.Positions[i]
		q, days := &d.Quotes[p.Underlying], float64(p.Expiry-d.AsOf)
		if !p.Type.IsOption() || p.Payoff != bsm.Vanilla || p.Barrier.Exists() || q.HasVol || days < week || d.vols[i] == 0 {
			continue
		}
		// Twice or half the time counts for as much as 2% of the spot.
		away := math.Abs(p.Strike/q.Spot - 1)
		if distance := away + 0.02*math.Abs(math.Log2(days/month)); away <= farthest && distance < nearest[p.Underlying] {
			// An implied vol's last digits vary between processors.
			nearest[p.Underlying], vols[q.Underlying] = distance, math.Round(1e6*d.vols[i])/1e6
		}
	}
	for _, q := range d.Quotes {
		if q.HasSmile() {
			strike := q.Spot
			if forward, ok := q.Forward(d.AsOf + month); ok {
				strike = forward.Price
			}
			vol, _ := q.VolAt(d.AsOf+month, strike)
			vols[q.Underlying] = math.Round(1e6*vol) / 1e6
		} else if q.HasVol {
			vols[q.Underlying] = q.Vol
		}
	}
	return vols
}

// LognormalVol is an underlying's at-the-money vol, or NaN if it has none or has one in price units.
func (n Night) LognormalVol(underlying string) float64 {
	vol, ok := n.ATMVols[underlying]
	if !ok || slices.ContainsFunc(n.Quotes, func(q market.Quote) bool { return q.Underlying == underlying && q.Model == bsm.Bachelier }) {
		return math.NaN()
	}
	return vol
}
