package bsm

import (
	"math"
	"slices"

	"github.com/greekplot/greekplot/bsm/internal/exercise"
)

// ExerciseBoundary returns the spot at which an American option is first worth
// exercising now: a put at or below it, and a call at or above. It ignores
// o.Spot. At expiry it is the limit on the way there.
//
// Where negative rates leave a band of spots, it is the edge nearer the strike.
// It is NaN if no spot makes exercise right today, and for a European option or a tree.
func (o Option) ExerciseBoundary() float64 {
	v := o.valuation()
	if v.faultBesideSpot() != nil || v.Exercise != American || v.Steps != 0 {
		return math.NaN()
	}
	if income, _ := v.escrow(); income > 0 {
		return newEscrowed(v, nil).boundary()
	}
	return v.Strike * math.Exp(-v.Type.sign()*exercise.Edge(v.unitPut(), certainWidth))
}

func (a *escrowed) boundary() float64 {
	switch {
	case a.Type == Put && (a.today > 0 || a.Strike <= a.dividends):
		return math.NaN()
	case a.today > 0 || a.width < 1e-5:
		return a.searchedBoundary()
	}
	money := a.logPrice(max(a.Strike, a.dividends+1e-3*a.unit))
	return a.dividends + a.unit*math.Exp(-a.sign*a.put.Edge(-deepest, money))
}

// deepest is how far into the money a boundary is looked for, in log price.
const deepest = 12

// searchedBoundary finds where the value first meets the proceeds of exercise.
// It serves where the two cross at an angle, which is before an ex-date or with no vol.
func (a *escrowed) searchedBoundary() float64 {
	from := max(a.Strike, a.dividends)
	for depth := 1e-4; depth < deepest; depth *= 1.2 {
		a.spots = append(a.spots, a.dividends+max(from-a.dividends, 1e-3*a.unit)*math.Exp(a.sign*depth))
	}
	exercised := func(spot float64) bool { return a.value(spot) <= a.proceeds(spot) }
	first := slices.IndexFunc(a.spots, exercised)
	if first < 0 {
		return math.NaN()
	}
	held, taken := from, a.spots[first]
	for range 60 {
		if middle := (held + taken) / 2; exercised(middle) {
			taken = middle
		} else {
			held = middle
		}
	}
	return taken
}
