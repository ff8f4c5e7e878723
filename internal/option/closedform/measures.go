package closedform

import (
	"math"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/option/param"
)

// Each measure here is that of the same name in package bsm.

func (o *Option) price() Expr {
	switch {
	case o.model == bsm.Bachelier:
		return o.normalValue()
	case o.payoff == bsm.Digital:
		return o.discount.Mul(o.inTheMoney().cash.Expr)
	case o.payoff == bsm.AssetDigital:
		return o.asset.Mul(o.inTheMoney().shares.Expr)
	}
	return o.inForce(o.gain).Scale(o.sign).Add(o.rebateValue())
}

// atLeastZero removes what rounding leaves where a barrier's terms cancel.
func (o *Option) atLeastZero(x Expr) Expr {
	if o.knock == bsm.NoKnock {
		return x
	}
	return x.Below(o.zero).Pick(o.zero, x)
}

// Value is the present value.
func (o *Option) Value() Expr { return o.atLeastZero(o.price()) }

// Partial is a derivative of the value. Past expiry only spot and strike move it.
func (o *Option) Partial(by ...bsm.Param) Expr {
	if o.expired && slices.ContainsFunc(by, func(p bsm.Param) bool { return p > bsm.Strike }) {
		return o.zero
	}
	return o.partial(by...)
}

// simplestFirst orders the parameters by how little their derivatives leave to differentiate.
var simplestFirst = []bsm.Param{bsm.Spot, bsm.Strike, bsm.Vol, bsm.Yield, bsm.Rate, bsm.Time}

func (o *Option) partial(by ...bsm.Param) Expr {
	if len(by) == 0 {
		return o.Value()
	}
	result := o.price()
	for _, next := range simplestFirst {
		for _, p := range by {
			if p == next {
				result = result.Derivative(int(p))
			}
		}
	}
	return result
}

// Parameter reads a parameter back. The time is what is left.
func (o *Option) Parameter(id param.ID) Expr {
	if id == param.Time {
		return o.time
	}
	return o.input(id)
}

// Elasticity is the percentage change in value for one percent in p.
func (o *Option) Elasticity(p bsm.Param) Expr {
	lifted := *o
	if o.knock == bsm.NoKnock && !o.certain {
		// Out of the money the value and its slope are both multiples of the density.
		d1, d2 := o.D1().Scale(o.sign), o.D2().Scale(o.sign)
		far := d1.Below(o.zero).And(d2.Below(o.zero))
		lifted.lift = far.Pick(d2.Mul(d2).Scale(0.5), o.zero).Frozen()
		lost := d2.Mul(d2)
		if o.model == bsm.Lognormal {
			lost = d2.Abs().Div(o.width)
		}
		o.require(far.Pick(lost, o.zero).Below(o.Number(1e6)))
	}
	value, slope := lifted.Value(), lifted.partial(p)
	o.declined = o.declined || lifted.declined
	return value.Vanishes().Pick(o.Number(math.NaN()), slope.Mul(o.Parameter(param.ID(p))).Ratio(value))
}

// D1 is the forward's distance above the strike in widths, with the asset as the unit of account.
func (o *Option) D1() Expr { return o.score(func(e ends) chance { return e.shares }) }

// D2 is the same with cash as the unit of account.
func (o *Option) D2() Expr { return o.score(func(e ends) chance { return e.cash }) }

func (o *Option) score(of func(ends) chance) Expr {
	score := o.atStrike(of).score
	if o.certain {
		return score.Below(o.zero).Pick(o.Number(math.Inf(-1)), o.Number(math.Inf(1)))
	}
	return score
}

func (o *Option) atStrike(of func(ends) chance) edge {
	if o.model == bsm.Bachelier {
		return o.normalChance().edges[0]
	}
	return of(o.inTheMoney()).edges[0]
}

// Forward is the forward price for delivery at expiry.
func (o *Option) Forward() Expr { return o.forward }

// PayoffNow is the payoff at today's spot.
func (o *Option) PayoffNow() Expr {
	if o.knock != bsm.NoKnock && o.knocked != o.knocksIn() {
		return o.input(param.Rebate)
	}
	gain := o.spot.Sub(o.strike).Scale(o.sign)
	paid := [...]Expr{bsm.Vanilla: gain, bsm.Digital: o.one, bsm.AssetDigital: o.spot}[o.payoff]
	return gain.Below(o.zero).Pick(o.zero, o.zero.Below(gain).Pick(paid, paid.Scale(0.5)))
}

// TimeValue is the value less PayoffNow.
func (o *Option) TimeValue() Expr { return o.Value().Sub(o.PayoffNow()) }

// ProbITM is the probability of ending in the money, and in force.
func (o *Option) ProbITM() Expr {
	if o.model == bsm.Bachelier {
		return o.normalChance().Expr
	}
	return o.atLeastZero(o.inForce(func(e ends) Expr { return e.cash.Expr }))
}

// Density is that of the final price, at the strike.
func (o *Option) Density() Expr {
	density := o.atStrike(func(e ends) chance { return e.cash }).density
	switch {
	case o.certain:
		return o.zero
	case o.model == bsm.Bachelier:
		return density.Div(o.width)
	}
	return density.Div(o.width).Div(o.strike)
}

// Borrowing is the replicating portfolio's loan.
func (o *Option) Borrowing() Expr { return o.spot.Mul(o.partial(bsm.Spot)).Sub(o.Value()) }

// PDEResidual is what the Greeks leave of the pricing equation.
func (o *Option) PDEResidual() Expr {
	diffusion := o.vol
	if o.model == bsm.Lognormal {
		diffusion = diffusion.Mul(o.net)
	}
	drift := o.carry.Mul(o.net).Add(o.rate.Mul(o.income))
	convexity := diffusion.Mul(diffusion).Mul(o.partial(bsm.Spot, bsm.Spot)).Scale(0.5)
	return drift.Mul(o.partial(bsm.Spot)).Sub(o.partial(bsm.Time)).Add(convexity).Sub(o.rate.Mul(o.Value()))
}

// ATMApprox is the rule of thumb for a vanilla struck at the forward.
func (o *Option) ATMApprox() Expr {
	rule := o.vol.Mul(o.time.Sqrt()).Scale(invSqrt2Pi)
	if o.model == bsm.Bachelier {
		return o.discount.Mul(rule)
	}
	return o.asset.Mul(rule)
}
