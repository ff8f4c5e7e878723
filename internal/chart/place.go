package chart

import (
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/canvas"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/typeset"
)

// The owners of lines that are not curves.
const (
	guideLine = -1
	markLine  = -2
)

// obstacles is what a label inside a frame must not touch.
type obstacles struct {
	segments []segment
	boxes    []canvas.Rect
	reserved []canvas.Rect // around the numbers on contours
}

type segment struct {
	a, b   canvas.Point
	bounds canvas.Rect
	owner  int // a curve's index, guideLine or markLine
}

func (o *obstacles) addLine(points []canvas.Point, owner int) {
	for i := 1; i < len(points); i++ {
		o.segments = append(o.segments, segment{points[i-1], points[i], canvas.Around(points[i-1], points[i]), owner})
	}
}

func (o *obstacles) addBox(box canvas.Rect) { o.boxes = append(o.boxes, box) }

func (s *segment) distanceTo(box canvas.Rect) float64 {
	if _, _, crosses := box.Cross(s.a, s.b); crosses {
		return 0
	}
	distance := min(s.a.Distance(box.Nearest(s.a)), s.b.Distance(box.Nearest(s.b)))
	for _, corner := range [...]canvas.Point{{X: box.Left, Y: box.Top}, {X: box.Right, Y: box.Top}, {X: box.Left, Y: box.Bottom}, {X: box.Right, Y: box.Bottom}} {
		distance = min(distance, corner.DistanceToSegment(s.a, s.b))
	}
	return distance
}

// clearance returns how far a box is from the nearest line that is neither a
// guide nor owner's, up to limit. It is negative if the box touches anything.
func (v *view) clearance(box canvas.Rect, owner int, limit float64) float64 {
	touching := 0.12*v.em() + v.curveWidth()/2
	if !v.frame.Grown(0.01).Holds(canvas.Rect{Left: box.Left - 2*touching, Top: box.Top, Right: box.Right, Bottom: box.Bottom + touching}) {
		return -1
	}
	near, far := box.Grown(touching), box.Grown(limit)
	if slices.ContainsFunc(v.taken.boxes, near.Overlaps) || slices.ContainsFunc(v.taken.reserved, near.Overlaps) {
		return -1
	}
	for i := range v.taken.segments {
		s := &v.taken.segments[i]
		harmless := s.owner == owner || s.owner == guideLine
		if !s.bounds.Overlaps(far) || harmless && !s.bounds.Overlaps(near) {
			continue
		}
		distance := s.distanceTo(box)
		if distance < touching {
			return -1
		}
		if !harmless && distance < limit {
			limit, far = distance, box.Grown(distance)
		}
	}
	return limit
}

// beside returns a box for text that lies gap away from anchor in a direction.
func beside(anchor canvas.Point, dx, dy, gap float64, text typeset.Line) canvas.Rect {
	reach := gap + math.Abs(dx)*text.Width/2 + math.Abs(dy)*text.Height()/2
	return canvas.Centred(canvas.Point{X: anchor.X + dx*reach, Y: anchor.Y + dy*reach}, text.Width, text.Height())
}

func (v *view) writeIn(box canvas.Rect, text typeset.Line, color canvas.Color) {
	v.page.Write(text, canvas.Point{X: box.Left, Y: box.Top + text.Ascent}, canvas.Left, color)
	v.taken.addBox(box.Grown(0.15 * v.em()))
}

// labelCurve writes a label beside a curve where it clearly belongs to that
// one, and reports whether there was such a place.
func (v *view) labelCurve(owner int, label string, color canvas.Color) bool {
	const tries = 40
	em, text := v.em(), v.font.Set(label)
	gap, ample := 0.28*em+v.curveWidth()/2, 3*em
	length := 0.0
	for _, s := range v.taken.segments {
		if s.owner == owner {
			length += s.a.Distance(s.b)
		}
	}
	var best canvas.Rect
	bestScore, walked, try := math.Inf(-1), 0.0, 0.5
	for _, s := range v.taken.segments {
		if s.owner != owner {
			continue
		}
		size := s.a.Distance(s.b)
		for ; size > 0 && try*length/tries < walked+size; try++ {
			anchor := s.a.Toward(s.b, (try*length/tries-walked)/size)
			rightward := math.Copysign(size, s.b.X-s.a.X)
			upX, upY := (s.b.Y-s.a.Y)/rightward, (s.a.X-s.b.X)/rightward
			for _, side := range []float64{1, -1} {
				box := beside(anchor, side*upX, side*upY, gap, text)
				room := v.clearance(box, owner, ample)
				if room < 2*gap {
					continue
				}
				// Best is far from other curves, above its own, clear of the
				// guides, and toward the right, where the eye leaves the curve.
				score := room/ample + 0.1*side - 0.35*math.Abs((box.Centre().X-v.frame.Left)/v.frame.Width()-0.72)
				if v.nearGuideOrEdge(box.Grown(0.55 * em)) {
					score -= 0.3
				}
				if score > bestScore+1e-9 {
					best, bestScore = box, score
				}
			}
		}
		walked += size
	}
	if math.IsInf(bestScore, -1) {
		return false
	}
	v.writeIn(best, text, color)
	return true
}

