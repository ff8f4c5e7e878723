package book

import (
	"math"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

const (
	daysPerYear = 365
	instant     = 1e-12 // in years: seven days and one week may differ in the last bit
)

// A pricer joins a position's contract to a market.
type pricer struct {
	bsm.Option // of what is linear, only Spot counts
	security   holdings.SecurityType
	size       float64 // quantity × multiplier × fx
	expired    bool    // a shock has taken it past its expiry, as opposed to just there
	// A stock, a future or a settled option is worth level at Spot, and has a
	// constant delta of slope.
	linear       bool
	level, slope float64
	// An option onFuture is written on a price that is future at Spot, and moves
	// by futureSlope with it. Spot, ladders and Greeks stay those of the quote.
	onFuture            bool
	future, futureSlope float64
	yieldImplied        bool // by a given forward
}

// A leg is the little that pricing needs of a position.
type leg struct {
	holdings.Contract
	quoted   float64 // an option's vol, or a future's mark (0 if it has none)
	units    float64 // quantity × multiplier
	position int32   // in input order
	inCash   bool    // of an option that has settled
}

func newLeg(p *holdings.Position, q *market.Quote, now moment, quoted float64) leg {
	return leg{Contract: p.Contract, quoted: quoted, units: p.Quantity * p.Multiplier, inCash: now.hasSettled(&p.Contract) && settlesInCash(&p.Contract, q)}
}

func newPricer(p *holdings.Position, q *market.Quote, now moment, quoted float64) (c pricer) {
	c.set(new(newLeg(p, q, now, quoted)), q, now)
	return c
}

// set works in place, as a pricer is too large to copy for every position.
func (c *pricer) set(l *leg, q *market.Quote, now moment) {
	c.security, c.size, c.expired, c.linear = l.Type, l.units*q.FX, false, !l.Type.IsOption()
	c.Payoff, c.Exercise, c.Strike, c.Vol = l.Payoff, l.Exercise, l.Strike, l.quoted
	c.Model, c.Asset, c.Spot, c.Rate, c.Yield = q.Model, q.Asset, q.Spot, q.Rate, q.Yield
	c.Type, c.Time = bsm.Call, now.yearsTo(l.Expiry)
	if l.Type == holdings.Put {
		c.Type = bsm.Put
	}
	c.level, c.slope = q.Spot, 1
	c.Dividends, c.onFuture, c.yieldImplied = nil, false, false
	if q.Term != nil && !c.linear {
		c.setTerm(l.Expiry, q, now)
	}
	if c.Knock = bsm.NoKnock; l.Barrier.Exists() {
		c.setBarrier(l.Barrier.Terms())
	}
	switch {
	case l.Type == holdings.Future && l.quoted != 0:
		c.markAt(l.quoted)
	case !c.linear && c.Time == 0:
		c.settle(q.Spot, l.inCash)
	}
}

// linearAt is the value at another spot of what has no optionality.
func (c *pricer) linearAt(spot float64) float64 { return c.level + c.slope*(spot-c.Spot) }

// shift applies all of a shock but its spot, which comes from a ladder.
func (c *pricer) shift(s Shock) {
	c.Vol = c.volAfter(s.Vol)
	c.Rate += s.Rate
	if c.Time -= s.Elapsed; c.Time < instant {
		c.Time, c.expired = 0, c.expired || c.Time < -instant
	}
	if s.Elapsed > 0 && c.Dividends != nil {
		c.Dividends = aged(c.Dividends, s.Elapsed, c.Time)
	}
}

func (c *pricer) volAfter(shift float64) float64 {
	if c.Model == bsm.Bachelier {
		shift *= math.Abs(c.Spot)
	}
	return max(0, c.Vol+shift)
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
	if !c.linear {
		c.ValuesAt(c.underlyingLadder(l), out)
		for i := 0; c.Dividends != nil && i < len(l.spots); i++ {
			if math.IsNaN(out[i]) {
				out[i] = c.cutTo(l.spots[i]).Value()
			}
		}
		return
	}
	for i, spot := range l.spots {
		out[i] = c.linearAt(spot)
	}
}

// valuesAtVols is like valuesAt, with a vol for each spot.
func (c *pricer) valuesAtVols(l ladder, vols, out []float64) {
	if c.linear {
		c.valuesAt(l, out)
		return
	}
	c.ValuesAtVols(c.underlyingLadder(l), vols, out)
	for i := 0; c.Dividends != nil && i < len(l.spots); i++ {
		if math.IsNaN(out[i]) {
			cut := c.cutTo(l.spots[i])
			cut.Vol = vols[i]
			out[i] = cut.Value()
		}
	}
}

// greeksAt is like valuesAt, with the Greeks in raw units.
func (c *pricer) greeksAt(l ladder, out []bsm.Greeks) {
	if c.linear {
		for i, spot := range l.spots {
			out[i] = bsm.Greeks{Value: c.linearAt(spot), Delta: c.slope}
		}
		return
	}
	c.GreeksAt(c.underlyingLadder(l), out)
	for i := 0; (c.onFuture || c.Dividends != nil) && i < len(l.spots); i++ {
		if g := &out[i]; c.onFuture {
			g.Delta, g.Gamma = g.Delta*c.futureSlope, g.Gamma*c.futureSlope*c.futureSlope
		} else if math.IsNaN(g.Value) {
			*g = c.cutTo(l.spots[i]).Greeks()
		}
	}
	if c.expired {
		for i := range l.spots {
			out[i] = bsm.Greeks{Value: out[i].Value, Delta: out[i].Delta}
		}
	}
}

// value is the value per unit at the pricer's own spot.
func (c *pricer) value() float64 {
	if c.linear {
		return c.level
	}
	return c.option().Value()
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
