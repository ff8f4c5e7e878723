package bsm

import (
	"math"

	"github.com/greekplot/greekplot/bsm/internal/taylor"
)

// Away from the money an option on an edge is certain to pay or certain not
// to, and needs nothing special. This file has the two corners where the side
// is in doubt.

// singular reports whether this moneyness is at one of those corners.
func (e *european) singular(moneyness float64) bool {
	return math.IsNaN(moneyness) || moneyness == 0 && e.width == 0
}

// limitsAtOrigin gives the limits as a lognormal spot and strike both go to 0.
// The value is homogeneous in the two, so a derivative that scales with them
// vanishes, and any other depends on their ratio and has no limit.
func (e *european) limitsAtOrigin() Derivatives {
	d := undefinedDerivatives()
	if e.width == 0 {
		// The ratio then has three cases only, and out of the money all is 0.
		away := *e
		spot := 1 + 2*e.dividends
		away.Strike = away.forward(spot - e.dividends)
		at := away.derivatives(spot)
		away.Strike *= 1 - e.sign/2
		for i, inTheMoney := range away.derivatives(spot).partials {
			if inTheMoney == 0 && at.partials[i] == 0 {
				d.partials[i] = 0
			}
		}
	}
	for i, term := range taylor.Monomials {
		byPrices := term.Powers[Spot] + term.Powers[Strike]
		if e.dividends > 0 {
			byPrices += term.Powers[Time] + term.Powers[Rate] // these move the net spot
		}
		vanishes := byPrices == 0 && e.payoff().homogeneity > 0
		if vanishes || e.Asset == Future && term.Powers[Yield] > 0 {
			d.partials[i] = 0
		}
	}
	return d
}

// limitsAtTheMoney gives the limits as the width goes to 0 with the forward on
// the strike.
func (e *european) limitsAtTheMoney(spot float64) Derivatives {
	money := e.scaling(spot - e.dividends).money
	c, payoff := claim[taylor.Series]{sign: e.sign}, e.payoff()
	return e.vanishingWidth(spot, money, payoff.homogeneity*money, func(m inputs[taylor.Series]) taylor.Series { return payoff.limit(c, m) })
}

// vanishingWidth gives the limits of a formula's derivatives as the width ε
// goes to 0. The formula takes prices in units of 2^money, and gives its
// result in units of 2^paid.
//
// Each parameter takes steps of the power of ε that moves d1 by a finite
// amount, which makes the price a plain power series in ε. A derivative is
// then that series over the powers of ε in its steps.
func (e *european) vanishingWidth(spot float64, money, paid int, formula func(inputs[taylor.Series]) taylor.Series) (d Derivatives) {
	values := e.params()
	values[Spot] = spot
	vanishing, stepOrders := Vol, [paramCount]int{1, 1, 1, 1, 1, 1}
	if e.Time == 0 {
		vanishing, stepOrders = Time, [paramCount]int{Spot: 1, Strike: 1, Time: 2}
		if e.Vol == 0 {
			values[Vol] = e.faintVol()
		}
	}
	unit := math.Ldexp(1, money)
	var params [paramCount]taylor.Series
	for p := range Param(paramCount) {
		params[p][0][0] = values[p]
		if e.isPrice(p) {
			params[p][0][0] /= unit
		}
		params[p][stepOrders[p]][1+p] = 1
	}
	timeStep := params[Time].WithValue(0)
	params[vanishing][0][0] = 0
	params[vanishing][stepOrders[vanishing]][0] = 1

	price := formula(newInputs(e, &params, timeStep, unit))
	for i, term := range taylor.Monomials {
		order, shift := 0, paid
		for p, power := range term.Powers {
			order += int(power) * stepOrders[p]
			if e.isPrice(Param(p)) {
				shift -= int(power) * money
			}
		}
		d.partials[i] = math.Ldexp(price.Limit(i, order)*term.Factorial, shift) + 0
	}
	return d
}

// faintVol serves when time and vol are both 0, where time goes to 0 first.
// Of the limits in time, the finite ones do not depend on the vol, and the
// infinite ones do only in sign, through its size against the rates. So any
// vol that the rates outweigh gives the limit in vol too.
func (e *european) faintVol() float64 {
	least := 1.0
	for _, rate := range [...]float64{e.Rate, e.payout(), e.carry(), e.Rate + e.payout()} {
		if rate != 0 {
			least = min(least, math.Abs(rate))
		}
	}
	vol := math.Sqrt(least) / 256
	if e.Model == Bachelier && e.Strike != 0 {
		vol *= math.Abs(e.Strike)
	}
	return vol
}
