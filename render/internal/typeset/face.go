// Package typeset turns labels, with their mathematics, into positioned glyphs.
// Every output format draws the same glyphs at the same places.
package typeset

import (
	"image"
	"math"
	"slices"
	"sync"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/harfbuzz"
)

// Face is one font file. It is safe for concurrent use.
type Face struct {
	Name string // the PostScript name, in ASCII letters, digits and hyphens

	mu      sync.Mutex
	font    *font.Face
	outline func(font.GID) (font.GlyphOutline, bool)
	kerning kerning
	shapes  map[font.GID]*Shape
	kerns   map[[2]font.GID]int
	shaper  *harfbuzz.Font
	buffer  *harfbuzz.Buffer
	italic  bool
	slant   float32 // added to upright outlines
}

func newFace(name string, parsed *font.Font, weight font.Weight) *Face {
	face := &Face{
		Name: name, font: font.NewFace(parsed), kerning: newKerning(parsed),
		shapes: map[font.GID]*Shape{}, kerns: map[[2]font.GID]int{},
	}
	face.font.SetVariations([]font.Variation{{Tag: opentype.MustNewTag("wght"), Value: float32(weight)}})
	face.outline = face.font.GlyphDataOutline
	return face
}

// slanted stands in for the italic of a face that has none.
func (f *Face) slanted() *Face {
	if f.italic {
		return f
	}
	face := newFace(f.Name+"-Slanted", f.font.Font, font.WeightNormal)
	face.font.SetCoords(f.font.Coords())
	face.slant = 0.2
	return face
}

// survive, deferred, calls instead after a panic, which go-text raises on some
// damaged files.
func survive(instead func()) {
	if recover() != nil {
		instead()
	}
}

// units turns the font's own units into glyph units.
func (f *Face) units(length float32) int {
	return int(math.Round(float64(length) * Em / float64(f.font.Upem())))
}

// shape returns the glyph for a character. A damaged glyph is treated as a
// missing one, which earns a warning.
func (f *Face) shape(r rune) (shape *Shape) {
	f.mu.Lock()
	defer f.mu.Unlock()
	defer survive(func() { shape = emptyBox })
	id, ok := f.font.NominalGlyph(f.standIn(r))
	if !ok {
		return emptyBox
	}
	return f.loaded(id)
}

// standIn is the character to draw for r. Many fonts leave out the hyphens that
// differ from the plain one only in how lines break.
func (f *Face) standIn(r rune) rune {
	if r == '\u2010' || r == '\u2011' {
		if _, ok := f.font.NominalGlyph(r); !ok {
			return '-'
		}
	}
	return r
}

// Lacks returns the characters of a cluster that are to blame for a missing glyph.
func (f *Face) Lacks(cluster string) []rune {
	lacking := slices.DeleteFunc([]rune(cluster), func(r rune) bool { return isInvisible(r) || !f.shape(r).Missing })
	if len(lacking) == 0 {
		return []rune(cluster)
	}
	return lacking
}

// glyph is shape for a glyph of a built-in font that has no character.
func (f *Face) glyph(id font.GID) *Shape {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.loaded(id)
}

func (f *Face) loaded(id font.GID) *Shape {
	if id == 0 {
		return emptyBox
	}
	if f.shapes[id] == nil {
		f.shapes[id] = f.load(id)
	}
	return f.shapes[id]
}

func (f *Face) load(id font.GID) *Shape {
	outline, ok := f.outline(id)
	shape := &Shape{Advance: f.units(f.font.HorizontalAdvance(id)), id: id}
	var at image.Point
	for _, segment := range outline.Segments {
		var p [3]image.Point
		for i, arg := range segment.ArgsSlice() {
			p[i] = image.Pt(f.units(arg.X+float32(f.slant*arg.Y)), f.units(arg.Y))
			ok = ok && p[i].In(glyphRoom)
		}
		switch {
		case !ok:
		case segment.Op == opentype.SegmentOpMoveTo || len(shape.Outline) == 0:
			shape.add(Segment{Kind: Move, To: p[0]})
		case segment.Op == opentype.SegmentOpLineTo:
			shape.add(Segment{Kind: Straight, To: p[0]})
		case segment.Op == opentype.SegmentOpQuadTo:
			shape.add(Segment{Curve, p[0], p[1]})
		default:
			shape.addCubic([4]image.Point{at, p[0], p[1], p[2]})
		}
		at = p[len(segment.ArgsSlice())-1]
	}
	if !ok || shape.Advance < 0 || shape.Advance >= glyphRoom.Dx() {
		return emptyBox
	}
	return shape
}

func (f *Face) kern(left, right *Shape) (kern int) {
	if left.Missing || right.Missing {
		return 0
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	defer survive(func() { kern = 0 })
	pair := [2]font.GID{left.id, right.id}
	kern, ok := f.kerns[pair]
	if !ok {
		kern = f.units(float32(f.kerning.between(left.id, right.id)))
		f.kerns[pair] = kern
	}
	return kern
}
