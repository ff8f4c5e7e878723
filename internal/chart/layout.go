package chart

import (
	"cmp"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/canvas"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/typeset"
)

const (
	inch            = 72
	pageMargin      = 13
	defaultDPI      = 150
	defaultFontSize = 11
)

// Resolution is the style's dots per inch.
func (s Style) Resolution() float64 { return cmp.Or(s.DPI, defaultDPI) }

// Colours is the style's theme.
func (s Style) Colours() *Theme { return cmp.Or(s.Theme, Textbook) }

// FontAt returns the style's typeface at a size. A sans is set smaller, to look
// as large as a serif.
func (s Style) FontAt(size float64) typeset.Font {
	family := cmp.Or(s.Font, s.Colours().Font)
	if family != typeset.Serif {
		size *= 0.92
	}
	return typeset.Font{Family: family, Size: size}
}

// Size returns the size of a figure with so many panels, in points.
func (s Style) Size(panels int) (width, height float64) {
	columns := s.ColumnsFor(panels)
	rows := float64((panels + columns - 1) / columns)
	switch columns {
	case 1:
		width, height = 6*inch, (0.8+3.4*rows)*inch
	case 2:
		width, height = 8*inch, (0.9+2.7*rows)*inch
	default:
		width, height = 3*float64(columns)*inch, (0.9+2.5*rows)*inch
	}
	switch {
	case s.Width == 0 && s.Height != 0:
		return width * s.Height / height, s.Height
	case s.Width != 0 && s.Height == 0:
		return s.Width, height * s.Width / width
	}
	return cmp.Or(s.Width, width), cmp.Or(s.Height, height)
}

// ColumnsFor picks the grid whose cells are nearest to a pleasant shape, with few empty.
func (s Style) ColumnsFor(panels int) int {
	switch {
	case s.Columns > 0:
		return min(s.Columns, max(panels, 1))
	case s.Width != 0 && s.Height != 0:
	case panels <= 3:
		return max(panels, 1)
	case panels <= 8 && panels != 7:
		return 2
	default:
		return max(3, int(math.Round(math.Sqrt(float64(panels)*0.8))))
	}
	best, bestCost := 1, math.Inf(1)
	for columns := 1; columns <= panels; columns++ {
		rows := (panels + columns - 1) / columns
		shape := s.Width / float64(columns) / (s.Height / float64(rows))
		if cost := math.Abs(math.Log(shape/1.35)) + 2*float64(rows*columns-panels)/float64(panels); cost < bestCost {
			best, bestCost = columns, cost
		}
	}
	return best
}

// Size returns the size that the figure asks for, in points. A table's is known
// only once it is drawn.
func (f Figure) Size() (width, height float64) { return f.Style.Size(len(f.Panels)) }

// Draw lays the figure out on a page of its own. The notes name what had to be
// left out for lack of room.
func (f Figure) Draw() (page *canvas.Page, notes []string) {
	page = &canvas.Page{Title: cmp.Or(markup.Plain(f.Title), f.Name), Description: f.Alt}
	if !f.Style.Transparent {
		page.Background = f.Style.Colours().Paper
	}
	if f.Table != nil {
		f.drawTable(page)
		return page, nil
	}
	page.Width, page.Height = f.Size()
	area := canvas.Rect{Right: page.Width, Bottom: page.Height}
	return page, f.DrawIn(page, area.Grown(-min(pageMargin, 0.04*min(page.Width, page.Height))), defaultFontSize)
}

// DrawIn lays the figure's panels out to fill an area of a page. Unless the
// style says otherwise, text is of fontSize where the panels are large enough.
func (f Figure) DrawIn(page *canvas.Page, area canvas.Rect, fontSize float64) (notes []string) {
	columns := f.Style.ColumnsFor(len(f.Panels))
	rows := (len(f.Panels) + columns - 1) / columns
	// Text shrinks, even from a size that was asked for, before panels vanish under it.
	largest := min(area.Width()/float64(columns)/13, area.Height()/(9*float64(rows)+4))
	fitting := min(fontSize, area.Width()/float64(columns)/20, area.Height()/(14*float64(rows)+4))
	s := sheet{theme: f.Style.Colours(), font: f.Style.FontAt(min(cmp.Or(f.Style.FontSize, fitting), largest)), dpi: f.Style.Resolution()}

	panels := make([]*view, len(f.Panels))
	for i, p := range f.Panels {
		panels[i] = &view{sheet: &s, Panel: p, plot: p.Plot.prepare(p)}
		panels[i].xExtent, panels[i].yExtent = panels[i].plot.extent(p)
	}
	// Curves that find no room for a label go into the legend, which takes
	// room from the panels, so they are laid out again.
	for {
		s.page, s.unlabelled, s.notes = &canvas.Page{}, nil, nil
		body := area
		body.Top = s.header(f.Title, f.Subtitle, area)
		s.arrange(panels, columns, body)
		for _, v := range panels {
			v.paint()
		}
		if len(s.unlabelled) == 0 {
			page.Include(s.page)
			return slices.Compact(s.notes)
		}
		s.legend = s.legend.with(s.unlabelled)
	}
}

