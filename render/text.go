package render

import (
	"image/color"
	"sync"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/render/internal/canvas"
	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// typesetter is the text.Handler of every plot: it sets mathematics, and
// writes text that our canvases keep searchable. gonum's own handlers panic on
// a subscript or lack Greek.
type typesetter struct {
	base typeset.Font // its family and floor
	// fit sets a label within the room that layout gave it; nil leaves it whole.
	fit func(typeset.Font, string) []typeset.Line
	// overhangs hides a label's length from gonum, which would shrink the frame to hold it.
	overhangs bool
	// gonum measures each tick many times in drawing it once.
	known *sync.Map
}

var _ text.Handler = typesetter{}

type labelInFont struct {
	label string
	font  typeset.Font
}

func textStyle(f typeset.Font, colour color.Color, x draw.XAlignment, y draw.YAlignment) text.Style {
	style := text.Style{Color: colour, Font: font.Font{Size: f.Size}, XAlign: x, YAlign: y, Handler: typesetter{base: f, known: &sync.Map{}}}
	if f.Bold {
		style.Font.Weight = xfont.WeightBold
	}
	return style
}

// nameStyle is the style of an axis's name, for which layout makes room itself.
func nameStyle(f typeset.Font, colour color.Color) text.Style {
	style := textStyle(f, colour, draw.XCenter, draw.YBottom)
	style.Handler = typesetter{base: f, overhangs: true, known: &sync.Map{}}
	return style
}

// fitted returns the style with its labels set by fit, unless a program has
// given it a handler of its own.
func fitted(style text.Style, fit func(typeset.Font, string) []typeset.Line) text.Style {
	if t, ours := style.Handler.(typesetter); ours {
		style.Handler = typesetter{t.base, fit, t.overhangs, &sync.Map{}}
	}
	return style
}

func (t typesetter) set(label string, in font.Font) (lines []typeset.Line) {
	key := labelInFont{label, typeset.Font{Family: t.base.Family, Floor: t.base.Floor, Size: in.Size, Bold: in.Weight > xfont.WeightMedium, Italic: in.Style != xfont.StyleNormal}}
	if known, ok := t.known.Load(key); ok {
		return known.([]typeset.Line)
	}
	switch {
	case label == " ": // gonum's gap between a tick and its number
		lines = []typeset.Line{{Width: tickGap * in.Size / smallText, Size: in.Size}}
	case t.fit != nil:
		lines = t.fit(key.font, label)
	default:
		lines = []typeset.Line{key.font.Set(label)}
	}
	t.known.Store(key, lines)
	return lines
}

func (typesetter) Cache() *font.Cache { return font.DefaultCache }

// Extents reports no descent, as Box does, which keeps gonum from shifting
// text to make up for one.
func (typesetter) Extents(in font.Font) font.Extents {
	return font.Extents{Ascent: typeset.Leading * in.Size, Height: typeset.Leading * in.Size}
}

func (typesetter) Lines(label string) []string { return []string{label} }

func (t typesetter) Box(label string, in font.Font) (width, height, depth vg.Length) {
	width, height = typeset.Extent(t.set(label, in))
	if t.overhangs {
		width = 0
	}
	return width, height, 0
}

func (t typesetter) Draw(c vg.Canvas, label string, style text.Style, at vg.Point) {
	lines := t.set(label, style.Font)
	_, height := typeset.Extent(lines)
	top := (1 + vg.Length(style.YAlign)) * height
	if len(lines) == 1 && style.YAlign == draw.YCenter {
		top = baselineDepth(lines[0]) - typeset.CapHeight*lines[0].Size/2 // the eye centres digits, not their room
	}
	for _, line := range lines {
		start := turned(geom.Pt(vg.Length(style.XAlign)*line.Width, top-baselineDepth(line)), style.Rotation)
		canvas.Write(draw.Canvas{Canvas: c}, canvas.Text{Line: line, Origin: at.Add(start), Angle: style.Rotation, Color: style.Color, Align: style.XAlign})
		top -= line.Advance()
	}
}
