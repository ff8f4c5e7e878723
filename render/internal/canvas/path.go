package canvas

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/render/internal/geom"
)

// farthest bounds coordinates, far off any page, so that no writer overflows.
const farthest = 1e6

func isFar(p vg.Point) bool {
	return !(p.X >= -farthest && p.X <= farthest && p.Y >= -farthest && p.Y <= farthest)
}

// tamed brings a point within bounds; ok is false if it is not a number.
func tamed(p vg.Point) (_ vg.Point, ok bool) {
	p = vg.Point{X: min(max(p.X, -farthest), farthest), Y: min(max(p.Y, -farthest), farthest)}
	return p, !isFar(p)
}

func including(r vg.Rectangle, p vg.Point) vg.Rectangle {
	return vg.Rectangle{Min: vg.Point{X: min(r.Min.X, p.X), Y: min(r.Min.Y, p.Y)}, Max: vg.Point{X: max(r.Max.X, p.X), Y: max(r.Max.Y, p.Y)}}
}

// aroundPath returns a box that holds a plain path.
func aroundPath(path vg.Path) vg.Rectangle {
	r := geom.Around(path[0].Pos)
	for _, step := range path {
		if step.Type != vg.CloseComp {
			r = including(r, step.Pos)
		}
		for _, p := range step.Control {
			r = including(r, p)
		}
	}
	return r
}

// polyline returns the path through points.
func polyline(points []vg.Point) vg.Path {
	path := make(vg.Path, 0, len(points)+1)
	path.Move(points[0])
	for _, p := range points[1:] {
		path.Line(p)
	}
	return path
}

// plainPath transforms a path into the only form that the writers know: each
// subpath starts with a move, and curves and arcs are cubic. A point that is
// not a number leaves a gap.
func plainPath(path vg.Path, m matrix) vg.Path {
	if m == identity && isStraightAndPlain(path) {
		return path
	}
	b := pathBuilder{transform: m, path: make(vg.Path, 0, len(path))}
	for _, step := range path {
		switch step.Type {
		case vg.MoveComp:
			b.open, b.closed = false, false
			b.to(step.Pos)
		case vg.LineComp:
			b.to(step.Pos)
		case vg.CurveComp:
			b.to(step.Pos, step.Control...)
		case vg.ArcComp:
			b.arc(step)
		case vg.CloseComp:
			if b.open {
				b.path.Close()
				b.open, b.closed = false, true
			}
		}
	}
	return b.path
}

func isStraightAndPlain(path vg.Path) bool {
	open := false
	for _, step := range path {
		if isFar(step.Pos) || step.Type != vg.MoveComp && (!open || step.Type != vg.LineComp && step.Type != vg.CloseComp) {
			return false
		}
		open = step.Type != vg.CloseComp
	}
	return true
}

type pathBuilder struct {
	transform    matrix
	path         vg.Path
	start, at    vg.Point // of the subpath, transformed
	open, closed bool
}

func (b *pathBuilder) move(to vg.Point) {
	b.path.Move(to)
	b.start, b.at, b.open, b.closed = to, to, true, false
}

// to adds a line or a curve, or starts a subpath if there is none to add to.
func (b *pathBuilder) to(end vg.Point, controls ...vg.Point) {
	var placed [3]vg.Point
	controls = controls[:min(len(controls), 2)]
	for i, p := range append(append(placed[:0], controls...), end) {
		var ok bool
		if placed[i], ok = tamed(b.transform.apply(p)); !ok {
			b.open, b.closed = false, false
			return
		}
	}
	if b.closed {
		b.move(b.start)
	} else if !b.open {
		if b.move(placed[0]); len(controls) == 0 {
			return
		}
	}
	switch end = placed[len(controls)]; len(controls) {
	case 0:
		b.path.Line(end)
	case 1:
		b.path.CubeTo(geom.Toward(b.at, placed[0], 2.0/3), geom.Toward(end, placed[0], 2.0/3), end)
	default:
		b.path.CubeTo(placed[0], placed[1], end)
	}
	b.at = end
}

