// Package report sets headings, prose, figures and tables on numbered pages.
// It knows no finance.
package report

import (
	"context"
	"fmt"
	"image"
	"slices"
	"time"

	"github.com/greekplot/greekplot/internal/canvas"
	"github.com/greekplot/greekplot/internal/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/typeset"
	"github.com/greekplot/greekplot/internal/work"
)

// Paper is a page size, in points.
type Paper struct{ Width, Height float64 }

// The page sizes.
var (
	A4     = Paper{595.28, 841.89}
	Letter = Paper{612, 792}
)

// Report is a document to be set. Its texts are labels in the sense of package typeset.
type Report struct {
	Title, Subtitle, Author, Footer string
	Logo                            image.Image
	Date                            time.Time // for the file's properties
	Paper                           Paper
	Style                           chart.Style // its theme and font
	Compact                         bool        // small type and narrow margins
	Blocks                          []Block
}

// contentsFrom is the number of pages from which a Contents block appears.
const contentsFrom = 5

// setter holds the state of one attempt to set a report.
type setter struct {
	Report
	theme           *chart.Theme
	body            typeset.Font
	size            float64     // of the body, before its typeface adjusts it
	text            canvas.Rect // the part of a page within its margins
	figures, tables int
}

func (s *setter) em() float64 { return s.body.Size }

// Set lays the report out. The notes name what figures had to leave out.
func (r Report) Set(ctx context.Context, jobs int) (doc canvas.Document, notes []string, err error) {
	size, margin := 10.5, 62.0
	if r.Compact {
		size, margin = 9.2, 42
	}
	s := &setter{Report: r, theme: r.Style.Colours().OnWhite(), body: r.Style.FontAt(size), size: size}
	s.text = canvas.Rect{Left: margin, Top: 0.85 * margin, Right: r.Paper.Width - margin, Bottom: r.Paper.Height - 0.5*margin - 32}

	pieces := []piece{s.titleBlock()}
	for _, block := range r.Blocks {
		pieces = append(pieces, block.pieces(s)...)
	}
	var entries []*entry
	for _, p := range pieces {
		if p.entry != nil {
			entries = append(entries, p.entry)
		}
	}
	contentsAt := slices.IndexFunc(pieces, func(p piece) bool { return p.contentsHere })
	pieces = slices.DeleteFunc(pieces, func(p piece) bool { return p.contentsHere })
	pages := s.paginate(pieces)
	if contentsAt >= 0 && len(pages) >= contentsFrom {
		pages = s.paginate(slices.Insert(pieces, contentsAt, s.contents(entries)...))
	}

	doc = canvas.Document{Title: markup.Plain(r.Title), Author: markup.Plain(r.Author), Date: r.Date, Pages: make([]*canvas.Page, len(pages))}
	leaves := make([]leaf, len(pages))
	err = work.Each(ctx, jobs, len(pages), func(_, i int) error {
		leaves[i] = leaf{Page: &canvas.Page{Width: r.Paper.Width, Height: r.Paper.Height}, number: i}
		for _, p := range pages[i] {
			p.draw(&leaves[i], p.area)
		}
		s.drawFooter(leaves[i].Page, i+1, len(pages))
		return nil
	})
	for i, l := range leaves {
		doc.Pages[i], doc.Links, notes = l.Page, append(doc.Links, l.links...), append(notes, l.notes...)
	}
	doc.Bookmarks = bookmarks(entries)
	return doc, notes, err
}

// leaf is a page as it is drawn.
type leaf struct {
	*canvas.Page
	number int
	links  []canvas.Link
	notes  []string
}

func (s *setter) titleBlock() piece {
	const logoHeight, logoWidth = 36, 120
	var logo canvas.Rect
	if s.Logo != nil {
		size := s.Logo.Bounds().Size()
		scale := min(logoHeight/float64(size.Y), logoWidth/float64(size.X))
		logo = canvas.Rect{Left: s.text.Right - scale*float64(size.X), Top: s.text.Top, Right: s.text.Right, Bottom: s.text.Top + scale*float64(size.Y)}
	}
	width := s.text.Width() - 1.1*logo.Width()
	title := s.body.Bolded().Scaled(2).WrapTo(s.Title, width, 3)
	below := append(s.body.Scaled(1.12).WrapTo(s.Subtitle, width, 3), s.body.Scaled(1.12).WrapTo(s.Author, width, 2)...)
	_, textHeight := typeset.Extent(slices.Concat(title, below))
	return fixed(0, max(textHeight, logo.Height())+0.7*s.em(), func(l *leaf, area canvas.Rect) {
		y := l.Paragraph(title, canvas.Point{X: area.Left, Y: area.Top}, canvas.Left, s.theme.Ink)
		l.Paragraph(below, canvas.Point{X: area.Left, Y: y + 0.15*s.em()}, canvas.Left, s.theme.Muted)
		l.Rule(canvas.Point{X: area.Left, Y: area.Bottom}, canvas.Point{X: area.Right, Y: area.Bottom}, canvas.Pen{Color: s.theme.Ink, Width: 1})
		if s.Logo != nil {
			l.Image(logo, s.Logo)
		}
	})
}

func (s *setter) drawFooter(page *canvas.Page, number, count int) {
	font, y := s.body.Scaled(0.85), s.text.Bottom+26
	folio := font.Set(fmt.Sprintf("%d of %d", number, count))
	footer := s.Footer
	if footer == "" {
		footer = s.Title
	}
	page.Write(font.Fit(footer, s.text.Width()-folio.Width-2*s.em()), canvas.Point{X: s.text.Left, Y: y}, canvas.Left, s.theme.Muted)
	page.Write(folio, canvas.Point{X: s.text.Right, Y: y}, canvas.Right, s.theme.Muted)
}
