package chart

import (
	"github.com/greekplot/greekplot/internal/canvas"
	"github.com/greekplot/greekplot/internal/typeset"
)

// MarkKind is a sort of annotation.
type MarkKind uint8

// The kinds of Mark.
const (
	Line    MarkKind = iota // across the frame at At
	Guide                   // the same, light and dotted
	Band                    // from At to To
	Dot                     // at (At, Y)
	Tangent                 // through (At, Y) with Slope
)

// Mark is an annotation on a panel.
type Mark struct {
	Kind       MarkKind
	Horizontal bool // At and To are on the y axis
	At, To     float64
	Y, Slope   float64
	Label      string
	Optional   bool // a horizontal line is left out rather than stretch the range
}

// include grows a range of y to show the mark.
func (m Mark) include(y Interval) Interval {
	switch {
	case m.Kind == Dot, m.Kind == Tangent:
		return y.with(m.Y)
	case m.Horizontal && m.Kind == Line && !m.Optional:
		return y.with(m.At)
	}
	return y
}

// span returns the part of the frame that a line or band covers.
func (v *view) span(m Mark) (area canvas.Rect, visible bool) {
	to := m.At
	if m.Kind == Band {
		to = m.To
	}
	area = canvas.Around(canvas.Point{X: v.pageX(m.At), Y: v.frame.Top}, canvas.Point{X: v.pageX(to), Y: v.frame.Bottom})
	if m.Horizontal {
		area = canvas.Around(canvas.Point{X: v.frame.Left, Y: v.pageY(m.At)}, canvas.Point{X: v.frame.Right, Y: v.pageY(to)})
	}
	visible = area.Overlaps(v.frame.Grown(0.01))
	if m.Kind == Guide {
		visible = area.Overlaps(v.frame.Grown(-1))
	}
	return canvas.Around(v.frame.Nearest(canvas.Point{X: area.Left, Y: area.Top}), v.frame.Nearest(canvas.Point{X: area.Right, Y: area.Bottom})), visible
}

// drawMarksBehind draws the bands and lines, which curves cover.
func (v *view) drawMarksBehind() {
	for _, m := range v.Marks {
		area, visible := v.span(m)
		from, to := canvas.Point{X: area.Left, Y: area.Top}, canvas.Point{X: area.Right, Y: area.Bottom}
		switch pen := v.guidePen(); {
		case !visible:
		case m.Kind == Band:
			v.page.Box(area, translucent(v.theme.Muted, 0.12))
		case m.Kind == Guide:
			pen.Color, pen.Dash = canvas.Mix(pen.Color, v.theme.Muted, 0.25), []float64{1, 1.6}
			v.guide(from, to, pen)
		case m.Kind == Line:
			pen.Color, pen.Dash = v.theme.Muted, []float64{3.5, 2}
			v.guide(from, to, pen)
		}
	}
}

// drawMarksAbove draws the tangents and dots, and then every mark's label.
func (v *view) drawMarksAbove() {
	var dots []Mark
	for _, m := range v.Marks {
		if m.Kind != Dot && m.Kind != Tangent {
			continue
		}
		if !finite(m.Y) || !v.frame.Grown(0.01).Holds(canvas.Around(v.point(m.At, m.Y))) {
			v.notes = append(v.notes, "a marked point is undefined or outside the frame; move it or widen the range")
			continue
		}
		if m.Kind == Tangent && finite(m.Slope) {
			v.drawTangent(m)
		}
		dots = append(dots, m)
	}
	radius := 1.55 * v.curveWidth()
	for _, m := range dots {
		v.page.Dot(v.point(m.At, m.Y), radius+0.6, v.theme.Paper)
		v.page.Dot(v.point(m.At, m.Y), radius, v.theme.Ink)
		v.taken.addBox(canvas.Centred(v.point(m.At, m.Y), radius, radius))
	}
	for _, m := range dots {
		v.labelPoint(v.point(m.At, m.Y), m.Label)
	}
	for _, m := range v.Marks {
		if area, visible := v.span(m); visible && m.Kind != Dot && m.Kind != Tangent {
			v.labelSpan(m, area)
		}
	}
}

func (v *view) drawTangent(m Mark) {
	// It is sampled because it bends on a log scale.
	const reach, samples = 0.3, 40
	var points []canvas.Point
	for i := range samples + 1 {
		x := v.x.value(v.x.share(m.At) + reach*(2*float64(i)/samples-1))
		points = append(points, v.point(x, m.Y+m.Slope*(x-m.At)))
	}
	for _, part := range v.frame.Clip(canvas.Simplify(points, 0.02)) {
		v.page.Stroke(part, canvas.Pen{Color: v.theme.Ink, Width: 0.5 * v.curveWidth()})
		v.taken.addLine(part, markLine)
	}
}

// labelSpan labels a band from inside, or else a band or line from beside it.
func (v *view) labelSpan(m Mark, area canvas.Rect) {
	gap := 0.35 * v.em()
	v.labelAlong(m.Label, func(share float64, text typeset.Line) []canvas.Rect {
		width, height := text.Width, text.Height()
		x, y := v.frame.Right-gap-width/2-share*(v.frame.Width()-width), v.frame.Top+gap+height/2+share*(v.frame.Height()-height)
		at := func(x, y float64) canvas.Rect { return canvas.Centred(canvas.Point{X: x, Y: y}, width, height) }
		switch {
		case m.Horizontal && area.Height() > height:
			return []canvas.Rect{at(x, area.Centre().Y), at(x, area.Top+gap+height/2)}
		case m.Horizontal:
			return []canvas.Rect{at(x, area.Top-0.8*gap-height/2), at(x, area.Bottom+0.8*gap+height/2)}
		case area.Width() > width+gap:
			return []canvas.Rect{at(area.Centre().X, y), at(area.Left+gap+width/2, y), at(area.Right-gap-width/2, y)}
		}
		return []canvas.Rect{at(area.Right+gap+width/2, y), at(area.Left-gap-width/2, y)}
	})
}
