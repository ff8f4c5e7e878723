package expectation

import (
	"math"

	"github.com/greekplot/greekplot/bsm/internal/quadrature"
	"github.com/greekplot/greekplot/bsm/internal/taylor"
)

// strikeStep is a small share of the move in strike that changes the value much.
func (c Claim) strikeStep(strike float64) float64 {
	const share = 1.0 / 64
	size := math.Abs(strike)
	if size == 0 {
		size = c.scale
	}
	switch {
	case c.absorbed() || c.Width == 0:
		return share * size
	case !c.Lognormal:
		return share * c.Width
	}
	return share * size * min(c.Width, 1)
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

// ByStrike returns the first three derivatives of centre in the strike, or
// nothing if they cannot be told.
//
// The strike is inside the caller's payoff, out of the density's reach. But
// the expectation is smooth in it where the payoff is not, and is known to
// rounding, so a high-order difference loses little. The step shrinks until
// the differences of higher order than needed have died away.
func (c Claim) ByStrike(centre Sensitivities, strike float64) []quadrature.Fit {
	step := c.strikeStep(strike)
	for range 12 {
		var up, down [strikeReach]Sensitivities
		for i := range strikeReach {
			up[i], _ = c.Expect(strike + float64(i+1)*step)
			down[i], _ = c.Expect(strike - float64(i+1)*step)
		}
		var differences [2 * strikeReach]Sensitivities
		for order, stencil := range strikeStencils {
			d, parity := &differences[order], float64(2*(order%2)-1)
			for k, middle := range centre.Terms[:Order+1] {
				for i, weight := range stencil {
					d.Terms[k] += weight * (up[i].Terms[k] - middle + parity*(down[i].Terms[k]-middle))
					d.noise[k] += math.Abs(weight) * (up[i].noise[k] + down[i].noise[k])
				}
			}
			d.denoise()
		}
		size := func(order int) float64 { return math.Abs(differences[order-1].Terms[0]) }
		if max(size(5), size(6)) <= 1.5e-3*max(size(2)/100, size(3), size(4)) {
			derivatives := make([]quadrature.Fit, taylor.MaxOrder)
			for order := range derivatives {
				for k, difference := range differences[order].Terms {
					derivatives[order][k] = difference / math.Pow(step, float64(order+1))
				}
			}
			return derivatives
		}
		step /= 4
	}
	return nil
}
