package canvas

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"hash/crc32"
	"html"
	"image"
	"image/png"
	"math"
	"strconv"

	"github.com/greekplot/greekplot/internal/typeset"
)

// svg writes text twice: as outlines, which look the same with no font
// installed, and as invisible characters, which can be searched and copied.
type svg struct {
	body, glyphs, words source
	glyphIDs            map[*typeset.Shape]string
}

// SVG returns the page as an SVG file.
func (p *Page) SVG() []byte {
	s := &svg{glyphIDs: map[*typeset.Shape]string{}}
	if p.Background.A != 0 {
		s.box(Rect{0, 0, p.Width, p.Height}, p.Background)
	}
	p.paint(s)

	file := make(source, 0, len(s.body)+len(s.glyphs)+len(s.words)+1024)
	file.put(`<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" role="img" width="`)
	file.numbers(2, p.Width)
	file.put(`pt" height="`)
	file.numbers(2, p.Height)
	file.put(`pt" viewBox="`)
	file.numbers(2, 0, 0, p.Width, p.Height)
	file.put("\">\n<title>", html.EscapeString(p.Title), "</title>\n<desc>", html.EscapeString(p.Description), "</desc>\n")
	file.put("<defs>\n", string(s.glyphs), "</defs>\n")
	file.put(`<g fill="none" stroke-linecap="round" stroke-linejoin="round">`, "\n", string(s.body), "</g>\n")
	file.put(`<g fill-opacity="0" font-family="serif">`, "\n", string(s.words), "</g>\n</svg>\n")
	return file
}

func (s *source) attribute(name string, decimals int, values ...float64) {
	s.put(" ", name, `="`)
	s.numbers(decimals, values...)
	s.put(`"`)
}

func (s *source) paintAttribute(name string, c Color) {
	*s = fmt.Appendf(*s, ` %s="#%02x%02x%02x"`, name, c.R, c.G, c.B)
	if c.A != 255 {
		s.attribute(name+"-opacity", 2, float64(c.A)/255)
	}
}

// step writes one relative coordinate; a minus sign needs no space before it.
func (s *source) step(count, decimals int) {
	if last := (*s)[len(*s)-1]; count >= 0 && last >= '0' && last <= '9' {
		s.put(" ")
	}
	s.fixed(count, decimals)
}

func (s *svg) openPath(points []Point, closed bool) {
	s.body.put(`<path d="M`)
	var x, y int
	for i, p := range points {
		if i == 1 {
			s.body.put("l")
		}
		nextX, nextY := hundredths(p.X), hundredths(p.Y)
		s.body.step(nextX-x, 2)
		s.body.step(nextY-y, 2)
		x, y = nextX, nextY
	}
	if closed {
		s.body.put("z")
	}
	s.body.put(`"`)
}

func (s *svg) closeWithPen(pen Pen) {
	if pen.Width > 0 {
		s.body.paintAttribute("stroke", pen.Color)
		s.body.attribute("stroke-width", 2, pen.Width)
	}
	if len(pen.Dash) > 0 {
		s.body.attribute("stroke-dasharray", 2, pen.Dash...)
	}
	s.body.put("/>\n")
}

func (s *svg) stroke(points []Point, pen Pen) {
	s.openPath(points, false)
	s.closeWithPen(pen)
}

func (s *svg) rule(from, to Point, pen Pen) {
	s.openPath([]Point{from, to}, false)
	s.body.put(` stroke-linecap="butt"`)
	s.closeWithPen(pen)
}

func (s *svg) fill(polygon []Point, color Color, edge Pen) {
	s.openPath(polygon, true)
	s.body.paintAttribute("fill", color)
	s.closeWithPen(edge)
}

func (s *svg) openArea(element string, r Rect) {
	s.body.put("<", element)
	s.body.attribute("x", 2, r.Left)
	s.body.attribute("y", 2, r.Top)
	s.body.attribute("width", 2, r.Width())
	s.body.attribute("height", 2, r.Height())
}

func (s *svg) box(r Rect, color Color) {
	s.openArea("rect", r)
	s.body.paintAttribute("fill", color)
	s.body.put("/>\n")
}

func (s *svg) image(r Rect, picture image.Image) {
	var file bytes.Buffer
	_ = png.Encode(&file, picture) // fails only on an empty picture, which nothing draws
	s.openArea("image", r)
	s.body.put(` preserveAspectRatio="none" xlink:href="data:image/png;base64,`)
	s.body = base64.StdEncoding.AppendEncode(s.body, file.Bytes())
	s.body.put("\"/>\n")
}

func (s *source) placement(at Point, angle float64) {
	s.put(` transform="translate(`)
	s.numbers(2, at.X, at.Y)
	if angle != 0 {
		s.put(")rotate(")
		s.numbers(2, -angle*180/math.Pi)
	}
	s.put(")")
}

func (s *svg) text(t Text) {
	for _, run := range t.Line.Runs {
		s.body.put("<g")
		s.body.paintAttribute("fill", t.Color)
		s.body.placement(t.place(run.X, run.Y), t.Angle)
		s.body.put("scale(")
		s.body.numbers(6, run.Size/float64(run.Face.UnitsPerEm))
		s.body.put(`)">`)
		for _, glyph := range run.Glyphs {
			if len(glyph.Outline) == 0 {
				continue
			}
			s.body.put(`<use xlink:href="#`, s.glyphID(run.Face, glyph.Shape), `"`)
			if glyph.Offset != 0 {
				s.body.attribute("x", 0, float64(glyph.Offset))
			}
			s.body.put("/>")
		}
		s.body.put("</g>\n")
	}
	s.words.put("<text")
	s.words.placement(t.Origin, t.Angle)
	s.words.put(`"`)
	s.words.attribute("font-size", 1, t.Line.Size)
	s.words.attribute("textLength", 1, t.Line.Width)
	s.words.put(">", html.EscapeString(t.Line.Text), "</text>\n")
}

// glyphID defines an outline on first use. An id names the same outline in
// every file, so several figures can be pasted into one HTML page.
func (s *svg) glyphID(face *typeset.Face, shape *typeset.Shape) string {
	if id, ok := s.glyphIDs[shape]; ok {
		return id
	}
	const threeDigits = 36 * 36 * 36
	faceCode := strconv.FormatInt(threeDigits+int64(crc32.ChecksumIEEE([]byte(face.Name))%threeDigits), 36)[1:]
	id := "g" + faceCode + strconv.FormatInt(int64(shape.Rune), 36)
	s.glyphIDs[shape] = id
	s.glyphs.put(`<path id="`, id, `" d="`)
	var at [2]int
	command := ""
	for _, segment := range shape.Outline {
		if next := [...]string{typeset.Move: "m", typeset.Straight: "l", typeset.Curve: "q"}[segment.Kind]; next != command || next == "m" {
			command = next
			s.glyphs.put(command)
		}
		if segment.Kind == typeset.Curve {
			s.glyphs.step(segment.Control[0]-at[0], 0)
			s.glyphs.step(segment.Control[1]-at[1], 0)
		}
		s.glyphs.step(segment.To[0]-at[0], 0)
		s.glyphs.step(segment.To[1]-at[1], 0)
		at = segment.To
	}
	s.glyphs.put("\"/>\n")
	return id
}
