package report

import (
	"github.com/greekplot/greekplot/internal/canvas"
	"github.com/greekplot/greekplot/internal/typeset"
)

// Banner is a verdict across the page. An alarm is light on dark, so that it
// stands out in greyscale too.
type Banner struct {
	Verdict, Detail string
	Alarm           bool
}

func (b Banner) pieces(s *setter) []piece {
	padding := 0.7 * s.em()
	ground, ink, size := s.theme.Wash, s.theme.Ink, 1.2
	if b.Alarm {
		ground, ink, size = s.theme.Alarm, s.theme.Paper, 1.5
	}
	width := s.text.Width() - 2*padding
	lines := append(s.body.Bolded().Scaled(size).WrapTo(b.Verdict, width, 2), s.body.WrapTo(b.Detail, width, 3)...)
	_, height := typeset.Extent(lines)
	return []piece{fixed(0.9*s.em(), height+1.6*padding, func(l *leaf, area canvas.Rect) {
		l.Box(area, ground)
		l.Paragraph(lines, canvas.Point{X: area.Left + padding, Y: area.Top + 0.8*padding}, canvas.Left, ink)
	})}
}

// Tile is one headline number.
type Tile struct{ Label, Value, Note string }

// Tiles is a row of headline numbers.
type Tiles []Tile

func (t Tiles) pieces(s *setter) []piece {
	em := s.em()
	return []piece{fixed(1.1*em, 4.7*em, func(l *leaf, area canvas.Rect) {
		width := area.Width() / float64(len(t))
		for i, tile := range t {
			left, room := area.Left+float64(i)*width, width-1.4*em
			if i > 0 {
				l.Rule(canvas.Point{X: left, Y: area.Top}, canvas.Point{X: left, Y: area.Bottom}, canvas.Pen{Color: s.theme.Faint, Width: 0.5})
			}
			left += 0.7 * em
			l.Write(s.body.Fit(tile.Label, room), canvas.Point{X: left, Y: area.Top + 0.9*em}, canvas.Left, s.theme.Muted)
			// A number is never cut short, however small that makes it.
			value := s.body.Bolded().Scaled(1.85)
			value = value.Scaled(min(1, room/value.Set(tile.Value).Width))
			l.Write(value.Set(tile.Value), canvas.Point{X: left, Y: area.Top + 2.95*em}, canvas.Left, s.theme.Ink)
			l.Write(s.body.Scaled(0.92).Fit(tile.Note, room), canvas.Point{X: left, Y: area.Top + 4.4*em}, canvas.Left, s.theme.Muted)
		}
	})}
}
