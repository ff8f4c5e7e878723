// Package canvas records a drawing once and writes it as PNG, SVG or PDF.
// Lengths are points from the top left corner.
package canvas

import (
	"image"
	"image/color"
	"math"

	"github.com/greekplot/greekplot/internal/typeset"
)

// Color is a colour with straight, not premultiplied, opacity.
type Color = color.NRGBA

// RGB returns the opaque colour 0xRRGGBB.
func RGB(hex uint32) Color {
	return Color{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

// Mix returns the colour a share of the way from a to b.
func Mix(a, b Color, share float64) Color {
	mix := func(from, to uint8) uint8 { return uint8(float64(from) + (float64(to)-float64(from))*share + 0.5) }
	return Color{R: mix(a.R, b.R), G: mix(a.G, b.G), B: mix(a.B, b.B), A: mix(a.A, b.A)}
}

// Pen is how a line is drawn. Dash alternates lengths drawn and skipped.
type Pen struct {
	Color Color
	Width float64
	Dash  []float64
}

// Page is a drawing: marks in the order they are painted.
type Page struct {
	Width, Height      float64
	Background         Color // the zero value is transparent
	Title, Description string
	marks              []mark
}

// painter is the interface behind every format.
type painter interface {
	stroke(points []Point, pen Pen)
	rule(from, to Point, pen Pen)
	fill(polygon []Point, color Color, edge Pen)
	box(r Rect, color Color)
	text(t Text)
	image(r Rect, picture image.Image)
}

// mark is one thing drawn, with the area that it can touch.
type mark struct {
	reach Rect
	paint func(painter)
}

func (p *Page) add(reach Rect, paint func(painter)) { p.marks = append(p.marks, mark{reach, paint}) }

func (p *Page) paint(onto painter) {
	for _, m := range p.marks {
		m.paint(onto)
	}
}

// Include adds all that is drawn on another page.
func (p *Page) Include(other *Page) { p.marks = append(p.marks, other.marks...) }

// Stroke draws a line through points, with round ends and joins.
func (p *Page) Stroke(points []Point, pen Pen) {
	if len(points) > 1 {
		p.add(Around(points...).Grown(pen.Width), func(onto painter) { onto.stroke(points, pen) })
	}
}

// Rule draws a horizontal or vertical line with flat ends, crisp in a PNG.
func (p *Page) Rule(from, to Point, pen Pen) {
	p.add(Around(from, to).Grown(pen.Width), func(onto painter) { onto.rule(from, to, pen) })
}

// Fill paints a polygon, and outlines it when edge has a width.
func (p *Page) Fill(polygon []Point, color Color, edge Pen) {
	if len(polygon) > 2 {
		p.add(Around(polygon...).Grown(edge.Width), func(onto painter) { onto.fill(polygon, color, edge) })
	}
}

// Box paints a rectangle, crisp in a PNG.
func (p *Page) Box(r Rect, color Color) {
	p.add(r, func(onto painter) { onto.box(r, color) })
}

// Frame outlines a rectangle.
func (p *Page) Frame(r Rect, pen Pen) {
	overlap := pen.Width / 2
	for _, y := range []float64{r.Top, r.Bottom} {
		p.Rule(Point{r.Left - overlap, y}, Point{r.Right + overlap, y}, pen)
	}
	for _, x := range []float64{r.Left, r.Right} {
		p.Rule(Point{x, r.Top}, Point{x, r.Bottom}, pen)
	}
}

// Dot paints a disc.
func (p *Page) Dot(centre Point, radius float64, color Color) {
	// Some viewers drop a line of no length.
	p.Stroke([]Point{centre, {centre.X + 0.02, centre.Y}}, Pen{Color: color, Width: 2 * radius})
}

// Image stretches a picture over a rectangle.
func (p *Page) Image(r Rect, picture image.Image) {
	p.add(r, func(onto painter) { onto.image(r, picture) })
}

// Text is a line of text whose baseline starts at Origin, turned anticlockwise
// by Angle radians.
type Text struct {
	Line   typeset.Line
	Origin Point
	Angle  float64
	Color  Color
}

// place turns a point of the line into a point of the page.
func (t Text) place(x, y float64) Point {
	sin, cos := math.Sincos(t.Angle)
	return Point{t.Origin.X + x*cos + y*sin, t.Origin.Y - x*sin + y*cos}
}

// Bounds returns the upright box around the text.
func (t Text) Bounds() Rect {
	l := t.Line
	return Around(t.place(0, -l.Ascent), t.place(l.Width, -l.Ascent), t.place(0, l.Descent), t.place(l.Width, l.Descent))
}

// Align is the share of a line's width that lies left of its anchor.
type Align float64

// The usual alignments.
const (
	Left   Align = 0
	Centre Align = 0.5
	Right  Align = 1
)

// Write draws a line of text with its baseline through at.
func (p *Page) Write(line typeset.Line, at Point, align Align, color Color) {
	p.draw(Text{Line: line, Origin: Point{at.X - float64(align)*line.Width, at.Y}, Color: color})
}

// WriteTurned draws a line of text at an angle, with its middle at centre.
func (p *Page) WriteTurned(line typeset.Line, centre Point, angle float64, color Color) {
	t := Text{Line: line, Origin: centre, Angle: angle, Color: color}
	t.Origin = t.place(-line.Width/2, typeset.CapHeight*line.Size/2)
	p.draw(t)
}

// Paragraph draws lines downward from top and returns the y below them.
func (p *Page) Paragraph(lines []typeset.Line, top Point, align Align, color Color) float64 {
	for _, line := range lines {
		p.Write(line, Point{top.X, top.Y + line.Ascent + (line.Advance()-line.Height())/2}, align, color)
		top.Y += line.Advance()
	}
	return top.Y
}

func (p *Page) draw(t Text) {
	if len(t.Line.Runs) == 0 {
		return
	}
	p.add(t.Bounds().Grown(t.Line.Size), func(onto painter) { onto.text(t) })
	for _, rule := range t.Line.Rules {
		var points []Point
		for _, at := range rule.Points {
			points = append(points, t.place(at[0], at[1]))
		}
		p.Stroke(points, Pen{Color: t.Color, Width: rule.Thickness})
	}
}
