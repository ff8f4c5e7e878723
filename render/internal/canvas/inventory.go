package canvas

import (
	"cmp"
	"image"
	"image/color"
	"slices"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Inventory is the text and the lines of a page, in the page's coordinates.
type Inventory struct {
	Texts   []Text
	Strokes []Stroke
}

// Stroke is one unbroken line. The edges of facets are not listed.
type Stroke struct {
	Points []vg.Point
	draw.LineStyle
	Round bool // drawn by Curve, or as a rule of a formula
}

// Inventory lists what the page holds.
func (p *Page) Inventory() Inventory {
	var l lister
	p.Replay(&l)
	return l.Inventory
}

// Texts lists the page's text alone, which is quicker.
func (p *Page) Texts() []Text {
	var l textLister
	p.Replay(&l)
	return l.Texts
}

type textLister struct{ lister }

func (*textLister) Stroke(vg.Path)                         {}
func (*textLister) StrokeCurve(draw.LineStyle, []vg.Point) {}

// lister is a canvas that takes the inventory of marks already placed on a page.
type lister struct {
	state
	Inventory
	photos []*photo
}

func (l *lister) Stroke(path vg.Path) {
	const tolerance = 0.02
	for _, c := range flatten(path, tolerance) {
		l.Strokes = append(l.Strokes, Stroke{c.points, l.lineStyle(), false})
	}
}

func (l *lister) StrokeCurve(style draw.LineStyle, points []vg.Point) {
	l.Strokes = append(l.Strokes, Stroke{points, style, true})
}

func (l *lister) DrawImage(_ vg.Rectangle, picture image.Image) {
	if p, ok := picture.(*photo); ok {
		l.photos = append(l.photos, p)
	}
}

func (l *lister) WriteText(t Text)                                { l.Texts = append(l.Texts, t) }
func (*lister) Fill(vg.Path)                                      {}
func (*lister) FillFacet(color.Color, draw.LineStyle, []vg.Point) {}
func (*lister) FillString(font.Face, vg.Point, string)            {}

// MissingCharacters lists, in order, the characters that no font could draw.
func MissingCharacters(pages ...*Page) []rune {
	var texts []Text
	for _, page := range pages {
		texts = append(texts, page.Texts()...)
	}
	return missingFrom(texts)
}

func missingFrom(texts []Text) (missing []rune) {
	for _, t := range texts {
		for _, run := range t.Line.Runs {
			cluster := ""
			for _, glyph := range run.Glyphs {
				if cluster = cmp.Or(glyph.Text, cluster); glyph.Missing {
					missing = append(missing, run.Face.Lacks(cluster)...)
				}
			}
		}
	}
	slices.Sort(missing)
	return slices.Compact(missing)
}
