package render

import (
	"image/color"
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
	title       []typeset.Line
	sharesName  bool // the panel below names the x axis
	cell, frame vg.Rectangle
}

// extraRoom is what a panel found that it needs, in an earlier trial of a layout.
type extraRoom struct {
	headroom   float64 // for a legend: shares of the y axis, above it or, if negative, below
	keyOutside bool    // even headroom gave the legend no place inside
	remarkRows int     // under the title, for remarks that do not fit beside it
}

func (p *panel) place(cellWidth vg.Length) *placement {
	placed := &placement{panel: p, fitted: *p.plot}
	placed.fitted.Title.Text = "" // gonum can only centre it
	placed.title = setWithin(p.plot.Title.Text, placed.titleFont(), cellWidth-p.em())
	return placed
}

func (p *placement) titleFont() typeset.Font {
	return p.font.Bolded().Scaled(float64(p.plot.Title.TextStyle.Font.Size / p.ownEm))
}

// resized returns an axis in the size of this layout's text.
func (p *placement) resized(axis plot.Axis) plot.Axis {
	ratio := p.em() / p.ownEm
	axis.Label.Padding, axis.Tick.Length = ratio*axis.Label.Padding, ratio*axis.Tick.Length
	for _, size := range []*vg.Length{&axis.Label.TextStyle.Font.Size, &axis.Tick.Label.Font.Size} {
		*size = max(*size*ratio, min(*size, p.font.Floor, p.em()))
	}
	return axis
}

// fitX picks the ticks that fit a width.
func (p *placement) fitX(width vg.Length) {
	axis := p.resized(p.plot.X)
	if p.sharesName {
		axis.Label.Text = ""
	}
	axis.Label.TextStyle = fitted(axis.Label.TextStyle, func(f typeset.Font, name string) []typeset.Line { return setWithin(name, f, width+2*p.em()) })
	numbers := &axis.Tick.Label
	if count := len(p.X.Categories); count > 0 {
		// Names cannot be left out, so they wrap and shrink.
		room := width/vg.Length(count) - 0.4*numbers.Font.Size
		longest := vg.Length(0)
		for _, name := range p.X.Categories {
			longest = max(longest, p.smallFont().LongestWord(name))
		}
		numbers.Font.Size *= min(1, max(room, 1)/longest)
		*numbers = fitted(*numbers, func(f typeset.Font, name string) []typeset.Line { return f.Wrap(name, max(room, f.LongestWord(name))) })
		p.fitted.X = withTicks(axis, count)
		return
	}
	wish := min(max(int(width/(4.2*p.em())), fewestTicks), 6)
	p.fitted.X = uncrowded(axis, wish, width, func(label string) vg.Length { return numbers.Width(label) + p.spacing(0.8, 0.5)*smallText })
}

func (p *placement) fitY(height vg.Length) {
	axis, wish := p.resized(p.plot.Y), min(max(int(height/(2.4*p.em())), fewestTicks), 6)
	if s := scaleOf(axis); p.canStretch() {
		reach := interval(s.value(min(0, p.headroom)), s.value(1+max(0, p.headroom)))
		if !s.log && p.Y.Ticks == nil {
			reach = reachingTicks(reach, wish)
		}
		axis.Min, axis.Max = reach.Low, reach.High
	}
	axis = uncrowded(axis, wish, height, func(string) vg.Length { return 1.15 * axis.Tick.Label.Font.Size })
	axis.Label.TextStyle = fitted(axis.Label.TextStyle, func(f typeset.Font, name string) []typeset.Line { return setWithin(name, f, height+1.2*f.Size) })
	if len(majorTicks(axis)) > 0 {
		// gonum reserves the gap beside the numbers in one font and draws it in another.
		axis.Padding += axis.Tick.Label.Width(" ") - axis.Label.TextStyle.Width(" ")
	}
	p.fitted.Y = axis
}

// canStretch reports whether the y axis is layout's to lengthen.
func (p *panel) canStretch() bool {
	_, open := p.plotter.(openPlotter)
	return open && p.Y.Range == nil && !p.Y.Reversed && rangeOf(p.plot.Y) == p.ownY && !p.ownY.Empty()
}

func (p *placement) remarksHeight() vg.Length {
	return vg.Length(p.remarkRows) * typeset.Leading * p.smallFont().Size
}

