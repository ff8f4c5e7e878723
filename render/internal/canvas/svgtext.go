package canvas

import (
	"crypto/sha256"
	"encoding/binary"
	"html"
	"image"
	"math"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

func (s *svg) FillString(face font.Face, at vg.Point, text string) {
	s.WriteText(s.setString(face, at, text))
}

// WriteText writes text twice: as outlines, which look the same with no font
// installed, and as invisible characters, which can be searched and copied.
func (s *svg) WriteText(t Text) {
	frame := s.current().transform.after(t.frame())
	for _, run := range t.Line.Runs {
		s.body.put("<g")
		s.body.paintAttribute("fill", t.Color)
		s.body.placement(frame.after(translation(run.Origin)).after(flip(0)))
		s.body.put("scale(")
		s.body.numbers(6, run.Size.Points()/typeset.Em)
		s.body.put(`)">`)
		for _, glyph := range run.Glyphs {
			if len(glyph.Outline) == 0 {
				continue
			}
			s.body.put(`<use xlink:href="#`, s.glyphID(glyph.Shape), `"`)
			if glyph.Offset.X != 0 {
				s.body.attribute("x", 0, float64(glyph.Offset.X))
			}
			if glyph.Offset.Y != 0 {
				s.body.attribute("y", 0, float64(-glyph.Offset.Y))
			}
			s.body.put("/>")
		}
		s.body.put("</g>\n")
	}
	s.words.put("<text")
	s.words.placement(frame.after(flip(0)))
	s.words.put(`"`)
	s.words.attribute("font-size", 1, t.Line.Size.Points())
	s.words.attribute("textLength", 1, t.Line.Width.Points())
	s.words.put(">", xmlText(t.Line.Text), "</text>\n")
}

func xmlText(text string) string { return html.EscapeString(strings.Map(markup.Printable, text)) }

// placement opens a transform attribute.
func (s *source) placement(m matrix) {
	s.put(` transform="translate(`)
	s.numbers(2, m.shift.X.Points(), m.shift.Y.Points())
	if !m.rigid() {
		s.put(")matrix(")
		s.numbers(6, m.a, m.b, m.c, m.d, 0, 0)
	} else if !m.upright() {
		s.put(")rotate(")
		s.numbers(2, m.angle()*180/math.Pi)
	}
	s.put(")")
}

// glyphID defines an outline on first use. The id is a hash of the outline, so
// any figures can be pasted into one HTML page.
func (s *svg) glyphID(shape *typeset.Shape) string {
	if id, ok := s.glyphIDs[shape]; ok {
		return id
	}
	var outline source
	var at image.Point
	step := func(to image.Point) { outline.step(image.Pt(to.X-at.X, at.Y-to.Y), 0) }
	command := ""
	for _, segment := range shape.Outline {
		if next := [...]string{typeset.Move: "m", typeset.Straight: "l", typeset.Curve: "q"}[segment.Kind]; next != command || next == "m" {
			command = next
			outline.put(command)
		}
		if segment.Kind == typeset.Curve {
			step(segment.Control)
		}
		step(segment.To)
		at = segment.To
	}
	id := hashName(outline, 7, capitals+"abcdefghijklmnopqrstuvwxyz")
	if !s.defined[id] {
		s.glyphs.put(`<path id="`, id, `" d="`, string(outline), "\"/>\n")
	}
	s.glyphIDs[shape], s.defined[id] = id, true
	return id
}

const capitals = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

// hashName spells a hash of data in a few letters.
func hashName(data []byte, length int, letters string) string {
	sum := sha256.Sum256(data)
	name, base := make([]byte, length), uint64(len(letters))
	for i, hash := 0, binary.BigEndian.Uint64(sum[:]); i < length; i, hash = i+1, hash/base {
		name[i] = letters[hash%base]
	}
	return string(name)
}
