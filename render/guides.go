package render

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/render/internal/canvas"
	"github.com/greekplot/greekplot/render/internal/geom"
)

// guides are the light lines across a frame.
type guides struct {
	holding bool // they wait for the labels
	held    []heldGuide
	gaps    []vg.Rectangle // where labels break them
}

type heldGuide struct {
	bounds vg.Rectangle
	style  draw.LineStyle
}

// guide draws a level or upright line, which labels then keep off.
func (v *view) guide(from, to vg.Point, style draw.LineStyle) {
	if v.taken.addLine([]vg.Point{from, to}, guideLine); v.holding {
		v.held = append(v.held, heldGuide{geom.Around(from, to), style})
	} else {
		rule(v.canvas, from, to, style)
	}
}

// aboveGuides draws guides and then the rest. The guides are left
// open behind its labels, since painting them out would show on a tint.
func (v *view) aboveGuides(drawGuides, drawRest func()) {
	v.holding = true
	drawGuides()
	above, below := &canvas.Page{}, v.canvas
	v.canvas.Canvas = above
	drawRest()
	v.canvas, v.holding = below, false
	for _, g := range v.held {
		for _, part := range without(g.bounds, v.gaps) {
			rule(below, geom.TopLeft(part), geom.Pt(part.Max.X, part.Min.Y), g.style)
		}
	}
	above.Replay(below)
}

// without returns the parts of a level or upright line that lie in no gap.
func without(line vg.Rectangle, gaps []vg.Rectangle) (parts []vg.Rectangle) {
	for i, gap := range gaps {
		if !geom.Crosses(gap, line.Min, line.Max) {
			continue
		}
		before, after := geom.Around(line.Min, geom.Nearest(line, gap.Min)), geom.Around(geom.Nearest(line, gap.Max), line.Max)
		for _, part := range []vg.Rectangle{before, after} {
			if part.Min != part.Max {
				parts = append(parts, without(part, gaps[i+1:])...)
			}
		}
		return parts
	}
	return []vg.Rectangle{line}
}

func (v *view) drawZeroLine() {
	if y := v.pageY(0); !v.NoZeroLine && !v.y.log && v.y.Low < 0 && v.y.High > 0 {
		v.guide(geom.Pt(v.frame.Min.X, y), geom.Pt(v.frame.Max.X, y), v.guideStyle())
	}
}
