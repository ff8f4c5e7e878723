package render

import (
	"cmp"
	"slices"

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
	axis.Min, axis.Max = s.Low, s.High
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

// uncrowded returns the largest font size, up to size, at which numbers at
// these shares of a height do not touch.
func uncrowded(size vg.Length, shares []float64, height vg.Length) vg.Length {
	for i := 1; i < len(shares); i++ {
		size = min(size, vg.Length(shares[i]-shares[i-1])*height/1.15)
	}
	return size
}

// setUpright sets the name of an upright scale, on two lines if need be.
func setUpright(label string, font typeset.Font, height vg.Length) []typeset.Line {
	room := height + 1.2*font.Size
	if line := font.Set(label); line.Width > room && 0.86*line.Width <= room {
		return []typeset.Line{font.Fit(label, room)}
	} else if line.Width > room {
		font = font.Scaled(0.86)
	}
	return font.WrapTo(label, room, 2)
}
