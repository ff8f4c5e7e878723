package expectation

import (
	"math"

	"github.com/greekplot/greekplot/bsm/internal/quadrature"
	"github.com/greekplot/greekplot/bsm/internal/taylor"
)

// Order covers three derivatives in the variance, each of which the
// pricing equation turns into two in the forward.
const Order = 2 * taylor.MaxOrder

// Sensitivities are an expected payoff G and its derivatives in the forward F.
// Entry k is the k-th derivative, times Fᵏ under the lognormal model unless F is 0.
type Sensitivities struct {
	Terms quadrature.Fit
	noise quadrature.Fit // how much of each term may be rounding error
}

// roundoff is the relative noise in a sum of payoffs.
const roundoff = 1e-15

func undefined() (r Sensitivities) {
	for k := range r.Terms {
		r.Terms[k] = math.NaN()
	}
	return r
}

// denoise clears the terms that cannot be told from 0, since dividing them by
// powers of a small width would turn rounding error into large numbers.
func (r *Sensitivities) denoise() {
	for k, term := range r.Terms {
		if math.Abs(term) <= r.noise[k] {
			r.Terms[k] = 0
		}
	}
}

// byVariance differentiates the terms of Sensitivities in the variance, by the pricing
// equation: ½·F²·∂²/∂F², or ½·∂²/∂F² under Bachelier.
func byVariance(lognormal bool, g quadrature.Fit) (d quadrature.Fit) {
	for k := range len(g) - 2 {
		d[k] = g[k+2] / 2
		if n := float64(k); lognormal {
			d[k] += n*g[k+1] + n*(n-1)/2*g[k]
		}
	}
	return d
}

// spread adds a small variance to the sensitivities.
func (r Sensitivities) spread(lognormal bool, variance float64) Sensitivities {
	change := r.Terms
	for j := 1.0; j <= quadrature.Degree/2; j++ {
		change = byVariance(lognormal, change)
		for k := range change {
			change[k] *= variance / j
			r.Terms[k] += change[k]
		}
	}
	return r
}

// fromLogarithmic turns derivatives in ln F into lognormal sensitivities.
func fromLogarithmic(byLog Sensitivities) (r Sensitivities) {
	for k := range Order + 1 {
		r.Terms[k], r.noise[k] = byLog.Terms[0], byLog.noise[0]
		for n := range Order - k {
			byLog.Terms[n] = byLog.Terms[n+1] - float64(k)*byLog.Terms[n]
			byLog.noise[n] = byLog.noise[n+1] + float64(k)*byLog.noise[n]
		}
	}
	return r
}

// ToLogarithmic turns lognormal terms into derivatives in ln F.
func ToLogarithmic(g quadrature.Fit) (byLog quadrature.Fit) {
	for n := range Order + 1 {
		byLog[n] = g[0]
		for k := range Order - n {
			g[k] = g[k+1] + float64(k)*g[k]
		}
	}
	return byLog
}
