// Package observed reads an author's own numbers, to be drawn over a figure's curves.
package observed

import (
	"cmp"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/option/terms"
)

const mostRows, mostProblems = 100_000, 20

// Source says where the numbers are, and what they are to be drawn against.
type Source struct {
	File    datafile.Path
	Sheet   string
	Decimal quantity.Decimal
	// The columns. One with no text is not read, and without Y a value is midway from Low to High.
	X, Y, Low, High datafile.Name

	Along *terms.Def     // the parameter of the axis
	Range chart.Interval // of the axis
	Vols  bool           // the values are lognormal volatilities
	Log   bool           // and are drawn on a log scale
}

// Numbers is the rows that lie on the axis, in the file's order. A missing value is NaN.
type Numbers struct {
	chart.Points
	Name     string // of the columns of values, as the file has it
	SHA256   string
	Warnings diag.List
}

// Read reads a CSV or XLSX file. Bad input comes back as a diag.List.
func Read(s Source) (*Numbers, error) {
	wanted := []datafile.Name{s.X, s.Y, s.Low, s.High}
	t, err := table.Open(s.File.Name, table.Options{Sheet: s.Sheet, Decimal: s.Decimal, Pos: s.File.Pos, IsHeader: func(cells []string) bool {
		return !slices.ContainsFunc(wanted, func(name datafile.Name) bool { return name.Text != "" && matches(cells, name.Text) == nil })
	}})
	if err != nil {
		return nil, err
	}
	r := reader{Source: s, header: t.Header}
	values := quantity.Number
	if s.Vols {
		values = quantity.Ratio
	}
	r.x, r.y, r.low, r.high = r.column(s.X, s.Along.Dimension), r.column(s.Y, values), r.column(s.Low, values), r.column(s.High, values)
	if err := r.problems.Err(); err != nil {
		return nil, err
	}
	r.numbers = Numbers{SHA256: t.SHA256, Name: cmp.Or(r.y.name, r.low.name+"–"+r.high.name)}
	for row := range r.header.Rows() {
		if len(r.problems) >= mostProblems {
			break
		}
		if len(r.numbers.X) == mostRows {
			return nil, diag.Errorf(row.Pos(-1), "the data has more than the limit of 100,000 points; thin it out")
		}
		if !r.header.IsNonData(row) && r.header.CheckShape(row, nil, &r.problems) {
			r.add(row)
		}
	}
	r.account()
	return &r.numbers, r.problems.Err()
}

// matches lists the columns of a name: those spelt just so, or else those like it.
func matches(names []string, wanted string) (indexes []int) {
	for _, reduce := range []func(string) string{quantity.Trim, table.Key} {
		for i, name := range names {
			if reduce(name) == reduce(wanted) && reduce(name) != "" {
				indexes = append(indexes, i)
			}
		}
		if indexes != nil {
			break
		}
	}
	return indexes
}

type column struct {
	*table.NumberColumn
	index int
	name  string
}

// tally counts rows that are left out for one reason.
type tally struct {
	count int
	first diag.Pos
}

func (t *tally) add(pos diag.Pos) { t.count, t.first = t.count+1, cmp.Or(t.first, pos) }

type reader struct {
	Source
	header                      *table.Header
	x, y, low, high             column
	numbers                     Numbers
	problems                    diag.List
	empty, offAxis, notPositive tally
}

func (r *reader) column(name datafile.Name, dimension quantity.Dimension) column {
	c := column{index: -1}
	switch found := matches(r.header.Names, name.Text); {
	case name.Text == "":
	case found == nil:
		r.problems.Add(name.Pos, "%s has an %s", r.File.Name, diag.Unknown("column", name.Text, r.header.Names))
	case len(found) > 1:
		r.problems.Add(r.header.Pos(found[1]), "there are two columns like %s; rename one", diag.Quote(name.Text))
	default:
		c.index, c.name = found[0], r.header.Names[found[0]]
	}
	c.NumberColumn = r.header.Numbers(c.index, dimension, false)
	return c
}

// read returns NaN for a cell that is empty or bad.
func (r *reader) read(c column, row *table.Row, isVol bool) float64 {
	value, ok := c.Read(row, &r.problems)
	if !ok {
		return math.NaN()
	}
	if err := quantity.CheckVol(value); isVol && err != nil {
		r.problems.Add(row.Pos(c.index), "%s: %v, or end the column's name with %%", c.name, err)
	}
	return value.Number
}

func (r *reader) add(row *table.Row) {
	x, y, low, high := r.read(r.x, row, false), r.read(r.y, row, r.Vols), r.read(r.low, row, r.Vols), r.read(r.high, row, r.Vols)
	if r.y.index < 0 {
		y = low/2 + high/2
	}
	slack := 1e-9 * r.Range.Half()
	switch {
	case low > high:
		r.problems.Add(row.Pos(r.low.index), "%s is above %s; mend the row, or swap low and high", r.low.name, r.high.name)
	case math.IsNaN(x):
		r.empty.add(row.Pos(r.x.index))
		return
	case x < r.Range.Low-slack || x > r.Range.High+slack:
		r.offAxis.add(row.Pos(r.x.index))
		return
	case math.IsNaN(y):
		r.empty.add(row.Pos(r.y.index))
	case r.Log && y <= 0:
		r.notPositive.add(row.Pos(r.y.index))
	}
	n := &r.numbers
	n.X, n.Y = append(n.X, x), append(n.Y, y)
	if r.low.index >= 0 || r.high.index >= 0 {
		n.Low, n.High = append(n.Low, low), append(n.High, high)
	}
}

// account says what became of the rows that are not drawn.
func (r *reader) account() {
	advice := "widen the axis"
	if r.Along.Dimension != quantity.Number {
		advice += `, or name the unit in the column's header, as in "time (days)" or "vol %"`
	}
	switch drawn := !chart.Extremes(r.numbers.Y).Empty(); {
	case drawn, len(r.problems) > 0:
	case r.offAxis.count > 0:
		r.problems.Add(r.offAxis.first, "no row lies on the %s axis, from %g to %g; %s", r.Along.Name, r.Range.Low, r.Range.High, advice)
	default:
		r.problems.Add(r.header.Pos(-1), "no row has a number in each column that is drawn; add some, or name other columns")
	}
	for _, left := range []struct {
		tally
		why string
	}{
		{r.empty, "an empty cell; fill it in"},
		{r.offAxis, "a value off the axis; " + advice},
		{r.notPositive, "a value that a log scale cannot show; write scale: linear"},
	} {
		if left.count == 1 {
			r.numbers.Warnings.Add(left.first, "this row is not drawn, as it has %s", left.why)
		} else if left.count > 1 {
			r.numbers.Warnings.Add(left.first, "%d rows, from this one, are not drawn, as each has %s", left.count, left.why)
		}
	}
}
