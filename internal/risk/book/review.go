package book

import (
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
)

// review applies the listed splits, and then holds the inputs against each other.
func (b *Book) review() {
	b.checkDates()
	b.splitHistory()
	if b.previous != nil {
		quotes := matchQuotes(b.previous.Quotes, b.today.Quotes)
		b.lendBetas(quotes)
		b.splitPrevious(quotes)
		b.findUnlistedSplits(quotes)
		b.checkMarketMoved(quotes)
		b.checkOldHits(quotes)
		if before := len(b.previous.Positions); before > 0 && len(b.today.Positions) == 0 {
			b.attention.Add(Empty, diag.Pos{}, "the book has no positions, but had %d on %s; check that the export is complete", before, b.previous.AsOf)
		}
	}
	b.checkSpots()
	b.checkSpotsAgainstOptions()
	b.oddities = slices.Concat(b.oddities, b.config.limitWarnings(), b.today.expiryWarnings(), b.today.futureWarnings(), b.today.forwardWarnings(), b.today.chainWarnings(), b.today.barrierWarnings(), b.stressWarnings(), b.today.bookNameWarnings())
}

func (c Config) limitWarnings() (warnings diag.List) {
	holdsNoMove := slices.Contains(c.Stress.Spot.Values, 0) && slices.Contains(c.Stress.Vol.Values, 0)
	for _, l := range c.Limits {
		switch isStress := l.Measure == WorstStress || l.Measure == WorstByUnderlying; {
		case l.Measure == WeightedVega && c.Stress.VolTenor == 0:
			warnings.Add(l.Pos, "weighted_vega is plain vega, as stress has no vol_tenor; write one such as vol_tenor: 30d")
		case l.MaxAbs != nil:
		case l.Measure.IsTail() && l.Max == nil && *l.Min <= 0:
			warnings.Add(l.Pos, "the limit on %s bounds gains only, as its losses are positive; write max: %.15g to bound the loss", l.Measure, 0-*l.Min)
		case isStress && l.Min == nil && *l.Max >= 0:
			outcome := "bounds gains only"
			if holdsNoMove {
				outcome = "can never bind"
			}
			warnings.Add(l.Pos, "the limit on %s %s, as a loss is negative; write min: %.15g to bound the loss", l.Measure, outcome, 0-*l.Max)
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
