package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/canvas"
	"github.com/greekplot/greekplot/internal/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/typeset"
)

// Block is one element of a report.
type Block interface{ pieces(*setter) []piece }

// Heading starts a section, and stays with what follows it.
type Heading struct {
	Text     string
	Unlisted bool // left out of the contents
}

func (h Heading) pieces(s *setter) []piece {
	pieces := together(s.lines(1.5*s.em(), s.body.Bolded().Scaled(1.28).WrapTo(h.Text, s.text.Width(), 3), s.theme.Ink, 0))
	if len(pieces) == 0 {
		return nil
	}
	if pieces[0].heading = true; !h.Unlisted {
		pieces[0].entry = &entry{title: h.Text, heading: true}
	}
	return pieces
}

// Group is blocks that stay on one page if they can.
type Group []Block

func (g Group) pieces(s *setter) (pieces []piece) {
	for _, block := range g {
		pieces = append(pieces, block.pieces(s)...)
	}
	// Later breaks cost less, so what overflows is the end.
	for i := range max(len(pieces)-1, 0) {
		pieces[i].cling += never * float64(len(pieces)-i) / float64(len(pieces))
	}
	return pieces
}

// together keeps pieces on one page with each other and with what follows.
func together(pieces []piece) []piece {
	for i := range pieces {
		pieces[i].cling = never
	}
	return pieces
}

// unbroken discourages a break within pieces, and forbids one that would leave
// fewer than least of them on either page.
func unbroken(pieces []piece, least int) []piece {
	for i := range max(len(pieces)-1, 0) {
		if pieces[i].cling = reluctant; i+1 < least || len(pieces)-i-1 < least {
			pieces[i].cling = never
		}
	}
	return pieces
}

// Paragraph is prose.
type Paragraph struct {
	Text   string
	Note   bool // smaller and lighter
	Bullet bool
	Leads  bool // it stays with what follows
}

func (p Paragraph) pieces(s *setter) []piece {
	font, color, indent, above := s.body, s.theme.Ink, 0.0, 0.55*s.em()
	if p.Note {
		font, color = font.Scaled(0.92), s.theme.Muted
	}
	if p.Bullet {
		indent, above = 1.1*s.em(), 0.3*s.em()
	}
	lines := font.Wrap(p.Text, s.text.Width()-indent)
	pieces := s.lines(above, lines, color, indent)
	if p.Bullet && len(lines) > 0 {
		bullet, drawText := font.Set("•"), pieces[0].draw
		bullet.Ascent = lines[0].Ascent // for the same baseline
		pieces[0].draw = func(l *leaf, area canvas.Rect) {
			l.Paragraph([]typeset.Line{bullet}, canvas.Point{X: area.Left + 0.2*s.em(), Y: area.Top}, canvas.Left, color)
			drawText(l, area)
		}
	}
	if p.Leads {
		return together(pieces)
	}
	return pieces
}

func (s *setter) lines(above float64, lines []typeset.Line, color canvas.Color, indent float64) (pieces []piece) {
	for i, line := range lines {
		pieces = append(pieces, fixed(above, line.Advance(), func(l *leaf, area canvas.Rect) {
			l.Paragraph(lines[i:i+1], canvas.Point{X: area.Left + indent, Y: area.Top}, canvas.Left, color)
		}))
		above = 0
	}
	return unbroken(pieces, 2)
}

// Figure is a numbered chart or table with its caption.
type Figure struct {
	Chart    chart.Figure
	Caption  string
	Unlisted bool // left out of the contents
}

func (f Figure) pieces(s *setter) []piece {
	name, count := "Figure", &s.figures
	if f.Chart.Table != nil {
		name, count = "Table", &s.tables
	}
	*count++
	label, small, width := fmt.Sprintf("%s %d", name, *count), s.body.Scaled(0.92), s.text.Width()
	pieces := together(s.lines(1.3*s.em(), s.body.Bolded().WrapTo(strings.TrimSuffix(label+". "+f.Chart.Title, ". "), width, 3), s.theme.Ink, 0))
	if !f.Unlisted {
		pieces[0].entry = &entry{label: label, title: cmp.Or(f.Chart.Title, markup.Literal(f.Chart.Name))}
	}
	if f.Chart.Table != nil {
		pieces = slices.Concat(pieces, together(s.lines(0, small.Wrap(f.Chart.Subtitle, width), s.theme.Muted, 0)), Table{*f.Chart.Table}.pieces(s))
	} else {
		pieces = append(pieces, s.picture(f.Chart))
	}
	if caption := s.lines(0.6*s.em(), small.Wrap(f.Caption, width), s.theme.Ink, 0); caption != nil {
		const linesWithFigure = 6
		pieces[len(pieces)-1].cling = never
		pieces = append(pieces, unbroken(caption, linesWithFigure)...)
	}
	return pieces
}

// picture lays a chart out afresh for the page, so that its text is the size
// of the report's whatever its own size.
func (s *setter) picture(figure chart.Figure) piece {
	const printDPI, tallestPanel = 200, 0.56 // of the text's width
	width, height := figure.Size()
	// The panels keep the arrangement that they have in the figure's own file.
	columns := figure.Style.ColumnsFor(len(figure.Panels))
	rows := float64((len(figure.Panels) + columns - 1) / columns)
	height = min(max(height*s.text.Width()/width, 0.22*s.text.Height()), rows*tallestPanel*s.text.Width(), 0.86*s.text.Height())
	figure.Title, figure.Style.Columns, figure.Style.FontSize, figure.Style.DPI = "", columns, 0, printDPI
	figure.Style.Theme = figure.Style.Theme.OnWhite()
	above := 0.15 * s.em()
	if figure.Subtitle == "" {
		above = 0.6 * s.em()
	}
	return piece{above: above, height: height, give: height, draw: func(l *leaf, area canvas.Rect) {
		l.notes = append(l.notes, figure.DrawIn(l.Page, area, 0.9*s.size)...)
	}}
}

// Table is a table that runs over pages, repeating its header.
type Table struct{ chart.Table }

func (t Table) pieces(s *setter) (pieces []piece) {
	const fewestRows = 4
	corner := func(area canvas.Rect) canvas.Point { return canvas.Point{X: area.Left, Y: area.Top} }
	for _, part := range t.Set(s.theme, s.body.Scaled(0.94), s.text.Width(), s.text.Width()) {
		header := fixed(0.6*s.em(), part.HeaderHeight, func(l *leaf, area canvas.Rect) { part.DrawHeader(l.Page, corner(area)) })
		foot := fixed(0, 0, func(l *leaf, area canvas.Rect) { part.DrawFoot(l.Page, corner(area)) })
		var rows []piece
		for i, height := range part.RowHeights {
			row := fixed(0, height, func(l *leaf, area canvas.Rect) { part.DrawRow(l.Page, corner(area), i) })
			row.opening, row.closing = &header, &foot
			rows = append(rows, row)
		}
		// The foot counts as a row here, which keeps it with the last one.
		pieces = slices.Concat(pieces, together([]piece{header}), unbroken(append(rows, foot), fewestRows))
	}
	return pieces
}
