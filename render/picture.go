package render

import (
	"cmp"
	"io"
	"time"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/render/internal/canvas"
)

// Picture is a figure or a report's page as it was drawn, once for all formats.
type Picture struct {
	Notes []string // what had to be left out for lack of room

	page   *canvas.Page
	sheets []*canvas.Page // of a PDF
	dpi    float64
	date   time.Time
}

// tallestPDF is the tallest page that readers accept.
const tallestPDF = 200 * vg.Inch

// Record draws a described figure. A zero date gives its PDF a fixed one.
func Record(description chart.Figure, date time.Time) *Picture {
	p := Compose(description).record()
	p.date = date
	return p
}

func (f *Figure) record() *Picture {
	d := f.description
	page := &canvas.Page{Width: f.size.X, Height: f.size.Y, Title: cmp.Or(markup.Plain(d.Title), d.Name), Description: d.Alt}
	if !d.Style.Transparent {
		page.Background = f.sheet.theme.Paper
	}
	p := &Picture{Notes: f.draw(draw.New(page)), page: page, dpi: d.Style.Resolution(), sheets: []*canvas.Page{page}}
	if page.Height > tallestPDF && d.Table != nil {
		p.sheets = f.tablePages(page.Background)
	}
	return p
}

// WritePNG writes the picture as pixels.
func (p *Picture) WritePNG(w io.Writer) error {
	_, err := w.Write(p.page.PNG(p.dpi))
	return err
}

// WriteSVG writes the picture as vectors that need no installed font.
func (p *Picture) WriteSVG(w io.Writer) error {
	_, err := w.Write(p.page.SVG())
	return err
}

// WritePDF writes the picture as a PDF: one page, but for a table too tall for one.
func (p *Picture) WritePDF(w io.Writer) error {
	return writePDF(w, canvas.Document{Title: p.page.Title, Date: p.date, Pages: p.sheets})
}

func writePDF(w io.Writer, document canvas.Document) error {
	file, err := document.PDF()
	if err == nil {
		_, err = w.Write(file)
	}
	return err
}

// MissingCharacters lists, in order, the characters that no font could draw.
func (p *Picture) MissingCharacters() []rune { return canvas.MissingCharacters(p.page) }
