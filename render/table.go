package render

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// Spacing within a table, in font sizes.
const (
	cellPadding   = 0.55
	rowPadding    = 0.16
	headerPadding = 0.3
	meterWidth    = 7
	longestCell   = 4 // lines
)

// setTable is a table laid out for a width.
type setTable struct {
	width, headerHeight vg.Length
	rowHeights          []vg.Length

	table         chart.Table
	theme         *theme
	font          typeset.Font
	widths        []vg.Length
	header, units [][]typeset.Line
	cells         [][][]typeset.Line
}

func rowFont(r chart.Row, base typeset.Font) typeset.Font {
	base.Bold = r.Total || r.Alarm
	return base
}

// indent is the space before a column's text, in font sizes. Text stands
// further from the numbers that end just before it.
func indent(t chart.Table, column int) vg.Length {
	if column > 0 && t.Columns[column-1].Numeric && !t.Columns[column].Numeric && !t.Columns[column].Meter {
		return cellPadding + 1.2
	}
	return cellPadding
}

// columnWidths returns the least width of each column and the one it would like.
func columnWidths(t chart.Table, font typeset.Font) (least, wanted []vg.Length) {
	// In font sizes: text wraps, and a word breaks, only in a column this wide.
	const narrowestWrapped = 12
	unitFont := font.Scaled(0.88)
	for i, c := range t.Columns {
		narrow := max(font.Bolded().LongestWord(c.Header), unitFont.LongestWord(c.Unit))
		wide := max(font.Bolded().Set(c.Header).Width, min(unitFont.Set(c.Unit).Width, 8*font.Size))
		for _, row := range t.Rows {
			width := rowFont(row, font).Set(row.Cells[i].Text).Width
			if wide = max(wide, width); c.Numeric {
				narrow = max(narrow, width)
			} else {
				narrow = max(narrow, min(width, narrowestWrapped*font.Size))
			}
		}
		if c.Numeric && c.Widest != "" {
			narrow = max(narrow, font.Set(c.Widest).Width)
		}
		if c.Meter {
			narrow = max(narrow, meterWidth*font.Size)
		}
		padding := (indent(t, i)+cellPadding)*font.Size + 0.01
		least, wanted = append(least, narrow+padding), append(wanted, max(wide, narrow)+padding)
	}
	return least, wanted
}

func sum(values []vg.Length) (total vg.Length) {
	for _, v := range values {
		total += v
	}
	return total
}

// layTable lays the table out between two widths. Text wraps first, then the font
// shrinks a little, and a table that is still too wide is split by columns.
func layTable(t chart.Table, theme *theme, font typeset.Font, narrowest, widest vg.Length) []*setTable {
	smallest := min(max(0.74, font.Floor/font.Size), 1)
	least, wanted := columnWidths(t, font)
	// Units reach the floor before the rest, so widths do not go by proportion.
	tooWide := sum(least)*smallest > widest
	if !tooWide && sum(least) > widest {
		leastOfAll, _ := columnWidths(t, font.Scaled(float64(smallest)))
		tooWide = sum(leastOfAll) > widest
	}
	if tooWide && len(t.Columns) > t.Keys+1 {
		fitting := t.Keys + 1
		for sum(least[:fitting+1]) <= widest {
			fitting++
		}
		return append(layTable(someColumns(t, t.Keys, fitting), theme, font, widest, widest), layTable(someColumns(t, fitting, len(t.Columns)), theme, font, narrowest, widest)...)
	} else if tooWide {
		font.Floor = 0 // nothing else would make it fit
	}
	for try := 0; try < 20 && sum(least) > widest; try++ {
		font = font.Scaled(0.999 * float64(widest/sum(least)))
		least, wanted = columnWidths(t, font)
	}

	s := &setTable{table: t, theme: theme, font: font, width: min(max(sum(wanted), narrowest), widest)}
	s.widths = dealOut(least, wanted, s.width)
	wrap := func(f typeset.Font, text string, column int) []typeset.Line {
		return f.WrapTo(text, s.widths[column]-(indent(t, column)+cellPadding)*font.Size, longestCell)
	}
	var headerHeight, unitHeight vg.Length
	for i, c := range t.Columns {
		s.header, s.units = append(s.header, wrap(font.Bolded(), c.Header, i)), append(s.units, wrap(font.Scaled(0.88), c.Unit, i))
		_, header := typeset.Extent(s.header[i])
		_, unit := typeset.Extent(s.units[i])
		headerHeight, unitHeight = max(headerHeight, header), max(unitHeight, unit)
	}
	s.headerHeight = headerHeight + unitHeight + 2*headerPadding*font.Size
	for _, row := range t.Rows {
		cells, height := make([][]typeset.Line, len(t.Columns)), typeset.Leading*font.Size
		for i := range cells {
			cells[i] = wrap(rowFont(row, font), row.Cells[i].Text, i)
			_, cellHeight := typeset.Extent(cells[i])
			height = max(height, cellHeight)
		}
		s.cells, s.rowHeights = append(s.cells, cells), append(s.rowHeights, height+2*rowPadding*font.Size)
	}
	return []*setTable{s}
}

// dealOut gives each column its least width and deals out the rest evenly, so
// that columns which need little more stop wrapping first.
func dealOut(least, wanted []vg.Length, total vg.Length) []vg.Length {
	widths, spare := slices.Clone(least), total-sum(least)
	order := make([]int, len(widths))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(wanted[a]-least[a], wanted[b]-least[b]) })
	for rank, i := range order {
		extra := min(wanted[i]-least[i], spare/vg.Length(len(order)-rank))
		widths[i], spare = widths[i]+extra, spare-extra
	}
	for i := range widths {
		widths[i] += spare / vg.Length(len(widths))
	}
	return widths
}

// someColumns returns the key columns with those in from…to.
func someColumns(t chart.Table, from, to int) chart.Table {
	part := chart.Table{Keys: t.Keys, Columns: slices.Concat(t.Columns[:t.Keys], t.Columns[from:to])}
	for _, row := range t.Rows {
		row.Cells = slices.Concat(row.Cells[:t.Keys], row.Cells[from:to])
		part.Rows = append(part.Rows, row)
	}
	return part
}
