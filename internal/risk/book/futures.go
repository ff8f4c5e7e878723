package book

import (
	"math"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// A strip is the marks of one underlying's futures, by expiry.
type strip map[holdings.Date]float64

func isMarkedFuture(p *holdings.Position) bool {
	return p.Type == holdings.Future && p.HasPrice && p.Price != 0
}

// findStrips gathers the futures' marks by underlying. A month's listed forward
// serves, else its first mark.
func (d *day) findStrips() {
	d.strips = map[int32]strip{}
	for i, q := range d.Quotes {
		if q.Term != nil && q.Term.Forwards != nil {
			d.strips[int32(i)] = strip{}
			for _, f := range q.Term.Forwards {
				d.strips[int32(i)][f.Expiry] = f.Price
			}
		}
	}
	for i := range d.Positions {
		p := &d.Positions[i]
		if !isMarkedFuture(p) {
			continue
		}
		if d.strips[p.Underlying] == nil {
			d.strips[p.Underlying] = strip{}
		}
		if _, known := d.strips[p.Underlying][p.Expiry]; !known {
			d.strips[p.Underlying][p.Expiry] = d.futureMark(p)
		}
	}
}

// futureMark is a future's listed forward, else its own mark, else that of another row of its month, else 0.
func (d *day) futureMark(p *holdings.Position) float64 {
	if price, listed := d.Quotes[p.Underlying].FuturePrice(p.Expiry); listed {
		return price
	}
	if isMarkedFuture(p) {
		return p.Price
	}
	return d.strips[p.Underlying][p.Expiry]
}

// markAt values a future at its own price.
func (c *pricer) markAt(price float64) { c.level, c.slope = price, c.slopeOf(price) }

// slopeOf says how a shock moves a month's price: by the same share as the
// spot, or by the same amount where prices may pass through zero.
func (c *pricer) slopeOf(price float64) float64 {
	if c.Model == bsm.Lognormal && price > 0 {
		return price / c.Spot
	}
	return 1
}

// nearestShared finds the month closest to expiry that both strips mark.
func (s strip) nearestShared(other strip, expiry holdings.Date) (month holdings.Date, found bool) {
	distance := func(m holdings.Date) holdings.Date { return max(m-expiry, expiry-m) }
	for m := range s {
		if _, shared := other[m]; shared && (!found || distance(m) < distance(month) || distance(m) == distance(month) && m < month) {
			month, found = m, true
		}
	}
	return month, found
}

func (s strip) hasMark(price float64) bool {
	for _, mark := range s {
		if mark == price {
			return true
		}
	}
	return false
}

// futureWarnings points out marks that seem to be in another unit than the spot.
func (d *day) futureWarnings() (warnings diag.List) {
	const widestCurve = 5 // times the spot; gas and volatility reach 3
	for i := range d.Positions {
		p := &d.Positions[i]
		if !isMarkedFuture(p) {
			continue
		}
		q := &d.Quotes[p.Underlying]
		if ratio := math.Abs(p.Price / q.Spot); q.Model == bsm.Lognormal && max(ratio, 1/ratio) > widestCurve {
			warnings.Add(d.Pos(p), "future %s is valued at its mark of %.10g, far from the spot of %.10g; check that both are in one unit", diag.Quote(p.ID), p.Price, q.Spot)
		}
	}
	return warnings
}
