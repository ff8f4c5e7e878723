package report

import (
	"slices"
	"strconv"
	"strings"

	"github.com/greekplot/greekplot/internal/canvas"
	"github.com/greekplot/greekplot/internal/content/markup"
)

// entry is a heading or figure in the contents and the bookmarks.
type entry struct {
	label, title string
	heading      bool
	place        canvas.Place
}

// Contents marks where the linked list goes, in a report long enough for one.
type Contents struct{}

func (Contents) pieces(*setter) []piece {
	return []piece{{contentsHere: true}}
}

func (s *setter) contents(entries []*entry) []piece {
	const shortestInTwo, gutter = 6, 22
	columns := 1
	if s.Compact && len(entries) >= shortestInTwo {
		columns = 2
	}
	var list []piece
	nested := slices.ContainsFunc(entries, func(e *entry) bool { return !e.heading })
	rows, width := (len(entries)+columns-1)/columns, (s.text.Width()-gutter*float64(columns-1))/float64(columns)
	for row := range rows {
		p := fixed(0, 1.3*s.em(), func(l *leaf, area canvas.Rect) {
			for i := row; i < len(entries); i += rows {
				area.Right = area.Left + width
				s.drawEntry(l, entries[i], nested, area)
				area.Left = area.Right + gutter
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
	return append(Heading{Text: "Contents", Unlisted: true}.pieces(s), list...)
}

func (s *setter) drawEntry(l *leaf, e *entry, nested bool, area canvas.Rect) {
	font, left, baseline := s.body, area.Left, area.Top+0.95*s.em()
	font.Bold = e.heading && nested
	if e.label != "" {
		l.Write(font.Set(e.label), canvas.Point{X: left, Y: baseline}, canvas.Left, s.theme.Muted)
		left += 5 * s.em()
	}
	number := font.Set(strconv.Itoa(e.place.Page + 1))
	title := font.Fit(e.title, area.Right-left-3*s.em())
	l.Write(title, canvas.Point{X: left, Y: baseline}, canvas.Left, s.theme.Ink)
	l.Write(number, canvas.Point{X: area.Right, Y: baseline}, canvas.Right, s.theme.Ink)
	// The dots run from the right, so they line up from one entry to the next.
	l.Rule(canvas.Point{X: area.Right - 1.6*s.em(), Y: baseline - 0.3}, canvas.Point{X: left + title.Width + 0.5*s.em(), Y: baseline - 0.3},
		canvas.Pen{Color: s.theme.Faint, Width: 0.7, Dash: []float64{0.7, 3}})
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
