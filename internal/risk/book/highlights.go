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

// A ranking keeps the positions with the highest scores; of equals, the first.
type ranking struct {
	length  int
	entries []rankEntry
}

type rankEntry struct {
	position int
	score    float64
}

func (r *ranking) offer(position int, score float64) {
	if len(r.entries) < r.length || score > r.entries[r.length-1].score {
		r.insert(rankEntry{position, score})
	}
}

func (r *ranking) insert(entry rankEntry) {
	at := len(r.entries)
	for at > 0 && entry.score > r.entries[at-1].score {
		at--
	}
	r.entries = slices.Insert(r.entries, at, entry)
	r.entries = r.entries[:min(len(r.entries), r.length)]
}

func (r *Risk) ranked(best ranking) []Holding {
	var list []Holding
	for _, entry := range best.entries {
		list = append(list, r.Holding(entry.position))
	}
	return list
}

// largest ranks the positions by what they add to each total.
func (r *Risk) largest() (largest [WorstStress + 1][]Holding) {
	var rankings [len(largest)]ranking
	for m := range rankings {
		rankings[m].length = largestListed
	}
	for i := range r.valuations {
		v := &r.valuations[i]
		for m, amount := range &v.exposure {
			if amount != 0 && finite(amount) {
				rankings[m].offer(i, math.Abs(amount))
			}
		}
		if v.stressPnL < 0 {
			rankings[WorstStress].offer(i, -v.stressPnL)
		}
	}
	for m := range largest {
		largest[m] = r.ranked(rankings[m])
	}
	return largest
}

func (r *Risk) expiring() Expiring {
	count, best := 0, ranking{length: expiringListed}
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
		best.offer(i, gamma)
	}
	list := r.ranked(best)
	slices.SortStableFunc(list, func(a, b Holding) int { return cmp.Compare(a.Expiry, b.Expiry) })
	return Expiring{Count: count, Holdings: list}
}
