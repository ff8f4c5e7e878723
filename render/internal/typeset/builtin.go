package typeset

import (
	"bytes"
	"slices"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/font/opentype/tables"
)

// builtInFace reads one of the program's own TrueType files. go-text would
// decode its 2,600 outlines at once, which takes ten times as long as the rest,
// so it is given the file without them and they are decoded as they are needed.
func builtInFace(data []byte) *Face {
	file := must(opentype.NewLoader(bytes.NewReader(data)))
	table := func(name string) []byte { return must(file.RawTable(opentype.MustNewTag(name))) }
	var kept []opentype.Table
	for _, name := range []string{"GDEF", "GPOS", "GSUB", "cmap", "head", "hhea", "hmtx", "kern", "maxp", "name"} {
		kept = append(kept, opentype.Table{Tag: opentype.MustNewTag(name), Content: table(name)})
	}
	face, offsets := must(ReadFile(opentype.WriteTTF(kept))).first, table("loca")
	glyphs := glyphTable{table("glyf"), must(tables.ParseLoca(offsets, len(offsets)/4-1, true))}
	face.outline = func(id font.GID) (font.GlyphOutline, bool) {
		return font.GlyphOutline{Segments: glyphs.outline(id)}, true
	}
	return face
}

func builtInPostScript(data []byte) *Face { return must(ReadFile(data)).first }

func must[T any](value T, err error) T {
	if err != nil {
		panic("built-in font: " + err.Error())
	}
	return value
}

// glyphTable is a TrueType font's outlines, undecoded. It reads only what the
// built-in fonts use.
type glyphTable struct {
	data    []byte
	offsets []uint32
}

func (t glyphTable) outline(id font.GID) (segments []font.Segment) {
	glyph := must(tables.ParseGlyf(t.data, t.offsets[id:id+2]))[0]
	switch data := glyph.Data.(type) {
	case tables.SimpleGlyph:
		start := 0
		for _, last := range data.EndPtsOfContours {
			segments = appendContour(segments, data.Points[start:last+1])
			start = int(last) + 1
		}
	case tables.CompositeGlyph:
		for _, part := range data.Glyphs {
			dx, dy := part.ArgsAsTranslation()
			for _, segment := range t.outline(font.GID(part.GlyphIndex)) {
				for i, p := range segment.Args {
					segment.Args[i].X = p.X*part.Scale[0] + p.Y*part.Scale[2] + float32(dx)
					segment.Args[i].Y = p.X*part.Scale[1] + p.Y*part.Scale[3] + float32(dy)
				}
				segments = append(segments, segment)
			}
		}
	}
	return segments
}

// appendContour adds a closed ring of points. Between two points off the curve
// lies one on it, half way.
func appendContour(segments []font.Segment, points []tables.GlyphContourPoint) []font.Segment {
	onCurve := func(p tables.GlyphContourPoint) bool { return p.Flag&1 != 0 }
	var ring []tables.GlyphContourPoint
	for i, p := range points {
		ring = append(ring, p)
		if next := points[(i+1)%len(points)]; !onCurve(p) && !onCurve(next) {
			ring = append(ring, tables.GlyphContourPoint{Flag: 1, X: (p.X + next.X) / 2, Y: (p.Y + next.Y) / 2})
		}
	}
	first := slices.IndexFunc(ring, onCurve)
	ring = slices.Concat(ring[first:], ring[:first+1])
	at := func(i int) font.SegmentPoint { return font.SegmentPoint{X: float32(ring[i].X), Y: float32(ring[i].Y)} }
	for i, p := range ring {
		switch {
		case i == 0:
			segments = append(segments, font.Segment{Op: opentype.SegmentOpMoveTo, Args: [3]font.SegmentPoint{at(i)}})
		case !onCurve(p):
			segments = append(segments, font.Segment{Op: opentype.SegmentOpQuadTo, Args: [3]font.SegmentPoint{at(i), at(i + 1)}})
		case onCurve(ring[i-1]):
			segments = append(segments, font.Segment{Op: opentype.SegmentOpLineTo, Args: [3]font.SegmentPoint{at(i)}})
		}
	}
	return segments
}
