package book

import (
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// A netted contract is every position in it, across books.
type netted struct {
	first, count int32 // first in input order
	units        float64
	amounts      [WorstStress + 1]float64 // the exposure, then the stress P&L
}

// contractKey is a contract within an underlying, packed so that it hashes quickly.
type contractKey struct {
	strike, terms uint64
	barrier       holdings.Barrier
}

func keyOf(l *leg) contractKey {
	return contractKey{math.Float64bits(l.Strike), uint64(uint32(l.Expiry))<<32 | uint64(l.Type)<<16 | uint64(l.Payoff)<<8 | uint64(l.Exercise), l.Barrier}
}

// largest ranks the contracts by what they add to each total, and counts them.
func (r *Risk) largest() (largest [WorstStress + 1][]Holding, contracts int) {
	var rankings [len(largest)]ranking[netted]
	for m := range rankings {
		rankings[m].length = largestListed
	}
	var nets []netted
	var netOf []int32 // by leg of a block
	places, blocks := map[contractKey]int32{}, r.day.blocks
	for i, b := range blocks {
		netOf = netOf[:0]
		for j := b.start; j < b.end; j++ {
			l := &r.day.legs[j]
			place, seen := places[keyOf(l)]
			if !seen {
				place, nets = int32(len(nets)), append(nets, netted{first: l.position})
				places[keyOf(l)] = place
			}
			netOf = append(netOf, place)
		}
		// The valuations lie scattered, and in a loop of their own their fetches overlap.
		for j, place := range netOf {
			l := &r.day.legs[b.start+j]
			nets[place].add(l, &r.valuations[l.position])
		}
		if i+1 < len(blocks) && blocks[i+1].underlying == b.underlying {
			continue
		}
		for j := range nets {
			n := &nets[j]
			for m, amount := range &n.amounts {
				if size := math.Abs(amount); rankings[m].admits(size) && size > 0 && (amount < 0 || Measure(m) != WorstStress) {
					rankings[m].offer(n, int(n.first), size)
				}
			}
		}
		contracts, nets = contracts+len(nets), nets[:0]
		clear(places)
	}
	for m := range largest {
		for _, entry := range rankings[m].entries {
			largest[m] = append(largest[m], r.netHolding(entry.item))
		}
	}
	return largest, contracts
}

func (n *netted) add(l *leg, v *valuation) {
	n.first, n.count, n.units = min(n.first, l.position), n.count+1, n.units+l.units
	for m, amount := range &v.exposure {
		if finite(amount) {
			n.amounts[m] += amount
		}
	}
	n.amounts[WorstStress] += v.stressPnL
}

// netHolding counts the quantity in contracts of the first position's size.
func (r *Risk) netHolding(n netted) Holding {
	h := r.Holding(int(n.first))
	if n.count > 1 {
		h.Position = new(*h.Position)
		h.Quantity, h.Others = n.units/h.Multiplier, int(n.count-1)
		h.Exposure, h.StressPnL = Exposure(n.amounts[:WorstStress]), n.amounts[WorstStress]
	}
	return h
}

// A ranking keeps the items with the highest scores; of equals, the first in input order.
type ranking[T any] struct {
	length  int
	entries []rankEntry[T]
}

type rankEntry[T any] struct {
	item     T
	position int
	score    float64
}

func (r *ranking[T]) admits(score float64) bool {
	return len(r.entries) < r.length || score >= r.entries[r.length-1].score
}

func (r *ranking[T]) offer(item *T, position int, score float64) {
	if r.admits(score) {
		r.insert(rankEntry[T]{*item, position, score})
	}
}

func (r *ranking[T]) insert(entry rankEntry[T]) {
	at := len(r.entries)
	for at > 0 && (entry.score > r.entries[at-1].score || entry.score == r.entries[at-1].score && entry.position < r.entries[at-1].position) {
		at--
	}
	r.entries = slices.Insert(r.entries, at, entry)
	r.entries = r.entries[:min(len(r.entries), r.length)]
}
