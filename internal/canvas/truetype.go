package canvas

import (
	"encoding/binary"

	"github.com/greekplot/greekplot/internal/typeset"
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

// subsetTrueType builds a font with just the tables that PDF asks for. Glyph 0
// is empty and shapes follow in order. Writing it from the outlines that the
// other formats draw needs no knowledge of the original file.
func subsetTrueType(unitsPerEm int, shapes []*typeset.Shape) []byte {
	var glyf, head, hhea, hmtx, loca, maxp fontTable
	mostPoints, mostContours, widest := 0, 0, 0
	for _, shape := range append([]*typeset.Shape{{}}, shapes...) {
		loca.longs(uint32(len(glyf)))
		points, contours := glyf.glyph(shape)
		low, _ := shape.Bounds()
		hmtx.shorts(shape.Advance, low[0])
		mostPoints, mostContours, widest = max(mostPoints, points), max(mostContours, contours), max(widest, shape.Advance)
	}
	loca.longs(uint32(len(glyf)))

	const version, magic, fileChecksum = 0x00010000, 0x5F0F3CF5, 0xB1B0AFBA
	em, count := unitsPerEm, len(shapes)+1
	head.longs(version, version, 0, magic)
	head.shorts(3, em, 0, 0, 0, 0, 0, 0, 0, 0) // flags, size, two dates
	head.shorts(-em, -em/2, 3*em/2, 5*em/4)    // bounding box
	head.shorts(0, 8, 2, 1, 0)                 // style, smallest size, direction, long offsets, glyph format
	hhea.longs(version)
	hhea.shorts(em*89/100, -em*22/100, 0, widest, 0, 0, widest, 1, 0, 0, 0, 0, 0, 0, 0, count)
	maxp.longs(version)
	maxp.shorts(count, mostPoints, mostContours, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0)

	tables := []struct {
		tag  string
		data fontTable
	}{{"glyf", glyf}, {"head", head}, {"hhea", hhea}, {"hmtx", hmtx}, {"loca", loca}, {"maxp", maxp}}
	var file, body fontTable
	file.longs(version)
	file.shorts(len(tables), 64, 2, 16*len(tables)-64)
	bodyStart := 12 + 16*len(tables)
	for _, table := range tables {
		file = append(file, table.tag...)
		file.longs(table.data.checksum(), uint32(bodyStart+len(body)), uint32(len(table.data)))
		body = append(body, table.data...)
		body.pad()
	}
	file = append(file, body...)
	binary.BigEndian.PutUint32(file[bodyStart+len(glyf)+8:], fileChecksum-file.checksum())
	return file
}

// glyph appends one outline, with y upward as TrueType has it.
func (t *fontTable) glyph(shape *typeset.Shape) (points, contours int) {
	if len(shape.Outline) == 0 {
		return 0, 0
	}
	const offCurve, onCurve = 0, 1
	var flags, xs, ys, ends fontTable
	var at [2]int
	add := func(p [2]int, flag byte) {
		flags = append(flags, flag)
		xs.shorts(p[0] - at[0])
		ys.shorts(at[1] - p[1])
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
	low, high := shape.Bounds()
	t.shorts(len(ends)/2, low[0], -high[1], high[0], -low[1])
	*t = append(*t, ends...)
	t.shorts(0) // no hinting instructions
	*t = append(append(append(*t, flags...), xs...), ys...)
	t.pad()
	return len(flags), len(ends) / 2
}
