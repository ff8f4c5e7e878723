package canvas

import (
	"encoding/binary"
	"image"
	"maps"
	"math/bits"
	"slices"

	"github.com/greekplot/greekplot/render/internal/typeset"
)

// fontTable is big-endian TrueType data as it is built.
type fontTable []byte

func (t *fontTable) shorts(values ...int) {
	for _, v := range values {
		*t = binary.BigEndian.AppendUint16(*t, uint16(v))
	}
}

func (t *fontTable) longs(values ...uint32) {
	for _, v := range values {
		*t = binary.BigEndian.AppendUint32(*t, v)
	}
}

func (t *fontTable) pad() {
	for len(*t)%4 != 0 {
		*t = append(*t, 0)
	}
}

func (t fontTable) checksum() (sum uint32) {
	for i, b := range t {
		sum += uint32(b) << (24 - 8*(i%4))
	}
	return sum
}

// The height of a line above and below its baseline, in thousandths of the size.
const fontAscent, fontDescent = 890, -220

// subsetGlyph is a shape with the two ways that a PDF reader looks it up.
type subsetGlyph struct {
	*typeset.Shape
	character rune   // below U+FFFF
	name      string // may be empty
}

func subsetBounds(glyphs []subsetGlyph) (bounds image.Rectangle) {
	for _, glyph := range glyphs {
		bounds = bounds.Union(glyph.Bounds)
	}
	return bounds
}

// subsetTrueType builds a font with just the tables that PDF asks for. Glyph 0
// is empty and the others follow in order. Writing it from the outlines that
// the other formats draw works for any kind of font file.
func subsetTrueType(glyphs []subsetGlyph) []byte {
	var glyf, head, hhea, hmtx, loca, maxp fontTable
	mostPoints, mostContours, widest := 0, 0, 0
	for _, glyph := range append([]subsetGlyph{{Shape: &typeset.Shape{}}}, glyphs...) {
		loca.longs(uint32(len(glyf)))
		points, contours := glyf.glyph(glyph.Shape)
		hmtx.shorts(glyph.Advance, glyph.Bounds.Min.X)
		mostPoints, mostContours, widest = max(mostPoints, points), max(mostContours, contours), max(widest, glyph.Advance)
	}
	loca.longs(uint32(len(glyf)))

	const version, magic, fileChecksum = 0x00010000, 0x5F0F3CF5, 0xB1B0AFBA
	box, count := subsetBounds(glyphs), len(glyphs)+1
	head.longs(version, version, 0, magic)
	head.shorts(3, typeset.Em, 0, 0, 0, 0, 0, 0, 0, 0) // flags, size, two dates
	head.shorts(box.Min.X, box.Min.Y, box.Max.X, box.Max.Y)
	head.shorts(0, 8, 2, 1, 0) // style, smallest size, direction, long offsets, glyph format
	hhea.longs(version)
	hhea.shorts(typeset.Em*fontAscent/1000, typeset.Em*fontDescent/1000, 0, widest, 0, 0, widest, 1, 0, 0, 0, 0, 0, 0, 0, count)
	maxp.longs(version)
	maxp.shorts(count, mostPoints, mostContours, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0)

	tables := []struct {
		tag  string
		data fontTable
	}{
		{"cmap", characterMap(glyphs)}, {"glyf", glyf}, {"head", head}, {"hhea", hhea},
		{"hmtx", hmtx}, {"loca", loca}, {"maxp", maxp}, {"post", glyphNames(glyphs)},
	}
	var file, body fontTable
	file.longs(version)
	file.shorts(len(tables))
	file.searchHints(len(tables), 16)
	bodyStart, headStart := 12+16*len(tables), 0
	for _, table := range tables {
		if table.tag == "head" {
			headStart = bodyStart + len(body)
		}
		file = append(file, table.tag...)
		file.longs(table.data.checksum(), uint32(bodyStart+len(body)), uint32(len(table.data)))
		body = append(body, table.data...)
		body.pad()
	}
	file = append(file, body...)
	binary.BigEndian.PutUint32(file[headStart+8:], fileChecksum-file.checksum())
	return file
}

// searchHints writes the three numbers that precede a sorted list of entries.
func (t *fontTable) searchHints(entries, size int) {
	steps := bits.Len(uint(entries)) - 1
	t.shorts(size<<steps, steps, size*entries-size<<steps)
}

// characterMap is a Windows Unicode table with a range for each character.
func characterMap(glyphs []subsetGlyph) (t fontTable) {
	const closing = 0xFFFF
	ids := map[int]int{closing: 0}
	for i, glyph := range glyphs {
		ids[int(glyph.character)] = i + 1
	}
	characters := slices.Sorted(maps.Keys(ids))
	t.shorts(0, 1, 3, 1, 0, 12)               // version, one table, Windows, Unicode, its offset
	t.shorts(4, 16+8*len(ids), 0, 2*len(ids)) // format, length, language, twice the ranges
	t.searchHints(len(ids), 2)
	t.shorts(characters...)
	t.shorts(0)
	t.shorts(characters...)
	for _, c := range characters {
		t.shorts(ids[c] - c)
	}
	return append(t, make([]byte, 2*len(ids))...)
}

// glyphNames is the table in which a reader finds a name that it cannot turn
// into a character.
func glyphNames(glyphs []subsetGlyph) (t fontTable) {
	const version = 0x00020000
	t.longs(version, 0, 0, 0, 0, 0, 0, 0)
	t.shorts(len(glyphs)+1, 0)
	var names []byte
	next := 258 // the lower numbers are Apple's standard names
	for _, glyph := range glyphs {
		if glyph.name == "" {
			t.shorts(0)
			continue
		}
		t.shorts(next)
		names, next = append(append(names, byte(len(glyph.name))), glyph.name...), next+1
	}
	return append(t, names...)
}

// glyph appends one outline.
func (t *fontTable) glyph(shape *typeset.Shape) (points, contours int) {
	if len(shape.Outline) == 0 {
		return 0, 0
	}
	const offCurve, onCurve = 0, 1
	var flags, xs, ys, ends fontTable
	var at image.Point
	add := func(p image.Point, flag byte) {
		flags = append(flags, flag)
		xs.shorts(p.X - at.X)
		ys.shorts(p.Y - at.Y)
		at = p
	}
	for i, segment := range shape.Outline {
		if segment.Kind == typeset.Curve {
			add(segment.Control, offCurve)
		}
		add(segment.To, onCurve)
		if i+1 == len(shape.Outline) || shape.Outline[i+1].Kind == typeset.Move {
			ends.shorts(len(flags) - 1)
		}
	}
	box := shape.Bounds
	t.shorts(len(ends)/2, box.Min.X, box.Min.Y, box.Max.X, box.Max.Y)
	*t = append(*t, ends...)
	t.shorts(0) // no hinting instructions
	*t = append(append(append(*t, flags...), xs...), ys...)
	t.pad()
	return len(flags), len(ends) / 2
}
