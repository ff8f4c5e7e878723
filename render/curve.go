package render

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/render/internal/canvas"
	"github.com/greekplot/greekplot/render/internal/geom"
)

// trace turns a curve into runs of page points, one for each unbroken stretch.
func (v *view) trace(c chart.Curve) [][]vg.Point {
	const tolerance = 0.02 // points; far below what print resolves
	var runs [][]vg.Point
	var run thinnedLine
	end := func() {
		if points := run.finish(); len(points) > 0 && c.Dotted {
			runs = append(runs, points)
		} else if len(points) > 0 {
			runs = append(runs, geom.Simplify(points, tolerance))
		}
		run = thinnedLine{}
	}
	for i, y := range c.Y {
		if !floats.Finite(y) || v.y.log && y <= 0 {
			end()
		} else {
			run.add(v.point(c.X[i], y))
		}
	}
	end()
	return runs
}

// thinnedLine keeps, of the points within a hair's width of one another, the
// first, the extremes and the last. Millions of points then draw like thousands.
type thinnedLine struct {
	points []vg.Point
	column []vg.Point // first, lowest, highest, last
	count  int
}

func (t *thinnedLine) add(p vg.Point) {
	const hair = 0.1
	if t.count > 0 && geom.Abs(p.X-t.column[0].X) > hair {
		t.finish()
	}
	if t.count++; t.count == 1 {
		t.column = append(t.column[:0], p, p, p, p)
	}
	if p.Y < t.column[1].Y {
		t.column[1] = p
	}
	if p.Y > t.column[2].Y {
		t.column[2] = p
	}
	t.column[3] = p
}

func (t *thinnedLine) finish() []vg.Point {
	if t.count > 0 {
		if geom.Abs(t.column[1].X-t.column[0].X) > geom.Abs(t.column[2].X-t.column[0].X) {
			t.column[1], t.column[2] = t.column[2], t.column[1]
		}
		t.points, t.count = append(t.points, slices.Compact(t.column)...), 0
	}
	return t.points
}

func (v *view) drawCurve(runs [][]vg.Point, style draw.LineStyle, dotted bool, owner int) {
	inside := draw.Crop(v.canvas, -1e-6, 1e-6, -1e-6, 1e-6)
	for _, run := range runs {
		for _, part := range inside.ClipLinesXY(run) {
			canvas.Curve(v.canvas, style, part)
			v.taken.addLine(part, owner)
		}
		// A point alone, such as the ½ in the middle of a jump, is a dot.
		if size := geom.Around(run...).Size(); !dotted && size.X+size.Y > 0.05 {
			continue
		}
		for _, p := range run {
			if radius := 1.3 * style.Width; inside.Contains(p) {
				dot(v.canvas, p, radius, style.Color)
				v.taken.addBox(geom.Centred(p, 2*radius, 2*radius))
			}
		}
	}
}

// zeroLevel is the height of zero, or of the frame's edge nearest to it.
func (v *view) zeroLevel() vg.Length { return min(max(v.pageY(0), v.frame.Min.Y), v.frame.Max.Y) }

// downToZero closes a stretch of a curve into the polygon between it and zero.
func (v *view) downToZero(run []vg.Point) []vg.Point {
	return slices.Concat([]vg.Point{{X: run[0].X, Y: v.zeroLevel()}}, run, []vg.Point{{X: run[len(run)-1].X, Y: v.zeroLevel()}})
}

// shade tints the area between a curve and zero: gains above, losses below.
func (v *view) shade(runs [][]vg.Point) {
	zero := v.zeroLevel()
	gain, loss := v.canvas, v.canvas
	gain.Min.Y, loss.Max.Y = zero, zero
	for _, run := range runs {
		under := v.downToZero(run)
		v.taken.tints = append(v.taken.tints, tint{outline: under})
		gain.FillPolygon(translucent(v.theme.Gain, 0.15), gain.ClipPolygonXY(under))
		loss.FillPolygon(translucent(v.theme.Loss, 0.15), loss.ClipPolygonXY(under))
	}
}
