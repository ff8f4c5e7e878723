package book

import (
	"context"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/holdings"
	"github.com/greekplot/greekplot/internal/work"
)

// Work is cut up by the positions alone, never by the number of jobs, and its
// results are added in order. That is what makes them repeatable.
const (
	runLength    = 256     // positions in a run, a task that goes in input order
	blockCost    = 1024    // closed-form prices in a block
	americanCost = 64      // closed-form prices that an American one is worth
	waveSums     = 1 << 17 // partial sums held at once
	minWave      = 32      // blocks, so that wide rows still keep every core busy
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

// A tally adds up a row of numbers over positions, for one goroutine.
type tally interface {
	// prepare readies the ladders of the underlying whose positions come next.
	prepare(q *holdings.Quote)
	add(position int32, row sums)
}

// An engine runs tallies on every core.
type engine struct {
	jobs  int
	meter *work.Meter
}

// run tallies rows of the given width and hands each block's row to collect, in
// order. It advances the meter by width times the day's cost.
func (e engine) run(ctx context.Context, d *day, width int, newTally func() tally, collect func(*block, sums)) error {
	type worker struct {
		tally
		underlying int32
	}
	workers := make([]worker, work.Workers(e.jobs))
	for i := range workers {
		workers[i] = worker{newTally(), -1}
	}
	waveLength := min(max(minWave, waveSums/width), len(d.blocks))
	// The gap keeps two cores from writing to one cache line.
	stride := width + 8
	rows := make(sums, waveLength*stride)
	for start := 0; start < len(d.blocks); start += waveLength {
		wave := d.blocks[start:min(start+waveLength, len(d.blocks))]
		err := work.Each(ctx, e.jobs, len(wave), func(worker, i int) error {
			w, b, row := &workers[worker], &wave[i], rows[i*stride:][:width]
			if w.underlying != b.underlying {
				w.underlying = b.underlying
				w.prepare(&d.Quotes[b.underlying])
			}
			clear(row)
			for _, position := range b.members {
				w.add(position, row)
			}
			e.meter.Advance(b.cost * width)
			return nil
		})
		if err != nil {
			return err
		}
		for i := range wave {
			collect(&wave[i], rows[i*stride:][:width])
		}
	}
	return nil
}

// A breakdown holds a row of sums for the whole book, and for each book and
// underlying that has positions.
type breakdown struct {
	total                sums
	byBook, byUnderlying []sums
}

func (e engine) breakDown(ctx context.Context, d *day, width int, newTally func() tally) (*breakdown, error) {
	result := &breakdown{make(sums, width), make([]sums, len(d.Books)), make([]sums, len(d.Quotes))}
	return result, e.run(ctx, d, width, newTally, func(b *block, row sums) {
		for _, target := range [...]*sums{&result.total, &result.byBook[b.book], &result.byUnderlying[b.underlying]} {
			if *target == nil {
				*target = make(sums, width)
			}
			target.merge(row)
		}
	})
}
