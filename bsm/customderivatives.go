package bsm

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
