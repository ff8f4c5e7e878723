package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/content/report"
	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// equation centres a formula, with its number at the margin of its last line.
func (s *setter) equation(source report.Equation) (pieces []piece) {
	s.equations++
	number := s.body.Set(fmt.Sprintf("(%d)", s.equations))
	room := geom.Width(s.text) - number.Width - s.em()
	lines := s.body.Display(string(source), room-2*s.em())
	widest, _ := typeset.Extent(lines)
	block := widest + vg.Length(min(len(lines)-1, 1))*2*s.em()
	left := s.text.Min.X + min((geom.Width(s.text)-block)/2, room-block)
	for i, line := range lines {
		last, above, below, x := i == len(lines)-1, 0.35*s.em(), vg.Length(0), left+block-widest
		if i == 0 {
			above, x = 0.8*s.em(), left
		}
		if last {
			below = 0.35 * s.em()
		}
		pieces = append(pieces, fixed(above, line.Height()+below, func(l *leaf, area vg.Rectangle) {
			baseline := area.Max.Y - line.Ascent
			write(l.canvas, line, geom.Pt(x, baseline), draw.XLeft, s.theme.Ink)
			if last {
				write(l.canvas, number, geom.Pt(area.Max.X, baseline), draw.XRight, s.theme.Ink)
			}
		}))
	}
	return unbroken(pieces, 3)
}

// textTable sets a table between three rules, with each row's cells on one baseline.
func (s *setter) textTable(t report.TextTable) []piece {
	const fewestRows = 3
	s.tables++
	label, width := fmt.Sprintf("%s %d", s.Style.Language.Say("Table"), s.tables), geom.Width(s.text)
	pieces := together(s.lines(1.3*s.em(), s.body.Bolded().WrapTo(strings.TrimSuffix(label+". "+t.Title, ". "), width, 3), s.theme.Ink, 0))
	pieces[0].entry = &entry{label: label, title: cmp.Or(t.Title, strings.Join(t.Columns, ", "))}

	cells := [][]string{t.Columns}
	for _, row := range t.Rows {
		cells = append(cells, displayed(row))
	}
	font, widths := fitColumns(cells, s.body, width)
	em, numeric := font.Size, make([]bool, len(widths))
	for column := range numeric {
		numeric[column] = t.Numeric(column)
	}
	left := s.text.Min.X
	across := func(l *leaf, y, thickness vg.Length) {
		rule(l.canvas, geom.Pt(left, y), geom.Pt(left+sum(widths), y), draw.LineStyle{Color: s.theme.Ink, Width: thickness})
	}
	var rows []piece
	for _, row := range cells {
		lines := make([][]typeset.Line, len(row))
		// From the row's first baseline, the room that its cells take up and down.
		up, down := em, 0.4*em
		for column, text := range row {
			if lines[column] = font.WrapTo(text, widths[column]-2*bookPadding*em+0.01, longestBookCell); len(lines[column]) > 0 {
				_, height := typeset.Extent(lines[column])
				up, down = max(up, baselineDepth(lines[column][0])), max(down, height-baselineDepth(lines[column][0]))
			}
		}
		pad := 0.15*em + min(0.2*em, (up+down-1.4*em)/3) // tall formulas need more air
		rows = append(rows, fixed(0, up+down+2*pad, func(l *leaf, area vg.Rectangle) {
			for column, cell := range lines {
				x, align := left+sum(widths[:column])+bookPadding*em, draw.XLeft
				if numeric[column] {
					x, align = left+sum(widths[:column+1])-bookPadding*em, draw.XRight
				}
				if len(cell) > 0 {
					paragraph(l.canvas, cell, geom.Pt(x, area.Max.Y-pad-up+baselineDepth(cell[0])), align, s.theme.Ink)
				}
			}
		}))
	}
	headings, rows := rows[0], rows[1:]
	header := fixed(0.6*s.em(), headings.height+0.2*em, func(l *leaf, area vg.Rectangle) {
		headings.draw(l, area)
		across(l, area.Max.Y, heavyRule)
		across(l, area.Min.Y+0.2*em, lightRule)
	})
	foot := fixed(0, 0.5*em, func(l *leaf, area vg.Rectangle) { across(l, area.Max.Y-0.15*em, heavyRule) })
	for i := range rows {
		rows[i].opening, rows[i].closing = &header, &foot
	}
	pieces = slices.Concat(pieces, together([]piece{header}), unbroken(append(rows, foot), fewestRows))
	if caption := s.lines(0.3*s.em(), s.body.Scaled(0.92).Wrap(t.Caption, width), s.theme.Ink, 0); caption != nil {
		pieces[len(pieces)-1].cling = never
		pieces = append(pieces, caption...)
	}
	return pieces
}

const (
	bookPadding     = 0.8 // in font sizes
	longestBookCell = 30  // lines
)

// displayed puts each cell that is one formula in display style.
func displayed(row []string) []string {
	row = slices.Clone(row)
	for i, text := range row {
		if spans := markup.Spans(text); len(spans) == 3 && spans[0].Text == "" && spans[2].Text == "" {
			row[i] = `$\displaystyle ` + spans[1].Text + "$"
		}
	}
	return row
}

// fitColumns wraps prose first, then shrinks the font a little, and only then
// breaks formulas. A table that nearly fills the room is widened to it.
func fitColumns(cells [][]string, font typeset.Font, room vg.Length) (_ typeset.Font, widths []vg.Length) {
	const smallest, narrowestWrapped = 0.8, 9
	measure := func() (least, wanted []vg.Length) {
		for column := range cells[0] {
			var narrow, wide vg.Length
			for _, row := range cells {
				narrow, wide = max(narrow, font.LongestWord(row[column])), max(wide, font.Set(row[column]).Width)
			}
			padding := 2 * bookPadding * font.Size
			least, wanted = append(least, max(narrow, min(wide, narrowestWrapped*font.Size))+padding), append(wanted, max(narrow, wide)+padding)
		}
		return least, wanted
	}
	least, wanted := measure()
	if sum(least) > room {
		font = font.Scaled(max(smallest, 0.999*float64(room/sum(least))))
		least, wanted = measure()
	}
	if sum(least) > room {
		least, wanted = make([]vg.Length, len(least)), least
	}
	if sum(wanted) < 0.7*room {
		return font, wanted
	}
	return font, dealOut(least, wanted, room)
}
