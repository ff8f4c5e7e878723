package bsm

import "math"

// A profile is a European value and its response to the three things it
// depends on directly: the net spot, the discounted strike and the width.
// The Greeks follow from it by the chain rule.
type profile struct {
	value, delta, gamma float64
	cash                float64 // value - net·delta, worked out without subtracting
	byWidth             float64
}

// value is the closed form of a European value.
func (h *horizon) value(spot float64) float64 {
	net := spot - h.dividends
	x := h.moneyness(net)
	if h.Payoff == Vanilla {
		if math.IsNaN(x) {
			return 0 // spot and strike are both 0
		}
		return h.intrinsic(net, x) + h.timeValue(net, x)
	}
	if math.IsNaN(x) && h.Payoff == AssetDigital {
		return 0
	}
	return h.profile(net, x).value + 0
}

// intrinsic is a vanilla's discounted payoff on the forward.
func (h *horizon) intrinsic(net, moneyness float64) float64 {
	switch {
	case h.sign*moneyness <= 0:
		return 0
	case h.Model == Bachelier:
		return h.discount * math.Abs(moneyness)
	case h.Time > 0 && math.Abs(moneyness) < 0.01:
		return h.discount * h.Strike * math.Abs(math.Expm1(moneyness))
	}
	return math.Abs(net*h.assetDiscount - h.Strike*h.discount)
}

// timeValue is what a vanilla is worth above intrinsic. By parity that is the
// value of whichever of the call and the put is out of the money.
func (h *horizon) timeValue(net, moneyness float64) float64 {
	distance := math.Abs(moneyness) / h.width
	if h.width == 0 || math.IsInf(moneyness, 0) || distance > 1e150 {
		return 0
	}
	if h.Model == Bachelier {
		_, slope := mills(distance)
		return h.discount * h.width * normals().pdf(distance) * slope
	}
	lesser := min(net*h.assetDiscount, h.Strike*h.discount)
	return lesser * unitTimeValue(distance, h.width/2)
}

// unitTimeValue is a lognormal time value as a share of its ceiling, the
// lesser of the discounted forward and strike. The distance is |ln(F/K)| in
// widths, and half is half the width.
func unitTimeValue(distance, half float64) float64 {
	t := normals()
	near := distance - half
	if half < narrowHalfWidth || near >= fractionFrom {
		return t.pdf(near) * millsDrop(distance, half)
	}
	far, _ := mills(distance + half)
	return t.cdf(-near) - t.pdf(near)*far
}

// greeks is the closed form of the European Greeks.
func (h *horizon) greeks(spot float64) Greeks {
	net := spot - h.dividends
	x := h.moneyness(net)
	if h.undecided(x) {
		limits := h.derivatives(spot)
		return limits.greeks()
	}
	return h.chain(net, h.profile(net, x))
}

// chain turns a profile into Greeks.
func (h *horizon) chain(net float64, p profile) Greeks {
	g := Greeks{
		Value: p.value,
		Delta: p.delta,
		Gamma: p.gamma,
		Theta: h.Rate*p.cash + (h.payout()*net-h.Rate*h.dividends)*p.delta,
		Rho:   h.duration*p.delta - h.Time*p.cash,
	}
	if h.Payoff != Vanilla || h.carry() == 0 {
		// The same sum, in the order that cancels less for these.
		g.Theta = h.Rate*p.value - (h.carry()*net+h.Rate*h.dividends)*p.delta
	}
	if p.byWidth != 0 {
		byTime, byCarry := h.widthGrowth()
		g.Vega = p.byWidth * h.widthPerVol
		g.Theta -= p.byWidth * h.width * byTime
		g.Rho += p.byWidth * h.width * byCarry
	}
	if h.Asset == Future {
		g.Rho = -h.Time * p.value
	}
	return g.tidy()
}

// widthGrowth returns the derivatives of ln(width) in time and in the carry.
func (h *horizon) widthGrowth() (byTime, byCarry float64) {
	if h.Model == Lognormal {
		return 0.5 / h.Time, 0
	}
	z := 2 * h.drift
	byTime = 0.5 / (h.Time * exprel(-z))
	if math.Abs(z) < 0.02 {
		return byTime, h.Time * (0.5 + z/12*(1-z*z/60*(1-z*z/42)))
	}
	return byTime, h.Time * (-1/math.Expm1(-z) - 1/z)
}

// profile evaluates the closed forms.
func (h *horizon) profile(net, moneyness float64) profile {
	t, w := normals(), h.sign
	d1, d2 := h.scores(moneyness)
	var p profile
	// The terms in N come first; on an edge they are all that is left.
	switch h.Payoff {
	case Vanilla:
		p.value = h.intrinsic(net, moneyness) + h.timeValue(net, moneyness)
		p.delta = w * h.assetDiscount * t.cdf(w*d1)
		p.cash = -w * h.Strike * h.discount * t.cdf(w*d2)
	case Digital:
		p.value = h.discount * t.cdf(w*d2)
		p.cash = p.value
		d1, d2 = d2, d1
	case AssetDigital:
		p.delta = h.assetDiscount * t.cdf(w*d1)
		p.value = net * p.delta
	}
	if density := t.pdf(d1); density > 0 && h.width > 0 {
		h.addDensity(&p, net, d2, density)
	}
	return p
}

// addDensity adds the terms in n. The density is at the payoff's own
// score, and other is the other one of d1 and d2.
func (h *horizon) addDensity(p *profile, net, other, density float64) {
	if h.Model == Bachelier {
		h.addBachelierDensity(p, net, other, density)
		return
	}
	if h.Payoff == Vanilla {
		p.gamma = h.assetDiscount * density / h.width / net
		p.byWidth = h.assetDiscount * density * net
		return
	}
	paid := h.discount
	if h.Payoff == AssetDigital {
		paid = net * h.assetDiscount
	}
	byLogSpot := h.sign * paid * density / h.width
	p.delta += byLogSpot / net
	p.cash -= byLogSpot
	p.byWidth = -byLogSpot * other
	p.gamma = p.byWidth / net / h.width / net
}

func (h *horizon) addBachelierDensity(p *profile, net, d, density float64) {
	growth := h.assetDiscount / h.discount
	bell := h.discount * density
	var byForward float64
	switch h.Payoff {
	case Vanilla:
		p.cash += bell * h.width
		p.byWidth = bell
	case Digital:
		byForward = h.sign * bell / h.width
		p.byWidth = -byForward * d
	case AssetDigital:
		p.value += h.sign * bell * h.width
		p.cash += h.sign * bell * h.width
		byForward = h.sign * bell * h.Strike / h.width
		p.byWidth = h.sign*bell - byForward*d
	}
	p.delta += growth * byForward
	p.cash -= net * growth * byForward
	p.gamma = growth * growth * p.byWidth / h.width
}
