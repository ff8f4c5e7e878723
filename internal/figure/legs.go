package figure

import (
	"context"
	"slices"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/sweep"
)

// legSeries returns each leg of one series as a series of its own.
func (s *Spec) legSeries(c Curve) (all []sweep.Series) {
	legs := s.holding(c).Legs
	c.Legs = nil
	for i := range legs {
		alone := *s
		alone.Legs = legs[i : i+1]
		all = append(all, alone.series(c, nil))
	}
	return all
}

// shownLegSeries returns the legs that are drawn, in all panels.
func (s *Spec) shownLegSeries() (all []sweep.Series) {
	if !s.ShowLegs {
		return nil
	}
	for _, g := range s.seriesGroups() {
		all = append(all, s.legSeries(s.Curves()[g.leading()])...)
	}
	return all
}

// ShownLegs is the number of legs that are drawn for each measure.
func (s *Spec) ShownLegs() int {
	switch {
	case !s.ShowLegs:
		return 0
	case s.Listed == nil || s.comparesStrategies():
		return len(s.Legs)
	}
	return len(s.Legs) * len(s.seriesGroups())
}

// legsNameThemselves reports whether the legs' curves state them, so that the subtitle need not.
func (s *Spec) legsNameThemselves() bool {
	return s.ShowLegs && len(s.Curves()) == 1 && s.Style.Legend != chart.NoLegend &&
		!slices.ContainsFunc(s.Legs, func(l Leg) bool { return l.Label != nil }) &&
		slices.ContainsFunc(s.Measures, func(m Measure) bool { return m.Expr == "" && m.Def.Additive() })
}

// parts is the legs of the leading series, to be drawn under it.
type parts struct {
	grid   *sweep.Grid
	labels []string
	legs   []Leg
}

func (b *builder) legParts(ctx context.Context, g seriesGroup) (p parts, err error) {
	if !b.ShowLegs {
		return p, nil
	}
	leading := b.Curves()[g.leading()]
	if p.legs = b.holding(leading).Legs; len(leading.Legs) == 1 {
		return p, nil // it would lie under itself
	}
	for i, name := range b.legNames(ctx, b.only(leading)) {
		p.labels = append(p.labels, own(p.legs[i].Label, words.UpperFirst(name)))
	}
	plan := b.plan
	plan.Series = b.legSeries(leading)
	p.grid, err = plan.Run(ctx)
	return p, err
}

// addUp reports whether the legs' values of a measure are parts of the whole's,
// as an elasticity's or a square's are not.
func (p parts) addUp(m int, def Measure, whole []float64) bool {
	if p.grid == nil || def.Expr == "" {
		return p.grid != nil && def.Def.Additive()
	}
	var legs [][]float64
	for leg := range p.labels {
		legs = append(legs, p.grid.Values(leg, m))
	}
	return isSum(whole, legs)
}

// isSum reports whether some curves add up to another, wherever that is finite.
func isSum(whole []float64, parts [][]float64) bool {
	for i, total := range whole {
		sum, gross := 0.0, 0.0
		for _, part := range parts {
			sum, gross = sum+part[i], gross+max(part[i], -part[i])
		}
		if max(total-sum, sum-total) > 1e-9*gross {
			return false
		}
	}
	return true
}

// totals names the measures that are the sum of the others in their panel.
func (s *Spec) totals(grid *sweep.Grid, panels [][]int) (labels []string) {
	const fewest, most = 3, 12
	for _, panel := range panels {
		if len(grid.Plan.Series) > 1 || len(panel) < fewest || len(panel) > most {
			continue
		}
		sums := slices.DeleteFunc(slices.Clone(panel), func(m int) bool {
			var others [][]float64
			for _, other := range panel {
				if other != m {
					others = append(others, grid.Values(0, other))
				}
			}
			return !isSum(grid.Values(0, m), others)
		})
		if len(sums) == 1 {
			labels = append(labels, s.Measures[sums[0]].curveLabel())
		}
	}
	return labels
}
