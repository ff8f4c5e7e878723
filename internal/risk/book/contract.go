package book

import (
	"math"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

const daysPerYear = 365

// A contract is a position joined to its market, ready to be priced.
type contract struct {
	bsm.Option // of a stock or a future, only Spot counts
	kind       holdings.Kind
	size       float64 // quantity × multiplier × fx
	expired    bool    // its expiry has gone by, as opposed to being now
}

// A leg is the little that pricing needs of a position.
type leg struct {
	strike, vol float64
	units       float64 // quantity × multiplier
	position    int32   // in input order
	expiry      holdings.Date
	kind        holdings.Kind
	payoff      bsm.Payoff
	exercise    bsm.Exercise
}

func newLeg(p *holdings.Position, vol float64) leg {
	return leg{strike: p.Strike, vol: vol, units: p.Quantity * p.Multiplier, expiry: p.Expiry, kind: p.Kind, payoff: p.Payoff, exercise: p.Exercise}
}

func newContract(p *holdings.Position, q *holdings.Quote, asOf holdings.Date, vol float64) (c contract) {
	c.set(new(newLeg(p, vol)), q, asOf)
	return c
}

// set works in place, as a contract is too large to copy for every position.
func (c *contract) set(l *leg, q *holdings.Quote, asOf holdings.Date) {
	c.kind, c.size, c.expired = l.kind, l.units*q.FX, l.expiry < asOf
	c.Payoff, c.Exercise, c.Strike, c.Vol = l.payoff, l.exercise, l.strike, l.vol
	c.Model, c.Asset, c.Spot, c.Rate, c.Yield = q.Model, q.Asset, q.Spot, q.Rate, q.Yield
	c.Type, c.Time = bsm.Call, float64(max(0, l.expiry-asOf))/daysPerYear
	if l.kind == holdings.Put {
		c.Type = bsm.Put
	}
}

// shift applies all of a shock but its spot, which comes from a ladder.
func (c *contract) shift(s Shock) {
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
func (c *contract) valuesAt(l ladder, out []float64) {
	if c.kind.IsOption() {
		c.ValuesAt(l.prepared, out)
		return
	}
	copy(out, l.spots)
}

// greeksAt is like valuesAt, with the Greeks in raw units.
func (c *contract) greeksAt(l ladder, out []bsm.Greeks) {
	if !c.kind.IsOption() {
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

// value is the value per unit at the contract's own spot.
func (c *contract) value() float64 {
	if c.kind.IsOption() {
		return c.Value()
	}
	return c.Spot
}

// exposure turns Greeks per unit at spot into the position's cash measures.
func (c *contract) exposure(g *bsm.Greeks, spot float64) Exposure {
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

func (c *contract) marketValue(value float64) float64 {
	if c.kind == holdings.Future {
		return 0 // settled daily
	}
	return c.size * value
}
