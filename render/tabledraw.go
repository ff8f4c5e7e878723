package render

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/render/internal/canvas"
	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

const heavyRule, lightRule = 0.9, 0.45

// rule draws a line across the table, just inside the band that starts at
// topLeft (or, with a negative width, ends there), so that no tint covers it.
func (s *setTable) rule(c draw.Canvas, topLeft vg.Point, width vg.Length) {
	y := topLeft.Y - width/2
	c.StrokeLine2(draw.LineStyle{Color: s.theme.Ink, Width: geom.Abs(width)}, topLeft.X, y, topLeft.X+s.width, y)
}

// drawHeader draws the header between its rules.
func (s *setTable) drawHeader(c draw.Canvas, topLeft vg.Point) {
	var unitHeight vg.Length
	for _, lines := range s.units {
		_, height := typeset.Extent(lines)
		unitHeight = max(unitHeight, height)
	}
	unitTop := topLeft.Y - s.headerHeight + headerPadding*s.font.Size + unitHeight
	for i := range s.table.Columns {
		_, height := typeset.Extent(s.header[i])
		s.write(c, s.header[i], i, geom.Pt(topLeft.X, unitTop+height), s.theme.Ink)
		s.write(c, s.units[i], i, geom.Pt(topLeft.X, unitTop), s.theme.Muted)
	}
	s.rule(c, topLeft, heavyRule)
	s.rule(c, geom.Pt(topLeft.X, topLeft.Y-s.headerHeight), -lightRule)
}

// drawFoot draws the rule under the last row on a page.
func (s *setTable) drawFoot(c draw.Canvas, topLeft vg.Point) { s.rule(c, topLeft, heavyRule) }

func (s *setTable) write(c draw.Canvas, lines []typeset.Line, column int, rowStart vg.Point, colour color.Color) {
	at, align := geom.Pt(rowStart.X+sum(s.widths[:column])+indent(s.table, column)*s.font.Size, rowStart.Y-0.07*s.font.Size), draw.XLeft
	if s.table.Columns[column].Numeric {
		at.X, align = rowStart.X+sum(s.widths[:column+1])-cellPadding*s.font.Size, draw.XRight
	}
	paragraph(c, lines, at, align, colour)
}

func (s *setTable) drawRow(c draw.Canvas, topLeft vg.Point, r int) {
	const shortestStriped = 7
	area := geom.Rect(topLeft.X, topLeft.Y-s.rowHeights[r], topLeft.X+s.width, topLeft.Y)
	row, em, ink := s.table.Rows[r], s.font.Size, s.theme.Ink
	if row.Total {
		s.rule(c, topLeft, lightRule)
	}
	tinted := slices.ContainsFunc(row.Cells, func(c chart.Cell) bool { return c.Level != 0 }) &&
		!slices.ContainsFunc(s.table.Columns, func(c chart.Column) bool { return c.Meter })
	if row.Alarm {
		fill(c, geom.Rect(area.Min.X, area.Min.Y+0.3, area.Max.X, area.Max.Y-0.3), s.theme.Alarm)
		ink = s.theme.Paper
	} else if r%2 == 1 && len(s.table.Rows) >= shortestStriped && !row.Total && !tinted {
		fill(c, area, s.theme.Wash)
	}
	if row.Ruled {
		s.rule(c, topLeft, lightRule)
	}
	for i, cell := range row.Cells {
		box := geom.Rect(area.Min.X+sum(s.widths[:i]), area.Min.Y, area.Min.X+sum(s.widths[:i+1]), area.Max.Y)
		switch {
		case s.table.Columns[i].Meter:
			middle := area.Max.Y - (rowPadding+typeset.Leading/2)*em
			track := geom.Rect(box.Min.X+cellPadding*em, middle-0.28*em, box.Max.X-cellPadding*em, middle+0.28*em)
			outline(c, track, draw.LineStyle{Color: ink, Width: 0.4})
			track.Max.X = track.Min.X + vg.Length(min(max(cell.Level, 0), 1))*geom.Width(track)
			fill(c, track, mix(ink, s.theme.Muted, 0.15))
		case cell.Level < 0:
			fill(c, box, mix(s.theme.Paper, s.theme.Loss, 0.55*min(-cell.Level, 1)))
		case cell.Level > 0:
			fill(c, box, mix(s.theme.Paper, s.theme.Gain, 0.2*min(cell.Level, 1)))
		}
		if cell.Boxed {
			outline(c, geom.Grown(box, -0.6), draw.LineStyle{Color: ink, Width: 1.1})
		}
		s.write(c, s.cells[r][i], i, geom.Pt(area.Min.X, area.Max.Y-rowPadding*em), ink)
	}
}

