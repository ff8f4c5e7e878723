package render

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// sideAxis is an upright scale where gonum has no axis: right of a colour bar,
// or beside a surface.
type sideAxis struct {
	scale
	numbers, name           []typeset.Line
	numbersWidth, nameWidth vg.Length
}

func newSideAxis(s scale, font typeset.Font, height, nameRoom vg.Length) sideAxis {
	a := sideAxis{scale: s, name: setWithin(s.name(), font, nameRoom+1.2*font.Size)}
	a.ticks, _ = thinned(s.ticks, func(ticks []plot.Tick) bool {
		return fitAlong(ticks, s.share, height, func(string) vg.Length { return 1.15 * font.Size })
	})
	for _, t := range a.ticks {
		a.numbers = append(a.numbers, font.Set(t.Label))
	}
	a.numbersWidth, _ = typeset.Extent(a.numbers)
	_, a.nameWidth = typeset.Extent(a.name)
	return a
}

// width is the room that the axis takes beside its line.
func (a sideAxis) width(em vg.Length) vg.Length {
	return (tickLength+tickGap+labelGap)*em + a.numbersWidth + a.nameWidth
}

// drawTicks marks the scale up from foot; outward is −1 for numbers on the left
// and +1 for the right.
func (a sideAxis) drawTicks(v *view, foot vg.Point, height, outward vg.Length) {
	mark := func(value float64, length vg.Length) vg.Length {
		y := foot.Y + vg.Length(a.share(value))*height
		rule(v.canvas, geom.Pt(foot.X, y), geom.Pt(foot.X+outward*length*v.em(), y), v.axisStyle())
		return y
	}
	for _, value := range a.minor {
		mark(value, tickLength/2)
	}
	right := foot.X + outward*(tickLength+tickGap)*v.em() + max(outward, 0)*a.numbersWidth
	for i, t := range a.ticks {
		baseline := mark(t.Value, tickLength) - typeset.CapHeight*a.numbers[i].Size/2
		write(v.canvas, a.numbers[i], geom.Pt(right, baseline), draw.XRight, v.theme.Ink)
	}
}

// drawName writes the name's lines reading upward, side by side from left.
func (a sideAxis) drawName(v *view, left, middle vg.Length) {
	for _, line := range a.name {
		writeTurned(v.canvas, line, geom.Pt(left+line.Ascent-typeset.CapHeight*line.Size/2, middle), math.Pi/2, v.theme.Ink)
		left += line.Advance()
	}
}
