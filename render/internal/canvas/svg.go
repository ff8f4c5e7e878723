package canvas

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/color"
	"image/png"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/render/internal/typeset"
)

// svg is a vg.Canvas that writes the parts of an SVG file. Its base transform
// turns y downward.
type svg struct {
	state
	body, glyphs, words source
	glyphIDs            map[*typeset.Shape]string
	defined             map[string]bool
	pen                 image.Point // in hundredths, within the path being written
}

// SVG returns the page as an SVG file.
func (p *Page) SVG() []byte {
	s := &svg{glyphIDs: map[*typeset.Shape]string{}, defined: map[string]bool{}}
	s.transform(flip(p.Height))
	p.Replay(s)

	file := make(source, 0, len(s.body)+len(s.glyphs)+len(s.words)+1024)
	file.put(`<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" role="img" width="`)
	file.numbers(2, p.Width.Points())
	file.put(`pt" height="`)
	file.numbers(2, p.Height.Points())
	file.put(`pt" viewBox="`)
	file.numbers(2, 0, 0, p.Width.Points(), p.Height.Points())
	file.put("\">\n<title>", xmlText(p.Title), "</title>\n<desc>", xmlText(p.Description), "</desc>\n")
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

func (s *source) paintAttribute(name string, paint color.Color) {
	c := straight(paint)
	*s = fmt.Appendf(*s, ` %s="#%02x%02x%02x"`, name, c.R, c.G, c.B)
	if c.A != 255 {
		s.attribute(name+"-opacity", 2, float64(c.A)/255)
	}
}

// step writes a relative position; a minus sign needs no space before it.
func (s *source) step(by image.Point, decimals int) {
	for _, count := range [2]int{by.X, by.Y} {
		if last := (*s)[len(*s)-1]; count >= 0 && last >= '0' && last <= '9' {
			s.put(" ")
		}
		s.fixed(count, decimals)
	}
}

// stepTo writes a command, if any, with points relative to the pen, which moves to the last.
func (s *svg) stepTo(command string, points ...vg.Point) {
	s.body.put(command)
	from := s.pen
	for _, p := range points {
		s.pen = image.Pt(hundredths(p.X), hundredths(p.Y))
		s.body.step(s.pen.Sub(from), 2)
	}
}

func (s *svg) moveTo(p vg.Point) {
	s.pen = image.Point{}
	s.stepTo("M", p)
}

func (s *svg) openPath(path vg.Path) {
	s.body.put(`<path d="`)
	for i, step := range path {
		switch {
		case step.Type == vg.MoveComp:
			s.moveTo(step.Pos)
		case step.Type == vg.CloseComp:
			s.body.put("z")
		case step.Type == vg.CurveComp:
			s.stepTo("c", step.Control[0], step.Control[1], step.Pos)
		case path[i-1].Type == vg.LineComp:
			s.stepTo("", step.Pos)
		default:
			s.stepTo("l", step.Pos)
		}
	}
	s.body.put(`"`)
}

func (s *svg) openLine(points []vg.Point, ending string) {
	s.body.put(`<path d="`)
	s.moveTo(points[0])
	s.body.put("l")
	for _, p := range points[1:] {
		s.stepTo("", p)
	}
	s.body.put(ending, `"`)
}

func (s *svg) closeWithStyle(style draw.LineStyle) {
	if style.Width > 0 {
		s.body.paintAttribute("stroke", style.Color)
		s.body.attribute("stroke-width", 2, max(style.Width.Points(), 0.01))
		if len(style.Dashes) > 0 {
			s.body.attribute("stroke-dasharray", 2, inPoints(style.Dashes)...)
		}
		if style.DashOffs != 0 {
			s.body.attribute("stroke-dashoffset", 2, style.DashOffs.Points())
		}
	}
	s.body.put("/>\n")
}

func inPoints(lengths []vg.Length) []float64 {
	points := make([]float64, len(lengths))
	for i, length := range lengths {
		points[i] = length.Points()
	}
	return points
}

func (s *svg) Stroke(path vg.Path) {
	s.openPath(s.placePath(path))
	s.body.put(` stroke-linecap="butt"`)
	s.closeWithStyle(s.lineStyle())
}

func (s *svg) StrokeCurve(style draw.LineStyle, points []vg.Point) {
	s.openLine(s.placePoints(points), "")
	s.closeWithStyle(s.placeStyle(style))
}

func (s *svg) Fill(path vg.Path) {
	path = s.placePath(path)
	if box, ok := asRectangle(path); ok {
		s.openArea("rect", box)
	} else {
		s.openPath(path)
	}
	s.body.paintAttribute("fill", s.color())
	s.body.put("/>\n")
}

func (s *svg) FillFacet(fill color.Color, edge draw.LineStyle, polygon []vg.Point) {
	s.openLine(s.placePoints(polygon), "z")
	s.body.paintAttribute("fill", fill)
	s.closeWithStyle(s.placeStyle(edge))
}

func (s *svg) openArea(element string, r vg.Rectangle) {
	s.body.put("<", element)
	s.body.attribute("x", 2, r.Min.X.Points())
	s.body.attribute("y", 2, r.Min.Y.Points())
	s.body.attribute("width", 2, r.Size().X.Points())
	s.body.attribute("height", 2, r.Size().Y.Points())
}

func (s *svg) DrawImage(area vg.Rectangle, picture image.Image) {
	if frame := s.imageFrame(area).after(flip(1)); frame.upright() {
		s.openArea("image", frame.around(unitSquare))
	} else {
		size := picture.Bounds().Size()
		s.openArea("image", vg.Rectangle{Max: asPoint(size)})
		s.body.placement(frame.perPixel(size))
		s.body.put(`"`)
	}
	var file bytes.Buffer
	_ = png.Encode(&file, picture) // fails only on a picture that is not drawable
	s.body.put(` preserveAspectRatio="none" xlink:href="data:image/png;base64,`)
	s.body = base64.StdEncoding.AppendEncode(s.body, file.Bytes())
	s.body.put("\"/>\n")
}
