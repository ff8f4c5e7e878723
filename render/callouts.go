package render

import (
	"cmp"
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/render/internal/canvas"
	"github.com/greekplot/greekplot/render/internal/geom"
)

// drawFill tints the area between a curve and zero over a mark's stretch of x,
// and returns its outlines.
func (v *view) drawFill(m chart.Mark, runs [][]vg.Point, colour color.NRGBA) (areas [][]vg.Point) {
	within := v.canvas
	within.Rectangle, _ = v.span(m)
	for _, run := range runs {
		if area := within.ClipPolygonXY(v.downToZero(run)); len(area) > 2 {
			within.FillPolygon(translucent(cmp.Or(m.Colour, colour), 0.22), area)
			areas, v.taken.tints = append(areas, area), append(v.taken.tints, tint{area, m.Label != ""})
			for i, a := range area {
				if b := area[(i+1)%len(area)]; geom.Abs(a.X-b.X) < 1e-6 {
					v.taken.addLine([]vg.Point{a, b}, bandEdge)
				}
			}
		}
	}
	return areas
}

// labelFill writes a fill's label inside it, or else beside it with a leader.
func (v *view) labelFill(m chart.Mark, areas [][]vg.Point) {
	const steps = 40
	if m.Label == "" {
		return
	}
	text, zero := v.smallFont().Set(m.Label), v.zeroLevel()
	// Each candidate is half way up the area; the tallest stretches are tried first.
	var middles []vg.Point
	for _, area := range areas {
		bounds := geom.Around(area...)
		for step := range steps {
			x := bounds.Min.X + (vg.Length(step)+0.5)/steps*geom.Width(bounds)
			for i, a := range area {
				if b := area[(i+1)%len(area)]; a.X < x != (b.X < x) {
					middles = append(middles, geom.Pt(x, (zero+geom.Toward(a, b, (x-a.X)/(b.X-a.X)).Y)/2))
				}
			}
		}
	}
	if middles == nil {
		v.notes = append(v.notes, "a fill lies outside the frame; move it or widen the range")
		return
	}
	span, _ := v.span(m)
	var best vg.Rectangle
	bestScore := unusable
	last, known, note := v.recall(labelID{text: m.Label})
	for _, share := range []vg.Length{1, 0.7, 0.45} { // a tail is wider near its foot
		for _, middle := range middles {
			middle.Y = zero + share*(middle.Y-zero)
			box := geom.Centred(middle, text.Width, text.Height())
			room := min(v.clearance(box, guideLine, 3*v.em()), box.Min.X-span.Min.X, span.Max.X-box.Max.X, geom.Abs(middle.Y-zero)-text.Height()/2)
			score := room
			if known {
				score -= geom.Distance(middle, geom.Centre(last.box))
			}
			if room > 0.1+1e-9 && score > bestScore+1e-9 {
				best, bestScore = box, score
			}
		}
		if best != (vg.Rectangle{}) {
			note(labelPlace{box: best})
			v.writeIn(best, text, v.theme.Ink)
			return
		}
	}
	var weight vg.Length
	var centre vg.Point
	for _, middle := range middles {
		weight, centre = weight+geom.Abs(middle.Y-zero), centre.Add(middle.Scale(geom.Abs(middle.Y-zero)))
	}
	centre = centre.Scale(1 / max(weight, 1e-9))
	v.labelPoint(slices.MinFunc(middles, func(a, b vg.Point) int { return cmp.Compare(geom.Distance(a, centre), geom.Distance(b, centre)) }), m.Label, 2)
}

// drawText writes a label where the author put it, moved only to stay in the
// frame, with an arrow if it points at something.
func (v *view) drawText(m chart.Mark) {
	text, at, colour := v.font.Set(m.Label), v.point(m.At, m.Y), cmp.Or(m.Colour, v.theme.Ink)
	near := geom.Grown(v.frame, 0.01)
	if !geom.Holds(near, geom.Around(at)) || m.Arrow != nil && !geom.Holds(near, geom.Around(v.point(m.Arrow.X, m.Arrow.Y))) {
		v.notes = append(v.notes, "the text "+diag.Quote(markup.Plain(m.Label))+" or its arrow lies outside the frame; move it or widen the range")
		return
	}
	inside := geom.Centred(geom.Centre(v.frame), max(0, geom.Width(v.frame)-text.Width-v.em()), max(0, geom.Height(v.frame)-text.Height()-0.5*v.em()))
	box := geom.Centred(geom.Nearest(inside, at), text.Width, text.Height())
	v.taken.overGuides, v.taken.overBands = true, true
	if v.clearance(box, guideLine, v.em()) < 0 {
		v.notes = append(v.notes, "the text "+diag.Quote(markup.Plain(m.Label))+" touches a curve or a label; move it")
	}
	v.writeIn(box, text, colour)
	v.taken.overGuides, v.taken.overBands = false, false
	if m.Arrow != nil {
		tip := v.point(m.Arrow.X, m.Arrow.Y)
		v.drawArrow(geom.Nearest(geom.Grown(box, 0.2*v.em()), tip), tip, colour)
	}
}

func (v *view) drawArrow(from, target vg.Point, colour color.Color) {
	head, length := 0.55*v.em(), geom.Distance(from, target)
	if length < head {
		return
	}
	along := target.Sub(from).Scale(1 / length)
	tip := target.Sub(along.Scale(v.curveWidth()))
	base, wing := tip.Sub(along.Scale(head)), geom.Pt(-along.Y, along.X).Scale(0.3*head)
	canvas.Curve(v.canvas, draw.LineStyle{Color: colour, Width: v.axisStyle().Width}, []vg.Point{from, base})
	v.canvas.FillPolygon(colour, []vg.Point{tip, base.Add(wing), base.Sub(wing)})
	v.taken.addLine([]vg.Point{from, tip}, markLine)
}
