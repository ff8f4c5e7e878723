package render

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/render/internal/canvas"
	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// rule draws a horizontal or vertical line with flat ends, crisp in a PNG.
func rule(c draw.Canvas, from, to vg.Point, style draw.LineStyle) {
	c.StrokeLine2(style, from.X, from.Y, to.X, to.Y)
}

func fill(c draw.Canvas, area vg.Rectangle, colour color.Color) {
	c.SetColor(colour)
	c.Fill(area.Path())
}

// outline frames a rectangle with four rules, so that each is crisp.
func outline(c draw.Canvas, r vg.Rectangle, style draw.LineStyle) {
	overlap := style.Width / 2
	for _, y := range []vg.Length{r.Max.Y, r.Min.Y} {
		c.StrokeLine2(style, r.Min.X-overlap, y, r.Max.X+overlap, y)
	}
	for _, x := range []vg.Length{r.Min.X, r.Max.X} {
		c.StrokeLine2(style, x, r.Max.Y, x, r.Min.Y)
	}
}

func dot(c draw.Canvas, centre vg.Point, radius vg.Length, colour color.Color) {
	c.DrawGlyphNoClip(draw.GlyphStyle{Color: colour, Radius: radius, Shape: draw.CircleGlyph{}}, centre)
}

// write draws a line of text with its baseline through at.
func write(c draw.Canvas, line typeset.Line, at vg.Point, align draw.XAlignment, colour color.Color) {
	canvas.Write(c, canvas.Text{Line: line, Origin: geom.Pt(at.X+vg.Length(align)*line.Width, at.Y), Color: colour, Align: align})
}

// writeTurned draws a line of text at an angle, with its middle at centre.
func writeTurned(c draw.Canvas, line typeset.Line, centre vg.Point, angle float64, colour color.Color) {
	start := turned(geom.Pt(-line.Width/2, -typeset.CapHeight*line.Size/2), angle)
	canvas.Write(c, canvas.Text{Line: line, Origin: centre.Add(start), Angle: angle, Color: colour, Align: draw.XCenter})
}

func turned(p vg.Point, angle float64) vg.Point {
	sin, cos := math.Sincos(angle)
	return geom.Pt(p.X*vg.Length(cos)-p.Y*vg.Length(sin), p.X*vg.Length(sin)+p.Y*vg.Length(cos))
}

// baselineDepth is how far a line's baseline lies below the top of its room in a paragraph.
func baselineDepth(line typeset.Line) vg.Length {
	return line.Ascent + (line.Advance()-line.Height())/2
}

// paragraph draws lines downward from top and returns the y below them.
func paragraph(c draw.Canvas, lines []typeset.Line, top vg.Point, align draw.XAlignment, colour color.Color) vg.Length {
	for _, line := range lines {
		write(c, line, geom.Pt(top.X, top.Y-baselineDepth(line)), align, colour)
		top.Y -= line.Advance()
	}
	return top.Y
}

// rgb returns the opaque colour 0xRRGGBB.
func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

// mix returns the colour a share of the way from a to b.
func mix(a, b color.NRGBA, share float64) color.NRGBA {
	part := func(from, to uint8) uint8 { return uint8(float64(from) + (float64(to)-float64(from))*share + 0.5) }
	return color.NRGBA{R: part(a.R, b.R), G: part(a.G, b.G), B: part(a.B, b.B), A: part(a.A, b.A)}
}

func straight(c color.Color) color.NRGBA { return color.NRGBAModel.Convert(c).(color.NRGBA) }

func translucent(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(255 * opacity)
	return c
}
