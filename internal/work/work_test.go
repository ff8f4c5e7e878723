package work

import (
	"context"
	"errors"
	"testing"
)

func TestEachRunsEveryTaskOnce(t *testing.T) {
	for _, jobs := range []int{0, 1, 3, 1 << 30} {
		runs := make([]int, 1000)
		perWorker := make([]int, Workers(jobs))
		err := Each(t.Context(), jobs, len(runs), func(worker, i int) error {
			runs[i]++
			perWorker[worker]++
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
		for i, n := range runs {
			if n != 1 {
				t.Fatalf("jobs %d: task %d ran %d times", jobs, i, n)
			}
		}
	}
}

func TestEachStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	ran := 0
	err := Each(ctx, 1, 100, func(_, _ int) error { ran++; cancel(); return nil })
	if !errors.Is(err, context.Canceled) || ran != 1 {
		t.Errorf("ran %d tasks with error %v; want 1 and a cancellation", ran, err)
	}
}
