package typeset

import "image"

// Em is the font size in glyph units. Every face is scaled to it.
const Em = 2048

// Shape is one glyph of a face, in glyph units with y upward.
type Shape struct {
	Missing bool // the face lacks the character, and an empty box is drawn
	Advance int
	Outline []Segment
	Bounds  image.Rectangle // around the outline's points
	id      uint32          // the glyph's number in its font file
}

// Segment is one step of an outline: a move that starts a contour, a straight
// line, or a quadratic curve through Control.
type Segment struct {
	Kind        SegmentKind
	Control, To image.Point
}

// SegmentKind tells the steps of an outline apart.
type SegmentKind uint8

// The kinds of Segment.
const (
	Move SegmentKind = iota
	Straight
	Curve
)

func (s *Shape) add(segment Segment) {
	if len(s.Outline) == 0 {
		s.Bounds = image.Rectangle{segment.To, segment.To}
	}
	s.Outline = append(s.Outline, segment)
	s.include(segment.To)
	if segment.Kind == Curve {
		s.include(segment.Control)
	}
}

func (s *Shape) include(p image.Point) {
	b := s.Bounds
	s.Bounds = image.Rect(min(b.Min.X, p.X), min(b.Min.Y, p.Y), max(b.Max.X, p.X), max(b.Max.Y, p.Y))
}

// emptyBox stands for a missing character, since a font's own sign may be blank.
var emptyBox = func() *Shape {
	const left, right, top, side = Em / 10, Em * 6 / 10, Em * 2 / 3, Em / 20
	shape := &Shape{Missing: true, Advance: Em * 7 / 10}
	for _, contour := range [][]image.Point{
		{{left, 0}, {left, top}, {right, top}, {right, 0}},
		{{left + side, side}, {right - side, side}, {right - side, top - side}, {left + side, top - side}},
	} {
		shape.add(Segment{Kind: Move, To: contour[3]})
		for _, corner := range contour {
			shape.add(Segment{Kind: Straight, To: corner})
		}
	}
	return shape
}()
