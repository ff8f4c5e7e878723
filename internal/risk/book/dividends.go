package book

import (
	"cmp"
	"math"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

func presentValue(dividends []bsm.Dividend, rate float64) (sum float64) {
	for _, d := range dividends {
		sum += d.Amount * math.Exp(-rate*d.Time)
	}
	return sum
}

// aged brings dividends nearer. One whose date passes stays at time 0, where it
// comes off the spot in full and an American call may be exercised ahead of it.
// Shares lose from their price what they get in cash, so they need no change.
func aged(dividends []bsm.Dividend, elapsed, expiry float64) []bsm.Dividend {
	nearer := slices.Clone(dividends)
	for i := range nearer {
		if nearer[i].Time = min(nearer[i].Time-elapsed, expiry); nearer[i].Time < instant {
			nearer[i].Time = 0
		}
	}
	return nearer
}

// cutTo is the option at a spot too low to pay its dividends, which are cut to fit.
func (c *pricer) cutTo(spot float64) bsm.Option {
	o, share := c.Option, min(1, spot/presentValue(c.Dividends, c.Rate)*(1-1e-9))
	o.Spot, o.Dividends = spot, slices.Clone(c.Dividends)
	for i := range o.Dividends {
		o.Dividends[i].Amount *= share
	}
	return o
}

// exerciseGain is what exercising an American call on the eve of its next ex-date
// gains over holding it, per unit, if the spot stays where it is. It is 0 for anything else.
func (c *pricer) exerciseGain() float64 {
	if c.linear || c.security != holdings.Call || c.Exercise != bsm.American || len(c.Dividends) == 0 || c.Spot <= c.Strike {
		return 0
	}
	next, held := c.Dividends[0], c.Option
	held.Spot, held.Time = c.Spot-next.Amount, c.Time-next.Time
	held.Dividends = aged(c.Dividends[1:], next.Time, held.Time)
	return c.Spot - c.Strike - held.Value()
}

// An Assignment is a short American call whose holder gains by exercising it
// before the next dividend, at today's spot and vol.
type Assignment struct {
	Holding
	Dividend  market.Dividend
	TimeValue float64 // per unit, that the call keeps once the shares are ex; less than the dividend
	Shares    float64 // to be delivered
	Owed      float64 // the dividend on those shares, in the report's currency
}

// Assignments lists them by ex-date, and then by what is owed.
func (r *Risk) Assignments() (likely []Assignment) {
	d := r.day
	for i := range d.Positions {
		p := &d.Positions[i]
		q := &d.Quotes[p.Underlying]
		if p.Quantity >= 0 || q.Term == nil {
			continue
		}
		c := newPricer(p, q, d.now(), d.vols[i])
		if gain := c.exerciseGain(); gain > 0 {
			next, shares := q.Dividends(d.AsOf, p.Expiry)[0], -p.Quantity*p.Multiplier
			likely = append(likely, Assignment{r.Holding(i), next, next.Amount - gain, shares, shares * next.Amount * q.FX})
		}
	}
	slices.SortStableFunc(likely, func(a, b Assignment) int {
		return cmp.Or(cmp.Compare(a.Dividend.ExDate, b.Dividend.ExDate), cmp.Compare(b.Owed, a.Owed))
	})
	return likely
}

// paidSince sums the dividends on one share since a day. A projection is no payment.
func (c *rollForward) paidSince(underlying int32, since holdings.Date) (sum float64) {
	q := c.quoteToday(underlying)
	if q == nil || q.Term == nil || q.Term.Dividends == nil {
		q = &c.previous.Quotes[underlying]
	}
	for _, d := range q.Dividends(max(since, c.previous.AsOf), c.today.AsOf) {
		if !d.Projected {
			sum += d.Amount
		}
	}
	return sum
}

// dividendDrop is how much less of the spot is owed as dividends after than
// before, beyond what time and the rate account for. That much of a fall in the
// spot is no move to an option.
func dividendDrop(before, after *pricer) float64 {
	if len(before.Dividends)+len(after.Dividends) == 0 {
		return 0
	}
	return presentValue(before.Dividends, before.Rate)*math.Exp(before.Rate*(before.Time-after.Time)) - presentValue(after.Dividends, before.Rate)
}
