// Package canvas records a drawing once and writes it as PNG, SVG, PDF, EPS or
// PGF. The recording and the writers are each a vg.Canvas, with y upward from
// the bottom left corner.
package canvas

import (
	"image"
	"image/color"
	"slices"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/render/internal/geom"
)

// Page is a vg.Canvas that records marks in the order they are painted. Once
// drawn, it can be written by several goroutines at a time.
type Page struct {
	Width, Height      vg.Length
	Background         color.NRGBA // the zero value is transparent
	Title, Description string
	Jobs               int // goroutines that may share the work of a PNG; 0 means one

	state
	marks    []mark
	isShaded bool // it holds an image or a surface
}

// mark is one thing drawn, with the area that it can touch.
type mark struct {
	reach vg.Rectangle
	paint func(onto vg.Canvas)
}

func (p *Page) add(reach vg.Rectangle, paint func(vg.Canvas)) {
	p.marks = append(p.marks, mark{reach, paint})
}

// Size implements vg.CanvasSizer.
func (p *Page) Size() (width, height vg.Length) { return p.Width, p.Height }

// Replay draws the page, with its background if it has one, on any canvas.
func (p *Page) Replay(onto vg.Canvas) {
	onto = unwrap(onto)
	onto.Push()
	defer onto.Pop()
	if p.Background.A != 0 {
		onto.SetColor(p.Background)
		onto.Fill(p.area().Path())
	}
	for _, m := range p.marks {
		m.paint(onto)
	}
}

// Stroke draws a path with flat ends and round joins.
func (p *Page) Stroke(path vg.Path) {
	path, style := slices.Clone(p.placePath(path)), p.lineStyle()
	if len(path) > 1 && style.Width > 0 {
		p.add(geom.Grown(aroundPath(path), style.Width), func(onto vg.Canvas) {
			setLineStyle(onto, style)
			onto.Stroke(path)
		})
	}
}

// Fill paints the inside of a path, by the non-zero winding rule.
func (p *Page) Fill(path vg.Path) {
	path, fill := slices.Clone(p.placePath(path)), p.current().style.Color
	if len(path) > 1 {
		p.add(aroundPath(path), func(onto vg.Canvas) {
			onto.SetColor(fill)
			onto.Fill(path)
		})
	}
}

// FillString implements vg.Canvas.
func (p *Page) FillString(face font.Face, at vg.Point, text string) {
	p.setLine(p.setString(face, at, text))
}

// DrawImage stretches a picture over a rectangle. The page keeps the picture,
// which must not change afterwards.
func (p *Page) DrawImage(area vg.Rectangle, picture image.Image) {
	frame := p.imageFrame(area)
	if picture = drawable(picture); picture == nil || !frame.visible() {
		return
	}
	p.isShaded = true
	// The transform does the stretching, because vgsvg keeps a picture's proportions.
	size := picture.Bounds().Size()
	p.add(frame.around(unitSquare), func(onto vg.Canvas) {
		onto.Push()
		frame.perPixel(size).impose(onto)
		onto.DrawImage(vg.Rectangle{Max: asPoint(size)}, picture)
		onto.Pop()
	})
}

// StrokeCurve implements curveStroker.
func (p *Page) StrokeCurve(style draw.LineStyle, points []vg.Point) {
	points, style = slices.Clone(p.placePoints(points)), p.placeStyle(style)
	if len(points) > 1 && style.Width > 0 {
		p.add(geom.Grown(geom.Around(points...), style.Width), func(onto vg.Canvas) { curve(onto, style, points) })
	}
}

// FillFacet implements facetFiller.
func (p *Page) FillFacet(fill color.Color, edge draw.LineStyle, polygon []vg.Point) {
	polygon, edge, fill = slices.Clone(p.placePoints(polygon)), p.placeStyle(edge), straight(fill)
	if len(polygon) > 2 {
		p.isShaded = true
		p.add(geom.Grown(geom.Around(polygon...), edge.Width), func(onto vg.Canvas) { facet(onto, fill, edge, polygon) })
	}
}

func (p *Page) setLine(t Text) {
	if t = p.placeText(t); len(t.Line.Runs)+len(t.Line.Rules) > 0 && t.Line.Size > 0 && t.Line.Size < farthest && t.frame().visible() {
		p.add(t.frame().around(geom.Grown(t.box(), t.Line.Size)), func(onto vg.Canvas) { writeLine(onto, t) })
	}
}
