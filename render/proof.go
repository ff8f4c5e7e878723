package render

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/render/internal/canvas"
	"github.com/greekplot/greekplot/render/internal/geom"
)

func (p *recording) Texts() (texts []string) {
	for _, t := range p.page.Inventory().Texts {
		texts = append(texts, t.Line.Text)
	}
	return texts
}

func (p *recording) Notes() []string { return p.notes }

func (p *recording) MissingCharacters() []rune { return canvas.MissingCharacters(p.page) }

func (p *recording) Collisions(margin, curveWidth float64) (found []string) {
	inventory := p.page.Inventory()
	inside := geom.Grown(geom.Rect(0, 0, p.page.Width, p.page.Height), -vg.Length(margin))
	type ink struct {
		text   string
		glyphs []vg.Rectangle
		bounds vg.Rectangle
	}
	var inks []ink
	for _, t := range inventory.Texts {
		k := ink{t.Line.Text, t.GlyphBounds(), geom.Grown(t.Bounds(), t.Line.Size)}
		if slices.ContainsFunc(k.glyphs, func(glyph vg.Rectangle) bool { return !geom.Holds(inside, glyph) }) {
			found = append(found, fmt.Sprintf("%q is at the edge", k.text))
		}
		if t.Line.Size < leastText-0.01 && k.text != "" && p.notes == nil {
			found = append(found, fmt.Sprintf("%q has only %.1f points", k.text, t.Line.Size))
		}
		for _, other := range inks {
			if geom.Overlap(k.bounds, other.bounds) && slices.ContainsFunc(k.glyphs, func(glyph vg.Rectangle) bool { return geom.OverlapsAny(glyph, other.glyphs) }) {
				found = append(found, fmt.Sprintf("%q touches %q", k.text, other.text))
			}
		}
		inks = append(inks, k)
	}
	for _, stroke := range inventory.Strokes {
		if !stroke.Round || stroke.Width.Points() < curveWidth {
			continue
		}
		reach := geom.Grown(geom.Around(stroke.Points...), stroke.Width)
		for _, k := range inks {
			for j := 1; j < len(stroke.Points) && geom.Overlap(reach, k.bounds); j++ {
				if slices.ContainsFunc(k.glyphs, func(glyph vg.Rectangle) bool {
					return geom.Crosses(geom.Grown(glyph, stroke.Width/2), stroke.Points[j-1], stroke.Points[j])
				}) {
					found = append(found, fmt.Sprintf("%q touches a curve", k.text))
					break
				}
			}
		}
	}
	return found
}