func (p *placement) roomAbove() vg.Length {
	if len(p.title) == 0 && p.remarkRows == 0 {
		return 0.5 * p.em()
	}
	room := p.spacing(0.8, 0.6) + p.remarksHeight()
	for i, line := range p.title {
		if room += line.Advance(); i == 0 {
			room += p.spacing(0.95, 0.85) + max(0, line.Height()-1.3*p.em()) - line.Advance()
		}
	}
	return room
}

// margins returns the room that gonum takes for the axes, left of and below the data.
func (p *placement) margins() vg.Point {
	const ample = 1e4
	bare := plot.Plot{X: p.fitted.X, Y: withTicks(p.fitted.Y, fewestTicks)}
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
	// The name has the lines that were reserved for it, and what the frame's neighbours spare.
	room, rows := geom.Width(p.frame)+2*min(p.frame.Min.X-p.cell.Min.X, p.cell.Max.X-p.frame.Max.X), 1
	if p.frame.Min.Y-p.cell.Min.Y > 3.8*p.em() && p.X.Categories == nil {
		rows = 2
	}
	g.X.Label.TextStyle = fitted(g.X.Label.TextStyle, func(f typeset.Font, name string) []typeset.Line {
		if rows == 1 {
			return []typeset.Line{f.Fit(name, room)}
		}
		return setWithin(name, f, room)
	})
	// Names line up down a column, unless that takes one far from its numbers.
	g.Y.Label.Padding += min(p.frame.Min.X-p.cell.Min.X-p.roomLeft(), 1.8*p.em())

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
	// A program's own legend stays within the frame, off a colour bar.
	g.Legend.TextStyle.Font.Size *= p.em() / p.ownEm
	if !g.Legend.Left {
		g.Legend.XOffs -= c.Max.X - p.frame.Max.X + 0.3*p.em()
	}
	g.Draw(c)
	p.drawTitle(c)
}

// drawTitle writes the title over the frame, with the remarks opposite or under it.
func (p *placement) drawTitle(c draw.Canvas) {
	baseline, ink := p.frame.Max.Y+p.spacing(0.8, 0.6), p.plot.Title.TextStyle.Color
	remarks := strings.Join(slices.Compact(p.remarks), "; ")
	room := p.cell.Max.X - p.frame.Min.X
	if p.steady.moves && remarks != "" && (p.remarkRows > 0 || len(p.title) == 1 && p.title[0].Width+p.smallFont().Set(remarks).Width+p.em() > geom.Width(p.frame)) {
		// A title that shrank for some frames' remarks would flicker.
		if rows := len(p.smallFont().WrapTo(remarks, geom.Width(p.cell)-p.em(), 3)); rows > p.remarkRows {
			p.remarkRows, p.again = rows, true
			return
		}
	}
	if remark := p.smallFont().Set(remarks); remark.Width > 0 && p.remarkRows == 0 {
		room = geom.Width(p.frame) - remark.Width - p.em()
		if len(p.title) != 1 || 0.86*p.title[0].Width > room || p.titleFont().Fit(p.plot.Title.Text, room).Text != p.title[0].Text {
			p.remarkRows, p.again = len(p.smallFont().WrapTo(remarks, geom.Width(p.cell)-p.em(), 3)), true
			return
		}
		write(c, remark, geom.Pt(p.frame.Max.X, baseline), draw.XRight, p.theme.Muted)
	}
	// A line too long for the frame starts left of it.
	stack := func(lines []typeset.Line, colour color.Color) {
		width, _ := typeset.Extent(lines)
		for _, line := range slices.Backward(lines) {
			write(c, line, geom.Pt(min(p.frame.Min.X, p.cell.Max.X-width), baseline+max(0, line.Descent-0.35*p.em())), draw.XLeft, colour)
			baseline += line.Advance()
		}
	}
	if p.remarkRows > 0 {
		above := baseline + p.remarksHeight()
		if stack(p.smallFont().WrapTo(remarks, geom.Width(p.cell)-p.em(), p.remarkRows), p.theme.Muted); p.steady.moves {
			baseline = above
		}
	}
	if shrunk := p.titleFont().Fit(p.plot.Title.Text, room); len(p.title) == 1 && shrunk.Text == p.title[0].Text {
		p.title[0] = shrunk
	} else if width, _ := typeset.Extent(p.title); width > geom.Width(p.cell) {
		p.title = p.titleFont().WrapTo(p.plot.Title.Text, geom.Width(p.cell), len(p.title))
	}
	stack(p.title, ink)
}
