// Package escrow finds what early exercise adds to a European option when
// exercise also gets, or gives up, the cash dividends that are still to come.
package escrow

import (
	"math"

	"github.com/greekplot/greekplot/bsm/internal/normal"
)

// A Put is the right to give up a lognormal asset for cash. A call is one too,
// when it is counted in shares: it gives up the strike for one share.
type Put struct {
	Time, Vol, Rate, Yield float64

	IsCall       bool
	Strike       float64
	ExpiryStrike float64 // that of the European option which the premium adds to
	Interest     float64 // the rate at which dividends are discounted
	Dividends    []Dividend
}

// A Dividend goes ex at Time. A put's are in order, each at a time of its own,
// after now and no later than expiry.
type Dividend struct{ Time, Amount float64 }

// terms say that exercise receives cash and gives up units of the asset.
type terms struct{ cash, units float64 }

func (p *Put) struckAt(strike float64) terms {
	if p.IsCall {
		return terms{cash: 1, units: strike}
	}
	return terms{cash: strike, units: 1}
}

// termsAt gives the terms while the dividends from next on are still to come.
func (p *Put) termsAt(time float64, next int) terms {
	strike := p.Strike
	for _, d := range p.Dividends[next:] {
		strike -= d.Amount * math.Exp(-p.Interest*(d.Time-time))
	}
	return p.struckAt(strike)
}

func (p *Put) logDrift() float64 { return p.Rate - p.Yield - p.Vol*p.Vol/2 }

// earns reports whether exercise can pay other than just before an ex-date.
func (p *Put) earns() bool { return p.Rate > 0 || p.Yield < 0 }

// idle is how long before an ex-date, or expiry, exercise is sure not to pay.
// A put waits while the dividend is more than the interest on the strike.
func (p *Put) idle(next int) float64 {
	switch {
	case !p.earns():
		return math.Inf(1)
	case p.IsCall || p.Yield < 0 || next == len(p.Dividends):
		return 0
	}
	return math.Log1p(p.Dividends[next].Amount/p.Strike) / p.Rate
}

// gains sets gain to the payoff less the European value and the premium, at
// each node as far as the money reaches, and returns that part of it.
func (p *Put) gains(g *grid, time float64, now terms, gain []float64) []float64 {
	const beyond = 4 // nodes out of the money, to place an edge that is close to it
	t, left, discount := normal.Standard(), p.Time-time, math.Exp(-p.Rate*time)
	logPrice := g.position(0) + p.logDrift()*time
	count := len(g.values)
	if now.cash <= 0 {
		return nil
	} else if now.units > 0 {
		count = int(max(0, min(float64(count), (math.Log(now.cash/now.units)-logPrice)/g.spacing+beyond)))
	}

	final := p.struckAt(p.ExpiryStrike)
	width := max(p.Vol*math.Sqrt(left), 1e-100)
	cash, units := final.cash*math.Exp(-p.Rate*left), final.units*math.Exp(-p.Yield*left)
	score, stride := (math.Log(cash/units)-logPrice)/width+width/2, g.spacing/width
	price, growth := math.Exp(logPrice), math.Exp(g.spacing)
	gain = gain[:count]
	for j, premium := range g.values[:count] {
		d := score - float64(j)*stride
		i1, u1 := normal.Locate(d - width)
		i2, u2 := normal.Locate(d)
		var n1, n2 float64
		if i1 < normal.CellCount && i2 < normal.CellCount {
			n1, n2 = t[i1].CDF(u1), t[i2].CDF(u2)
		} else {
			n1, n2 = t.CDF(d-width), t.CDF(d)
		}
		gain[j] = discount*(now.cash-cash*n2-price*(now.units-units*n1)) - premium
		price *= growth
	}
	return gain
}
