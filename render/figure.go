// Package render draws figures with gonum/plot and writes them as PNG, SVG and
// PDF. It knows no finance.
//
// A program gets a [Figure] from a scenario, through package greekplot, or from
// a grid of its own with [New]. The functions whose arguments are of internal
// types are how package greekplot hands its work over.
package render

import (
	"io"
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

	drawing sync.Mutex
	sheet   sheet
	panels  []*panel
}

const pageMargin = 13

// Compose makes the plots of a described figure.
func Compose(description chart.Figure) *Figure { return compose(description, chart.DefaultFontSize) }

func compose(description chart.Figure, fontSize vg.Length) *Figure {
	style := description.Style
	width, height := style.Size(len(description.Panels))
	f := &Figure{description: description, size: geom.Pt(vg.Length(width), vg.Length(height)), fontSize: fontSize}
	f.sheet = sheet{theme: themeOf(style), dpi: style.Resolution()}
	if description.Table != nil {
		f.setTable()
		return f
	}
	f.sheet.font = f.fontFor(withinMargins(vg.Rectangle{Max: f.size}))
	for _, p := range description.Panels {
		f.panels = append(f.panels, newPanel(p, &f.sheet))
	}
	return f
}

func withinMargins(page vg.Rectangle) vg.Rectangle {
	return geom.Grown(page, -min(pageMargin, 0.04*min(geom.Width(page), geom.Height(page))))
}

// Plots returns a plot for each panel, in reading order; a table has none.
// Plotters added to one are drawn in its data coordinates, over what it shows,
// and its title, labels, ranges, ticks and legend may be changed.
func (f *Figure) Plots() []*plot.Plot {
	plots := make([]*plot.Plot, len(f.panels))
	for i, p := range f.panels {
		plots[i] = p.plot
	}
	return plots
}

// Size returns the figure's own size.
func (f *Figure) Size() (width, height vg.Length) { return f.size.X, f.size.Y }

// Draw lays the figure out to fill c. A table keeps its own size, at the top left.
func (f *Figure) Draw(c draw.Canvas) {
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
		return nil
	}
	c.Rectangle = withinMargins(c.Rectangle)
	return f.drawPanels(c)
}

// WritePNG writes the figure as pixels.
func (f *Figure) WritePNG(w io.Writer) error { return f.record().WritePNG(w) }

// WriteSVG writes the figure as vectors that need no installed font.
func (f *Figure) WriteSVG(w io.Writer) error { return f.record().WriteSVG(w) }

// WritePDF writes the figure as a PDF of one page, with a fixed date.
func (f *Figure) WritePDF(w io.Writer) error { return f.record().WritePDF(w) }
