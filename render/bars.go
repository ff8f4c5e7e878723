package render

import (
	"image/color"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/render/internal/geom"
)

// bars plots a histogram or a waterfall.
type bars struct {
	panel *panel
	chart.Bars
}

func (bars) hasOpenHeight() {}

func (b bars) DataRange() (xmin, xmax, ymin, ymax float64) {
	x, y := noValues, chart.Interval{}
	for _, bar := range b.Bars.Bars {
		x, y = x.Union(bar.X), y.With(bar.Base).With(bar.Value)
	}
	y = y.Union(chart.Extremes(b.Bound.Y))
	if count := len(b.panel.X.Categories); count > 0 {
		x = interval(-0.55, float64(count)-0.45)
	}
	y.High += 0.2 * y.Half() // for the text
	frame := padded(y, false)
	if y.Low == 0 && y.High > 0 {
		frame.Low = 0
	}
	return corners(x, frame)
}

func (b bars) Plot(c draw.Canvas, g *plot.Plot) {
	v := b.panel.view(c, g)
	v.drawGrid(g)
	v.drawZeroLine()
	fills := [...]color.NRGBA{chart.Neutral: v.theme.Muted, chart.Gain: mix(v.theme.Gain, v.theme.Paper, 0.55), chart.Loss: mix(v.theme.Loss, v.theme.Ink, 0.15)}
	for i, bar := range b.Bars.Bars {
		if !floats.Finite(bar.Base + bar.Value) {
			continue
		}
		area := geom.Around(v.point(bar.X.Low, bar.Base), v.point(bar.X.High, bar.Value))
		if bar.Value != bar.Base || b.Linked {
			area.Min.Y = max(area.Min.Y, v.frame.Min.Y+g.X.Width/2) // the axis is drawn first
			area.Max.Y = max(area.Max.Y, area.Min.Y+0.6)
			fill(v.canvas, area, fills[bar.Tone])
			v.taken.addBox(area)
		}
		if b.Linked && i+1 < len(b.Bars.Bars) {
			rule(v.canvas, v.point(bar.X.High, bar.Value), v.point(b.Bars.Bars[i+1].X.Low, bar.Value), draw.LineStyle{Color: v.theme.Muted, Width: v.guideStyle().Width})
		}
		text := v.smallFont().Fit(bar.Text, 1.45*geom.Width(area))
		baseline := area.Max.Y + 0.35*v.em()
		if zero := v.pageY(0); zero > baseline-text.Descent && zero < baseline+text.Ascent+1 {
			baseline = zero + 0.3*v.em()
		}
		write(v.canvas, text, geom.Pt(geom.Centre(area).X, baseline), draw.XCenter, v.theme.Ink)
	}
	if b.Bound.X != nil {
		v.drawCurve(v.trace(b.Bound), draw.LineStyle{Color: v.theme.Ink, Width: 0.6 * v.curveWidth()}, false, 0)
		v.labelCurve(0, strings.Join(b.Bound.Label, ", "), v.theme.Ink)
	}
	v.aboveGuides(v.drawMarksBehind, v.drawMarksAbove)
}
