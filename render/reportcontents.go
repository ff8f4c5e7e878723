package render

import (
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/content/report"
	"github.com/greekplot/greekplot/render/internal/canvas"
	"github.com/greekplot/greekplot/render/internal/geom"
)

// entry is a heading or figure in the contents and the bookmarks.
type entry struct {
	label, title string
	heading      bool
	place        canvas.Place
}

func (s *setter) contents(entries []*entry) []piece {
	const shortestInTwo, gutter = 6, 22
	columns := 1
	if s.Compact && len(entries) >= shortestInTwo {
		columns = 2
	}
	var list []piece
	nested := slices.ContainsFunc(entries, func(e *entry) bool { return !e.heading })
	rows, width := (len(entries)+columns-1)/columns, (geom.Width(s.text)-gutter*vg.Length(columns-1))/vg.Length(columns)
	for row := range rows {
		p := fixed(0, 1.3*s.em(), func(l *leaf, area vg.Rectangle) {
			for i := row; i < len(entries); i += rows {
				area.Max.X = area.Min.X + width
				s.drawEntry(l, entries[i], nested, area)
				area.Min.X = area.Max.X + gutter
			}
		})
		if row == 0 || nested && entries[row].heading {
			p.above = 0.35 * s.em()
		}
		list = append(list, p)
	}
	for row := range max(len(unbroken(list, 5))-1, 0) {
		if columns > 1 || nested && entries[row].heading {
			list[row].cling = never
		}
	}
	return append(s.heading(report.Heading{Text: s.Style.Language.Say("Contents"), Unlisted: true}), list...)
}

func (s *setter) drawEntry(l *leaf, e *entry, nested bool, area vg.Rectangle) {
	font, left, baseline := s.body, area.Min.X, area.Max.Y-0.95*s.em()
	font.Bold = e.heading && nested
	if e.label != "" {
		write(l.canvas, font.Set(e.label), geom.Pt(left, baseline), draw.XLeft, s.theme.Muted)
		left += 5 * s.em()
	}
	number := font.Set(strconv.Itoa(e.place.Page + 1))
	title := font.Fit(e.title, area.Max.X-left-3*s.em())
	write(l.canvas, title, geom.Pt(left, baseline), draw.XLeft, s.theme.Ink)
	write(l.canvas, number, geom.Pt(area.Max.X, baseline), draw.XRight, s.theme.Ink)
	// The dots run from the right, so they line up from one entry to the next.
	rule(l.canvas, geom.Pt(area.Max.X-1.6*s.em(), baseline+0.3), geom.Pt(left+title.Width+0.5*s.em(), baseline+0.3),
		draw.LineStyle{Color: s.theme.Faint, Width: 0.7, Dashes: []vg.Length{0.7, 3}})
	l.links = append(l.links, canvas.Link{Page: l.number, Area: area, Target: e.place})
}

func bookmarks(entries []*entry) []canvas.Bookmark {
	var marks []canvas.Bookmark
	inSection := false
	for _, e := range entries {
		mark := canvas.Bookmark{Title: markup.Plain(strings.TrimPrefix(e.label+". "+e.title, ". ")), Target: e.place}
		if inSection && !e.heading {
			marks[len(marks)-1].Children = append(marks[len(marks)-1].Children, mark)
		} else {
			marks, inSection = append(marks, mark), e.heading
		}
	}
	return marks
}
