package book

import (
	"math"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// afterHit is what a barrier that has been hit leaves, wherever the spot goes
// next: a vanilla, or a knock-out whose barrier every spot is past.
func afterHit(t holdings.BarrierTerms) holdings.BarrierTerms {
	switch t.Knock {
	case bsm.DownAndOut, bsm.UpAndOut:
		return holdings.BarrierTerms{Knock: bsm.UpAndOut, Rebate: t.Rebate}
	}
	return holdings.BarrierTerms{}
}

// setBarrier needs the rest of the pricer to be set.
func (c *pricer) setBarrier(t holdings.BarrierTerms) {
	c.Knock, c.Barrier, c.Rebate = t.Knock, t.Level, t.Rebate
	if c.Time > 0 && c.option().Knocked() {
		t = afterHit(t)
		c.Knock, c.Barrier, c.Rebate = t.Knock, t.Level, t.Rebate
	}
	// The formula takes no cash dividends, so they become the yield that gives the same forward.
	if income := presentValue(c.Dividends, c.Rate); c.Knock != bsm.NoKnock && income > 0 && income < c.Spot && c.Time > 0 {
		c.Yield, c.Dividends, c.yieldImplied = c.Yield-math.Log1p(-income/c.Spot)/c.Time, nil, true
	}
}

// inForce reports whether an option that expires at a spot pays as a vanilla.
func inForce(o bsm.Option) bool {
	return o.Knocked() == (o.Knock == bsm.DownAndIn || o.Knock == bsm.UpAndIn)
}

// isHit reports whether the day's market is at or past a position's barrier.
func (d *day) isHit(p *holdings.Position) bool {
	if !p.Barrier.Exists() {
		return false
	}
	c, t := newPricer(p, &d.Quotes[p.Underlying], d.now(), 0), p.Barrier.Terms()
	return bsm.Option{Knock: t.Knock, Barrier: t.Level, Spot: c.underlyingAt(c.Spot)}.Knocked()
}

// asLeft is a position as the day leaves it.
func (d *day) asLeft(p *holdings.Position) *holdings.Position {
	if !d.isHit(p) {
		return p
	}
	left := *p
	left.Barrier = afterHit(p.Barrier.Terms()).Barrier()
	return &left
}

// hitAdvice says how a position file records a hit, which no later spot shows.
const hitAdvice = "remove a knock-out, or clear a knock-in's knock and barrier"

func (d *day) barrierWarnings() (warnings diag.List) {
	for i := range d.Positions {
		p := &d.Positions[i]
		if !p.Barrier.Exists() || d.now().hasSettled(&p.Contract) {
			continue
		}
		if q := &d.Quotes[p.Underlying]; d.isHit(p) {
			warnings.Add(d.Pos(p), "position %s has hit its barrier of %.10g, and is valued so; before the next report, %s", diag.Quote(p.ID), p.Barrier.Terms().Level, hitAdvice)
		} else if len(q.Dividends(d.AsOf, p.Expiry)) > 0 {
			warnings.Add(d.Pos(p), "barrier option %s is valued with the dividends of %s spread as a yield, which misses the drop on each ex-date; check its value if the barrier is near",
				diag.Quote(p.ID), diag.Quote(q.Underlying))
		}
	}
	return warnings
}

// checkOldHits calls attention to each option that was hit on the previous day, and that
// today's file and spot would bring back to life.
func (b *Book) checkOldHits(quotes []int32) {
	hit := map[optionTerms]bool{}
	for i := range b.previous.Positions {
		if p := &b.previous.Positions[i]; b.previous.isHit(p) {
			hit[termsOf(p, quotes[p.Underlying])] = true
		}
	}
	for i := 0; len(hit) > 0 && i < len(b.today.Positions); i++ {
		if p := &b.today.Positions[i]; hit[termsOf(p, p.Underlying)] && !b.today.isHit(p) {
			b.attention.Add(Stale, b.today.Pos(p), "position %s hit its barrier on %s, but is still listed and valued as if it had not; %s", diag.Quote(p.ID), b.previous.AsOf, hitAdvice)
		}
	}
}
