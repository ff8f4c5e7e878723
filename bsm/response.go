package bsm

import "math"

// responseOrder covers three derivatives in the variance, each of which the
// pricing equation turns into two in the forward.
const responseOrder = 2 * maxOrder

// A response is an expected payoff G and its derivatives in the forward F.
// Entry k is the k-th derivative, times Fᵏ under the lognormal model unless F is 0.
type response struct {
	terms fit
	noise fit // how much of each term may be rounding error
}

// roundoff is the relative noise in a sum of payoffs.
const roundoff = 1e-15

func undefinedResponse() (r response) {
	for k := range r.terms {
		r.terms[k] = math.NaN()
	}
	return r
}

// denoise clears the terms that cannot be told from 0, since dividing them by
// powers of a small width would turn rounding error into large numbers.
func (r *response) denoise() {
	for k, term := range r.terms {
		if math.Abs(term) <= r.noise[k] {
			r.terms[k] = 0
		}
	}
}

// byVariance differentiates a response's terms in the variance, by the pricing
// equation: ½·F²·∂²/∂F², or ½·∂²/∂F² under Bachelier.
func byVariance(model Model, g fit) (d fit) {
	for k := range len(g) - 2 {
		d[k] = g[k+2] / 2
		if n := float64(k); model == Lognormal {
			d[k] += n*g[k+1] + n*(n-1)/2*g[k]
		}
	}
	return d
}

// spread adds a small variance to a response.
func (r response) spread(model Model, variance float64) response {
	change := r.terms
	for j := 1.0; j <= fitDegree/2; j++ {
		change = byVariance(model, change)
		for k := range change {
			change[k] *= variance / j
			r.terms[k] += change[k]
		}
	}
	return r
}

// fromLogarithmic turns derivatives in ln F into a lognormal response.
func fromLogarithmic(byLog response) (r response) {
	for k := range responseOrder + 1 {
		r.terms[k], r.noise[k] = byLog.terms[0], byLog.noise[0]
		for n := range responseOrder - k {
			byLog.terms[n] = byLog.terms[n+1] - float64(k)*byLog.terms[n]
			byLog.noise[n] = byLog.noise[n+1] + float64(k)*byLog.noise[n]
		}
	}
	return r
}

// toLogarithmic turns a lognormal response's terms into derivatives in ln F.
func toLogarithmic(g fit) (byLog fit) {
	for n := range responseOrder + 1 {
		byLog[n] = g[0]
		for k := range responseOrder - n {
			g[k] = g[k+1] + float64(k)*g[k]
		}
	}
	return byLog
}
