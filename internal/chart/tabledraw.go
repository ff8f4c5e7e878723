package chart

import (
	"cmp"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/canvas"
	"github.com/greekplot/greekplot/internal/typeset"
)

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

// A table figure takes a width between these, unless its style has one.
const narrowTable, wideTable = 6 * inch, 9 * inch

// TableSize estimates the size of a table figure, erring on the large side.
func (s Style) TableSize(rows, columns int) (width, height float64) {
	em := cmp.Or(s.FontSize, defaultFontSize)
	width = cmp.Or(s.Width, min(max(narrowTable, 8*em*float64(columns+1)), wideTable))
	parts := math.Ceil(6 * em * float64(columns) / width)
	return width, parts * 1.55 * em * float64(rows+8)
}

// drawTable sizes a page to the figure's table and draws it.
func (f Figure) drawTable(page *canvas.Page) {
	const margin = pageMargin
	s := sheet{page: page, theme: f.Style.Colours(), font: f.Style.FontAt(cmp.Or(f.Style.FontSize, defaultFontSize))}
	parts := f.Table.Set(s.theme, s.font, cmp.Or(f.Style.Width, narrowTable)-2*margin, cmp.Or(f.Style.Width, wideTable)-2*margin)
	page.Width = math.Ceil(parts[0].Width + 2*margin)
	y := s.header(f.Title, f.Subtitle, canvas.Rect{Left: margin, Top: margin, Right: page.Width - margin})
	for _, part := range parts {
		y = part.Draw(page, canvas.Point{X: margin, Y: y}, 0, len(part.RowHeights)) + margin
	}
	page.Height = math.Ceil(y)
}
