package book

import (
	"cmp"
	"math"
	"slices"
)

const (
	largestListed  = 10
	expiringListed = 25
)

func (r *Risk) expiring() Expiring {
	count, best := 0, ranking[int]{length: expiringListed}
	for i := range r.day.Positions {
		p := &r.day.Positions[i]
		if !p.Type.IsOption() || p.Expiry-r.AsOf > ExpiringDays || p.Quantity == 0 {
			continue
		}
		if spot := r.day.Quotes[p.Underlying].Spot; math.Abs(spot-p.Strike) > NearMoney*math.Abs(spot) {
			continue
		}
		count++
		gamma := math.Abs(r.valuations[i].exposure[CashGamma])
		// What expires today has no gamma left, and is the most pressing of all.
		if p.Expiry == r.AsOf || math.IsNaN(gamma) {
			gamma = math.Inf(1)
		}
		best.offer(&i, i, gamma)
	}
	var list []Holding
	for _, entry := range best.entries {
		list = append(list, r.Holding(entry.item))
	}
	slices.SortStableFunc(list, func(a, b Holding) int { return cmp.Compare(a.Expiry, b.Expiry) })
	return Expiring{Count: count, Holdings: list}
}
