package book

import (
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// How far two prices of one thing on one day may differ, as shares of the spot.
const (
	usualGap = 0.02 // a spread, a late trade or a dividend
	// repeatedGap applies to a spot that is exactly an earlier day's, and so is suspect already.
	repeatedGap = 0.005
)

// differs allows a tick on top of the gap, which on a cheap share is a large part of its price.
func differs(spot, price, gap float64) bool {
	const tick, widestTick = 0.05, 0.1
	return math.Abs(price-spot) > max(gap*math.Abs(spot), min(tick, widestTick*math.Abs(spot)))*(1+1e-9)
}

func (b *Book) checkDates() {
	for _, d := range b.days() {
		setting := "`as_of`"
		if d != b.today {
			setting = "`previous.as_of`"
		}
		for _, f := range d.Files {
			if f.Date != 0 && f.Date != d.AsOf && f.Role != datafile.MarketFile {
				b.attention.Add(Stale, diag.Pos{File: f.Path}, "the file is dated %s, but %s is %s; get that day's file, or correct the date", f.Date, setting, d.AsOf)
			}
		}
		// Rows are dated one by one, and one may lag because its exchange was shut.
		held := d.HeldQuotes()
		isCurrent := func(q market.Quote) bool { return q.Date == d.AsOf }
		anyCurrent := slices.ContainsFunc(held, isCurrent)
		dated := slices.DeleteFunc(held, func(q market.Quote) bool { return q.Date == 0 || isCurrent(q) })
		if len(dated) == 0 {
			continue
		}
		const message = "the spot of %s is dated %s, but %s is %s (such rows: %d); get that day's prices, or correct the date"
		q := slices.MinFunc(dated, func(a, b market.Quote) int { return int(a.Date - b.Date) })
		if anyCurrent && q.Date < d.AsOf && weekdaysAfter(q.Date, d.AsOf) <= 1 {
			b.oddities.Add(q.Pos, message, diag.Quote(q.Underlying), q.Date, setting, d.AsOf, len(dated))
		} else {
			b.attention.Add(Stale, q.Pos, message, diag.Quote(q.Underlying), q.Date, setting, d.AsOf, len(dated))
		}
	}
	if b.previous != nil && b.today.AsOf-b.previous.AsOf > week {
		b.attention.Add(Stale, diag.Pos{}, "the previous day, %s, is %d days before `as_of`, and the P&L covers them all; check `previous`, or whether nights were missed",
			b.previous.AsOf, b.today.AsOf-b.previous.AsOf)
	}
}

func weekdaysAfter(from, to holdings.Date) (count int) {
	for date := from + 1; date <= min(to, from+week); date++ {
		if !date.IsWeekend() {
			count++
		}
	}
	return count
}

// shareMarks gives a marked holding of each underlying's shares: the one nearest
// the spot, so that a slip in one row does not condemn the market.
func (d *day) shareMarks() map[int32]*holdings.Position {
	marks := map[int32]*holdings.Position{}
	for i := range d.Positions {
		p := &d.Positions[i]
		if p.Type != holdings.Stock || !p.HasPrice || p.Price == 0 {
			continue
		}
		if spot, best := d.Quotes[p.Underlying].Spot, marks[p.Underlying]; best == nil || math.Abs(p.Price-spot) < math.Abs(best.Price-spot) {
			marks[p.Underlying] = p
		}
	}
	return marks
}

// checkSpots compares each held spot with its shares' mark and with the day's close.
func (b *Book) checkSpots() {
	d := b.today
	spotsBefore := map[int32]float64{}
	if b.previous != nil && b.previous.AsOf < d.AsOf {
		for i, at := range matchQuotes(b.previous.Quotes, d.Quotes) {
			spotsBefore[at] = b.previous.Quotes[i].Spot
		}
	}
	marks := d.shareMarks()
	for i, block := range d.blocks {
		if i > 0 && d.blocks[i-1].underlying == block.underlying {
			continue
		}
		q, gap := &d.Quotes[block.underlying], usualGap
		before, known := spotsBefore[block.underlying]
		if known && before == q.Spot {
			gap = repeatedGap
		}
		const advice = "check that both are of one day and in one currency"
		if p := marks[block.underlying]; p != nil && differs(q.Spot, p.Price, gap) {
			b.attention.Add(Stale, d.Pos(p), "%s is marked at %.10g but valued at a spot of %.10g; "+advice, diag.Quote(q.Underlying), p.Price, q.Spot)
		} else if price, ok := b.closeOn(q.Underlying, d.AsOf); ok && d.HoursLeft == 0 && differs(q.Spot, price, gap) && !b.closesAreScaled(q, price, before) {
			b.attention.Add(Stale, q.Pos, "%s has a spot of %.10g, but the history's close on %s is %.10g; "+advice, diag.Quote(q.Underlying), q.Spot, d.AsOf, price)
		}
	}
}

// closesAreScaled reports whether a close is off the spot because the whole series
// is, as when it was adjusted for later dividends or splits. The spot before is 0 if unknown.
func (b *Book) closesAreScaled(q *market.Quote, price, before float64) bool {
	later := 1.0
	for _, s := range b.config.Splits {
		if s.Date > b.today.AsOf && s.isOf(q.Underlying) {
			later *= s.Ratio
		}
	}
	if later != 1 && !differs(q.Spot, price*later, usualGap) {
		return true
	}
	if before == 0 || before == q.Spot { // which may be stale on both days
		return false
	}
	past, ok := b.closeOn(q.Underlying, b.previous.AsOf)
	return ok && logGap(q.Spot/price, before/past) < repeatedGap
}

// checkMarketMoved catches yesterday's market file beside today's positions. On
// a holiday the marks stand still too.
func (b *Book) checkMarketMoved(quotes []int32) {
	for _, block := range b.previous.blocks {
		if at := quotes[block.underlying]; at != market.NoQuote {
			if then, now := &b.previous.Quotes[block.underlying], &b.today.Quotes[at]; then.Spot != now.Spot || then.Vol != now.Vol {
				return
			}
		}
	}
	if b.previous.AsOf == b.today.AsOf || !slices.ContainsFunc(b.today.Positions, func(p holdings.Position) bool { return p.HasPrice }) {
		return
	}
	var all poll
	var pos diag.Pos
	for underlying, own := range b.newRollForward().pollMarks() {
		// A spot that the export states is as fresh as its marks.
		if own.asked > 0 && b.today.Quotes[quotes[underlying]].From.Spot.Source != market.FromExport {
			all.add(own.carried())
			pos.File = b.today.Quotes[quotes[underlying]].Pos.File
		}
	}
	if all.carried() {
		b.attention.Add(Stale, pos, "every spot is the same as on %s, while marks have moved (underlyings: %d of %d); get today's market", b.previous.AsOf, all.moved, all.asked)
	}
}

// A poll counts the marks that have moved.
type poll struct{ asked, moved int }

func (p *poll) add(moved bool) {
	if p.asked++; moved {
		p.moved++
	}
}

// carried takes a third, as options far from the money hardly move.
func (p poll) carried() bool { return p.moved > 0 && 3*p.moved >= p.asked }

// pollMarks asks, for each previous quote, its shares, else its nearest future,
// else its options, whether the spot has moved.
func (c *rollForward) pollMarks() []poll {
	polls := make([]poll, len(c.quotes))
	for i := range c.previous.Positions {
		p := &c.previous.Positions[i]
		if !p.Type.IsOption() || !p.HasPrice || p.Expiry <= c.today.AsOf {
			continue
		}
		at, held := c.heldToday(p)
		if !held || !c.today.Positions[at].HasPrice {
			continue
		}
		// Neither a spread nor the passing of time is a move.
		q, mark := &c.today.Quotes[c.quotes[p.Underlying]], c.today.Positions[at].Price
		spot := math.Abs(q.Spot)
		noise := max(min(0.15*p.Price, 0.01*spot), 0.002*spot, min(0.1, 0.01*spot))
		aged := newPricer(p, q, c.today.now(), c.previous.vols[i])
		polls[p.Underlying].add(math.Abs(mark-p.Price) > noise && math.Abs(mark-aged.value()) > noise)
	}
	sharesThen, sharesNow := c.previous.shareMarks(), c.today.shareMarks()
	for i, at := range c.quotes {
		then, now := c.previous.strips[int32(i)], c.today.strips[at]
		if before, after := sharesThen[int32(i)], sharesNow[at]; before != nil && after != nil {
			polls[i] = poll{}
			polls[i].add(differs(before.Price, after.Price, repeatedGap))
		} else if month, ok := then.nearestShared(now, 0); ok {
			polls[i] = poll{}
			polls[i].add(differs(then[month], now[month], repeatedGap))
		}
	}
	return polls
}
