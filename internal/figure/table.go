package figure

import (
	"context"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/sweep"
)

// mostSideBySide is how many series a table with no axis shows as columns.
const mostSideBySide, sideBySideDecimals = 6, 4

func (b *builder) table(ctx context.Context) error {
	grid, err := b.run(ctx)
	if err != nil {
		return err
	}
	if b.X == nil && len(b.plan.Series) <= mostSideBySide {
		b.Chart.Table = b.measuresDown(grid)
	} else if b.isMatrix() {
		b.Chart.Table = b.matrix(grid)
	} else {
		b.Chart.Table = b.measuresAcross(grid)
	}
	return nil
}

// format returns how to write a measure's values, at one precision.
func (b *builder) format(m Measure, values []float64) func(float64) string {
	axis := b.valueAxis(m)
	factor := max(axis.Factor, 1)
	write := words.Steady(values, factor)
	if m.Decimals != nil {
		write = func(value float64) string { return words.Fixed(value*factor, *m.Decimals) }
	} else if b.OfBook {
		write = func(value float64) string { return words.Fixed(value, 0) }
	}
	return func(value float64) string {
		if text := write(value); text != words.Undefined {
			return text + axis.Suffix
		}
		return words.Undefined
	}
}

// measuresDown has a row for each measure and a column for each series.
func (b *builder) measuresDown(grid *sweep.Grid) *chart.Table {
	t := &chart.Table{Keys: 1, Columns: []chart.Column{{Header: "Measure"}}}
	for _, c := range b.Curves() {
		header := strings.Join(b.seriesLabel(c), ", ")
		if header == "" {
			header = "Result"
		}
		t.Columns = append(t.Columns, chart.Column{Header: header, Numeric: true})
	}
	t.Columns = append(t.Columns, chart.Column{Header: "Unit"})
	for i, m := range b.Measures {
		var values []float64
		for s := range b.plan.Series {
			values = append(values, grid.Values(s, i)[0])
		}
		// Rows share their decimals, so the points line up, unless that hides a value.
		if extremes := chart.Extremes(values); m.Decimals == nil && !b.OfBook && max(-extremes.Low, extremes.High) >= 1e-3 {
			m.Decimals = new(sideBySideDecimals)
		}
		cells, write := []string{m.heading()}, b.format(m, values)
		for _, value := range values {
			cells = append(cells, write(value))
		}
		t.Rows = append(t.Rows, chart.TextRow(append(cells, b.valueAxis(m).Label)...))
	}
	return t
}

// measuresAcross has a column for each measure and a row for each point and series.
func (b *builder) measuresAcross(grid *sweep.Grid) *chart.Table {
	t := &chart.Table{}
	curves, differing := b.Curves(), b.differing()
	named := b.Listed != nil && len(curves) > 1
	if named {
		t.Columns, differing = append(t.Columns, chart.Column{Header: "Series"}), nil
	}
	for _, d := range differing {
		t.Columns = append(t.Columns, chart.Column{Header: d.Heading(b.context(nil)), Numeric: d.Numeric})
	}
	var axisCells [][]string // y, then x
	for _, axis := range []*Axis{b.Y, b.X} {
		if axis != nil {
			column, texts := b.axisColumn(axis)
			t.Columns, axisCells = append(t.Columns, column), append(axisCells, texts)
		}
	}
	t.Keys = len(t.Columns)
	var formats []func(float64) string
	for i, m := range b.Measures {
		var all []float64
		for s := range curves {
			all = append(all, grid.Values(s, i)...)
		}
		formats = append(formats, b.format(m, all))
		t.Columns = append(t.Columns, chart.Column{Header: m.heading(), Unit: b.valueAxis(m).Label, Numeric: true})
	}

	width := len(b.plan.X.Values)
	for s, c := range curves {
		var keys []string
		if named {
			keys = append(keys, strings.Join(b.seriesLabel(c), ", "))
		}
		for _, d := range differing {
			term, _ := c.Terms.Find(d)
			keys = append(keys, term.Shown(b.context(c.Terms)))
		}
		for point := range grid.Values(s, 0) {
			cells := slices.Clone(keys)
			if b.Y != nil {
				cells = append(cells, axisCells[0][point/width])
			}
			if b.X != nil {
				cells = append(cells, axisCells[len(axisCells)-1][point%width])
			}
			for i, write := range formats {
				cells = append(cells, write(grid.Values(s, i)[point]))
			}
			t.Rows = append(t.Rows, chart.TextRow(cells...))
		}
	}
	return t
}

func (b *builder) isMatrix() bool {
	return b.Y != nil && len(b.Measures) == 1 && len(b.plan.Series) == 1
}

// matrixHeading names the measure, for which a matrix has no column's header.
func (b *builder) matrixHeading() string {
	heading, unit := b.Measures[0].heading(), b.valueAxis(b.Measures[0]).Label
	if heading == "" || unit == "" {
		return heading + unit
	}
	return heading + " (" + unit + ")"
}

// matrix shows one measure with x down the side and y across the top.
func (b *builder) matrix(grid *sweep.Grid) *chart.Table {
	m, values := b.Measures[0], grid.Values(0, 0)
	side, xs := b.axisColumn(b.X)
	t := &chart.Table{Keys: 1, Columns: []chart.Column{side}}
	top, ys := b.axisColumn(b.Y)
	for i, value := range b.Y.Values {
		header := b.Y.term(value).Label(b.context(nil))
		if b.Y.Show != "" || b.Y.Unit.Dimension == quantity.Ratio {
			header = joinSome([]string{top.Header, ys[i]}, " ")
		}
		t.Columns = append(t.Columns, chart.Column{Header: header, Numeric: true})
	}
	write := b.format(m, values)
	for i, x := range xs {
		cells := []string{x}
		for row := range b.Y.Values {
			cells = append(cells, write(values[row*len(xs)+i]))
		}
		t.Rows = append(t.Rows, chart.TextRow(cells...))
	}
	return t
}

// axisColumn writes an axis's values with as few decimals as show them all.
func (b *builder) axisColumn(axis *Axis) (column chart.Column, texts []string) {
	const mostDigits, roundTime = 6, 4
	shown, decimals := b.axis(axis), 0
	show := shownBy(shown)
	for _, value := range axis.Values {
		if _, fraction, ok := strings.Cut(words.Brief(show(value), mostDigits), "."); ok {
			decimals = max(decimals, min(len(fraction), terms.Digits))
		}
	}
	write := func(value float64) string { return words.Fixed(show(value), decimals) + shown.Suffix }
	if axis.Def.Dimension == quantity.Time && decimals > roundTime && axis.Unit == (terms.Unit{}) && axis.Show == "" { // a day is no round number of years
		context := b.context(nil)
		shown.Label, write = own(axis.Label, axis.Def.Heading(context)), func(value float64) string { return axis.term(value).Shown(context) }
	}
	for _, value := range axis.Values {
		texts = append(texts, write(value))
	}
	return chart.Column{Header: shown.Label, Numeric: true}, texts
}
