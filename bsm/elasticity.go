package bsm

import "math"

// Elasticity returns (∂V/∂x)·x/V for the parameter x: the percentage change in
// value for a change of one percent in x. [Time] is the time to expiry.
//
// It is NaN where the value is 0. For the European closed forms it stays
// finite in tails where the value is merely too small for a float64.
func (o Option) Elasticity(p Param) float64 {
	if p >= paramCount || !o.valid() {
		return math.NaN()
	}
	h := o.horizon()
	net := o.Spot - h.dividends
	var value, slope float64
	switch x := h.moneyness(net); {
	case o.Custom != nil:
		d := h.customDerivatives(o.Spot, p == Strike)
		value, slope = d.Partial(), d.Partial(p)
	case o.Exercise == American:
		value, slope = o.americanSlope(p)
	case h.undecided(x):
		d := h.derivatives(o.Spot)
		value, slope = d.Partial(), d.Partial(p)
	default:
		value, slope = h.scaledSlope(p, net, x)
	}
	switch x := o.params()[p]; {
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
func (h *horizon) scaledSlope(p Param, net, moneyness float64) (value, slope float64) {
	shape, inTail := h.tailProfile(net, moneyness)
	if !inTail {
		shape = h.profile(net, moneyness)
	}
	// The yield acts through the forward, and through a Bachelier width.
	byYield := -h.Time * net * shape.delta
	// The value is homogeneous in the prices, of degree 1, or 0 for a digital.
	byLogStrike := shape.cash
	if h.Payoff == Digital {
		byLogStrike = -net * shape.delta
	}
	if h.Model == Bachelier && shape.byWidth != 0 {
		_, byCarry := h.widthGrowth()
		byYield -= shape.byWidth * h.width * byCarry
		byLogStrike -= shape.byWidth * h.width
	}
	g := h.chain(net, shape)
	return g.Value, [...]float64{g.Delta, byLogStrike / h.Strike, -g.Theta, g.Vega, g.Rho, byYield}[p]
}

// tailProfile is the profile over the normal density, for an option that is
// far out of the money.
func (h *horizon) tailProfile(net, moneyness float64) (p profile, inTail bool) {
	const far = 20
	d1, d2 := h.scores(moneyness)
	if h.Payoff == Digital {
		d1, d2 = d2, d1
	}
	own, other := -h.sign*d1, -h.sign*d2
	if !(own > far) || math.IsInf(own, 1) || h.Payoff == Vanilla && other < far {
		return p, false
	}
	ratio, loss := mills(own)
	switch h.Payoff {
	case Vanilla:
		p.delta = h.sign * h.assetDiscount * ratio
		if h.Model == Bachelier {
			p.value, p.cash = h.discount*h.width*loss, -h.sign*h.Strike*h.discount*ratio
			break
		}
		otherRatio, _ := mills(other)
		p.value = net * h.assetDiscount * millsDrop((own+other)/2, h.width/2)
		p.cash = -h.sign * net * h.assetDiscount * otherRatio
	case Digital:
		p.value, p.cash = h.discount*ratio, h.discount*ratio
	case AssetDigital:
		p.value, p.delta = net*h.assetDiscount*ratio, h.assetDiscount*ratio
	}
	h.addDensity(&p, net, d2, 1)
	return p, true
}

// americanSlope gets the two derivatives that are not Greeks from symmetries.
// Scaling spot and strike together scales the value, and changing the unit of
// time does not change it.
func (o *Option) americanSlope(p Param) (value, slope float64) {
	g := o.Greeks()
	byStrike := (g.Value - o.Spot*g.Delta) / o.Strike
	byYield := 0.0
	if o.Time > 0 {
		byYield = -(o.Time*g.Theta + o.Vol*g.Vega/2 + o.Rate*g.Rho) / o.Yield
	}
	return g.Value, [...]float64{g.Delta, byStrike, -g.Theta, g.Vega, g.Rho, byYield}[p]
}
