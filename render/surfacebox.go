package render

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/render/internal/canvas"
	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// box is the walls and three axes around a surface.
type box struct {
	*view
	camera
	z               sideAxis
	near            corner // the floor's corner closest to the viewer
	leftmost        corner
	writtenNumerals []vg.Rectangle
}

func newBox(v *view, s chart.Surface, z scale) *box {
	em := v.em()
	b := &box{view: v}
	// The z axis is upright, so a rough area tells its height.
	area := geom.Rect(v.frame.Min.X+4*em, v.frame.Min.Y+2.1*em, v.frame.Max.X-2.6*em, v.frame.Max.Y)
	b.aim(s, area)
	foot, top := b.project(b.leftmost), b.project(corner{b.leftmost.x, b.leftmost.y, 1})
	// Its name may reach above it, but not below, where the floor's names are.
	b.z = newSideAxis(z, v.smallFont(), top.Y-foot.Y, area.Max.Y-foot.Y-1.5*em)
	area.Min.X = v.frame.Min.X + b.z.width(em)
	// Seen nearly square on, one floor axis lies along the bottom and the other
	// up a side, and both need more room.
	squareOn := vg.Length(math.Abs(b.cosTurn*b.cosTurn - b.sinTurn*b.sinTurn))
	area.Min.Y += 1.4 * em * squareOn
	area.Max.X -= 1.6 * em * squareOn
	b.aim(s, area)
	v.x, v.y = b.floorScale(v.X, v.x.Interval, corner{x: 1}), b.floorScale(v.Y, v.y.Interval, corner{y: 1})
	return b
}

// floorScale has as many ticks as stand clear of each other along the floor's
// edge from the origin to end.
func (b *box) floorScale(axis chart.Axis, extent chart.Interval, end corner) (s scale) {
	edge := b.project(end).Sub(b.project(corner{}))
	// Two numbers are clear if they are so either sideways or upward.
	room := func(label string) vg.Length {
		text := b.smallFont().Set(label)
		return min((text.Width+0.45*b.em())/geom.Abs(edge.X), 1.1*text.Height()/geom.Abs(edge.Y))
	}
	for _, wish := range []int{6, 5, 4, 3} {
		if s = newScale(axis, extent, wish); fitAlong(s.ticks, s.share, 1, room) {
			break
		}
	}
	return s
}

// aim fits the box into an area and finds the corners that the axes start from.
func (b *box) aim(s chart.Surface, area vg.Rectangle) {
	b.camera, b.near, b.leftmost = newCamera(s.Azimuth, s.Elevation, area), corner{}, corner{}
	for _, p := range []corner{{1, 0, 0}, {0, 1, 0}, {1, 1, 0}} {
		// Of two equally near corners the right one keeps its axis clear of z's.
		if b.depth(p)-1e-6*b.flatten(p).X.Points() < b.depth(b.near)-1e-6*b.flatten(b.near).X.Points() {
			b.near = p
		}
		if b.project(p).X < b.project(b.leftmost).X-1e-9 {
			b.leftmost = p
		}
	}
}

func (b *box) line(style draw.LineStyle, corners ...corner) {
	var points []vg.Point
	for _, p := range corners {
		points = append(points, b.project(p))
	}
	canvas.Curve(b.canvas, style, points)
}

// drawWalls rules the floor and the two far walls at each tick.
func (b *box) drawWalls() {
	style := b.guideStyle()
	style.Color = mix(b.theme.Faint, b.theme.Paper, 0.35)
	farX, farY := 1-b.near.x, 1-b.near.y
	shares := func(s scale) []float64 {
		all := []float64{0, 1}
		for _, t := range s.ticks {
			all = append(all, s.share(t.Value))
		}
		return all
	}
	for _, x := range shares(b.x) {
		b.line(style, corner{x, b.near.y, 0}, corner{x, farY, 0}, corner{x, farY, 1})
	}
	for _, y := range shares(b.y) {
		b.line(style, corner{b.near.x, y, 0}, corner{farX, y, 0}, corner{farX, y, 1})
	}
	for _, z := range shares(b.z.scale) {
		b.line(style, corner{b.near.x, farY, z}, corner{farX, farY, z}, corner{farX, b.near.y, z})
	}
}

