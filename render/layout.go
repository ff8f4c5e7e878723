package render

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/render/internal/canvas"
	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// sheet is what the panels of one figure share while it is laid out.
type sheet struct {
	style   chart.Style
	theme   *theme
	font    typeset.Font
	compact bool // it is as narrow as a column, so everything but the plots is tight
	panels  []*panel
	steady  steadiness

	legend legend // outside the panels
	trial
}

// trial is what one attempt at a layout found.
type trial struct {
	unlabelled []legendEntry // curves that found no room for a label
	keyed      legend        // what the legends inside panels have shown
	again      bool          // a panel has asked for room
	frame      vg.Point      // the size of each panel's
	notes      []string
	placed     []*placement
	recalled   map[labelID]bool
}

func (s *sheet) em() vg.Length { return s.font.Size }

// spacing returns a distance in font sizes, by whether the figure is compact.
func (s *sheet) spacing(usual, compact vg.Length) vg.Length {
	if s.compact {
		return compact * s.em()
	}
	return usual * s.em()
}

// smallText is the size of tick numbers and remarks, in font sizes.
const smallText = 0.92

func (s *sheet) smallFont() typeset.Font { return s.font.Scaled(smallText) }

func (s *sheet) say(phrase string) string { return s.style.Language.Say(phrase) }

func (s *sheet) curveWidth() vg.Length { return 0.55 + 0.085*s.em() }

func (s *sheet) axisStyle() draw.LineStyle {
	return draw.LineStyle{Color: s.theme.Ink, Width: min(0.6, 0.07*s.em())}
}

func (s *sheet) guideStyle() draw.LineStyle {
	return draw.LineStyle{Color: s.theme.Faint, Width: min(0.5, 0.06*s.em())}
}

// drawPanels lays the header and the panels out to fill c. In a compact figure
// the text gives way, as far as it can be read, until the plots have their share.
func (f *Figure) drawPanels(c draw.Canvas) (notes []string) {
	s := &f.sheet
	s.font, s.compact = f.fontFor(c.Rectangle), isCompact(c.Rectangle)
	isSettled := s.steady.settled.rooms != nil
	if isSettled {
		s.font = s.steady.settled.font
	}
	page := f.layOut(c.Rectangle)
	for !isSettled && s.compact && s.style.FontSize == 0 && s.em() > leastEm && f.plotsHeight() < plotsShare*(geom.Height(c.Rectangle)+2*compactMargin) {
		s.font.Size = max(leastEm, 0.93*s.em())
		page = f.layOut(c.Rectangle)
	}
	page.Replay(c)
	if s.em() < leastText && s.font.Floor > 0 {
		s.notes = append(s.notes, fmt.Sprintf("the panels leave room only for text of %.1f points; enlarge the figure, or write fewer panels or columns", s.em()))
	}
	return slices.Compact(s.notes)
}

// layOut draws the figure in the sheet's font. Curves that find no room for a
// label go into a legend, which takes room from the panels, so it tries again.
func (f *Figure) layOut(area vg.Rectangle) *canvas.Page {
	s := &f.sheet
	s.legend = slices.Clip(s.steady.settled.legend)
	for i, p := range s.panels {
		if p.extraRoom = (extraRoom{}); s.steady.settled.rooms != nil {
			p.extraRoom = s.steady.settled.rooms[i]
		}
	}
	columns, _ := f.grid()
	for {
		page := &canvas.Page{}
		body := draw.Canvas{Canvas: page, Rectangle: area}
		s.trial = trial{recalled: map[labelID]bool{}}
		body.Max.Y = s.header(body, f.description.Title, f.description.Subtitle)
		body.Min.Y = s.footer(body)
		s.placed = s.arrange(columns, body.Rectangle)
		for _, p := range s.placed {
			p.draw(page)
		}
		if len(s.unlabelled) == 0 && !s.again {
			return page
		}
		s.legend = s.legend.with(s.unlabelled)
	}
}

