package render

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/render/internal/canvas"
	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// The parts of a legend entry, in font sizes.
const (
	sampleLength = 2.5
	sampleGap    = 0.5
	entryGap     = 1.4
)

type legendEntry struct {
	label  string
	look   chart.Look
	marker bool         // it stands for points and not for a curve
	swatch chart.Colour // or for an area of this colour
}

type legend []legendEntry

func (l legend) has(label string) bool {
	return slices.ContainsFunc(l, func(e legendEntry) bool { return e.label == label })
}

func (l legend) with(entries []legendEntry) legend {
	for _, e := range entries {
		if !l.has(e.label) {
			l = append(l, e)
		}
	}
	return l
}

// shown thins a long sequence evenly; its ramp speaks for the curves left out.
func (l legend) shown() (some legend) {
	const longestSequence = 24
	if slices.ContainsFunc(l, func(e legendEntry) bool { return !e.look.Ordered || e.look.Colour.A > 0 || e.look.Family > 0 }) {
		return l
	}
	for i := 0; i < len(l); i += 1 + (len(l)-1)/longestSequence {
		some = append(some, l[i])
	}
	return some
}

// setLegend returns each entry's text and whole width.
func setLegend(l legend, font typeset.Font, room vg.Length) (texts []typeset.Line, widths []vg.Length, total vg.Length) {
	sample := (sampleLength + sampleGap) * font.Size
	for _, e := range l.shown() {
		text := font.Fit(e.label, room-sample)
		texts, widths = append(texts, text), append(widths, sample+text.Width)
		total += sample + text.Width + entryGap*font.Size
	}
	return texts, widths, total - entryGap*font.Size
}

func (s *sheet) drawLegendEntry(c draw.Canvas, e legendEntry, text typeset.Line, size vg.Length, topLeft vg.Point) {
	baseline := topLeft.Y - 0.885*size
	y := baseline + 0.3*size
	style := s.theme.lineStyle(e.look, min(s.curveWidth(), size/5.5))
	if e.marker {
		c.DrawGlyphNoClip(s.theme.markerStyle(e.look, 0.22*size), geom.Pt(topLeft.X+(sampleLength-0.3)*size, y))
	} else if e.swatch.A > 0 {
		fill(c, geom.Rect(topLeft.X, y-0.4*size, topLeft.X+sampleLength*size, y+0.4*size), e.swatch)
	} else {
		canvas.Curve(c, style, []vg.Point{{X: topLeft.X + style.Width/2, Y: y}, {X: topLeft.X + sampleLength*size, Y: y}})
	}
	write(c, text, geom.Pt(topLeft.X+(sampleLength+sampleGap)*size, baseline), draw.XLeft, s.theme.Ink)
}

func (s *sheet) drawLegendRow(c draw.Canvas, texts []typeset.Line, widths []vg.Length, size vg.Length, at vg.Point) {
	for i, e := range s.legend.shown() {
		s.drawLegendEntry(c, e, texts[i], size, at)
		at.X += widths[i] + entryGap*size
	}
}

// drawLegendInLine puts the legend at the right end of one line, if it fits.
func (s *sheet) drawLegendInLine(c draw.Canvas, line vg.Rectangle) bool {
	texts, widths, total := setLegend(s.legend, s.font, 1e6)
	if total > geom.Width(line) {
		return false
	}
	s.drawLegendRow(c, texts, widths, s.em(), geom.Pt(line.Max.X-total, line.Max.Y))
	return true
}

// drawLegend puts the legend in one row or in even columns, small enough for
// the area, and returns the y below it.
func (s *sheet) drawLegend(c draw.Canvas, area vg.Rectangle, align draw.XAlignment) vg.Length {
	for font := s.smallFont(); ; font = font.Scaled(0.92) {
		texts, widths, total := setLegend(s.legend, font, geom.Width(area))
		pitch := 1.35 * font.Size
		if total <= geom.Width(area) {
			s.drawLegendRow(c, texts, widths, font.Size, geom.Pt(area.Min.X-vg.Length(align)*(geom.Width(area)-total), area.Max.Y))
			return area.Max.Y - pitch
		}
		columnWidth := slices.Max(widths) + entryGap*font.Size
		columns := max(1, int((geom.Width(area)+entryGap*font.Size)/columnWidth))
		rows := (len(texts) + columns - 1) / columns
		// It takes twice its room before it gives up being legible.
		room := geom.Height(area)
		if font.Size <= s.font.Floor {
			room *= 2
		}
		if vg.Length(rows)*pitch > room && font.Size > 1 {
			if font.Size <= font.Floor {
				font.Floor = 0
			}
			continue
		}
		columns = (len(texts) + rows - 1) / rows
		for i, e := range s.legend.shown() {
			s.drawLegendEntry(c, e, texts[i], font.Size, geom.Pt(area.Min.X+vg.Length(i%columns)*columnWidth, area.Max.Y-vg.Length(i/columns)*pitch))
		}
		return area.Max.Y - vg.Length(rows)*pitch
	}
}
