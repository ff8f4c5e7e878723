package render

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/render/internal/canvas"
	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// unusable is the score of a place that no label can take.
const unusable vg.Length = -math.MaxFloat64

// beside returns a box for text that lies gap away from anchor in a direction.
func beside(anchor vg.Point, dx, dy, gap vg.Length, text typeset.Line) vg.Rectangle {
	reach := gap + geom.Abs(dx)*text.Width/2 + geom.Abs(dy)*text.Height()/2
	return geom.Centred(geom.Pt(anchor.X+dx*reach, anchor.Y+dy*reach), text.Width, text.Height())
}

func (v *view) writeIn(box vg.Rectangle, text typeset.Line, colour color.Color) {
	v.claim(box)
	write(v.canvas, text, geom.Pt(box.Min.X+text.Width/2, box.Max.Y-text.Ascent), draw.XCenter, colour)
}

// labelCurve writes a label beside a curve where it clearly belongs to that
// one, and reports whether there was such a place.
func (v *view) labelCurve(owner int, label string, colour color.Color) bool {
	const tries = 40
	em, text := v.em(), v.font.Set(label)
	gap, ample := 0.28*em+v.curveWidth()/2, 3*em
	var length vg.Length
	zero, over, under := v.pageY(0), false, false
	for _, s := range v.taken.segments {
		if s.owner == owner {
			length += geom.Distance(s.a, s.b)
			over, under = over || s.bounds.Max.Y > zero+1, under || s.bounds.Min.Y < zero-1
		}
	}
	var best vg.Rectangle
	bestScore, walked, try := unusable, vg.Length(0), vg.Length(0.5)
	for _, s := range v.taken.segments {
		if s.owner != owner {
			continue
		}
		size := geom.Distance(s.a, s.b)
		for ; size > 0 && try*length/tries < walked+size; try++ {
			anchor := geom.Toward(s.a, s.b, (try*length/tries-walked)/size)
			up := geom.Pt(s.a.Y-s.b.Y, s.b.X-s.a.X).Scale(1 / size)
			if up.Y < 0 {
				up = up.Scale(-1)
			}
			for _, side := range []vg.Length{1, -1} {
				box := beside(anchor, side*up.X, side*up.Y, gap, text)
				room := v.clearance(box, owner, ample)
				acrossZero := box.Min.Y > zero && (anchor.Y < zero-0.5 || under && !over) || box.Max.Y < zero && (anchor.Y > zero+0.5 || over && !under)
				if room < 2*gap || acrossZero && !v.y.log || v.nearerToGuide(box, anchor, gap) {
					continue
				}
				tinted, named := v.taken.tinted(box)
				if named {
					continue
				}
				// Best is far from other curves, above its own, clear of the
				// guides, and toward the right, where the eye leaves the curve.
				score := room/ample + 0.1*side - 0.35*geom.Abs((geom.Centre(box).X-v.frame.Min.X)/geom.Width(v.frame)-0.72)
				if v.nearGuideOrEdge(geom.Grown(box, 0.55*em)) {
					score -= 0.3
				}
				if tinted {
					score -= 0.5
				}
				if score > bestScore+1e-9 {
					best, bestScore = box, score
				}
			}
		}
		walked += size
	}
	if bestScore == unusable {
		return false
	}
	v.writeIn(best, text, colour)
	return true
}

// nearerToGuide reports whether a label gap away from its curve would seem to
// name a guide: one that is nearer, or that runs between them.
func (v *view) nearerToGuide(box vg.Rectangle, anchor vg.Point, gap vg.Length) bool {
	between := geom.Around(anchor, geom.Nearest(box, anchor))
	return slices.ContainsFunc(v.taken.segments, func(s segment) bool {
		return s.owner == guideLine && geom.DistanceToSegment(anchor, s.a, s.b) > 1 && (s.distanceTo(box) < gap || geom.Crosses(between, s.a, s.b))
	})
}

func (v *view) nearGuideOrEdge(box vg.Rectangle) bool {
	return !geom.Holds(v.frame, box) || slices.ContainsFunc(v.taken.segments, func(s segment) bool {
		return s.owner == guideLine && geom.Overlap(s.bounds, box)
	})
}

