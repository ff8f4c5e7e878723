package chart

import (
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/canvas"
	"github.com/greekplot/greekplot/internal/content/words"
)

// Lines is a plot of curves.
type Lines struct{ Curves []Curve }

// Curve is a line through points in order of X. A Y that is not finite is a
// gap, and the curve may run out of the frame beside it.
type Curve struct {
	// Label has one part for each way in which the panel's curves differ.
	Label   []string
	Look    Look
	X, Y    []float64
	Shaded  bool // gains and losses are tinted
	Dotted  bool // each point is marked
	Neutral bool // drawn in the ink colour, as a reference
}

func (c Curve) label() string { return strings.Join(c.Label, ", ") }

const nothingFinite = "No finite values"

// strand is the curves that coincide, drawn once.
type strand struct {
	Curve
	members []Curve
}

// strands is a Lines plot once coinciding curves are joined.
type strands struct {
	all    []strand
	yRange Interval
}

func (l Lines) prepare(p Panel) preparedPlot {
	s := &strands{yRange: readableRange(l.Curves, p.X, p.Y)}
	tolerance := 1e-7*s.yRange.half() + 1e-13*math.Abs(s.yRange.High)
	for _, c := range l.Curves {
		i := slices.IndexFunc(s.all, func(other strand) bool { return coincide(c, other.Curve, tolerance, p.Y.Log) })
		if i < 0 {
			s.all = append(s.all, strand{Curve: c, members: []Curve{c}})
			continue
		}
		s.all[i].members, s.all[i].Shaded = append(s.all[i].members, c), s.all[i].Shaded || c.Shaded
	}
	return s
}

func coincide(a, b Curve, tolerance float64, log bool) bool {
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

func (*strands) hasOpenHeight() {}

func (s *strands) extent(p Panel) (x, y Interval) {
	x, y = emptyInterval, s.yRange
	dotted := false
	for _, c := range s.all {
		x, dotted = x.Union(Extremes(c.X)), dotted || c.Dotted
	}
	for _, m := range p.Marks {
		y = m.include(y)
	}
	if dotted {
		x = padded(x, p.X.Log)
	}
	return x, padded(y, p.Y.Log)
}

func (s *strands) draw(v *view) {
	if s.yRange.empty() {
		notice := nothingFinite
		if v.Y.Log {
			notice, v.notes = "No positive values", append(v.notes, "a log scale has no positive value to show; write scale: linear")
		}
		v.page.Write(v.font.Fit(notice, v.frame.Width()), v.frame.Centre(), canvas.Centre, v.theme.Muted)
		return
	}
	paths := make([][][]canvas.Point, len(s.all))
	for i, c := range s.all {
		if paths[i] = v.trace(c.Curve); c.Shaded {
			v.shade(paths[i])
		}
	}
	v.drawMarksBehind()
	v.drawZeroLine()

	pens := make([]canvas.Pen, len(s.all))
	for i, c := range s.all {
		pens[i] = v.theme.pen(c.Look, v.curveWidth())
		if c.Neutral || len(s.all) == 1 && len(c.members) > 1 {
			pens[i].Color = canvas.Mix(v.theme.Ink, v.theme.Paper, 0.12)
		}
		if len(s.all) == 1 && (len(c.members) > 1 || !v.legend.has(c.label())) {
			pens[i].Dash = nil
		}
	}
	// Solid lines go first, so that a dashed one shows where it runs along them.
	for _, dashed := range []bool{false, true} {
		for i, c := range s.all {
			if (pens[i].Dash != nil) == dashed {
				v.drawCurve(paths[i], pens[i], c.Dotted, i)
			}
		}
	}
	v.drawMarksAbove()
	s.label(v, pens)
}

// label names every strand beside its curve, or else leaves all to the legend.
func (s *strands) label(v *view, pens []canvas.Pen) {
	const mostDirect = 7
	if len(s.all) == 1 && len(s.all[0].members) == 1 || s.all[0].Label == nil {
		return
	}
	inLegend := !slices.ContainsFunc(s.all, func(c strand) bool { return !v.legend.has(c.label()) })
	if len(s.all) == 1 || !inLegend && len(s.all) <= mostDirect {
		placed := true
		for i := 0; i < len(s.all) && placed; i++ {
			whole, _ := s.all[i].wording()
			placed = v.labelCurve(i, whole, v.theme.legible(pens[i].Color))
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
			v.unlabelled = append(v.unlabelled, legendEntry{c.label(), c.Look})
		}
	}
}
