package bsm

import (
	"math"

	"github.com/greekplot/greekplot/bsm/internal/normal"
	"github.com/greekplot/greekplot/internal/floats"
)

// measure evaluates f at the net spot, or gives NaN for an invalid option.
func (o *Option) measure(f func(e european, net float64) float64) float64 {
	var e european
	if o.split(&e.valuation); !e.valid() {
		return math.NaN()
	}
	e.prepare()
	return f(e, o.Spot-e.dividends) + 0
}

// NetSpot returns the spot less the present value of the dividends.
func (o Option) NetSpot() float64 {
	return o.measure(func(_ european, net float64) float64 { return net })
}

// Forward returns the forward price for delivery at expiry.
func (o Option) Forward() float64 {
	return o.measure(func(e european, net float64) float64 { return e.forward(net) })
}

// D1 returns ln(F/K)/s + s/2 for the width s = σ√τ, or (F - K)/s under
// [Bachelier]. With no width it is ±Inf, or 0 when F = K.
func (o Option) D1() float64 {
	return o.measure(func(e european, net float64) float64 {
		d1, _ := e.scores(e.moneyness(net))
		return d1
	})
}

// D2 returns D1 less the width, or the same as D1 under [Bachelier].
func (o Option) D2() float64 {
	return o.measure(func(e european, net float64) float64 {
		_, d2 := e.scores(e.moneyness(net))
		return d2
	})
}

// PayoffNow returns the payoff at today's spot, dividends and all. On the
// strike a digital pays half, which is the limit of its value at expiry. A
// knock-out that has been hit pays its rebate, as does a knock-in that has not.
func (o Option) PayoffNow() float64 {
	v := o.valuation()
	switch {
	case !v.valid():
		return math.NaN()
	case o.Knock != NoKnock && o.Knocked() != o.Knock.in():
		return o.Rebate
	}
	return v.payoffAt(o.Spot)
}

// payoffAt is what the contract pays at a final price, if it is in force.
func (c *contract) payoffAt(final float64) float64 {
	if c.Custom != nil {
		return c.Custom(final, c.Strike) + 0
	}
	gain := c.Type.sign() * (final - c.Strike)
	if gain < 0 {
		return 0
	}
	paid := c.payoff().pays(final, gain)
	if gain == 0 {
		paid /= 2
	}
	return paid + 0
}

// ProbITM returns the risk-neutral probability of ending in the money at
// expiry. For a Custom payoff that means paying more than 0, and a barrier
// option must also be in force. It is the model's, whatever the Steps.
func (o Option) ProbITM() float64 {
	return o.measure(func(e european, net float64) float64 {
		if e.Custom != nil {
			return e.customClaim(e.Spot).Probability(e.Strike)
		}
		if e.Knock != NoKnock {
			return e.barrier(net).probITM()
		}
		return e.probITM(net)
	})
}

func (e *european) probITM(net float64) float64 {
	_, d2 := e.scores(e.moneyness(net))
	return normal.Standard().CDF(e.sign * d2)
}

// Density returns the risk-neutral density of the final price at the strike.
// It does not depend on the payoff or the exercise style.
func (o Option) Density() float64 {
	return o.measure(func(e european, net float64) float64 {
		_, d2 := e.scores(e.moneyness(net))
		switch {
		case math.IsInf(d2, 0) || normal.Density(d2) == 0:
			return 0
		case e.Model == Bachelier:
			return normal.Density(d2) / math.Abs(e.width)
		}
		return normal.Density(d2) / math.Abs(e.width) / e.Strike
	})
}

// ATMApprox returns D·F·σ√τ/√(2π), the "0.4·S·σ·√τ" rule for a vanilla struck
// at the forward. Under [Bachelier], whose vol is already a price, it is
// D·σ√τ/√(2π).
func (o Option) ATMApprox() float64 {
	return o.measure(func(e european, net float64) float64 {
		rule := e.Vol * math.Sqrt(e.Time) * normal.InvSqrt2Pi
		if e.Model == Bachelier {
			return e.discount * rule
		}
		return net * e.assetDiscount * rule
	})
}

// PDEResidual returns Θ + bSΔ + ½a²Γ - rV, with a = σS, or σ under
// [Bachelier]. It is 0 to rounding, except where an American option is
// exercised at once or a rebate is being paid, and on a tree. With
// dividends S is the net spot, and their present value
// adds its own drift, at the rate, to the term in Δ.
func (o Option) PDEResidual() float64 {
	return o.measure(func(e european, net float64) float64 {
		g := o.Greeks()
		if e.Knock != NoKnock && !e.Knock.in() && o.Knocked() {
			return -e.Rate * g.Value
		}
		if floats.Finite(g.Value) && (e.singular(e.moneyness(net)) || e.width == 0 && math.IsInf(g.Gamma, 0)) {
			return 0 // the terms may be infinite here, but their sum is 0 all the way in
		}
		diffusion := e.Vol
		if e.Model == Lognormal {
			diffusion *= net
		}
		drift := e.carry()*net + e.Rate*e.dividends
		return g.Theta + drift*g.Delta + 0.5*diffusion*(diffusion*g.Gamma) - e.Rate*g.Value
	})
}
