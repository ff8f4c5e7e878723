package render

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/content/report"
	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// printDPI is the resolution of the images in a report.
const printDPI = 200

func (s *setter) pieces(block report.Block) []piece {
	switch b := block.(type) {
	case report.Heading:
		return s.heading(b)
	case report.Group:
		return s.group(b)
	case report.Paragraph:
		return s.paragraph(b)
	case report.Figure:
		return s.figure(b)
	case report.Table:
		return s.table(b.Table)
	case report.Equation:
		return s.equation(b)
	case report.TextTable:
		return s.textTable(b)
	case report.Contents:
		return []piece{{contentsHere: true}}
	case report.Banner:
		return s.banner(b)
	case report.Tiles:
		return s.tiles(b)
	}
	panic(fmt.Sprintf("render: %T cannot be set", block))
}

func (s *setter) heading(h report.Heading) []piece {
	pieces := together(s.lines(1.5*s.em(), s.body.Bolded().Scaled(1.28).WrapTo(h.Text, geom.Width(s.text), 3), s.theme.Ink, 0))
	if len(pieces) == 0 {
		return nil
	}
	if pieces[0].heading = true; !h.Unlisted {
		pieces[0].entry = &entry{title: h.Text, heading: true}
	}
	return pieces
}

func (s *setter) group(g report.Group) (pieces []piece) {
	for _, block := range g {
		pieces = append(pieces, s.pieces(block)...)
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

func (s *setter) paragraph(p report.Paragraph) []piece {
	font, colour, indent, above := s.body, s.theme.Ink, vg.Length(0), 0.55*s.em()
	if p.Note {
		font, colour = font.Scaled(0.92), s.theme.Muted
	}
	if p.Bullet {
		indent, above = 1.1*s.em(), 0.3*s.em()
	}
	lines := font.Wrap(p.Text, geom.Width(s.text)-indent)
	pieces := s.lines(above, lines, colour, indent)
	if p.Bullet && len(lines) > 0 {
		bullet, drawText := font.Set("•"), pieces[0].draw
		bullet.Ascent = lines[0].Ascent // for the same baseline
		pieces[0].draw = func(l *leaf, area vg.Rectangle) {
			paragraph(l.canvas, []typeset.Line{bullet}, geom.Pt(area.Min.X+0.2*s.em(), area.Max.Y), draw.XLeft, colour)
			drawText(l, area)
		}
	}
	if p.Introduces && len(pieces) > 0 {
		pieces[len(pieces)-1].cling = never
	}
	if p.Leads {
		return together(pieces)
	}
	return pieces
}

func (s *setter) lines(above vg.Length, lines []typeset.Line, colour color.Color, indent vg.Length) (pieces []piece) {
	for i, line := range lines {
		pieces = append(pieces, fixed(above, line.Advance(), func(l *leaf, area vg.Rectangle) {
			start, align := geom.Pt(area.Min.X+indent, area.Max.Y), draw.XLeft
			if line.RightToLeft {
				start.X, align = area.Max.X, draw.XRight
			}
			paragraph(l.canvas, lines[i:i+1], start, align, colour)
		}))
		above = 0
	}
	return unbroken(pieces, 2)
}

func (s *setter) figure(f report.Figure) []piece {
	name, count := "Figure", &s.figures
	if len(f.Chart.Panels) == 0 {
		name, count = "Table", &s.tables
	}
	*count++
	label, small, width := fmt.Sprintf("%s %d", s.Style.Language.Say(name), *count), s.body.Scaled(0.92), geom.Width(s.text)
	pieces := together(s.lines(1.3*s.em(), s.body.Bolded().WrapTo(strings.TrimSuffix(label+". "+f.Chart.Title, ". "), width, 3), s.theme.Ink, 0))
	if !f.Unlisted {
		pieces[0].entry = &entry{label: label, title: cmp.Or(f.Chart.Title, markup.Literal(f.Chart.Name))}
	}
	if len(f.Chart.Panels) == 0 {
		pieces = append(pieces, together(s.lines(0, small.Wrap(f.Chart.SubtitleAndStamp(), width), s.theme.Muted, 0))...)
	} else {
		pieces = append(pieces, s.picture(f.Chart))
	}
	if f.Chart.Table != nil {
		pieces = append(pieces, s.table(*f.Chart.Table)...)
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
	const tallestPanel = 0.56 // of the text's width
	ownWidth, ownHeight := figure.Style.Size(len(figure.Panels))
	// The panels keep the arrangement that they have in the figure's own file.
	columns := figure.Style.ColumnsFor(len(figure.Panels))
	rows := vg.Length((len(figure.Panels) + columns - 1) / columns)
	height := min(max(vg.Length(ownHeight/ownWidth)*geom.Width(s.text), 0.22*geom.Height(s.text)), rows*tallestPanel*geom.Width(s.text), 0.86*geom.Height(s.text))
	give := height
	if _, surfaces := figure.Panels[0].Plot.(chart.Surface); surfaces {
		// A box that loses height loses width with it.
		height = min(max(height, rows*tallestPanel*geom.Width(s.text)/vg.Length(columns)), 0.86*geom.Height(s.text))
		give = height / 2
	}
	figure.Title, figure.Style.Columns, figure.Style.FontSize, figure.Style.DPI = "", columns, 0, printDPI
	figure.Style.Theme, figure.Table = figure.Style.Theme.OnWhite(), nil
	above := 0.15 * s.em()
	if figure.Subtitle == "" {
		above = 0.6 * s.em()
	}
	if tree, ok := figure.Panels[0].Plot.(chart.Tree); ok {
		// Its text must fit its boxes, however full the page.
		_, least := tree.LeastFigure(chart.Style{Width: geom.Width(s.text).Points()}, false)
		height = max(height, vg.Length(least))
		give = min(height, (height-vg.Length(least))/(1-leastScale))
	}
	return piece{above: above, height: height, give: give, draw: func(l *leaf, area vg.Rectangle) {
		l.notes = append(l.notes, compose(figure, 0.9*s.size).drawPanels(draw.Canvas{Canvas: l.page, Rectangle: area})...)
	}}
}

func (s *setter) table(t chart.Table) (pieces []piece) {
	const mostWhole = 25 // about half a page
	fewestRows := 4
	if t.Whole && len(t.Rows) <= mostWhole {
		fewestRows = len(t.Rows) + 1
	}
	for _, part := range layTable(t, s.theme, s.body.Scaled(0.94), geom.Width(s.text), geom.Width(s.text)) {
		header := fixed(0.6*s.em(), part.headerHeight, func(l *leaf, area vg.Rectangle) { part.drawHeader(l.canvas, geom.TopLeft(area)) })
		foot := fixed(0, 0, func(l *leaf, area vg.Rectangle) { part.drawFoot(l.canvas, geom.TopLeft(area)) })
		var rows []piece
		for i, height := range part.rowHeights {
			row := fixed(0, height, func(l *leaf, area vg.Rectangle) { part.drawRow(l.canvas, geom.TopLeft(area), i) })
			row.opening, row.closing = &header, &foot
			rows = append(rows, row)
		}
		// The foot counts as a row here, which keeps it with the last one.
		pieces = slices.Concat(pieces, together([]piece{header}), unbroken(append(rows, foot), fewestRows))
	}
	return pieces
}
