package chart

import (
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/canvas"
	"github.com/greekplot/greekplot/internal/typeset"
)

// Distances around a frame, in font sizes.
const (
	tickLength = 0.32
	tickGap    = 0.28 // from a tick to its number
	labelGap   = 0.45 // from the numbers to the axis's name
	titleRoom  = 1.75
)

// view is a panel with its place on the page.
type view struct {
	*sheet
	Panel
	plot             preparedPlot
	xExtent, yExtent Interval
	x, y             scale
	xTicks           [][]typeset.Line
	yTicks, yLabel   []typeset.Line
	cell, frame      canvas.Rect
	taken            obstacles
	remarks          []string // the panel's, and those that drawing adds
}

// sidebarPlot is a plot with something to the right of its frame.
type sidebarPlot interface {
	// sidebar lays it out for a frame's height and returns its width.
	sidebar(v *view, frameHeight float64) float64
}

// openPlot is a plot whose y axis may reach beyond its data.
type openPlot interface{ hasOpenHeight() }

// freePlot is a plot that draws its own axes anywhere in the cell.
type freePlot interface{ drawsOwnAxes() }

func (v *view) hasFrame() bool {
	_, free := v.plot.(freePlot)
	return !free
}

func (v *view) point(x, y float64) canvas.Point {
	return canvas.Point{X: v.pageX(x), Y: v.pageY(y)}
}

func (v *view) pageX(x float64) float64 { return v.frame.Left + v.x.share(x)*v.frame.Width() }
func (v *view) pageY(y float64) float64 { return v.frame.Bottom - v.y.share(y)*v.frame.Height() }

func (v *view) roomAbove() float64 {
	if v.Title == "" {
		return 0.5 * v.em()
	}
	return titleRoom*v.em() + max(0, v.font.Set(v.Title).Height()-1.25*v.em())
}

func (v *view) tickTextHeight() (height float64) {
	for _, lines := range v.xTicks {
		_, h := typeset.Extent(lines)
		height = max(height, h)
	}
	return height
}

func (v *view) roomBelow() float64 {
	room := (tickLength+0.1)*v.em() + v.tickTextHeight()
	if v.x.label != "" {
		room += 0.1*v.em() + v.font.Set(v.x.label).Advance()
	}
	return room
}

func (v *view) roomLeft() float64 {
	numbers, _ := typeset.Extent(v.yTicks)
	_, name := typeset.Extent(v.yLabel)
	return name + numbers + (labelGap+tickGap+tickLength)*v.em()
}

func (v *view) roomRight() float64 {
	room := 0.0
	if len(v.xTicks) > 0 && v.X.Categories == nil {
		room, _ = typeset.Extent(v.xTicks[len(v.xTicks)-1])
		room /= 2
	}
	if plot, ok := v.plot.(sidebarPlot); ok {
		room = max(room, plot.sidebar(v, v.frame.Height()))
	}
	return room
}

func (v *view) paint() {
	v.taken, v.remarks = obstacles{}, slices.Clone(v.Remarks)
	v.plot.draw(v)
	left := v.cell.Left
	if v.hasFrame() {
		v.drawAxes()
		left = v.frame.Left
	}
	v.drawTitle(left)
}

func (v *view) drawTitle(left float64) {
	room := v.cell.Right - left
	remark := v.smallFont().Fit(strings.Join(slices.Compact(v.remarks), "; "), 0.6*(v.frame.Right-left))
	baseline := v.frame.Top - 0.8*v.em()
	if remark.Width > 0 {
		v.page.Write(remark, canvas.Point{X: v.frame.Right, Y: baseline}, canvas.Right, v.theme.Muted)
		room = v.frame.Right - left - remark.Width - v.em()
	}
	title := v.font.Bolded().Scaled(1.05).Fit(v.Title, room)
	v.page.Write(title, canvas.Point{X: left, Y: baseline - max(0, title.Descent-0.35*v.em())}, canvas.Left, v.theme.Ink)
}

// guide draws a light line across the frame, which labels then keep off.
func (v *view) guide(from, to canvas.Point, pen canvas.Pen) {
	v.page.Rule(from, to, pen)
	v.taken.addLine([]canvas.Point{from, to}, guideLine)
}

func (v *view) drawZeroLine() {
	if y := v.pageY(0); !v.y.log && v.y.Low < 0 && v.y.High > 0 {
		v.guide(canvas.Point{X: v.frame.Left, Y: y}, canvas.Point{X: v.frame.Right, Y: y}, v.guidePen())
	}
}
