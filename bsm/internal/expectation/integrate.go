package expectation

import (
	"math"

	"github.com/greekplot/greekplot/bsm/internal/normal"
	"github.com/greekplot/greekplot/bsm/internal/quadrature"
	"github.com/greekplot/greekplot/internal/floats"
)

// A Distribution is the risk-neutral one of the final price.
type Distribution struct {
	Lognormal bool // or else normal
	Forward   float64
	Width     float64 // standard deviation of the price, or of its logarithm
}

// final is the price at a standard normal score.
func (d Distribution) final(z float64) float64 {
	if !d.Lognormal {
		return d.Forward + d.Width*z
	}
	return d.Forward * math.Exp(d.Width*(z-d.Width/2))
}

func (d Distribution) score(final float64) float64 {
	if !d.Lognormal {
		return (final - d.Forward) / d.Width
	}
	return floats.LogRatio(final, d.Forward)/d.Width + d.Width/2
}

// magnitude is what the rounding error of a final price is relative to.
func (d Distribution) magnitude(final float64) float64 {
	if !d.Lognormal {
		return math.Abs(final) + math.Abs(d.Forward)
	}
	return final
}

const (
	// payoffBudget bounds the calls to a payoff in one integral. It is enough
	// for about a thousand jumps.
	payoffBudget = 400_000
	lastScore    = 38 // the density underflows beyond
)

// An integrator sums a payoff against the normal density times each
// Hermite polynomial, which gives the expectation's derivatives.
type integrator struct {
	Distribution
	payoff     func(final, strike float64) float64
	strike     float64
	stops      []float64 // the scores at which a panel must end
	calls      int
	moments    [Order + 1]float64
	mass       float64 // the integral of the payoff's size, which sets the scale of errors
	unresolved float64 // the error of panels accepted for want of budget
}

// integrate returns the payoff's sensitivities, or NaN if the payoff is not finite,
// grows too fast to have an expectation, or is too irregular to resolve.
func (d Distribution) integrate(payoff func(final, strike float64) float64, strike float64, stops []float64) Sensitivities {
	q := integrator{Distribution: d, payoff: payoff, strike: strike}
	for _, price := range stops {
		q.stops = append(q.stops, d.score(price))
	}
	reach := 10.0 // where the sixth Hermite function has died away
	if d.Lognormal {
		reach += d.Width // a payoff that grows with the price has its weight this far up
	}
	if !q.sweep(1, reach) || !q.sweep(-1, 10) || !(q.unresolved <= 1e-8*q.mass) {
		return undefined()
	}
	var r Sensitivities
	perWidth, noise := 1.0, roundoff*q.mass
	for n, moment := range q.moments {
		r.Terms[n], r.noise[n] = moment*perWidth, noise*perWidth
		perWidth /= d.Width
		noise *= math.Sqrt(float64(n + 1))
	}
	if d.Lognormal {
		r = fromLogarithmic(r)
	}
	r.denoise()
	return r
}

// sweep integrates outwards from score 0, at least as far as reach and then
// until the payoff stops mattering. It reports whether that came to pass.
func (q *integrator) sweep(direction, reach float64) bool {
	for from := 0.0; from < lastScore; {
		// Panels are short in the middle so as to notice narrow features, and
		// in the far tail so as to follow the density. One ends on each stop,
		// where the payoff is likely to break.
		to := from + 0.25
		if from >= 3 {
			to = from + min(1, 6/from)
		}
		stopped := false
		for _, stop := range q.stops {
			if stop *= direction; from < stop && stop <= to {
				to, stopped = stop, true
			}
		}
		before := q.mass
		q.panel(min(direction*from, direction*to), max(direction*from, direction*to), 0)
		switch {
		case !floats.Finite(q.mass):
			return false
		case to >= reach && q.mass-before < 1e-17*q.mass && !stopped:
			return true
		case to >= lastScore:
			return reach < lastScore && q.mass-before <= 1e-8*q.mass+1e-290
		}
		from = to
	}
	return false
}

func (q *integrator) pay(final float64) float64 {
	q.calls++
	return q.payoff(final, q.strike)
}

// panel integrates from one score to another, splitting where the payoff is
// not a polynomial to rounding.
func (q *integrator) panel(from, to float64, depth int) {
	rule, t := quadrature.Chebyshev(), normal.Standard()
	var finals, values quadrature.Fit
	for i, point := range rule.Points {
		finals[i] = q.final(from + point*(to-from))
	}
	// The ends move in by a hair, to stay on this side of a jump.
	low, high := q.magnitude(finals[0]), q.magnitude(finals[quadrature.Degree])
	finals[0] += 2 * roundoff * low
	finals[quadrature.Degree] -= 2 * roundoff * high
	for i, final := range finals {
		values[i] = q.pay(final)
	}
	size := payoffSize(&values, high/max(finals[quadrature.Degree]-finals[0], roundoff*high, 1e-300))
	weight := (to - from) * t.PDF(min(math.Abs(from), math.Abs(to)))

	// The tolerance eases with depth, for payoffs that are noisy themselves.
	tolerance := min(1e-8, math.Ldexp(10*roundoff, 2*depth)) * size
	if misfit := rule.Misfit(&values); misfit > tolerance && misfit*weight > roundoff*q.mass/10 {
		if q.calls < payoffBudget && depth < 100 {
			// Halving in turn ensures progress when there is no break to find.
			split := (from + to) / 2
			if depth%2 == 0 {
				split = q.findBreak(from, to, values[0], values[quadrature.Degree/2], values[quadrature.Degree])
			}
			q.panel(from, split, depth+1)
			q.panel(split, to, depth+1)
			return
		}
		q.unresolved += misfit * weight
	}
	for i, value := range values {
		z := from + rule.Points[i]*(to-from)
		share := rule.Weights[i] * (to - from) * t.PDF(z)
		q.mass += share * size
		hermite, previous := share*value, 0.0
		for n := range q.moments {
			q.moments[n] += hermite
			hermite, previous = z*hermite-float64(n)*previous, hermite
		}
	}
}

// payoffSize is what rounding errors in these values are relative to: the
// values themselves, and their change over a distance of the price itself,
// which is the given number of times the interval's length.
func payoffSize(values *quadrature.Fit, lengths float64) float64 {
	low, high := values[0], values[0]
	for _, value := range values {
		low, high = min(low, value), max(high, value)
	}
	return max(-low, high) + (high-low)*lengths
}

// findBreak closes in on a kink or a jump by following the largest second
// difference, at two calls for each halving.
func (q *integrator) findBreak(from, to, first, middle, last float64) float64 {
	for range 54 {
		quarter := (to - from) / 4
		early, late := q.pay(q.final(from+quarter)), q.pay(q.final(to-quarter))
		left, centre, right := math.Abs(first-2*early+middle), math.Abs(early-2*middle+late), math.Abs(middle-2*late+last)
		switch {
		case centre >= max(left, right):
			from, to, first, last = from+quarter, to-quarter, early, late
		case left > right:
			to, middle, last = from+2*quarter, early, middle
		default:
			from, first, middle = from+2*quarter, middle, late
		}
	}
	return (from + to) / 2
}
