package book

import (
	"context"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/internal/risk/holdings"
	"github.com/greekplot/greekplot/internal/work"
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

// A netter nets the contracts of one underlying after another, and ranks them by
// what they add to each total.
type netter struct {
	rankings  [WorstStress + 1]ranking[netted]
	contracts int

	places map[contractKey]int32
	nets   []netted
	netOf  []int32 // by leg
	_      [cacheLine]byte
}

// findLargest sets Largest and Contracts.
func (r *Risk) findLargest(ctx context.Context, jobs int) error {
	var underlyings [][]leg
	start, blocks := 0, r.day.blocks
	for i, b := range blocks {
		if i+1 == len(blocks) || blocks[i+1].underlying != b.underlying {
			underlyings, start = append(underlyings, r.day.legs[start:b.end]), b.end
		}
	}
	netters := make([]netter, work.Workers(jobs))
	for i := range netters {
		netters[i].places = map[contractKey]int32{}
		for m := range r.Largest {
			netters[i].rankings[m].length = largestListed
		}
	}
	err := work.Each(ctx, jobs, len(underlyings), func(worker, i int) error {
		netters[worker].rank(underlyings[i], r.valuations)
		return nil
	})
	for i := range netters {
		r.Contracts += netters[i].contracts
	}
	for m := range r.Largest {
		best := ranking[netted]{length: largestListed}
		for i := range netters {
			for _, entry := range netters[i].rankings[m].entries {
				best.insert(entry)
			}
		}
		for _, entry := range best.entries {
			r.Largest[m] = append(r.Largest[m], r.netHolding(entry.item))
		}
	}
	return err
}

func (t *netter) rank(legs []leg, valuations []valuation) {
	t.nets, t.netOf = t.nets[:0], t.netOf[:0]
	clear(t.places)
	for j := range legs {
		key := keyOf(&legs[j])
		place, seen := t.places[key]
		if !seen {
			place, t.nets = int32(len(t.nets)), append(t.nets, netted{first: legs[j].position})
			t.places[key] = place
		}
		t.netOf = append(t.netOf, place)
	}
	// The valuations lie scattered, and in a loop of their own their fetches overlap.
	for j, place := range t.netOf {
		t.nets[place].add(&legs[j], &valuations[legs[j].position])
	}
	for j := range t.nets {
		n := &t.nets[j]
		for m, amount := range &n.amounts {
			if size := math.Abs(amount); t.rankings[m].admits(size) && size > 0 && (amount < 0 || Measure(m) != WorstStress) {
				t.rankings[m].offer(n, int(n.first), size)
			}
		}
	}
	t.contracts += len(t.nets)
}

func (n *netted) add(l *leg, v *valuation) {
	n.first, n.count, n.units = min(n.first, l.position), n.count+1, n.units+l.units
	for m, amount := range &v.exposure {
		if floats.Finite(amount) {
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
