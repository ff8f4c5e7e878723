package bsm

import "math"

// A customClaim is a Custom payoff under the law of the final price.
type customClaim struct {
	law
	payoff    func(final, strike float64) float64
	landmarks func(strike float64) []float64
	scale     float64 // a typical price
}

func (h *horizon) customClaim(spot float64) customClaim {
	c := customClaim{law: law{h.Model, h.forward(spot - h.dividends), h.width}, payoff: h.Custom, landmarks: h.Landmarks}
	c.scale = c.forward
	if h.Model == Bachelier || c.forward == 0 {
		c.scale = max(math.Abs(c.forward), math.Abs(h.Strike))
	}
	if c.scale == 0 {
		c.scale = 1
	}
	return c
}

// absorbed reports whether the price is at 0 and so stays there.
func (l law) absorbed() bool { return l.model == Lognormal && l.forward == 0 }

// unit is the change in the forward that a response's terms are measured in.
func (l law) unit() float64 {
	if l.model == Bachelier || l.forward == 0 {
		return 1
	}
	return l.forward
}

// relativeWidth is the width as a share of a typical price.
func (c customClaim) relativeWidth() float64 { return c.width * c.unit() / c.scale }

// respond returns the expected payoff's response. If the final price is
// certain to land on a kink or a jump, it is the mean of the two sides, and
// jump holds the difference between them.
func (c customClaim) respond(strike float64) (r, jump response) {
	p := probe{payoff: c.payoff, strike: strike, at: c.forward, scale: c.scale, unit: c.unit()}
	// Below this width the density's derivatives magnify rounding so much that
	// the payoff's own are the better source, wherever it is smooth.
	const narrow = 0.003
	switch {
	case c.absorbed():
		r, _ = p.shape(1, 1e-6*c.scale)
		if paid := c.payoff(0, strike); math.IsNaN(r.terms[0]) || math.Abs(paid-r.terms[0]) <= r.noise[0] {
			r.terms[0] = paid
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
		if jump.terms[0] == 0 || math.IsNaN(jump.terms[0]) {
			r.terms[0] = c.payoff(c.forward, strike)
		}
		if smooth {
			r = r.spread(c.model, c.width*c.width)
		}
		return r, jump
	}
	stops := []float64{strike}
	if c.landmarks != nil {
		stops = append(stops, c.landmarks(strike)...)
	}
	return c.integrate(c.payoff, strike, stops), jump
}

func (h *horizon) customValue(spot float64) float64 {
	r, _ := h.customClaim(spot).respond(h.Strike)
	return h.discount*r.terms[0] + 0
}

// customChance is the probability that a Custom payoff pays more than 0.
func (h *horizon) customChance(spot float64) float64 {
	c, payoff := h.customClaim(spot), h.Custom
	c.payoff = func(final, strike float64) float64 {
		return math.Ceil(min(max(payoff(final, strike), 0), 1)) // NaN stays NaN
	}
	r, _ := c.respond(h.Strike)
	return min(r.terms[0], 1)
}
