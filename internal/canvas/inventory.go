package canvas

import (
	"image"
	"slices"
)

// Inventory is the text and the lines of a page.
type Inventory struct {
	Texts   []Text
	Strokes []Stroke
}

// Stroke is a line that Page.Stroke drew.
type Stroke struct {
	Points []Point
	Pen
}

// Inventory lists what the page holds.
func (p *Page) Inventory() Inventory {
	var all Inventory
	p.paint(&all)
	return all
}

func (in *Inventory) stroke(points []Point, pen Pen) {
	in.Strokes = append(in.Strokes, Stroke{points, pen})
}
func (in *Inventory) text(t Text)           { in.Texts = append(in.Texts, t) }
func (*Inventory) rule(Point, Point, Pen)   {}
func (*Inventory) fill([]Point, Color, Pen) {}
func (*Inventory) box(Rect, Color)          {}
func (*Inventory) image(Rect, image.Image)  {}

// MissingCharacters lists, in order, the characters that no font could draw.
func MissingCharacters(pages ...*Page) []rune {
	var missing []rune
	for _, page := range pages {
		for _, t := range page.Inventory().Texts {
			for _, run := range t.Line.Runs {
				for _, glyph := range run.Glyphs {
					if glyph.Missing {
						missing = append(missing, glyph.Rune)
					}
				}
			}
		}
	}
	slices.Sort(missing)
	return slices.Compact(missing)
}

// GlyphBounds returns the upright box around each glyph's ink.
func (t Text) GlyphBounds() (boxes []Rect) {
	for _, run := range t.Line.Runs {
		unit := run.Size / float64(run.Face.UnitsPerEm)
		for _, glyph := range run.Glyphs {
			low, high := glyph.Bounds()
			corner := func(x, y int) Point { return t.place(run.X+float64(glyph.Offset+x)*unit, run.Y+float64(y)*unit) }
			if len(glyph.Outline) > 0 {
				boxes = append(boxes, Around(corner(low[0], low[1]), corner(low[0], high[1]), corner(high[0], low[1]), corner(high[0], high[1])))
			}
		}
	}
	return boxes
}
