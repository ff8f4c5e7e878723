package figure

import (
	"cmp"
	"context"
	"io"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/internal/work"
	"github.com/greekplot/greekplot/sweep"
)

// run evaluates the whole plan and makes the CSV file from it.
func (b *builder) run(ctx context.Context) (*sweep.Grid, error) {
	grid, err := b.plan.Run(ctx)
	b.WriteCSV = func(ctx context.Context, w io.Writer) error { return b.writeCSV(ctx, w, grid) }
	return grid, err
}

func (b *builder) lines(ctx context.Context) error {
	grid, err := b.run(ctx)
	if err != nil {
		return err
	}
	groups := b.Panels()
	key := b.lineKey(groups)
	b.Chart.Panels = make([]chart.Panel, len(groups))
	return work.Each(ctx, b.Jobs, len(groups), func(_, i int) error {
		b.Chart.Panels[i] = b.linePanel(grid, groups[i], key)
		return nil
	})
}

func (b *builder) linePanel(grid *sweep.Grid, measures []int, key lineKey) chart.Panel {
	first := b.Measures[measures[0]]
	panel := chart.Panel{Title: cmp.Or(first.Panel, first.heading()), X: b.axis(b.X), Y: b.sharedAxis(measures), Marks: b.strikeMarks()}
	var plot chart.Lines
	for _, m := range measures {
		rank := key.ranks[b.Measures[m].curveLabel()]
		for s, look := range key.looks {
			t := trace{grid: grid, series: s, measure: m}
			curve := t.curve(!b.OfBook)
			curve.Label, curve.Look = slices.Clone(key.labels[s]), look
			if len(measures) > 1 {
				for i := range curve.Label {
					curve.Label[i] = words.LowerFirst(curve.Label[i])
				}
				curve.Label = slices.Insert(curve.Label, 0, b.Measures[m].curveLabel())
				curve.Look.Index, curve.Look.Family = curve.Look.Index+rank*len(key.looks), rank+1
			}
			if b.Measures[m].Def.Name == measure.PnL && s == key.shaded && !panel.Y.Log {
				curve.Shaded = true
				if marks := b.breakEvens(t, curve, panel.X); marks != nil {
					panel.Marks, panel.Remarks = append(panel.Marks, marks...), []string{"Dots: break-even"}
				}
			}
			plot.Curves = append(plot.Curves, curve)
		}
	}
	panel.Plot = plot
	for _, a := range b.Annotations {
		a.Optional = a.Measure == "" && len(b.Chart.Panels) > 1
		for rank, m := range measures {
			if a.Measure == b.Measures[m].Name || a.Measure == "" && rank == 0 {
				panel.Marks = append(panel.Marks, trace{grid: grid, series: a.Series, measure: m}.mark(a))
			}
		}
	}
	return panel
}

// lineKey is how curves are told apart, which is the same in every panel.
type lineKey struct {
	labels [][]string // by series, as are looks
	looks  []chart.Look
	shaded int
	// ranks numbers, by label, the measures that share panels, so that one
	// legend can serve them all.
	ranks map[string]int
}

func (s *Spec) lineKey(panels [][]int) lineKey {
	key := lineKey{looks: s.looks(), ranks: map[string]int{}}
	key.shaded = s.shadedSeries(key.looks)
	for _, combination := range s.Combinations() {
		key.labels = append(key.labels, s.seriesLabel(combination))
	}
	for _, panel := range panels {
		for _, m := range panel {
			label := s.Measures[m].curveLabel()
			if _, known := key.ranks[label]; !known && len(panel) > 1 {
				key.ranks[label] = len(key.ranks)
			}
		}
	}
	return key
}

// looks gives each series its dash and colour. The longest list of numbers is
// a sequence along a ramp, in one hue for each combination of the other lists.
func (s *Spec) looks() []chart.Look {
	var sequence Dimension
	for _, d := range s.Series {
		if d[0].Def.Numeric && len(d) > len(sequence) {
			sequence = d
		}
	}
	combinations := s.Combinations()
	looks := make([]chart.Look, len(combinations))
	var families []string
	for i, combination := range combinations {
		if looks[i].Index = i; len(sequence) < 2 {
			continue
		}
		// The curve nearest to the payoff is the solid, strongest one.
		own, _ := combination.Find(sequence[0].Def)
		rank := 0
		for _, t := range sequence {
			if t.Number != own.Number && t.Number < own.Number == (t.Def != terms.Elapsed) {
				rank++
			}
		}
		family := ""
		for _, t := range combination {
			if t.Def != own.Def {
				family += t.Data() + "\n"
			}
		}
		if !slices.Contains(families, family) {
			families = append(families, family)
		}
		number := slices.Index(families, family)
		looks[i] = chart.Look{Index: number*len(sequence) + rank, Ordered: len(combinations) > 2, Shade: float64(rank) / float64(len(sequence)-1)}
		if len(combinations) > len(sequence) {
			looks[i].Family = number + 1
		}
	}
	return looks
}

// shadedSeries is the one whose profit and loss is tinted: the only series, or
// the one nearest to expiry. Where series are different positions it is none.
func (s *Spec) shadedSeries(looks []chart.Look) int {
	switch {
	case len(s.Series) == 0:
		return 0
	case len(s.Series) > 1:
		return -1
	}
	only := s.Series[0]
	switch only[0].Def {
	case terms.Elapsed, terms.Time, terms.Vol:
		return slices.IndexFunc(looks, func(l chart.Look) bool { return l.Index == 0 })
	case terms.VolShift, terms.SpotShift:
		return slices.IndexFunc(only, func(t terms.Term) bool { return t.Number == 0 })
	}
	return -1
}

func (b *builder) breakEvens(t trace, curve chart.Curve, x chart.Axis) []chart.Mark {
	const mostMarked = 6
	zeros := t.zeros(curve, !b.OfBook)
	if len(zeros) > mostMarked {
		return nil
	}
	// Three or four digits of the axis's length tell its places apart.
	ends, factor := chart.Extremes(curve.X), max(x.Factor, 1)
	decimals := min(max(3-int(math.Floor(math.Log10(factor*(ends.High-ends.Low)))), 0), 8)
	if x.Suffix != "" {
		decimals = max(decimals-1, 0)
	}
	var marks []chart.Mark
	for _, at := range zeros {
		// A book breaks even where nothing moves, which is no news.
		if !b.OfBook || at != 0 {
			marks = append(marks, chart.Mark{Kind: chart.Dot, At: at, Label: words.Fixed(at*factor, decimals) + x.Suffix})
		}
	}
	return marks
}

// strikeMarks are the light lines at each strike on a spot axis, and at the
// spot on a strike axis.
func (s *Spec) strikeMarks() []chart.Mark {
	var marks []chart.Mark
	for _, axis := range []*Axis{s.X, s.Y} {
		if axis == nil {
			continue
		}
		other := map[*terms.Def]*terms.Def{terms.Spot: terms.Strike, terms.Strike: terms.Spot}[axis.Def]
		if other == nil || s.Varies(other) || len(s.Legs) == 0 && !s.reaches(other) {
			continue
		}
		for _, leg := range s.optionLegs() {
			t, ok := leg.Find(other)
			if mark := (chart.Mark{Kind: chart.Guide, At: t.Number, Horizontal: axis == s.Y}); ok && !slices.Contains(marks, mark) {
				marks = append(marks, mark)
			}
		}
	}
	return marks
}
