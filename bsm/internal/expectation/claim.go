// Package expectation integrates a payoff that is known only as a function,
// kinks and jumps included, and differentiates the result.
package expectation

import "math"

// A Claim is a payoff under the distribution of the final price.
type Claim struct {
	Distribution
	payoff    func(final, strike float64) float64
	landmarks func(strike float64) []float64
	scale     float64 // a typical price
}

// NewClaim returns the claim to a payoff. Its landmarks, which may be nil, list
// final prices at which it may break.
func NewClaim(final Distribution, strike float64, payoff func(final, strike float64) float64, landmarks func(strike float64) []float64) Claim {
	c := Claim{Distribution: final, payoff: payoff, landmarks: landmarks, scale: final.Forward}
	if !c.Lognormal || c.Forward == 0 {
		c.scale = max(math.Abs(c.Forward), math.Abs(strike))
	}
	if c.scale == 0 {
		c.scale = 1
	}
	return c
}

// Probability is the chance that the claim pays more than 0.
func (c Claim) Probability(strike float64) float64 {
	payoff := c.payoff
	c.payoff = func(final, strike float64) float64 {
		return math.Ceil(min(max(payoff(final, strike), 0), 1)) // NaN stays NaN
	}
	r, _ := c.Expect(strike)
	return min(r.Terms[0], 1)
}

// absorbed reports whether the price is at 0 and so stays there.
func (d Distribution) absorbed() bool { return d.Lognormal && d.Forward == 0 }

// unit is the change in the forward that the terms of Sensitivities are measured in.
func (d Distribution) unit() float64 {
	if !d.Lognormal || d.Forward == 0 {
		return 1
	}
	return d.Forward
}

// relativeWidth is the width as a share of a typical price.
func (c Claim) relativeWidth() float64 { return c.Width * c.unit() / c.scale }

// Expect returns the expected payoff's sensitivities. If the final price is
// certain to land on a kink or a jump, they are the mean of the two sides, and
// jump holds the difference between them.
func (c Claim) Expect(strike float64) (r, jump Sensitivities) {
	p := probe{payoff: c.payoff, strike: strike, at: c.Forward, scale: c.scale, unit: c.unit()}
	// Below this width the density's derivatives magnify rounding so much that
	// the payoff's own are the better source, wherever it is smooth.
	const narrow = 0.003
	switch {
	case c.absorbed():
		r, _ = p.shape(1, 1e-6*c.scale)
		if paid := c.payoff(0, strike); math.IsNaN(r.Terms[0]) || math.Abs(paid-r.Terms[0]) <= r.noise[0] {
			r.Terms[0] = paid
		}
		return r, jump
	case c.relativeWidth() < narrow:
		r, smooth := p.shape(0, max(12*c.relativeWidth(), closestBreak)*c.scale)
		if !smooth && c.relativeWidth() > closestBreak/12 {
			break
		}
		if !smooth {
			r, jump = p.sides()
		}
		if jump.Terms[0] == 0 || math.IsNaN(jump.Terms[0]) {
			r.Terms[0] = c.payoff(c.Forward, strike)
		}
		if smooth {
			r = r.spread(c.Lognormal, c.Width*c.Width)
		}
		return r, jump
	}
	stops := []float64{strike}
	if c.landmarks != nil {
		stops = append(stops, c.landmarks(strike)...)
	}
	return c.integrate(c.payoff, strike, stops), jump
}
