package bsm

import "math"

// A customClaim is a Custom payoff under the law of the final price.
type customClaim struct {
	law
	payoff func(final, strike float64) float64
	scale  float64 // a typical price
}

func (h *horizon) customClaim(spot float64) customClaim {
	c := customClaim{law: law{h.Model, h.forward(spot - h.dividends), h.width}, payoff: h.Custom}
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
	return c.integrate(c.payoff, strike), jump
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

// customDerivatives leaves those in the strike, which cost six more integrals,
// as NaN unless asked for them.
func (h *horizon) customDerivatives(spot float64, withStrike bool) (d Derivatives) {
	c, strike := h.customClaim(spot), h.Strike
	centre, jump := c.respond(strike)
	broken := jump.terms != fit{}
	if !finite(centre.terms[0]) {
		d = undefinedDerivatives()
		d.partials[0] = centre.terms[0]
		return d
	}
	// On a break the limits in the strike depend on how the break moves with
	// it, which the payoff does not tell.
	byOrder := []fit{centre.terms}
	if withStrike && !broken {
		byOrder = append(byOrder, byStrike(centre, c.strikeStep(strike), func(shift float64) response {
			r, _ := c.respond(strike + shift)
			return r
		})...)
	}

	m := h.jets(spot, scaling{})
	moves := c.moves(&m)
	d = undefinedDerivatives()
	for order, terms := range byOrder {
		value := moves.apply(terms, maxOrder-order)
		strikes := termOf([]Param{Strike, Strike, Strike}[:order]...)
		for i, term := range products[strikes] {
			if monomials[i].powers[Strike] == 0 {
				d.partials[term] = value[i]*monomials[i].factorial + 0
			}
		}
	}
	if broken {
		for i, limit := range h.breakLimits(spot, c, jump.terms).partials {
			d.partials[i] += limit
		}
	}
	d.partials[0] = h.discount*centre.terms[0] + 0
	return d
}

// customMoves are the jets that a response's terms multiply. Entry [a][j] is
// the discount times the a-th power of the move in the forward and the j-th
// power of the move in the variance, over a!·j!.
type customMoves struct {
	model Model
	jets  [maxOrder + 1][maxOrder + 1]jet
}

func (c customClaim) moves(m *market[jet]) (moves customMoves) {
	moves.model = c.model
	forward, variance := m.forward().withValue(0).scale(1/c.unit()), m.variance(c.model)
	power := m.discount()
	for a := range maxOrder + 1 {
		moves.jets[a][0] = power
		if c.absorbed() {
			// Near 0 the payoff is a polynomial, and each power has a known mean.
			moves.jets[a][0] = power.mul(exp(variance.scale(float64(a*(a-1)) / 2)))
		} else {
			for j := 1; a+j <= maxOrder; j++ {
				moves.jets[a][j] = moves.jets[a][j-1].mul(variance.withValue(0)).scale(1 / float64(j))
			}
		}
		power = power.mul(forward).scale(1 / float64(a+1))
	}
	return moves
}

// apply returns the value's jet, complete up to the given order.
func (moves *customMoves) apply(terms fit, order int) (value jet) {
	for j := range order + 1 {
		for a := range order + 1 - j {
			for i, move := range &moves.jets[a][j] {
				if move != 0 { // so that an undefined term spoils only what depends on it
					value[i] += terms[a] * move
				}
			}
		}
		terms = byVariance(moves.model, terms)
	}
	return value
}

// breakLimits gives what a break on the forward adds to the mean of its two
// sides as the width goes to 0. With y the normal variable that is 0 on the
// break, a jump in the k-th derivative adds the mean of sign(y)·yᵏ/(2·k!).
func (h *horizon) breakLimits(spot float64, c customClaim, jumps fit) Derivatives {
	if c.model == Lognormal {
		jumps = toLogarithmic(jumps)
	}
	return h.vanishingWidth(spot, 0, 0, func(m market[series]) series {
		variance, width := m.variance(c.model), m.width(c.model)
		mean := m.forward().withValue(0)
		if c.model == Lognormal {
			mean = relativeLog(m.forward()).plus(-0.5, variance)
		}
		side, d := claim[series]{sign: 1}, mean.div(width)
		previous := side.cdf(d).withValue(0)
		moment := mean.mul(previous).plus(1, width.mul(side.pdf(d)))
		sum := previous.scale(jumps[0])
		for k := 1; k <= responseOrder; k++ {
			sum = sum.plus(jumps[k], moment)
			moment, previous = mean.mul(moment).plus(1, variance.mul(previous)).scale(1/float64(k+1)), moment
		}
		return m.discount().mul(sum)
	})
}
