package book

import (
	"math"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// A StockSplit turns each share into Ratio shares, from the opening of Date.
type StockSplit struct {
	Underlying string
	Date       holdings.Date
	Ratio      float64
	Pos        diag.Pos
}

func checkSplits(splits []StockSplit, problems *diag.List) {
	for i, s := range splits {
		if !(s.Ratio >= 1e-6 && s.Ratio <= 1e6) {
			problems.Add(s.Pos, "%g is no ratio of a split; write the new shares for each old one, such as 2, or 0.1 for a reverse split", s.Ratio)
		}
		if slices.ContainsFunc(splits[:i], func(other StockSplit) bool { return other.Date == s.Date && other.isOf(s.Underlying) }) {
			problems.Add(s.Pos, "the split of %s on %s is listed twice; keep one", diag.Quote(s.Underlying), s.Date)
		}
	}
}

func (s StockSplit) isOf(underlying string) bool {
	return market.RootKey(s.Underlying) == market.RootKey(underlying)
}

// splitRatio is how many of today's shares one share of an earlier day has become.
func (b *Book) splitRatio(underlying string, since holdings.Date) float64 {
	return b.config.sharesFor(underlying, since, b.today.AsOf)
}

// sharesFor is how many shares one of a day has become by a later one.
func (c *Config) sharesFor(underlying string, since, until holdings.Date) float64 {
	ratio := 1.0
	for _, s := range c.Splits {
		if s.Date > since && s.Date <= until && s.isOf(underlying) {
			ratio *= s.Ratio
		}
	}
	return ratio
}

// logGap is the size of the move between two prices, the same in both directions.
func logGap(a, b float64) float64 { return math.Abs(math.Log(a / b)) }

// splitHistory restates past closes in today's shares.
func (b *Book) splitHistory() {
	if b.history == nil || len(b.config.Splits) == 0 {
		return
	}
	held := b.today.HeldQuotes()
	for _, s := range b.config.Splits {
		if at := slices.IndexFunc(held, func(q market.Quote) bool { return s.isOf(q.Underlying) }); at >= 0 && s.Date <= b.today.AsOf {
			b.history.Split(held[at].Underlying, s.Date, s.Ratio)
		}
	}
	b.history.Align(held)
}

// splitPrevious restates the previous day in today's shares, which leaves its
// value and its cash Greeks as they were.
func (b *Book) splitPrevious(quotes []int32) {
	// Below this a day's move can hide the split, so the list is taken on trust.
	const plainlySeen = 1.4
	d := b.previous
	b.restated = map[int32]float64{}
	for i, at := range quotes {
		then := &d.Quotes[i]
		ratio := b.splitRatio(then.Underlying, d.AsOf)
		if ratio == 1 {
			continue
		}
		if at != market.NoQuote {
			now := &b.today.Quotes[at]
			if max(ratio, 1/ratio) > plainlySeen && logGap(then.Spot, now.Spot) < logGap(then.Spot/ratio, now.Spot) {
				b.oddities.Add(now.Pos, "`splits` has a ratio of %.6g for %s, but its spot goes from %.10g to %.10g, so the previous day is taken as it stands; check the date and the ratio",
					ratio, diag.Quote(now.Underlying), then.Spot, now.Spot)
				continue
			}
			if before := d.stakeIn(int32(i)); len(before) > 0 && slices.Equal(before, b.today.stakeIn(at)) {
				b.attention.Add(Stale, now.Pos, "%s has split, but today's quantities and strikes are still the previous day's; export the positions again", diag.Quote(now.Underlying))
			}
		}
		b.restated[int32(i)] = ratio
		then.Split(ratio)
	}
	if len(b.restated) == 0 {
		return
	}
	for i := range d.Positions {
		p := &d.Positions[i]
		ratio, split := b.restated[p.Underlying]
		if !split {
			continue
		}
		barrier := p.Barrier.Terms()
		barrier.Level, barrier.Rebate = barrier.Level/ratio, barrier.Rebate/ratio
		p.Barrier = barrier.Barrier()
		if p.Strike /= ratio; p.Payoff != bsm.Digital { // which pays the same cash as before
			p.Quantity, p.Price = p.Quantity*ratio, p.Price/ratio
		}
		if d.Quotes[p.Underlying].Model == bsm.Bachelier {
			d.vols[i] /= ratio
		}
	}
	d.divide(1)
}
