package canvas

import "math"

// Point is a place on a page.
type Point struct{ X, Y float64 }

// Toward returns the point a share of the way from p to q.
func (p Point) Toward(q Point, share float64) Point {
	return Point{p.X + (q.X-p.X)*share, p.Y + (q.Y-p.Y)*share}
}

// Distance is the length from p to q.
func (p Point) Distance(q Point) float64 {
	return math.Sqrt((q.X-p.X)*(q.X-p.X) + (q.Y-p.Y)*(q.Y-p.Y))
}

// DistanceToSegment is the length from p to the nearest point between a and b.
func (p Point) DistanceToSegment(a, b Point) float64 {
	dx, dy := b.X-a.X, b.Y-a.Y
	if dx == 0 && dy == 0 {
		return p.Distance(a)
	}
	along := ((p.X-a.X)*dx + (p.Y-a.Y)*dy) / (dx*dx + dy*dy)
	return p.Distance(a.Toward(b, min(max(along, 0), 1)))
}

// Rect is an upright rectangle.
type Rect struct{ Left, Top, Right, Bottom float64 }

// Around returns the smallest rectangle that holds the points.
func Around(points ...Point) Rect {
	r := Rect{points[0].X, points[0].Y, points[0].X, points[0].Y}
	for _, p := range points[1:] {
		r = Rect{min(r.Left, p.X), min(r.Top, p.Y), max(r.Right, p.X), max(r.Bottom, p.Y)}
	}
	return r
}

// Centred returns the rectangle of a size whose middle is at centre.
func Centred(centre Point, width, height float64) Rect {
	return Rect{centre.X - width/2, centre.Y - height/2, centre.X + width/2, centre.Y + height/2}
}

func (r Rect) Width() float64  { return r.Right - r.Left }
func (r Rect) Height() float64 { return r.Bottom - r.Top }
func (r Rect) Centre() Point   { return Point{(r.Left + r.Right) / 2, (r.Top + r.Bottom) / 2} }

// Grown returns the rectangle with a margin on every side.
func (r Rect) Grown(margin float64) Rect {
	return Rect{r.Left - margin, r.Top - margin, r.Right + margin, r.Bottom + margin}
}

// Holds reports whether inner lies wholly within r.
func (r Rect) Holds(inner Rect) bool {
	return inner.Left >= r.Left && inner.Right <= r.Right && inner.Top >= r.Top && inner.Bottom <= r.Bottom
}

// Overlaps reports whether the rectangles share any area.
func (r Rect) Overlaps(other Rect) bool {
	return r.Left < other.Right && other.Left < r.Right && r.Top < other.Bottom && other.Top < r.Bottom
}

// Nearest returns the point of the rectangle that is closest to p.
func (r Rect) Nearest(p Point) Point {
	return Point{min(max(p.X, r.Left), r.Right), min(max(p.Y, r.Top), r.Bottom)}
}

// Cross returns the shares of the way from a to b at which that segment enters
// and leaves the rectangle; ok is false if it stays outside.
func (r Rect) Cross(a, b Point) (enter, leave float64, ok bool) {
	enter, leave = 0, 1
	for _, side := range [2][4]float64{{a.X, b.X - a.X, r.Left, r.Right}, {a.Y, b.Y - a.Y, r.Top, r.Bottom}} {
		start, step, low, high := side[0], side[1], side[2], side[3]
		if step == 0 {
			if start < low || start > high {
				return 0, 0, false
			}
			continue
		}
		first, second := (low-start)/step, (high-start)/step
		enter, leave = max(enter, min(first, second)), min(leave, max(first, second))
	}
	return enter, leave, enter <= leave
}

// Clip returns the parts of a line that lie within the rectangle.
func (r Rect) Clip(line []Point) [][]Point {
	var parts [][]Point
	joined := false
	for i := 1; i < len(line); i++ {
		a, b := line[i-1], line[i]
		enter, leave, ok := r.Cross(a, b)
		if ok {
			if !joined {
				parts = append(parts, []Point{a.Toward(b, enter)})
			}
			parts[len(parts)-1] = append(parts[len(parts)-1], a.Toward(b, leave))
		}
		joined = ok && leave == 1
	}
	return parts
}

// Simplify drops the points that move a line by less than tolerance.
func Simplify(line []Point, tolerance float64) []Point {
	// Splitting long stretches in half bounds the time on noisy data.
	const longestStretch = 2048
	if len(line) < 3 {
		return line
	}
	kept := []Point{line[0]}
	var descend func(first, last int)
	descend = func(first, last int) {
		split, worst := (first+last)/2, math.Inf(1)
		if last-first <= longestStretch {
			worst = 0
			for i := first + 1; i < last; i++ {
				// The margin keeps the choice steady under last-bit differences.
				if d := line[i].DistanceToSegment(line[first], line[last]); d > worst+1e-9 {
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

// eachDash calls draw for every drawn piece of a dashed line.
func eachDash(line []Point, dash []float64, draw func(a, b Point)) {
	phase, left := 0, math.Inf(1)
	if len(dash) > 0 {
		left = dash[0]
	}
	for i := 1; i < len(line); i++ {
		a, b := line[i-1], line[i]
		length := a.Distance(b)
		for length > left {
			end := a.Toward(b, left/length)
			if phase%2 == 0 {
				draw(a, end)
			}
			a, length = end, length-left
			phase++
			left = dash[phase%len(dash)]
		}
		if phase%2 == 0 {
			draw(a, b)
		}
		left -= length
	}
}