// sheet is what the panels of one figure share while it is laid out.
type sheet struct {
	page       *canvas.Page
	theme      *Theme
	font       typeset.Font
	dpi        float64
	legend     legend
	unlabelled []legendEntry
	notes      []string
}

func (s *sheet) em() float64 { return s.font.Size }

func (s *sheet) smallFont() typeset.Font { return s.font.Scaled(0.92) }

func (s *sheet) curveWidth() float64 { return 0.55 + 0.085*s.em() }

func (s *sheet) axisPen() canvas.Pen {
	return canvas.Pen{Color: s.theme.Ink, Width: min(0.6, 0.07*s.em())}
}

func (s *sheet) guidePen() canvas.Pen {
	return canvas.Pen{Color: s.theme.Faint, Width: min(0.5, 0.06*s.em())}
}

// header draws the title, subtitle and legend, and returns the y below them.
func (s *sheet) header(title, subtitle string, area canvas.Rect) float64 {
	at := canvas.Point{X: area.Left, Y: area.Top}
	at.Y = s.page.Paragraph(s.font.Bolded().Scaled(1.3).WrapTo(title, area.Width(), 3), at, canvas.Left, s.theme.Ink)
	lines := s.font.WrapTo(subtitle, area.Width(), 3)
	if title != "" && len(lines) > 0 {
		at.Y += 0.1 * s.em()
	}
	bottom := s.page.Paragraph(lines, at, canvas.Left, s.theme.Muted)
	if len(s.legend) > 0 {
		used, _ := typeset.Extent(lines)
		beside := canvas.Rect{Left: area.Left + used + 2*s.em(), Top: at.Y, Right: area.Right}
		if len(lines) != 1 || !s.drawLegendInLine(beside) {
			bottom = s.drawLegend(canvas.Rect{Left: area.Left, Top: bottom + 0.3*s.em(), Right: area.Right, Bottom: bottom + area.Height()/5})
		}
	}
	if bottom > area.Top {
		bottom += 0.9 * s.em()
	}
	return bottom
}

// arrange gives the panels frames of one size, aligned in rows and columns.
func (s *sheet) arrange(panels []*view, columns int, body canvas.Rect) {
	em := s.em()
	rows := (len(panels) + columns - 1) / columns
	columnGap, rowGap := 1.5*em, 1.15*em
	cellWidth := (body.Width() - columnGap*float64(columns-1)) / float64(columns)
	cellHeight := (body.Height() - rowGap*float64(rows-1)) / float64(rows)

	var above, below float64
	for _, v := range panels {
		v.chooseX(cellWidth - 5*em)
		above, below = max(above, v.roomAbove()), max(below, v.roomBelow())
	}
	frameHeight := max(cellHeight-above-below, em)

	left, right := make([]float64, columns), make([]float64, columns)
	for i, v := range panels {
		v.chooseY(frameHeight)
		left[i%columns], right[i%columns] = max(left[i%columns], v.roomLeft()), max(right[i%columns], v.roomRight())
	}
	frameWidth := cellWidth
	for column := range columns {
		frameWidth -= (left[column] + right[column]) / float64(columns)
	}
	frameWidth = max(frameWidth, em)

	x := body.Left
	for i, v := range panels {
		column := i % columns
		if column == 0 {
			x = body.Left
		}
		top := body.Top + float64(i/columns)*(cellHeight+rowGap)
		v.cell = canvas.Rect{Left: x, Top: top, Right: x + left[column] + frameWidth + right[column], Bottom: top + cellHeight}
		v.frame = canvas.Rect{Left: x + left[column], Top: top + above, Right: x + left[column] + frameWidth, Bottom: top + above + frameHeight}
		v.chooseX(frameWidth)
		x = v.cell.Right + columnGap
	}
}
