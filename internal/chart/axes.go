package chart

import (
	"math"

	"github.com/greekplot/greekplot/internal/canvas"
	"github.com/greekplot/greekplot/internal/typeset"
)

func (v *view) drawAxes() {
	em, f, pen := v.em(), v.frame, v.axisPen()
	v.page.Rule(canvas.Point{X: f.Left, Y: f.Top - pen.Width/2}, canvas.Point{X: f.Left, Y: f.Bottom + pen.Width/2}, pen)
	v.page.Rule(canvas.Point{X: f.Left, Y: f.Bottom}, canvas.Point{X: f.Right + pen.Width/2, Y: f.Bottom}, pen)

	xTick := func(value, length float64) {
		v.page.Rule(canvas.Point{X: v.pageX(value), Y: f.Bottom}, canvas.Point{X: v.pageX(value), Y: f.Bottom + length*em}, pen)
	}
	for _, value := range v.x.minor {
		xTick(value, tickLength/2)
	}
	numbersTop := f.Bottom + (tickLength+0.1)*em
	for i, t := range v.x.ticks {
		xTick(t.value, tickLength)
		v.page.Paragraph(v.xTicks[i], canvas.Point{X: v.pageX(t.value), Y: numbersTop}, canvas.Centre, v.theme.Ink)
	}
	name := v.font.Fit(v.x.label, f.Width()+2*min(f.Left-v.cell.Left, v.cell.Right-f.Right))
	v.page.Paragraph([]typeset.Line{name}, canvas.Point{X: f.Centre().X, Y: numbersTop + v.tickTextHeight() + 0.1*em}, canvas.Centre, v.theme.Ink)

	v.drawUprightTicks(v.y, v.yTicks, f, f.Left, -1)
	// Names line up down a column, unless that takes one far from its numbers.
	v.writeUpright(v.yLabel, max(v.cell.Left, f.Left-v.roomLeft()-1.8*em), f.Centre().Y)
}

// drawUprightTicks marks a scale along the height of span, at x; outward is
// −1 for numbers on the left and +1 for the right.
func (s *sheet) drawUprightTicks(sc scale, numbers []typeset.Line, span canvas.Rect, x, outward float64) {
	mark := func(value, length float64) float64 {
		y := span.Bottom - sc.share(value)*span.Height()
		s.page.Rule(canvas.Point{X: x, Y: y}, canvas.Point{X: x + outward*length*s.em(), Y: y}, s.axisPen())
		return y
	}
	for _, value := range sc.minor {
		mark(value, tickLength/2)
	}
	widest, _ := typeset.Extent(numbers)
	right := x + outward*(tickLength+tickGap)*s.em() + max(outward, 0)*widest
	for i, t := range sc.ticks {
		y := mark(t.value, tickLength) + typeset.CapHeight*numbers[i].Size/2
		s.page.Write(numbers[i], canvas.Point{X: right, Y: y}, canvas.Right, s.theme.Ink)
	}
}

// chooseX picks the ticks that fit a width: fewer first, then smaller.
func (v *view) chooseX(width float64) {
	font, wish := v.smallFont(), min(max(int(width/(4.2*v.em())), fewestTicks), 6)
	spacing := 0.8
	if v.X.Categories != nil {
		spacing = 0.4
	}
	for range 24 {
		v.x, v.xTicks = newScale(v.X, v.xExtent, wish), nil
		crowded, previousEnd := false, math.Inf(-1)
		for _, t := range v.x.ticks {
			lines := []typeset.Line{font.Set(t.text)}
			if count := len(v.X.Categories); count > 0 {
				lines = font.Wrap(t.text, max(width/float64(count)-0.4*font.Size, font.LongestWord(t.text)))
			}
			textWidth, _ := typeset.Extent(lines)
			centre := v.x.share(t.value) * width
			crowded = crowded || centre-textWidth/2 < previousEnd+spacing*font.Size
			previousEnd, v.xTicks = centre+textWidth/2, append(v.xTicks, lines)
		}
		switch {
		case !crowded:
			return
		case wish > 1:
			wish -= 3
		default:
			font = font.Scaled(0.93)
		}
	}
}

func (v *view) chooseY(height float64) {
	wish, extent := min(max(int(height/(2.4*v.em())), fewestTicks), 6), v.yExtent
	if _, open := v.plot.(openPlot); open && !v.Y.Log {
		extent = reachingTicks(extent, wish)
	}
	v.y = newScale(v.Y, extent, wish)
	v.yTicks = setTicks(v.y, v.smallFont(), height)
	v.yLabel = setUpright(v.y.label, v.font, height)
	v.frame.Top, v.frame.Bottom = 0, height
}

// setTicks sets the numbers of an upright scale, small enough not to touch.
func setTicks(s scale, font typeset.Font, height float64) []typeset.Line {
	for i := 1; i < len(s.ticks); i++ {
		font.Size = min(font.Size, (s.share(s.ticks[i].value)-s.share(s.ticks[i-1].value))*height/1.15)
	}
	var lines []typeset.Line
	for _, t := range s.ticks {
		lines = append(lines, font.Set(t.text))
	}
	return lines
}

// setUpright sets the name of an upright scale, on two lines if need be.
func setUpright(label string, font typeset.Font, height float64) []typeset.Line {
	room := height + 1.2*font.Size
	if line := font.Set(label); line.Width > room && 0.86*line.Width <= room {
		return []typeset.Line{font.Fit(label, room)}
	} else if line.Width > room {
		font = font.Scaled(0.86)
	}
	return font.WrapTo(label, room, 2)
}

// writeUpright writes lines that read upward, side by side from left.
func (s *sheet) writeUpright(lines []typeset.Line, left, middle float64) {
	for _, line := range lines {
		centre := canvas.Point{X: left + line.Ascent - typeset.CapHeight*line.Size/2, Y: middle}
		s.page.WriteTurned(line, centre, math.Pi/2, s.theme.Ink)
		left += line.Advance()
	}
}
