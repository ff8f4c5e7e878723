package figure

import (
	"cmp"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/option/formula"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/sweep"
)

func (s *Spec) axis(a *Axis) chart.Axis {
	axis := a.Def.Axis(s.context(nil), slices.Max(a.Values))
	axis.Log, axis.Reversed, axis.Label = a.Log, a.Descends, cmp.Or(a.Label, axis.Label)
	return axis
}

func (m Measure) heading() string {
	return cmp.Or(m.Label, m.Def.Heading(), m.Column)
}

// curveLabel names a measure that shares a panel.
func (m Measure) curveLabel() string {
	return cmp.Or(m.Label, m.Def.Title, m.Column)
}

// valueAxis describes the scale of a measure's values.
func (b *builder) valueAxis(m Measure) chart.Axis {
	units := measure.Units{Market: b.Units == sweep.Market, Model: b.context(nil).Model}
	axis := chart.Axis{Label: m.Unit, Log: m.Log, Range: m.Range, Money: b.OfBook, Bounded: b.bounded(m)}
	if b.OfBook {
		units.Currency = markup.Literal(b.Book.Currency())
	}
	switch {
	case m.Unit != "":
	case m.Expr != "":
		axis.Label = markup.Literal(strings.NewReplacer("*", "×", "-", "−").Replace(strings.ReplaceAll(m.Expr, "**", "^")))
		if units.Market {
			axis.Label += " (market units)"
		}
	default:
		axis.Label = m.Def.Unit(units)
		if b.Varies(terms.Model) && units.Market && m.Def.Count(bsm.Vol) > 0 {
			axis.Label += " (per 1.00 under Bachelier)"
		}
	}
	if m.Def.Percent && units.Model == bsm.Lognormal && !b.Varies(terms.Model) {
		axis.Factor, axis.Suffix = 100, "%"
	}
	return axis
}

// bounded reports whether a measure stays finite as time or vol goes to 0, so
// that even its narrowest peak is worth showing whole.
func (s *Spec) bounded(m Measure) bool {
	if m.Expr == "" {
		stepped := s.OfBook || slices.ContainsFunc(terms.Payoffs, func(p bsm.Payoff) bool { return terms.Jumps(p) && s.Uses(terms.Payoff, int(p)) })
		return m.Def.Bounded(stepped)
	}
	compiled, err := formula.Compile(m.Expr)
	return err == nil && !strings.Contains(m.Expr, "/") && !slices.ContainsFunc(compiled.Variables, func(name string) bool {
		def, err := measure.Lookup(name)
		return terms.Named(name) == nil && (err != nil || !s.bounded(Measure{Def: def}))
	})
}

// sharedAxis is the scale of a panel's measures, any of which may set it. It
// names the unit that one states, or else those of the built-in ones.
func (b *builder) sharedAxis(measures []int) chart.Axis {
	shared := b.valueAxis(b.Measures[measures[0]])
	var stated string
	var units []string
	for _, i := range measures {
		m := b.Measures[i]
		own := b.valueAxis(m)
		shared.Log, shared.Range, shared.Bounded = shared.Log || own.Log, cmp.Or(shared.Range, own.Range), shared.Bounded && own.Bounded
		if stated = cmp.Or(stated, m.Unit); m.Expr == "" && !slices.Contains(units, own.Label) {
			units = append(units, own.Label)
		}
	}
	shared.Label = cmp.Or(stated, strings.Join(units, "; "), shared.Label)
	return shared
}
