package run

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/drawn"
	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/risk/book"
	"github.com/greekplot/greekplot/internal/risk/riskdata"
)

// Format is a kind of output file, named by its ending.
type Format string

// The formats that the index and the command know by name.
const (
	PNG  Format = "png"
	SVG  Format = "svg"
	PDF  Format = "pdf"
	GIF  Format = "gif"
	TeX  Format = "tex"
	CSV  Format = "csv"
	XLSX Format = "xlsx"
)

// writer says how a format is made: from each picture, from each figure's
// numbers, or from a book.
type writer struct {
	Format
	picture func(drawn.Picture, io.Writer) error
	numbers func(*figure.Result, context.Context, io.Writer) error
	book    func(io.Writer, *book.Risk) error
	file    string // that a book is written to
	linked  bool   // from the index, even under a picture of the figure
	// slowness orders the work, so that the cores finish together.
	slowness int
}

var writers = []writer{
	{Format: PNG, slowness: 2, picture: drawn.Picture.WritePNG},
	{Format: SVG, picture: drawn.Picture.WriteSVG},
	{Format: PDF, slowness: 1, picture: drawn.Picture.WritePDF},
	{Format: TeX, slowness: 1, linked: true, picture: drawn.Picture.WriteTeX},
	{Format: "eps", slowness: 1, linked: true, picture: drawn.Picture.WriteEPS},
	{Format: GIF, slowness: 6, linked: true, picture: drawn.Picture.WriteGIF},
	{Format: "html", slowness: 6, linked: true, picture: drawn.Picture.WriteHTML},
	{Format: CSV, slowness: 3, numbers: func(r *figure.Result, ctx context.Context, w io.Writer) error { return r.WriteCSV(ctx, w) }},
	{Format: XLSX, slowness: 9, book: riskdata.WriteWorkbook, file: riskdata.WorkbookFile},
}

// FormatNames lists the formats as users write them.
func FormatNames() (names []string) {
	for _, w := range writers {
		names = append(names, string(w.Format))
	}
	return names
}

// ParseFormat reads a format's name, in any case.
func ParseFormat(name string) (Format, error) {
	format := Format(strings.ToLower(strings.TrimSpace(name)))
	if !slices.Contains(FormatNames(), string(format)) {
		return "", errors.New(diag.Unknown("format", name, FormatNames()))
	}
	return format, nil
}

func (j *Job) wants(format Format) bool { return slices.Contains(j.Formats, format) }

// wanted returns the writers of the formats asked for.
func (j *Job) wanted() []writer {
	return slices.DeleteFunc(slices.Clone(writers), func(w writer) bool { return !j.wants(w.Format) })
}

// files lists what a format makes of some figures.
func (f writer) files(ctx context.Context, results []*figure.Result, pictures []picture) (files []file) {
	switch ending := "." + string(f.Format); {
	case f.picture != nil:
		for _, p := range pictures {
			files = append(files, file{p.name + ending, f.slowness, f.pictureWork(p.spec), func(w io.Writer) error { return f.picture(p.Picture, w) }})
		}
	case f.numbers != nil: // which tell the meter themselves
		for _, result := range results {
			files = append(files, file{result.Spec.Name + ending, f.slowness, 0, func(w io.Writer) error { return f.numbers(result, ctx, w) }})
		}
	}
	return files
}
