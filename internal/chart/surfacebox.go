package chart

import (
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/canvas"
	"github.com/greekplot/greekplot/internal/typeset"
)

// box is the walls and three axes around a surface.
type box struct {
	*view
	camera
	z               scale
	numbers, name   []typeset.Line // of the z axis
	near            corner         // the floor's corner closest to the viewer
	leftmost        corner
	writtenNumerals []canvas.Rect
}

func newBox(v *view, s Surface, z scale) *box {
	em := v.em()
	b := &box{view: v, z: z}
	area := canvas.Rect{Top: v.frame.Top, Right: v.cell.Right - 2.6*em, Bottom: v.cell.Bottom - 2.1*em}
	// The z axis is upright, so a rough area tells its height.
	area.Left = v.cell.Left + 4*em
	b.aim(s, area)
	foot, top := b.project(b.leftmost), b.project(corner{b.leftmost.x, b.leftmost.y, 1})
	// Its name may reach above it, but not below, where the floor's names are.
	b.numbers, b.name = setTicks(z, v.font.Scaled(0.85), foot.Y-top.Y), setUpright(z.label, v.smallFont(), foot.Y-area.Top-1.5*em)
	numbers, _ := typeset.Extent(b.numbers)
	_, name := typeset.Extent(b.name)
	area.Left = v.cell.Left + name + numbers + (labelGap+tickGap+tickLength)*em
	// Seen nearly square on, one floor axis lies along the bottom and the other
	// up a side, and both need more room.
	squareOn := math.Abs(b.cosTurn*b.cosTurn - b.sinTurn*b.sinTurn)
	area.Bottom -= 1.4 * em * squareOn
	area.Right -= 1.6 * em * squareOn
	b.aim(s, area)
	wish := func(end corner) int { return min(int(b.project(corner{}).Distance(b.project(end))/(2.6*em)), 6) }
	v.x, v.y = newScale(v.X, v.xExtent, wish(corner{x: 1})), newScale(v.Y, v.yExtent, wish(corner{y: 1}))

	return b
}

// aim fits the box into an area and finds the corners that the axes start from.
func (b *box) aim(s Surface, area canvas.Rect) {
	b.camera, b.near, b.leftmost = newCamera(s.Azimuth, s.Elevation, area), corner{}, corner{}
	for _, p := range []corner{{1, 0, 0}, {0, 1, 0}, {1, 1, 0}} {
		// Of two equally near corners the right one keeps its axis clear of z's.
		if b.depth(p)-1e-6*b.flatten(p).X < b.depth(b.near)-1e-6*b.flatten(b.near).X {
			b.near = p
		}
		if b.project(p).X < b.project(b.leftmost).X-1e-9 {
			b.leftmost = p
		}
	}
}

func (b *box) line(pen canvas.Pen, corners ...corner) {
	var points []canvas.Point
	for _, p := range corners {
		points = append(points, b.project(p))
	}
	b.page.Stroke(points, pen)
}

// drawWalls rules the floor and the two far walls at each tick.
func (b *box) drawWalls() {
	pen := b.guidePen()
	pen.Color = canvas.Mix(pen.Color, b.theme.Paper, 0.35)
	farX, farY := 1-b.near.x, 1-b.near.y
	shares := func(s scale) []float64 {
		all := []float64{0, 1}
		for _, t := range s.ticks {
			all = append(all, s.share(t.value))
		}
		return all
	}
	for _, x := range shares(b.x) {
		b.line(pen, corner{x, b.near.y, 0}, corner{x, farY, 0}, corner{x, farY, 1})
	}
	for _, y := range shares(b.y) {
		b.line(pen, corner{b.near.x, y, 0}, corner{farX, y, 0}, corner{farX, y, 1})
	}
	for _, z := range shares(b.z) {
		b.line(pen, corner{b.near.x, farY, z}, corner{farX, farY, z}, corner{farX, b.near.y, z})
	}
}

