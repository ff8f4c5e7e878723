package bsm

import "math"

// An evaluator sends each spot of one option to the method that values it.
type evaluator struct {
	american
	valid bool // apart from the spot
	early bool // early exercise may be worth something
}

// prepare reports whether the option is valid apart from its spot.
func (e *evaluator) prepare(o *Option) bool {
	if e.valid = o.faultBesideSpot() == nil; e.valid {
		e.load(o)
		e.early = o.Exercise == American && (o.Time == 0 || o.unitPut().exercisable())
	}
	return e.valid
}

func (e *evaluator) admits(spot float64) bool {
	return e.valid && finite(spot) && (e.Model == Bachelier || spot >= e.dividends)
}

func (e *evaluator) valueAt(spot float64) float64 {
	switch {
	case !e.admits(spot):
		return math.NaN()
	case e.Custom != nil:
		return e.customValue(spot)
	case e.early:
		return e.american.value(spot)
	}
	return e.horizon.value(spot)
}

func (e *evaluator) greeksAt(spot float64) Greeks {
	switch {
	case !e.admits(spot):
		return undefinedGreeks()
	case e.Custom != nil:
		d := e.customDerivatives(spot, false)
		return d.greeks()
	case e.early:
		return e.american.greeks(spot).tidy()
	}
	return e.horizon.greeks(spot)
}

func (e *evaluator) derivativesAt(spot float64) Derivatives {
	switch {
	case !e.admits(spot):
		return undefinedDerivatives()
	case e.Custom != nil:
		return e.customDerivatives(spot, true)
	case e.Exercise == American:
		return e.american.greeks(spot).derivatives()
	}
	return e.horizon.derivatives(spot)
}