// labelPoint writes a label at least some rings away from a point, with a
// leader line from the third ring on.
func (v *view) labelPoint(anchor vg.Point, label string, firstRing int) {
	const directions = 16
	if label == "" {
		return
	}
	em, text := v.em(), v.smallFont().Set(label)
	last, known, note := v.recall(labelID{})
	firstRing = max(firstRing, last.ring-1) // a leader shortens by degrees
	defer func() { v.taken.crossable = crossable{} }()
	for ring, gap := firstRing, vg.Length(1+firstRing)*0.45*em; gap < 9*em; ring, gap = ring+1, gap+0.45*em {
		var best labelPlace
		bestScore := unusable
		for i := range 2 * directions {
			// It breaks a faint guide sooner than stand farther off.
			if v.taken.overFaint = i >= directions; i == directions && (bestScore >= -em || ring == 0) {
				break
			}
			if ring < last.ring && i%directions != last.direction {
				continue
			}
			way := turned(geom.Pt(1, 0), 2*math.Pi*float64(i)/directions)
			box := beside(anchor, way.X, way.Y, gap, text)
			box = nudgedToward(box, anchor, gap)
			// With no leader, it must plainly be nearer to its own dot than to another.
			if ring < 2 && slices.ContainsFunc(v.taken.dots, func(dot vg.Point) bool {
				return dot != anchor && geom.Distance(dot, geom.Nearest(box, dot)) < 2.5*gap
			}) {
				continue
			}
			room := v.clearance(box, guideLine, em)
			score := room + 0.1*em*way.Y - 4*em*vg.Length(v.crossings(anchor, box))
			if known { // it stays as near as it can to where it was
				score += 1.5 * em * vg.Length(max(0, 1-math.Abs(math.Remainder(float64(i-last.direction), directions))/2))
				score += 0.5 * em * vg.Length(1+math.Cos(2*math.Pi*float64(i-last.direction)/directions))
			}
			if room >= 0 && score > bestScore+1e-9 {
				best, bestScore = labelPlace{box: box, ring: ring, direction: i % directions}, score
			}
		}
		// A leader may cross a curve only when nothing nearer would do.
		if bestScore < -em && ring < 8 || bestScore == unusable {
			continue
		}
		if end := geom.Nearest(geom.Grown(best.box, 0.1*em), anchor); ring >= 2 {
			leader := []vg.Point{geom.Toward(anchor, end, 0.35*em/geom.Distance(anchor, end)), end}
			canvas.Curve(v.canvas, draw.LineStyle{Color: v.theme.Muted, Width: v.guideStyle().Width}, leader)
			v.taken.addLine(leader, guideLine)
		}
		note(best)
		v.writeIn(best.box, text, v.theme.Ink)
		return
	}
	v.noRoom(label)
}

// nudgedToward moves a box straight toward anchor until it is gap away.
func nudgedToward(box vg.Rectangle, anchor vg.Point, gap vg.Length) vg.Rectangle {
	nearest := geom.Nearest(box, anchor)
	target := geom.Toward(anchor, nearest, gap/geom.Distance(anchor, nearest))
	return box.Add(target.Sub(nearest))
}

// crossings counts the curves and labels between a point and a box.
func (v *view) crossings(anchor vg.Point, box vg.Rectangle) (count int) {
	end := geom.Nearest(box, anchor)
	start := geom.Toward(anchor, end, 0.4*v.em()/geom.Distance(anchor, end))
	side := func(a, b, p vg.Point) bool { return (b.X-a.X)*(p.Y-a.Y) > (b.Y-a.Y)*(p.X-a.X) }
	for _, s := range v.taken.segments {
		if s.owner != guideLine && s.owner != bandEdge && side(start, end, s.a) != side(start, end, s.b) && side(s.a, s.b, start) != side(s.a, s.b, end) {
			count++
		}
	}
	for _, other := range v.taken.boxes {
		if geom.Crosses(other, start, end) && !geom.Holds(other, geom.Around(anchor)) {
			count += 2
		}
	}
	return count
}

// labelAlong writes a label at the first free place that slide offers, as its
// argument goes from 0 to 1.
func (v *view) labelAlong(label string, colour color.Color, slide func(share vg.Length, text typeset.Line) []vg.Rectangle) {
	const steps = 30
	if label == "" {
		return
	}
	text := v.smallFont().Set(label)
	defer func() { v.taken.crossable = crossable{} }()
	last, known, note := v.recall(labelID{text: label})
	if v.taken.overGuides = true; known && v.clearance(last.box, guideLine, v.em()) >= 0 {
		v.writeIn(last.box, text, colour)
		return
	}
	// Crossing another line comes last, since the label might then be that one's.
	for _, pass := range []struct {
		crossable
		margin vg.Length
		inFill bool
	}{
		{margin: 0.5 * v.em()}, {}, {crossable: crossable{overFaint: true}}, {crossable: crossable{overFaint: true}, inFill: true},
		{crossable: crossable{overFaint: true, overBands: true}, inFill: true}, {crossable: crossable{overGuides: true, overBands: true}, inFill: true},
	} {
		v.taken.crossable = pass.crossable
		for i := range steps + 1 {
			for _, box := range slide(vg.Length(i)/steps, text) {
				if _, named := v.taken.tinted(box); (pass.inFill || !named) && v.clearance(box, guideLine, v.em()) >= pass.margin {
					note(labelPlace{box: box})
					v.writeIn(box, text, colour)
					return
				}
			}
		}
	}
	v.noRoom(label)
}

func (v *view) noRoom(label string) {
	v.notes = append(v.notes, "there is no room for the label "+diag.Quote(markup.Plain(label))+"; shorten it or enlarge the figure")
}
