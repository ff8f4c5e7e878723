package chart

import (
	"cmp"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/canvas"
	"github.com/greekplot/greekplot/internal/typeset"
)

const heavyRule, lightRule = 0.9, 0.45

// rule draws a line across the table, just inside the band that starts at
// topLeft (or, with a negative width, ends there), so that no tint covers it.
func (s *SetTable) rule(page *canvas.Page, topLeft canvas.Point, width float64) {
	y := topLeft.Y + width/2
	page.Rule(canvas.Point{X: topLeft.X, Y: y}, canvas.Point{X: topLeft.X + s.Width, Y: y}, canvas.Pen{Color: s.theme.Ink, Width: math.Abs(width)})
}

// DrawHeader draws the header between its rules.
func (s *SetTable) DrawHeader(page *canvas.Page, topLeft canvas.Point) {
	unitHeight := 0.0
	for _, lines := range s.units {
		_, height := typeset.Extent(lines)
		unitHeight = max(unitHeight, height)
	}
	unitTop := topLeft.Y + s.HeaderHeight - headerPadding*s.font.Size - unitHeight
	for i := range s.table.Columns {
		_, height := typeset.Extent(s.header[i])
		s.write(page, s.header[i], i, canvas.Point{X: topLeft.X, Y: unitTop - height}, s.theme.Ink)
		s.write(page, s.units[i], i, canvas.Point{X: topLeft.X, Y: unitTop}, s.theme.Muted)
	}
	s.rule(page, topLeft, heavyRule)
	s.rule(page, canvas.Point{X: topLeft.X, Y: topLeft.Y + s.HeaderHeight}, -lightRule)
}

// DrawFoot draws the rule under the last row on a page.
func (s *SetTable) DrawFoot(page *canvas.Page, topLeft canvas.Point) {
	s.rule(page, topLeft, heavyRule)
}

func (s *SetTable) write(page *canvas.Page, lines []typeset.Line, column int, rowStart canvas.Point, color canvas.Color) {
	at, align := canvas.Point{X: rowStart.X + sum(s.widths[:column]) + s.table.indent(column)*s.font.Size, Y: rowStart.Y + 0.07*s.font.Size}, canvas.Left
	if s.table.Columns[column].Numeric {
		at.X, align = rowStart.X+sum(s.widths[:column+1])-cellPadding*s.font.Size, canvas.Right
	}
	page.Paragraph(lines, at, align, color)
}

// DrawRow draws one row.
func (s *SetTable) DrawRow(page *canvas.Page, topLeft canvas.Point, r int) {
	const shortestStriped = 7
	area := canvas.Rect{Left: topLeft.X, Top: topLeft.Y, Right: topLeft.X + s.Width, Bottom: topLeft.Y + s.RowHeights[r]}
	if s.table.Rows[r].Total {
		s.rule(page, topLeft, lightRule)
	}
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
			page.Box(track, canvas.Mix(ink, s.theme.Muted, 0.15))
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
		part.DrawHeader(page, canvas.Point{X: margin, Y: y})
		y += part.HeaderHeight
		for r, height := range part.RowHeights {
			part.DrawRow(page, canvas.Point{X: margin, Y: y}, r)
			y += height
		}
		part.DrawFoot(page, canvas.Point{X: margin, Y: y})
		y += margin
	}
	page.Height = math.Ceil(y)
}
