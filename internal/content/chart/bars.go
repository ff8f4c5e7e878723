package chart

import (
	"math"

	"github.com/greekplot/greekplot/internal/floats"
)

// Tone is the meaning of a bar's colour.
type Tone uint8

// The tones. Gain is lighter than Loss, so they differ in greyscale too.
const (
	Neutral Tone = iota
	Gain
	Loss
)

// Bar is a rectangle from Base to Value, with optional text above it.
type Bar struct {
	X           Interval
	Base, Value float64
	Tone        Tone
	Text        string
}

// Bars is a plot of upright bars: a histogram or a waterfall.
type Bars struct {
	Bars   []Bar
	Linked bool  // a line leads from each bar's end to the next bar
	Bound  Curve // a line that the bars are measured against, or empty
}

// Histogram counts values into bins of a width, one of which starts at 0. It
// returns the counts and the left end of the first.
func Histogram(values []float64, width float64) (counts []float64, start float64) {
	extremes := Extremes(values)
	if extremes.Empty() || !(width > 0) {
		return nil, 0
	}
	first := math.Floor(extremes.Low / width)
	counts = make([]float64, int(math.Floor(extremes.High/width)-first)+1)
	for _, value := range values {
		if floats.Finite(value) {
			counts[int(math.Floor(value/width)-first)]++
		}
	}
	return counts, first * width
}

// Reworded implements Plot.
func (b Bars) Reworded(say func(...*string)) Plot {
	for i := range b.Bars {
		say(&b.Bars[i].Text)
	}
	b.Bound.Label = Said(b.Bound.Label, say)
	return b
}
