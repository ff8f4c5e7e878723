package bsm

import (
	"slices"
)

// A Ladder is a list of spots prepared for evaluating many options. It never
// changes, so goroutines may share it.
type Ladder struct {
	spots, logs []float64
}

// NewLadder returns a ladder of a copy of spots, which may be in any order.
func NewLadder(spots []float64) *Ladder {
	l := &Ladder{spots: slices.Clone(spots), logs: make([]float64, len(spots))}
	for i, spot := range spots {
		l.logs[i] = wideLog(spot)
	}
	return l
}

// ValuesAt sets out[i] to the value at the ladder's i-th spot, or to NaN if
// the option is invalid there. It ignores o.Spot, and panics if out is shorter
// than the ladder.
//
// Closed forms do not allocate, and an American option finds its exercise
// boundary once for all the spots.
func (o Option) ValuesAt(l *Ladder, out []float64) {
	for i, spot := range l.spots {
		o.Spot = spot
		out[i] = o.Value()
	}
}

// GreeksAt is like [Option.ValuesAt] for [Option.Greeks].
func (o Option) GreeksAt(l *Ladder, out []Greeks) {
	for i, spot := range l.spots {
		o.Spot = spot
		out[i] = o.Greeks()
	}
}

// DerivativesAt is like [Option.ValuesAt] for [Option.Derivatives].
func (o Option) DerivativesAt(l *Ladder, out []Derivatives) {
	for i, spot := range l.spots {
		o.Spot = spot
		out[i] = o.Derivatives()
	}
}
