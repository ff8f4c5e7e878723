// Package typeset turns labels, with their mathematics, into positioned glyphs.
// Every output format draws the same glyphs at the same places.
package typeset

import (
	"bytes"
	"errors"
	"image"
	"math"
	"strings"
	"sync"
	"unicode"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/font/opentype/tables"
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
}

var errUnreadable = errors.New("the file is not a readable TrueType or OpenType font; name a .ttf, .otf or .ttc file")

// parseFace reads a font, or the first of a collection. A variable font is set
// at its regular weight.
func parseFace(data []byte) (face *Face, err error) {
	defer survive(func() { face, err = nil, errUnreadable })
	files, err := opentype.NewLoaders(bytes.NewReader(data))
	if err != nil || len(files) == 0 {
		return nil, errUnreadable
	}
	// go-text takes a file that is cut short for a font without glyphs.
	for _, name := range []string{"glyf", "loca", "CFF ", "CFF2", "hmtx"} {
		if tag := opentype.MustNewTag(name); files[0].HasTable(tag) {
			if _, err := files[0].RawTable(tag); err != nil {
				return nil, errUnreadable
			}
		}
	}
	parsed, err := font.NewFont(files[0])
	if err != nil {
		return nil, errUnreadable
	}
	face = &Face{
		Name: postScriptName(files[0]), font: font.NewFace(parsed), kerning: newKerning(parsed),
		shapes: map[font.GID]*Shape{}, kerns: map[[2]font.GID]int{},
	}
	face.font.SetVariations([]font.Variation{{Tag: opentype.MustNewTag("wght"), Value: float32(font.WeightNormal)}})
	face.outline = face.font.GlyphDataOutline
	return face, nil
}

// survive, deferred, calls instead after a panic, which go-text raises on some
// damaged files.
func survive(instead func()) {
	if recover() != nil {
		instead()
	}
}

func postScriptName(file *opentype.Loader) string {
	const nameID, longest = 6, 63
	table, _ := file.RawTable(opentype.MustNewTag("name")) // a font needs no name
	names, _, _ := tables.ParseName(table)
	name := strings.Map(func(r rune) rune {
		if r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-') {
			return r
		}
		return -1
	}, names.Name(nameID))
	if name == "" {
		return "Unnamed"
	}
	return name[:min(len(name), longest)]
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
	id, ok := f.font.NominalGlyph(r)
	if !ok || id == 0 {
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
			p[i] = image.Pt(f.units(arg.X), f.units(arg.Y))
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
