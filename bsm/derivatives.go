package bsm

import (
	"math"

	"github.com/greekplot/greekplot/bsm/internal/taylor"
	"github.com/greekplot/greekplot/internal/floats"
)

// Derivatives holds a value and its 83 partial derivatives of orders one to
// three in the six parameters.
type Derivatives struct {
	partials [taylor.TermCount]float64 // in the order of monomials
}

// Partial returns the derivative by the given parameters, in any order, or
// the value if there are none. [Time] is the time to expiry, so theta is
// -Partial(Time).
//
// The result is NaN beyond the third order. For an American option it is NaN
// for all but the value, delta, gamma, theta, vega, rho, vanna and vomma. A
// tree has only the first six of those.
func (d *Derivatives) Partial(by ...Param) float64 {
	if len(by) > taylor.MaxOrder {
		return math.NaN()
	}
	for _, p := range by {
		if p >= paramCount {
			return math.NaN()
		}
	}
	return d.partials[taylor.TermOf(by...)]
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

func (e *european) scaling(net float64) scaling {
	s := scaling{steps: [paramCount]int{exponent(net), exponent(e.Strike), exponent(e.Time), exponent(e.Vol)}}
	s.money = exponent(max(math.Abs(net), math.Abs(e.Strike)))
	if e.Model == Bachelier {
		s.money = exponent(max(math.Abs(net), math.Abs(e.Strike), e.width))
		s.steps[Spot], s.steps[Strike] = s.money, s.money
	}
	return s
}

// jets returns the inputs at this spot as jets under a scaling.
func (e *european) jets(spot float64, s scaling) inputs[taylor.Jet] {
	values := e.params()
	values[Spot] = spot
	var params [paramCount]taylor.Jet
	for p := range Param(paramCount) {
		unit := 0
		if e.isPrice(p) {
			unit = s.money
		}
		params[p] = taylor.Variable(int(p), math.Ldexp(values[p], -unit), math.Ldexp(1, s.steps[p]-unit))
	}
	return newInputs(e, &params, params[Time].WithValue(0), math.Ldexp(1, s.money))
}

// add adds the derivatives of a·2^shift, where a was computed under s.
func (d *Derivatives) add(a *taylor.Jet, s scaling, shift int) {
	for i, coefficient := range a {
		if coefficient == 0 {
			continue
		}
		if !floats.Finite(coefficient) {
			coefficient = math.NaN() // an overflow on the way says nothing about the result
		}
		e := shift
		for p, power := range taylor.Monomials[i].Powers {
			e -= int(power) * s.steps[p]
		}
		d.partials[i] += math.Ldexp(coefficient*taylor.Monomials[i].Factorial, e)
	}
}

// negligibleScore is the distance in widths beyond which the normal density
// is 0 in a float64, whatever the inputs multiply it by.
const negligibleScore = 80

// derivatives prices whichever of the call and the put is the less likely to
// pay, and gets the other by parity. Small terms then keep their digits, and
// what the two have in common is the same to the last bit.
func (e *european) derivatives(spot float64) (d Derivatives) {
	net := spot - e.dividends
	x := e.moneyness(net)
	switch {
	case math.IsNaN(x):
		return e.limitsAtOrigin()
	case x == 0 && e.width == 0:
		return e.limitsAtTheMoney(spot)
	}

	d1, d2 := e.scores(x)
	sign, score := e.payoff().unlikely(x, d1, d2)
	unlikely := claim[taylor.Jet]{sign: sign, moneyness: x}
	if unlikely.sign != e.sign {
		certain := e.payoff().certain(e.jets(spot, scaling{}), e.sign)
		d.add(&certain, scaling{}, 0)
	}
	if distance := -unlikely.sign * score; distance < negligibleScore {
		if distance > 20 {
			unlikely.lift = int(distance * distance / (2 * math.Ln2))
		}
		e.addUnlikely(&d, spot, unlikely)
	}
	d.partials[0] = e.value(spot)
	for i := range d.partials {
		d.partials[i] += 0 // clears -0
	}
	return d
}

func (e *european) addUnlikely(d *Derivatives, spot float64, c claim[taylor.Jet]) {
	s := e.scaling(spot - e.dividends)
	if e.Model == Bachelier {
		c.moneyness = math.Ldexp(c.moneyness, -s.money)
	}
	payoff := e.payoff()
	price := payoff.price(c, e.jets(spot, s))
	if c.sign != e.sign && payoff.jumps {
		price = price.Scale(-1)
	}
	d.add(&price, s, payoff.homogeneity*s.money-c.lift)
}
