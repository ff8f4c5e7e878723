package canvas

import (
	"math"
	"slices"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/latex"
)

// Text is set at 10 pt and scaled, because Computer Modern comes in a few sizes
// only. \gptext takes a place, a scale, the greatest width, a colour and the text.
const pgfTextMacros = `\normalfont\fontsize{10}{12}\selectfont\frenchspacing\mathsurround0pt\relax%
\def\gptext#1#2#3#4#5{\pgftext[base,#1]{\sbox0{\scalebox{#2}{\color[rgb]{#4}#5}}%
\ifdim#3<\wd0 \resizebox{#3}{\height}{\usebox0}\else\usebox0\fi}}%
`

// tenPoints is TeX's 10 pt in our points.
const tenPoints = 10 * 72 / 72.27

// PGFLosses returns the characters that neither LaTeX nor a font can draw, and
// whether some lines and fills are too many for TeX and become images.
func (p *Page) PGFLosses() (missing []rune, painted bool) {
	outlined := slices.DeleteFunc(p.Texts(), func(t Text) bool {
		_, ok := latex.Line(t.Line)
		return ok
	})
	return missingFrom(outlined), p.lightened() != p
}

func (g *pgf) FillString(face font.Face, at vg.Point, text string) {
	g.setLine(g.setString(face, at, text))
}

// setLine leaves a line to LaTeX, held at the point that it was aligned on. One
// that LaTeX cannot set is drawn as outlines.
func (g *pgf) setLine(t Text) {
	const longest = 500 // ems, well within what TeX can measure
	placed := g.placeText(t)
	text, ok := latex.Line(t.Line)
	if _, onPage := overlap(placed.Bounds(), g.page); !onPage {
		return
	}
	if !ok || placed.warp != nil || t.Line.Width > longest*min(t.Line.Size, tenPoints) {
		drawLine(g, t)
		return
	}
	place := "at=" + pgfPoint(placed.frame().apply(vg.Point{X: -vg.Length(t.Align) * t.Line.Width}))
	place = map[draw.XAlignment]string{draw.XLeft: "left,", draw.XRight: "right,"}[t.Align] + place
	if degrees := decimals(2, "", math.Mod(placed.Angle*180/math.Pi, 360)); degrees != "0" {
		place += ",rotate=" + degrees
	}
	c := straight(t.Color)
	g.setOpacity("fill", c.A)
	g.setOpacity("stroke", c.A) // of a fraction's bar
	g.out.put(`\gptext{`, place, "}{", decimals(3, "", t.Line.Size.Points()/tenPoints), "}{", decimals(2, "", g.room(placed).Points()), "bp}{", channels(c, ","), "}\n  {", text, "}\n")
}

// room is how wide a line may become, in a font wider than ours, before it
// meets other text, a curve, or the edge of the page or of the ground it lies on.
func (g *pgf) room(t Text) vg.Length {
	toLine := rotation(-t.Angle).after(translation(t.Origin.Scale(-1)))
	width, em, page := t.Line.Width, t.Line.Size, toLine.around(g.page)
	before, after := min(-page.Min.X, width), min(page.Max.X-width, width)
	for _, ground := range g.grounds {
		if box := toLine.around(ground); box.Min.X <= 0 && box.Max.X >= width && box.Min.Y <= 0 && box.Max.Y >= 0.6*em {
			before, after = min(before, -box.Min.X-0.1*em), min(after, box.Max.X-width-0.1*em)
		}
	}
	avoid := func(box vg.Rectangle, shareBefore, shareAfter vg.Length) {
		const clearance = 0.3 // ems
		switch {
		case box.Max.Y < 0 || box.Min.Y > 0.6*em:
		case box.Max.X <= 0:
			before = min(before, shareBefore*(-box.Max.X-clearance*em))
		case box.Min.X >= width:
			after = min(after, shareAfter*(box.Min.X-width-clearance*em))
		}
	}
	// Two texts share the gap between them, unless the other is held at that end.
	share := map[bool]vg.Length{false: 0.5, true: 1}
	for _, other := range g.inventory.Texts {
		avoid(toLine.after(other.frame()).around(other.box()), share[other.Align == draw.XRight], share[other.Align == draw.XLeft])
	}
	for _, stroke := range g.inventory.Strokes {
		for i := 1; stroke.Round && i < len(stroke.Points); i++ {
			avoid(geom.Around(toLine.apply(stroke.Points[i-1]), toLine.apply(stroke.Points[i])), 1, 1)
		}
	}
	spare := 2 * min(before, after)
	switch t.Align {
	case draw.XLeft:
		spare = after
	case draw.XRight:
		spare = before
	}
	return width + max(spare, 0.01*width, 0.1)
}
