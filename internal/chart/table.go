package chart

import (
	"cmp"
	"slices"

	"github.com/greekplot/greekplot/internal/typeset"
)

// Table is rows of cells under a header.
type Table struct {
	Columns []Column
	Rows    []Row
	Keys    int // leading columns that are repeated when a wide table is split
}

// Column is a table's column. Numbers align on the right and never wrap.
type Column struct {
	Header, Unit string
	Numeric      bool
	Meter        bool // its cells are drawn as bars, from their Level
}

// Row is a table's row.
type Row struct {
	Cells []Cell
	Total bool // bold, under a rule
	Alarm bool // light text on a dark ground
}

// Cell is one entry of a table.
type Cell struct {
	Text string
	// Level tints the cell, from −1 for the worst loss to 1 for the best gain;
	// under a Meter column it is the share of the bar that is filled.
	Level float64
	Boxed bool
}

// TextRow returns a row of plain cells.
func TextRow(texts ...string) Row {
	row := Row{Cells: make([]Cell, len(texts))}
	for i, text := range texts {
		row.Cells[i].Text = text
	}
	return row
}

// Spacing within a table, in font sizes.
const (
	cellPadding   = 0.55
	rowPadding    = 0.16
	headerPadding = 0.3
	meterWidth    = 7
	longestCell   = 4 // lines
)

// SetTable is a table laid out for a width.
type SetTable struct {
	Width, HeaderHeight float64
	RowHeights          []float64

	table         Table
	theme         *Theme
	font          typeset.Font
	widths        []float64
	header, units [][]typeset.Line
	cells         [][][]typeset.Line
}

func (r Row) font(base typeset.Font) typeset.Font {
	base.Bold = r.Total || r.Alarm
	return base
}

// indent is the space before a column's text, in font sizes. Text stands
// further from the numbers that end just before it.
func (t Table) indent(column int) float64 {
	if column > 0 && t.Columns[column-1].Numeric && !t.Columns[column].Numeric && !t.Columns[column].Meter {
		return cellPadding + 1.2
	}
	return cellPadding
}

// measure returns the least width of each column and the one it would like.
func (t Table) measure(font typeset.Font) (least, wanted []float64) {
	// In font sizes: text wraps, and a word breaks, only in a column this wide.
	const narrowestWrapped = 12
	unitFont := font.Scaled(0.88)
	for i, c := range t.Columns {
		narrow := max(font.Bolded().LongestWord(c.Header), unitFont.LongestWord(c.Unit))
		wide := max(font.Bolded().Set(c.Header).Width, min(unitFont.Set(c.Unit).Width, 8*font.Size))
		for _, row := range t.Rows {
			width := row.font(font).Set(row.Cells[i].Text).Width
			if wide = max(wide, width); c.Numeric {
				narrow = max(narrow, width)
			} else {
				narrow = max(narrow, min(width, narrowestWrapped*font.Size))
			}
		}
		if c.Meter {
			narrow = max(narrow, meterWidth*font.Size)
		}
		padding := (t.indent(i)+cellPadding)*font.Size + 0.01
		least, wanted = append(least, narrow+padding), append(wanted, max(wide, narrow)+padding)
	}
	return least, wanted
}

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}

// Set lays the table out between two widths. Text wraps first, then the font
// shrinks a little, and a table that is still too wide is split by columns.
func (t Table) Set(theme *Theme, font typeset.Font, narrowest, widest float64) []*SetTable {
	const smallest = 0.74
	least, wanted := t.measure(font)
	if shrink := widest / sum(least); shrink < smallest && len(t.Columns) > t.Keys+1 {
		fitting := t.Keys + 1
		for sum(least[:fitting+1]) <= widest {
			fitting++
		}
		return append(t.pick(t.Keys, fitting).Set(theme, font, widest, widest), t.pick(fitting, len(t.Columns)).Set(theme, font, narrowest, widest)...)
	} else if shrink < 1 {
		font = font.Scaled(0.999 * shrink)
		least, wanted = t.measure(font)
	}

	s := &SetTable{table: t, theme: theme, font: font, Width: min(max(sum(wanted), narrowest), widest)}
	s.widths = share(least, wanted, s.Width)
	wrap := func(f typeset.Font, text string, column int) []typeset.Line {
		return f.WrapTo(text, s.widths[column]-(t.indent(column)+cellPadding)*font.Size, longestCell)
	}
	var headerHeight, unitHeight float64
	for i, c := range t.Columns {
		s.header, s.units = append(s.header, wrap(font.Bolded(), c.Header, i)), append(s.units, wrap(font.Scaled(0.88), c.Unit, i))
		_, header := typeset.Extent(s.header[i])
		_, unit := typeset.Extent(s.units[i])
		headerHeight, unitHeight = max(headerHeight, header), max(unitHeight, unit)
	}
	s.HeaderHeight = headerHeight + unitHeight + 2*headerPadding*font.Size
	for _, row := range t.Rows {
		cells, height := make([][]typeset.Line, len(t.Columns)), typeset.Leading*font.Size
		for i := range cells {
			cells[i] = wrap(row.font(font), row.Cells[i].Text, i)
			_, cellHeight := typeset.Extent(cells[i])
			height = max(height, cellHeight)
		}
		s.cells, s.RowHeights = append(s.cells, cells), append(s.RowHeights, height+2*rowPadding*font.Size)
	}
	return []*SetTable{s}
}

// share gives each column its least width and deals out the rest evenly, so
// that columns which need little more stop wrapping first.
func share(least, wanted []float64, total float64) []float64 {
	widths, spare := slices.Clone(least), total-sum(least)
	order := make([]int, len(widths))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(wanted[a]-least[a], wanted[b]-least[b]) })
	for rank, i := range order {
		extra := min(wanted[i]-least[i], spare/float64(len(order)-rank))
		widths[i], spare = widths[i]+extra, spare-extra
	}
	for i := range widths {
		widths[i] += spare / float64(len(widths))
	}
	return widths
}

// pick returns the key columns with those in from…to.
func (t Table) pick(from, to int) Table {
	part := Table{Keys: t.Keys, Columns: slices.Concat(t.Columns[:t.Keys], t.Columns[from:to])}
	for _, row := range t.Rows {
		row.Cells = slices.Concat(row.Cells[:t.Keys], row.Cells[from:to])
		part.Rows = append(part.Rows, row)
	}
	return part
}
