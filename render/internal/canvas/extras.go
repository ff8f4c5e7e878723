package canvas

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/render/internal/geom"
)

// curveStroker is a canvas that can give a line round ends, which vg lacks.
type curveStroker interface {
	StrokeCurve(style draw.LineStyle, points []vg.Point)
}

// facetFiller is a canvas that fills and outlines a polygon in one step.
type facetFiller interface {
	FillFacet(fill color.Color, edge draw.LineStyle, polygon []vg.Point)
}

// textWriter is a canvas that draws a line's glyphs as searchable text. The
// line's rules are left to its caller.
type textWriter interface {
	WriteText(t Text)
}

// unwrap returns the canvas inside any number of draw.Canvas values, which
// hide its optional methods.
func unwrap(c vg.Canvas) vg.Canvas {
	for {
		switch wrapper := c.(type) {
		case draw.Canvas:
			c = wrapper.Canvas
		case *draw.Canvas:
			c = wrapper.Canvas
		default:
			return c
		}
	}
}

// Curve draws a line through points, with round ends and joins. It may change
// the canvas's colour and line style, as the methods of draw.Canvas do.
func Curve(c draw.Canvas, style draw.LineStyle, points []vg.Point) {
	curve(unwrap(c.Canvas), style, points)
}

func curve(c vg.Canvas, style draw.LineStyle, points []vg.Point) {
	if len(points) < 2 || style.Width <= 0 {
		return
	}
	if stroker, ok := c.(curveStroker); ok {
		stroker.StrokeCurve(style, points)
		return
	}
	if box := geom.Around(points...); geom.Distance(box.Min, box.Max) < style.Width/4 {
		// Its round ends are all there is of so short a line.
		var disc vg.Path
		centre, radius := geom.Toward(box.Min, box.Max, 0.5), style.Width/2
		disc.Move(centre.Add(vg.Point{X: radius}))
		disc.Arc(centre, radius, 0, 2*math.Pi)
		disc.Close()
		c.SetColor(style.Color)
		c.Fill(disc)
		return
	}
	setLineStyle(c, forFlatEnds(style))
	c.Stroke(polyline(points))
}

// forFlatEnds lengthens each dash by the ink of the round ends that it loses.
func forFlatEnds(style draw.LineStyle) draw.LineStyle {
	dashes := slices.Repeat(style.Dashes, 1+len(style.Dashes)%2)
	for i := 0; i < len(dashes); i += 2 {
		ends := min(style.Width*math.Pi/4, dashes[i+1])
		dashes[i], dashes[i+1] = dashes[i]+ends, dashes[i+1]-ends
	}
	style.Dashes = dashes
	return style
}

// Facet paints a polygon, and outlines it when edge has a width. Its sides are
// never moved onto the pixel grid, so that neighbours meet.
func Facet(c draw.Canvas, fill color.Color, edge draw.LineStyle, polygon []vg.Point) {
	facet(unwrap(c.Canvas), fill, edge, polygon)
}

func facet(c vg.Canvas, fill color.Color, edge draw.LineStyle, polygon []vg.Point) {
	if len(polygon) < 3 {
		return
	}
	if filler, ok := c.(facetFiller); ok {
		filler.FillFacet(fill, edge, polygon)
		return
	}
	path := polyline(polygon)
	path.Close()
	c.SetColor(fill)
	c.Fill(path)
	if edge.Width > 0 {
		setLineStyle(c, forFlatEnds(edge))
		c.Stroke(path)
	}
}

// Write draws a line of text with its rules. A stock canvas gets outlines.
func Write(c draw.Canvas, t Text) { writeLine(unwrap(c.Canvas), t) }

// lineSetter is a canvas that takes a line of text whole, rules and all.
type lineSetter interface{ setLine(t Text) }

func writeLine(c vg.Canvas, t Text) {
	if setter, ok := c.(lineSetter); ok {
		setter.setLine(t)
	} else {
		drawLine(c, t)
	}
}

func drawLine(c vg.Canvas, t Text) {
	if len(t.Line.Runs) > 0 {
		writeGlyphs(c, t)
	}
	frame := t.frame()
	for _, rule := range t.Line.Rules {
		points := make([]vg.Point, len(rule.Points))
		for i, p := range rule.Points {
			points[i] = frame.apply(p)
		}
		curve(c, draw.LineStyle{Color: t.Color, Width: rule.Thickness * vg.Length(math.Sqrt(math.Abs(frame.determinant())))}, points)
	}
}

func writeGlyphs(c vg.Canvas, t Text) {
	if writer, ok := c.(textWriter); ok {
		writer.WriteText(t)
	} else if path := t.outline(); len(path) > 0 {
		c.SetColor(t.Color)
		c.Fill(path)
	}
}
