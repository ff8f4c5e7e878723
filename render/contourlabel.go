package render

import (
	"slices"
	"sort"

	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// route is a line with the distance walked to each of its points.
type route struct {
	points []vg.Point
	walked []vg.Length
}

func newRoute(points []vg.Point) route {
	r := route{points, make([]vg.Length, len(points))}
	for i := 1; i < len(points); i++ {
		r.walked[i] = r.walked[i-1] + geom.Distance(points[i-1], points[i])
	}
	return r
}

// at returns the point so far along, and the index of the next of the route's own.
func (r route) at(distance vg.Length) (vg.Point, int) {
	next := min(max(sort.Search(len(r.walked), func(i int) bool { return r.walked[i] >= distance }), 1), len(r.points)-1)
	share := (distance - r.walked[next-1]) / max(r.walked[next]-r.walked[next-1], 1e-9)
	return geom.Toward(r.points[next-1], r.points[next], share), next
}

// labelContour writes text along the line where it is straight and has room,
// and returns the line with a gap there.
func (v *view) labelContour(line []vg.Point, owner int, text typeset.Line, negative bool) [][]vg.Point {
	const tries = 48
	path := newRoute(line)
	length, gap := path.walked[len(line)-1], text.Width+1.4*text.Size
	if negative {
		gap += 0.9 * text.Size // or the minus sign reads as one more dash
	}
	last, known, note := v.recall(labelID{text: text.Text})
	bestStart, bestScore := vg.Length(-1), unusable
	for try := 0; try <= tries && length > 1.4*gap; try++ {
		start := (length - gap) * vg.Length(try) / tries
		from, _ := path.at(start)
		to, _ := path.at(start + gap)
		room := v.roomAlong(from, to, owner, text)
		// A corner just beyond the gap would look like part of the text.
		before, after := max(start-text.Size, 0), min(start+gap+text.Size, length)
		earlier, _ := path.at(before)
		later, _ := path.at(after)
		straightness := min(geom.Distance(from, to)/gap, geom.Distance(earlier, later)/(after-before)+0.04)
		if room < 0 || straightness < 0.965 {
			continue
		}
		level := geom.Abs(to.X-from.X) / gap
		score := room/text.Size + 10*straightness + 0.5*level - 0.8*geom.Abs(vg.Length(try)/tries-0.5)
		if known {
			score -= 2 * geom.Distance(geom.Toward(from, to, 0.5), geom.Centre(last.box)) / text.Size
		}
		if score > bestScore+1e-9 {
			bestStart, bestScore = start, score
		}
	}
	if bestStart < 0 {
		return [][]vg.Point{line}
	}
	from, cut := path.at(bestStart)
	to, resume := path.at(bestStart + gap)
	note(labelPlace{box: geom.Around(from, to)})
	writeTurned(v.canvas, text, geom.Toward(from, to, 0.5), geom.Slope(from, to), v.theme.Ink)
	v.taken.reserved = append(v.taken.reserved, geom.Grown(geom.Around(from, to), 0.45*text.Size))
	return [][]vg.Point{append(slices.Clone(line[:cut]), from), append([]vg.Point{to}, line[resume:]...)}
}

// roomAlong is the clearance of text written from one point to another, or a
// negative number if it would touch something.
func (v *view) roomAlong(from, to vg.Point, owner int, text typeset.Line) vg.Length {
	half := 0.48 * text.Size
	bounds := geom.Grown(geom.Around(from, to), half)
	if !geom.Holds(geom.Grown(v.frame, -0.2*text.Size), bounds) || geom.OverlapsAny(bounds, v.taken.reserved) {
		return -1
	}
	room := 1.2 * text.Size
	reach := geom.Grown(bounds, room)
	for i := range v.taken.segments {
		s := &v.taken.segments[i]
		if s.owner == owner || !geom.Overlap(s.bounds, reach) {
			continue
		}
		for share := vg.Length(0.1); share < 1; share += 0.2 {
			room = min(room, geom.DistanceToSegment(geom.Toward(from, to, share), s.a, s.b)-half)
		}
	}
	return room
}
