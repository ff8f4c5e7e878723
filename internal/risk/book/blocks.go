package book

import (
	"context"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
	"github.com/greekplot/greekplot/internal/work"
)

// Work is cut up by the positions alone, never by the number of jobs, and its
// results are added in order. That is what makes them repeatable.
const (
	runLength    = 256 // positions in a run, a task that goes in input order
	blockCost    = 256 // closed-form prices in a block
	americanCost = 64  // closed-form prices that an American one is worth
)

func runCount(positions int) int { return (positions + runLength - 1) / runLength }

func runBounds(run, positions int) (start, end int) {
	return run * runLength, min((run+1)*runLength, positions)
}

func priceCost(security holdings.SecurityType, exercise bsm.Exercise) int {
	if security.IsOption() && exercise == bsm.American {
		return americanCost
	}
	return 1
}

// A block is a task: a stretch of legs that share an underlying and a book.
type block struct {
	underlying, book int32
	start, end       int
	cost             int
}

// divide lays the positions out as legs, by underlying and then by book, and
// cuts them into blocks. Pricing then reads memory in order, so that its time
// per position stays the same when a book outgrows the processor's cache.
func (d *day) divide(jobs int) {
	d.findStrips()
	d.blocks, d.cost = nil, 0
	count := len(d.Positions)
	order, books, underlyings := make([]int32, count), make([]int32, count), make([]int32, count)
	for i := range d.Positions {
		order[i], books[i], underlyings[i] = int32(i), d.Positions[i].Book, d.Positions[i].Underlying
	}
	order = sortByKey(sortByKey(order, books, len(d.Books)), underlyings, len(d.Quotes))
	d.legs = make([]leg, count)
	_ = work.Each(context.Background(), jobs, runCount(count), func(_, run int) error { // which cannot fail
		for place, end := runBounds(run, count); place < end; place++ {
			i := order[place]
			p, quoted := &d.Positions[i], d.vols[i]
			if p.Type == holdings.Future {
				quoted = d.futureMark(p)
			}
			d.legs[place] = newLeg(p, &d.Quotes[p.Underlying], d.now(), quoted)
			d.legs[place].position = i
		}
		return nil
	})

	var last *block
	for place, i := range order {
		if last == nil || last.underlying != underlyings[i] || last.book != books[i] || last.cost >= blockCost {
			d.blocks = append(d.blocks, block{underlying: underlyings[i], book: books[i], start: place})
			last = &d.blocks[len(d.blocks)-1]
		}
		cost := priceCost(d.legs[place].Type, d.legs[place].Exercise)
		last.end, last.cost, d.cost = place+1, last.cost+cost, d.cost+cost
	}
}

// HeldQuotes is the snapshot's, found without a pass over the positions.
func (d *day) HeldQuotes() (held []market.Quote) {
	if d.blocks == nil {
		return d.Snapshot.HeldQuotes()
	}
	held = slices.Grow(held, min(len(d.blocks), len(d.Quotes)))
	for i, b := range d.blocks {
		if i == 0 || b.underlying != d.blocks[i-1].underlying {
			held = append(held, d.Quotes[b.underlying])
		}
	}
	return held
}

// sortByKey is a stable counting sort, for keys from 0 to below keyCount.
func sortByKey(items, keys []int32, keyCount int) []int32 {
	next := make([]int32, keyCount+1)
	for _, item := range items {
		next[keys[item]+1]++
	}
	for k := range keyCount {
		next[k+1] += next[k]
	}
	sorted := make([]int32, len(items))
	for _, item := range items {
		k := keys[item]
		sorted[next[k]] = item
		next[k]++
	}
	return sorted
}
