package typeset

import (
	"bytes"
	"encoding/binary"
	"image"
	"sort"
	"sync"

	"codeberg.org/go-fonts/latin-modern/lmmath"
	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/font/opentype/tables"
)

// mathFont is Latin Modern Math, which has the signs that text fonts lack, in
// several sizes. go-text does not read its MATH table.
type mathFont struct {
	*Face
	table     mathTable
	stretched sync.Map // of a *Shape for each stretch
}

type stretch struct {
	shape *Shape
	along axis
	size  int
}

var latinModernMath = sync.OnceValue(func() *mathFont {
	file := must(opentype.NewLoader(bytes.NewReader(lmmath.TTF)))
	return &mathFont{Face: builtInPostScript(lmmath.TTF), table: must(file.RawTable(opentype.MustNewTag("MATH")))}
})

// mathTable is OpenType's MATH table, or a part of it. It is trusted, being built in.
type mathTable []byte

func (t mathTable) number(at int) int     { return int(binary.BigEndian.Uint16(t[at:])) }
func (t mathTable) part(at int) mathTable { return t[t.number(at):] }

// index finds a glyph in a coverage table.
func (t mathTable) index(id font.GID) (int, bool) {
	glyph, count := int(id), t.number(2)
	if t.number(0) == 1 {
		return sort.Find(count, func(i int) int { return glyph - t.number(4+2*i) })
	}
	i := sort.Search(count, func(i int) bool { return t.number(6+6*i) >= glyph })
	if i == count || t.number(4+6*i) > glyph {
		return 0, false
	}
	return t.number(8+6*i) + glyph - t.number(4+6*i), true
}

// The places of the lengths that the table gives for a glyph.
const italicCorrection, accentPosition = 0, 2

func (m *mathFont) length(which int, shape *Shape) (int, bool) {
	const glyphInfo = 6
	values := m.table.part(glyphInfo).part(which)
	i, ok := values.part(0).index(shape.id)
	if !ok {
		return 0, false
	}
	return m.units(float32(int16(values.number(4 + 4*i)))), true
}

type axis int

const (
	upward axis = iota
	across
)

func (a axis) of(shape *Shape) int {
	if a == upward {
		return shape.Bounds.Dy()
	}
	return shape.Bounds.Dx()
}

// sizes lists the forms of a character, from the smallest.
func (m *mathFont) sizes(r rune, along axis) (shapes []*Shape) {
	const variantsAt = 8
	base, variants := m.shape(r), m.table.part(variantsAt)
	i, ok := variants.part(2 + 2*int(along)).index(base.id)
	if !ok {
		return []*Shape{base}
	}
	forms := variants.part(10 + 2*(i+int(along)*variants.number(6)))
	for j := range forms.number(2) {
		shapes = append(shapes, m.glyph(font.GID(forms.number(4+4*j))))
	}
	return shapes
}

// grown returns the first form of a character that reaches a size, or else the
// last one stretched.
func (m *mathFont) grown(r rune, along axis, size int) (shape *Shape) {
	const step, largest = Em / 8, 12 * Em
	for _, shape = range m.sizes(r, along) {
		if along.of(shape) >= size {
			return shape
		}
	}
	key := stretch{shape, along, min((size+step-1)/step*step, largest)}
	known, ok := m.stretched.Load(key)
	if !ok {
		middle, factor := shape.Bounds.Min.Add(shape.Bounds.Max).Div(2), float64(key.size)/float64(along.of(shape))
		known, _ = m.stretched.LoadOrStore(key, shape.mapped(func(p image.Point) image.Point {
			if along == upward {
				return image.Pt(p.X, int(float64(p.Y-middle.Y)*factor))
			}
			return image.Pt(int(float64(p.X-middle.X)*factor), p.Y)
		}))
	}
	return known.(*Shape)
}

// forScript returns the sturdier form of a glyph for scripts (1) or their scripts (2).
func (m *mathFont) forScript(shape *Shape, level int) *Shape {
	for _, feature := range m.font.GSUB.Features {
		if level == 0 || feature.Tag != opentype.MustNewTag("ssty") {
			continue
		}
		for _, table := range m.font.GSUB.Lookups[feature.LookupListIndices[0]].Subtables {
			forms := table.(tables.AlternateSubs)
			if i, ok := forms.Coverage.Index(tables.GlyphID(shape.id)); ok {
				ids := forms.AlternateSets[i].AlternateGlyphIDs
				return m.glyph(font.GID(ids[min(level, len(ids))-1]))
			}
		}
	}
	return shape
}
