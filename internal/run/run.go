// Package run takes a scenario from its file to its outputs.
package run

import (
	"context"
	"slices"
	"time"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/risk/book"
	"github.com/greekplot/greekplot/internal/scenario"
	"github.com/greekplot/greekplot/internal/work"
)

// Format is a kind of output file, named by its ending.
type Format string

// The formats. XLSX applies to a book; the others to each figure.
const (
	PNG  Format = "png"
	SVG  Format = "svg"
	PDF  Format = "pdf"
	CSV  Format = "csv"
	XLSX Format = "xlsx"
)

// Formats lists every format.
var Formats = []Format{PNG, SVG, PDF, CSV, XLSX}

// The files that a scenario has beside its figures and its book's data.
const (
	ReportFile = "report.pdf"
	IndexFile  = "index.md"
)

// Options say what to make, and how.
type Options struct {
	Formats  []Format
	NoReport bool
	Jobs     int
	Meter    *work.Meter
	Date     time.Time // of a PDF with no book; a fixed one if zero
}

// Job is a scenario whose every input has been read and checked.
type Job struct {
	*scenario.Scenario
	Options
	book *book.Book
}

// Prepare reads a scenario's data files.
func Prepare(ctx context.Context, s *scenario.Scenario, options Options) (*Job, error) {
	j := &Job{Scenario: s, Options: options}
	if s.Book == nil {
		return j, nil
	}
	j.Date = s.Book.Source.AsOf.Time()
	var err error
	j.book, err = book.Open(ctx, *s.Book, j.Jobs, j.Meter)
	return j, err
}

// InputWarnings lists the doubts that reading the inputs raised.
func (j *Job) InputWarnings() diag.List {
	if j.book == nil {
		return slices.Clone(j.Warnings)
	}
	return slices.Concat(j.Warnings, j.book.Skipped().AsSkipped(), j.book.Warnings())
}
