package bsm

import "math"

// On an edge the underlying's path is known, or does not matter, so the holder
// of an American option simply picks the best date to exercise.

// optimalWait is the time until the discounted payoff is greatest.
func (a *american) optimalWait(spot float64) float64 {
	p := a.unitPut()
	given, received := a.exchange(spot)
	gain := func(wait float64) float64 {
		return received*math.Expm1(-p.Rate*wait) - given*math.Expm1(-p.Yield*wait)
	}
	best := 0.0
	// With nothing to give up and no interest, the yield breaks the tie as it
	// does for a spot just above 0.
	if atExpiry := gain(p.Time); atExpiry > 0 || atExpiry == 0 && p.Yield >= 0 {
		best = p.Time
	}
	turn := math.Log(p.Rate*received/(p.Yield*given)) / (p.Rate - p.Yield)
	if turn > 0 && turn < p.Time && gain(turn) > gain(best) {
		best = turn
	}
	return best
}

// expiringIn is the European option that expires after wait.
func (a *american) expiringIn(wait float64) european {
	sooner := a.valuation
	sooner.Time = wait
	return sooner.european()
}

func (a *american) deterministicValue(spot float64) float64 {
	best := a.expiringIn(a.optimalWait(spot))
	return max(best.value(spot), a.european.value(spot))
}

func (a *american) deterministicGreeks(spot float64) americanGreeks {
	wait := a.optimalWait(spot)
	best := a.expiringIn(wait)
	switch p := a.unitPut(); {
	case spot == a.Strike && spot > 0 && a.Vol < certainWidth && p.Exercisable() && p.Rate >= p.Yield:
		return a.pinnedGreeks(spot)
	case a.Time == 0 && spot != a.Strike:
		g := a.europeanGreeks(spot)
		g.Theta = min(g.Theta, 0) // an option that would gain by expiring is exercised instead
		return g
	case wait == a.Time || best.value(spot) <= 0:
		return a.europeanGreeks(spot)
	case wait == 0:
		return a.exercised(spot)
	}
	// The best date is stationary, so first derivatives are those of a
	// European option expiring then, and only second ones feel it move.
	g := best.europeanGreeks(spot)
	g.Theta = 0
	g.Gamma = math.Abs(a.payout()*g.Delta/a.carry()) / spot
	g.vomma = wait * spot * spot * g.Gamma
	return g
}

// pinnedGreeks are the limits as vol goes to 0 with the spot on the strike,
// when the carry does not take the option into the money.
func (a *american) pinnedGreeks(spot float64) (g americanGreeks) {
	g.Gamma = math.Inf(1)
	if carry := math.Abs(a.carry()); carry > 0 {
		// Expiry is then far off on the scale of the diffusion, and the
		// perpetual option is worth K·σ²/(2e·carry).
		g.Delta, g.vomma = a.sign/math.E, spot/(math.E*carry)
		return g
	}
	// With no carry the value is smooth in the vol and has no closed form, so
	// the limits are extrapolated from a small one.
	faint := american{european: a.european}
	faint.setVol(1e-4 / a.widthPerVol)
	near := faint.greeks(spot)
	g.Delta, g.Vega = near.Delta-faint.Vol*near.vanna, near.Vega-faint.Vol*near.vomma
	g.vanna, g.vomma = near.vanna, near.vomma
	if a.Asset != Future {
		g.Rho = near.Rho
	}
	return g
}
