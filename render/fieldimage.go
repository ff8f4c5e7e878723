package render

import (
	"image"
	"image/color"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/render/internal/canvas"
	"github.com/greekplot/greekplot/render/internal/geom"
)

// neighbours is where a pixel falls between two grid lines.
type neighbours struct {
	before, after int
	weight        float64 // of after
}

func locate(coordinates []float64, s scale, pixels int, blocky bool) []neighbours {
	found := make([]neighbours, pixels)
	for i := range found {
		share := (float64(i) + 0.5) / float64(pixels)
		after := min(sort.SearchFloat64s(coordinates, s.value(share)), len(coordinates)-1)
		n := neighbours{before: max(after-1, 0), after: after}
		if low, high := s.share(coordinates[n.before]), s.share(coordinates[n.after]); high != low {
			n.weight = min(max((share-low)/(high-low), 0), 1)
		}
		if blocky {
			n.weight = math.Round(n.weight)
		}
		found[i] = n
	}
	return found
}

// undefinedIndex is the transparent entry of a field's palette.
const undefinedIndex = 0

// paintField fills the frame with one image, in which index picks the colours of a
// row of values, from 1 upward. Hatching shows through where the value is undefined.
func (v *view) paintField(f chart.Field, dpi float64, blocky bool, colours color.Palette, index func(values []float64, colours []uint8)) {
	const mostPixels = 2400
	// A program may have widened the axes beyond what was computed.
	left, right, bottom, top := v.plotter.DataRange()
	if area := geom.Around(geom.Nearest(v.frame, v.point(left, bottom)), geom.Nearest(v.frame, v.point(right, top))); !geom.Holds(geom.Grown(area, 0.01), v.frame) && len(f.X) > 1 && len(f.Y) > 1 {
		part := *v
		part.frame, part.canvas.Rectangle = area, area
		part.x.Interval, part.y.Interval = interval(max(left, v.x.Low), min(right, v.x.High)), interval(max(bottom, v.y.Low), min(top, v.y.High))
		if v = &part; part.x.Half() == 0 || part.y.Half() == 0 {
			return
		}
	}
	pixels := func(side vg.Length) int { return min(max(int(math.Round(side.Points()*dpi/72)), 1), mostPixels) }
	width, height := pixels(geom.Width(v.frame)), pixels(geom.Height(v.frame))
	picture := image.NewPaletted(image.Rect(0, 0, width, height), append(color.Palette{color.NRGBA{}}, colours...))
	columns := locate(f.X, v.x, width, blocky)
	undefined, values := 0, make([]float64, width)
	for y, row := range locate(f.Y, v.y, height, blocky) {
		allFinite := blend(values, f.Values[row.before*len(f.X):][:len(f.X)], f.Values[row.after*len(f.X):][:len(f.X)], row.weight, columns)
		for x := 0; !allFinite && x < width; x++ {
			if !floats.Finite(values[x]) {
				values[x] = f.At(columns[x].nearest(), row.nearest())
			}
		}
		out := picture.Pix[(height-1-y)*picture.Stride:][:width]
		index(values, out)
		for x := 0; !allFinite && x < width; x++ {
			if math.IsNaN(values[x]) {
				out[x] = undefinedIndex
				undefined++
			}
		}
	}
	if undefined > 0 {
		v.hatch()
	}
	if undefined > width*height/100 {
		v.remarks = append(v.remarks, v.say("Hatched: undefined"))
	}
	if f.Extremes.Half() == 0 && !f.Extremes.Empty() && !slices.ContainsFunc(f.Values, func(value float64) bool { return math.IsInf(value, 0) }) {
		v.remarks = append(v.remarks, v.say("Constant at "+f.Z.Format(f.Extremes.Low)))
	}
	v.canvas.DrawImage(v.frame, picture)
}

// blend interpolates a row of pixels between two rows of a grid.
func blend(values, below, above []float64, weight float64, columns []neighbours) (allFinite bool) {
	values, above = values[:len(columns)], above[:len(below)]
	probe := 0.0
	for x, c := range columns {
		values[x] = (below[c.before]*(1-c.weight)+below[c.after]*c.weight)*(1-weight) +
			(above[c.before]*(1-c.weight)+above[c.after]*c.weight)*weight
		probe += values[x]
	}
	return floats.Finite(probe)
}

func (n neighbours) nearest() int {
	if n.weight < 0.5 {
		return n.before
	}
	return n.after
}

func (v *view) hatch() {
	f := v.frame
	for x := f.Min.X - geom.Height(f); x < f.Max.X; x += 0.5 * v.em() {
		for _, part := range v.canvas.ClipLinesX([]vg.Point{{X: x, Y: f.Min.Y}, {X: x + geom.Height(f), Y: f.Max.Y}}) {
			canvas.Curve(v.canvas, v.guideStyle(), part)
		}
	}
}

// drawMarksOnField draws annotations over an image, with paper behind their text.
func (v *view) drawMarksOnField() {
	v.drawMarksBehind()
	above, below := &canvas.Page{}, v.canvas
	first := len(v.taken.boxes)
	v.canvas.Canvas = above
	v.drawMarksAbove()
	v.canvas = below
	for _, box := range v.taken.boxes[first:] {
		fill(v.canvas, box, translucent(v.theme.Paper, 0.85))
	}
	above.Replay(below)
	outline(v.canvas, v.frame, v.axisStyle())
}
