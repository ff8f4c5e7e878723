package render

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/render/internal/geom"
)

const nothingFinite = "No finite values"

// strand is the curves that coincide, drawn once.
type strand struct {
	chart.Curve
	members []chart.Curve
}

func (s strand) label() string { return strings.Join(s.Label, ", ") }

// lines plots curves, with those that coincide joined.
type lines struct {
	panel  *panel
	all    []strand
	points []chart.Points
	yRange chart.Interval
}

func newLines(p *panel, l chart.Lines) *lines {
	_, observed := pointsRange(l.Points, p.X, p.Y)
	s := &lines{panel: p, points: l.Points, yRange: readableRange(l.Curves, p.X, p.Y).Union(observed)}
	tolerance := 1e-7*s.yRange.Half() + 1e-13*math.Abs(s.yRange.High)
	for _, c := range l.Curves {
		i := slices.IndexFunc(s.all, func(other strand) bool { return coincide(c, other.Curve, tolerance, p.Y.Log) })
		if i < 0 {
			s.all = append(s.all, strand{Curve: c, members: []chart.Curve{c}})
			continue
		}
		s.all[i].members, s.all[i].Shaded = append(s.all[i].members, c), s.all[i].Shaded || c.Shaded
	}
	return s
}

func coincide(a, b chart.Curve, tolerance float64, log bool) bool {
	if log {
		tolerance = 0
	}
	return slices.Equal(a.X, b.X) && slices.EqualFunc(a.Y, b.Y, func(y, z float64) bool {
		return y == z || math.IsNaN(y) && math.IsNaN(z) || finite(y) && math.Abs(y-z) <= tolerance+1e-9*math.Abs(y)
	})
}

// wording returns the strand's whole label, and just the part that says which
// curves coincide.
func (s strand) wording() (whole, equality string) {
	var parts, equal []string
	for i := range s.Label {
		var names []string
		for _, member := range s.members {
			if i < len(member.Label) && !slices.Contains(names, member.Label[i]) {
				names = append(names, member.Label[i])
			}
		}
		parts = append(parts, equate(names))
		if len(names) > 1 {
			equal = append(equal, equate(names))
		}
	}
	return strings.Join(parts, ", "), words.UpperFirst(strings.Join(equal, ", "))
}

func equate(names []string) string {
	switch {
	case len(names) > 3:
		return "Same from " + names[0] + " to " + names[len(names)-1]
	case len(names) > 1 && strings.Contains(names[0], "="):
		return "Same for " + strings.Join(names, " and ")
	}
	text := names[0]
	for _, name := range names[1:] {
		text += " = " + words.LowerFirst(name)
	}
	return text
}

func (*lines) hasOpenHeight() {}

func (s *lines) DataRange() (xmin, xmax, ymin, ymax float64) {
	p, y := s.panel, s.yRange
	x, _ := pointsRange(s.points, p.X, p.Y)
	dotted := !x.Empty()
	for _, c := range s.all {
		x, dotted = x.Union(chart.Extremes(c.X)), dotted || c.Dotted
	}
	for _, m := range p.Marks {
		y = withMark(y, m)
	}
	if dotted {
		x = padded(x, p.X.Log)
	}
	return corners(x, padded(y, p.Y.Log))
}

func (s *lines) Plot(c draw.Canvas, g *plot.Plot) {
	v := s.panel.view(c, g)
	if s.yRange.Empty() {
		notice := nothingFinite
		if v.Y.Log {
			notice, v.notes = "No positive values", append(v.notes, "a log scale has no positive value to show; write scale: linear")
		}
		write(v.canvas, v.font.Fit(notice, geom.Width(v.frame)), geom.Centre(v.frame), draw.XCenter, v.theme.Muted)
		return
	}
	paths := make([][][]vg.Point, len(s.all))
	for i, c := range s.all {
		if paths[i] = v.trace(c.Curve); c.Shaded {
			v.shade(paths[i])
		}
	}
	v.drawMarksBehind()
	v.drawZeroLine()

	styles := make([]draw.LineStyle, len(s.all))
	for i, c := range s.all {
		styles[i] = v.theme.lineStyle(c.Look, v.curveWidth())
		if c.Neutral || len(s.all) == 1 && len(c.members) > 1 {
			styles[i].Color = mix(v.theme.Ink, v.theme.Paper, 0.12)
		}
		if len(s.all) == 1 && (len(c.members) > 1 || !v.legend.has(c.label())) {
			styles[i].Dashes = nil
		}
	}
	// Solid lines go first, so that a dashed one shows where it runs along them.
	for _, dashed := range []bool{false, true} {
		for i, c := range s.all {
			if (styles[i].Dashes != nil) == dashed {
				v.drawCurve(paths[i], styles[i], c.Dotted, i)
			}
		}
	}
	v.drawPoints(g, s.points)
	v.drawMarksAbove()
	s.label(v, styles)
}

// label names every strand beside its curve, or else leaves all to the legend.
func (s *lines) label(v *view, styles []draw.LineStyle) {
	const mostDirect = 7
	if len(s.all) == 0 || len(s.all) == 1 && len(s.all[0].members) == 1 || s.all[0].Label == nil {
		return
	}
	inLegend := !slices.ContainsFunc(s.all, func(c strand) bool { return !v.legend.has(c.label()) })
	if len(s.all) == 1 || !inLegend && len(s.all) <= mostDirect {
		placed := true
		for i := 0; i < len(s.all) && placed; i++ {
			whole, _ := s.all[i].wording()
			placed = v.labelCurve(i, whole, v.theme.legible(straight(styles[i].Color)))
		}
		if placed {
			return
		}
	}
	for _, c := range s.all {
		if _, equality := c.wording(); equality != "" {
			v.remarks = append(v.remarks, equality)
		}
		if len(s.all) > 1 && !inLegend {
			v.unlabelled = append(v.unlabelled, legendEntry{label: c.label(), look: c.Look})
		}
	}
}
