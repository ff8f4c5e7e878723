package bsm

import (
	"github.com/greekplot/greekplot/bsm/internal/expectation"
	"github.com/greekplot/greekplot/bsm/internal/quadrature"
	"github.com/greekplot/greekplot/bsm/internal/taylor"
	"github.com/greekplot/greekplot/internal/floats"
)

// customClaim is the Custom payoff under the distribution of the final price.
func (e *european) customClaim(spot float64) expectation.Claim {
	final := expectation.Distribution{Lognormal: e.Model == Lognormal, Forward: e.forward(spot - e.dividends), Width: e.width}
	return expectation.NewClaim(final, e.Strike, e.Custom, e.Landmarks)
}

func (e *european) customValue(spot float64) float64 {
	c := e.customClaim(spot)
	r, _ := c.Expect(e.Strike)
	return e.customPrice(c, r.Terms[0])
}

// customPrice discounts an expectation. At expiry the payoff is what it says,
// even on a jump, where the expectation's limit is the mean of the two sides.
func (e *european) customPrice(c expectation.Claim, expected float64) float64 {
	if e.Time == 0 && floats.Finite(expected) {
		if paid := e.Custom(c.Forward, e.Strike); floats.Finite(paid) {
			return paid + 0
		}
	}
	return e.discount*expected + 0
}

// customDerivatives leaves those in the strike, which cost six more integrals,
// as NaN unless asked for them.
func (e *european) customDerivatives(spot float64, withStrike bool) (d Derivatives) {
	c, strike := e.customClaim(spot), e.Strike
	centre, jump := c.Expect(strike)
	broken := jump.Terms != quadrature.Fit{}
	if !floats.Finite(centre.Terms[0]) {
		d = undefinedDerivatives()
		d.partials[0] = centre.Terms[0]
		return d
	}
	// On a break the limits in the strike depend on how the break moves with
	// it, which the payoff does not tell.
	byOrder := []quadrature.Fit{centre.Terms}
	if withStrike && !broken {
		byOrder = append(byOrder, c.ByStrike(centre, strike)...)
	}

	m := e.jets(spot, scaling{})
	moves := c.Moves(m.forward(), m.variance(), m.discount())
	d = undefinedDerivatives()
	for order, terms := range byOrder {
		value := moves.Apply(terms, taylor.MaxOrder-order)
		strikes := taylor.TermOf([]Param{Strike, Strike, Strike}[:order]...)
		for i, term := range taylor.Products[strikes] {
			if taylor.Monomials[i].Powers[Strike] == 0 {
				d.partials[term] = value[i]*taylor.Monomials[i].Factorial + 0
			}
		}
	}
	if broken {
		for i, limit := range e.breakLimits(spot, jump.Terms).partials {
			d.partials[i] += limit
		}
	}
	d.partials[0] = e.customPrice(c, centre.Terms[0])
	return d
}

// breakLimits gives what a break on the forward adds to the mean of its two
// sides as the width goes to 0. With y the normal variable that is 0 on the
// break, a jump in the k-th derivative adds the mean of sign(y)·yᵏ/(2·k!).
func (e *european) breakLimits(spot float64, jumps quadrature.Fit) Derivatives {
	if e.Model == Lognormal {
		jumps = expectation.ToLogarithmic(jumps)
	}
	return e.vanishingWidth(spot, 0, 0, func(m inputs[taylor.Series]) taylor.Series {
		variance, width := m.variance(), m.width()
		mean := m.forward().WithValue(0)
		if m.model == Lognormal {
			mean = taylor.RelativeLog(m.forward()).Plus(-0.5, variance)
		}
		side, d := claim[taylor.Series]{sign: 1}, mean.Div(width)
		previous := side.cdf(d).WithValue(0)
		moment := mean.Mul(previous).Plus(1, width.Mul(side.pdf(d)))
		sum := previous.Scale(jumps[0])
		for k := 1; k <= expectation.Order; k++ {
			sum = sum.Plus(jumps[k], moment)
			moment, previous = mean.Mul(moment).Plus(1, variance.Mul(previous)).Scale(1/float64(k+1)), moment
		}
		return m.discount().Mul(sum)
	})
}
