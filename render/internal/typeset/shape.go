package typeset

import (
	"image"
	"math"
	"math/cmplx"

	"github.com/go-text/typesetting/font"
)

// Em is the font size in glyph units. Every face is scaled to it.
const Em = 2048

// glyphRoom holds any glyph that is not damaged, and keeps each step of its
// outline within the 16 bits that a PDF's font has for it.
var glyphRoom = image.Rect(-7*Em, -7*Em, 8*Em, 8*Em)

// Shape is one glyph of a face, in glyph units with y upward.
type Shape struct {
	Missing bool // the face lacks the character, and an empty box is drawn
	Advance int
	Outline []Segment
	Bounds  image.Rectangle // around the outline's points
	id      font.GID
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

// addCubic adds a PostScript curve as quadratic ones, within a unit of it
// before they are rounded.
func (s *Shape) addCubic(points [4]image.Point) {
	var p [4]complex128
	for i, point := range points {
		p[i] = complex(float64(point.X), float64(point.Y))
	}
	// The curve is p[0] + bt + ct² + dt³, and a quadratic misses by √3/36 of d.
	b, c, d := 3*(p[1]-p[0]), 3*(p[0]-2*p[1]+p[2]), p[3]-p[0]+3*(p[1]-p[2])
	pieces := max(1, math.Ceil(math.Cbrt(cmplx.Abs(d)*math.Sqrt(3)/36)))
	at := func(t complex128) complex128 { return p[0] + t*(b+t*(c+t*d)) }
	slope := func(t complex128) complex128 { return b + t*(2*c+3*t*d) }
	// The nudge settles exact halves, which are common, whatever their last bit.
	rounded := func(z complex128) image.Point {
		return image.Pt(int(math.Round(real(z)+1e-6)), int(math.Round(imag(z)+1e-6)))
	}
	for i := range int(pieces) {
		from, to := complex(float64(i)/pieces, 0), complex(float64(i+1)/pieces, 0)
		control := (at(from)+at(to))/2 + (slope(from)-slope(to))*(to-from)/4
		s.add(Segment{Curve, rounded(control), rounded(at(to))})
	}
}

// mapped returns the shape with each point moved.
func (s *Shape) mapped(move func(image.Point) image.Point) *Shape {
	moved := &Shape{Advance: s.Advance, id: s.id}
	for _, segment := range s.Outline {
		moved.add(Segment{segment.Kind, move(segment.Control), move(segment.To)})
	}
	return moved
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
