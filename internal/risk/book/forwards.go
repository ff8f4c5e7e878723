package book

import (
	"cmp"
	"math"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// setTerm gives an option its own expiry's rate, dividends and forward.
func (c *pricer) setTerm(expiry holdings.Date, q *market.Quote, now moment) {
	c.Rate = q.ZeroRate(c.Time)
	for _, d := range q.Dividends(now.date, expiry) {
		c.Dividends = append(c.Dividends, bsm.Dividend{Time: now.yearsTo(d.ExDate), Amount: d.Amount})
	}
	switch forward, ok := q.Forward(expiry); {
	case !ok:
	case c.Time == 0 && q.Asset != bsm.Future: // it settles on the spot
	case !q.HasCarry():
		c.writeOn(forward.Price)
	default:
		// This is Black's value, while exercise still gets the spot, and the rate still moves the forward.
		if net := c.Spot - presentValue(c.Dividends, c.Rate); net > 0 {
			c.Yield, c.yieldImplied = c.Rate-math.Log(forward.Price/net)/c.Time, true
		}
	}
}

// writeOn makes c an option on a future of the given price.
func (c *pricer) writeOn(price float64) {
	c.onFuture, c.future, c.futureSlope = true, price, c.slopeOf(price)
	c.Asset, c.Yield, c.Dividends = bsm.Future, 0, nil
}

// underlyingAt is the price of what an option is written on, at a given spot.
func (c *pricer) underlyingAt(spot float64) float64 {
	if !c.onFuture {
		return spot
	}
	if c.Model == bsm.Lognormal {
		return c.future * (spot / c.Spot)
	}
	return c.future + (spot - c.Spot)
}

// option is c as the model takes it: on its own future, where it has one.
func (c *pricer) option() bsm.Option {
	o := c.Option
	o.Spot = c.underlyingAt(c.Spot)
	return o
}

// underlyingLadder is l in the prices of what the option is written on.
func (c *pricer) underlyingLadder(l ladder) *bsm.Ladder {
	if !c.onFuture {
		return l.prepared
	}
	prices := make([]float64, len(l.spots))
	for i, spot := range l.spots {
		prices[i] = c.underlyingAt(spot)
	}
	return bsm.NewLadder(prices)
}

// ImpliedYields has the underlyings on which a forward sets some option's yield.
func (r *Risk) ImpliedYields() map[string]bool {
	d, implied := r.day, map[string]bool{}
	for i := range d.Positions {
		p := &d.Positions[i]
		if q := &d.Quotes[p.Underlying]; q.Term != nil && !implied[q.Underlying] && newPricer(p, q, d.now(), 0).yieldImplied {
			implied[q.Underlying] = true
		}
	}
	return implied
}

// addMarksAsForwards lets the futures held stand for the months that no file lists.
func (d *day) addMarksAsForwards() {
	vix := slices.IndexFunc(d.Quotes, func(q market.Quote) bool { return market.RootKey(q.Underlying) == "VIX" })
	add := func(q *market.Quote, p *holdings.Position) {
		if _, listed := q.FuturePrice(p.Expiry); listed || q.HasCarry() || p.Price < 0 && q.Model == bsm.Lognormal {
			return
		}
		t := q.Amend()
		if at, found := slices.BinarySearchFunc(t.Forwards, p.Expiry, func(f market.Forward, date holdings.Date) int { return cmp.Compare(f.Expiry, date) }); !found {
			from := market.Origin{Source: market.FromExport, Detail: "future's mark", Pos: d.Pos(p)}
			t.Forwards = slices.Insert(slices.Clone(t.Forwards), at, market.Forward{Expiry: p.Expiry, Price: p.Price, From: from})
		}
	}
	for i := range d.Positions {
		if p := &d.Positions[i]; isMarkedFuture(p) && p.Expiry != 0 {
			q := &d.Quotes[p.Underlying]
			if add(q, p); vix >= 0 && slices.Contains([]string{"VX", "VXM"}, productOf(q)) {
				add(&d.Quotes[vix], p)
			}
		}
	}
}

// forwardWarnings names each underlying's first position that lacks the forward that it needs.
func (d *day) forwardWarnings() (warnings diag.List) {
	needsForward := make([]bool, len(d.Quotes))
	for i := range d.Quotes {
		q := &d.Quotes[i]
		needsForward[i] = q.Asset != bsm.Future && market.IsVolatilityIndex(q.Underlying) ||
			q.Term != nil && slices.ContainsFunc(q.Term.Forwards, func(f market.Forward) bool { return f.From.Source != market.FromExport })
	}
	for i := range d.Positions {
		p := &d.Positions[i]
		if !needsForward[p.Underlying] || p.Expiry <= d.AsOf {
			continue
		}
		q, before := &d.Quotes[p.Underlying], len(warnings)
		id, name := diag.Quote(p.ID), diag.Quote(q.Underlying)
		switch forward, ok := q.Forward(p.Expiry); {
		case p.Type == holdings.Future && d.futureMark(p) == 0:
			warnings.Add(d.Pos(p), "future %s has no mark and no forward for %s, so it is valued at the spot; list its month in `forwards`", id, p.Expiry)
		case !p.Type.IsOption():
		case !ok && market.IsVolatilityIndex(q.Underlying):
			warnings.Add(d.Pos(p), "option %s is valued on spot %s, but such options follow the future of their expiry, so its vol and Greeks may be far off; list the futures in `forwards`", id, name)
		case !ok:
			warnings.Add(d.Pos(p), "%s has no forward on or after %s, so option %s is valued on the spot; list one in `forwards`", name, p.Expiry, id)
		case q.HasCarry() && forward.Expiry-p.Expiry > week:
			warnings.Add(d.Pos(p), "option %s expires on %s but takes the forward of %s for %s, with the carry in between; list its own expiry in `forwards`", id, p.Expiry, name, forward.Expiry)
		case forward.Expiry-p.Expiry > monthsApart(q):
			warnings.Add(d.Pos(p), "option %s expires on %s but takes the forward of %s for %s, which is hardly its own month; list that in `forwards`", id, p.Expiry, name, forward.Expiry)
		case q.HasCarry() && forward.From.Source == market.FromForwards:
			// A spot of another hour, and the dearest usual borrowing in a year.
			const lag, borrowing = 0.03, 0.15
			if c := newPricer(p, q, d.now(), 0); math.Abs(c.Yield-q.Yield)*c.Time > lag+borrowing*c.Time {
				warnings.Add(forward.From.Pos, "the forward of %.10g implies a yield of %.0f%% on %s at a spot of %.10g; check that both are right, and of one day", forward.Price, 100*c.Yield, name, q.Spot)
			}
		}
		needsForward[p.Underlying] = len(warnings) == before
	}
	return warnings
}

// monthsApart is the most days by which an option's own future outlives it.
func monthsApart(q *market.Quote) holdings.Date {
	if market.IsVolatilityIndex(q.Underlying) {
		return 4 * week
	}
	return 14 * week
}
