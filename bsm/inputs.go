package bsm

import (
	"math"

	"github.com/greekplot/greekplot/bsm/internal/normal"
	"github.com/greekplot/greekplot/bsm/internal/taylor"
)

// inputs are the six parameters as Taylor numbers, with the spot net of dividends.
type inputs[T taylor.Number[T]] struct {
	net, strike, time, vol, rate, carry, payout T
	model                                       Model
	future                                      bool
}

// newInputs applies the asset's carry and dividends to the parameters, whose
// prices are in multiples of unit. A timeStep is the time less its value.
func newInputs[T taylor.Number[T]](e *european, params *[paramCount]T, timeStep T, unit float64) inputs[T] {
	m := inputs[T]{model: e.Model, net: params[Spot], strike: params[Strike], time: params[Time], vol: params[Vol], rate: params[Rate], payout: params[Yield]}
	if m.future = e.Asset == Future; m.future {
		m.payout = m.rate
	}
	m.carry = m.rate.Plus(-1, m.payout)
	for _, d := range e.Dividends {
		if e.spans(d) {
			// A step in time to expiry moves the dividend's date with it.
			wait := timeStep.WithValue(d.Time)
			m.net = m.net.Plus(-d.Amount/unit, taylor.Exp(m.rate.Mul(wait).Scale(-1)))
		}
	}
	m.net = m.net.WithValue(params[Spot].Value() - e.dividends/unit)
	return m
}

func (m *inputs[T]) discount() T { return taylor.Exp(m.rate.Mul(m.time).Scale(-1)) }

// asset is today's worth of the underlying delivered at expiry.
func (m *inputs[T]) asset() T { return m.net.Mul(taylor.Exp(m.payout.Mul(m.time).Scale(-1))) }

func (m *inputs[T]) forward() T { return m.net.Mul(taylor.Exp(m.carry.Mul(m.time))) }

func (m *inputs[T]) width() T {
	width := m.vol.Mul(m.time.Sqrt())
	if m.model == Bachelier {
		width = width.Mul(m.stretch().Sqrt())
	}
	return width
}

// variance is the square of the width, which unlike it is smooth at time 0.
func (m *inputs[T]) variance() T {
	variance := m.vol.Mul(m.vol).Mul(m.time)
	if m.model == Bachelier {
		variance = variance.Mul(m.stretch())
	}
	return variance
}

// stretch is the factor by which carry changes a Bachelier variance.
func (m *inputs[T]) stretch() T {
	z := m.carry.Mul(m.time).Scale(2)
	return z.Compose(taylor.ExprelExpansion(z.Value()))
}

// A claim is the call or the put that a payoff's formula is asked to price.
type claim[T taylor.Number[T]] struct {
	sign      float64
	moneyness float64 // as european.moneyness gives it, with all its digits
	lift      int     // the price comes out times 2^lift, so that a far tail does not underflow
}

// lognormalScores returns ln(F/K), the width, d1 and d2.
func (c claim[T]) lognormalScores(m *inputs[T]) (x, width, d1, d2 T) {
	x = taylor.RelativeLog(m.net).Plus(-1, taylor.RelativeLog(m.strike)).Plus(1, m.carry.Mul(m.time)).WithValue(c.moneyness)
	width = m.width()
	mid := x.Div(width)
	return x, width, mid.Plus(0.5, width), mid.Plus(-0.5, width)
}

// bachelierScore returns F, F - K, the width, and F - K in widths.
func (c claim[T]) bachelierScore(m *inputs[T]) (forward, gain, width, d T) {
	forward, width = m.forward(), m.width()
	gain = forward.Plus(-1, m.strike).WithValue(c.moneyness)
	return forward, gain, width, gain.Div(width)
}

// cdf is N(sign·d), lifted.
func (c claim[T]) cdf(d T) T {
	d = d.Scale(c.sign)
	x := d.Value()
	density := c.density(x)
	if x > -normal.FarTail {
		return d.Compose(normal.CDFExpansion(x, normal.Standard().CDF(x), density))
	}
	ratio, _ := normal.Mills(-x)
	return d.Compose(normal.CDFExpansion(x, ratio*density, density))
}

// pdf is n(d), lifted.
func (c claim[T]) pdf(d T) T { return d.Compose(normal.PDFExpansion(d.Value(), c.density(d.Value()))) }

func (c claim[T]) density(x float64) float64 {
	return normal.InvSqrt2Pi * math.Exp(float64(c.lift)*math.Ln2-0.5*x*x)
}