func (b *box) drawAxes() {
	foot, top := b.project(b.leftmost), b.project(corner{b.leftmost.x, b.leftmost.y, 1})
	rule(b.canvas, top, foot, b.axisStyle())
	z, height := b.z, top.Y-foot.Y
	z.drawTicks(b.view, foot, height, -1)
	nameLength, _ := typeset.Extent(z.name)
	left, middle := foot.X-z.width(b.em()), max(foot.Y+height/2, foot.Y-0.6*b.em()+nameLength/2)
	z.drawName(b.view, left, middle)
	b.writtenNumerals = append(b.writtenNumerals, geom.Centred(geom.Pt(left+z.nameWidth/2, middle), z.nameWidth, nameLength))
	for i, t := range z.ticks {
		at := geom.Pt(foot.X-(tickGap+tickLength)*b.em()-z.numbersWidth/2, foot.Y+vg.Length(z.share(t.Value))*height)
		b.writtenNumerals = append(b.writtenNumerals, geom.Centred(at, z.numbersWidth, z.numbers[i].Height()))
	}

	nameX := b.drawFloorAxis(b.x, func(share float64) corner { return corner{share, b.near.y, 0} })
	nameY := b.drawFloorAxis(b.y, func(share float64) corner { return corner{b.near.x, share, 0} })
	nameX()
	nameY()
}

// drawFloorAxis returns a function that writes its name, once all numbers stand.
func (b *box) drawFloorAxis(s scale, along func(share float64) corner) (writeName func()) {
	em := b.em()
	from, to := b.project(along(0)), b.project(along(1))
	length := geom.Distance(from, to)
	canvas.Curve(b.canvas, b.axisStyle(), []vg.Point{from, to})
	// Outward is square to the axis, away from the middle of the floor.
	outX, outY := (from.Y-to.Y)/length, (to.X-from.X)/length
	if middle := b.project(corner{0.5, 0.5, 0}); (from.X-middle.X)*outX+(from.Y-middle.Y)*outY < 0 {
		outX, outY = -outX, -outY
	}
	out := func(p vg.Point, distance vg.Length) vg.Point {
		return geom.Pt(p.X+outX*distance, p.Y+outY*distance)
	}
	reach, ofOtherAxes := vg.Length(0), len(b.writtenNumerals)
	for _, t := range s.ticks {
		at := b.project(along(s.share(t.Value)))
		canvas.Curve(b.canvas, b.axisStyle(), []vg.Point{at, out(at, tickLength*em)})
		text := b.smallFont().Set(t.Label)
		place := nudgedToward(beside(at, outX, outY, 0.5*em, text), at, 0.5*em)
		// Where two axes meet a number slides along its own, and if that is not
		// enough, as on a much foreshortened axis, it gives way.
		touches := func() bool {
			apart := geom.Centred(geom.Centre(place), geom.Width(place)+em, geom.Height(place))
			return geom.OverlapsAny(apart, b.writtenNumerals[:ofOtherAxes]) || geom.OverlapsAny(place, b.writtenNumerals)
		}
		inward := to.Sub(from).Scale(vg.Length(math.Copysign(0.1, 0.5-s.share(t.Value))) * em / length)
		for steps := 0; touches() && steps < 11; steps++ {
			place = place.Add(inward)
		}
		if touches() {
			continue
		}
		b.writtenNumerals = append(b.writtenNumerals, place)
		write(b.canvas, text, geom.Pt(place.Min.X+text.Width/2, place.Max.Y-text.Ascent), draw.XCenter, b.theme.Ink)
		reach = max(reach, 0.5*em+geom.Abs(outX)*text.Width+geom.Abs(outY)*text.Height())
	}
	name := b.smallFont().Fit(s.name(), length+2*em)
	return func() {
		centre, half := out(geom.Toward(from, to, 0.5), reach+0.65*em), to.Sub(from).Scale(name.Width/2/length)
		touches := func(number vg.Rectangle) bool {
			return geom.Crosses(geom.Grown(number, 0.3*em), centre.Sub(half), centre.Add(half))
		}
		for steps := 0; steps < 8 && slices.ContainsFunc(b.writtenNumerals, touches); steps++ {
			centre = out(centre, 0.15*em)
		}
		writeTurned(b.canvas, name, centre, geom.Slope(from, to), b.theme.Ink)
	}
}
