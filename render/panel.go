package render

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// Distances around a frame, in font sizes.
const (
	tickLength = 0.32
	tickGap    = 0.28 // from a tick to its number
	labelGap   = 0.45 // from the numbers to the axis's name
)

// plotter draws a kind of plot, and knows the range of each axis.
type plotter interface {
	plot.Plotter
	plot.DataRanger
}

// sidebarPlotter has something to the right of its frame.
type sidebarPlotter interface {
	// sidebar lays it out for a frame's height and returns its width.
	sidebar(frameHeight vg.Length) vg.Length
}

// openPlotter has a y axis that may reach beyond its data.
type openPlotter interface{ hasOpenHeight() }

// freePlotter draws its own axes, anywhere on its canvas.
type freePlotter interface{ drawsOwnAxes() }

// flatPlotter has no use for a y axis.
type flatPlotter interface{ hasNoYAxis() }

// tallPlotter needs a frame of some height, which a figure grows to give it.
type tallPlotter interface {
	neededHeight(frameWidth vg.Length) vg.Length
}

// newPlotter does the work that does not depend on the panel's size.
func newPlotter(p *panel) plotter {
	switch kind := p.Plot.(type) {
	case chart.Lines:
		return newLines(p, kind)
	case chart.Bars:
		return bars{p, kind}
	case chart.Heatmap:
		return newHeatmap(p, kind)
	case chart.Contour:
		return newContours(p, kind)
	case chart.Surface:
		return surface{p, kind}
	case chart.Fan:
		return fan{p, kind}
	case chart.Tree:
		return tree{p, kind}
	}
	panic(fmt.Sprintf("render: %T has no plotter", p.Plot))
}

// panel is a gonum plot with the description that it was made from.
type panel struct {
	*sheet
	chart.Panel
	plot    *plot.Plot
	plotter plotter
	ownEm   vg.Length      // the font size that the plot's styles were made for
	ownY    chart.Interval // the range of y before any program changed it
	extraRoom
	remarks []string // the description's, and those that drawing adds
}

func newPanel(description chart.Panel, s *sheet) *panel {
	description.X.Language, description.Y.Language = s.style.Language, s.style.Language
	p := &panel{sheet: s, Panel: description, plot: plot.New(), ownEm: s.em()}
	p.plotter = newPlotter(p)
	g := p.plot
	g.Add(p.plotter)
	g.BackgroundColor = nil // the figure paints the paper
	g.Title.Text, g.Title.TextStyle = description.Title, textStyle(s.font.Bolded().Scaled(float64(s.spacing(1.05, 1)/s.em())), s.theme.Ink, draw.XCenter, draw.YTop)
	g.Legend.TextStyle = textStyle(s.smallFont(), s.theme.Ink, draw.XLeft, draw.YBottom)
	g.TextHandler = g.Legend.TextStyle.Handler
	s.styleAxis(&g.X, description.X, draw.XCenter, draw.YTop-0.1/(smallText*typeset.Leading))
	s.styleAxis(&g.Y, description.Y, draw.XRight, draw.YCenter)
	g.X.Label.Padding, g.Y.Label.Padding = s.spacing(0.2, 0.1), s.spacing(labelGap, 0.25)
	if _, free := p.plotter.(freePlotter); free {
		g.HideAxes()
		g.X.Label.Text, g.Y.Label.Text, g.X.Padding, g.Y.Padding = "", "", 0, 0
	}
	if _, flat := p.plotter.(flatPlotter); flat {
		g.HideY()
	}
	p.ownY = rangeOf(g.Y)
	return p
}

// view is a panel on the canvas that gonum gives its plotter.
type view struct {
	*panel
	canvas draw.Canvas
	frame  vg.Rectangle
	x, y   scale
	taken  obstacles
	guides
}

func (p *panel) view(c draw.Canvas, g *plot.Plot) *view {
	p.remarks = slices.Clone(p.Remarks)
	v := &view{panel: p, canvas: c, frame: c.Rectangle, x: scaleOf(g.X), y: scaleOf(g.Y)}
	for _, t := range p.X.Ticks {
		if math.Abs(v.x.share(t.At)-0.5) > 0.5+1e-6 {
			p.notes = append(p.notes, "a tick lies beyond the x axis; remove it or widen the axis")
		}
	}
	return v
}

func (v *view) point(x, y float64) vg.Point { return geom.Pt(v.pageX(x), v.pageY(y)) }

func (v *view) pageX(x float64) vg.Length { return v.canvas.X(v.x.share(x)) }
func (v *view) pageY(y float64) vg.Length { return v.canvas.Y(v.y.share(y)) }

// drawGrid rules the frame at each numbered tick, if the style asks, except along the axes.
func (v *view) drawGrid(g *plot.Plot) {
	style, inner := draw.LineStyle{Color: mix(v.theme.Faint, v.theme.Paper, 0.6), Width: 0.8 * v.guideStyle().Width}, geom.Grown(v.frame, -g.X.Width/2)
	if !v.style.Grid {
		return
	}
	for _, t := range majorTicks(g.X) {
		if x := v.pageX(t.Value); x > inner.Min.X {
			v.canvas.StrokeLine2(style, x, inner.Min.Y, x, v.frame.Max.Y)
		}
	}
	for _, t := range majorTicks(g.Y) {
		if y := v.pageY(t.Value); y > inner.Min.Y {
			v.canvas.StrokeLine2(style, inner.Min.X, y, v.frame.Max.X, y)
		}
	}
}

// corners returns two ranges as a plot.DataRanger does.
func corners(x, y chart.Interval) (xmin, xmax, ymin, ymax float64) {
	return x.Low, x.High, y.Low, y.High
}
