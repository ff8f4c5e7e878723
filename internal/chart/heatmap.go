package chart

import (
	"image/color"

	"github.com/greekplot/greekplot/internal/canvas"
)

// Heatmap shows a field as colour.
type Heatmap struct{ Field }

type colouredField struct {
	Field
	*colouring
}

func (h Heatmap) prepare(Panel) preparedPlot {
	return colouredField{h.Field, newColouring(h.Field, h.shownRange(2))}
}

// blocky reports whether the grid is so coarse that blending its cells would
// show values that were never computed.
func (h colouredField) blocky() bool { return max(len(h.X), len(h.Y)) <= 15 }

func (h colouredField) extent(p Panel) (x, y Interval) {
	cells := func(at []float64, log bool) Interval {
		i := Extremes(at)
		if last := len(at) - 1; h.blocky() && last > 0 && !log {
			i = Interval{at[0] - (at[1]-at[0])/2, at[last] + (at[last]-at[last-1])/2}
		}
		return i
	}
	return cells(h.X, p.X.Log), cells(h.Y, p.Y.Log)
}

func (h colouredField) draw(v *view) {
	const shades = 255
	colourAt := func(share float64) canvas.Color { return h.colour(v.theme, share) }
	palette := make(color.Palette, shades)
	for i := range palette {
		palette[i] = colourAt(float64(i) / (shades - 1))
	}
	v.paintField(h.Field, v.dpi, h.blocky(), palette, func(value float64) uint8 {
		switch share := h.scale.share(value); {
		case share >= 1:
			return shades
		case share > 0:
			return uint8(1.5 + share*(shades-1))
		}
		return 1
	})
	// Greys cannot say where the sign changes, so a line does.
	if h.diverging && v.theme.monochrome && !h.blocky() {
		for _, line := range v.isolines(h.Field, 0) {
			v.page.Stroke(line, canvas.Pen{Color: v.theme.Ink, Width: v.axisPen().Width})
		}
		v.remarks = append(v.remarks, "Line: zero")
	}
	v.drawMarksOnField()
	h.drawBar(v, colourAt)
}
