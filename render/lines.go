package render

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/render/internal/geom"
)

const nothingFinite = "No finite values"

// lines plots curves, with those that coincide joined.
type lines struct {
	panel  *panel
	curves []chart.Curve
	all    []strand
	points []chart.Points
	yRange chart.Interval
}

func newLines(p *panel, l chart.Lines) *lines {
	_, observed := pointsRange(l.Points, p.X, p.Y)
	s := &lines{panel: p, curves: l.Curves, points: l.Points}
	if p.steady.moves {
		s.steady(observed)
		return s
	}
	s.yRange = readableRange(l.Curves, p.X, p.Y).Union(observed)
	s.all = joinCoinciding(l.Curves, s.yRange, p.Y.Log)
	return s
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
		if !p.steady.moves { // or the range has every frame's marks already
			y = withMark(y, m)
		}
	}
	for _, t := range p.Y.Ticks {
		y = y.With(t.At)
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
		write(v.canvas, v.font.Fit(v.say(notice), geom.Width(v.frame)), geom.Centre(v.frame), draw.XCenter, v.theme.Muted)
		return
	}
	v.drawGrid(g)
	paths, styles := make([][][]vg.Point, len(s.all)), make([]draw.LineStyle, len(s.all))
	for i, c := range s.all {
		if paths[i], styles[i] = v.trace(c.Curve), s.styleOf(c); c.Shaded {
			v.shade(paths[i])
		}
	}
	fills := make([][][]vg.Point, len(v.Marks))
	for i, m := range v.Marks {
		if m.Kind == chart.Fill {
			curve := s.curves[m.Curve]
			fills[i] = v.drawFill(m, v.trace(curve), straight(v.theme.lineStyle(curve.Look, 1).Color))
		}
	}
	v.aboveGuides(func() {
		v.drawMarksBehind()
		v.drawZeroLine()
	}, func() {
		// Solid lines go first, so that a dashed one shows where it runs along them.
		for _, dashed := range []bool{false, true} {
			for i, c := range s.all {
				if (styles[i].Dashes != nil) == dashed {
					v.drawCurve(append(paths[i], v.spikes(c.Curve)...), styles[i], c.Dotted, i)
				}
			}
		}
		v.drawPoints(g, s.points)
		v.drawMarksAbove()
		for i, m := range v.Marks {
			if m.Kind == chart.Fill {
				v.labelFill(m, fills[i])
			}
		}
		s.label(v, styles)
	})
}

func (s *lines) styleOf(c strand) draw.LineStyle {
	p, alone := s.panel, len(s.all) == 1
	style := p.theme.lineStyle(c.Look, p.curveWidth())
	if c.Look.Colour.A == 0 && (c.Neutral || alone && len(c.members) > 1) {
		style.Color = mix(p.theme.Ink, p.theme.Paper, 0.12)
	}
	if c.Look.Dash == "" && alone && (len(c.members) > 1 || !p.legend.has(c.label())) {
		style.Dashes = nil
	}
	return style
}
