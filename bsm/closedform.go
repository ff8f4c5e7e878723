package bsm

import (
	"math"

	"github.com/greekplot/greekplot/internal/floats"
)

// black holds the inputs of Black's formula, or of Bachelier's, at one spot.
type black struct {
	model                   Model
	expired                 bool
	sign, net, strike       float64
	discount, assetDiscount float64
	width, moneyness        float64
}

func (e *european) black(net, moneyness float64) black {
	return black{e.Model, e.Time == 0, e.sign, net, e.Strike, e.discount, e.assetDiscount, e.width, moneyness}
}

func (b *black) scores() (d1, d2 float64) { return scores(b.model, b.moneyness, b.width) }

func (e *european) scores(moneyness float64) (d1, d2 float64) {
	return scores(e.Model, moneyness, e.width)
}

// scores returns d1 and d2, which are equal under Bachelier, or their limits.
func scores(model Model, moneyness, width float64) (d1, d2 float64) {
	if math.IsInf(moneyness, 0) {
		return moneyness, moneyness
	}
	var mid float64
	if moneyness != 0 {
		mid = moneyness / math.Abs(width) // Abs, since a vol of -0 is valid
	}
	if model == Bachelier {
		return mid, mid
	}
	return mid + width/2, mid - width/2
}

// A profile is a European value and its response to the three things it
// depends on directly: the net spot, the discounted strike and the width.
// The Greeks follow from it by the chain rule.
type profile struct {
	value, delta, gamma float64
	cash                float64 // value - net·delta, worked out without subtracting
	byWidth             float64
}

// addLognormalJump adds the terms in n of a payoff that jumps by an amount worth
// paid today. The density is at its own one of d1 and d2, and not at other.
func (p *profile) addLognormalJump(b *black, paid, other, density float64) {
	byLogSpot := b.sign * paid * density / b.width
	p.delta += byLogSpot / b.net
	p.cash -= byLogSpot
	p.byWidth = -byLogSpot * other
	p.gamma = p.byWidth / b.net / b.width / b.net
}

// addBachelier adds the terms in n, given their derivatives in the forward and
// in the width.
func (p *profile) addBachelier(b *black, byForward, byWidth float64) {
	growth := b.assetDiscount / b.discount
	p.delta += growth * byForward
	p.cash -= b.net * growth * byForward
	p.byWidth = byWidth
	p.gamma = growth * growth * byWidth / b.width
}

// value is the closed form of a European value.
func (e *european) value(spot float64) float64 {
	net, payoff := spot-e.dividends, e.payoff()
	x := e.moneyness(net)
	if math.IsNaN(x) && payoff.homogeneity > 0 {
		return 0 // spot and strike are both 0
	}
	return payoff.value(e.black(net, x))
}

// greeks is the closed form of the European Greeks.
func (e *european) greeks(spot float64) Greeks {
	net := spot - e.dividends
	x := e.moneyness(net)
	if e.singular(x) {
		limits := e.derivatives(spot)
		return limits.greeks()
	}
	return e.chain(net, e.payoff().profile(e.black(net, x)))
}

// chain turns a profile into Greeks.
func (e *european) chain(net float64, p profile) Greeks {
	g := Greeks{
		Value: p.value,
		Delta: p.delta,
		Gamma: p.gamma,
		Theta: e.Rate*p.cash + (e.payout()*net-e.Rate*e.dividends)*p.delta,
		Rho:   e.duration*p.delta - e.Time*p.cash,
	}
	if e.payoff().jumps || e.carry() == 0 {
		// The same sum, in the order that cancels less for these.
		g.Theta = e.Rate*p.value - (e.carry()*net+e.Rate*e.dividends)*p.delta
	}
	if p.byWidth != 0 {
		byTime, byCarry := e.widthGrowth()
		g.Vega = p.byWidth * e.widthPerVol
		g.Theta -= p.byWidth * e.width * byTime
		g.Rho += p.byWidth * e.width * byCarry
	}
	if e.Asset == Future {
		g.Rho = -e.Time * p.value
	}
	return g.tidy()
}

// widthGrowth returns the derivatives of ln(width) in time and in the carry.
func (e *european) widthGrowth() (byTime, byCarry float64) {
	if e.Model == Lognormal {
		return 0.5 / e.Time, 0
	}
	z := 2 * e.drift
	byTime = 0.5 / (e.Time * floats.Exprel(-z))
	if math.Abs(z) < 0.02 {
		return byTime, e.Time * (0.5 + z/12*(1-z*z/60*(1-z*z/42)))
	}
	return byTime, e.Time * (-1/math.Expm1(-z) - 1/z)
}
