package smile

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/market/chain"
)

// Counts are the quotes that were left out, by reason. Those in the money are
// not among them: they serve for the forward, and the other side gives the vol.
type Counts struct {
	Crossed  int // the bid is above the ask
	ZeroBid  int
	Stale    int // of an earlier day, or with only an old trade
	Expired  int // by the end of the chain's own day
	NoVol    int // there is no price, or none that a vol can give
	Remote   int // too far from the money
	Outliers int // far from the curve through the others
}

func (c *Counts) each() [7]*int {
	return [...]*int{&c.Crossed, &c.ZeroBid, &c.Stale, &c.Expired, &c.NoVol, &c.Remote, &c.Outliers}
}

var reasons = [...]string{"crossed", "with no bid", "stale", "expiring or expired", "with no vol", "too far from the money", "far from the curve"}

func (c *Counts) add(more Counts) {
	for i, count := range more.each() {
		*c.each()[i] += *count
	}
}

// Total is the number left out.
func (c Counts) Total() (total int) {
	for _, count := range c.each() {
		total += *count
	}
	return total
}

// String is as in "2 crossed and 14 with no bid".
func (c Counts) String() string {
	var parts []string
	for i, count := range c.each() {
		if *count > 0 {
			parts = append(parts, fmt.Sprint(*count, " ", reasons[i]))
		}
	}
	return diag.And(parts)
}

// expiry is a slice with the quotes that it is to be made from.
type expiry struct {
	Slice
	quotes   []*chain.Quote // in order of strike, and one of each type at most
	discount float64
	leftOut  Counts
	fit      *curveFit
}

// groupByExpiry returns the expiries in order of time, with their usable quotes.
func groupByExpiry(c *chain.Chain, leftOut *Counts) (expiries []*expiry) {
	type key struct {
		date quantity.Date
		time float64
	}
	const shortest = 1.0 / 365 / 24
	byKey := map[key]*expiry{}
	var lastTrade quantity.Date
	for i := range c.Quotes {
		switch q := &c.Quotes[i]; {
		case q.Date != 0 && q.Date < c.AsOf:
			leftOut.Stale++
		case !(q.Time > shortest):
			leftOut.Expired++
		default:
			at := key{date: q.Expiry}
			if q.Expiry == 0 {
				at.time = q.Time
			}
			if byKey[at] == nil {
				byKey[at] = &expiry{Slice: Slice{Expiry: q.Expiry, Time: q.Time}}
				expiries = append(expiries, byKey[at])
			}
			e := byKey[at]
			e.quotes, e.Time, lastTrade = append(e.quotes, q), min(e.Time, q.Time), max(lastTrade, q.Traded)
		}
	}
	for _, e := range expiries {
		e.keepUsable(lastTrade, leftOut)
	}
	slices.SortStableFunc(expiries, func(a, b *expiry) int { return compare(a.Time, b.Time) })
	return slices.DeleteFunc(expiries, func(e *expiry) bool { return len(e.quotes) == 0 })
}

// keepUsable turns to marks, trades and vols only where the expiry has hardly
// any bids and asks, as after the close.
func (e *expiry) keepUsable(lastTrade quantity.Date, leftOut *Counts) {
	const enoughMarkets = 3
	markets, anyVolume := 0, false
	for _, q := range e.quotes {
		if anyVolume = anyVolume || q.Volume > 0; q.IsTwoSided() {
			markets++
		}
	}
	e.quotes = slices.DeleteFunc(e.quotes, func(q *chain.Quote) bool {
		onlyTraded := q.Last > 0 && !(q.Mark > 0)
		switch {
		case q.IsTwoSided():
			return false
		case q.Bid > q.Ask && q.Ask > 0:
			leftOut.Crossed++
		case !(q.Bid > 0) && q.Ask > 0, q.Bid == 0 && markets >= enoughMarkets:
			leftOut.ZeroBid++
		case onlyTraded && (markets >= enoughMarkets || q.Traded != 0 && q.Traded < lastTrade || anyVolume && q.Volume == 0):
			leftOut.Stale++
		case math.IsNaN(q.Price()) && math.IsNaN(statedVol(q)):
			leftOut.NoVol++
		default:
			return false
		}
		return true
	})
	// Of two listings of one option, such as a weekly and a monthly, the tighter stays.
	slices.SortStableFunc(e.quotes, func(a, b *chain.Quote) int {
		return cmp.Or(compare(a.Strike, b.Strike), cmp.Compare(a.Type, b.Type), compare(-halfSpread(b), -halfSpread(a)))
	})
	e.quotes = slices.CompactFunc(e.quotes, func(a, b *chain.Quote) bool { return a.Strike == b.Strike && a.Type == b.Type })
}

