package figure

import (
	"context"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/internal/option/formula"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/sweep"
)

// reading is what some expressions and measures take from their subject.
type reading struct {
	params      []*terms.Def
	measures    []measure.Def
	expressions []string
}

// reads lists what the figure's measures and its axes' expressions take.
func (s *Spec) reads() (r reading) {
	for _, m := range s.Measures {
		r.add(m)
	}
	for _, axis := range []*Axis{s.X, s.Y} {
		if axis != nil && axis.Show != "" {
			r.add(Measure{Measure: sweep.Measure{Expr: axis.Show}})
		}
	}
	return r
}

// Reads lists the built-in measures that the figure shows or computes with.
func (s *Spec) Reads() []measure.Def { return s.reads().measures }

// Reading reports whether an expression of the figure uses a parameter.
func (s *Spec) Reading(d *terms.Def) bool { return slices.Contains(s.reads().params, d) }

func (r *reading) add(m Measure) {
	if m.Expr == "" {
		r.measures = append(r.measures, m.Def)
	} else if compiled, err := formula.Compile(m.Expr); err == nil {
		for _, name := range compiled.Variables {
			if d := terms.Named(name); d != nil {
				r.params = append(r.params, d)
			} else if def, err := measure.Lookup(name); err == nil {
				r.measures = append(r.measures, def)
			} else {
				r.expressions = append(r.expressions, name)
			}
		}
	}
}

func (r reading) has(name string) bool {
	return slices.ContainsFunc(r.measures, func(d measure.Def) bool { return d.Name == name })
}

func (r reading) hasOtherThan(names ...string) bool {
	return slices.ContainsFunc(r.measures, func(d measure.Def) bool { return !slices.Contains(names, d.Name) })
}

// dependence finds which terms a figure's numbers depend on, by changing each
// and computing them again. No list of rules could keep up with expressions,
// expired legs and legs that cancel.
type dependence struct {
	spec *Spec
	reading
	// assumed says that the numbers cannot be tried, and depend on everything.
	assumed bool
	// A glance at three points settles most terms, and a survey the rest.
	glance, survey sample
}

// sample is a figure's numbers at some of its points.
type sample struct {
	columns, rows, series int
	values                [][]float64 // once computed
}

func (s *Spec) dependence() *dependence {
	return &dependence{
		spec: s, reading: s.reads(), assumed: s.OfBook || !s.Kind.Takes("measures"),
		glance: sample{columns: 3, rows: 2, series: 1}, survey: sample{columns: 401, rows: 5, series: len(s.Curves())},
	}
}

// onContract reports whether it matters what the option pays.
func (d *dependence) onContract() bool {
	free := []string{"forward", "d1", "d2", "density", "atm_approx"}
	if d.spec.VolFromChain() {
		free = append(free, measure.ImpliedVol)
	}
	return d.assumed || d.hasOtherThan(free...)
}

func (d *dependence) onModel() bool { return d.assumed || d.hasOtherThan("forward", "payoff_now") }

// onShared reports whether the value that all series give def matters.
func (d *dependence) onShared(ctx context.Context, def *terms.Def) bool {
	if slices.Contains(d.params, def) {
		return true
	}
	if !d.spec.reaches(def) || def == terms.Spot && !measure.NeedsSpot(d.measures) {
		return false
	}
	now, _ := d.spec.shared().Find(def)
	now.Def = def
	// These two place the payoff's kink, which may lie between the points that are tried.
	return (def == terms.Spot || def == terms.Strike) && d.onContract() || d.on(ctx, now, func(s *Spec, changed terms.Term) {
		if !s.Varies(def) {
			s.Base = append(slices.Clip(s.Base), changed)
			return
		}
		s.Listed = slices.Clone(s.Curves())
		for i := range s.Listed {
			s.Listed[i].Terms = append(slices.Clip(s.Listed[i].Terms), changed)
		}
	})
}

// onBase reports whether a term of the base matters, though an axis or the series replace it.
func (d *dependence) onBase(ctx context.Context, t terms.Term) bool {
	return d.on(ctx, t, func(s *Spec, changed terms.Term) { s.Base = append(slices.Clip(s.Base), changed) })
}

// onLeg reports whether a leg's own term matters.
func (d *dependence) onLeg(ctx context.Context, leg Leg, t terms.Term) bool {
	return t.Def == terms.Strike || d.on(ctx, t, func(s *Spec, changed terms.Term) {
		s.Legs = slices.Clone(s.Legs)
		i := slices.IndexFunc(s.Legs, func(other Leg) bool { return other.Pos == leg.Pos })
		s.Legs[i].Terms = append(slices.Clip(leg.Terms), changed)
	})
}

// on reports whether the numbers change when put gives a copy of the figure another value for t.
func (d *dependence) on(ctx context.Context, t terms.Term, put func(*Spec, terms.Term)) bool {
	if d.assumed {
		return true
	}
	others := otherValues(t)
	var changed Spec
	for _, points := range []*sample{&d.glance, &d.survey} {
		if points.values == nil {
			points.values = points.of(ctx, d.spec)
		}
		for _, other := range others {
			changed = *d.spec
			if put(&changed, other); points.values == nil || !slices.EqualFunc(points.values, points.of(ctx, &changed), sameValues) {
				return true
			}
		}
	}
	// Later trials keep the change, or two terms that excuse each other, as a
	// rate of 0 and no time do, would both go unstated.
	d.spec = &changed
	return false
}

// otherValues returns what to try in place of t. The far ones reach across a
// flat stretch, such as the time after expiry.
func otherValues(t terms.Term) []terms.Term {
	if !t.Def.Numeric {
		return []terms.Term{{Def: t.Def}} // no dividends
	}
	near, low, high := t, t, t
	near.Number, low.Number, high.Number = 1.37*t.Number+0.0123, 0.3*t.Number, 10*t.Number+1
	switch t.Def {
	case terms.Time:
		high.Number = t.Number + 30
	case terms.Elapsed:
		low.Number = 0
	}
	return []terms.Term{near, low, high}
}

func (p sample) of(ctx context.Context, s *Spec) (values [][]float64) {
	plan := s.plan(nil, 1)
	plan.Series = plan.Series[:p.series]
	plan.Series = append(plan.Series, s.shownLegSeries()...)
	if s.Frames != nil {
		plan.Series = s.inSomeFrames(plan.Series, p.rows)
	}
	plan.X.Values, plan.Y.Values = floats.Pick(plan.X.Values, chart.Spread(plan.X.Values, p.columns)), floats.Pick(plan.Y.Values, chart.Spread(plan.Y.Values, p.rows))
	for _, axis := range []*Axis{s.X, s.Y} {
		if axis != nil && axis.Show != "" {
			plan.Measures = append(plan.Measures, sweep.Measure{Name: "shown on " + axis.Def.Name, Expr: axis.Show})
		}
	}
	grid, err := plan.Run(ctx)
	if err != nil {
		return nil
	}
	for series := range plan.Series {
		for m := range plan.Measures {
			values = append(values, grid.Values(series, m))
		}
	}
	return values
}

// sameValues reports whether two curves differ only by rounding.
func sameValues(a, b []float64) bool {
	extremes := chart.Extremes(a)
	noise := 1e-12 * min(max(-extremes.Low, extremes.High, 0), 100)
	return slices.EqualFunc(a, b, func(x, y float64) bool {
		return x == y || math.IsNaN(x) && math.IsNaN(y) || math.Abs(x-y) <= noise+1e-11*min(math.Abs(x), math.Abs(y))
	})
}
