package bsm

import "math"

// Away from the money an option on an edge is certain to pay or certain not
// to, and needs nothing special. This file has the two corners where the side
// is in doubt.

// undecided reports whether this moneyness is at one of those corners.
func (h *horizon) undecided(moneyness float64) bool {
	return math.IsNaN(moneyness) || moneyness == 0 && h.width == 0
}

// limitsAtOrigin gives the limits as a lognormal spot and strike both go to 0.
// The value is homogeneous in the two, so a derivative that scales with them
// vanishes, and any other depends on their ratio and has no limit.
func (h *horizon) limitsAtOrigin() Derivatives {
	d := undefinedDerivatives()
	if h.width == 0 {
		// The ratio then has three cases only, and out of the money all is 0.
		away := *h
		spot := 1 + 2*h.dividends
		away.Strike = away.forward(spot - h.dividends)
		at := away.derivatives(spot)
		away.Strike *= 1 - h.sign/2
		for i, inTheMoney := range away.derivatives(spot).partials {
			if inTheMoney == 0 && at.partials[i] == 0 {
				d.partials[i] = 0
			}
		}
	}
	for i, term := range monomials {
		byPrices := term.powers[Spot] + term.powers[Strike]
		if h.dividends > 0 {
			byPrices += term.powers[Time] + term.powers[Rate] // these move the net spot
		}
		vanishes := byPrices == 0 && h.Payoff != Digital
		if vanishes || h.Asset == Future && term.powers[Yield] > 0 {
			d.partials[i] = 0
		}
	}
	return d
}

// limitsAtTheMoney gives the limits as the width goes to 0 with the forward on
// the strike.
func (h *horizon) limitsAtTheMoney(spot float64) Derivatives {
	money := h.scaling(spot - h.dividends).money
	paid := money
	if h.Payoff == Digital {
		paid = 0
	}
	c, model := claim[series]{payoff: h.Payoff, sign: h.sign}, h.Model
	return h.vanishingWidth(spot, money, paid, func(m market[series]) series { return c.price(model, &m) })
}

// vanishingWidth gives the limits of a formula's derivatives as the width ε
// goes to 0. The formula takes prices in units of 2^money, and gives its
// result in units of 2^paid.
//
// Each parameter takes steps of the power of ε that moves d1 by a finite
// amount, which makes the price a plain power series in ε. A derivative is
// then that series over the powers of ε in its steps.
func (h *horizon) vanishingWidth(spot float64, money, paid int, formula func(market[series]) series) (d Derivatives) {
	values := h.params()
	values[Spot] = spot
	vanishing, stepOrders := Vol, [paramCount]int{1, 1, 1, 1, 1, 1}
	if h.Time == 0 {
		vanishing, stepOrders = Time, [paramCount]int{Spot: 1, Strike: 1, Time: 2}
		if h.Vol == 0 {
			values[Vol] = h.faintVol()
		}
	}
	unit := math.Ldexp(1, money)
	var params [paramCount]series
	for p := range Param(paramCount) {
		params[p][0][0] = values[p]
		if h.isPrice(p) {
			params[p][0][0] /= unit
		}
		params[p][stepOrders[p]][1+p] = 1
	}
	timeStep := params[Time].withValue(0)
	params[vanishing][0][0] = 0
	params[vanishing][stepOrders[vanishing]][0] = 1

	price := formula(newMarket(h, &params, timeStep, unit))
	for i, term := range monomials {
		order, shift := 0, paid
		for p, power := range term.powers {
			order += int(power) * stepOrders[p]
			if h.isPrice(Param(p)) {
				shift -= int(power) * money
			}
		}
		d.partials[i] = math.Ldexp(price.limit(i, order)*term.factorial, shift) + 0
	}
	return d
}

// limit is the limit of one coefficient of a over ε^order.
func (a *series) limit(term, order int) float64 {
	for n := range order {
		if c := a[n][term]; c != 0 {
			return c * math.Inf(1)
		}
	}
	return a[order][term]
}

// faintVol serves when time and vol are both 0, where time goes to 0 first.
// Of the limits in time, the finite ones do not depend on the vol, and the
// infinite ones do only in sign, through its size against the rates. So any
// vol that the rates outweigh gives the limit in vol too.
func (h *horizon) faintVol() float64 {
	least := 1.0
	for _, rate := range [...]float64{h.Rate, h.payout(), h.carry(), h.Rate + h.payout()} {
		if rate != 0 {
			least = min(least, math.Abs(rate))
		}
	}
	vol := math.Sqrt(least) / 256
	if h.Model == Bachelier && h.Strike != 0 {
		vol *= math.Abs(h.Strike)
	}
	return vol
}
