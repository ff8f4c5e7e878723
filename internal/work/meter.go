package work

import (
	"sync"
	"sync/atomic"
	"time"
)

// Unit is about the processor time of a unit of work: one closed-form price.
const Unit = 15 * time.Nanosecond

// Meter counts the work planned and done, for an Observer to read while it
// runs. A nil Meter counts nothing.
type Meter struct{ planned, expected, done atomic.Int64 }

// Plan announces n more units of work.
func (m *Meter) Plan(n int) {
	if m != nil {
		m.planned.Add(int64(n))
	}
}

// Expect says that about n units will be planned later, in place of any earlier such guess.
func (m *Meter) Expect(n int) {
	if m != nil {
		m.expected.Store(int64(n))
	}
}

// Advance records n units as done.
func (m *Meter) Advance(n int) {
	if m != nil {
		m.done.Add(int64(n))
	}
}

func (m *Meter) total() int64 { return m.planned.Load() + m.expected.Load() }

// Fraction is the share of the work that is done.
func (m *Meter) Fraction() float64 {
	return min(1, float64(m.done.Load())/float64(max(1, m.total())))
}

// Observer hears how work is going, from one goroutine. Either function may be nil.
type Observer struct {
	// Progress is told the share that is done, ten times a second.
	Progress func(done float64)
	// Estimate is told the time left once work promises to take over half a
	// minute, and again if that proves far off.
	Estimate func(left time.Duration)
}

// Watch returns a meter that is reported on until stop is called. It is nil if
// nothing listens. Jobs is as for Each.
func Watch(jobs int, o Observer) (meter *Meter, stop func()) {
	if o.Progress == nil && o.Estimate == nil {
		return nil, func() {}
	}
	meter = &Meter{}
	stopping := make(chan struct{})
	var watching sync.WaitGroup
	watching.Go(func() {
		start, forecast := time.Now(), forecaster{workers: Workers(jobs)}
		for pace := time.Tick(100 * time.Millisecond); ; {
			select {
			case <-stopping:
				return
			case <-pace:
			}
			if left, news := forecast.update(time.Since(start), meter.done.Load(), meter.total()); news && o.Estimate != nil {
				o.Estimate(left)
			}
			if o.Progress != nil {
				o.Progress(meter.Fraction())
			}
		}
	})
	return meter, func() { close(stopping); watching.Wait() }
}
