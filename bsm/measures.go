package bsm

import "math"

// measure evaluates f at the net spot, or gives NaN for an invalid option.
func (o *Option) measure(f func(h horizon, net float64) float64) float64 {
	if !o.valid() {
		return math.NaN()
	}
	h := o.horizon()
	return f(h, o.Spot-h.dividends) + 0
}

// NetSpot returns the spot less the present value of the dividends.
func (o Option) NetSpot() float64 {
	return o.measure(func(_ horizon, net float64) float64 { return net })
}

// Forward returns the forward price for delivery at expiry.
func (o Option) Forward() float64 {
	return o.measure(func(h horizon, net float64) float64 { return h.forward(net) })
}

// D1 returns ln(F/K)/s + s/2 for the width s = σ√τ, or (F - K)/s under
// [Bachelier]. With no width it is ±Inf, or 0 when F = K.
func (o Option) D1() float64 {
	return o.measure(func(h horizon, net float64) float64 {
		d1, _ := h.scores(h.moneyness(net))
		return d1
	})
}

// D2 returns D1 less the width, or the same as D1 under [Bachelier].
func (o Option) D2() float64 {
	return o.measure(func(h horizon, net float64) float64 {
		_, d2 := h.scores(h.moneyness(net))
		return d2
	})
}

// PayoffNow returns the payoff at today's spot, dividends and all. On the
// strike a digital pays half, which is the limit of its value at expiry.
func (o Option) PayoffNow() float64 {
	switch {
	case !o.valid():
		return math.NaN()
	case o.Custom != nil:
		return o.Custom(o.Spot, o.Strike) + 0
	}
	gain := o.Type.sign() * (o.Spot - o.Strike)
	switch {
	case gain < 0:
		return 0
	case o.Payoff == Vanilla:
		return gain + 0
	}
	paid := 1.0
	if o.Payoff == AssetDigital {
		paid = o.Spot
	}
	if gain == 0 {
		paid /= 2
	}
	return paid + 0
}

// ProbITM returns the risk-neutral probability of ending in the money at
// expiry. For a Custom payoff that means paying more than 0.
func (o Option) ProbITM() float64 {
	return o.measure(func(h horizon, net float64) float64 {
		if h.Custom != nil {
			return h.customChance(h.Spot)
		}
		_, d2 := h.scores(h.moneyness(net))
		return normals().cdf(h.sign * d2)
	})
}

// Density returns the risk-neutral density of the final price at the strike.
// It does not depend on the payoff or the exercise style.
func (o Option) Density() float64 {
	return o.measure(func(h horizon, net float64) float64 {
		_, d2 := h.scores(h.moneyness(net))
		switch {
		case math.IsInf(d2, 0) || expPDF(d2) == 0:
			return 0
		case h.Model == Bachelier:
			return expPDF(d2) / math.Abs(h.width)
		}
		return expPDF(d2) / math.Abs(h.width) / h.Strike
	})
}

// ATMApprox returns D·F·σ√τ/√(2π), the "0.4·S·σ·√τ" rule for a vanilla struck
// at the forward. Under [Bachelier], whose vol is already a price, it is
// D·σ√τ/√(2π).
func (o Option) ATMApprox() float64 {
	return o.measure(func(h horizon, net float64) float64 {
		rule := h.Vol * math.Sqrt(h.Time) * invSqrt2Pi
		if h.Model == Bachelier {
			return h.discount * rule
		}
		return net * h.assetDiscount * rule
	})
}

// PDEResidual returns Θ + bSΔ + ½a²Γ - rV, with a = σS, or σ under
// [Bachelier]. It is 0 to rounding, except where an American option is
// exercised at once. With dividends S is the net spot, and their present value
// adds its own drift, at the rate, to the term in Δ.
func (o Option) PDEResidual() float64 {
	return o.measure(func(h horizon, net float64) float64 {
		g := h.Option.Greeks()
		if finite(g.Value) && (h.undecided(h.moneyness(net)) || h.width == 0 && math.IsInf(g.Gamma, 0)) {
			return 0 // the terms may be infinite here, but their sum is 0 all the way in
		}
		diffusion := h.Vol
		if h.Model == Lognormal {
			diffusion *= net
		}
		drift := h.carry()*net + h.Rate*h.dividends
		return g.Theta + drift*g.Delta + 0.5*diffusion*(diffusion*g.Gamma) - h.Rate*g.Value
	})
}
