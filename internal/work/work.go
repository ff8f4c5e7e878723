// Package work spreads numbered tasks over the processor's cores, and tells
// how far they have come.
package work

import (
	"context"
	"runtime"
	"sync/atomic"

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

// Abandon returns what compute does, unless ctx ends first. Compute is then left
// to notice that in its own time, so it must change nothing that others use.
func Abandon[T any](ctx context.Context, compute func() (T, error)) (T, error) {
	var result, none T
	finished := make(chan error, 1)
	go func() {
		var err error
		result, err = compute()
		finished <- err
	}()
	select {
	case err := <-finished:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
