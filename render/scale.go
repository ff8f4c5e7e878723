package render

import (
	"math"
	"slices"

	"gonum.org/v1/plot"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/floats"
)

var noValues = chart.Extremes(nil)

func interval(low, high float64) chart.Interval { return chart.Interval{Low: low, High: high} }

// normalizer is the plot.Normalizer of every axis. Unlike gonum's, it takes
// zero on a log scale, and ranges as wide as float64 allows.
type normalizer struct{ log, reversed bool }

// Normalize keeps a tick that rounding has put just off an end on the axis.
func (n normalizer) Normalize(low, high, value float64) float64 {
	share := scale{Interval: interval(low, high), normalizer: n}.share(value)
	if end := math.Round(share); math.Abs(share-end) < 1e-6 {
		return end
	}
	return share
}

// scale maps an axis's numbers onto 0…1 and marks round ones.
type scale struct {
	chart.Interval
	normalizer
	foreign plot.Normalizer // a program's own, in place of normalizer

	ticks []plot.Tick
	minor []float64
	label string
	power string // of ten, which the ticks leave out
}

// scaleOf returns the mapping of one of gonum's axes.
func scaleOf(axis plot.Axis) scale {
	var s scale
	switch n := axis.Scale.(type) {
	case normalizer:
		s.normalizer = n
	case plot.LinearScale:
	case plot.LogScale:
		s.log = true
	default:
		s.foreign = n
	}
	if axis.Min > axis.Max && floats.Finite(axis.Min-axis.Max) {
		axis.Min, axis.Max = axis.Max, axis.Min // as gonum does
	}
	s.Interval = drawable(rangeOf(axis), s.log)
	return s
}

func (s scale) name() string {
	if s.power == "" {
		return s.label
	}
	return s.label + " (×" + s.power + ")"
}

func (s scale) allTicks() []plot.Tick {
	ticks := slices.Clone(s.ticks)
	for _, value := range s.minor {
		ticks = append(ticks, plot.Tick{Value: value})
	}
	return ticks
}

// share is how far along the scale a value lies. A value that a log scale
// cannot show lies far below it.
func (s scale) share(value float64) float64 {
	const farOutside = 1e6
	share := (value/2 - s.Low/2) / s.Half()
	if s.foreign != nil {
		share = s.foreign.Normalize(s.Low, s.High, value)
	} else if s.log {
		share = (math.Log(max(value, 0)) - math.Log(s.Low)) / (math.Log(s.High) - math.Log(s.Low))
	}
	if s.reversed {
		share = 1 - share
	}
	if share > farOutside || share < -farOutside {
		return math.Copysign(farOutside, share)
	}
	return share
}

// value is the inverse of share.
func (s scale) value(share float64) float64 {
	if s.reversed {
		share = 1 - share
	}
	switch {
	case s.foreign != nil:
		return solve(s.share, share, s.Interval)
	case s.log:
		return math.Exp(math.Log(s.Low)*(1-share) + math.Log(s.High)*share)
	}
	return s.Low*(1-share) + s.High*share
}

// solve finds where within a range a function that only rises, or only falls, reaches a target.
func solve(f func(float64) float64, target float64, within chart.Interval) float64 {
	rising := f(within.High) > f(within.Low)
	for range 80 {
		if middle := within.Low/2 + within.High/2; f(middle) >= target == rising {
			within.High = middle
		} else {
			within.Low = middle
		}
	}
	return within.High
}

// drawable widens a range that is empty, constant or beyond float64's grasp.
func drawable(i chart.Interval, log bool) chart.Interval {
	const largest, smallest = 1.7e308, 1e-300
	bounded := func(i chart.Interval) chart.Interval {
		return interval(min(max(i.Low, -largest), largest), min(max(i.High, -largest), largest))
	}
	if i = bounded(i); !(i.Low <= i.High) {
		i = interval(1, 1)
	}
	size := max(math.Abs(i.Low), math.Abs(i.High))
	switch {
	case log && i.High <= smallest:
		return interval(1, 10)
	case log && i.Low <= smallest:
		return interval(i.High*1e-12, i.High)
	case size < smallest:
		return interval(-1, 1)
	case i.Half() < 1e-11*size:
		return bounded(interval(i.Low-size/2, i.High+size/2))
	}
	return i
}
