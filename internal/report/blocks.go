package report

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/greekplot/greekplot/internal/canvas"
	"github.com/greekplot/greekplot/internal/chart"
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
	p := s.lines(s.body.Bolded().Scaled(1.28).WrapTo(h.Text, s.text.Width(), 3), s.theme.Ink, 0)
	p.above, p.keepWithNext, p.split = 1.5*s.em(), true, nil
	if !h.Unlisted {
		p.entry = &entry{title: h.Text, heading: true}
	}
	return []piece{p}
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
	set := s.lines(font.Wrap(p.Text, s.text.Width()-indent), color, indent)
	set.above, set.keepWithNext = above, p.Leads
	if drawText := set.draw; p.Bullet {
		set.draw = func(l *leaf, area canvas.Rect) {
			l.Paragraph([]typeset.Line{font.Set("•")}, canvas.Point{X: area.Left + 0.2*s.em(), Y: area.Top}, canvas.Left, color)
			drawText(l, area)
		}
		if set.height < s.text.Height()/4 {
			set.split = nil
		}
	}
	return []piece{set}
}

// lines is a run of text that never leaves a single line on either page.
func (s *setter) lines(lines []typeset.Line, color canvas.Color, indent float64) piece {
	_, height := typeset.Extent(lines)
	p := fixed(0, height, func(l *leaf, area canvas.Rect) {
		l.Paragraph(lines, canvas.Point{X: area.Left + indent, Y: area.Top}, canvas.Left, color)
	})
	p.split = func(room float64) (head, tail piece, ok bool) {
		count := 0
		for ; count < len(lines)-2 && room >= lines[count].Advance(); count++ {
			room -= lines[count].Advance()
		}
		return s.lines(lines[:count], color, indent), s.lines(lines[count:], color, indent), count >= 2
	}
	return p
}

// Figure is a numbered chart or table with its caption.
type Figure struct {
	Chart   chart.Figure
	Caption string
	// Unlisted leaves it out of the contents.
	Unlisted bool
}

func (f Figure) pieces(s *setter) []piece {
	name, count := "Figure", &s.figures
	if f.Chart.Table != nil {
		name, count = "Table", &s.tables
	}
	*count++
	label := fmt.Sprintf("%s %d", name, *count)
	small := s.body.Scaled(0.92)
	heading := s.lines(s.body.Bolded().WrapTo(strings.TrimSpace(label+". "+f.Chart.Title), s.text.Width(), 3), s.theme.Ink, 0)
	heading.above, heading.keepWithNext, heading.split = 1.3*s.em(), true, nil
	if !f.Unlisted {
		heading.entry = &entry{label: label, title: cmp.Or(f.Chart.Title, typeset.Literal(f.Chart.Name))}
	}

	pieces := []piece{heading}
	if f.Chart.Table != nil {
		subtitle := s.lines(small.Wrap(f.Chart.Subtitle, s.text.Width()), s.theme.Muted, 0)
		subtitle.keepWithNext = true
		pieces = append(append(pieces, subtitle), Table{Table: *f.Chart.Table}.pieces(s)...)
	} else {
		pieces = append(pieces, s.picture(f.Chart))
	}
	if f.Caption != "" {
		caption := s.lines(small.Wrap(f.Caption, s.text.Width()), s.theme.Ink, 0)
		caption.above, pieces[len(pieces)-1].keepWithNext = 0.6*s.em(), true
		if caption.height < s.text.Height()/5 {
			caption.split = nil
		}
		pieces = append(pieces, caption)
	}
	return pieces
}

// picture lays a chart out afresh for the page, so that its text is the size
// of the report's whatever its own size.
func (s *setter) picture(figure chart.Figure) piece {
	width, height := figure.Size()
	height = min(max(height*s.text.Width()/width, 0.22*s.text.Height()), 0.86*s.text.Height())
	// The panels keep the arrangement that they have in the figure's own file.
	figure.Style.Columns = figure.Style.ColumnsFor(len(figure.Panels))
	figure.Title, figure.Style.FontSize = "", 0
	if figure.Style.Theme == chart.Dark {
		figure.Style.Theme = chart.Light // the page is white
	}
	const printDPI = 200
	figure.Style.DPI = printDPI
	return piece{above: 0.15 * s.em(), height: height, give: height, draw: func(l *leaf, area canvas.Rect) {
		l.notes = append(l.notes, figure.DrawIn(l.Page, area, 0.9*s.size)...)
	}}
}

// Table is a table that runs over pages, repeating its header.
type Table struct{ chart.Table }

func (t Table) pieces(s *setter) []piece {
	var pieces []piece
	for _, part := range t.Set(s.theme, s.body.Scaled(0.94), s.text.Width(), s.text.Width()) {
		p := s.rows(part, 0, len(part.RowHeights))
		p.above = 0.6 * s.em()
		pieces = append(pieces, p)
	}
	return pieces
}

func (s *setter) rows(table *chart.SetTable, from, to int) piece {
	const fewestRows, longestUnsplit = 3, 12
	p := fixed(0, table.Height(from, to), func(l *leaf, area canvas.Rect) {
		table.Draw(l.Page, canvas.Point{X: area.Left, Y: area.Top}, from, to)
	})
	if to-from <= longestUnsplit && p.height < s.text.Height()/3 {
		return p
	}
	p.split = func(room float64) (head, tail piece, ok bool) {
		end := from
		for end < to-fewestRows && table.Height(from, end+1) <= room {
			end++
		}
		return s.rows(table, from, end), s.rows(table, end, to), end-from >= fewestRows
	}
	return p
}
