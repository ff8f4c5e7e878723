package book

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
)

// VolMoves says how far VaR moves vols.
type VolMoves struct {
	Moved []string // the underlyings with vega whose vols move on nearly every day
	Fixed []string // the others with vega, the most first
	// FixedVega sums the sizes of their vegas, each for the share of days that it lacks.
	FixedVega float64
	Material  bool // it is large beside VaR
}

func (b *Book) loadVolHistory(ctx context.Context) (err error) {
	if len(b.config.VolHistory) > 0 && b.today != nil {
		wanted := market.WantedCloses{Held: b.today.HeldQuotes(), AsOf: b.today.AsOf, Vols: true}
		b.volHistory, err = market.LoadHistory(ctx, b.config.VolHistory, wanted, b.config.Options)
	}
	return err
}

// volChanges gives each held name's change in vol on each day of the history,
// and the count of days for which it is known. The archive is a source of its own,
// so that a difference in level from the files is never taken for a move.
func (b *Book) volChanges(tonight map[string]float64) (changes map[string][]float64, known map[string]int) {
	if b.volHistory == nil {
		return nil, nil
	}
	archived := &market.History{}
	for _, n := range append(slices.Clip(b.past.Nights), Night{AsOf: b.today.AsOf, HoursLeft: b.today.HoursLeft, ATMVols: tonight}) {
		for name, vol := range n.ATMVols {
			if n.HoursLeft == 0 {
				archived.Add(name, n.AsOf, vol)
			}
		}
	}
	changes, known = map[string][]float64{}, map[string]int{}
	dates := b.history.Dates
	for _, q := range b.today.HeldQuotes() {
		sources := []*market.Series{b.volHistory.Of(q.Underlying), archived.Of(q.Underlying)}
		if q.Model == bsm.Lognormal {
			sources = append(sources, b.volHistory.Of(q.Proxy))
		}
		own := make([]float64, len(dates)-1)
		for i := range own {
			for _, series := range sources {
				if change, ok := series.Change(dates[i], dates[i+1], week); ok {
					own[i], changes[q.Underlying] = change, own
					known[q.Underlying]++
					break
				}
			}
		}
	}
	return changes, known
}

// volMoves weighs the vega that VaR leaves out against the VaR itself.
func (r *Risk) volMoves(known map[string]int) (moves VolMoves) {
	const badDay, materialShare = 2, 0.1 // points of vol; of VaR
	size := func(s *Segment) float64 { return math.Abs(s.Exposure[Vega]) }
	var fixed []*Segment
	for i := range r.ByUnderlying {
		s := &r.ByUnderlying[i]
		switch share := float64(known[s.Name]) / float64(len(r.VaR.Days)); {
		case size(s) == 0:
		case share >= 0.9:
			moves.Moved = append(moves.Moved, s.Name)
		default:
			fixed, moves.FixedVega = append(fixed, s), moves.FixedVega+(1-share)*size(s)
		}
	}
	slices.SortStableFunc(fixed, func(a, b *Segment) int { return cmp.Compare(size(b), size(a)) })
	for _, s := range fixed {
		moves.Fixed = append(moves.Fixed, s.Name)
	}
	moves.Material = badDay*moves.FixedVega > max(1, materialShare*r.VaR.Levels[0].VaR)
	return moves
}

// volHistoryWarnings points out vols that are of no use, or seem to be something else.
func (b *Book) volHistoryWarnings(tonight map[string]float64) (warnings diag.List) {
	const widestGap = 3 // times
	if b.volHistory == nil {
		return nil
	}
	if returnCount(b.history) == 0 {
		warnings.Add(diag.Pos{File: b.volHistory.Name()}, "past vols serve only VaR, which needs past closes too; name those with `history`")
	}
	for _, q := range b.today.HeldQuotes() {
		if s, now := b.volHistory.Of(q.Underlying), tonight[q.Underlying]; s != nil && now > 0 {
			if last := s.Closes[len(s.Closes)-1]; max(last/now, now/last) > widestGap {
				warnings.Add(s.Pos, "the last vol of %s is read as %.4g, far from today's %.4g; check that these are vols, and write them with a %% sign", diag.Quote(q.Underlying), last, now)
			}
		}
	}
	return warnings
}

// volDays is the past days on which an underlying's vol went one way.
type volDays struct {
	days     []int     // in the history
	changes  []float64 // by day of these
	furthest float64
	spots    ladder
}

// splitByVolChange gives the days on which the vol fell, stood still and rose.
func splitByVolChange(spots, changes []float64) (sides [3]volDays) {
	var own [3][]float64
	for day, change := range changes {
		k := 1 + cmp.Compare(change, 0)
		s := &sides[k]
		s.days, s.changes = append(s.days, day), append(s.changes, change)
		if own[k] = append(own[k], spots[day]); math.Abs(change) > math.Abs(s.furthest) {
			s.furthest = change
		}
	}
	for k := range sides {
		sides[k].spots = newLadder(own[k])
	}
	return sides
}

// premiumNodes gives the shares of reach at which an American option is solved:
// Chebyshev's points, and more of them the further that is from its own vol.
func premiumNodes(vol, reach float64) []float64 {
	const fewest, most = 4, 16
	nodes := make([]float64, int(min(most, fewest+8*logGap(vol, vol+reach))))
	for i := range nodes {
		nodes[i] = (1 - math.Cos(math.Pi*float64(i)/float64(len(nodes)-1))) / 2
	}
	return nodes
}

// valuesOn gives the value per unit at each day's spot and vol. A solve for each
// day would be too slow for an American option, so its premium over the European
// is a polynomial in the vol. The scratch rows are as long as out.
func (c pricer) valuesOn(side *volDays, out []float64, scratch [2][]float64) {
	vol, exercise := c.Vol, c.Exercise
	reach := max(-vol, side.furthest)
	if reach == 0 {
		c.valuesAt(side.spots, out)
		return
	}
	c.Exercise = bsm.European
	for i, change := range side.changes {
		scratch[0][i] = max(0, vol+change)
	}
	c.valuesAtVols(side.spots, scratch[0], out)
	if exercise == bsm.European {
		return
	}
	american, european := scratch[0][:len(out)], scratch[1][:len(out)]
	nodes := premiumNodes(vol, reach)
	for _, node := range nodes {
		c.Vol, c.Exercise = vol+node*reach, bsm.American
		c.valuesAt(side.spots, american)
		c.Exercise = bsm.European
		c.valuesAt(side.spots, european)
		for i, change := range side.changes {
			weight, at := 1.0, min(1, change/reach)
			for _, other := range nodes {
				if other != node {
					weight *= (at - other) / (node - other)
				}
			}
			out[i] += weight * (american[i] - european[i])
		}
	}
}
