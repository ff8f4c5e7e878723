// Package typeset turns labels, with their mathematics, into positioned glyphs.
// Every output format draws the same glyphs at the same places.
package typeset

import (
	"bytes"
	"errors"
	"image"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// Face is one font file. It is safe for concurrent use.
type Face struct {
	Name string // the PostScript name, in ASCII letters, digits and hyphens

	font   *sfnt.Font
	mu     sync.Mutex
	buffer sfnt.Buffer
	shapes map[rune]*Shape
	kerns  map[[2]sfnt.GlyphIndex]int
}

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
		Name: name, font: parsed,
		shapes: map[rune]*Shape{}, kerns: map[[2]sfnt.GlyphIndex]int{},
	}, nil
}

// rawScale makes sfnt return font units in place of 26.6 pixels.
func (f *Face) rawScale() fixed.Int26_6 { return Em }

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
	shape := &Shape{Advance: int(advance), id: uint32(index)}
	if index == 0 || err != nil {
		shape, segments = emptyBox, nil
	}
	point := func(p fixed.Point26_6) image.Point { return image.Pt(int(p.X), -int(p.Y)) }
	for _, s := range segments {
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			shape.add(Segment{Kind: Move, To: point(s.Args[0])})
		case sfnt.SegmentOpLineTo:
			shape.add(Segment{Kind: Straight, To: point(s.Args[0])})
		case sfnt.SegmentOpQuadTo:
			shape.add(Segment{Curve, point(s.Args[0]), point(s.Args[1])})
		}
	}
	f.shapes[r] = shape
	return shape
}

func (f *Face) kern(left, right *Shape) int {
	f.mu.Lock()
	defer f.mu.Unlock()
	pair := [2]sfnt.GlyphIndex{sfnt.GlyphIndex(left.id), sfnt.GlyphIndex(right.id)}
	kern, ok := f.kerns[pair]
	if !ok {
		units, _ := f.font.Kern(&f.buffer, sfnt.GlyphIndex(left.id), sfnt.GlyphIndex(right.id), f.rawScale(), font.HintingNone)
		kern = int(units)
		f.kerns[pair] = kern
	}
	return kern
}
