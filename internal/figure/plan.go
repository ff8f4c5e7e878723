package figure

import (
	"slices"

	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/option/strategy"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/sweep"
)

// Subject returns the option or strategy of one series. The series' numbers
// are left to the sweep, because pnl measures from the base.
func (s *Spec) Subject(series terms.List) sweep.Subject {
	base := slices.Concat(s.Base, slices.DeleteFunc(slices.Clone(series), func(t terms.Term) bool { return t.Def.Numeric }))
	at := base.Point()
	if s.Varies(terms.Vol) && !base.Has(terms.Vol) && !base.Has(terms.Price) {
		at.Option.Vol = 0 // NaN would ask for an implied vol
	}
	if len(s.Legs) == 0 {
		return s.inMarket(sweep.Option{Base: at.Option, Price: at.Price, Units: s.Units})
	}
	sum := strategy.Strategy{Base: at.Option, Units: s.Units}
	if s.Chain != nil {
		sum.Market = s.inMarket
	}
	for _, leg := range s.Legs {
		held := strategy.Leg{Instrument: leg.Instrument, Terms: slices.Concat(base, leg.Terms).Point().Option, Quantity: leg.Quantity, Premium: leg.Premium}
		for _, t := range leg.Terms {
			if t.Def.Numeric {
				held.Own = append(held.Own, t.Def.Param)
			}
		}
		sum.Legs = append(sum.Legs, held)
	}
	return sum
}

// plan returns the sweep behind the figure. A table with no axis has one point.
func (s *Spec) plan(book sweep.Subject, jobs int) sweep.Plan {
	p := sweep.Plan{Jobs: jobs, X: sweep.Axis{Param: sweep.Elapsed, Values: []float64{0}}}
	if s.X != nil {
		p.X = s.X.Axis
	}
	if s.Y != nil {
		p.Y = s.Y.Axis
	}
	for _, m := range s.Measures {
		p.Measures = append(p.Measures, m.Measure)
	}
	for _, c := range s.Curves() {
		p.Series = append(p.Series, s.series(c, book))
	}
	return p
}

func (s *Spec) series(c Curve, book sweep.Subject) sweep.Series {
	series := sweep.Series{Subject: book}
	if !s.OfBook {
		series.Subject = s.holding(c).Subject(c.Terms)
	}
	// A subject starts from today's market, so the base's moves apply too.
	for _, t := range s.Base {
		if slices.Contains(terms.OfBook, t.Def) {
			series.Fixed = append(series.Fixed, sweep.Setting{Param: t.Def.Param, Value: t.Number})
		}
	}
	for _, t := range c.Terms {
		if t.Def.Numeric {
			series.Fixed = append(series.Fixed, sweep.Setting{Param: t.Def.Param, Value: t.Number})
		}
	}
	series.Fixed = append(series.Fixed, s.frameSettings()...)
	if c.Exact {
		series.Subject = exact{series.Subject}
	}
	if c.Quantity != 1 {
		series.Subject = scaled{series.Subject, c.Quantity}
	}
	if s.X == nil {
		series.Subject = pinned{series.Subject}
	}
	return series
}

// scaled is a quantity of a subject, which scales the measures that add across legs.
type scaled struct {
	sweep.Subject
	quantity float64
}

func (h scaled) Bind(x sweep.Axis, names []string) (sweep.Row, error) {
	var additive []int
	for i, name := range names {
		if def, err := measure.Lookup(name); err == nil && def.Additive() {
			additive = append(additive, i)
		}
	}
	row, err := h.Subject.Bind(x, names)
	return func(fixed []sweep.Setting, out [][]float64) {
		row(fixed, out)
		for _, i := range additive {
			for j, value := range out[i] {
				out[i][j] = h.quantity*value + 0 // clears the sign of -0
			}
		}
	}, err
}

// pinned is a subject whose one-point axis yields to a fixed setting of the
// same parameter, as a table with no axis needs.
type pinned struct{ sweep.Subject }

func (p pinned) Bind(x sweep.Axis, names []string) (sweep.Row, error) {
	_, err := p.Subject.Bind(x, names)
	return func(fixed []sweep.Setting, out [][]float64) {
		at := x
		for _, s := range fixed {
			if s.Param == x.Param {
				at.Values = []float64{s.Value}
			}
		}
		row, _ := p.Subject.Bind(at, names) // it has just accepted these names
		row(fixed, out)
	}, err
}
