package bsm

import "math"

// Elasticity returns (∂V/∂x)·x/V for the parameter x: the percentage change in
// value for a change of one percent in x. [Time] is the time to expiry.
//
// It is NaN where the value is 0, but stays finite in tails where the value is
// merely too small for a float64.
func (o Option) Elasticity(p Param) float64 {
	if p >= paramCount || !o.valid() {
		return math.NaN()
	}
	d := o.Derivatives()
	return d.Partial(p) * o.params()[p] / d.Partial()
}