func halfSpread(q *chain.Quote) float64 {
	if !q.IsTwoSided() {
		return math.NaN()
	}
	return (q.Ask - q.Bid) / 2
}

func statedVol(q *chain.Quote) float64 {
	if q.AskVol >= q.BidVol {
		return (q.BidVol + q.AskVol) / 2
	}
	return q.Vol
}

// option is the European one of a quote, on a spot that grows to the forward.
func (e *expiry) option(q *chain.Quote, spot, forward float64) bsm.Option {
	rate := -math.Log(e.discount) / e.Time
	return bsm.Option{Type: q.Type, Spot: spot, Strike: q.Strike, Time: e.Time, Rate: rate, Yield: rate - math.Log(forward/spot)/e.Time}
}

// impliedVol is NaN where no vol above 0 gives the price.
func impliedVol(o bsm.Option, price float64) float64 {
	if vol, err := o.ImpliedVol(price); err == nil && vol > 0 {
		return vol
	}
	return math.NaN()
}

// makePoints turns the quotes that are out of the money into vols. Those in the
// money stand in on a side of the forward that has no others.
func (e *expiry) makePoints(spot float64, exercise bsm.Exercise) {
	isAbove := func(q *chain.Quote) bool { return q.Strike >= e.Forward }
	isOut := func(q *chain.Quote) bool { return isAbove(q) == (q.Type == bsm.Call) }
	covered := map[bool]bool{}
	for _, q := range e.quotes {
		covered[isAbove(q)] = covered[isAbove(q)] || isOut(q)
	}
	chosen := slices.DeleteFunc(slices.Clone(e.quotes), func(q *chain.Quote) bool { return !isOut(q) && covered[isAbove(q)] })
	premium := func(*chain.Quote) float64 { return 0 }
	if exercise == bsm.American {
		premium = e.exercisePremiums(chosen, spot)
	}
	var uncertainties []float64
	for _, q := range chosen {
		if p := e.point(q, spot, premium(q)); p.Mid > 0 {
			e.Points, uncertainties = append(e.Points, p), append(uncertainties, p.uncertainty)
		} else {
			e.leftOut.NoVol++
		}
	}
	if len(uncertainties) == 0 {
		return
	}
	// A locked market is not infinitely sure.
	least := max(floats.Median(uncertainties)/4, 2e-4)
	for i := range e.Points {
		e.Points[i].uncertainty = math.Hypot(e.Points[i].uncertainty, least)
	}
}

func (e *expiry) point(q *chain.Quote, spot, premium float64) Point {
	const unquotedUncertainty = 0.01 // as a share of the vol, at the money
	p := Point{Type: q.Type, Strike: q.Strike, Bid: math.NaN(), Ask: math.NaN(), k: math.Log(q.Strike / e.Forward)}
	o := e.option(q, spot, e.Forward)
	switch {
	case q.AskVol >= q.BidVol && (q.Forward > 0 || math.IsNaN(q.Price())):
		p.Bid, p.Mid, p.Ask = q.BidVol, statedVol(q), q.AskVol
	case q.IsTwoSided():
		p.Bid, p.Mid, p.Ask = impliedVol(o, q.Bid-premium), impliedVol(o, q.Price()-premium), impliedVol(o, q.Ask-premium)
	case q.Price() > 0:
		p.Mid = impliedVol(o, q.Price()-premium)
		// An error in price is more vol where there is less vega.
		p.uncertainty = unquotedUncertainty * p.Mid * min(bell(0)/bell(p.k/(p.Mid*math.Sqrt(e.Time))), 100)
		return p
	default:
		p.Mid, p.uncertainty = q.Vol, unquotedUncertainty*q.Vol
		return p
	}
	if p.uncertainty = (p.Ask - p.Bid) / 2; math.IsNaN(p.uncertainty) {
		p.uncertainty = p.Mid
	}
	return p
}
