package bsm

import (
	"math"
	"sync"

	"github.com/greekplot/greekplot/bsm/internal/normal"
	"github.com/greekplot/greekplot/bsm/internal/quadrature"
	"github.com/greekplot/greekplot/bsm/internal/taylor"
	"github.com/greekplot/greekplot/bsm/internal/timevalue"
)

var vanilla = payoffFormulas{
	name:        "vanilla",
	homogeneity: 1,
	pays:        func(_, gain float64) float64 { return gain },
	value:       func(b black) float64 { return b.intrinsic() + b.timeValue() },
	profile:     vanillaProfile,
	tail:        vanillaTail,
	unlikely: func(moneyness, d1, d2 float64) (sign, score float64) {
		if moneyness > 0 {
			return -1, d2
		}
		return -math.Copysign(1, moneyness), d1
	},
	certain: forwardContract,
	price:   vanillaPrice[taylor.Jet],
	limit:   vanillaPrice[taylor.Series],
}

// intrinsic is a vanilla's discounted payoff on the forward.
func (b *black) intrinsic() float64 {
	switch {
	case b.sign*b.moneyness <= 0:
		return 0
	case b.model == Bachelier:
		return b.discount * math.Abs(b.moneyness)
	case !b.expired && math.Abs(b.moneyness) < 0.01:
		return b.discount * b.strike * math.Abs(math.Expm1(b.moneyness))
	}
	return math.Abs(b.net*b.assetDiscount - b.strike*b.discount)
}

// timeValue is what a vanilla is worth above intrinsic. By parity that is the
// value of whichever of the call and the put is out of the money.
func (b *black) timeValue() float64 {
	distance := math.Abs(b.moneyness) / b.width
	if b.width == 0 || math.IsInf(b.moneyness, 0) || distance > 1e150 {
		return 0
	}
	if b.model == Bachelier {
		_, slope := normal.Mills(distance)
		return b.discount * b.width * normal.Standard().PDF(distance) * slope
	}
	lesser := min(b.net*b.assetDiscount, b.strike*b.discount)
	return lesser * timevalue.Lognormal(distance, b.width/2)
}

func vanillaProfile(b black) (p profile) {
	t, w := normal.Standard(), b.sign
	d1, d2 := b.scores()
	p.value = b.intrinsic() + b.timeValue()
	p.delta = w * b.assetDiscount * t.CDF(w*d1)
	p.cash = -w * b.strike * b.discount * t.CDF(w*d2)
	if density := t.PDF(d1); density > 0 && b.width > 0 {
		p.addVanillaDensity(&b, density)
	}
	return p
}

func vanillaTail(b black) (p profile, ok bool) {
	d1, d2 := b.scores()
	own, other := -b.sign*d1, -b.sign*d2
	if !inTail(own) || other < tailScore {
		return p, false
	}
	ratio, loss := normal.Mills(own)
	p.delta = b.sign * b.assetDiscount * ratio
	if b.model == Bachelier {
		p.value, p.cash = b.discount*b.width*loss, -b.sign*b.strike*b.discount*ratio
	} else {
		otherRatio, _ := normal.Mills(other)
		p.value = b.net * b.assetDiscount * normal.MillsDrop((own+other)/2, b.width/2)
		p.cash = -b.sign * b.net * b.assetDiscount * otherRatio
	}
	p.addVanillaDensity(&b, 1)
	return p, true
}

// addVanillaDensity adds the terms in n(d1).
func (p *profile) addVanillaDensity(b *black, density float64) {
	if b.model == Bachelier {
		bell := b.discount * density
		p.cash += bell * b.width
		p.addBachelier(b, 0, bell)
		return
	}
	p.gamma = b.assetDiscount * density / b.width / b.net
	p.byWidth = b.assetDiscount * density * b.net
}

func forwardContract(m inputs[taylor.Jet], sign float64) taylor.Jet {
	if m.future {
		// One discount serves both legs, so subtracting first loses nothing.
		return m.net.Plus(-1, m.strike).Mul(m.discount()).Scale(sign)
	}
	return m.asset().Plus(-1, m.strike.Mul(m.discount())).Scale(sign)
}

// narrowWidth is the width below which the two legs of a lognormal vanilla
// agree in too many digits to be subtracted.
const narrowWidth = 0.01

var narrowRule = sync.OnceValue(func() []quadrature.Node { return quadrature.GaussLegendre(6) })

func vanillaPrice[T taylor.Number[T]](c claim[T], m inputs[T]) T {
	if m.model == Bachelier {
		_, gain, width, d := c.bachelierScore(&m)
		return m.discount().Mul(width.Mul(c.pdf(d)).Plus(c.sign, gain.Mul(c.cdf(d))))
	}
	x, width, d1, d2 := c.lognormalScores(&m)
	if s := width.Value(); s == 0 || s > narrowWidth {
		return m.asset().Mul(c.cdf(d1)).Plus(-1, m.strike.Mul(m.discount()).Mul(c.cdf(d2))).Scale(c.sign)
	}
	// F·N(d1) - K·N(d2) is (F - K)·N(d2) plus F times the mass between d2 and d1.
	var mean T
	for _, node := range narrowRule() {
		mean = mean.Plus(node.Weight, c.pdf(d2.Plus(node.At, width)))
	}
	gain := m.strike.Mul(m.discount()).Mul(x.Compose(taylor.Expm1Expansion(c.moneyness)))
	return m.asset().Mul(width).Mul(mean).Plus(c.sign, gain.Mul(c.cdf(d2)))
}
