package work

import (
	"context"
	"errors"
	"testing"
	"time"
)

type estimate struct{ at, left time.Duration }

// estimates follows a million units of work, given the share done by each second.
func estimates(share func(seconds float64) float64) (told []estimate) {
	const total = 1_000_000
	f := forecaster{workers: 2}
	for now := time.Duration(0); share(now.Seconds()) < 1; now += 100 * time.Millisecond {
		if left, news := f.update(now, int64(total*max(share(now.Seconds()), 0)), total); news {
			told = append(told, estimate{now.Round(time.Second), left.Round(time.Second)})
		}
	}
	return told
}

func TestEstimates(t *testing.T) {
	if told := estimates(func(s float64) float64 { return s / 25 }); told != nil {
		t.Errorf("short work is told %v", told)
	}
	if told := estimates(func(s float64) float64 { return (s - 3) / 10 }); told != nil {
		t.Errorf("short work with a slow start is told %v", told)
	}
	if told := estimates(func(s float64) float64 { return s / 100 }); len(told) != 1 || told[0] != (estimate{2 * time.Second, 98 * time.Second}) {
		t.Errorf("steady work is told %v", told)
	}
	told := estimates(func(s float64) float64 { return min(s/60, 0.1+s/1000) })
	if last := told[len(told)-1]; len(told) < 2 || len(told) > 6 || last.at+last.left < 450*time.Second {
		t.Errorf("work that slows down, to end after 900 s, is told %v", told)
	}
}

func TestWorkThatHasYetToFinishATaskIsEstimatedFromItsUnits(t *testing.T) {
	f := forecaster{workers: 2}
	if left, news := f.update(6*time.Second, 0, int64(time.Hour/Unit)); !news || left != 30*time.Minute {
		t.Errorf("got %v, %v", left, news)
	}
}

func TestAbandonDoesNotWait(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Abandon(ctx, func() (int, error) { cancel(); <-t.Context().Done(); return 0, nil })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
