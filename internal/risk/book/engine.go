package book

import (
	"context"

	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/work"
)

// Blocks run in waves, which bounds the memory that their partial sums take.
const (
	waveSums = 1 << 15
	minWave  = 32 // blocks, so that wide rows still keep every core busy
)

// cacheLine is the gap, in bytes, that keeps two cores from writing to one line.
const cacheLine = 128

// A member is a position as a tally sees it.
type member struct {
	pricer
	position int32    // in input order
	base     *float64 // today's value per unit, which the first tally sets
}

// A tally adds up a row of numbers over positions, for one goroutine.
type tally interface {
	// prepare readies the ladders of the underlying whose positions come next.
	prepare(q *market.Quote)
	add(m *member, row sums)
}

// An engine runs tallies on every core.
type engine struct {
	jobs  int
	meter *work.Meter
}

// run tallies rows of the given width and hands each block's row to collect, in
// order. It advances the meter by width times the day's cost.
func (e engine) run(ctx context.Context, s *survey, width int, newTally func() tally, collect func(*block, sums)) error {
	d := s.day
	type worker struct {
		tally
		underlying int32
		member     member
		_          [cacheLine]byte
	}
	workers := make([]worker, work.Workers(e.jobs))
	for i := range workers {
		workers[i] = worker{tally: newTally(), underlying: -1}
	}
	waveLength := min(max(minWave, waveSums/width), len(d.blocks))
	stride := width + cacheLine/16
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
			for j := b.start; j < b.end; j++ {
				w.member.set(&d.legs[j], &d.Quotes[b.underlying], d.now())
				w.member.position, w.member.base = d.legs[j].position, &s.bases[j]
				w.add(&w.member, row)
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

func newBreakdown(d *day, width int) *breakdown {
	return &breakdown{make(sums, width), make([]sums, len(d.Books)), make([]sums, len(d.Quotes))}
}

func (result *breakdown) collect(b *block, row sums) {
	for _, target := range [...]*sums{&result.total, &result.byBook[b.book], &result.byUnderlying[b.underlying]} {
		if *target == nil {
			*target = make(sums, len(row))
		}
		target.merge(row)
	}
}

func (e engine) breakDown(ctx context.Context, s *survey, width int, newTally func() tally) (*breakdown, error) {
	result := newBreakdown(s.day, width)
	return result, e.run(ctx, s, width, newTally, result.collect)
}

// A part picks a group's row from a breakdown.
type part func(*breakdown) sums

func wholeBook(b *breakdown) sums { return b.total }

func ofBook(i int) part { return func(b *breakdown) sums { return b.byBook[i] } }

func ofUnderlying(i int) part { return func(b *breakdown) sums { return b.byUnderlying[i] } }
