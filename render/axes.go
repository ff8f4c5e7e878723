package render

import (
	"cmp"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// styleAxis gives one of gonum's axes the sheet's look and a described scale.
// The alignments are those of its numbers.
func (s *sheet) styleAxis(axis *plot.Axis, described chart.Axis, x draw.XAlignment, y draw.YAlignment) {
	if described.Range != nil {
		axis.Min, axis.Max = described.Range.Low, described.Range.High
	}
	axis.Scale, axis.Tick.Marker = normalizer{log: described.Log, reversed: described.Reversed}, roundTicks{described}
	if extent := rangeOf(*axis); extent.Empty() {
		axis.Tick.Marker = plot.ConstantTicks{} // numbers would be made up
	} else {
		extent = drawable(extent, described.Log)
		axis.Min, axis.Max = extent.Low, extent.High
	}
	axis.Label.Text, axis.Label.TextStyle = described.Label, nameStyle(s.font, s.theme.Ink)
	axis.Tick.Label, axis.Tick.Length = textStyle(s.smallFont(), s.theme.Ink, x, y), tickLength*s.em()
	axis.LineStyle, axis.Tick.LineStyle = s.axisStyle(), s.axisStyle()
	axis.Padding = -axis.Width / 2 // the data starts on the line
}

func rangeOf(axis plot.Axis) chart.Interval { return chart.Interval{Low: axis.Min, High: axis.Max} }

// roundTicks is the plot.Ticker of a described axis. Layout asks it for as many
// ticks as fit, and moves a common power of ten into the axis's name.
type roundTicks struct{ chart.Axis }

func (r roundTicks) Ticks(low, high float64) []plot.Tick {
	s := newScale(r.Axis, chart.Interval{Low: low, High: high}, 5)
	for i := 0; i < len(s.ticks) && s.power != ""; i++ {
		s.ticks[i].Label += "×" + s.power
	}
	return s.allTicks()
}

// withTicks returns an axis with a range that can be drawn, and its ticks
// settled as near to a wished count as is round.
func withTicks(axis plot.Axis, wish int) plot.Axis {
	s := scaleOf(axis)
	if axis.Min, axis.Max = s.Low, s.High; s.foreign == nil {
		axis.Scale = s.normalizer // gonum's log scale panics at zero
	}
	if round, ours := axis.Tick.Marker.(roundTicks); ours {
		round.Log, round.Reversed, round.Label = s.log, s.reversed, axis.Label.Text
		s = newScale(round.Axis, s.Interval, wish)
		axis.Label.Text, axis.Tick.Marker = s.name(), plot.ConstantTicks(s.allTicks())
	}
	return axis
}

// majorTicks returns the numbered ticks that an axis shows, from its start.
func majorTicks(axis plot.Axis) []plot.Tick {
	ticks := slices.DeleteFunc(slices.Clone(axis.Tick.Marker.Ticks(axis.Min, axis.Max)), func(t plot.Tick) bool {
		return t.IsMinor() || axis.Norm(t.Value) < 0 || axis.Norm(t.Value) > 1
	})
	slices.SortStableFunc(ticks, func(a, b plot.Tick) int { return cmp.Compare(axis.Norm(a.Value), axis.Norm(b.Value)) })
	return ticks
}

// uncrowded settles an axis's ticks so that they do not touch along a length,
// where each takes some room: as many as wished, or else fewer.
func uncrowded(axis plot.Axis, wish int, length vg.Length, room func(label string) vg.Length) plot.Axis {
	settled := withTicks(axis, wish)
	apart := func(ticks []plot.Tick) bool { return fitAlong(ticks, settled.Norm, length, room) }
	for ; wish > 3 && !apart(majorTicks(settled)); wish-- {
		settled = withTicks(axis, wish-1)
	}
	if major := majorTicks(settled); !apart(major) {
		kept, dropped := thinned(major, apart)
		settled.Tick.Marker = plot.ConstantTicks(scale{ticks: kept, minor: dropped}.allTicks())
	}
	return settled
}

func fitAlong(ticks []plot.Tick, share func(float64) float64, length vg.Length, room func(label string) vg.Length) bool {
	for i := 1; i < len(ticks); i++ {
		if a, b := ticks[i-1], ticks[i]; vg.Length(share(b.Value)-share(a.Value))*length < (room(a.Label)+room(b.Label))/2 {
			return false
		}
	}
	return true
}

// thinned keeps every second tick, or every third, until they fit. Zero stays.
func thinned(ticks []plot.Tick, fit func([]plot.Tick) bool) (kept []plot.Tick, dropped []float64) {
	zero := max(0, slices.IndexFunc(ticks, func(t plot.Tick) bool { return t.Value == 0 }))
	for stride := 1; ; stride++ {
		kept, dropped = nil, nil
		for i, t := range ticks {
			if (i-zero)%stride == 0 {
				kept = append(kept, t)
			} else {
				dropped = append(dropped, t.Value)
			}
		}
		if fit(kept) {
			return kept, dropped
		}
	}
}

// setWithin sets a name within a length: a little smaller if that is enough,
// and otherwise on two lines, or three.
func setWithin(label string, font typeset.Font, room vg.Length) []typeset.Line {
	width, smaller := font.Set(label).Width, font.Scaled(0.86)
	switch {
	case width <= room:
		return font.Wrap(label, room)
	case width*smaller.Size/font.Size <= room:
		return []typeset.Line{font.Fit(label, room)}
	}
	// A unit stays whole, on a line of its own.
	if i := strings.LastIndex(label, " ("); i > 0 && strings.Count(label[:i], "$")%2 == 0 {
		if lines := slices.Concat(smaller.Wrap(label[:i], room), smaller.Wrap(label[i+1:], room)); len(lines) == 2 && len(smaller.Wrap(label, room)) == 2 && !lines[0].RightToLeft {
			return lines
		}
	}
	return smaller.WrapTo(label, room, 3)
}
