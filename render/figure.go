// Package render draws figures with gonum/plot and writes them as PNG, SVG and
// PDF. It knows no finance.
//
// A program gets a [Figure] from a scenario, through package greekplot, or from
// a grid of its own with [New]. Compose, Record, SetReport and ReadTypeface are
// how package greekplot hands its work over. They take and give internal types,
// so other modules should not call them, and they may change in any release.
package render

import (
	"errors"
	"io"
	"slices"
	"strings"
	"sync"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/render/internal/geom"
)

// Figure is a titled set of panels, or a table. Each drawing of it shows its
// plots as they then are. It is safe to draw from several goroutines.
type Figure struct {
	description chart.Figure
	size        vg.Point
	fontSize    vg.Length // of text, where the panels have room for it
	table       []*setTable
	aboveTable  vg.Length // the height of any panels there

	drawing sync.Mutex
	sheet   sheet
}

// Compose makes the plots of a described figure. It is internal to greekplot.
func Compose(description chart.Figure) *Figure {
	description.Style.Columns = columnsWithin(description)
	f := compose(description, chart.DefaultFontSize)
	if description.Style.Height == 0 && len(description.Panels) > 0 {
		f.grow()
	}
	if description.Table != nil {
		f.setTable()
	}
	return f
}

func compose(description chart.Figure, fontSize vg.Length) *Figure {
	return composeSteady(description, fontSize, survey(description))
}

func composeSteady(description chart.Figure, fontSize vg.Length, steady steadiness) *Figure {
	style := description.Style
	width, height := style.Size(len(description.Panels))
	f := &Figure{description: description, size: geom.Pt(vg.Length(width), vg.Length(height)), fontSize: fontSize}
	f.sheet = sheet{style: style, theme: themeOf(style), steady: steady}
	if len(description.Panels) == 0 {
		return f
	}
	// The plots' styles are made for this size, and layout scales them from it.
	area := withinMargins(vg.Rectangle{Max: f.size})
	f.sheet.font, f.sheet.compact = f.fontFor(area), isCompact(area)
	f.sheet.font.Size = max(f.sheet.font.Size, f.sheet.font.Floor/smallText)
	for i, p := range description.Panels {
		if style.PanelLetters && len(description.Panels) > 1 {
			p.Title = strings.TrimSpace("(" + panelLetter(i) + ") " + p.Title)
		}
		f.sheet.panels = append(f.sheet.panels, newPanel(p, &f.sheet))
	}
	return f
}

// panelLetter counts a to z, and then aa, ab…
func panelLetter(i int) string {
	if i >= 26 {
		return panelLetter(i/26-1) + panelLetter(i%26)
	}
	return string(rune('a' + i))
}

// Plots returns a plot for each panel, in reading order; a table has none.
// Plotters added to one are drawn in its data coordinates, over what it shows,
// and its title, labels, ranges, ticks and legend may be changed.
func (f *Figure) Plots() []*plot.Plot {
	plots := make([]*plot.Plot, len(f.sheet.panels))
	for i, p := range f.sheet.panels {
		plots[i] = p.plot
	}
	return plots
}

// Size returns the figure's own size.
func (f *Figure) Size() (width, height vg.Length) { return f.size.X, f.size.Y }

// Draw lays the figure out to fill c. A table keeps its own size, at the top left.
func (f *Figure) Draw(c draw.Canvas) {
	if f.sheet.theme == nil {
		return
	}
	c.Push()
	defer c.Pop()
	if !f.description.Style.Transparent {
		fill(c, c.Rectangle, f.sheet.theme.Paper)
	}
	f.draw(c)
}

// draw returns notes on what had to be left out for lack of room.
func (f *Figure) draw(c draw.Canvas) (notes []string) {
	f.drawing.Lock()
	defer f.drawing.Unlock()
	if f.description.Table != nil {
		f.drawTable(c)
		return slices.Compact(f.sheet.notes)
	}
	c.Rectangle = withinMargins(c.Rectangle)
	return f.drawPanels(c)
}

// WritePNG writes the figure as pixels.
func (f *Figure) WritePNG(w io.Writer) error { return f.write(w, (*recording).WritePNG) }

// WriteSVG writes the figure as vectors that need no installed font.
func (f *Figure) WriteSVG(w io.Writer) error { return f.write(w, (*recording).WriteSVG) }

// WritePDF writes the figure as a PDF of one page, with a fixed date.
func (f *Figure) WritePDF(w io.Writer) error { return f.write(w, (*recording).WritePDF) }

func (f *Figure) write(w io.Writer, format func(*recording, io.Writer) error) error {
	if f.sheet.theme == nil {
		return errors.New("render: the figure is empty; get one from New or from a scenario")
	}
	return format(f.record(), w)
}
