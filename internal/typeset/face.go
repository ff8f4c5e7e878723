// Package typeset turns labels, with their mathematics, into positioned glyphs.
// Every output format draws the same glyphs at the same places.
package typeset

import (
	"bytes"
	"errors"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// Face is one font file. It is safe for concurrent use.
type Face struct {
	Name       string // the PostScript name, in ASCII letters, digits and hyphens
	UnitsPerEm int

	font   *sfnt.Font
	mu     sync.Mutex
	buffer sfnt.Buffer
	shapes map[rune]*Shape
	kerns  map[[2]sfnt.GlyphIndex]int
}

// Shape is a character as one face draws it, in font units with y downward.
type Shape struct {
	Rune    rune
	Missing bool // the face lacks it, and an empty box is drawn
	Advance int
	Outline []Segment
	index   sfnt.GlyphIndex
}

// Segment is one step of an outline: a move that starts a contour, a straight
// line, or a quadratic curve through Control.
type Segment struct {
	Kind        SegmentKind
	Control, To [2]int
}

// SegmentKind tells the steps of an outline apart.
type SegmentKind uint8

// The kinds of Segment.
const (
	Move SegmentKind = iota
	Straight
	Curve
)

func parseFace(data []byte) (*Face, error) {
	if bytes.HasPrefix(data, []byte("OTTO")) {
		return nil, errors.New("the font has PostScript (CFF) outlines; name a TrueType (.ttf) file")
	}
	parsed, err := sfnt.Parse(data)
	if err != nil {
		return nil, errors.New("the file is not a readable TrueType font; name a .ttf file")
	}
	name, _ := parsed.Name(nil, sfnt.NameIDPostScript)
	name = strings.Map(func(r rune) rune {
		if r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-') {
			return r
		}
		return -1
	}, name)
	if name == "" {
		name = "Unnamed"
	}
	return &Face{
		Name: name, UnitsPerEm: int(parsed.UnitsPerEm()), font: parsed,
		shapes: map[rune]*Shape{}, kerns: map[[2]sfnt.GlyphIndex]int{},
	}, nil
}

// rawScale makes sfnt return font units in place of 26.6 pixels.
func (f *Face) rawScale() fixed.Int26_6 { return fixed.Int26_6(f.UnitsPerEm) }

func (f *Face) shape(r rune) *Shape {
	f.mu.Lock()
	defer f.mu.Unlock()
	if known, ok := f.shapes[r]; ok {
		return known
	}
	// A damaged glyph is treated as a missing one, which earns a warning.
	index, _ := f.font.GlyphIndex(&f.buffer, r)
	advance, _ := f.font.GlyphAdvance(&f.buffer, index, f.rawScale(), font.HintingNone)
	segments, err := f.font.LoadGlyph(&f.buffer, index, f.rawScale(), nil)
	shape := &Shape{Rune: r, Advance: int(advance), index: index}
	if index == 0 || err != nil {
		shape, segments = emptyBox(r, f.UnitsPerEm), nil
	}
	point := func(p fixed.Point26_6) [2]int { return [2]int{int(p.X), int(p.Y)} }
	for _, s := range segments {
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			shape.Outline = append(shape.Outline, Segment{Kind: Move, To: point(s.Args[0])})
		case sfnt.SegmentOpLineTo:
			shape.Outline = append(shape.Outline, Segment{Kind: Straight, To: point(s.Args[0])})
		case sfnt.SegmentOpQuadTo:
			shape.Outline = append(shape.Outline, Segment{Curve, point(s.Args[0]), point(s.Args[1])})
		}
	}
	f.shapes[r] = shape
	return shape
}

// emptyBox stands for a missing character, since a font's own sign may be blank.
func emptyBox(r rune, em int) *Shape {
	left, right, top, side := em/10, em*6/10, -em*2/3, em/20
	shape := &Shape{Rune: r, Missing: true, Advance: em * 7 / 10}
	for _, contour := range [][][2]int{
		{{left, 0}, {left, top}, {right, top}, {right, 0}},
		{{left + side, -side}, {right - side, -side}, {right - side, top + side}, {left + side, top + side}},
	} {
		shape.Outline = append(shape.Outline, Segment{Kind: Move, To: contour[3]})
		for _, corner := range contour {
			shape.Outline = append(shape.Outline, Segment{Kind: Straight, To: corner})
		}
	}
	return shape
}

func (f *Face) kern(left, right *Shape) int {
	// Digits keep one width so that columns of numbers line up.
	if unicode.IsDigit(left.Rune) || left.Rune == ' ' || right.Rune == ' ' {
		return 0
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	pair := [2]sfnt.GlyphIndex{left.index, right.index}
	kern, ok := f.kerns[pair]
	if !ok {
		units, _ := f.font.Kern(&f.buffer, left.index, right.index, f.rawScale(), font.HintingNone)
		kern = int(units)
		f.kerns[pair] = kern
	}
	return kern
}

// Bounds returns the box around the outline's points.
func (s *Shape) Bounds() (low, high [2]int) {
	for i, segment := range s.Outline {
		if i == 0 {
			low, high = segment.To, segment.To
		}
		for axis := range 2 {
			low[axis], high[axis] = min(low[axis], segment.To[axis]), max(high[axis], segment.To[axis])
			if segment.Kind == Curve {
				low[axis], high[axis] = min(low[axis], segment.Control[axis]), max(high[axis], segment.Control[axis])
			}
		}
	}
	return low, high
}
