package figure

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/internal/option/formula"
	"github.com/greekplot/greekplot/sweep"
)

// showing returns the axis's expression as a function of its parameter, for one
// series and a place on the other axis. Where it cannot be computed it is NaN.
func (s *Spec) showing(a *Axis, c Curve, elsewhere []sweep.Setting) func(float64) float64 {
	compiled, err := formula.Compile(a.Show)
	if err == nil && slices.Equal(compiled.Variables, []string{a.Def.Name}) {
		return func(x float64) float64 { return compiled.Evaluate([]float64{x}) }
	}
	if !s.OfBook {
		c.Quantity = 1
		series := s.series(c, nil)
		series.Fixed = append(series.Fixed, elsewhere...)
		if other := s.otherAxis(a); other != nil && elsewhere == nil {
			series.Fixed = append(series.Fixed, sweep.Setting{Param: other.Param, Value: other.Values[0]})
		}
		plan := sweep.Plan{X: sweep.Axis{Param: a.Param, Values: a.Values[:1]}, Series: []sweep.Series{series}, Measures: []sweep.Measure{{Name: "shown", Expr: a.Show}}, Jobs: 1}
		if grid, err := plan.Run(context.Background()); err == nil { // one point, which is too brief to cancel
			return func(x float64) float64 { return grid.At(0, 0, x) }
		}
	}
	return func(float64) float64 { return math.NaN() }
}

func (s *Spec) otherAxis(a *Axis) *Axis {
	if a == s.X {
		return s.Y
	}
	return s.X
}

// CheckShow explains why an axis's expression cannot number its ticks, or returns nil.
func (s *Spec) CheckShow(a *Axis) error {
	const samples = 101
	ends, curves := chart.Extremes(a.Values), s.Curves()
	along := func(show func(float64) float64, points int) (values []float64) {
		for _, x := range sweep.Linear(a.Param, ends.Low, ends.High, points).Values {
			values = append(values, show(x))
		}
		return values
	}
	show := s.showing(a, curves[0], nil)
	values := along(show, samples)
	for i, value := range values {
		if !floats.Finite(value) {
			return fmt.Errorf("the expression has no value at %s = %.6g; give its names values in base, or shorten the axis", a.Def.Name, ends.Low+(ends.High-ends.Low)*float64(i)/(samples-1))
		}
		if i > 0 && ends.Low < ends.High && (values[0] == values[samples-1] || (value-values[i-1])*(values[samples-1]-values[0]) < 0) {
			return fmt.Errorf("the expression does not keep rising or falling with %s, so its ticks would not say where they are; write one that does", a.Def.Name)
		}
	}
	var elsewhere []sweep.Setting
	if other := s.otherAxis(a); other != nil {
		elsewhere = []sweep.Setting{{Param: other.Param, Value: other.Values[len(other.Values)-1]}}
	}
	for _, frame := range s.someFrames(2)[1:] {
		if !sameValues(along(show, 4), along(frame.showing(a, curves[0], nil), 4)) {
			return errors.New("the expression changes from frame to frame, so one set of ticks would be false; write numbers in place of what varies")
		}
	}
	for _, c := range curves {
		if !sameValues(along(show, 4), along(s.showing(a, c, elsewhere), 4)) {
			return errors.New("the expression changes with the series or the other axis, so one set of ticks would be false; write numbers in place of what varies")
		}
	}
	return nil
}

// Locate returns the place at which an axis shows a number, if it does.
func (s *Spec) Locate(a *Axis, shown float64) (at float64, ok bool) {
	axis, ends := s.axis(a), chart.Extremes(a.Values)
	if axis.Show == nil {
		at = shown / axis.Multiplier()
		return at, a.Holds(at)
	}
	low, high := ends.Low, ends.High
	first, last := axis.Show(low), axis.Show(high)
	if slack := 1e-9 * math.Abs(last-first); shown < min(first, last)-slack || shown > max(first, last)+slack {
		return 0, false
	}
	for range 60 {
		if middle := low/2 + high/2; axis.Show(middle) < shown == (first < last) {
			low = middle
		} else {
			high = middle
		}
	}
	return high, true
}

// Holds reports whether a value lies on the axis, to rounding.
func (a *Axis) Holds(value float64) bool {
	ends := chart.Extremes(a.Values)
	slack := 1e-12 * ends.Half()
	return value >= ends.Low-slack && value <= ends.High+slack
}

// shownBy returns the function from a value to the number that an axis shows for it.
func shownBy(axis chart.Axis) func(float64) float64 {
	if axis.Show != nil {
		return axis.Show
	}
	return func(value float64) float64 { return value * axis.Multiplier() }
}
