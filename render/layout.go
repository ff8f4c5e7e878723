package render

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/render/internal/canvas"
	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// smallText is the size of tick numbers and remarks, in font sizes.
const smallText = 0.92

// sheet is what the panels of one figure share while it is laid out.
type sheet struct {
	theme      *theme
	font       typeset.Font
	dpi        float64
	legend     legend
	unlabelled []legendEntry
	notes      []string
}

func (s *sheet) em() vg.Length { return s.font.Size }

func (s *sheet) smallFont() typeset.Font { return s.font.Scaled(smallText) }

func (s *sheet) curveWidth() vg.Length { return 0.55 + 0.085*s.em() }

func (s *sheet) axisStyle() draw.LineStyle {
	return draw.LineStyle{Color: s.theme.Ink, Width: min(0.6, 0.07*s.em())}
}

func (s *sheet) guideStyle() draw.LineStyle {
	return draw.LineStyle{Color: s.theme.Faint, Width: min(0.5, 0.06*s.em())}
}

func (f *Figure) grid() (columns, rows int) {
	count := len(f.description.Panels)
	columns = f.description.Style.ColumnsFor(count)
	return columns, (count + columns - 1) / columns
}

// fontFor returns the font for panels that fill an area. Text shrinks, even
// from a size that was asked for, before panels vanish under it.
func (f *Figure) fontFor(area vg.Rectangle) typeset.Font {
	columns, rows := f.grid()
	width, height := geom.Width(area)/vg.Length(columns), geom.Height(area)
	largest := min(width/13, height/vg.Length(9*rows+4))
	fitting := min(f.fontSize, width/20, height/vg.Length(14*rows+4))
	style := f.description.Style
	return fontOf(style, min(cmp.Or(vg.Length(style.FontSize), fitting), largest))
}

// drawPanels lays the header and the panels out to fill c.
func (f *Figure) drawPanels(c draw.Canvas) (notes []string) {
	s := &f.sheet
	s.font, s.legend = f.fontFor(c.Rectangle), nil
	columns, _ := f.grid()
	// Curves that find no room for a label go into the legend, which takes
	// room from the panels, so they are laid out again.
	for {
		trial := &canvas.Page{}
		body := draw.Canvas{Canvas: trial, Rectangle: c.Rectangle}
		s.unlabelled, s.notes = nil, nil
		body.Max.Y = s.header(body, f.description.Title, f.description.Subtitle)
		for _, p := range s.arrange(f.panels, columns, body.Rectangle) {
			p.draw(trial)
		}
		if len(s.unlabelled) == 0 {
			trial.Replay(c)
			return slices.Compact(s.notes)
		}
		s.legend = s.legend.with(s.unlabelled)
	}
}

// header draws the title, subtitle and legend, and returns the y below them.
func (s *sheet) header(c draw.Canvas, title, subtitle string) vg.Length {
	at, width := geom.TopLeft(c.Rectangle), geom.Width(c.Rectangle)
	at.Y = paragraph(c, s.font.Bolded().Scaled(1.3).WrapTo(title, width, 3), at, draw.XLeft, s.theme.Ink)
	lines := s.font.WrapTo(subtitle, width, 3)
	if title != "" && len(lines) > 0 {
		at.Y -= 0.1 * s.em()
	}
	bottom := paragraph(c, lines, at, draw.XLeft, s.theme.Muted)
	if len(s.legend) > 0 {
		used, _ := typeset.Extent(lines)
		beside := geom.Rect(c.Min.X+used+2*s.em(), bottom, c.Max.X, at.Y)
		if len(lines) != 1 || !s.drawLegendInLine(c, beside) {
			bottom = s.drawLegend(c, geom.Rect(c.Min.X, bottom-geom.Height(c.Rectangle)/5, c.Max.X, bottom-0.3*s.em()))
		}
	}
	if bottom < c.Max.Y {
		bottom -= 0.9 * s.em()
	}
	return bottom
}

// arrange gives the panels frames of one size, aligned in rows and columns.
func (s *sheet) arrange(panels []*panel, columns int, body vg.Rectangle) []*placement {
	em := s.em()
	rows := (len(panels) + columns - 1) / columns
	columnGap, rowGap := 1.5*em, 1.15*em
	cellWidth := (geom.Width(body) - columnGap*vg.Length(columns-1)) / vg.Length(columns)
	cellHeight := (geom.Height(body) - rowGap*vg.Length(rows-1)) / vg.Length(rows)

	placed := make([]*placement, len(panels))
	var above, below vg.Length
	for i := range placed {
		p := panels[i].place()
		p.fitX(cellWidth - 5*em)
		placed[i], above, below = p, max(above, p.roomAbove()), max(below, p.roomBelow())
	}
	frameHeight := max(cellHeight-above-below, em)

	left, right := make([]vg.Length, columns), make([]vg.Length, columns)
	for i, p := range placed {
		p.fitY(frameHeight)
		left[i%columns], right[i%columns] = max(left[i%columns], p.roomLeft()), max(right[i%columns], p.roomRight(frameHeight))
	}
	frameWidth := max(cellWidth-(sum(left)+sum(right))/vg.Length(columns), em)

	x := body.Min.X
	for i, p := range placed {
		column := i % columns
		if column == 0 {
			x = body.Min.X
		}
		top := body.Max.Y - vg.Length(i/columns)*(cellHeight+rowGap)
		p.cell = geom.Rect(x, top-cellHeight, x+left[column]+frameWidth+right[column], top)
		p.frame = geom.Rect(x+left[column], top-above-frameHeight, x+left[column]+frameWidth, top-above)
		p.fitX(frameWidth)
		x = p.cell.Max.X + columnGap
	}
	return placed
}
