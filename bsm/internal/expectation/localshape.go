package expectation

import (
	"math"

	"github.com/greekplot/greekplot/bsm/internal/quadrature"
	"github.com/greekplot/greekplot/internal/floats"
)

// When the final price is certain, or nearly so, there is no density to
// differentiate, and the payoff's own shape near the forward takes its place.

// closestBreak is the relative distance within which a kink or a jump counts
// as being on the forward.
const closestBreak = 1e-10

// A probe reads a payoff's shape near one price.
type probe struct {
	payoff func(final, strike float64) float64
	strike float64
	at     float64
	scale  float64 // a typical price
	unit   float64 // the k-th derivative is reported times unitᵏ
}

// shape fits the payoff on the widest interval where it is smooth, which lies
// below the price for side -1, around it for 0 and above it for +1. It reports
// false if there is none with at least the given radius.
func (p probe) shape(side, leastRadius float64) (Sensitivities, bool) {
	rule := quadrature.Chebyshev()
	// For a tiny price the least radius underflows to 0.
	for radius := p.scale / 2; radius >= leastRadius && radius > 0; radius /= 4 {
		centre := p.at + side*(radius+closestBreak*p.scale)
		var values quadrature.Fit
		for i, point := range rule.Points {
			values[i] = p.payoff(centre+radius*(2*point-1), p.strike)
		}
		noise := roundoff * payoffSize(&values, math.Abs(centre)/radius)
		if floats.Finite(noise) && rule.Misfit(&values) <= 3*noise {
			return differentiate(&values, noise, (p.at-centre)/radius, p.unit/radius), true
		}
	}
	return undefined(), false
}

// differentiate returns the derivatives at t of the polynomial through values,
// with each derivative multiplied once more by factor.
func differentiate(values *quadrature.Fit, noise, t, factor float64) (r Sensitivities) {
	var coefficients, errors quadrature.Fit
	signal := false
	for n := quadrature.Degree; n >= 0; n-- {
		c := quadrature.Chebyshev().Coefficient(values, n)
		if signal = signal || math.Abs(c) > 2*noise; signal {
			coefficients[n], errors[n] = c, noise
		}
	}
	for k := range r.Terms {
		r.Terms[k], r.noise[k] = coefficients.At(t), errors.At(1)
		coefficients, errors = coefficients.Derivative(factor), errors.Derivative(factor)
	}
	r.denoise()
	return r
}

// sides returns the mean of the payoff's shapes just above and just below the
// price, and the jump from one to the other in each derivative.
func (p probe) sides() (mean, jump Sensitivities) {
	const leastRadius = 1e-6
	above, _ := p.shape(1, leastRadius*p.scale)
	below, _ := p.shape(-1, leastRadius*p.scale)
	for k := range Order + 1 {
		mean.Terms[k] = (above.Terms[k] + below.Terms[k]) / 2
		mean.noise[k] = above.noise[k] + below.noise[k]
		jump.Terms[k] = above.Terms[k] - below.Terms[k]
		misplaced := closestBreak * p.scale / p.unit * math.Abs(above.Terms[k+1]-below.Terms[k+1])
		jump.noise[k] = mean.noise[k] + misplaced
	}
	jump.denoise()
	return mean, jump
}
