package figure

import (
	"slices"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/sweep"
)

// exact is a subject that an axis of steps does not move.
type exact struct{ sweep.Subject }

func (e exact) Bind(x sweep.Axis, names []string) (sweep.Row, error) {
	if x.Param == sweep.Steps {
		x.Values = make([]float64, len(x.Values))
	}
	row, err := e.Subject.Bind(x, names)
	none := []sweep.Setting{{Param: sweep.Steps}}
	return func(fixed []sweep.Setting, out [][]float64) { row(slices.Concat(fixed, none), out) }, err
}

// hasExact reports whether a curve stands still while the others follow an axis of steps.
func (s *Spec) hasExact() bool {
	return slices.ContainsFunc(s.Listed, func(c Curve) bool { return c.Exact })
}

// markLimit shows the exact value, which a curve against steps tends to.
func (b *builder) markLimit(panel *chart.Panel, curve *chart.Curve, t trace) {
	const remark = "Dotted: exact"
	if b.X.Def != terms.Steps {
		return
	}
	curve.Dotted = curve.Dotted && !b.Curves()[t.series].Exact
	if limit := t.at(0); !b.NoGuides && !b.hasExact() && floats.Finite(limit) {
		panel.Marks = append(panel.Marks, chart.Mark{Kind: chart.Guide, Horizontal: true, At: limit})
		if !slices.Contains(panel.Remarks, remark) {
			panel.Remarks = append(panel.Remarks, remark)
		}
	}
}

// continuous reports whether the figure has values between the points of its x axis.
func (s *Spec) continuous() bool { return !s.OfBook && !s.X.Def.Whole() }
