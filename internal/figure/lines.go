package figure

import (
	"cmp"
	"context"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/internal/work"
	"github.com/greekplot/greekplot/sweep"
)

// run evaluates the plan and keeps it, for the CSV file too if it has every point.
func (b *builder) run(ctx context.Context) (*sweep.Grid, error) {
	grid, err := b.plan.Run(ctx)
	whole := grid
	if b.lineThinning(b.cost).even > 0 {
		whole = nil
	}
	b.WriteCSV = func(ctx context.Context, w io.Writer) error { return b.writeCSV(ctx, w, whole) }
	return grid, err
}

func (b *builder) lines(ctx context.Context) (err error) {
	if b.plan.X.Values, err = b.drawnPoints(ctx); err != nil {
		return err
	}
	grid, err := b.run(ctx)
	if err != nil {
		return err
	}
	measures, groups := b.Panels(), b.seriesGroups()
	key := b.lineKey(grid, measures)
	if groups[0].name != "" {
		key.acrossPanels(groups)
	}
	keys := make([]lineKey, len(groups))
	for i, g := range groups {
		if key.legs, err = b.legParts(ctx, g); err != nil {
			return err
		}
		for _, label := range key.legs.labels {
			if g.name != "" && !slices.Contains(key.legLabels, label) {
				key.legLabels = append(key.legLabels, label)
			}
		}
		key.seriesGroup = g
		keys[i] = key
	}
	b.Chart.Panels = make([]chart.Panel, len(measures)*len(groups))
	return work.Each(ctx, b.Jobs, len(b.Chart.Panels), func(_, i int) error {
		b.Chart.Panels[i] = b.linePanel(grid, measures[i/len(groups)], keys[i%len(groups)])
		return nil
	})
}

// lineKey is how curves are told apart, which is the same for every measure.
type lineKey struct {
	labels   [][]string // by series, as are looks
	looks    []chart.Look
	distinct int // how many of those differ
	// The series of the panel at hand, and the legs of its leading one.
	seriesGroup
	legs parts
	// legLabels numbers the legs of different panels, so that no two share a look.
	legLabels []string
	// ranks numbers, by label, the measures that share panels, so that one
	// legend can serve them all. The totals among them come first.
	ranks  map[string]int
	totals []string
}

func (s *Spec) lineKey(grid *sweep.Grid, panels [][]int) lineKey {
	key := lineKey{looks: s.looks(), ranks: map[string]int{}, totals: s.totals(grid, panels)}
	key.distinct = len(key.looks)
	for _, c := range s.Curves() {
		key.labels = append(key.labels, s.seriesLabel(c))
	}
	labels := slices.Clone(key.totals)
	for _, panel := range panels {
		for _, m := range panel {
			if len(panel) > 1 {
				labels = append(labels, s.Measures[m].curveLabel())
			}
		}
	}
	for _, label := range labels {
		if _, known := key.ranks[label]; !known {
			key.ranks[label] = len(key.ranks)
		}
	}
	return key
}

// used is the number of looks that the series and the measures take.
func (k lineKey) used() int { return k.distinct * max(len(k.ranks), 1) }

// under puts a label's parts after a leading one, if there is that.
func under(lead string, parts []string) []string {
	label := someOf(lead)
	for _, part := range parts {
		if lead != "" {
			part = words.LowerFirst(part)
		}
		label = append(label, part)
	}
	return label
}

func (b *builder) linePanel(grid *sweep.Grid, measures []int, key lineKey) chart.Panel {
	shown := make([]Measure, len(measures))
	for i, m := range measures {
		shown[i] = b.Measures[m]
	}
	panel := chart.Panel{X: b.axis(b.X), Y: b.sharedAxis(measures), Marks: b.guidesOf(key.seriesGroup), NoZeroLine: b.NoGuides}
	if heading := cmp.Or(words.Verbatim(shown[0].Panel), shown[0].heading()); key.name != "" {
		b.nameByGroup(&panel, key.seriesGroup, heading, panel.Y.Label, shown)
	} else {
		panel.Title, panel.Y.Label = b.titled(heading, panel.Y.Label, shown...)
	}
	hasTotal := slices.ContainsFunc(shown, func(m Measure) bool { return slices.Contains(key.totals, m.curveLabel()) })
	var plot chart.Lines
	var legs []chart.Curve
	for i, m := range shown {
		for _, s := range key.members {
			look, t := key.looks[s], trace{grid: grid, series: s, measure: measures[i]}
			curve, name := t.curve(b.continuous()), ""
			if curve.Look = chosen(look, m.Look); len(shown) > 1 {
				name = m.curveLabel()
				curve.Look.Index, curve.Look.Family = look.Index+key.ranks[name]*key.distinct, key.ranks[name]+1
				if slices.Contains(key.totals, name) {
					curve.Look.Role = chart.Total
				} else if hasTotal {
					curve.Look.Role = chart.Part
				}
			}
			curve.Label = under(name, key.labels[s])
			if s == key.leading() && key.legs.addUp(t.measure, m, grid.Values(s, t.measure)) {
				legs = append(legs, b.legCurves(key, t.measure, curve.Label, len(legs))...)
				if curve.Look.Role = chart.Total; curve.Label == nil {
					curve.Label = []string{"Total"}
				}
			}
			if m.Def.Name == measure.PnL {
				b.markProfit(&panel, &curve, t, key)
			}
			b.markLimit(&panel, &curve, t)
			plot.Curves = append(plot.Curves, curve)
		}
	}
	plot.Curves = append(plot.Curves, legs...)
	b.addData(&plot, shown, key.used()+max(len(legs), b.ShownLegs()*min(len(key.legLabels), 1)))
	panel.Plot = plot
	for _, a := range b.Annotations {
		a.Optional, a.Label = a.Measure == "" && len(b.Chart.Panels) > 1, words.Verbatim(a.Label)
		if !a.Named && (a.Kind != chart.Text || key.name == b.seriesGroups()[0].name) {
			a.Series = key.members[0]
		} else if !a.Named || !slices.Contains(key.members, a.Series) {
			continue
		}
		for rank, m := range measures {
			if a.Measure == b.Measures[m].Name || a.Measure == "" && rank == 0 {
				if a.Kind == chart.Fill {
					a.Curve = rank*len(key.members) + slices.Index(key.members, a.Series)
				}
				panel.Marks = append(panel.Marks, trace{grid: grid, series: a.Series, measure: m}.mark(a))
			}
		}
	}
	return panel
}

