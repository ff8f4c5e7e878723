package book

import (
	"math"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

const daysPerYear = 365

// A pricer joins a position's contract to a market.
type pricer struct {
	bsm.Option // of a stock or a future, only Spot counts
	security   holdings.SecurityType
	size       float64 // quantity × multiplier × fx
	expired    bool    // its expiry has gone by, as opposed to being now
}

// A leg is the little that pricing needs of a position.
type leg struct {
	holdings.Contract
	vol      float64
	units    float64 // quantity × multiplier
	position int32   // in input order
}

func newLeg(p *holdings.Position, vol float64) leg {
	return leg{Contract: p.Contract, vol: vol, units: p.Quantity * p.Multiplier}
}

func newPricer(p *holdings.Position, q *market.Quote, asOf holdings.Date, vol float64) (c pricer) {
	c.set(new(newLeg(p, vol)), q, asOf)
	return c
}

// set works in place, as a pricer is too large to copy for every position.
func (c *pricer) set(l *leg, q *market.Quote, asOf holdings.Date) {
	c.security, c.size, c.expired = l.Type, l.units*q.FX, l.Expiry < asOf
	c.Payoff, c.Exercise, c.Strike, c.Vol = l.Payoff, l.Exercise, l.Strike, l.vol
	c.Model, c.Asset, c.Spot, c.Rate, c.Yield = q.Model, q.Asset, q.Spot, q.Rate, q.Yield
	c.Type, c.Time = bsm.Call, float64(max(0, l.Expiry-asOf))/daysPerYear
	if l.Type == holdings.Put {
		c.Type = bsm.Put
	}
}

// shift applies all of a shock but its spot, which comes from a ladder.
func (c *pricer) shift(s Shock) {
	if c.Model == bsm.Bachelier {
		s.Vol *= math.Abs(c.Spot)
	}
	c.Vol = max(0, c.Vol+s.Vol)
	c.Rate += s.Rate
	// Seven days and one week may differ in the last bit.
	const instant = 1e-12
	if c.Time -= s.Elapsed; c.Time < instant {
		c.Time, c.expired = 0, c.expired || c.Time < -instant
	}
}

// A ladder is the spots at which the positions in one underlying are valued.
type ladder struct {
	spots    []float64
	prepared *bsm.Ladder
}

func newLadder(spots []float64) ladder { return ladder{spots, bsm.NewLadder(spots)} }

func shiftedLadder(spot float64, shifts ...float64) ladder {
	spots := make([]float64, len(shifts))
	for i, shift := range shifts {
		spots[i] = spot + spot*shift
	}
	return newLadder(spots)
}

// valuesAt gives the value per unit at each spot. A future counts at its price,
// so that differences are its P&L.
func (c *pricer) valuesAt(l ladder, out []float64) {
	if c.security.IsOption() {
		c.ValuesAt(l.prepared, out)
		return
	}
	copy(out, l.spots)
}

// greeksAt is like valuesAt, with the Greeks in raw units.
func (c *pricer) greeksAt(l ladder, out []bsm.Greeks) {
	if !c.security.IsOption() {
		for i, spot := range l.spots {
			out[i] = bsm.Greeks{Value: spot, Delta: 1}
		}
		return
	}
	c.GreeksAt(l.prepared, out)
	if c.expired {
		for i := range l.spots {
			out[i] = bsm.Greeks{Value: out[i].Value, Delta: out[i].Delta}
		}
	}
}

// value is the value per unit at the pricer's own spot.
func (c *pricer) value() float64 {
	if c.security.IsOption() {
		return c.Value()
	}
	return c.Spot
}

// exposure turns Greeks per unit at spot into the position's cash measures.
func (c *pricer) exposure(g *bsm.Greeks, spot float64) Exposure {
	if c.size == 0 {
		return Exposure{} // even where a Greek is infinite
	}
	volPoints := 100.0
	if c.Model == bsm.Bachelier {
		volPoints = 1
	}
	// Adding 0 clears the sign of a short position's zeros.
	return Exposure{
		MarketValue: c.marketValue(g.Value) + 0,
		CashDelta:   c.size*g.Delta*spot + 0,
		CashGamma:   c.size*g.Gamma*spot*spot/100 + 0,
		Vega:        c.size*g.Vega/volPoints + 0,
		Theta:       c.size*g.Theta/daysPerYear + 0,
		Rho:         c.size*g.Rho/100 + 0,
	}
}

func (c *pricer) marketValue(value float64) float64 {
	if c.security == holdings.Future {
		return 0 // settled daily
	}
	return c.size * value
}
