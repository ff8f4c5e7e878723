package figure

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/option/ruler"
	"github.com/greekplot/greekplot/internal/work"
	"github.com/greekplot/greekplot/sweep"
)

// mostKept is about how many values a line figure holds, unless its pixels are more.
const mostKept = 1 << 22

// thinning is how a line figure copes with more points than it can show. It keeps
// an even sample, finer than its pixels, and the points between those at which
// some curve does what the sample would miss. All curves share the points, so
// that those which coincide or add up still do.
type thinning struct {
	even int  // the size of the sample, or 0 to keep every point
	scan bool // whether the points between are looked at
}

func (s *Spec) curveCount() int {
	return (len(s.Curves()) + s.ShownLegs()) * len(s.Measures) * s.FrameCount()
}

func (s *Spec) thinning(cost pointCost) thinning {
	const finestForZoom = 4096
	points, _ := s.points()
	width, _ := s.Style.Size(s.PanelCount())
	pixels := max(256, int(width/float64(s.Style.ColumnsFor(s.PanelCount()))*s.Style.Resolution()/72))
	affordable := cost.affordable()
	held := mostKept / (s.curveCount() * s.FrameCount())
	even := max(pixels, min(finestForZoom, held, affordable))
	// A sample of a tree's steps would hide that odd and even differ.
	if s.X.Def.Whole() || points <= 2*even || points <= min(mostHeld, held, affordable) {
		return thinning{}
	}
	return thinning{even, points <= affordable && s.Frames == nil} // frames share their points
}

// drawnPoints returns the values of x at which a line figure is drawn.
func (b *builder) drawnPoints(ctx context.Context) ([]float64, error) {
	t := b.thinning(b.cost)
	if t.even == 0 {
		return b.X.ruler().All(), nil
	}
	xs := b.X.rising()
	kept := xs.Spread(t.even)
	if t.scan {
		plan := b.plan
		plan.Series = slices.Concat(plan.Series, b.shownLegSeries())
		between, err := findFeatures(ctx, plan, xs, kept)
		if err != nil {
			return nil, err
		}
		kept = slices.Concat(kept, between)
		slices.Sort(kept)
	}
	return slices.Compact(xs.Pick(kept)), nil
}

// A feature is a peak, a trough, a jump or the edge of a gap.
type feature struct {
	index int
	size  float64 // as a share of its curve's range
}

// featureReach is how many points on each side of a feature tell what it is.
const featureReach = 3

// findFeatures evaluates every point, a few intervals of the even sample at a
// time, and returns the indexes in and around the largest features of each.
func findFeatures(ctx context.Context, plan sweep.Plan, xs ruler.Ruler, even []int) ([]int, error) {
	const valuesAtOnce = 1 << 14
	plan.X.Values = xs.Pick(even)
	sample, err := plan.Run(ctx)
	if err != nil {
		return nil, err
	}
	curves := len(plan.Series) * len(plan.Measures)
	spans := make([]float64, curves)
	for curve := range spans {
		ends := chart.Extremes(sample.Values(curve/len(plan.Measures), curve%len(plan.Measures)))
		// A constant varies in its last bits, and those are not features.
		spans[curve] = max(2*ends.Half(), 1e-4*max(ends.High, -ends.Low), 0)
	}

	intervals := len(even) - 1
	perTask := max(1, valuesAtOnce/(len(plan.Measures)*(even[1]+1)))
	found := make([][]feature, intervals)
	// Few curves keep all of their features. Many share a limit.
	most := max(4, mostKept/(curves*intervals*(2*featureReach+1)))
	err = work.Each(ctx, plan.Jobs, (intervals+perTask-1)/perTask, func(_, task int) error {
		first, last := task*perTask, min((task+1)*perTask, intervals)
		part := plan
		part.Jobs, part.X.Values = 1, xs.Stretch(even[first], even[last]-even[first]+1)
		for s := range plan.Series {
			part.Series = plan.Series[s : s+1]
			grid, err := part.Run(ctx)
			if err != nil {
				return err
			}
			for i := first; i < last; i++ {
				for m := range plan.Measures {
					ys := grid.Values(0, m)[even[i]-even[first] : even[i+1]-even[first]+1]
					found[i] = appendFeatures(found[i], ys, even[i], spans[s*len(plan.Measures)+m])
				}
				found[i] = largest(found[i], most)
			}
		}
		return nil
	})
	return around(slices.Concat(found...), xs.Count, mostKept/curves), err
}

// appendFeatures finds what a straight line between the ends of ys would miss.
func appendFeatures(features []feature, ys []float64, offset int, span float64) []feature {
	const invisible = 1e-8
	low, high, steepest, firstEdge, lastEdge := -1, -1, -1, -1, -1
	lowest, highest, steepness := math.Inf(1), math.Inf(-1), 0.0
	for i, y := range ys {
		finite := y-y == 0
		if i > 0 {
			if before := ys[i-1]; finite != (before-before == 0) {
				if lastEdge = i; firstEdge < 0 {
					firstEdge = i
				}
			} else if step := math.Abs(y - before); finite && step > steepness {
				steepest, steepness = i, step
			}
		}
		if finite && y < lowest {
			low, lowest = i, y
		}
		if finite && y > highest {
			high, highest = i, y
		}
	}
	add := func(index int, height float64) {
		if index >= 0 && height > invisible*span {
			features = append(features, feature{offset + index, height / span})
		}
	}
	add(firstEdge, math.Inf(1))
	add(lastEdge, math.Inf(1))
	ends := chart.Extremes([]float64{ys[0], ys[len(ys)-1]})
	add(low, ends.Low-lowest)
	add(high, highest-ends.High)
	if steepness > 0.001*span && steepness > 1.5*(highest-lowest)/float64(len(ys)-1) {
		add(steepest, steepness)
	}
	return features
}

// largest returns up to most of the features, each at a different point.
func largest(features []feature, most int) (kept []feature) {
	slices.SortStableFunc(features, func(a, b feature) int { return cmp.Compare(b.size, a.size) })
	for _, f := range features {
		if len(kept) < most && !slices.ContainsFunc(kept, func(k feature) bool { return k.index == f.index }) {
			kept = append(kept, f)
		}
	}
	return kept
}

// around returns the indexes of features, the largest first, and as far as a
// limit allows those of their neighbours.
func around(features []feature, count, limit int) (indexes []int) {
	const fewest, mostWithNeighbours = 256, 256
	slices.SortStableFunc(features, func(a, b feature) int { return cmp.Compare(b.size, a.size) })
	for rank, f := range features {
		if len(indexes) >= max(limit, fewest) {
			break
		}
		reach := 0
		if rank < mostWithNeighbours || math.IsInf(f.size, 1) {
			reach = featureReach
		}
		for i := max(f.index-reach-1, 0); i <= min(f.index+reach, count-1); i++ {
			indexes = append(indexes, i)
		}
	}
	return indexes
}
