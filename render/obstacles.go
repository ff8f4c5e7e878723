package render

import (
	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/render/internal/geom"
)

// The owners of lines that are not curves.
const (
	guideLine = -1
	markLine  = -2
	bandEdge  = -3 // not drawn
)

// obstacles is what a label inside a frame must not touch.
type obstacles struct {
	segments []segment
	boxes    []vg.Rectangle
	reserved []vg.Rectangle // around the numbers on contours
	tints    []tint
	dots     []vg.Point // of marks
	crossable
}

// crossable is what a label may cross when it has no better place.
type crossable struct {
	overFaint  bool // the guides that nobody asked for
	overGuides bool // those, the author's lines and zero
	overBands  bool // the edge of a band or a fill
}

// tint is a coloured area. A label inside a named one would seem to name it too.
type tint struct {
	outline []vg.Point
	named   bool
}

// tinted reports whether a box reaches into any tint, and into a named one.
func (o *obstacles) tinted(box vg.Rectangle) (some, named bool) {
	for _, t := range o.tints {
		if geom.Reaches(box, t.outline) {
			some, named = true, named || t.named
		}
	}
	return some, named
}

type segment struct {
	a, b   vg.Point
	bounds vg.Rectangle
	owner  int // a curve's index, guideLine or markLine
	faint  bool
}

func (o *obstacles) addLine(points []vg.Point, owner int) {
	for i := 1; i < len(points); i++ {
		o.segments = append(o.segments, segment{a: points[i-1], b: points[i], bounds: geom.Around(points[i-1], points[i]), owner: owner})
	}
}

// yields reports whether a line may run through a label of owner's. A curve's
// label may straddle the edge of a band.
func (o *obstacles) yields(line *segment, owner int) bool {
	return line.owner == guideLine && (o.overGuides || o.overFaint && line.faint) || line.owner == bandEdge && (o.overBands || owner >= 0)
}

func (o *obstacles) addBox(box vg.Rectangle) { o.boxes = append(o.boxes, box) }

func (s *segment) distanceTo(box vg.Rectangle) vg.Length {
	if geom.Crosses(box, s.a, s.b) {
		return 0
	}
	distance := min(geom.Distance(s.a, geom.Nearest(box, s.a)), geom.Distance(s.b, geom.Nearest(box, s.b)))
	for _, corner := range [...]vg.Point{{X: box.Min.X, Y: box.Max.Y}, {X: box.Max.X, Y: box.Max.Y}, {X: box.Min.X, Y: box.Min.Y}, {X: box.Max.X, Y: box.Min.Y}} {
		distance = min(distance, geom.DistanceToSegment(corner, s.a, s.b))
	}
	return distance
}

// clearance returns how far a box is from the nearest line that is neither a
// guide nor owner's, up to limit. It is negative if the box touches anything.
func (v *view) clearance(box vg.Rectangle, owner int, limit vg.Length) vg.Length {
	touching := 0.12*v.em() + v.curveWidth()/2
	if !geom.Holds(geom.Grown(v.frame, 0.01), geom.Rect(box.Min.X-2*touching, box.Min.Y-touching, box.Max.X, box.Max.Y)) {
		return -1
	}
	near, far := geom.Grown(box, touching), geom.Grown(box, limit)
	if geom.OverlapsAny(near, v.taken.boxes) || geom.OverlapsAny(near, v.taken.reserved) {
		return -1
	}
	for i := range v.taken.segments {
		s := &v.taken.segments[i]
		harmless := s.owner == owner || s.owner == guideLine || s.owner == bandEdge
		if !geom.Overlap(s.bounds, far) || harmless && !geom.Overlap(s.bounds, near) || v.taken.yields(s, owner) {
			continue
		}
		distance := s.distanceTo(box)
		if distance < touching {
			return -1
		}
		if !harmless && distance < limit {
			limit, far = distance, geom.Grown(box, distance)
		}
	}
	return limit
}

// claim keeps later labels and the guides off a box.
func (v *view) claim(box vg.Rectangle) {
	box = geom.Grown(box, 0.15*v.em())
	if v.taken.addBox(box); v.taken.overGuides || v.taken.overFaint {
		v.gaps = append(v.gaps, box)
	}
}