func (b *box) drawAxes() {
	foot, top := b.project(b.leftmost), b.project(corner{b.leftmost.x, b.leftmost.y, 1})
	b.page.Rule(top, foot, b.axisPen())
	b.drawUprightTicks(b.z, b.numbers, canvas.Around(foot, top), foot.X, -1)
	numbers, _ := typeset.Extent(b.numbers)
	nameLength, name := typeset.Extent(b.name)
	numbersLeft := foot.X - numbers - (tickGap+tickLength)*b.em()
	middle := min((foot.Y+top.Y)/2, foot.Y+0.6*b.em()-nameLength/2)
	b.writeUpright(b.name, numbersLeft-name-labelGap*b.em(), middle)
	b.writtenNumerals = append(b.writtenNumerals, canvas.Centred(canvas.Point{X: numbersLeft - name/2 - labelGap*b.em(), Y: middle}, name, nameLength))
	for i, t := range b.z.ticks {
		at := canvas.Point{X: numbersLeft + numbers/2, Y: foot.Y + b.z.share(t.value)*(top.Y-foot.Y)}
		b.writtenNumerals = append(b.writtenNumerals, canvas.Centred(at, numbers, b.numbers[i].Height()))
	}

	b.drawFloorAxis(b.x, func(share float64) corner { return corner{share, b.near.y, 0} })
	b.drawFloorAxis(b.y, func(share float64) corner { return corner{b.near.x, share, 0} })
}

func (b *box) drawFloorAxis(s scale, along func(share float64) corner) {
	em := b.em()
	from, to := b.project(along(0)), b.project(along(1))
	length := from.Distance(to)
	b.page.Stroke([]canvas.Point{from, to}, b.axisPen())
	// Outward is square to the axis, away from the middle of the floor.
	outX, outY := (from.Y-to.Y)/length, (to.X-from.X)/length
	if middle := b.project(corner{0.5, 0.5, 0}); (from.X-middle.X)*outX+(from.Y-middle.Y)*outY < 0 {
		outX, outY = -outX, -outY
	}
	out := func(p canvas.Point, distance float64) canvas.Point {
		return canvas.Point{X: p.X + outX*distance, Y: p.Y + outY*distance}
	}
	reach, ofOtherAxes := 0.0, len(b.writtenNumerals)
	for _, t := range s.ticks {
		at := b.project(along(s.share(t.value)))
		b.page.Stroke([]canvas.Point{at, out(at, tickLength*em)}, b.axisPen())
		text := b.font.Scaled(0.85).Set(t.text)
		place := nudgedToward(beside(at, outX, outY, 0.5*em, text), at, 0.5*em)
		// Where two axes meet a number slides along its own, and if that is not
		// enough, as on a much foreshortened axis, it gives way.
		touches := func() bool {
			apart := canvas.Centred(place.Centre(), place.Width()+em, place.Height())
			return slices.ContainsFunc(b.writtenNumerals[:ofOtherAxes], apart.Overlaps) || slices.ContainsFunc(b.writtenNumerals, place.Overlaps)
		}
		for centre, slid := place.Centre(), 0.0; touches() && slid < 1.1*em; slid += 0.1 * em {
			inward := math.Copysign(slid/length, 0.5-s.share(t.value))
			place = canvas.Centred(canvas.Point{X: centre.X + inward*(to.X-from.X), Y: centre.Y + inward*(to.Y-from.Y)}, place.Width(), place.Height())
		}
		if touches() {
			continue
		}
		b.writtenNumerals = append(b.writtenNumerals, place)
		b.page.Write(text, canvas.Point{X: place.Left, Y: place.Top + text.Ascent}, canvas.Left, b.theme.Ink)
		reach = max(reach, 0.5*em+math.Abs(outX)*text.Width+math.Abs(outY)*text.Height())
	}
	name := b.smallFont().Fit(s.label, length+2*em)
	b.page.WriteTurned(name, out(from.Toward(to, 0.5), reach+0.65*em), math.Atan((from.Y-to.Y)/(to.X-from.X)), b.theme.Ink)
}
