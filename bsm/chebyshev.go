package bsm

import (
	"math"
	"sync"
)

const fitDegree = 16

// A fit holds a function's values at the Chebyshev points of an interval, both
// ends included, or the coefficients of the polynomial through them.
type fit [fitDegree + 1]float64

// A chebyshevRule samples, fits and integrates on [0, 1].
type chebyshevRule struct {
	points    fit
	weights   fit                // Clenshaw-Curtis
	transform [fitDegree + 1]fit // row n gives the n-th coefficient from the values
}

var chebyshev = sync.OnceValue(func() *chebyshevRule {
	r := new(chebyshevRule)
	halveEnds := func(i int) float64 {
		if i%fitDegree == 0 {
			return 0.5
		}
		return 1
	}
	for i := range r.points {
		r.points[i] = (1 - math.Cos(math.Pi*float64(i)/fitDegree)) / 2
		for n := range r.transform {
			angle := math.Pi * float64(n*(fitDegree-i)%(2*fitDegree)) / fitDegree
			r.transform[n][i] = 2 * halveEnds(i) * halveEnds(n) * math.Cos(angle) / fitDegree
			if n%2 == 0 {
				r.weights[i] += r.transform[n][i] / float64(1-n*n)
			}
		}
	}
	return r
})

func (r *chebyshevRule) coefficient(values *fit, n int) (sum float64) {
	for i, value := range values {
		sum += r.transform[n][i] * value
	}
	return sum
}

// misfit is the size of the last coefficients. It is at the level of rounding
// for a smooth function, and not for one with a kink or a jump.
func (r *chebyshevRule) misfit(values *fit) (sum float64) {
	for n := fitDegree - 2; n <= fitDegree; n++ {
		sum += math.Abs(r.coefficient(values, n))
	}
	return sum
}

// at evaluates coefficients at t, where the interval runs from -1 to 1.
func (c *fit) at(t float64) float64 {
	var next, afterNext float64
	for n := fitDegree; n > 0; n-- {
		next, afterNext = c[n]+2*t*next-afterNext, next
	}
	return c[0] + t*next - afterNext
}

// derivative differentiates coefficients in t, and multiplies them by factor.
func (c *fit) derivative(factor float64) (d fit) {
	for n := fitDegree; n > 0; n-- {
		d[n-1] = 2 * float64(n) * factor * c[n]
		if n < fitDegree {
			d[n-1] += d[n+1]
		}
	}
	d[0] /= 2
	return d
}
