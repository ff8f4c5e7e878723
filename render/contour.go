package render

import (
	"image/color"
	"sort"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/render/internal/canvas"
)

// contours plots a field as labelled lines of equal value, on tinted bands.
type contours struct {
	chart.Contour
	*colourBar
}

func newContours(p *panel, c chart.Contour) contours {
	c.Z.Language = p.style.Language
	shown := c.ShownRange(chart.ContourSpike)
	for _, level := range c.Levels {
		shown = shown.With(level)
	}
	colours := newColourMap(c.Field, shown, p.sheet)
	switch s := colours.scale; {
	case c.Levels != nil, shown.Empty():
	case s.log, c.Z.Ticks != nil:
		for _, t := range s.ticks {
			c.Levels = append(c.Levels, t.Value)
		}
	default:
		spacing := roundStep(s.Interval, 9, 6, 13)
		first, last := spacing.multiples(s.Interval)
		for count := first; count <= last; count++ {
			// A level at an end of the scale would only trace rounding.
			margin := 1e-6 * s.Half()
			if level := spacing.times(count); level > shown.Low+margin && level < shown.High-margin {
				c.Levels = append(c.Levels, level)
			}
		}
		// The bar is numbered where its bands meet.
		colours.ticks, colours.power = nil, ""
		shown := interval(s.Low*c.Z.Multiplier(), s.High*c.Z.Multiplier())
		colours.linearTicks(shown, c.Z, roundStep(shown, 9, 6, 13))
		if all := colours.ticks; len(all) > mostTicks {
			colours.ticks = nil
			for i := first & 1; i < len(all); i += 2 {
				colours.ticks = append(colours.ticks, all[i])
			}
		}
	}
	return contours{c, &colourBar{panel: p, colours: colours}}
}

func (c contours) DataRange() (xmin, xmax, ymin, ymax float64) {
	return corners(chart.Extremes(c.X), chart.Extremes(c.Y))
}

func (c contours) band(value float64) int { return sort.SearchFloat64s(c.Levels, value) }

func (c contours) Plot(onto draw.Canvas, g *plot.Plot) {
	v := c.panel.view(onto, g)
	bounds := append(append([]float64{c.colours.Low}, c.Levels...), c.colours.High)
	tints := make(gradient, len(c.Levels)+1)
	for i := range tints {
		share := (c.colours.share(bounds[i]) + c.colours.share(bounds[i+1])) / 2
		tints[i] = mix(c.colours.atShare(share), v.theme.Paper, 0.5)
	}
	// Twice the resolution keeps the bands' steps hidden under the lines.
	v.paintField(c.Field, 2*v.style.Resolution(), false, tints.Colors(), func(values []float64, colours []uint8) {
		for i, value := range values {
			colours[i] = uint8(1 + c.band(value))
		}
	})

	var lines [][]vg.Point
	var levels []float64
	for _, level := range c.Levels {
		for _, line := range v.isolines(c.Field, level) {
			v.taken.addLine(line, len(lines))
			lines, levels = append(lines, line), append(levels, level)
		}
	}
	const mostLabelled = 120 // beyond it the field is noise, and labels would be too
	for i, line := range lines {
		style := draw.LineStyle{Color: mix(v.theme.Ink, v.theme.Paper, 0.15), Width: 0.42 * v.curveWidth()}
		if levels[i] < 0 && c.colours.diverging {
			style.Dashes = []vg.Length{2.6, 1.9}
		}
		parts := [][]vg.Point{line}
		if len(lines) <= mostLabelled {
			parts = v.labelContour(line, i, v.font.Scaled(0.8).Set(c.Z.Format(levels[i])), levels[i] < 0)
		}
		for _, part := range parts {
			canvas.Curve(v.canvas, style, part)
		}
	}
	v.taken.segments = nil // a mark's label covers the lines under it
	v.drawMarksOnField()
	c.drawBar(v, func(share float64) color.NRGBA { return tints[c.band(c.colours.value(share))] })
}
