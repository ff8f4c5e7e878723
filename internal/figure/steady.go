package figure

import (
	"context"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
)

// fieldSpan gathers one panel's values over the frames, so that they can share its colours.
type fieldSpan struct {
	chart.Span
	ranges []chart.Interval
	axis   chart.Axis
}

// add takes in a frame's plot, and returns how many values of a field it holds.
func (s *fieldSpan) add(plot chart.Plot) int {
	var field chart.Field
	var tolerated float64
	switch plot := plot.(type) {
	case chart.Heatmap:
		field, tolerated = plot.Field, chart.HeatmapSpike
	case chart.Contour:
		field, tolerated = plot.Field, chart.ContourSpike
	case chart.Surface:
		field, tolerated = plot.Field, chart.SurfaceSpike
	default:
		return 0
	}
	if s.ranges == nil {
		s.Extremes, s.axis = chart.Extremes(nil), field.Z
	}
	s.ranges, s.Extremes = append(s.ranges, field.ShownRange(tolerated)), s.Extremes.Union(field.Extremes)
	for _, value := range field.Values {
		if math.IsInf(value, 0) {
			s.Extremes = s.Extremes.Union(chart.Interval{Low: value, High: value})
		}
	}
	return len(field.Values)
}

func (s *fieldSpan) settle() {
	if s.Shown = chart.SteadyRange(s.ranges, s.axis); s.axis.Log && s.axis.Range == nil && !s.Shown.Empty() {
		s.Shown.Low = max(s.Shown.Low, s.Shown.High*1e-9)
	}
}

func (s *fieldSpan) apply(plot chart.Plot) chart.Plot {
	switch plot := plot.(type) {
	case chart.Heatmap:
		plot.OverFrames = &s.Span
		return plot
	case chart.Contour:
		plot.OverFrames = &s.Span
		return plot
	case chart.Surface:
		plot.OverFrames = &s.Span
		return plot
	}
	return plot
}

// keepLooks gives a frame's curves the looks of the first's, since a curve may be the sum of others by chance.
func keepLooks(plot, first chart.Plot) {
	own, _ := plot.(chart.Lines)
	if model, _ := first.(chart.Lines); len(model.Curves) == len(own.Curves) {
		for i := range own.Curves {
			own.Curves[i].Look = model.Curves[i].Look
		}
	}
}

// steadyDecimals gives each measure of a table the precision that suits all of its frames.
func (b *builder) steadyDecimals(ctx context.Context) error {
	if b.Kind != Table || b.OfBook {
		return nil
	}
	sizes := make([]float64, len(b.Measures))
	for _, frame := range b.someFrames(len(b.Frames.Values)) {
		grid, err := frame.plan(nil, b.Jobs).Run(ctx)
		if err != nil {
			return err
		}
		for m := range sizes {
			for series := range grid.Plan.Series {
				extremes := chart.Extremes(grid.Values(series, m))
				sizes[m] = max(sizes[m], -extremes.Low, extremes.High)
			}
		}
	}
	spec := *b.Spec
	spec.Measures, b.Spec = slices.Clone(spec.Measures), &spec
	for i, m := range spec.Measures {
		if size := sizes[i] * max(b.valueAxis(m).Factor, 1); m.Decimals == nil && size >= 1e-5 && (b.X != nil || size < 1e-3) {
			spec.Measures[i].Decimals = new(words.SteadyDecimals(size))
		} else if m.Decimals == nil && size >= 1e-5 {
			spec.Measures[i].Decimals = new(sideBySideDecimals)
		}
	}
	return nil
}

// widestCells is the longest text of each of a table's columns, over the frames.
type widestCells []string

func (w *widestCells) add(t *chart.Table) {
	if t == nil {
		return
	}
	if *w == nil {
		*w = make(widestCells, len(t.Columns))
	}
	for _, row := range t.Rows {
		for i, cell := range row.Cells {
			if len(cell.Text) > len((*w)[i]) {
				(*w)[i] = cell.Text
			}
		}
	}
}

func (w widestCells) apply(t *chart.Table) {
	for i, text := range w {
		t.Columns[i].Widest = text
	}
}
