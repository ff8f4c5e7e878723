package chart

import (
	"slices"

	"github.com/greekplot/greekplot/internal/canvas"
	"github.com/greekplot/greekplot/internal/typeset"
)

// The parts of a legend entry, in font sizes.
const (
	sampleLength = 2.5
	sampleGap    = 0.5
	entryGap     = 1.4
)

type legendEntry struct {
	label string
	look  Look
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
	if slices.ContainsFunc(l, func(e legendEntry) bool { return !e.look.Ordered || e.look.Family > 0 }) {
		return l
	}
	for i := 0; i < len(l); i += 1 + (len(l)-1)/longestSequence {
		some = append(some, l[i])
	}
	return some
}

// setLegend returns each entry's text and whole width.
func (s *sheet) setLegend(font typeset.Font, room float64) (texts []typeset.Line, widths []float64, total float64) {
	sample := (sampleLength + sampleGap) * font.Size
	for _, e := range s.legend.shown() {
		text := font.Fit(e.label, room-sample)
		texts, widths = append(texts, text), append(widths, sample+text.Width)
		total += sample + text.Width + entryGap*font.Size
	}
	return texts, widths, total - entryGap*font.Size
}

func (s *sheet) drawLegendEntry(e legendEntry, text typeset.Line, size float64, topLeft canvas.Point) {
	baseline := topLeft.Y + 0.885*size
	y := baseline - 0.3*size
	pen := s.theme.pen(e.look, min(s.curveWidth(), size/6))
	s.page.Stroke([]canvas.Point{{X: topLeft.X + pen.Width/2, Y: y}, {X: topLeft.X + sampleLength*size, Y: y}}, pen)
	s.page.Write(text, canvas.Point{X: topLeft.X + (sampleLength+sampleGap)*size, Y: baseline}, canvas.Left, s.theme.Ink)
}

func (s *sheet) drawLegendRow(texts []typeset.Line, widths []float64, size float64, at canvas.Point) {
	for i, e := range s.legend.shown() {
		s.drawLegendEntry(e, texts[i], size, at)
		at.X += widths[i] + entryGap*size
	}
}

// drawLegendInLine puts the legend at the right end of one line, if it fits.
func (s *sheet) drawLegendInLine(line canvas.Rect) bool {
	texts, widths, total := s.setLegend(s.font, 1e6)
	if total > line.Width() {
		return false
	}
	s.drawLegendRow(texts, widths, s.em(), canvas.Point{X: line.Right - total, Y: line.Top})
	return true
}

// drawLegend puts the legend in one row or in even columns, small enough for
// the area, and returns the y below it.
func (s *sheet) drawLegend(area canvas.Rect) float64 {
	for font := s.smallFont(); ; font = font.Scaled(0.92) {
		texts, widths, total := s.setLegend(font, area.Width())
		pitch := 1.35 * font.Size
		if total <= area.Width() {
			s.drawLegendRow(texts, widths, font.Size, canvas.Point{X: area.Left, Y: area.Top})
			return area.Top + pitch
		}
		columnWidth := slices.Max(widths) + entryGap*font.Size
		columns := max(1, int((area.Width()+entryGap*font.Size)/columnWidth))
		rows := (len(texts) + columns - 1) / columns
		if float64(rows)*pitch > area.Height() && font.Size > 1 {
			continue
		}
		columns = (len(texts) + rows - 1) / rows
		for i, e := range s.legend.shown() {
			s.drawLegendEntry(e, texts[i], font.Size, canvas.Point{X: area.Left + float64(i%columns)*columnWidth, Y: area.Top + float64(i/columns)*pitch})
		}
		return area.Top + float64(rows)*pitch
	}
}
