package book

import (
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
)

// review applies the listed splits, and then holds the inputs against each other.
func (b *Book) review() {
	b.checkDates()
	b.splitHistory()
	if b.previous != nil {
		quotes := matchQuotes(b.previous.Quotes, b.today.Quotes)
		b.splitPrevious(quotes)
		b.findUnlistedSplits(quotes)
		b.checkMarketMoved(quotes)
		if before := len(b.previous.Positions); before > 0 && len(b.today.Positions) == 0 {
			b.doubts.Add(Empty, diag.Pos{}, "the book has no positions, but had %d on %s; check that the export is complete", before, b.previous.AsOf)
		}
	}
	b.checkSpots()
	b.oddities = slices.Concat(b.oddities, b.config.limitWarnings(), b.today.expiryWarnings(), b.today.futureWarnings(), b.today.forwardWarnings(), b.today.volIndexWarnings(), b.today.bookNameWarnings())
}

func (c Config) limitWarnings() (warnings diag.List) {
	holdsNoMove := slices.Contains(c.Stress.Spot.Values, 0) && slices.Contains(c.Stress.Vol.Values, 0)
	for _, l := range c.Limits {
		if l.Measure != WorstStress || l.Max == nil || *l.Max < 0 || l.Min != nil || l.MaxAbs != nil {
			continue
		}
		outcome := "bounds gains only"
		if holdsNoMove {
			outcome = "can never bind"
		}
		warnings.Add(l.Pos, "the limit on worst_stress %s, as a loss is negative; write min: %.15g to bound the loss", outcome, 0-*l.Max)
	}
	return warnings
}

func (d *day) volIndexWarnings() (warnings diag.List) {
	for _, q := range d.HeldQuotes() {
		if market.TracksVolatility(q.Underlying) {
			warnings.Add(q.Pos, "%s follows volatility, which rises when shares fall, but stress shifts it the same way as every other spot; read its P&L in a crash from the upward shifts",
				diag.Quote(q.Underlying))
		}
	}
	return warnings
}

func (d *day) bookNameWarnings() (warnings diag.List) {
	firsts := map[string]string{}
	for _, name := range d.Books {
		if first, seen := firsts[strings.ToLower(name)]; seen {
			warnings.Add(diag.Pos{}, "the books %s and %s differ only in letter case, and are summed and limited apart; spell them alike if they are one", diag.Quote(first), diag.Quote(name))
		} else {
			firsts[strings.ToLower(name)] = name
		}
	}
	return warnings
}