// header draws the title, subtitle and legend, and returns the y below them.
func (s *sheet) header(c draw.Canvas, title, subtitle string) vg.Length {
	at, width := geom.TopLeft(c.Rectangle), geom.Width(c.Rectangle)
	heading := s.font.Bolded()
	heading.Size = s.spacing(1.3, 1.12)
	stamped := s.stampBeside(c, title, heading)
	at.Y = paragraph(c, heading.WrapTo(title, width, 3), at, draw.XLeft, s.theme.Ink)
	mostLines := 4
	if s.style.Height == 0 {
		mostLines = 12 // the figure grows to hold them
	}
	lines := s.font.WrapTo(subtitle, width, mostLines)
	if title != "" && len(lines) > 0 {
		at.Y -= s.spacing(0.1, 0)
	}
	bottom := paragraph(c, lines, at, draw.XLeft, s.theme.Muted)
	if len(s.legend) > 0 && s.style.Legend != chart.Below {
		used, _ := typeset.Extent(lines)
		beside := geom.Rect(c.Min.X+used+2*s.em(), bottom, c.Max.X, at.Y)
		if len(lines) != 1 || !s.drawLegendInLine(c, beside) {
			bottom = s.drawLegend(c, geom.Rect(c.Min.X, bottom-geom.Height(c.Rectangle)/5, c.Max.X, bottom-s.spacing(0.3, 0.1)), draw.XLeft)
		}
	}
	if !stamped {
		bottom = s.stampUnder(c, bottom)
	}
	if bottom < c.Max.Y {
		bottom -= s.spacing(0.9, 0.25)
	}
	return bottom
}

// footer draws a legend that was asked for below, and returns the y above it.
func (s *sheet) footer(c draw.Canvas) vg.Length {
	if len(s.legend) == 0 || s.style.Legend != chart.Below {
		return c.Min.Y
	}
	room := geom.Rect(c.Min.X, c.Min.Y, c.Max.X, c.Min.Y+geom.Height(c.Rectangle)/4)
	unused := s.drawLegend(draw.New(&canvas.Page{}), room, draw.XCenter) - room.Min.Y
	s.drawLegend(c, room.Add(geom.Pt(0, -unused)), draw.XCenter)
	return room.Max.Y - unused + s.spacing(0.6, 0.25)
}

// arrange gives the panels frames of one size, aligned in rows and columns.
func (s *sheet) arrange(columns int, body vg.Rectangle) []*placement {
	em := s.em()
	rows := (len(s.panels) + columns - 1) / columns
	columnGap, rowGap := s.spacing(1.5, 0.9), s.spacing(1.15, 0.5)
	cellWidth := (geom.Width(body) - columnGap*vg.Length(columns-1)) / vg.Length(columns)

	placed := make([]*placement, len(s.panels))
	above, below := make([]vg.Length, rows), make([]vg.Length, rows)
	for i, panel := range s.panels {
		p, row := panel.place(cellWidth), i/columns
		// In a compact figure, one name serves a column.
		p.sharesName = s.compact && i+columns < len(s.panels) && s.panels[i+columns].plot.X.Label.Text == p.plot.X.Label.Text
		p.fitX(cellWidth - 5*em)
		placed[i], above[row], below[row] = p, max(above[row], p.roomAbove()), max(below[row], p.roomBelow())
	}
	s.frame.Y = max((geom.Height(body)-rowGap*vg.Length(rows-1)-sum(above)-sum(below))/vg.Length(rows), em)

	left, right := make([]vg.Length, columns), make([]vg.Length, columns)
	for i, p := range placed {
		p.fitY(s.frame.Y)
		left[i%columns], right[i%columns] = max(left[i%columns], p.roomLeft()), max(right[i%columns], p.roomRight(s.frame.Y))
	}
	s.frame.X = max(cellWidth-(sum(left)+sum(right))/vg.Length(columns), em)

	at := geom.TopLeft(body)
	for i, p := range placed {
		column, row := i%columns, i/columns
		if column == 0 && i > 0 {
			at = geom.Pt(body.Min.X, placed[i-1].cell.Min.Y-rowGap)
		}
		p.frame = vg.Rectangle{Max: s.frame}.Add(geom.Pt(at.X+left[column], at.Y-above[row]-s.frame.Y))
		p.cell = geom.Rect(at.X, p.frame.Min.Y-below[row], p.frame.Max.X+right[column], at.Y)
		p.fitX(s.frame.X)
		at.X = p.cell.Max.X + columnGap
	}
	return placed
}
