package render

import (
	"image/color"

	"gonum.org/v1/plot"
	gonum "gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/render/internal/geom"
)

// marker is a shape that is solid, or hollow and filled with the paper, so that
// sets of points differ in print too.
type marker struct {
	solid draw.GlyphDrawer
	paper color.Color // nil when it is solid
}

func (m marker) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	m.solid.DrawGlyph(c, style, at)
	if m.paper != nil {
		style.Radius *= 0.58
		c.SetColor(m.paper)
		m.solid.DrawGlyph(c, style, at)
	}
}

func (t *theme) markerStyle(look chart.Look, radius vg.Length) draw.GlyphStyle {
	shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}}
	shape := marker{solid: shapes[look.Index/2%len(shapes)]}
	if look.Index%2 == 1 {
		shape.paper, radius = t.Paper, 1.15*radius
	}
	return draw.GlyphStyle{Color: t.lineStyle(look, 0).Color, Radius: radius, Shape: shape}
}

func countPoints(sets []chart.Points) (count int) {
	for _, set := range sets {
		count += len(set.X)
	}
	return count
}

func placeable(value float64, axis chart.Axis) bool {
	return floats.Finite(value) && (!axis.Log || value > 0)
}

// pointsRange is the room that some sets of points and their bars take.
func pointsRange(sets []chart.Points, xAxis, yAxis chart.Axis) (x, y chart.Interval) {
	x, y = noValues, noValues
	for _, set := range sets {
		for i := range set.X {
			if !placeable(set.X[i], xAxis) || !placeable(set.Y[i], yAxis) {
				continue
			}
			bar := set.Bar(i)
			if x, y = x.With(set.X[i]), y.With(set.Y[i]).With(bar.High); placeable(bar.Low, yAxis) {
				y = y.With(bar.Low)
			}
		}
	}
	return x, y
}

// drawPoints makes the markers smaller as the figure's fullest panel grows more crowded.
func (v *view) drawPoints(g *plot.Plot, sets []chart.Points) {
	most := 0
	for _, p := range v.panels {
		lines, _ := p.Plot.(chart.Lines)
		most = max(most, countPoints(lines.Points))
	}
	fitting := func(count int) vg.Length {
		return min(max(0.28*geom.Width(v.frame)/vg.Length(count+1), 0.08*v.em()), 0.2*v.em())
	}
	// A few points stay easy to see, however crowded another panel is.
	radius := max(fitting(most), min(fitting(countPoints(sets)), 0.14*v.em()))
	for _, set := range sets {
		var shown struct {
			gonum.XYs
			gonum.YErrors
		}
		for i, x := range set.X {
			y := set.Y[i]
			if !v.x.Holds(x) || !v.y.Holds(y) {
				continue
			}
			bar := set.Bar(i)
			low, high := max(bar.Low, v.y.Low), min(bar.High, v.y.High)
			shown.XYs = append(shown.XYs, gonum.XY{X: x, Y: y})
			shown.YErrors = append(shown.YErrors, struct{ Low, High float64 }{y - low, high - y})
			v.taken.addBox(geom.Around(v.point(x, low).Sub(geom.Pt(radius, radius)), v.point(x, high).Add(geom.Pt(radius, radius))))
		}
		style := v.theme.markerStyle(set.Look, radius)
		if set.Low != nil || set.High != nil {
			bars := gonum.YErrorBars{XYs: shown.XYs, YErrors: shown.YErrors, LineStyle: draw.LineStyle{Color: style.Color, Width: max(0.36*radius, 0.3)}}
			bars.Plot(v.canvas, g)
		}
		(&gonum.Scatter{XYs: shown.XYs, GlyphStyle: style}).Plot(v.canvas, g)
	}
}
