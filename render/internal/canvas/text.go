package canvas

import (
	"image"
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/render/internal/typeset"
)

// Text is a line of text whose baseline starts at Origin, turned anticlockwise
// by Angle radians.
type Text struct {
	Line   typeset.Line
	Origin vg.Point
	Angle  float64
	Color  color.Color
	Align  draw.XAlignment // the point that stays put if another font sets the line

	warp *matrix // the whole frame, for text on a scaled canvas
}

// frame turns the points of the line into those of the canvas.
func (t Text) frame() matrix {
	if t.warp != nil {
		return *t.warp
	}
	return translation(t.Origin).after(rotation(t.Angle))
}

func (t Text) box() vg.Rectangle {
	return vg.Rectangle{Min: vg.Point{Y: -t.Line.Descent}, Max: vg.Point{X: t.Line.Width, Y: t.Line.Ascent}}
}

// Bounds returns the upright box around the text.
func (t Text) Bounds() vg.Rectangle { return t.frame().around(t.box()) }

// GlyphBounds returns the upright box around each glyph's ink.
func (t Text) GlyphBounds() (boxes []vg.Rectangle) {
	frame := t.frame()
	for _, run := range t.Line.Runs {
		for _, glyph := range run.Glyphs {
			if len(glyph.Outline) > 0 {
				boxes = append(boxes, frame.around(vg.Rectangle{Min: run.Place(glyph, glyph.Bounds.Min), Max: run.Place(glyph, glyph.Bounds.Max)}))
			}
		}
	}
	return boxes
}

// outline returns the glyphs as a path to fill. Its curves are cubic, which
// every stock canvas draws correctly.
func (t Text) outline() (path vg.Path) {
	for _, run := range t.Line.Runs {
		for _, glyph := range run.Glyphs {
			place := func(p image.Point) vg.Point { return run.Place(glyph, p) }
			for i, segment := range glyph.Outline {
				switch segment.Kind {
				case typeset.Move:
					path.Move(place(segment.To))
				case typeset.Straight:
					path.Line(place(segment.To))
				case typeset.Curve:
					path.QuadTo(place(segment.Control), place(segment.To))
				}
				if i+1 == len(glyph.Outline) || glyph.Outline[i+1].Kind == typeset.Move {
					path.Close()
				}
			}
		}
	}
	return plainPath(path, t.frame())
}
