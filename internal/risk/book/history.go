package book

import (
	"math"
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
	// materialShare is the part of a book's moves from which a name's history matters.
	materialShare = 0.02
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
		warnings.Add(pos, "the history ends on %s, %d days before `as_of`, so VaR misses the latest moves; add the later closes", last, asOf-last)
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
			pos := pos
			if series := history.Of(q.Underlying); series != nil {
				pos.File = series.Pos.File
			}
			warnings.Add(pos, "%s goes from %.10g to %.10g on %s, which VaR takes for a real move; correct the closes, or if it is a split, list it with `splits`",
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

// checkHistories looks at each held name's own closes. A fault needs attention if
// the name is material, and is a warning if not.
func (b *Book) checkHistories(r *Risk) (attention AttentionList, warnings diag.List) {
	const (
		flatCloses = 10
	)
	if b.history == nil {
		return nil, nil
	}
	sizes, total := make([]float64, len(r.ByUnderlying)), 0.0
	for i, s := range r.ByUnderlying {
		for _, rung := range s.Ladder {
			sizes[i] = max(sizes[i], math.Abs(rung.PnL))
		}
		total += sizes[i]
	}
	days := returnCount(b.history)
	for i, s := range r.ByUnderlying {
		if sizes[i] == 0 {
			continue
		}
		series, coverage := b.history.Of(s.Name), b.history.Coverage[s.Name]
		known, pos := coverage.Own+coverage.Proxied, diag.Pos{}
		if series != nil {
			pos.File = series.Pos.File
		}
		raise := func(grave bool, reason Reason, format string, args ...any) {
			// Closes that only the archive has gathered are short through nobody's fault.
			if grave && sizes[i] >= materialShare*total && len(b.config.History) > 0 {
				attention.Add(reason, pos, format, args...)
			} else {
				warnings.Add(pos, format, args...)
			}
		}
		if 10*known < 9*days {
			raise(2*known < days, ShortHistory, "%s has returns for %d of the history's %d days, and VaR takes it to stand still on the rest; add its closes, or name a `proxy` in the market file", diag.Quote(s.Name), known, days)
		}
		if date, ratio := b.unmendedSplit(s.Name); date != 0 && sizes[i] >= materialShare*total {
			attention.Add(Split, pos, "%s seemed to split on %s, and VaR takes that for a real move; %s, or a ratio of 1 if it did not",
				diag.Quote(s.Name), date, splitAdvice(s.Name, date, ratio))
		}
		if from, to := b.holeIn(series); to != 0 {
			warnings.Add(pos, "%s has no close between %s and %s, so VaR holds it still and then takes the whole move for one day's; add the missing closes", diag.Quote(s.Name), from, to)
		}
		if series != nil && len(series.Closes) >= flatCloses {
			if last := series.Closes[len(series.Closes)-flatCloses:]; slices.Min(last) == slices.Max(last) {
				raise(true, Stale, "the last %d closes of %s are all %.10g, so VaR misses its moves; check the history's source", flatCloses, diag.Quote(s.Name), last[0])
			}
		}
	}
	return attention, warnings
}

// holeIn finds a name's first gap that is too long for a holiday, while other names traded.
func (b *Book) holeIn(s *market.Series) (from, to holdings.Date) {
	const longestHoliday = 10 // trading days
	for i := 1; s != nil && i < len(s.Dates); i++ {
		if from, to = s.Dates[i-1], s.Dates[i]; to-from > longestHoliday {
			first, _ := slices.BinarySearch(b.history.Dates, from)
			if last, _ := slices.BinarySearch(b.history.Dates, to); last-first-1 > longestHoliday {
				return from, to
			}
		}
	}
	return 0, 0
}
