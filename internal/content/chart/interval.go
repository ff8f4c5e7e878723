package chart

import (
	"math"

	"github.com/greekplot/greekplot/internal/floats"
)

// Interval is a range of numbers.
type Interval struct{ Low, High float64 }

var emptyInterval = Interval{math.Inf(1), math.Inf(-1)}

// Empty reports whether the interval holds no number.
func (i Interval) Empty() bool { return i.Low > i.High }

// With returns the interval grown to hold v, if v is finite.
func (i Interval) With(v float64) Interval {
	if floats.Finite(v) {
		if v < i.Low {
			i.Low = v
		}
		if v > i.High {
			i.High = v
		}
	}
	return i
}

// Union returns the smallest interval that holds both.
func (i Interval) Union(other Interval) Interval {
	return Interval{min(i.Low, other.Low), max(i.High, other.High)}
}

// Half is half the interval's length, which cannot overflow.
func (i Interval) Half() float64 { return max(0, i.High/2-i.Low/2) }

// Holds reports whether v lies in the interval.
func (i Interval) Holds(v float64) bool { return v >= i.Low && v <= i.High }

// Extremes returns the range of the finite values; Low exceeds High if there are none.
func Extremes(values []float64) Interval {
	// Large grids spend their time here, so infinities are looked for only once.
	i, rest := emptyInterval, values
	widen := func(v float64) {
		if v < i.Low {
			i.Low = v
		}
		if v > i.High {
			i.High = v
		}
	}
	for ; len(rest) > 4; rest = rest[4:] {
		widen(rest[0])
		widen(rest[1])
		widen(rest[2])
		widen(rest[3])
	}
	if !floats.Finite(i.Low) || !floats.Finite(i.High) {
		i, rest = emptyInterval, values
	}
	for _, v := range rest {
		i = i.With(v)
	}
	return i
}
