package chart

import (
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/canvas"
)

// trace turns a curve into runs of page points, one for each unbroken stretch.
func (v *view) trace(c Curve) [][]canvas.Point {
	const tolerance = 0.02 // points; far below what print resolves
	var runs [][]canvas.Point
	var run thinnedLine
	end := func() {
		if points := run.finish(); len(points) > 0 && c.Dotted {
			runs = append(runs, points)
		} else if len(points) > 0 {
			runs = append(runs, canvas.Simplify(points, tolerance))
		}
		run = thinnedLine{}
	}
	for i, y := range c.Y {
		if !finite(y) || v.y.log && y <= 0 {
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
	points []canvas.Point
	column []canvas.Point // first, top, bottom, last
	count  int
}

func (t *thinnedLine) add(p canvas.Point) {
	const hair = 0.1
	if t.count > 0 && math.Abs(p.X-t.column[0].X) > hair {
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

func (t *thinnedLine) finish() []canvas.Point {
	if t.count > 0 {
		if math.Abs(t.column[1].X-t.column[0].X) > math.Abs(t.column[2].X-t.column[0].X) {
			t.column[1], t.column[2] = t.column[2], t.column[1]
		}
		t.points, t.count = append(t.points, slices.Compact(t.column)...), 0
	}
	return t.points
}

func (v *view) drawCurve(runs [][]canvas.Point, pen canvas.Pen, dotted bool, owner int) {
	inside := v.frame.Grown(1e-6)
	for _, run := range runs {
		for _, part := range inside.Clip(run) {
			v.page.Stroke(part, pen)
			v.taken.addLine(part, owner)
		}
		// A point alone, such as the ½ in the middle of a jump, is a dot.
		if bounds := canvas.Around(run...); !dotted && bounds.Width()+bounds.Height() > 0.05 {
			continue
		}
		for _, p := range run {
			if radius := 1.3 * pen.Width; inside.Holds(canvas.Around(p)) {
				v.page.Dot(p, radius, pen.Color)
				v.taken.addBox(canvas.Centred(p, 2*radius, 2*radius))
			}
		}
	}
}

// shade tints the area between a curve and zero: gains above, losses below.
func (v *view) shade(runs [][]canvas.Point) {
	zero := min(max(v.pageY(0), v.frame.Top), v.frame.Bottom)
	gain, loss := v.frame, v.frame
	gain.Bottom, loss.Top = zero, zero
	for _, side := range []struct {
		band  canvas.Rect
		color canvas.Color
	}{{gain, v.theme.Gain}, {loss, v.theme.Loss}} {
		for _, run := range runs {
			polygon := []canvas.Point{side.band.Nearest(canvas.Point{X: run[0].X, Y: zero})}
			for i, p := range run {
				if i > 0 {
					if enter, leave, ok := side.band.Cross(run[i-1], p); ok {
						polygon = append(polygon, run[i-1].Toward(p, enter), run[i-1].Toward(p, leave))
					}
				}
				polygon = append(polygon, side.band.Nearest(p))
			}
			polygon = append(polygon, side.band.Nearest(canvas.Point{X: run[len(run)-1].X, Y: zero}))
			v.page.Fill(canvas.Simplify(polygon, 0.02), translucent(side.color, 0.15), canvas.Pen{})
		}
	}
}
