package render

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// placement is a panel with its place in one layout. It fits a copy of the
// plot to that place, so that what a program set stays as it was.
type placement struct {
	*panel
	fitted      plot.Plot
	cell, frame vg.Rectangle
}

func (p *panel) place() *placement {
	placed := &placement{panel: p, fitted: *p.plot}
	placed.fitted.Title.Text = "" // gonum can only centre it
	return placed
}

// resized returns an axis in the size of this layout's text.
func (p *placement) resized(axis plot.Axis) plot.Axis {
	ratio := p.em() / p.ownEm
	for _, length := range []*vg.Length{&axis.Label.TextStyle.Font.Size, &axis.Label.Padding, &axis.Tick.Label.Font.Size, &axis.Tick.Length} {
		*length *= ratio
	}
	return axis
}

// fitX picks the ticks that fit a width: fewer first, then smaller.
func (p *placement) fitX(width vg.Length) {
	axis := p.resized(p.plot.X)
	numbers, wish := &axis.Tick.Label, min(max(int(width/(4.2*p.em())), fewestTicks), 6)
	spacing := vg.Length(0.8)
	if count := len(p.X.Categories); count > 0 {
		spacing = 0.4
		*numbers = fitted(*numbers, func(f typeset.Font, name string) []typeset.Line {
			return f.Wrap(name, max(width/vg.Length(count)-0.4*f.Size, f.LongestWord(name)))
		})
	}
	for range 24 {
		p.fitted.X = withTicks(axis, wish)
		crowded, previousEnd := false, vg.Length(math.Inf(-1))
		for _, t := range majorTicks(p.fitted.X) {
			centre, half := vg.Length(p.fitted.X.Norm(t.Value))*width, numbers.Width(t.Label)/2
			crowded, previousEnd = crowded || centre-half < previousEnd+spacing*numbers.Font.Size, centre+half
		}
		switch {
		case !crowded:
			return
		case wish > 1:
			wish -= 3
		default:
			numbers.Font.Size *= 0.93
		}
	}
}

func (p *placement) fitY(height vg.Length) {
	axis, wish := p.resized(p.plot.Y), min(max(int(height/(2.4*p.em())), fewestTicks), 6)
	if _, open := p.plotter.(openPlotter); open && p.Y.Range == nil && !scaleOf(axis).log && rangeOf(axis) == p.ownY {
		reach := reachingTicks(p.ownY, wish)
		axis.Min, axis.Max = reach.Low, reach.High
	}
	axis = withTicks(axis, wish)
	var shares []float64
	for _, t := range majorTicks(axis) {
		shares = append(shares, axis.Norm(t.Value))
	}
	axis.Tick.Label.Font.Size = uncrowded(axis.Tick.Label.Font.Size, shares, height)
	axis.Label.TextStyle = fitted(axis.Label.TextStyle, func(f typeset.Font, name string) []typeset.Line { return setUpright(name, f, height) })
	if len(shares) > 0 {
		// gonum reserves the gap beside the numbers in one font and draws it in another.
		axis.Padding += axis.Tick.Label.Width(" ") - axis.Label.TextStyle.Width(" ")
	}
	p.fitted.Y = axis
}

func (p *placement) roomAbove() vg.Length {
	if p.plot.Title.Text == "" {
		return 0.5 * p.em()
	}
	return titleRoom*p.em() + max(0, p.font.Set(p.plot.Title.Text).Height()-1.25*p.em())
}

// margins returns the room that gonum takes for the axes, left of and below the data.
func (p *placement) margins() vg.Point {
	const ample = 1e4
	bare := plot.Plot{X: p.fitted.X, Y: p.fitted.Y}
	return bare.DataCanvas(draw.NewCanvas(nil, ample, ample)).Min
}

func (p *placement) roomBelow() vg.Length { return p.margins().Y }
func (p *placement) roomLeft() vg.Length  { return p.margins().X }

func (p *placement) roomRight(frameHeight vg.Length) (room vg.Length) {
	if ticks := majorTicks(p.fitted.X); len(ticks) > 0 && p.X.Categories == nil {
		room = p.fitted.X.Tick.Label.Width(ticks[len(ticks)-1].Label) / 2
	}
	if plotter, ok := p.plotter.(sidebarPlotter); ok {
		room = max(room, plotter.sidebar(frameHeight))
	}
	return room
}

func (p *placement) draw(onto vg.Canvas) {
	g := &p.fitted
	room := geom.Width(p.frame) + 2*min(p.frame.Min.X-p.cell.Min.X, p.cell.Max.X-p.frame.Max.X)
	g.X.Label.TextStyle = fitted(g.X.Label.TextStyle, func(f typeset.Font, name string) []typeset.Line { return []typeset.Line{f.Fit(name, room)} })
	// Names line up down a column, unless that takes one far from its numbers.
	g.Y.Label.Padding += min(p.frame.Min.X-p.cell.Min.X-p.roomLeft(), 1.8*p.em())
	g.Legend.TextStyle.Font.Size *= p.em() / p.ownEm

	// gonum finds the frame from the whole plot's area, and we need the reverse.
	c := draw.Canvas{Canvas: onto, Rectangle: p.frame}
	c.Min = c.Min.Sub(p.margins())
	for range 6 {
		data := g.DataCanvas(c)
		low, high := p.frame.Min.Sub(data.Min), p.frame.Max.Sub(data.Max)
		if low.Dot(low)+high.Dot(high) < 1e-12 {
			break
		}
		c.Min, c.Max = c.Min.Add(low), c.Max.Add(high)
	}
	g.Draw(c)
	p.drawTitle(c)
}

func (p *placement) drawTitle(c draw.Canvas) {
	left, style := p.frame.Min.X, p.plot.Title.TextStyle
	room := p.cell.Max.X - left
	remark := p.smallFont().Fit(strings.Join(slices.Compact(p.remarks), "; "), 0.6*geom.Width(p.frame))
	baseline := p.frame.Max.Y + 0.8*p.em()
	if remark.Width > 0 {
		write(c, remark, geom.Pt(p.frame.Max.X, baseline), draw.XRight, p.theme.Muted)
		room = geom.Width(p.frame) - remark.Width - p.em()
	}
	title := p.font.Bolded().Scaled(float64(style.Font.Size/p.ownEm)).Fit(p.plot.Title.Text, room)
	write(c, title, geom.Pt(left, baseline+max(0, title.Descent-0.35*p.em())), draw.XLeft, style.Color)
}
