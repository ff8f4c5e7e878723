package bsm

import (
	"math"

	"github.com/greekplot/greekplot/bsm/internal/normal"
	"github.com/greekplot/greekplot/bsm/internal/taylor"
)

var assetOrNothing = payoffFormulas{
	name:        "asset-digital",
	homogeneity: 1,
	jumps:       true,
	pays:        func(final, _ float64) float64 { return final },
	value:       func(b black) float64 { return assetProfile(b).value + 0 },
	profile:     assetProfile,
	tail:        assetTail,
	unlikely:    func(_, d1, _ float64) (sign, score float64) { return -math.Copysign(1, d1), d1 },
	certain:     func(m inputs[taylor.Jet], _ float64) taylor.Jet { return m.asset() },
	price:       assetPrice[taylor.Jet],
	limit:       assetPrice[taylor.Series],
}

func assetProfile(b black) (p profile) {
	t := normal.Standard()
	d1, d2 := b.scores()
	p.delta = b.assetDiscount * t.CDF(b.sign*d1)
	p.value = b.net * p.delta
	if density := t.PDF(d1); density > 0 && b.width > 0 {
		p.addAssetDensity(&b, d2, density)
	}
	return p
}

func assetTail(b black) (p profile, ok bool) {
	d1, d2 := b.scores()
	if !inTail(-b.sign * d1) {
		return p, false
	}
	ratio, _ := normal.Mills(-b.sign * d1)
	p.value, p.delta = b.net*b.assetDiscount*ratio, b.assetDiscount*ratio
	p.addAssetDensity(&b, d2, 1)
	return p, true
}

// addAssetDensity adds the terms in n(d1).
func (p *profile) addAssetDensity(b *black, d2, density float64) {
	if b.model == Lognormal {
		p.addLognormalJump(b, b.net*b.assetDiscount, d2, density)
		return
	}
	bell := b.sign * (b.discount * density)
	p.value += bell * b.width
	p.cash += bell * b.width
	byForward := bell * b.strike / b.width
	p.addBachelier(b, byForward, bell-byForward*d2)
}

func assetPrice[T taylor.Number[T]](c claim[T], m inputs[T]) T {
	if m.model == Bachelier {
		forward, _, width, d := c.bachelierScore(&m)
		return m.discount().Mul(forward.Mul(c.cdf(d)).Plus(c.sign, width.Mul(c.pdf(d))))
	}
	_, _, d1, _ := c.lognormalScores(&m)
	return m.asset().Mul(c.cdf(d1))
}
