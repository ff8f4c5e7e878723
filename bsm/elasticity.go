package bsm

import "math"

// Elasticity returns (∂V/∂x)·x/V for the parameter x: the percentage change in
// value for a change of one percent in x. [Time] is the time to expiry.
//
// It is NaN where the value is 0. For the European closed forms it stays
// finite in tails where the value is merely too small for a float64.
func (o Option) Elasticity(p Param) float64 {
	v := o.valuation()
	if p >= paramCount || !v.valid() {
		return math.NaN()
	}
	e := v.european()
	net := o.Spot - e.dividends
	var value, slope float64
	switch x := e.moneyness(net); {
	case o.Knock != NoKnock || v.onTree():
		d := o.Derivatives()
		value, slope = d.Partial(), d.Partial(p)
	case o.Custom != nil:
		d := e.customDerivatives(o.Spot, p == Strike)
		value, slope = d.Partial(), d.Partial(p)
	case o.Exercise == American:
		value, slope = o.americanSlope(p)
	case e.singular(x):
		d := e.derivatives(o.Spot)
		value, slope = d.Partial(), d.Partial(p)
	default:
		value, slope = e.scaledSlope(p, net, x)
	}
	switch x := v.params()[p]; {
	case value == 0 || math.IsNaN(value):
		return math.NaN()
	case x == 0:
		return 0 // the value has a limit, so no slope grows as fast as 1/x
	default:
		return slope*x/value + 0
	}
}

// scaledSlope returns a European value and its derivative in p, both times
// some factor that keeps them in range.
func (e *european) scaledSlope(p Param, net, moneyness float64) (value, slope float64) {
	payoff, b := e.payoff(), e.black(net, moneyness)
	shape, ok := payoff.tail(b)
	if !ok {
		shape = payoff.profile(b)
	}
	// The yield acts through the forward, and through a Bachelier width.
	byYield := -e.Time * net * shape.delta
	// The value is homogeneous in the prices, of degree 1, or 0 for a digital.
	byLogStrike := shape.cash
	if payoff.homogeneity == 0 {
		byLogStrike = -net * shape.delta
	}
	if e.Model == Bachelier && shape.byWidth != 0 {
		_, byCarry := e.widthGrowth()
		byYield -= shape.byWidth * e.width * byCarry
		byLogStrike -= shape.byWidth * e.width
	}
	g := e.chain(net, shape)
	return g.Value, [...]float64{g.Delta, byLogStrike / e.Strike, -g.Theta, g.Vega, g.Rho, byYield}[p]
}

// americanSlope gets the two derivatives that are not Greeks from symmetries.
// Scaling spot and strike together scales the value, and changing the unit of
// time does not change it.
// Cash dividends break both symmetries, and leave a difference.
func (o *Option) americanSlope(p Param) (value, slope float64) {
	g := o.Greeks()
	if o.NetSpot() < o.Spot && (p == Strike || p == Yield) {
		up, down, step := *o, *o, 1e-4
		if p == Strike {
			step *= o.Strike
			up.Strike, down.Strike = o.Strike+step, o.Strike-step
		} else {
			step *= min(1, 100*math.Abs(o.Yield))
			up.Yield, down.Yield = o.Yield+step, o.Yield-step
		}
		return g.Value, (up.Value() - down.Value()) / (2 * step)
	}
	byStrike := (g.Value - o.Spot*g.Delta) / o.Strike
	byYield := 0.0
	if o.Time > 0 {
		byYield = -(o.Time*g.Theta + o.Vol*g.Vega/2 + o.Rate*g.Rho) / o.Yield
	}
	return g.Value, [...]float64{g.Delta, byStrike, -g.Theta, g.Vega, g.Rho, byYield}[p]
}
