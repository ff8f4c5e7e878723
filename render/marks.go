package render

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/render/internal/canvas"
	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// withMark grows a range of y to show the mark.
func withMark(y chart.Interval, m chart.Mark) chart.Interval {
	switch {
	case m.Arrow != nil && !m.Optional:
		return y.With(m.Y).With(m.Arrow.Y)
	case m.Kind == chart.Dot, m.Kind == chart.Tangent, m.Kind == chart.Text && !m.Optional:
		return y.With(m.Y)
	case m.Horizontal && m.Kind == chart.Line && !m.Optional:
		return y.With(m.At)
	}
	return y
}

// span returns the part of the frame that a line or band covers.
func (v *view) span(m chart.Mark) (area vg.Rectangle, visible bool) {
	to := m.At
	if m.Kind == chart.Band || m.Kind == chart.Fill {
		to = m.To
	}
	area = geom.Around(geom.Pt(v.pageX(m.At), v.frame.Max.Y), geom.Pt(v.pageX(to), v.frame.Min.Y))
	if m.Horizontal {
		area = geom.Around(geom.Pt(v.frame.Min.X, v.pageY(m.At)), geom.Pt(v.frame.Max.X, v.pageY(to)))
	}
	visible = geom.Overlap(area, geom.Grown(v.frame, 0.01))
	if m.Kind == chart.Guide {
		visible = geom.Overlap(area, geom.Grown(v.frame, -1))
	}
	return geom.Around(geom.Nearest(v.frame, area.Min), geom.Nearest(v.frame, area.Max)), visible
}

// drawMarksBehind draws the bands and lines, which curves cover.
func (v *view) drawMarksBehind() {
	for _, m := range v.Marks {
		area, visible := v.span(m)
		from, to := geom.Pt(area.Min.X, area.Max.Y), geom.Pt(area.Max.X, area.Min.Y)
		switch style := v.guideStyle(); {
		case !visible:
		case m.Kind == chart.Band:
			fill(v.canvas, area, translucent(cmp.Or(m.Colour, v.theme.Muted), 0.12))
			// A label keeps to one side of each edge.
			across := geom.Pt(0, geom.Height(area))
			if m.Horizontal {
				across = geom.Pt(geom.Width(area), 0)
			}
			v.taken.addLine([]vg.Point{area.Min, area.Min.Add(across)}, bandEdge)
			v.taken.addLine([]vg.Point{area.Max, area.Max.Sub(across)}, bandEdge)
		case m.Kind == chart.Guide && v.underLine(area):
		case m.Kind == chart.Guide:
			style.Color, style.Dashes = mix(v.theme.Faint, v.theme.Muted, 0.25), []vg.Length{1, 1.6}
			v.guide(from, to, style)
			v.taken.segments[len(v.taken.segments)-1].faint = m.Label == ""
		case m.Kind == chart.Line:
			style.Color, style.Dashes = cmp.Or(m.Colour, v.theme.Muted), []vg.Length{3.5, 2}
			v.guide(from, to, style)
		}
	}
}

// underLine reports whether an author's line stands where a guide would, or all but.
func (v *view) underLine(guide vg.Rectangle) bool {
	return slices.ContainsFunc(v.Marks, func(m chart.Mark) bool {
		line, _ := v.span(m)
		return m.Kind == chart.Line && geom.Holds(geom.Grown(line, 2), guide)
	})
}

// drawMarksAbove draws the tangents, dots and texts, and then every mark's label.
func (v *view) drawMarksAbove() {
	var dots []chart.Mark
	for _, m := range v.Marks {
		if m.Kind != chart.Dot && m.Kind != chart.Tangent {
			continue
		}
		if !floats.Finite(m.Y) || !geom.Holds(geom.Grown(v.frame, 0.01), geom.Around(v.point(m.At, m.Y))) {
			v.notes = append(v.notes, "a marked point is undefined or outside the frame; move it or widen the range")
			continue
		}
		if m.Kind == chart.Tangent && floats.Finite(m.Slope) {
			v.drawTangent(m)
		}
		dots = append(dots, m)
	}
	radius := 1.55 * v.curveWidth()
	for _, m := range dots {
		dot(v.canvas, v.point(m.At, m.Y), radius+0.6, v.theme.Paper)
		dot(v.canvas, v.point(m.At, m.Y), radius, cmp.Or(m.Colour, v.theme.Ink))
		v.taken.addBox(geom.Centred(v.point(m.At, m.Y), radius, radius))
		v.taken.dots = append(v.taken.dots, v.point(m.At, m.Y))
	}
	for _, m := range v.Marks {
		if m.Kind == chart.Text {
			v.drawText(m)
		}
	}
	for _, m := range dots {
		v.labelPoint(v.point(m.At, m.Y), m.Label, 0)
	}
	for _, m := range v.Marks {
		if area, visible := v.span(m); visible && (m.Kind == chart.Line || m.Kind == chart.Guide || m.Kind == chart.Band) {
			v.labelSpan(m, area)
		}
	}
}

func (v *view) drawTangent(m chart.Mark) {
	// It is sampled because it bends on a log scale.
	const samples = 80
	reach := cmp.Or(m.Reach, &v.x.Interval)
	from, to := v.x.share(max(reach.Low, v.x.Low)), v.x.share(min(reach.High, v.x.High))
	var points []vg.Point
	for i := range samples + 1 {
		x := v.x.value(from + (to-from)*float64(i)/samples)
		points = append(points, v.point(x, m.Y+m.Slope*(x-m.At)))
	}
	for _, part := range v.canvas.ClipLinesXY(geom.Simplify(points, 0.02)) {
		canvas.Curve(v.canvas, draw.LineStyle{Color: cmp.Or(m.Colour, v.theme.Ink), Width: 0.5 * v.curveWidth()}, part)
		v.taken.addLine(part, markLine)
	}
}

// labelSpan labels a band from inside, or else a band or line from beside it.
func (v *view) labelSpan(m chart.Mark, area vg.Rectangle) {
	gap := 0.35 * v.em()
	v.labelAlong(m.Label, v.theme.legible(cmp.Or(m.Colour, v.theme.Muted)), func(share vg.Length, text typeset.Line) []vg.Rectangle {
		width, height := text.Width, text.Height()
		x, y := v.frame.Max.X-gap-width/2-share*(geom.Width(v.frame)-width), v.frame.Max.Y-gap-height/2-share*(geom.Height(v.frame)-height)
		at := func(x, y vg.Length) vg.Rectangle { return geom.Centred(geom.Pt(x, y), width, height) }
		switch {
		case m.Horizontal && geom.Height(area) > height:
			return []vg.Rectangle{at(x, geom.Centre(area).Y), at(x, area.Max.Y-gap-height/2)}
		case m.Horizontal:
			return []vg.Rectangle{at(x, area.Max.Y+0.8*gap+height/2), at(x, area.Min.Y-0.8*gap-height/2)}
		case geom.Width(area) > width+gap:
			return []vg.Rectangle{at(geom.Centre(area).X, y), at(area.Min.X+gap+width/2, y), at(area.Max.X-gap-width/2, y)}
		}
		return []vg.Rectangle{at(area.Max.X+gap+width/2, y), at(area.Min.X-gap-width/2, y)}
	})
}
