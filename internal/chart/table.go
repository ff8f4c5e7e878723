package chart

import (
	"cmp"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/canvas"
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
	rowPadding    = 0.13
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

// Height is that of the header and the rows in from…to.
func (s *SetTable) Height(from, to int) float64 {
	height := s.HeaderHeight
	for _, h := range s.RowHeights[from:to] {
		height += h
	}
	return height
}

func (r Row) font(base typeset.Font) typeset.Font {
	base.Bold = r.Total || r.Alarm
	return base
}

// measure returns the least width of each column and the one it would like.
func (t Table) measure(font typeset.Font) (least, wanted []float64) {
	const longestUnbroken = 9 // font sizes; a longer word may be broken
	unitFont := font.Scaled(0.88)
	for i, c := range t.Columns {
		narrow := max(font.Bolded().LongestWord(c.Header), unitFont.LongestWord(c.Unit))
		wide := max(font.Bolded().Set(c.Header).Width, min(unitFont.Set(c.Unit).Width, 8*font.Size))
		for _, row := range t.Rows {
			width := row.font(font).Set(row.Cells[i].Text).Width
			if wide = max(wide, width); c.Numeric {
				narrow = max(narrow, width)
			} else if width > narrow {
				narrow = max(narrow, min(row.font(font).LongestWord(row.Cells[i].Text), longestUnbroken*font.Size))
			}
		}
		if c.Meter {
			narrow = max(narrow, meterWidth*font.Size)
		}
		padding := 2*cellPadding*font.Size + 0.01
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
		return f.WrapTo(text, s.widths[column]-2*cellPadding*font.Size, longestCell)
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

// Draw draws the header and the rows in from…to, and returns the y below them.
func (s *SetTable) Draw(page *canvas.Page, topLeft canvas.Point, from, to int) float64 {
	em, y := s.font.Size, topLeft.Y
	rule := func(y, width float64) {
		page.Rule(canvas.Point{X: topLeft.X, Y: y}, canvas.Point{X: topLeft.X + s.Width, Y: y}, canvas.Pen{Color: s.theme.Ink, Width: width})
	}
	unitHeight := 0.0
	for _, lines := range s.units {
		_, height := typeset.Extent(lines)
		unitHeight = max(unitHeight, height)
	}
	unitTop := y + s.HeaderHeight - headerPadding*em - unitHeight
	for i := range s.table.Columns {
		_, height := typeset.Extent(s.header[i])
		s.write(page, s.header[i], i, canvas.Point{X: topLeft.X, Y: unitTop - height}, s.theme.Ink)
		s.write(page, s.units[i], i, canvas.Point{X: topLeft.X, Y: unitTop}, s.theme.Muted)
	}
	y += s.HeaderHeight
	for r := from; r < to; r++ {
		s.drawRow(page, r, canvas.Rect{Left: topLeft.X, Top: y, Right: topLeft.X + s.Width, Bottom: y + s.RowHeights[r]})
		if s.table.Rows[r].Total {
			rule(y, 0.4)
		}
		y += s.RowHeights[r]
	}
	rule(topLeft.Y, 0.9)
	rule(topLeft.Y+s.HeaderHeight, 0.5)
	rule(y, 0.9)
	return y
}

func (s *SetTable) write(page *canvas.Page, lines []typeset.Line, column int, rowStart canvas.Point, color canvas.Color) {
	at, align := canvas.Point{X: rowStart.X + sum(s.widths[:column]) + cellPadding*s.font.Size, Y: rowStart.Y}, canvas.Left
	if s.table.Columns[column].Numeric {
		at.X, align = rowStart.X+sum(s.widths[:column+1])-cellPadding*s.font.Size, canvas.Right
	}
	page.Paragraph(lines, at, align, color)
}

func (s *SetTable) drawRow(page *canvas.Page, r int, area canvas.Rect) {
	const shortestStriped = 8
	row, em, ink := s.table.Rows[r], s.font.Size, s.theme.Ink
	tinted := slices.ContainsFunc(row.Cells, func(c Cell) bool { return c.Level != 0 }) &&
		!slices.ContainsFunc(s.table.Columns, func(c Column) bool { return c.Meter })
	if row.Alarm {
		page.Box(canvas.Rect{Left: area.Left, Top: area.Top + 0.3, Right: area.Right, Bottom: area.Bottom - 0.3}, s.theme.Alarm)
		ink = s.theme.Paper
	} else if r%2 == 1 && len(s.table.Rows) >= shortestStriped && !row.Total && !tinted {
		page.Box(area, s.theme.Wash)
	}
	for i, cell := range row.Cells {
		box := canvas.Rect{Left: area.Left + sum(s.widths[:i]), Top: area.Top, Right: area.Left + sum(s.widths[:i+1]), Bottom: area.Bottom}
		switch {
		case s.table.Columns[i].Meter:
			middle := area.Top + (rowPadding+typeset.Leading/2)*em
			track := canvas.Rect{Left: box.Left + cellPadding*em, Top: middle - 0.28*em, Right: box.Right - cellPadding*em, Bottom: middle + 0.28*em}
			page.Frame(track, canvas.Pen{Color: ink, Width: 0.4})
			track.Right = track.Left + min(max(cell.Level, 0), 1)*track.Width()
			page.Box(track, canvas.Mix(ink, s.theme.Gain, 0.35))
		case cell.Level < 0:
			page.Box(box, canvas.Mix(s.theme.Paper, s.theme.Loss, 0.55*math.Min(-cell.Level, 1)))
		case cell.Level > 0:
			page.Box(box, canvas.Mix(s.theme.Paper, s.theme.Gain, 0.2*math.Min(cell.Level, 1)))
		}
		if cell.Boxed {
			page.Frame(box.Grown(-0.6), canvas.Pen{Color: ink, Width: 1.1})
		}
		s.write(page, s.cells[r][i], i, canvas.Point{X: area.Left, Y: area.Top + rowPadding*em}, ink)
	}
}

// drawTable sizes a page to the figure's table and draws it.
func (f Figure) drawTable(page *canvas.Page) {
	const margin = 13
	s := sheet{page: page, theme: f.Style.Colours(), font: f.Style.FontAt(cmp.Or(f.Style.FontSize, defaultFontSize))}
	parts := f.Table.Set(s.theme, s.font, cmp.Or(f.Style.Width, 6*inch)-2*margin, cmp.Or(f.Style.Width, 9*inch)-2*margin)
	page.Width = math.Ceil(parts[0].Width + 2*margin)
	y := s.header(f.Title, f.Subtitle, canvas.Rect{Left: margin, Top: margin, Right: page.Width - margin})
	for _, part := range parts {
		y = part.Draw(page, canvas.Point{X: margin, Y: y}, 0, len(part.RowHeights)) + margin
	}
	page.Height = math.Ceil(y)
}
