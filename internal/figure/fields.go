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
	"github.com/greekplot/greekplot/internal/option/ruler"
	"github.com/greekplot/greekplot/sweep"
)

// fieldSize is how many of the grid's columns and rows a map draws: no more than
// it has pixels for, and fewer where its subject is too slow for that many.
func (s *Spec) fieldSize(cost pointCost) (columns, rows int) {
	const coarsest = 256
	width, height := s.Style.Size(s.PanelCount())
	finest := max(coarsest, int(math.Sqrt(width*height/float64(s.PanelCount()))*s.Style.Resolution()/72))
	columns, rows = s.points()
	for columns, rows = min(columns, finest), min(rows, finest); columns*rows > cost.affordable() && finest > coarsest; {
		finest--
		columns, rows = min(columns, finest), min(rows, finest)
	}
	return columns, rows
}

// fields keeps no more points than the picture can show, so memory does not grow
// with the grid. Only a subject in closed form is evaluated at the others too.
func (b *builder) fields(ctx context.Context) (err error) {
	width, height := b.fieldSize(b.cost)
	columns, rows := b.X.spread(width), b.Y.spread(height)
	xs, ys := b.X.ruler().Pick(columns), b.Y.ruler().Pick(rows)
	fields := make([]chart.Field, len(b.plan.Series)*len(b.Measures))
	for i := range fields {
		fields[i] = chart.Field{
			X: xs, Y: ys, Values: make([]float64, width*height),
			Extremes: chart.Extremes(nil), Z: b.valueAxis(b.Measures[i/len(b.plan.Series)]),
		}
	}
	if allColumns, allRows := b.points(); b.cost.slow && (width < allColumns || height < allRows) {
		drawn := b.plan
		drawn.X.Values, drawn.Y.Values = xs, ys
		err = fill(ctx, fields, drawn, tile{}, ruler.Listed(xs).Spread(width), ruler.Listed(ys).Spread(height))
	} else {
		err = b.fillFromAll(ctx, fields, columns, rows)
	}
	if err != nil {
		return err
	}

	if b.Kind == Surface && b.Frames == nil { // a mesh that changed would flicker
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

func (b *builder) fillFromAll(ctx context.Context, fields []chart.Field, columns, rows []int) error {
	// Only a tile's axes take memory, so it can be large unless one of them is long.
	const longestAxis = 1 << 18
	width, height := b.points()
	size := longestAxis
	if width <= longestAxis {
		size = width * min(height, longestAxis)
	}
	for _, t := range b.tiles(max(size, longestAxis)) {
		if err := fill(ctx, fields, b.planOf(t), t, columns, rows); err != nil {
			return err
		}
	}
	return nil
}

// fill evaluates the plan of a tile. The fields take the points that are on the
// given columns and rows of the grid, and the extremes of all.
func fill(ctx context.Context, fields []chart.Field, plan sweep.Plan, t tile, columns, rows []int) error {
	keptRow := map[int]int{}
	for kept, row := range rows {
		keptRow[row] = kept
	}
	var mu sync.Mutex
	return plan.Each(ctx, func(block sweep.Block) {
		kept, isKept := keptRow[t.row+block.Row]
		for m, values := range block.Values {
			field, extremes := &fields[m*len(plan.Series)+block.Series], chart.Extremes(values)
			mu.Lock()
			field.Extremes = field.Extremes.Union(extremes)
			mu.Unlock()
			if !isKept {
				continue
			}
			for i, column := range columns {
				if at := column - t.column - block.Column; at >= 0 && at < len(values) {
					field.Values[kept*len(columns)+i] = values[at]
				}
			}
		}
	})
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
