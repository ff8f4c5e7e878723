package book

import (
	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/holdings"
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

func priceCost(p *holdings.Position) int {
	if p.Kind.IsOption() && p.Exercise == bsm.American {
		return americanCost
	}
	return 1
}

// A block is a task: some positions that share an underlying and a book.
type block struct {
	underlying, book int32
	members          []int32
	cost             int
}

// divide sorts the positions into blocks, by underlying and then by book.
func (d *day) divide() {
	order := make([]int32, len(d.Positions))
	for i := range order {
		order[i] = int32(i)
	}
	order = sortByKey(order, len(d.Books), func(i int32) int32 { return d.Positions[i].Book })
	order = sortByKey(order, len(d.Quotes), func(i int32) int32 { return d.Positions[i].Underlying })
	var last *block
	for at, i := range order {
		p := &d.Positions[i]
		if last == nil || last.underlying != p.Underlying || last.book != p.Book || last.cost >= blockCost {
			d.blocks = append(d.blocks, block{underlying: p.Underlying, book: p.Book, members: order[at:at]})
			last = &d.blocks[len(d.blocks)-1]
		}
		last.members = last.members[:len(last.members)+1]
		last.cost += priceCost(p)
		d.cost += priceCost(p)
	}
}

// sortByKey is a stable counting sort, for keys from 0 to below keys.
func sortByKey(items []int32, keys int, key func(int32) int32) []int32 {
	next := make([]int32, keys+1)
	for _, item := range items {
		next[key(item)+1]++
	}
	for k := range keys {
		next[k+1] += next[k]
	}
	sorted := make([]int32, len(items))
	for _, item := range items {
		k := key(item)
		sorted[next[k]] = item
		next[k]++
	}
	return sorted
}
