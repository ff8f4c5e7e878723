package render

import (
	"cmp"
	"fmt"
	"io"
	"sync"
	"time"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/drawn"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/render/internal/canvas"
)

// recording is a figure or a report's page as it was drawn, once for all formats.
// It is a drawn.Picture, where its methods are documented.
type recording struct {
	notes  []string
	figure *Figure // nil for a report's page
	page   *canvas.Page
	sheets []*canvas.Page // of a PDF
	dpi    float64
	date   time.Time

	rehearsal sync.Once // of its frames, which gives these two
	settled   settled
	fault     error
}

// tallestPDF is the tallest page that readers accept.
const tallestPDF = 200 * vg.Inch

// Record draws a described figure. A zero date gives its PDF a fixed one. It is internal to greekplot.
func Record(description chart.Figure, date time.Time) drawn.Picture {
	p := Compose(description).record()
	p.date = date
	return p
}

func (f *Figure) record() *recording {
	d := f.description
	page := &canvas.Page{Width: f.size.X, Height: f.size.Y, Title: cmp.Or(markup.Plain(d.Title), d.Name), Description: d.Alt, Jobs: d.Jobs}
	if !d.Style.Transparent {
		page.Background = f.sheet.theme.Paper
	}
	p := &recording{notes: f.draw(draw.New(page)), figure: f, page: page, dpi: d.Style.Resolution(), sheets: []*canvas.Page{page}}
	for _, t := range page.Texts() {
		if t.Line.Shortened {
			p.notes = append(p.notes, "the text "+diag.Quote(t.Line.Text)+" is cut short; shorten it or enlarge the figure")
		}
	}
	if page.Height > tallestPDF && d.Table != nil {
		p.sheets = f.tablePages(page.Background)
	}
	return p
}

func (p *recording) WritePNG(w io.Writer) error {
	_, err := w.Write(p.page.PNG(p.dpi))
	return err
}

func (p *recording) WriteSVG(w io.Writer) error {
	_, err := w.Write(p.page.SVG())
	return err
}

func (p *recording) WritePDF(w io.Writer) error {
	return writePDF(w, canvas.Document{Title: p.page.Title, Date: p.date, Pages: p.sheets})
}

func (p *recording) WriteEPS(w io.Writer) error {
	paper := rgb(0xFFFFFF)
	if p.figure != nil {
		paper = p.figure.sheet.theme.Paper
	}
	_, err := w.Write(p.page.EPS(paper))
	return err
}

func (p *recording) WriteTeX(w io.Writer) error {
	const header = "%% Made by greekplot, to \\input. The preamble needs \\usepackage{%s}\n%s"
	if p.figure != nil && p.figure.table != nil && len(p.figure.description.Panels) == 0 {
		_, err := fmt.Fprintf(w, header, "pgf,booktabs,amsmath,amssymb", p.figure.tableTeX())
		return err
	}
	_, err := fmt.Fprintf(w, header, "pgf,amsmath,amssymb", p.page.PGF())
	return err
}

func writePDF(w io.Writer, document canvas.Document) error {
	file, err := document.PDF()
	if err == nil {
		_, err = w.Write(file)
	}
	return err
}

func (p *recording) TeXLosses() (missing []rune, painted bool) {
	missing, painted = p.page.PGFLosses()
	return missing, painted && (p.figure == nil || len(p.figure.description.Panels) > 0)
}
