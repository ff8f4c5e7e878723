package bsm

import "math"

// strikeStep is a small share of the move in strike that changes the value much.
func (c customClaim) strikeStep(strike float64) float64 {
	const share = 1.0 / 64
	size := math.Abs(strike)
	if size == 0 {
		size = c.scale
	}
	switch {
	case c.absorbed() || c.width == 0:
		return share * size
	case c.model == Bachelier:
		return share * c.width
	}
	return share * size * min(c.width, 1)
}

// strikeReach is how many steps the strike takes to each side.
const strikeReach = 3

// strikeStencils are central differences of orders 1 to 6. Each weighs the
// change from the centre at 1, 2 and 3 steps up, plus or minus that as far down.
var strikeStencils = [2 * strikeReach][strikeReach]float64{
	{3.0 / 4, -3.0 / 20, 1.0 / 60},
	{3.0 / 2, -3.0 / 20, 1.0 / 90},
	{-13.0 / 8, 1, -1.0 / 8},
	{-13.0 / 2, 2, -1.0 / 6},
	{5.0 / 2, -2, 1.0 / 2},
	{15, -6, 1},
}

// byStrike returns a response's first three derivatives in the strike, or
// nothing if they cannot be told.
//
// The strike is inside the caller's payoff, out of the density's reach. But
// the expectation is smooth in it where the payoff is not, and is known to
// rounding, so a high-order difference loses little. The step shrinks until
// the differences of higher order than needed have died away.
func byStrike(centre response, step float64, moved func(shift float64) response) []fit {
	for range 12 {
		var up, down [strikeReach]response
		for i := range strikeReach {
			up[i], down[i] = moved(float64(i+1)*step), moved(-float64(i+1)*step)
		}
		var differences [2 * strikeReach]response
		for order, stencil := range strikeStencils {
			d, parity := &differences[order], float64(2*(order%2)-1)
			for k, middle := range centre.terms[:responseOrder+1] {
				for i, weight := range stencil {
					d.terms[k] += weight * (up[i].terms[k] - middle + parity*(down[i].terms[k]-middle))
					d.noise[k] += math.Abs(weight) * (up[i].noise[k] + down[i].noise[k])
				}
			}
			d.denoise()
		}
		size := func(order int) float64 { return math.Abs(differences[order-1].terms[0]) }
		if max(size(5), size(6)) <= 1.5e-3*max(size(2)/100, size(3), size(4)) {
			derivatives := make([]fit, maxOrder)
			for order := range derivatives {
				for k, difference := range differences[order].terms {
					derivatives[order][k] = difference / math.Pow(step, float64(order+1))
				}
			}
			return derivatives
		}
		step /= 4
	}
	return nil
}
