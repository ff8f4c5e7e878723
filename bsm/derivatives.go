package bsm

import "math"

// Derivatives holds a value and its 83 partial derivatives of orders one to
// three in the six parameters.
type Derivatives struct {
	partials [termCount]float64 // in the order of monomials
}

// Partial returns the derivative by the given parameters, in any order, or
// the value if there are none. [Time] is the time to expiry, so theta is
// -Partial(Time).
//
// The result is NaN beyond the third order. For an American option it is NaN
// for all but the value, delta, gamma, theta, vega, rho, vanna and vomma.
func (d *Derivatives) Partial(by ...Param) float64 {
	if len(by) > maxOrder {
		return math.NaN()
	}
	for _, p := range by {
		if p >= paramCount {
			return math.NaN()
		}
	}
	return d.partials[termOf(by...)]
}

// termOf is the index of the monomial with these factors.
func termOf(by ...Param) uint8 {
	var term uint8
	for _, p := range by {
		term = products[term][1+p]
	}
	return term
}

func (d *Derivatives) greeks() Greeks {
	return Greeks{
		Value: d.Partial(),
		Delta: d.Partial(Spot),
		Gamma: d.Partial(Spot, Spot),
		Theta: -d.Partial(Time),
		Vega:  d.Partial(Vol),
		Rho:   d.Partial(Rate),
	}.tidy()
}

func undefinedDerivatives() (d Derivatives) {
	for i := range d.partials {
		d.partials[i] = math.NaN()
	}
	return d
}

// A scaling measures each parameter in steps of its own size, so that a jet's
// coefficients stay near 1 for inputs of any size. All are powers of two, held
// as exponents, so undoing them is exact.
type scaling struct {
	money int // prices are in multiples of this
	steps [paramCount]int
}

func exponent(x float64) int {
	_, e := math.Frexp(x)
	return e
}

func (h *horizon) scaling(net float64) scaling {
	s := scaling{steps: [paramCount]int{exponent(net), exponent(h.Strike), exponent(h.Time), exponent(h.Vol)}}
	s.money = exponent(max(math.Abs(net), math.Abs(h.Strike)))
	if h.Model == Bachelier {
		s.money = exponent(max(math.Abs(net), math.Abs(h.Strike), h.width))
		s.steps[Spot], s.steps[Strike] = s.money, s.money
	}
	return s
}

// jets returns the market at this spot as jets under a scaling.
func (h *horizon) jets(spot float64, s scaling) market[jet] {
	values := h.params()
	values[Spot] = spot
	var params [paramCount]jet
	for p := range Param(paramCount) {
		unit := 0
		if h.isPrice(p) {
			unit = s.money
		}
		params[p] = variable(p, math.Ldexp(values[p], -unit), math.Ldexp(1, s.steps[p]-unit))
	}
	return newMarket(h, &params, params[Time].withValue(0), math.Ldexp(1, s.money))
}

func (o *Option) isPrice(p Param) bool {
	return p == Spot || p == Strike || p == Vol && o.Model == Bachelier
}

// add adds the derivatives of a·2^shift, where a was computed under s.
func (d *Derivatives) add(a *jet, s scaling, shift int) {
	for i, coefficient := range a {
		if coefficient == 0 {
			continue
		}
		if !finite(coefficient) {
			coefficient = math.NaN() // an overflow on the way says nothing about the result
		}
		e := shift
		for p, power := range monomials[i].powers {
			e -= int(power) * s.steps[p]
		}
		d.partials[i] += math.Ldexp(coefficient*monomials[i].factorial, e)
	}
}

// negligibleScore is the distance in widths beyond which the normal density
// is 0 in a float64, whatever the inputs multiply it by.
const negligibleScore = 80

// derivatives prices whichever of the call and the put is the less likely to
// pay, and gets the other by parity. Small terms then keep their digits, and
// what the two have in common is the same to the last bit.
func (h *horizon) derivatives(spot float64) (d Derivatives) {
	net := spot - h.dividends
	x := h.moneyness(net)
	switch {
	case math.IsNaN(x):
		return h.limitsAtOrigin()
	case x == 0 && h.width == 0:
		return h.limitsAtTheMoney(spot)
	}

	score, d2 := h.scores(x)
	unlikely := claim[jet]{payoff: h.Payoff, sign: -math.Copysign(1, x), moneyness: x}
	if h.Payoff == Digital || h.Payoff == Vanilla && x > 0 {
		score = d2
	}
	if h.Payoff != Vanilla {
		unlikely.sign = -math.Copysign(1, score)
	}
	if unlikely.sign != h.sign {
		m := h.jets(spot, scaling{})
		certain := m.certain(h.Payoff, h.sign)
		d.add(&certain, scaling{}, 0)
	}
	if distance := -unlikely.sign * score; distance < negligibleScore {
		if distance > 20 {
			unlikely.lift = int(distance * distance / (2 * math.Ln2))
		}
		h.addUnlikely(&d, spot, unlikely)
	}
	d.partials[0] = h.value(spot)
	for i := range d.partials {
		d.partials[i] += 0 // clears -0
	}
	return d
}

func (h *horizon) addUnlikely(d *Derivatives, spot float64, c claim[jet]) {
	s := h.scaling(spot - h.dividends)
	if h.Model == Bachelier {
		c.moneyness = math.Ldexp(c.moneyness, -s.money)
	}
	m := h.jets(spot, s)
	price := c.price(h.Model, &m)
	if c.sign != h.sign && h.Payoff != Vanilla {
		price = price.scale(-1)
	}
	shift := -c.lift
	if h.Payoff != Digital {
		shift += s.money
	}
	d.add(&price, s, shift)
}
