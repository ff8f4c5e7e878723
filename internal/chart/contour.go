package chart

import (
	"image/color"
	"math"
	"slices"
	"sort"

	"github.com/greekplot/greekplot/internal/canvas"
	"github.com/greekplot/greekplot/internal/typeset"
)

// Contour shows a field as labelled lines of equal value, on tinted bands.
type Contour struct {
	Field
	Levels []float64 // ascending; round ones are chosen if there are none
}

type contours struct {
	Contour
	*colouring
}

func (c Contour) prepare(Panel) preparedPlot {
	shown := c.shownRange(1.6)
	for _, level := range c.Levels {
		shown = shown.with(level)
	}
	colours := newColouring(c.Field, shown)
	switch s := colours.scale; {
	case c.Levels != nil, shown.empty():
	case s.log:
		for _, t := range s.ticks {
			c.Levels = append(c.Levels, t.value)
		}
	default:
		spacing := roundStep(s.Interval, 9, 6, 13)
		first, last := spacing.multiples(s.Interval)
		for count := first; count <= last; count++ {
			// A level at an end of the scale would only trace rounding.
			margin := 1e-6 * s.half()
			if level := spacing.times(count); level > shown.Low+margin && level < shown.High-margin {
				c.Levels = append(c.Levels, level)
			}
		}
		// The bar is numbered where its bands meet.
		colours.scale.ticks = nil
		colours.scale.label = c.Z.Label
		shown := Interval{s.Low * c.Z.factor(), s.High * c.Z.factor()}
		colours.scale.linearTicks(shown, c.Z, roundStep(shown, 9, 6, 13))
		if all := colours.scale.ticks; len(all) > mostTicks {
			colours.scale.ticks = nil
			for i := first & 1; i < len(all); i += 2 {
				colours.scale.ticks = append(colours.scale.ticks, all[i])
			}
		}
	}
	return contours{c, colours}
}

func (c contours) band(value float64) int { return sort.SearchFloat64s(c.Levels, value) }

func (c contours) draw(v *view) {
	bounds := append(append([]float64{c.scale.Low}, c.Levels...), c.scale.High)
	tints := make(color.Palette, len(c.Levels)+1)
	for i := range tints {
		share := (c.scale.share(bounds[i]) + c.scale.share(bounds[i+1])) / 2
		tints[i] = canvas.Mix(c.colour(v.theme, share), v.theme.Paper, 0.5)
	}
	// Twice the resolution keeps the bands' steps hidden under the lines.
	v.paintField(c.Field, 2*v.dpi, false, tints, func(value float64) uint8 { return uint8(1 + c.band(value)) })

	var lines [][]canvas.Point
	var levels []float64
	for _, level := range c.Levels {
		for _, line := range v.isolines(c.Field, level) {
			v.taken.addLine(line, len(lines))
			lines, levels = append(lines, line), append(levels, level)
		}
	}
	const mostLabelled = 120 // beyond it the field is noise, and labels would be too
	for i, line := range lines {
		pen := canvas.Pen{Color: canvas.Mix(v.theme.Ink, v.theme.Paper, 0.15), Width: 0.42 * v.curveWidth()}
		if levels[i] < 0 && c.diverging {
			pen.Dash = []float64{2.6, 1.9}
		}
		parts := [][]canvas.Point{line}
		if len(lines) <= mostLabelled {
			parts = v.labelContour(line, i, v.font.Scaled(0.8).Set(c.Z.Format(levels[i])))
		}
		for _, part := range parts {
			v.page.Stroke(part, pen)
		}
	}
	v.taken.segments = nil // a mark's label covers the lines under it
	v.drawMarksOnField()
	c.drawBar(v, func(share float64) canvas.Color { return tints[c.band(c.scale.value(share))].(canvas.Color) })
}

// route is a line with the distance walked to each of its points.
type route struct {
	points []canvas.Point
	walked []float64
}

func newRoute(points []canvas.Point) route {
	r := route{points, make([]float64, len(points))}
	for i := 1; i < len(points); i++ {
		r.walked[i] = r.walked[i-1] + points[i-1].Distance(points[i])
	}
	return r
}

// at returns the point so far along, and the index of the next of the route's own.
func (r route) at(distance float64) (canvas.Point, int) {
	next := min(max(sort.SearchFloat64s(r.walked, distance), 1), len(r.points)-1)
	share := (distance - r.walked[next-1]) / max(r.walked[next]-r.walked[next-1], 1e-9)
	return r.points[next-1].Toward(r.points[next], share), next
}

// labelContour writes text along the line where it is straight and has room,
// and returns the line with a gap there.
func (v *view) labelContour(line []canvas.Point, owner int, text typeset.Line) [][]canvas.Point {
	const tries = 48
	path := newRoute(line)
	length, gap := path.walked[len(line)-1], text.Width+1.4*text.Size
	bestStart, bestScore := -1.0, math.Inf(-1)
	for try := 0; try <= tries && length > 1.4*gap; try++ {
		start := (length - gap) * float64(try) / tries
		from, _ := path.at(start)
		to, _ := path.at(start + gap)
		room := v.roomAlong(from, to, owner, text)
		// A corner just beyond the gap would look like part of the text.
		before, after := max(start-text.Size, 0), min(start+gap+text.Size, length)
		earlier, _ := path.at(before)
		later, _ := path.at(after)
		straightness := min(from.Distance(to)/gap, earlier.Distance(later)/(after-before)+0.04)
		if room < 0 || straightness < 0.965 {
			continue
		}
		level := math.Abs(to.X-from.X) / gap
		if score := room/text.Size + 10*straightness + 0.5*level - 0.8*math.Abs(float64(try)/tries-0.5); score > bestScore+1e-9 {
			bestStart, bestScore = start, score
		}
	}
	if bestStart < 0 {
		return [][]canvas.Point{line}
	}
	from, cut := path.at(bestStart)
	to, resume := path.at(bestStart + gap)
	angle := math.Atan((from.Y - to.Y) / (to.X - from.X))
	v.page.WriteTurned(text, from.Toward(to, 0.5), angle, v.theme.Ink)
	v.taken.reserved = append(v.taken.reserved, canvas.Around(from, to).Grown(0.45*text.Size))
	return [][]canvas.Point{append(slices.Clone(line[:cut]), from), append([]canvas.Point{to}, line[resume:]...)}
}

// roomAlong is the clearance of text written from one point to another, or a
// negative number if it would touch something.
func (v *view) roomAlong(from, to canvas.Point, owner int, text typeset.Line) float64 {
	half := 0.48 * text.Size
	bounds := canvas.Around(from, to).Grown(half)
	if !v.frame.Grown(-0.2*text.Size).Holds(bounds) || slices.ContainsFunc(v.taken.reserved, bounds.Overlaps) {
		return -1
	}
	room := 1.2 * text.Size
	reach := bounds.Grown(room)
	for i := range v.taken.segments {
		s := &v.taken.segments[i]
		if s.owner == owner || !s.bounds.Overlaps(reach) {
			continue
		}
		for share := 0.1; share < 1; share += 0.2 {
			room = min(room, from.Toward(to, share).DistanceToSegment(s.a, s.b)-half)
		}
	}
	return room
}
