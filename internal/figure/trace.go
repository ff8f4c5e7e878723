package figure

import (
	"cmp"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/sweep"
)

// trace is one measure of one series along x, which can be probed between the
// grid's points.
type trace struct {
	grid            *sweep.Grid
	series, measure int
}

func (t trace) at(x float64) float64 { return t.grid.At(t.series, t.measure, x) }

// curve returns the points in order of x. With probe, it is also broken at
// each jump and pole, which would otherwise be joined by a slanted line.
func (t trace) curve(probe bool) chart.Curve {
	const mostDotted = 12
	c := chart.Curve{X: t.grid.Plan.X.Values, Y: t.grid.Values(t.series, t.measure)}
	c.Dotted = len(c.X) <= mostDotted
	if !slices.IsSorted(c.X) {
		order := chart.Spread(c.X, len(c.X))
		c.X, c.Y = floats.Pick(c.X, order), floats.Pick(c.Y, order)
	}
	if !probe {
		return c
	}
	c.Asked = c.X
	extremes := chart.Extremes(c.Y)
	// A constant varies in its last bits, and those are not jumps.
	span := max(extremes.High-extremes.Low, 1e-8*math.Abs(extremes.High))
	for _, i := range slices.Backward(suspectSteps(c.Y, span)) {
		if xs, ys := t.discontinuity(c.X[i], c.X[i+1], c.Y[i], c.Y[i+1]); xs != nil {
			c.X, c.Y = slices.Concat(c.X[:i+1], xs, c.X[i+1:]), slices.Concat(c.Y[:i+1], ys, c.Y[i+1:])
		}
	}
	return c
}

// suspectSteps lists, in order, the large steps that are unlike their neighbours.
func suspectSteps(ys []float64, span float64) []int {
	const mostSuspects = 16
	step := func(i int) float64 {
		if i < 0 || i+1 >= len(ys) {
			return 0
		}
		return ys[i+1] - ys[i]
	}
	var suspects []int
	for i := range len(ys) - 1 {
		size := math.Abs(step(i))
		unlike := func(other float64) bool { return !(math.Abs(other) > size/2 && other*step(i) > 0) }
		if size > 0.004*span && !math.IsInf(size, 0) && (unlike(step(i-1)) || unlike(step(i+1))) {
			suspects = append(suspects, i)
		}
	}
	if len(suspects) > len(ys)/4+mostSuspects {
		return nil // rounding noise, which is all jumps
	}
	slices.SortStableFunc(suspects, func(a, b int) int { return cmp.Compare(math.Abs(step(b)), math.Abs(step(a))) })
	suspects = suspects[:min(len(suspects), mostSuspects)]
	slices.Sort(suspects)
	return suspects
}

// discontinuity halves an interval again and again. A steep slope soon levels
// out, a jump keeps its height and a pole grows. It returns the points to
// insert, if any.
func (t trace) discontinuity(left, right, leftY, rightY float64) (xs, ys []float64) {
	const halvings = 30
	height := math.Abs(rightY - leftY)
	for range halvings {
		middle := left/2 + right/2
		y := t.at(middle)
		if !floats.Finite(y) {
			return []float64{middle}, []float64{y}
		}
		if math.Abs(y-leftY) > math.Abs(rightY-y) {
			right, rightY = middle, y
		} else {
			left, leftY = middle, y
		}
		if math.Abs(rightY-leftY) < 0.1*height {
			return nil, nil
		}
	}
	if math.Abs(rightY-leftY) > 100*height {
		return []float64{left}, []float64{math.Inf(1)}
	}
	return []float64{left, left, right}, []float64{leftY, math.NaN(), rightY}
}

// zeros returns where a curve changes sign, exactly if it may be probed.
func (t trace) zeros(c chart.Curve, probe bool) []float64 {
	extremes := chart.Extremes(c.Y)
	noise := 1e-10 * max(1, extremes.High-extremes.Low)
	var zeros []float64
	last := -1 // the latest point clearly off zero
	for i, y := range c.Y {
		if !(math.Abs(y) > noise) {
			continue
		}
		switch {
		case last < 0 || (y > 0) == (c.Y[last] > 0):
		case i > last+1: // through a point on zero, or across a jump
			zeros = append(zeros, c.X[(i+last)/2])
		case !probe:
			zeros = append(zeros, c.X[last]+(c.X[i]-c.X[last])*c.Y[last]/(c.Y[last]-y))
		default:
			left, right := c.X[last], c.X[i]
			for range 30 {
				if middle := left/2 + right/2; (t.at(middle) > 0) == (y > 0) {
					right = middle
				} else {
					left = middle
				}
			}
			zeros = append(zeros, left)
		}
		last = i
	}
	return zeros
}

// mark places an annotation, on the curve where it asks for that.
func (t trace) mark(a Annotation) chart.Mark {
	m := a.Mark
	if a.OnCurve && m.Arrow != nil {
		m.Arrow = &chart.Point{X: m.Arrow.X, Y: t.at(m.Arrow.X)}
	} else if a.OnCurve {
		m.Y = t.at(m.At)
	}
	if m.Kind == chart.Tangent {
		// The slope only aims a drawn line; no reported number comes from it.
		x := chart.Extremes(t.grid.Plan.X.Values)
		step := 1e-5 * (x.High - x.Low)
		left, right := max(m.At-step, x.Low), min(m.At+step, x.High)
		m.Slope = (t.at(right) - t.at(left)) / (right - left)
	}
	return m
}
