package figure

import (
	"bufio"
	"cmp"
	"context"
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/sweep"
)

// csvCells quotes texts as a stretch of a CSV row, ending in a comma.
func csvCells(texts []string) string {
	var line strings.Builder
	w := csv.NewWriter(&line)
	_ = w.Write(append(slices.Clone(texts), "", "")) // a strings.Builder cannot fail
	w.Flush()
	return strings.TrimSuffix(line.String(), ",\n")
}

// writeCSV writes a row for each series, y and x, in that order. Without a
// grid it evaluates the plan again, a tile at a time.
func (b *builder) writeCSV(ctx context.Context, w io.Writer, grid *sweep.Grid) error {
	const valuesPerTile = 1 << 20
	var header []string
	for _, axis := range []*Axis{b.X, b.Y} {
		if axis != nil {
			header = append(header, axis.Def.Name)
		}
	}
	if b.Frames != nil {
		header = append(header, b.Frames.Def.Name)
	}
	hasQuantity := slices.ContainsFunc(b.Listed, func(c Curve) bool { return c.Quantity != 1 })
	if b.Listed != nil {
		header = append(header, "series")
	}
	hasPanels := slices.ContainsFunc(b.Listed, func(c Curve) bool { return c.Panel != "" })
	if hasPanels {
		header = append(header, "panel")
	}
	for _, dimension := range b.Series {
		header = append(header, dimension[0].Def.Name)
	}
	if hasQuantity {
		header = append(header, "quantity")
	}
	for _, m := range b.distinctMeasures() {
		header = append(header, b.Measures[m].Column)
	}
	out := bufio.NewWriterSize(w, 1<<16)
	if b.frame == 0 {
		out.WriteString(strings.Join(header, ",") + "\n") // Flush reports any error
	}

	for s, c := range b.Curves() {
		var cells []string
		for _, t := range b.frameTerms() {
			cells = append(cells, t.Data())
		}
		if b.Listed != nil {
			name := markup.Plain(b.Style.Language.Say(strings.Join(b.seriesLabel(c), ", ")))
			cells = append(cells, table.SafeCell(cmp.Or(name, strconv.Itoa(s+1))))
		}
		if hasPanels {
			cells = append(cells, table.SafeCell(markup.Plain(c.Panel)))
		}
		for _, t := range c.Terms {
			cells = append(cells, table.SafeCell(t.Data()))
		}
		if hasQuantity {
			cells = append(cells, quantity.Format(c.Quantity))
		}
		if grid != nil {
			if err := b.writeRows(ctx, out, grid, s, csvCells(cells)); err != nil {
				return err
			}
			continue
		}
		for _, t := range b.tiles(valuesPerTile / len(b.Measures)) {
			plan := b.planOf(t)
			plan.Series = plan.Series[s : s+1]
			part, err := plan.Run(ctx)
			if err == nil {
				err = b.writeRows(ctx, out, part, 0, csvCells(cells))
			}
			if err != nil {
				return err
			}
		}
	}
	return out.Flush()
}

func (b *builder) writeRows(ctx context.Context, out *bufio.Writer, grid *sweep.Grid, series int, seriesCells string) error {
	xs := grid.Plan.X.Values
	var columns [][]float64
	for _, m := range b.distinctMeasures() {
		columns = append(columns, grid.Values(series, m))
	}
	const rowsPerLook = 4096
	cost := rowCost(len(b.Measures)+1, b.Jobs)
	var line []byte
	for i := range columns[0] {
		line = line[:0]
		if b.X != nil {
			line = append(quantity.Append(line, xs[i%len(xs)]), ',')
		}
		if b.Y != nil {
			line = append(quantity.Append(line, grid.Plan.Y.Values[i/len(xs)]), ',')
		}
		line = append(line, seriesCells...)
		for _, values := range columns {
			line = append(quantity.Append(line, values[i]), ',')
		}
		line[len(line)-1] = '\n'
		if _, err := out.Write(line); err != nil {
			return err
		}
		if i%rowsPerLook == 0 {
			if b.Meter.Advance(cost * min(rowsPerLook, len(columns[0])-i)); ctx.Err() != nil {
				return ctx.Err()
			}
		}
	}
	return nil
}

// distinctMeasures leaves out a measure's repeats, which only share its curve
// with another panel.
func (s *Spec) distinctMeasures() (indexes []int) {
	for i, m := range s.Measures {
		if !slices.ContainsFunc(s.Measures[:i], func(earlier Measure) bool { return earlier.Name == m.Name }) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}