// arc adds a line to an arc's start, and a cubic for each quarter turn.
func (b *pathBuilder) arc(arc vg.PathComp) {
	radial := func(angle float64) vg.Point { return rotation(angle).apply(vg.Point{X: arc.Radius}) }
	sweep := arc.Angle
	if math.Abs(sweep) > 2*math.Pi {
		sweep = math.Copysign(2*math.Pi, sweep) + math.Mod(sweep, 2*math.Pi)
	}
	if start := arc.Pos.Add(radial(arc.Start)); !b.open || !(geom.Distance(b.transform.apply(start), b.at) < negligible) {
		b.to(start)
	}
	pieces := math.Ceil(math.Abs(sweep)/(math.Pi/2) - negligible)
	handle := vg.Length(4.0 / 3 * math.Tan(sweep/pieces/4))
	for i := 0.0; i < pieces; i++ {
		from, to := arc.Start+sweep*i/pieces, arc.Start+sweep*(i+1)/pieces
		start, end := arc.Pos.Add(radial(from)), arc.Pos.Add(radial(to))
		b.to(end, start.Add(radial(from+math.Pi/2).Scale(handle)), end.Sub(radial(to+math.Pi/2).Scale(handle)))
	}
}

// contour is a subpath as straight lines. A closed one ends where it starts.
type contour struct {
	points []vg.Point
	closed bool
}

// flatten turns a plain path into lines that stray from it by at most tolerance.
func flatten(path vg.Path, tolerance vg.Length) []contour {
	var contours []contour
	points := make([]vg.Point, 0, len(path))
	for i, step := range path {
		switch step.Type {
		case vg.CloseComp:
			points = append(points, points[0])
		case vg.CurveComp:
			p, q, r, s := points[len(points)-1], step.Control[0], step.Control[1], step.Pos
			bend := max(geom.Distance(p.Add(r), q.Scale(2)), geom.Distance(q.Add(s), r.Scale(2)))
			pieces := vg.Length(math.Ceil(math.Sqrt(float64(0.75 * bend / tolerance))))
			for piece := vg.Length(1); piece < pieces; piece++ {
				t := piece / pieces
				middle := geom.Toward(q, r, t)
				points = append(points, geom.Toward(geom.Toward(geom.Toward(p, q, t), middle, t), geom.Toward(middle, geom.Toward(r, s, t), t), t))
			}
			fallthrough
		default:
			points = append(points, step.Pos)
		}
		if i+1 == len(path) || path[i+1].Type == vg.MoveComp {
			if len(points) > 1 {
				contours = append(contours, contour{slices.Clip(points), step.Type == vg.CloseComp})
			}
			points = points[len(points):]
		}
	}
	return contours
}

// asRectangle reports whether a plain path is one upright rectangle.
func asRectangle(path vg.Path) (r vg.Rectangle, ok bool) {
	if n := len(path); n > 0 && path[n-1].Type == vg.CloseComp {
		path = path[:n-1]
	}
	if len(path) == 5 && path[4].Type == vg.LineComp && path[4].Pos == path[0].Pos {
		path = path[:4]
	}
	if len(path) != 4 || path[1].Type != vg.LineComp || path[2].Type != vg.LineComp || path[3].Type != vg.LineComp {
		return r, false
	}
	a, b, c, d := path[0].Pos, path[1].Pos, path[2].Pos, path[3].Pos
	if !same(a.Y, b.Y) {
		b, d = d, b
	}
	return geom.Around(a, c), same(a.Y, b.Y) && same(b.X, c.X) && same(c.Y, d.Y) && same(d.X, a.X)
}

func same(a, b vg.Length) bool { return math.Abs(float64(a-b)) < negligible }

// eachDash calls draw for every drawn piece of a dashed line. The pattern has
// an even length, and the piece is valid only during the call.
func eachDash(line []vg.Point, pattern []vg.Length, offset vg.Length, draw func(piece []vg.Point)) {
	if len(pattern) == 0 {
		draw(line)
		return
	}
	phase, left := 0, pattern[0]-offset
	for left < 0 {
		phase++
		left += pattern[phase%len(pattern)]
	}
	piece := []vg.Point{line[0]}
	for i := 1; i < len(line); i++ {
		a, b := line[i-1], line[i]
		length := geom.Distance(a, b)
		for length > left {
			a, length = geom.Toward(a, b, left/length), length-left
			if phase%2 == 0 {
				draw(append(piece, a))
			}
			phase++
			piece, left = append(piece[:0], a), pattern[phase%len(pattern)]
		}
		piece, left = append(piece, b), left-length
	}
	if phase%2 == 0 {
		draw(piece)
	}
}
