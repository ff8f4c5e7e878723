package render

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// steadiness is what the frames of a figure share, so that nothing but the data
// moves. A figure without frames has the zero value.
type steadiness struct {
	moves              bool
	stamp, widestStamp string
	curves             []steadyCurves // by panel
	settled            settled
	// places has where labels stood in the last frame. It is nil unless frames are drawn in order.
	places map[labelID]labelPlace
}

// steadyCurves is what a panel's curves do over all frames.
type steadyCurves struct {
	yRange chart.Interval
	leader []int // of each curve: the first that it coincides with in every frame
}

// settled is the room that any frame so far has asked for.
type settled struct {
	font   typeset.Font
	legend legend
	rooms  []extraRoom // by panel
}

// labelID tells a frame's labels apart. Those that are otherwise alike go by their turn.
type labelID struct {
	panel, turn int
	text        string // unless it changes from frame to frame
}

type labelPlace struct {
	box             vg.Rectangle
	ring, direction int // round a point
}

func survey(d chart.Figure) steadiness {
	if d.Frames == nil {
		return steadiness{}
	}
	font := fontOf(d.Style, chart.DefaultFontSize)
	s := steadiness{moves: len(d.Frames.Stamps) > 1, stamp: d.Frames.Stamps[0], curves: make([]steadyCurves, len(d.Panels))}
	var widest vg.Length
	for _, stamp := range d.Frames.Stamps {
		if width := font.Set(stamp).Width; width > widest {
			s.widestStamp, widest = stamp, width
		}
	}
	for i, p := range d.Panels {
		if _, isLines := p.Plot.(chart.Lines); isLines && s.moves {
			s.curves[i] = surveyCurves(d.Frames, i)
		}
	}
	return s
}

func surveyCurves(frames *chart.Frames, panel int) steadyCurves {
	var ranges []chart.Interval
	var leader []int
	var axis chart.Axis
	broad := noValues
	for i := range frames.Stamps {
		frame, _ := frames.At(i) // lines are computed already
		p := frame.Panels[panel]
		plot := p.Plot.(chart.Lines)
		own := readableRange(plot.Curves, p.X, p.Y)
		leader = stillCoinciding(leader, plot.Curves, own, p.Y.Log)
		for _, c := range plot.Curves {
			if body := bodyOf(c); !p.Y.Log {
				broad = broad.Union(interval(max(body.Low, own.Low), min(body.High, own.High)))
			}
		}
		for _, m := range p.Marks {
			own = withMark(own, m)
		}
		ranges, axis = append(ranges, own), p.Y
	}
	shown := chart.SteadyRange(ranges, axis)
	if axis.Log && !shown.Empty() {
		shown.Low = max(shown.Low, shown.High*1e-12)
	} else if !broad.Empty() {
		shown = shown.Union(broad) // only a narrow spike may leave the frame
	}
	return steadyCurves{shown, leader}
}

// bodyOf is the range of a curve without its highest and lowest tenths.
func bodyOf(c chart.Curve) chart.Interval {
	const samples = 400
	var values []float64
	for i := 0; i < len(c.Y); i += 1 + len(c.Y)/samples {
		if floats.Finite(c.Y[i]) {
			values = append(values, c.Y[i])
		}
	}
	if len(values) < 3 {
		return noValues
	}
	slices.Sort(values)
	tenth := (len(values) + 9) / 10
	return interval(values[tenth], values[len(values)-1-tenth])
}

// stillCoinciding parts the curves that have coincided so far and here do not.
func stillCoinciding(before []int, curves []chart.Curve, shown chart.Interval, log bool) []int {
	leader := make([]int, len(curves))
	for i := range curves {
		for ; leader[i] < i; leader[i]++ {
			j := leader[i]
			together := before == nil || len(before) == len(curves) && before[i] == before[j]
			if together && leader[j] == j && len(joinCoinciding([]chart.Curve{curves[j], curves[i]}, shown, log)) == 1 {
				break
			}
		}
	}
	return leader
}

// steady gives the next panel's curves the range and the strands of all frames.
func (s *lines) steady(observed chart.Interval) {
	shared := s.panel.steady.curves[len(s.panel.panels)]
	s.yRange, s.all = shared.yRange.Union(observed), nil
	strandOf := make([]int, len(s.curves))
	for i, c := range s.curves {
		if len(shared.leader) != len(s.curves) || shared.leader[i] == i {
			strandOf[i], s.all = len(s.all), append(s.all, strand{Curve: c, members: []chart.Curve{c}})
			continue
		}
		joined := &s.all[strandOf[shared.leader[i]]]
		joined.members, joined.Shaded = append(joined.members, c), joined.Shaded || c.Shaded
	}
}

// spikes returns a line out of the frame wherever a curve is infinite at a single
// point, which is what the peak of the frames before has become.
func (v *view) spikes(c chart.Curve) (runs [][]vg.Point) {
	for i := 1; v.steady.moves && !v.y.log && i+1 < len(c.Y); i++ {
		if _, asked := slices.BinarySearch(c.Asked, c.X[i]); asked && math.IsInf(c.Y[i], 0) && floats.Finite(c.Y[i-1]+c.Y[i+1]) && !blowsUp(c.Y, i, -1) && !blowsUp(c.Y, i, 1) {
			runs = append(runs, []vg.Point{v.point(c.X[i], c.Y[i-1]/2+c.Y[i+1]/2), v.point(c.X[i], c.Y[i])})
		}
	}
	return runs
}

// recall returns where a label stood in the last frame, and the way to note where it stands in this.
func (v *view) recall(id labelID) (last labelPlace, known bool, note func(labelPlace)) {
	if v.steady.places == nil {
		return last, false, func(labelPlace) {}
	}
	id.panel = slices.Index(v.panels, v.panel)
	for v.recalled[id] {
		id.turn++
	}
	v.recalled[id] = true
	last, known = v.steady.places[id]
	return last, known, func(place labelPlace) { v.steady.places[id] = place }
}

// stampBeside writes the frame's value at the right of the title, if both fit on
// a line, and reports whether it has. It starts in one place whatever its length.
func (s *sheet) stampBeside(c draw.Canvas, title string, font typeset.Font) bool {
	if s.steady.stamp == "" || title == "" {
		return false
	}
	taken := font.Set(title).Width
	font.Bold = false
	left := c.Max.X - font.Set(s.steady.widestStamp).Width
	if left < c.Min.X+taken+1.5*s.em() {
		return false
	}
	paragraph(c, []typeset.Line{font.Set(s.steady.stamp)}, geom.Pt(left, c.Max.Y), draw.XLeft, s.theme.Ink)
	return true
}

// stampUnder writes the frame's value on a line of its own, and returns the y below it.
func (s *sheet) stampUnder(c draw.Canvas, top vg.Length) vg.Length {
	if s.steady.stamp == "" {
		return top
	}
	font := s.font.Scaled(float64(s.spacing(1.15, 1) / s.em()))
	write(c, font.Fit(s.steady.stamp, geom.Width(c.Rectangle)), geom.Pt(c.Min.X, top-font.Size), draw.XLeft, s.theme.Ink)
	return top - 1.3*font.Size
}
