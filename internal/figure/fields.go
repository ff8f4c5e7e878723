package figure

import (
	"context"
	"io"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/sweep"
)

// fields evaluates every point of the grid but keeps no more of them than the
// picture can show, so memory does not grow with the grid.
func (b *builder) fields(ctx context.Context) error {
	width, height := b.Style.Size(b.PanelCount())
	finest := max(256, int(math.Sqrt(width*height/float64(b.PanelCount()))*b.Style.Resolution()/72))
	columns, rows := chart.Spread(b.X.Values, finest), chart.Spread(b.Y.Values, finest)
	keptRow := map[int]int{}
	for kept, row := range rows {
		keptRow[row] = kept
	}

	fields := make([]chart.Field, len(b.plan.Series)*len(b.Measures))
	for i := range fields {
		fields[i] = chart.Field{
			X: pick(b.X.Values, columns), Y: pick(b.Y.Values, rows), Values: make([]float64, len(columns)*len(rows)),
			Extremes: chart.Extremes(nil), Z: b.valueAxis(b.Measures[i/len(b.plan.Series)]),
		}
	}
	var mu sync.Mutex
	err := b.plan.Each(ctx, func(block sweep.Block) {
		kept, isKept := keptRow[block.Row]
		for m, values := range block.Values {
			field, extremes := &fields[m*len(b.plan.Series)+block.Series], chart.Extremes(values)
			mu.Lock()
			field.Extremes = field.Extremes.Union(extremes)
			mu.Unlock()
			if !isKept {
				continue
			}
			for i, column := range columns {
				if at := column - block.Column; at >= 0 && at < len(values) {
					field.Values[kept*len(columns)+i] = values[at]
				}
			}
		}
	})
	if err != nil {
		return err
	}

	if b.Kind == Surface {
		if err := b.refineMesh(ctx, fields); err != nil {
			return err
		}
	}
	combinations := b.Curves()
	for ofOneMeasure := range slices.Chunk(fields, len(combinations)) {
		chart.ShareScale(ofOneMeasure)
	}
	for i, field := range fields {
		b.Chart.Panels = append(b.Chart.Panels, b.fieldPanel(b.Measures[i/len(combinations)], b.seriesLabel(combinations[i%len(combinations)]), field))
	}
	b.WriteCSV = func(ctx context.Context, w io.Writer) error { return b.writeCSV(ctx, w, nil) }
	return nil
}

func (b *builder) fieldPanel(m Measure, series []string, field chart.Field) chart.Panel {
	panel := chart.Panel{X: b.axis(b.X), Y: b.axis(b.Y), NoZeroLine: b.NoGuides}
	panel.Title, field.Z.Label = b.titled(m.heading(), field.Z.Label, m)
	if name := strings.Join(series, ", "); b.Bare {
		panel.Remarks = someOf(name)
	} else {
		panel.Title = strings.Join(under(panel.Title, someOf(name)), ": ")
	}
	switch b.Kind {
	case Heatmap:
		panel.Plot, panel.Marks = chart.Heatmap{Field: field}, b.strikeMarks()
	case Contour:
		panel.Plot = chart.Contour{Field: field, Levels: slices.Compact(slices.Sorted(slices.Values(m.Levels)))}
	case Surface:
		panel.Plot = chart.Surface{Field: field, Azimuth: b.Azimuth, Elevation: b.Elevation}
	}
	for _, a := range b.Annotations {
		if a.Label = words.Verbatim(a.Label); a.Measure == "" || a.Measure == m.Name {
			panel.Marks = append(panel.Marks, a.Mark)
		}
	}
	return panel
}
