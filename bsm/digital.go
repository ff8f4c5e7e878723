package bsm

import (
	"math"

	"github.com/greekplot/greekplot/bsm/internal/normal"
	"github.com/greekplot/greekplot/bsm/internal/taylor"
)

var cashOrNothing = payoffFormulas{
	name:     "digital",
	jumps:    true,
	pays:     func(_, _ float64) float64 { return 1 },
	value:    func(b black) float64 { return cashProfile(b).value + 0 },
	profile:  cashProfile,
	tail:     cashTail,
	unlikely: func(_, _, d2 float64) (sign, score float64) { return -math.Copysign(1, d2), d2 },
	certain:  func(m inputs[taylor.Jet], _ float64) taylor.Jet { return m.discount() },
	price:    cashPrice[taylor.Jet],
	limit:    cashPrice[taylor.Series],
}

func cashProfile(b black) (p profile) {
	t := normal.Standard()
	d1, d2 := b.scores()
	p.value = b.discount * t.CDF(b.sign*d2)
	p.cash = p.value
	if density := t.PDF(d2); density > 0 && b.width > 0 {
		p.addCashDensity(&b, d1, density)
	}
	return p
}

func cashTail(b black) (p profile, ok bool) {
	d1, d2 := b.scores()
	if !inTail(-b.sign * d2) {
		return p, false
	}
	ratio, _ := normal.Mills(-b.sign * d2)
	p.value, p.cash = b.discount*ratio, b.discount*ratio
	p.addCashDensity(&b, d1, 1)
	return p, true
}

// addCashDensity adds the terms in n(d2).
func (p *profile) addCashDensity(b *black, d1, density float64) {
	if b.model == Lognormal {
		p.addLognormalJump(b, b.discount, d1, density)
		return
	}
	byForward := b.sign * (b.discount * density) / b.width
	p.addBachelier(b, byForward, -byForward*d1)
}

func cashPrice[T taylor.Number[T]](c claim[T], m inputs[T]) T {
	if m.model == Bachelier {
		_, _, _, d := c.bachelierScore(&m)
		return m.discount().Mul(c.cdf(d))
	}
	_, _, _, d2 := c.lognormalScores(&m)
	return m.discount().Mul(c.cdf(d2))
}
