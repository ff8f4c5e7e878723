package render

import (
	"context"
	"fmt"
	"image"
	"io"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/drawn"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/content/report"
	"github.com/greekplot/greekplot/internal/work"
	"github.com/greekplot/greekplot/render/internal/canvas"
	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// contentsFrom is the number of pages from which a Contents block appears.
const contentsFrom = 5

// setter holds the state of one attempt to set a report.
type setter struct {
	report.Report
	theme           *theme
	body            typeset.Font
	size            vg.Length    // of the body, before its typeface adjusts it
	text            vg.Rectangle // the part of a page within its margins
	logo            image.Image
	figures, tables int
	equations       int
}

func (s *setter) em() vg.Length { return s.body.Size }

// document is a report set on pages.
type document struct {
	pages []drawn.Proof
	pdf   canvas.Document
}

func (d *document) Pages() []drawn.Proof { return d.pages }

func (d *document) WritePDF(w io.Writer) error { return writePDF(w, d.pdf) }

// SetReport lays a described report out, on at most jobs cores. It is internal to greekplot.
func SetReport(ctx context.Context, r report.Report, jobs int) (_ drawn.Report, err error) {
	var size, margin vg.Length = 10.5, 62
	if r.Compact {
		size, margin = 9.2, 42
	}
	r.Style.Theme = r.Style.Theme.OnWhite()
	width, height := vg.Length(r.Paper.Width), vg.Length(r.Paper.Height)
	s := &setter{Report: r, theme: themeOf(r.Style), body: fontOf(r.Style, size), size: size}
	s.body.Floor = leastText
	s.text = geom.Rect(margin, 0.5*margin+32, width-margin, height-0.85*margin)
	if r.Logo != nil {
		if s.logo, err = canvas.DecodeImage(r.Logo); err != nil {
			return nil, err
		}
	}

	pieces := []piece{s.titleBlock()}
	for _, block := range r.Blocks {
		pieces = append(pieces, s.pieces(block)...)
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

	leaves := make([]leaf, len(pages))
	err = work.Each(ctx, jobs, len(pages), func(_, i int) error {
		page := &canvas.Page{Width: width, Height: height}
		leaves[i] = leaf{recording: &recording{page: page, dpi: printDPI}, canvas: draw.New(page), number: i}
		for _, p := range pages[i] {
			p.draw(&leaves[i], p.area)
		}
		s.drawFooter(leaves[i].canvas, i+1, len(pages))
		return nil
	})
	if err != nil {
		return nil, err
	}
	d := &document{pdf: canvas.Document{Title: markup.Plain(r.Title), Author: markup.Plain(r.Author), Date: r.Date, Bookmarks: bookmarks(entries)}}
	for _, l := range leaves {
		d.pages, d.pdf.Pages, d.pdf.Links = append(d.pages, l.recording), append(d.pdf.Pages, l.page), append(d.pdf.Links, l.links...)
	}
	return d, nil
}

// leaf is a page as it is drawn.
type leaf struct {
	*recording
	canvas draw.Canvas
	number int
	links  []canvas.Link
}

func (s *setter) titleBlock() piece {
	const logoHeight, logoWidth = 36, 120
	var logo vg.Rectangle
	if s.logo != nil {
		size := s.logo.Bounds().Size()
		scale := min(logoHeight/vg.Length(size.Y), logoWidth/vg.Length(size.X))
		logo = geom.Rect(s.text.Max.X-scale*vg.Length(size.X), s.text.Max.Y-scale*vg.Length(size.Y), s.text.Max.X, s.text.Max.Y)
	}
	width := geom.Width(s.text) - 1.1*geom.Width(logo)
	title := s.body.Bolded().Scaled(2).WrapTo(s.Title, width, 3)
	below := append(s.body.Scaled(1.12).WrapTo(s.Subtitle, width, 3), s.body.Scaled(1.12).WrapTo(s.Author, width, 2)...)
	_, textHeight := typeset.Extent(slices.Concat(title, below))
	return fixed(0, max(textHeight, geom.Height(logo))+0.7*s.em(), func(l *leaf, area vg.Rectangle) {
		y := paragraph(l.canvas, title, geom.TopLeft(area), draw.XLeft, s.theme.Ink)
		paragraph(l.canvas, below, geom.Pt(area.Min.X, y-0.15*s.em()), draw.XLeft, s.theme.Muted)
		rule(l.canvas, geom.Pt(area.Min.X, area.Min.Y), geom.Pt(area.Max.X, area.Min.Y), draw.LineStyle{Color: s.theme.Ink, Width: 1})
		if s.logo != nil {
			l.canvas.DrawImage(logo, s.logo)
		}
	})
}

func (s *setter) drawFooter(c draw.Canvas, number, count int) {
	font, y := s.body.Scaled(0.85), s.text.Min.Y-26
	folio := font.Set(fmt.Sprintf("%d %s %d", number, s.Style.Language.Say("of"), count))
	footer := s.Footer
	if footer == "" {
		footer = s.Title
	}
	write(c, font.Fit(footer, geom.Width(s.text)-folio.Width-2*s.em()), geom.Pt(s.text.Min.X, y), draw.XLeft, s.theme.Muted)
	write(c, folio, geom.Pt(s.text.Max.X, y), draw.XRight, s.theme.Muted)
}
