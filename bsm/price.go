package bsm

import "math"

// A number carries derivatives through a formula: a jet, or a series of them.
type number[T any] interface {
	value() float64
	withValue(float64) T
	scale(float64) T
	plus(factor float64, other T) T
	mul(T) T
	div(T) T
	sqrt() T
	compose(expansion) T
}

func exp[T number[T]](a T) T { return a.compose(expExpansion(a.value())) }

// relativeLog is ln(a/a₀), where a₀ is a's value. Working relative to a₀
// keeps the coefficients in range however large or small it is.
func relativeLog[T number[T]](a T) T { return a.scale(1 / a.value()).compose(logExpansion()) }

// relativePower is (a/a₀) raised to a power.
func relativePower[T number[T]](a T, power float64) T {
	return a.scale(1 / a.value()).compose(powerExpansion(power))
}

// A market is the six parameters as numbers, with the spot net of dividends.
type market[T number[T]] struct {
	net, strike, time, vol, rate, carry, payout T
	future                                      bool
}

// newMarket applies the asset's carry and dividends to the parameters, whose
// prices are in multiples of unit. A timeStep is the time less its value.
func newMarket[T number[T]](h *horizon, params *[paramCount]T, timeStep T, unit float64) market[T] {
	m := market[T]{net: params[Spot], strike: params[Strike], time: params[Time], vol: params[Vol], rate: params[Rate], payout: params[Yield]}
	if m.future = h.Asset == Future; m.future {
		m.payout = m.rate
	}
	m.carry = m.rate.plus(-1, m.payout)
	for _, d := range h.Dividends {
		if h.counts(d) {
			// A step in time to expiry moves the dividend's date with it.
			wait := timeStep.withValue(d.Time)
			m.net = m.net.plus(-d.Amount/unit, exp(m.rate.mul(wait).scale(-1)))
		}
	}
	m.net = m.net.withValue(params[Spot].value() - h.dividends/unit)
	return m
}

func (m *market[T]) discount() T { return exp(m.rate.mul(m.time).scale(-1)) }

// asset is today's worth of the underlying delivered at expiry.
func (m *market[T]) asset() T { return m.net.mul(exp(m.payout.mul(m.time).scale(-1))) }

func (m *market[T]) forward() T { return m.net.mul(exp(m.carry.mul(m.time))) }

func (m *market[T]) width(model Model) T {
	width := m.vol.mul(m.time.sqrt())
	if model == Bachelier {
		width = width.mul(m.stretch().sqrt())
	}
	return width
}

// variance is the square of the width, which unlike it is smooth at time 0.
func (m *market[T]) variance(model Model) T {
	variance := m.vol.mul(m.vol).mul(m.time)
	if model == Bachelier {
		variance = variance.mul(m.stretch())
	}
	return variance
}

// stretch is the factor by which carry changes a Bachelier variance.
func (m *market[T]) stretch() T {
	z := m.carry.mul(m.time).scale(2)
	return z.compose(exprelExpansion(z.value()))
}

// certain is the value of a payoff that is sure to end in the money.
func (m *market[T]) certain(payoff Payoff, sign float64) T {
	switch payoff {
	case Digital:
		return m.discount()
	case AssetDigital:
		return m.asset()
	}
	if m.future {
		// One discount serves both legs, so subtracting first loses nothing.
		return m.net.plus(-1, m.strike).mul(m.discount()).scale(sign)
	}
	return m.asset().plus(-1, m.strike.mul(m.discount())).scale(sign)
}

// A claim is a closed-form payoff to be priced in a market.
type claim[T number[T]] struct {
	payoff    Payoff
	sign      float64
	moneyness float64 // as horizon.moneyness gives it, with all its digits
	lift      int     // the price comes out times 2^lift, so that a far tail does not underflow
}

func (c claim[T]) price(model Model, m *market[T]) T {
	if model == Bachelier {
		return c.bachelier(m)
	}
	return c.lognormal(m)
}

// narrowWidth is the width below which the two legs of a lognormal vanilla
// agree in too many digits to be subtracted.
const narrowWidth = 0.01

func (c claim[T]) lognormal(m *market[T]) T {
	x := relativeLog(m.net).plus(-1, relativeLog(m.strike)).plus(1, m.carry.mul(m.time)).withValue(c.moneyness)
	width := m.width(Lognormal)
	mid := x.div(width)
	d1, d2 := mid.plus(0.5, width), mid.plus(-0.5, width)
	switch s := width.value(); {
	case c.payoff == Digital:
		return m.discount().mul(c.cdf(d2))
	case c.payoff == AssetDigital:
		return m.asset().mul(c.cdf(d1))
	case s == 0 || s > narrowWidth:
		return m.asset().mul(c.cdf(d1)).plus(-1, m.strike.mul(m.discount()).mul(c.cdf(d2))).scale(c.sign)
	}
	// F·N(d1) - K·N(d2) is (F - K)·N(d2) plus F times the mass between d2 and d1.
	var mean T
	for _, node := range legendre6() {
		mean = mean.plus(node.weight, c.pdf(d2.plus(node.at, width)))
	}
	gain := m.strike.mul(m.discount()).mul(x.compose(expm1Expansion(c.moneyness)))
	return m.asset().mul(width).mul(mean).plus(c.sign, gain.mul(c.cdf(d2)))
}

func (c claim[T]) bachelier(m *market[T]) T {
	forward, width := m.forward(), m.width(Bachelier)
	gain := forward.plus(-1, m.strike).withValue(c.moneyness)
	d := gain.div(width)
	expected := c.cdf(d)
	switch c.payoff {
	case AssetDigital:
		expected = forward.mul(expected).plus(c.sign, width.mul(c.pdf(d)))
	case Vanilla:
		expected = width.mul(c.pdf(d)).plus(c.sign, gain.mul(expected))
	}
	return m.discount().mul(expected)
}

// cdf is N(sign·d), lifted.
func (c claim[T]) cdf(d T) T {
	d = d.scale(c.sign)
	x := d.value()
	density := c.density(x)
	if x > -fractionFrom {
		return d.compose(cdfExpansion(x, normals().cdf(x), density))
	}
	ratio, _ := mills(-x)
	return d.compose(cdfExpansion(x, ratio*density, density))
}

// pdf is n(d), lifted.
func (c claim[T]) pdf(d T) T { return d.compose(pdfExpansion(d.value(), c.density(d.value()))) }

func (c claim[T]) density(x float64) float64 {
	return invSqrt2Pi * math.Exp(float64(c.lift)*math.Ln2-0.5*x*x)
}
