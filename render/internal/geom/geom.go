// Package geom is the plane geometry that vg's points and rectangles lack.
package geom

import (
	"math"

	"gonum.org/v1/plot/vg"
)

// Pt is the point (x, y).
func Pt(x, y vg.Length) vg.Point { return vg.Point{X: x, Y: y} }

// Abs is the size of a length.
func Abs(l vg.Length) vg.Length { return max(l, -l) }

// Toward returns the point a share of the way from p to q.
func Toward(p, q vg.Point, share vg.Length) vg.Point { return p.Add(q.Sub(p).Scale(share)) }

// Distance is the length from p to q.
func Distance(p, q vg.Point) vg.Length {
	step := q.Sub(p)
	return vg.Length(math.Sqrt(float64(step.Dot(step))))
}

// DistanceToSegment is the length from p to the nearest point between a and b.
func DistanceToSegment(p, a, b vg.Point) vg.Length {
	if a == b {
		return Distance(p, a)
	}
	step := b.Sub(a)
	return Distance(p, Toward(a, b, min(max(p.Sub(a).Dot(step)/step.Dot(step), 0), 1)))
}

// Slope is the angle at which text along a segment reads from left to right.
func Slope(from, to vg.Point) float64 { return math.Atan(float64((to.Y - from.Y) / (to.X - from.X))) }

// Rect is the rectangle with these sides.
func Rect(left, bottom, right, top vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: Pt(left, bottom), Max: Pt(right, top)}
}

// Around returns the smallest rectangle that holds the points.
func Around(points ...vg.Point) vg.Rectangle {
	r := vg.Rectangle{Min: points[0], Max: points[0]}
	for _, p := range points[1:] {
		r = Rect(min(r.Min.X, p.X), min(r.Min.Y, p.Y), max(r.Max.X, p.X), max(r.Max.Y, p.Y))
	}
	return r
}

// Centred returns the rectangle of a size whose middle is at centre.
func Centred(centre vg.Point, width, height vg.Length) vg.Rectangle {
	return Rect(centre.X-width/2, centre.Y-height/2, centre.X+width/2, centre.Y+height/2)
}

// Width is a rectangle's width.
func Width(r vg.Rectangle) vg.Length { return r.Max.X - r.Min.X }

// Height is a rectangle's height.
func Height(r vg.Rectangle) vg.Length { return r.Max.Y - r.Min.Y }

// Centre is a rectangle's middle.
func Centre(r vg.Rectangle) vg.Point { return r.Min.Add(r.Max).Scale(0.5) }

// TopLeft is the corner from which a rectangle is read.
func TopLeft(r vg.Rectangle) vg.Point { return Pt(r.Min.X, r.Max.Y) }

// Grown returns the rectangle with a margin on every side.
func Grown(r vg.Rectangle, margin vg.Length) vg.Rectangle {
	return Rect(r.Min.X-margin, r.Min.Y-margin, r.Max.X+margin, r.Max.Y+margin)
}

// Holds reports whether inner lies wholly within r.
func Holds(r, inner vg.Rectangle) bool {
	return inner.Min.X >= r.Min.X && inner.Max.X <= r.Max.X && inner.Min.Y >= r.Min.Y && inner.Max.Y <= r.Max.Y
}

// Overlap reports whether two rectangles share any area.
func Overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

// OverlapsAny reports whether r shares any area with one of the others.
func OverlapsAny(r vg.Rectangle, others []vg.Rectangle) bool {
	for _, other := range others {
		if Overlap(r, other) {
			return true
		}
	}
	return false
}

// Nearest returns the point of the rectangle that is closest to p.
func Nearest(r vg.Rectangle, p vg.Point) vg.Point {
	return Pt(min(max(p.X, r.Min.X), r.Max.X), min(max(p.Y, r.Min.Y), r.Max.Y))
}

// Crosses reports whether any of the segment from a to b lies in the rectangle.
func Crosses(r vg.Rectangle, a, b vg.Point) bool {
	var enter, leave vg.Length = 0, 1
	for _, side := range [2][4]vg.Length{{a.X, b.X - a.X, r.Min.X, r.Max.X}, {a.Y, b.Y - a.Y, r.Min.Y, r.Max.Y}} {
		start, step, low, high := side[0], side[1], side[2], side[3]
		if step == 0 {
			if start < low || start > high {
				return false
			}
			continue
		}
		first, second := (low-start)/step, (high-start)/step
		enter, leave = max(enter, min(first, second)), min(leave, max(first, second))
	}
	return enter <= leave
}

// Simplify drops the points that move a line by less than tolerance.
func Simplify(line []vg.Point, tolerance vg.Length) []vg.Point {
	// Splitting long stretches in half bounds the time on noisy data.
	const longestStretch = 2048
	if len(line) < 3 {
		return line
	}
	kept := []vg.Point{line[0]}
	var descend func(first, last int)
	descend = func(first, last int) {
		split, worst := (first+last)/2, vg.Length(math.Inf(1))
		if last-first <= longestStretch {
			worst = 0
			for i := first + 1; i < last; i++ {
				// The margin keeps the choice steady under last-bit differences.
				if d := DistanceToSegment(line[i], line[first], line[last]); d > worst+1e-9 {
					split, worst = i, d
				}
			}
		}
		if worst <= tolerance {
			kept = append(kept, line[last])
			return
		}
		descend(first, split)
		descend(split, last)
	}
	descend(0, len(line)-1)
	return kept
}

// Reaches reports whether any part of r lies in a polygon.
func Reaches(r vg.Rectangle, polygon []vg.Point) (inside bool) {
	for i, a := range polygon {
		b := polygon[(i+1)%len(polygon)]
		if Crosses(r, a, b) {
			return true
		}
		if a.X < r.Min.X != (b.X < r.Min.X) && Toward(a, b, (r.Min.X-a.X)/(b.X-a.X)).Y > r.Min.Y {
			inside = !inside
		}
	}
	return inside
}
