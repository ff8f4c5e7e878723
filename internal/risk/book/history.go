package book

import (
	"math/big"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

const (
	tradingYear = 250 // days
	week        = 7   // calendar days
	// jumpFactor is a little under 2, so that a two-for-one split shows on a day when the price also rose.
	jumpFactor = 1.8
)

// historyWarnings says why VaR may mean less than it seems to.
func historyWarnings(history *market.History, today *holdings.Snapshot, levels []float64) (warnings diag.List) {
	pos, returns, asOf := diag.Pos{File: history.Name()}, returnCount(history), today.AsOf
	if returns == 0 {
		warnings.Add(pos, "the history has no two days up to %s, so there is no VaR", asOf)
		return warnings
	}
	switch highest := slices.Max(levels); {
	case tailDays(returns, highest).Cmp(big.NewRat(1, 1)) < 0:
		warnings.Add(pos, "the history is too short for VaR at %.10g%% (daily returns: %d), which is merely its worst day; add earlier closes", 100*highest, returns)
	case returns < tradingYear:
		warnings.Add(pos, "the history is shorter than a year (daily returns: %d), so VaR rests on few days; add earlier closes", returns)
	}
	if last := history.Dates[returns]; asOf-last > week {
		warnings.Add(pos, "the history ends on %s, %d days before as_of, so VaR misses the latest moves; add the later closes", last, asOf-last)
	}
	if count, first := gaps(history.Dates); count > 0 && standsStill(history, first) {
		warnings.Add(pos, "the history skips a week or more (gaps: %d, the first after %s), so VaR lacks those days; add the missing closes", count, first)
	} else if count > 0 {
		warnings.Add(pos, "the history skips a week or more (gaps: %d, the first after %s), and VaR takes each such move for one day's; add the missing closes", count, first)
	}
	for _, q := range today.Quotes {
		closes := history.Closes[q.Underlying]
		if closes == nil || q.Model == bsm.Bachelier {
			continue
		}
		if day := firstJump(closes); day > 0 {
			warnings.Add(pos, "%s goes from %.10g to %.10g on %s, which VaR takes for a real move; adjust the closes if it is a split or a slip",
				diag.Quote(q.Underlying), closes[day-1], closes[day], history.Dates[day])
		}
	}
	return warnings
}

func gaps(dates []holdings.Date) (count int, first holdings.Date) {
	for i := len(dates) - 1; i > 0; i-- {
		if dates[i]-dates[i-1] >= week {
			count, first = count+1, dates[i-1]
		}
	}
	return count, first
}

// standsStill reports whether nothing moves after a date, as where the archive resumes.
func standsStill(history *market.History, date holdings.Date) bool {
	i := slices.Index(history.Dates, date)
	for _, closes := range history.Closes {
		if closes[i] != closes[i+1] {
			return false
		}
	}
	return true
}

// firstJump returns the index of the first close far from the one before, or 0.
func firstJump(closes []float64) int {
	for i := 1; i < len(closes); i++ {
		if ratio := closes[i] / closes[i-1]; max(ratio, 1/ratio) > jumpFactor {
			return i
		}
	}
	return 0
}
