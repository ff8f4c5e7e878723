package render

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/render/internal/canvas"
)

// heatmap plots a field as colour.
type heatmap struct {
	chart.Field
	*colourBar
}

func newHeatmap(p *panel, h chart.Heatmap) heatmap {
	return heatmap{h.Field, &colourBar{panel: p, colours: newColourMap(h.Field, h.ShownRange(chart.HeatmapSpike), p.sheet)}}
}

// blocky reports whether the grid is so coarse that blending its cells would
// show values that were never computed.
func (h heatmap) blocky() bool { return max(len(h.X), len(h.Y)) <= 15 }

func (h heatmap) DataRange() (xmin, xmax, ymin, ymax float64) {
	cells := func(at []float64, log bool) chart.Interval {
		if last := len(at) - 1; h.blocky() && last > 0 && !log {
			return interval(at[0]-(at[1]-at[0])/2, at[last]+(at[last]-at[last-1])/2)
		}
		return chart.Extremes(at)
	}
	return corners(cells(h.X, h.panel.X.Log), cells(h.Y, h.panel.Y.Log))
}

func (h heatmap) Plot(c draw.Canvas, g *plot.Plot) {
	const shades = 255
	v := h.panel.view(c, g)
	v.paintField(h.Field, v.style.Resolution(), h.blocky(), h.colours.Palette(shades).Colors(), func(values []float64, colours []uint8) {
		low, half, linear := h.colours.Low/2, h.colours.Half(), h.colours.normalizer == normalizer{} && h.colours.foreign == nil
		for i, value := range values {
			share := (value/2 - low) / half
			if !linear {
				share = h.colours.share(value)
			}
			switch {
			case share >= 1:
				colours[i] = shades
			case share > 0:
				colours[i] = uint8(1.5 + share*(shades-1))
			default:
				colours[i] = 1
			}
		}
	})
	// Greys cannot say where the sign changes, so a line does.
	if h.colours.diverging && v.theme.monochrome && !h.blocky() {
		zeros := v.isolines(h.Field, 0)
		for _, line := range zeros {
			canvas.Curve(c, v.axisStyle(), line)
		}
		if len(zeros) > 0 {
			v.remarks = append(v.remarks, v.say("Line: zero"))
		}
	}
	v.drawMarksOnField()
	h.drawBar(v, h.colours.atShare)
}