func (v *view) nearGuideOrEdge(box canvas.Rect) bool {
	return !v.frame.Holds(box) || slices.ContainsFunc(v.taken.segments, func(s segment) bool {
		return s.owner == guideLine && s.bounds.Overlaps(box)
	})
}

// labelPoint writes a label near a point, with a leader line if it is not close.
func (v *view) labelPoint(anchor canvas.Point, label string) {
	const directions = 16
	if label == "" {
		return
	}
	em, text := v.em(), v.smallFont().Set(label)
	for ring, gap := 0, 0.45*em; gap < 9*em; ring, gap = ring+1, gap+0.45*em {
		var best canvas.Rect
		bestScore := math.Inf(-1)
		for i := range directions {
			dy, dx := math.Sincos(-2 * math.Pi * float64(i) / directions)
			box := beside(anchor, dx, dy, gap, text)
			box = nudgedToward(box, anchor, gap)
			room := v.clearance(box, guideLine, em)
			if score := room - 0.1*em*dy - 4*em*float64(v.crossings(anchor, box)); room >= 0 && score > bestScore+1e-9 {
				best, bestScore = box, score
			}
		}
		// A leader may cross a curve only when nothing nearer would do.
		if bestScore < -em && ring < 8 || math.IsInf(bestScore, -1) {
			continue
		}
		if end := best.Grown(0.1 * em).Nearest(anchor); ring >= 2 {
			leader := []canvas.Point{anchor.Toward(end, 0.35*em/anchor.Distance(end)), end}
			v.page.Stroke(leader, canvas.Pen{Color: v.theme.Muted, Width: v.guidePen().Width})
			v.taken.addLine(leader, guideLine)
		}
		v.writeIn(best, text, v.theme.Ink)
		return
	}
	v.noRoom(label)
}

// nudgedToward moves a box straight toward anchor until it is gap away.
func nudgedToward(box canvas.Rect, anchor canvas.Point, gap float64) canvas.Rect {
	nearest := box.Nearest(anchor)
	target := anchor.Toward(nearest, gap/anchor.Distance(nearest))
	centre := box.Centre()
	return canvas.Centred(canvas.Point{X: centre.X + target.X - nearest.X, Y: centre.Y + target.Y - nearest.Y}, box.Width(), box.Height())
}

// crossings counts the curves and labels between a point and a box.
func (v *view) crossings(anchor canvas.Point, box canvas.Rect) (count int) {
	end := box.Nearest(anchor)
	start := anchor.Toward(end, 0.4*v.em()/anchor.Distance(end))
	side := func(a, b, p canvas.Point) bool { return (b.X-a.X)*(p.Y-a.Y) > (b.Y-a.Y)*(p.X-a.X) }
	for _, s := range v.taken.segments {
		if s.owner != guideLine && side(start, end, s.a) != side(start, end, s.b) && side(s.a, s.b, start) != side(s.a, s.b, end) {
			count++
		}
	}
	for _, other := range v.taken.boxes {
		if _, _, crosses := other.Cross(start, end); crosses && !other.Holds(canvas.Around(anchor)) {
			count += 2
		}
	}
	return count
}

// labelAlong writes a label at the first free place that slide offers, as its
// argument goes from 0 to 1.
func (v *view) labelAlong(label string, slide func(share float64, text typeset.Line) []canvas.Rect) {
	const steps = 30
	if label == "" {
		return
	}
	text := v.smallFont().Set(label)
	for _, margin := range []float64{0.5 * v.em(), 0} {
		for i := range steps + 1 {
			for _, box := range slide(float64(i)/steps, text) {
				if v.clearance(box, guideLine, v.em()) >= margin {
					v.writeIn(box, text, v.theme.Muted)
					return
				}
			}
		}
	}
	v.noRoom(label)
}

func (v *view) noRoom(label string) {
	v.notes = append(v.notes, "there is no room for the label "+diag.Quote(markup.Plain(label))+"; shorten it or enlarge the figure")
}
