package figure

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/internal/work"
	"github.com/greekplot/greekplot/sweep"
)

// pointCost is the processor time that one point of the grid takes, over all
// series. It comes from the subject and not from a clock, as pictures depend on it.
type pointCost struct {
	time.Duration
	frames int
	slow   bool // it is not all in closed form
}

// affordable is how many points each of a figure's frames may evaluate.
func (c pointCost) affordable() int {
	const budget = 40 * time.Second
	if !c.slow {
		return math.MaxInt
	}
	return int(min(budget/c.Duration/time.Duration(c.frames), math.MaxInt32))
}

func (s *Spec) pointCost(book Book) pointCost {
	closedForm := work.Unit * time.Duration(len(s.Measures))
	if s.OfBook {
		prices := max(1, book.Cost())
		if s.X == nil || s.X.Def != terms.SpotShift { // no ladder shares the work, nor an exercise boundary
			const european, american = 5, 50
			prices = european*prices + (american-european)*max(0, prices-book.Positions())
		}
		return pointCost{closedForm * time.Duration(prices*len(s.Curves())), s.FrameCount(), true}
	}
	cost := pointCost{frames: s.FrameCount()}
	read := s.reads()
	for _, o := range s.Options() {
		extra := s.beyondClosedForm(o, read)
		cost.Duration, cost.slow = cost.Duration+closedForm+extra, cost.slow || extra > 0
	}
	cost.Duration = max(cost.Duration, closedForm)
	return cost
}

// beyondClosedForm is about what an option adds to a point. docs/performance.md has the method.
func (s *Spec) beyondClosedForm(o bsm.Option, read reading) (cost time.Duration) {
	const µs = time.Microsecond
	implies := read.has(measure.ImpliedVol) || math.IsNaN(o.Vol) && !s.Varies(terms.Vol) && s.states(terms.Price)
	switch steps := s.mostSteps(o); {
	case steps > 0:
		cost = µs + time.Duration(steps*steps/2) // a nanosecond for each node
	case o.Custom != nil:
		cost = 50 * µs
	case o.Exercise == bsm.American:
		if cost = 50 * µs; len(o.Dividends) > 0 {
			cost *= 7
		}
		// One exercise boundary serves a row of spots.
		if s.X != nil && s.X.Def == terms.Spot && !implies && s.Chain == nil {
			cost /= time.Duration(min(25, len(s.X.Values)))
		}
	}
	valuing := cost
	if slices.ContainsFunc(read.measures, func(d measure.Def) bool { return len(d.By) > 0 }) {
		cost *= 4
	}
	if implies {
		cost += µs + 8*valuing
	}
	if s.Chain != nil {
		cost += µs
	}
	return cost
}

// mostSteps is the size of an option's largest tree, or 0 if it has none.
func (s *Spec) mostSteps(o bsm.Option) float64 {
	if s.animates(terms.Steps) {
		return slices.Max(s.Frames.Values)
	}
	for _, a := range []*Axis{s.X, s.Y} {
		if a != nil && a.Def == terms.Steps {
			return slices.Max(a.Values)
		}
	}
	return float64(o.Steps)
}

// Forecast is the work that a figure will take, in the units of a work.Meter.
type Forecast struct {
	Work     int
	perValue float64 // of a series at a point
}

// Forecast predicts the work of Evaluate, and of WriteCSV if that is wanted. If
// it is much, a few points are timed. Only a meter depends on the result.
func (s *Spec) Forecast(ctx context.Context, env Environment, csv bool) Forecast {
	const worthTiming = 2 * time.Second
	if own := s.Kind.Traits().work; own != nil {
		return Forecast{Work: own(s, csv, env.Jobs)}
	} else if !s.Kind.Takes("measures") {
		return Forecast{}
	}
	cost := s.pointCost(env.Book)
	columns, rows := s.points()
	all := float64(columns) * float64(rows)
	evaluated, again := all, true
	if s.Kind.IsField() {
		if columns, rows := s.fieldSize(cost); cost.slow {
			evaluated = float64(columns * rows)
		}
	} else if t := s.lineThinning(cost); t.even == 0 {
		again = false
	} else if !t.scan {
		evaluated = float64(t.even)
	}
	if csv && again {
		evaluated += all
	}
	evaluated, all = evaluated*float64(s.FrameCount()), all*float64(s.FrameCount())
	each := float64(cost.Duration)
	if evaluated*each > float64(worthTiming) {
		each = s.timePoint(ctx, env.Book, cost.Duration)
	}
	each /= float64(work.Unit)
	f := Forecast{Work: int(evaluated * each), perValue: each / float64(len(s.Curves()))}
	if csv {
		f.Work += int(all) * len(s.Curves()) * rowCost(len(s.Measures)+1, env.Jobs)
	}
	return f
}

func (s *Spec) lineThinning(cost pointCost) thinning {
	if s.Kind != Line {
		return thinning{}
	}
	return s.thinning(cost)
}

// rowCost is the work of writing a row of the CSV file, during which the other cores wait.
func rowCost(numbers, jobs int) int {
	const numberCost = 6
	return numberCost * numbers * work.Workers(jobs)
}

// timePoint measures the nanoseconds that a point takes, on a few short rows.
func (s *Spec) timePoint(ctx context.Context, book Book, guess time.Duration) float64 {
	const perRow, longest, rows = 2 * time.Millisecond, 100 * time.Millisecond, 5
	if guess > longest || s.X == nil {
		return float64(guess)
	}
	plan := s.plan(book, 1)
	plan.X.Values = s.X.ruler().Pick(s.X.spread(int(min(max(perRow/guess, 2), 1<<14))))
	ys := plan.Y.Values
	var times []float64
	for row := range rows {
		if len(ys) > 0 {
			plan.Y.Values = ys[(2*row+1)*len(ys)/(2*rows):][:1]
		}
		start := time.Now()
		if plan.Each(ctx, func(sweep.Block) {}) != nil {
			return float64(guess)
		}
		times = append(times, float64(time.Since(start))/float64(len(plan.X.Values)))
	}
	// The longer ones may have waited for a core.
	slices.Sort(times)
	return max(times[1], 1)
}

// meterPlan makes each series report its progress.
func (b *builder) meterPlan() {
	for i := 0; b.Meter != nil && i < len(b.plan.Series); i++ {
		b.plan.Series[i].Subject = metered{b.plan.Series[i].Subject, b.Meter, b.Environment.Forecast.perValue}
	}
}

type metered struct {
	sweep.Subject
	meter  *work.Meter
	weight float64
}

func (m metered) Bind(x sweep.Axis, names []string) (sweep.Row, error) {
	row, err := m.Subject.Bind(x, names)
	return func(fixed []sweep.Setting, out [][]float64) {
		row(fixed, out)
		m.meter.Advance(int(m.weight * float64(len(x.Values))))
	}, err
}
