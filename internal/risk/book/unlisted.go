package book

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// A lot is the net units held of one contract.
type lot struct {
	security      holdings.SecurityType
	expiry        holdings.Date
	strike, units float64
}

func compareContracts(a, b lot) int {
	return cmp.Or(cmp.Compare(a.security, b.security), cmp.Compare(a.expiry, b.expiry), cmp.Compare(a.strike, b.strike))
}

// A stake is all that is held in one underlying, in the order of compareContracts.
type stake []lot

func (d *day) stakeIn(underlying int32) (net stake) {
	var rows stake
	first, _ := slices.BinarySearchFunc(d.blocks, underlying, func(b block, u int32) int { return cmp.Compare(b.underlying, u) })
	for _, b := range d.blocks[first:] {
		if b.underlying != underlying {
			break
		}
		for i := b.start; i < b.end; i++ {
			l := &d.legs[i]
			rows = append(rows, lot{l.Type, l.Expiry, l.Strike, l.units})
		}
	}
	slices.SortStableFunc(rows, compareContracts)
	for _, row := range rows {
		if last := len(net) - 1; last >= 0 && compareContracts(net[last], row) == 0 {
			net[last].units += row.units
		} else {
			net = append(net, row)
		}
	}
	return net
}

// after finds the units held of what a lot becomes in a split. Its strike may be rounded to a cent.
func (s stake) after(l lot, ratio float64) (units float64, held bool) {
	const rounding = 0.0101
	l.strike = l.strike/ratio - rounding
	at, _ := slices.BinarySearchFunc(s, l, compareContracts)
	if at == len(s) || s[at].security != l.security || s[at].expiry != l.expiry || s[at].strike > l.strike+2*rounding {
		return 0, false
	}
	return s[at].units, true
}

// evidence scores how well a split turns one stake into another. From 2 it is believed.
func (s stake) evidence(today stake, ratio float64) (score int) {
	for _, l := range s {
		units, held := today.after(l, ratio)
		gap := math.Abs(units - l.units*ratio)
		_, strikeRemains := today.after(l, 1)
		switch {
		case l.units == 0:
		case held && units != l.units && gap < 1: // a fraction of a share is paid in cash
			score += 3
		case held && max(ratio, 1/ratio) >= 2 && gap < 0.05*math.Abs(l.units*ratio): // with a small trade
			score += 2
		case !l.security.IsOption():
		case strikeRemains:
			score -= 3
		case held:
			score++
		}
	}
	return score
}

// likelyRatios lists the ratios of splits that, with an ordinary day's move, would
// divide a price by fall. Ratios as odd as 9:5 need strikes to bear them out.
func likelyRatios(fall float64, hasStrikes bool) (ratios []float64) {
	const mostWhole, mostNew, mostOld, widestMove = 1000, 10, 5, 0.35
	for old := 1; old <= mostOld; old++ {
		for shares := old + 1; shares <= mostNew || old == 1 && shares <= mostWhole; shares++ {
			if old > 3 && shares > old+1 && !hasStrikes {
				continue
			}
			ratio := float64(shares) / float64(old)
			if fall < 1 {
				ratio = float64(old) / float64(shares)
			}
			// The smaller the split, the more like a fall and a purchase it looks.
			if logGap(fall, ratio) < min(widestMove, logGap(ratio, 1)/4) {
				ratios = append(ratios, ratio)
			}
		}
	}
	return ratios
}

// findUnlistedSplits needs more than a move in the spot, which a crash makes too.
func (b *Book) findUnlistedSplits(quotes []int32) {
	const smallestMove = 0.13
	for i, at := range quotes {
		if at == market.NoQuote {
			continue
		}
		then, now := &b.previous.Quotes[i], &b.today.Quotes[at]
		if now.Asset != bsm.Stock || !(logGap(then.Spot, now.Spot) > smallestMove) {
			continue
		}
		before, after := b.previous.stakeIn(int32(i)), b.today.stakeIn(at)
		ratios := likelyRatios(then.Spot/now.Spot, len(before) > 0 && before[0].security.IsOption())
		found, best, sign := 0.0, 1, "its quantities or strikes moved"
		for _, ratio := range ratios {
			if score := before.evidence(after, ratio); score > best {
				found, best = ratio, score
			}
		}
		// Adjusted closes show a split by leaving its move out.
		if past, ok := b.closeOn(now.Underlying, b.previous.AsOf); ok && found == 0 && len(before) > 0 && b.restated[int32(i)] == 0 {
			if at := slices.IndexFunc(ratios, func(r float64) bool { return logGap(then.Spot/r, past) < 0.002 }); at >= 0 {
				found, sign = ratios[at], "its history is adjusted"
			}
		}
		if found == 0 {
			continue
		}
		advice := "if it is one, " + splitAdvice(now.Underlying, b.today.AsOf, found)
		if b.splitRatio(now.Underlying, b.previous.AsOf) != 1 {
			advice = fmt.Sprintf("check its ratio in `splits`, which seems to be %.10g", found*cmp.Or(b.restated[int32(i)], 1))
		}
		b.attention.Add(Split, diag.Pos{}, "%s went from %.10g to %.10g and %s as in a split, which the P&L takes for a real move; %s",
			diag.Quote(now.Underlying), then.Spot, now.Spot, sign, advice)
	}
}

func splitAdvice(underlying string, date holdings.Date, ratio float64) string {
	return fmt.Sprintf("set `splits: [{underlying: %s, date: %s, ratio: %.10g}]`", underlying, date, ratio)
}

// unmendedSplit finds an earlier night that reported a split of a name, whose move is
// still in the history and which splits does not list. Its date is 0 if there is none.
func (b *Book) unmendedSplit(underlying string) (date holdings.Date, ratio float64) {
	series, quoted := b.history.Of(underlying), diag.Quote(underlying)
	for _, n := range b.past.Nights {
		if series == nil || n.Figures == nil || !slices.ContainsFunc(n.Figures.Splits, func(message string) bool { return strings.HasPrefix(message, quoted+" went") }) {
			continue
		}
		isListed := slices.ContainsFunc(b.config.Splits, func(s StockSplit) bool { return s.isOf(underlying) && s.Date <= n.AsOf && n.AsOf-s.Date <= week })
		at, found := slices.BinarySearch(series.Dates, n.AsOf)
		if isListed || !found || at == 0 {
			continue
		}
		fall := series.Closes[at-1] / series.Closes[at]
		if ratios := likelyRatios(fall, false); len(ratios) > 0 {
			return n.AsOf, slices.MinFunc(ratios, func(a, b float64) int { return cmp.Compare(logGap(fall, a), logGap(fall, b)) })
		}
	}
	return 0, 0
}
