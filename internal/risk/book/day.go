package book

import (
	"context"
	"errors"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/risk/holdings"
	"github.com/greekplot/greekplot/internal/work"
)

// A day is a snapshot in which every position can be valued.
type day struct {
	*holdings.Snapshot
	vols    []float64 // by position
	origins []volOrigin
	strips  map[int32]strip // by underlying
	chains  []namedChain
	fits    []ChainFit
	legs    []leg
	blocks  []block
	cost    int // of valuing every position once, in the units of a work.Meter
}

func (d *day) now() moment { return moment{d.AsOf, d.HoursLeft} }

// unshiftedValues gives each leg's value per unit.
func (d *day) unshiftedValues() []float64 {
	values := make([]float64, len(d.legs))
	var c pricer
	for _, b := range d.blocks {
		for i := b.start; i < b.end; i++ {
			c.set(&d.legs[i], &d.Quotes[b.underlying], d.now())
			values[i] = c.value()
		}
	}
	return values
}

func loadDay(ctx context.Context, source holdings.Source, terms *termLoader, jobs int, meter *work.Meter) (*day, error) {
	options := terms.Options
	if err := terms.prepare(ctx, &source, &options); err != nil {
		return nil, err
	}
	snapshot, err := holdings.Load(ctx, source, options)
	if problems, ok := errors.AsType[diag.List](err); ok && !options.SkipBadRows {
		// The rows that can be read may be bad in ways that only pricing shows.
		options.SkipBadRows = true
		if readable, err := holdings.Load(ctx, source, options); err == nil {
			readable.HoursLeft = source.HoursLeft
			bad, _ := errors.AsType[diag.List](terms.attach(ctx, readable))
			if bad == nil {
				_, bad, _ = newDay(ctx, readable, jobs, meter)
			}
			return nil, append(problems, bad...)
		}
	}
	if err != nil {
		return nil, err
	}
	snapshot.HoursLeft = source.HoursLeft
	if err := terms.attach(ctx, snapshot); err != nil {
		return nil, err
	}
	d, bad, err := newDay(ctx, snapshot, jobs, meter)
	if err != nil {
		return nil, err
	}
	if len(bad) > 0 && !options.SkipBadRows {
		return nil, bad
	}
	d.Skipped, d.chains, d.fits = append(d.Skipped, bad...), terms.chains, terms.fits
	return d, nil
}

// newDay takes over snapshot. It removes the positions that cannot be valued,
// and lists them as bad.
func newDay(ctx context.Context, snapshot *holdings.Snapshot, jobs int, meter *work.Meter) (d *day, bad diag.List, err error) {
	d = &day{Snapshot: snapshot}
	d.addMarksAsForwards()
	if bad, err = d.resolveVols(ctx, jobs, meter); err != nil {
		return nil, nil, err
	}
	if len(bad) > 0 {
		d.dropBad()
	}
	d.divide(jobs)
	return d, bad, nil
}

func (d *day) dropBad() {
	kept := 0
	for i, p := range d.Positions {
		if d.origins[i] == badRow {
			d.Files[p.File].Used--
			d.Files[p.File].Bad++
			continue
		}
		d.Positions[kept], d.vols[kept], d.origins[kept] = p, d.vols[i], d.origins[i]
		kept++
	}
	d.Positions, d.vols, d.origins = d.Positions[:kept], d.vols[:kept], d.origins[:kept]
}