// setTable lays a figure's table out, and sizes the figure to it.
func (f *Figure) setTable() {
	style, s := f.description.Style, &f.sheet
	if len(s.panels) > 0 {
		style.Width, f.aboveTable = f.size.X.Points(), f.size.Y
	}
	size, compact := f.fontSize, style.Width != 0 && isCompact(geom.Rect(0, 0, vg.Length(style.Width), 0))
	if compact {
		size = 9
	}
	font := legible(fontOf(style, cmp.Or(vg.Length(style.FontSize), size)), vg.Length(style.FontSize))
	within := func(width float64) vg.Length { return vg.Length(cmp.Or(style.Width, width)) - 2*f.tableMargin() }
	f.table = layTable(*f.description.Table, s.theme, font, within(chart.NarrowTable), within(chart.WideTable))
	if len(s.panels) == 0 {
		s.font, s.compact, f.size.X = font, compact, vg.Length(math.Ceil((f.table[0].width + 2*f.tableMargin()).Points()))
		if stated := vg.Length(style.Width); geom.Abs(f.size.X-stated) < 1 {
			f.size.X = stated // a fraction more would overfill a column
		}
	}
	height := -f.drawTableHeader(draw.NewCanvas(&canvas.Page{}, f.size.X, 0))
	for _, part := range f.table {
		height += part.headerHeight + sum(part.rowHeights) + pageMargin
	}
	height += f.tableMargin() - pageMargin
	f.size.Y = vg.Length(math.Ceil(height.Points()))
}

func (f *Figure) tableMargin() vg.Length {
	if width := f.description.Style.Width; width != 0 && isCompact(geom.Rect(0, 0, vg.Length(width), 0)) {
		return compactMargin
	}
	return pageMargin
}

// drawTableHeader draws what stands above the table: the titles, and any panels.
func (f *Figure) drawTableHeader(c draw.Canvas) (below vg.Length) {
	c.Max.X = c.Min.X + f.size.X
	if len(f.sheet.panels) > 0 {
		c.Min.Y = c.Max.Y - f.aboveTable
		f.drawPanels(draw.Canvas{Canvas: c.Canvas, Rectangle: withinMargins(c.Rectangle)})
		return c.Min.Y
	}
	return f.sheet.header(draw.Crop(c, f.tableMargin(), -f.tableMargin(), 0, -f.tableMargin()), f.description.Title, f.description.Subtitle)
}

func (f *Figure) drawTable(c draw.Canvas) { f.flowTable(c, nil) }

// tablePages draws the table on pages of a book's proportions.
func (f *Figure) tablePages(background color.NRGBA) (pages []*canvas.Page) {
	turn := func() draw.Canvas {
		pages = append(pages, &canvas.Page{Width: f.size.X, Height: min(max(1.5*f.size.X, 60*f.sheet.em(), f.aboveTable), tallestPDF), Background: background})
		return draw.New(pages[len(pages)-1])
	}
	f.flowTable(turn(), turn)
	return pages
}

// flowTable draws the table from the top of c. If turn is not nil, it gives a
// new page, with the header again, whenever one is full.
func (f *Figure) flowTable(c draw.Canvas, turn func() draw.Canvas) {
	at := geom.Pt(c.Min.X+f.tableMargin(), f.drawTableHeader(c))
	for _, part := range f.table {
		begun := false
		begin := func() {
			part.drawHeader(c, at)
			at.Y, begun = at.Y-part.headerHeight, true
		}
		for r, height := range part.rowHeights {
			if turn != nil && at.Y-height-part.headerHeight < c.Min.Y {
				if begun {
					part.drawFoot(c, at)
				}
				c = turn()
				at.Y, begun = c.Max.Y-f.tableMargin(), false
			}
			if !begun {
				begin()
			}
			part.drawRow(c, at, r)
			at.Y -= height
		}
		if !begun {
			begin()
		}
		part.drawFoot(c, at)
		at.Y -= pageMargin
	}
}
