package quadrature

import (
	"math"
	"sync"
)

// Degree is that of the polynomial in a [Fit].
const Degree = 16

// A Fit holds a function's values at the Chebyshev points of an interval, both
// ends included, or the coefficients of the polynomial through them.
type Fit [Degree + 1]float64

// A ChebyshevRule samples, fits and integrates on [0, 1].
type ChebyshevRule struct {
	Points    Fit
	Weights   Fit             // Clenshaw-Curtis
	transform [Degree + 1]Fit // row n gives the n-th coefficient from the values
}

// Chebyshev returns the rule, which is built on first use.
var Chebyshev = sync.OnceValue(func() *ChebyshevRule {
	r := new(ChebyshevRule)
	halveEnds := func(i int) float64 {
		if i%Degree == 0 {
			return 0.5
		}
		return 1
	}
	for i := range r.Points {
		r.Points[i] = (1 - math.Cos(math.Pi*float64(i)/Degree)) / 2
		for n := range r.transform {
			angle := math.Pi * float64(n*(Degree-i)%(2*Degree)) / Degree
			r.transform[n][i] = 2 * halveEnds(i) * halveEnds(n) * math.Cos(angle) / Degree
			if n%2 == 0 {
				r.Weights[i] += r.transform[n][i] / float64(1-n*n)
			}
		}
	}
	return r
})

// Coefficient is the n-th of the polynomial through values.
func (r *ChebyshevRule) Coefficient(values *Fit, n int) (sum float64) {
	for i, value := range values {
		sum += r.transform[n][i] * value
	}
	return sum
}

// Misfit is the size of the last coefficients. It is at the level of rounding
// for a smooth function, and not for one with a kink or a jump.
func (r *ChebyshevRule) Misfit(values *Fit) (sum float64) {
	for n := Degree - 2; n <= Degree; n++ {
		sum += math.Abs(r.Coefficient(values, n))
	}
	return sum
}

// At evaluates coefficients at t, where the interval runs from -1 to 1.
func (c *Fit) At(t float64) float64 {
	var next, afterNext float64
	for n := Degree; n > 0; n-- {
		next, afterNext = c[n]+2*t*next-afterNext, next
	}
	return c[0] + t*next - afterNext
}

// Derivative differentiates coefficients in t, and multiplies them by factor.
func (c *Fit) Derivative(factor float64) (d Fit) {
	for n := Degree; n > 0; n-- {
		d[n-1] = 2 * float64(n) * factor * c[n]
		if n < Degree {
			d[n-1] += d[n+1]
		}
	}
	d[0] /= 2
	return d
}
