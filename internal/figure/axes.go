package figure

import (
	"cmp"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/option/formula"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/sweep"
)

// unit is the one that the author chose, or else the one that the highest value was written in.
func (a *Axis) unit() terms.Unit {
	if a.Unit != (terms.Unit{}) || len(a.Written) == 0 {
		return a.Unit
	}
	return slices.MaxFunc(a.Written, func(s, t terms.Term) int { return cmp.Compare(s.Number, t.Number) }).Unit
}

// term returns a value of the axis, in the unit that it was written in.
func (a *Axis) term(value float64) terms.Term {
	t := terms.Term{Def: a.Def}
	if i := slices.IndexFunc(a.Written, func(t terms.Term) bool { return t.Number == value }); i >= 0 {
		t = a.Written[i]
	} else if count := value * a.unit().Factor; words.Brief(count, 4) == words.Brief(count, terms.Digits) {
		t.Unit = a.unit()
	}
	t.Number, t.Unit = value, cmp.Or(a.Unit, t.Unit)
	return t
}

// axis describes how one of the figure's axes is drawn.
func (s *Spec) axis(a *Axis) chart.Axis {
	axis := a.Def.Axis(s.context(nil), a.unit())
	switch {
	case a.Show != "":
		axis = chart.Axis{Label: expression(a.Show), Show: s.showing(a, s.Curves()[0], nil)}
	case a.Def == terms.Vol && s.mixesModels():
		axis.Label = a.Def.Heading(s.context(nil))
	case a.Def == terms.Spot && s.differs(terms.Asset):
		axis.Label = "Underlying price, $S$"
	}
	axis.Log, axis.Reversed, axis.Ticks, axis.Label = a.Log, a.Descends, a.Ticks, own(a.Label, axis.Label)
	return axis
}

// expression is the source of a formula as a label.
func expression(source string) string {
	return words.Verbatim(markup.Literal(strings.NewReplacer("**", "^", "*", "×", "-", "−").Replace(source)))
}

func (m Measure) heading() string {
	return own(m.Label, cmp.Or(m.Def.Heading(), words.Verbatim(m.Column)))
}

// curveLabel names a measure that shares a panel.
func (m Measure) curveLabel() string {
	return own(m.Label, cmp.Or(m.Def.Title, words.Verbatim(m.Column)))
}

// valueAxis describes the scale of a measure's values.
func (b *builder) valueAxis(m Measure) chart.Axis {
	units := measure.Units{Market: b.Units == sweep.Market}
	mixed := b.mixesModels()
	if !mixed {
		units.Model = b.context(nil).Model
	}
	axis := chart.Axis{Log: m.Log, Range: m.Range, Ticks: m.Ticks, Money: b.OfBook, Bounded: b.bounded(m)}
	if b.OfBook {
		units.Currency = markup.Literal(b.Book.Currency())
	}
	switch {
	case m.Unit != nil:
		axis.Label = words.Verbatim(*m.Unit)
	case m.Expr != "":
		if axis.Label = expression(m.Expr); units.Market && !b.OfBook && b.hasMarketUnit(m) {
			axis.Label += " (market units)"
		}
	default:
		axis.Label = m.Def.Unit(units)
		if mixed && units.Market && m.Def.Count(bsm.Vol) > 0 {
			axis.Label += " (per 1.00 under Bachelier)"
		}
	}
	if m.Def.Percent && units.Model == bsm.Lognormal && !mixed {
		axis.Factor, axis.Suffix = 100, "%"
	}
	return axis
}

// hasMarketUnit reports whether an expression would differ in raw units.
func (s *Spec) hasMarketUnit(m Measure) bool {
	var r reading
	r.add(m)
	// An expression uses only earlier ones, so one pass backwards finds them all.
	for _, earlier := range slices.Backward(s.Measures) {
		if slices.Contains(r.expressions, earlier.Name) {
			r.add(earlier)
		}
	}
	return slices.ContainsFunc(r.measures, measure.Def.HasMarketUnit)
}

// bounded reports whether a measure stays finite as time or vol goes to 0, so
// that even its narrowest peak is worth showing whole.
func (s *Spec) bounded(m Measure) bool {
	if m.Expr == "" {
		stepped := s.OfBook || s.hasKnock() || slices.ContainsFunc(terms.Payoffs, func(p bsm.Payoff) bool { return terms.Jumps(p) && s.Uses(terms.Payoff, int(p)) })
		return m.Def.Bounded(stepped)
	}
	compiled, err := formula.Compile(m.Expr)
	return err == nil && !strings.Contains(m.Expr, "/") && !slices.ContainsFunc(compiled.Variables, func(name string) bool {
		def, err := measure.Lookup(name)
		return terms.Named(name) == nil && (err != nil || !s.bounded(Measure{Def: def}))
	})
}

// sharedAxis is the scale of a panel's measures, any of which may set it. It
// names the unit that one states, or else those of built-in ones. An
// expression's is unknown, and its source would be false of the other curves.
func (b *builder) sharedAxis(measures []int) chart.Axis {
	shared := b.valueAxis(b.Measures[measures[0]])
	var stated *string
	var units []string
	known, alike := true, true
	for _, i := range measures {
		m := b.Measures[i]
		axis := b.valueAxis(m)
		shared.Log, shared.Range, shared.Bounded = shared.Log || axis.Log, cmp.Or(shared.Range, axis.Range), shared.Bounded && axis.Bounded
		stated, known, alike = cmp.Or(stated, m.Unit), known && m.Expr == "", alike && (m.Expr != "" || axis.Suffix == shared.Suffix)
		if shared.Ticks == nil {
			shared.Ticks = axis.Ticks
		}
		if !slices.Contains(units, axis.Label) {
			units = append(units, axis.Label)
		}
	}
	if !known && len(measures) > 1 {
		units = nil
	}
	if !alike {
		shared.Factor, shared.Suffix = 0, ""
	}
	shared.Label = own(stated, strings.Join(units, "; "))
	return shared
}

// titled returns a panel's title and the label of its values. In a bare figure
// that label names the quantity, with its unit where a reader could be in doubt.
func (b *builder) titled(title, unit string, measures ...Measure) (string, string) {
	if !b.Bare {
		return title, unit
	}
	return "", b.namingAxis(title, unit, measures)
}

// namingAxis labels an axis that must name its measures as well as their unit.
func (b *builder) namingAxis(title, unit string, measures []Measure) string {
	matters := slices.ContainsFunc(measures, func(m Measure) bool { return m.Unit != nil || m.Expr == "" && (b.OfBook || m.Def.HasMarketUnit()) })
	switch {
	case title == "":
		return unit
	case matters && unit != "":
		return title + " (" + unit + ")"
	}
	return title
}
