package render

import (
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/floats"
)

// readableRange is the range of y worth showing. A singularity runs out of it
// rather than flatten everything else; an ordinary peak stays within it.
func readableRange(curves []chart.Curve, x, y chart.Axis) chart.Interval {
	logX, logY := x.Log, y.Log
	whole, calm := noValues, noValues
	ranges := make([]chart.Interval, len(curves))
	for i, c := range curves {
		if logY {
			whole = whole.Union(chart.Extremes(slices.DeleteFunc(slices.Clone(c.Y), func(y float64) bool { return y <= 0 })))
			continue
		}
		ranges[i] = calmRange(c, logX)
		whole, calm = whole.Union(chart.Extremes(c.Y)), calm.Union(ranges[i])
	}
	if logY {
		return interval(max(whole.Low, whole.High*1e-12), whole.High)
	}
	if calm.Half() == 0 {
		return whole
	}
	if !y.Bounded {
		calm = withoutSpike(curves, ranges, calm)
	}
	// Showing everything is better when it costs little.
	if slack := 0.8 * calm.Half(); whole.High-calm.High < slack {
		calm.High = whole.High
	}
	if slack := 0.8 * calm.Half(); calm.Low-whole.Low < slack {
		calm.Low = whole.Low
	}
	return calm
}

// calmRange leaves out the stretches where a curve is blowing up toward a gap.
func calmRange(c chart.Curve, logX bool) chart.Interval {
	const nearShare = 0.04
	xs := scale{Interval: drawable(chart.Extremes(c.X), logX), normalizer: normalizer{log: logX}}
	wild := make([]bool, len(c.Y))
	for gap, y := range c.Y {
		if floats.Finite(y) {
			continue
		}
		for _, away := range []int{-1, 1} {
			if !blowsUp(c.Y, gap, away) {
				continue
			}
			for i := gap + away; i >= 0 && i < len(c.Y) && floats.Finite(c.Y[i]) && math.Abs(xs.share(c.X[i])-xs.share(c.X[gap])) < nearShare; i += away {
				wild[i] = true
			}
		}
	}
	calm := noValues
	for i, y := range c.Y {
		if !wild[i] {
			calm = calm.With(y)
		}
	}
	return calm
}

// blowsUp reports whether the values grow in size, ever faster, toward a gap.
func blowsUp(ys []float64, gap, away int) bool {
	if far := gap + 3*away; far < 0 || far >= len(ys) {
		return false
	}
	near, middle, far := math.Abs(ys[gap+away]), math.Abs(ys[gap+2*away]), math.Abs(ys[gap+3*away])
	return floats.Finite(near) && middle > far && near-middle > middle-far
}

// withoutSpike cuts one curve's narrow spike down to the scale of the others.
func withoutSpike(curves []chart.Curve, ranges []chart.Interval, all chart.Interval) chart.Interval {
	const towering, narrow, headroom = 3.5, 0.1, 1.0
	for i, c := range curves {
		if ranges[i].Low > all.Low && ranges[i].High < all.High {
			continue
		}
		others := noValues
		for j, r := range ranges {
			// A twin, as a put's gamma is of a call's, has the same spike.
			if math.Abs(r.Half()-ranges[i].Half()) > 0.1*ranges[i].Half() && j != i {
				others = others.Union(r)
			}
		}
		if others.Half() == 0 || all.Half() < towering*others.Half() {
			continue
		}
		cut := interval(max(all.Low, others.Low-headroom*others.Half()), min(all.High, others.High+headroom*others.Half()))
		outside := 0
		for _, y := range c.Y {
			if floats.Finite(y) && !cut.Holds(y) {
				outside++
			}
		}
		if float64(outside) < narrow*float64(len(c.Y)) {
			return cut
		}
	}
	return all
}
