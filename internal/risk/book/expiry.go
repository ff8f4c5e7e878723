package book

import (
	"math"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

const hoursPerDay = 24

// A moment is the close of a day, or some hours before it.
type moment struct {
	date      holdings.Date
	hoursLeft float64
}

// yearsTo is the time left to the close of a day, and 0 once that has come.
func (m moment) yearsTo(expiry holdings.Date) float64 {
	if expiry < m.date {
		return 0
	}
	return (float64(expiry-m.date) + m.hoursLeft/hoursPerDay) / daysPerYear
}

// hasSettled reports whether a contract is an option with no optionality left.
func (m moment) hasSettled(c *holdings.Contract) bool {
	return c.Type.IsOption() && m.yearsTo(c.Expiry) == 0
}

func settlesInCash(c *holdings.Contract, q *market.Quote) bool {
	if c.Settlement != holdings.UsualSettlement {
		return c.Settlement == holdings.CashSettled
	}
	return c.Payoff != bsm.Vanilla || market.IsIndex(q.Underlying)
}

// settle turns an option into what it left when it expired at the given spot:
// cash, or the underlying bought or sold at the strike.
func (c *pricer) settle(spot float64, inCash bool) {
	atExpiry := c.Option
	atExpiry.Spot = c.underlyingAt(spot)
	side := 1.0
	if c.Type == bsm.Put {
		side = -1
	}
	c.linear, c.slope = true, 0
	switch {
	case inCash || !inForce(atExpiry) || side*(atExpiry.Spot-c.Strike) <= 0:
	case c.Payoff == bsm.Vanilla:
		c.slope = side
	case c.Payoff == bsm.AssetDigital:
		c.slope = 1
	}
	if c.onFuture {
		c.slope *= c.futureSlope
	}
	c.level = atExpiry.Value() + c.slope*(c.Spot-spot)
}

// expiryWarnings names the expired options whose marks say that they still live.
func (d *day) expiryWarnings() (warnings diag.List) {
	for i := range d.Positions {
		p := &d.Positions[i]
		if !p.HasPrice || p.Quantity == 0 || !d.now().hasSettled(&p.Contract) {
			continue
		}
		q := &d.Quotes[p.Underlying]
		payoff := newPricer(p, q, d.now(), 0).level
		// A last quote is often a tick or a spread away from the payoff.
		tick := 0.05
		if p.Payoff != bsm.Digital {
			tick = max(min(tick, 0.005*math.Abs(q.Spot)), 0.0002*math.Abs(q.Spot))
		}
		if math.Abs(p.Price-payoff) > tick+0.02*payoff {
			warnings.Add(d.Pos(p), "position %s expires today and is valued at its payoff of %.6g, but is marked at %.6g; check the spot, or set `hours_left` for a report before the close",
				diag.Quote(p.ID), payoff, p.Price)
		}
	}
	return warnings
}

// spotOn looks in every file for an underlying's spot at the close of a past day.
func (b *Book) spotOn(previous *market.Quote, date holdings.Date) (float64, bool) {
	if date == b.previous.AsOf && b.previous.HoursLeft == 0 {
		return previous.Spot, true
	}
	if spot, ok := b.closeOn(previous.Underlying, date); ok {
		// A close from before a split may be in old shares or in new.
		if split := spot / b.splitRatio(previous.Underlying, date); logGap(split, previous.Spot) < logGap(spot, previous.Spot) {
			return split, true
		}
		return spot, true
	}
	return previous.Spot, date == b.previous.AsOf
}

func (b *Book) closeOn(underlying string, date holdings.Date) (float64, bool) {
	if b.history != nil {
		if price, ok := b.history.CloseOn(underlying, date); ok {
			return price, true
		}
	}
	return b.past.closeOn(underlying, date)
}
