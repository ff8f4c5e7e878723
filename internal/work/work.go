// Package work spreads numbered tasks over the processor's cores.
package work

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

// Workers returns how many goroutines Each uses for jobs; 0 means one per core.
func Workers(jobs int) int {
	if cores := runtime.GOMAXPROCS(0); jobs <= 0 || jobs > 4*cores {
		return cores
	}
	return jobs
}

// Each runs task for 0 ≤ i < n and stops at the first error or when ctx ends.
// Calls with the same worker, which is below Workers(jobs), never overlap, so
// it can index scratch space. For results that do not depend on jobs, size the
// tasks without regard to jobs and combine their results in order of i.
func Each(ctx context.Context, jobs, n int, task func(worker, i int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for worker := range min(Workers(jobs), n) {
		group.Go(func() error {
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				if err := ctx.Err(); err != nil {
					return err
				}
				if err := task(worker, i); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

// Meter counts the work planned and done, for a progress bar to read while it
// runs. A nil Meter counts nothing.
type Meter struct{ planned, done atomic.Int64 }

// Plan announces n more units of work; a unit is about one closed-form price.
func (m *Meter) Plan(n int) {
	if m != nil {
		m.planned.Add(int64(n))
	}
}

// Advance records n units as done.
func (m *Meter) Advance(n int) {
	if m != nil {
		m.done.Add(int64(n))
	}
}

// Fraction is the share of the planned work that is done.
func (m *Meter) Fraction() float64 {
	return min(1, float64(m.done.Load())/float64(max(1, m.planned.Load())))
}

// Watch returns a meter whose fraction goes to report ten times a second, until
// stop is called. With no report, the meter is nil.
func Watch(report func(done float64)) (meter *Meter, stop func()) {
	if report == nil {
		return nil, func() {}
	}
	meter = &Meter{}
	stopping := make(chan struct{})
	var watching sync.WaitGroup
	watching.Go(func() {
		for pace := time.Tick(100 * time.Millisecond); ; {
			select {
			case <-stopping:
				return
			case <-pace:
				report(meter.Fraction())
			}
		}
	})
	return meter, func() { close(stopping); watching.Wait() }
}
