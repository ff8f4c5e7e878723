package render

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/report"
	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

func (s *setter) banner(b report.Banner) []piece {
	padding := 0.7 * s.em()
	ground, ink, size := s.theme.Wash, s.theme.Ink, 1.2
	if b.Alarm {
		ground, ink, size = s.theme.Alarm, s.theme.Paper, 1.5
	}
	width := geom.Width(s.text) - 2*padding
	lines := append(s.body.Bolded().Scaled(size).WrapTo(b.Verdict, width, 2), s.body.WrapTo(b.Detail, width, 3)...)
	_, height := typeset.Extent(lines)
	return []piece{fixed(0.9*s.em(), height+1.6*padding, func(l *leaf, area vg.Rectangle) {
		fill(l.canvas, area, ground)
		paragraph(l.canvas, lines, geom.Pt(area.Min.X+padding, area.Max.Y-0.8*padding), draw.XLeft, ink)
	})}
}

func (s *setter) tiles(t report.Tiles) []piece {
	em := s.em()
	return []piece{fixed(1.1*em, 4.7*em, func(l *leaf, area vg.Rectangle) {
		width := geom.Width(area) / vg.Length(len(t))
		for i, tile := range t {
			left, room := area.Min.X+vg.Length(i)*width, width-1.4*em
			if i > 0 {
				rule(l.canvas, geom.Pt(left, area.Max.Y), geom.Pt(left, area.Min.Y), draw.LineStyle{Color: s.theme.Faint, Width: 0.5})
			}
			left += 0.7 * em
			write(l.canvas, s.body.Fit(tile.Label, room), geom.Pt(left, area.Max.Y-0.9*em), draw.XLeft, s.theme.Muted)
			// A number is never cut short, however small that makes it.
			value := s.body.Bolded().Scaled(1.85)
			value = value.Scaled(float64(min(1, room/value.Set(tile.Value).Width)))
			write(l.canvas, value.Set(tile.Value), geom.Pt(left, area.Max.Y-2.95*em), draw.XLeft, s.theme.Ink)
			write(l.canvas, s.body.Scaled(0.92).Fit(tile.Note, room), geom.Pt(left, area.Max.Y-4.4*em), draw.XLeft, s.theme.Muted)
		}
	})}
}