// legCurves draws a measure of each leg, after so many such curves in the panel.
func (b *builder) legCurves(key lineKey, m int, whole []string, earlier int) (curves []chart.Curve) {
	for i, label := range key.legs.labels {
		c := trace{grid: key.legs.grid, series: i, measure: m}.curve(b.continuous())
		number := i
		if key.name != "" && label != "" {
			number = slices.Index(key.legLabels, label)
		}
		c.Look = chosen(chart.Look{Index: key.used() + earlier + number, Role: chart.Part}, key.legs.legs[i].Look)
		if label != "" {
			c.Label = under(label, whole)
		}
		curves = append(curves, c)
	}
	return curves
}

// markProfit tints a curve of profit and loss, and says where it breaks even and how far it goes.
func (b *builder) markProfit(panel *chart.Panel, curve *chart.Curve, t trace, key lineKey) {
	if b.Measures[t.measure].Extremes && (t.series == key.shaded || key.shaded < 0) {
		remark := joinSome([]string{strings.Join(key.labels[t.series], ", "), b.profitRange(t, b.Curves()[t.series])}, ": ")
		panel.Remarks = append(panel.Remarks, words.UpperFirst(remark))
	}
	if t.series == key.shaded && !panel.Y.Log {
		curve.Shaded = true
		if marks := b.breakEvens(t, *curve, panel.X); marks != nil {
			remark := "Dots: break-even"
			if len(b.Data) > 0 || slices.ContainsFunc(b.Annotations, func(a Annotation) bool { return a.Kind == chart.Dot || a.Kind == chart.Tangent }) {
				remark = "Dots at zero: break-even"
			}
			if panel.Remarks != nil {
				remark = strings.ReplaceAll(words.LowerFirst(remark), " ", "\u00a0") // it wraps as a whole
			}
			panel.Marks, panel.Remarks = append(panel.Marks, marks...), append(panel.Remarks, remark)
		}
	}
}

// addData lays the author's own numbers over the panel that has their measure.
func (b *builder) addData(plot *chart.Lines, shown []Measure, firstLook int) {
	for i, data := range b.Data {
		if !slices.ContainsFunc(shown, func(m Measure) bool { return m.Name == data.Measure }) {
			continue
		}
		points := data.Points
		points.Look.Index, points.Label = firstLook+i, words.Verbatim(points.Label)
		if !data.Line {
			plot.Points = append(plot.Points, points)
			continue
		}
		if len(plot.Curves) == 1 && plot.Curves[0].Label == nil && points.Label != "" {
			plot.Curves[0].Label = []string{"Model"}
		}
		order := chart.Spread(points.X, len(points.X))
		plot.Curves = append(plot.Curves, chart.Curve{Label: someOf(points.Label), Look: points.Look, X: floats.Pick(points.X, order), Y: floats.Pick(points.Y, order)})
	}
}

func (b *builder) breakEvens(t trace, curve chart.Curve, x chart.Axis) []chart.Mark {
	const mostMarked = 6
	zeros := t.zeros(curve, b.continuous())
	if len(zeros) > mostMarked {
		return nil
	}
	// Three or four digits of the axis's length tell its places apart.
	ends, show := chart.Extremes(curve.X), shownBy(x)
	decimals := min(max(3-int(math.Floor(math.Log10(math.Abs(show(ends.High)-show(ends.Low))))), 0), 8)
	if x.Suffix != "" {
		decimals = max(decimals-1, 0)
	}
	var marks []chart.Mark
	for _, at := range zeros {
		// A book breaks even where nothing moves, which is no news.
		if !b.OfBook || at != 0 {
			marks = append(marks, chart.Mark{Kind: chart.Dot, At: at, Label: words.Fixed(show(at), decimals) + x.Suffix})
		}
	}
	return marks
}

// strikeMarks are the light lines at each strike on a spot axis, and at the
// spot on a strike axis.
func (b *builder) strikeMarks() []chart.Mark {
	var marks []chart.Mark
	for _, axis := range []*Axis{b.X, b.Y} {
		if axis == nil || b.NoGuides {
			continue
		}
		marks = append(marks, b.barrierMarks(axis)...)
		other := map[*terms.Def]*terms.Def{terms.Spot: terms.Strike, terms.Strike: terms.Spot}[axis.Def]
		if other == nil || !b.animates(other) && (b.differs(other) || !b.Fixed.Has(other) && (len(b.Legs) == 0 || !b.depends.onContract())) {
			continue
		}
		for _, leg := range b.optionLegs() {
			t, ok := leg.Find(other)
			if mark := (chart.Mark{Kind: chart.Guide, At: t.Number, Horizontal: axis == b.Y}); ok && !slices.Contains(marks, mark) {
				marks = append(marks, mark)
			}
		}
	}
	return marks
}
