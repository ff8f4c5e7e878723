// Package run takes a scenario from its file to its outputs.
package run

import (
	"context"
	"slices"
	"time"

	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/risk/archive"
	"github.com/greekplot/greekplot/internal/risk/book"
	"github.com/greekplot/greekplot/internal/scenario"
	"github.com/greekplot/greekplot/internal/work"
)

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
	lean bool // nobody reads the outcome's charts
}

// Prepare reads a scenario's data files.
func Prepare(ctx context.Context, s *scenario.Scenario, options Options) (*Job, error) {
	j := &Job{Scenario: s, Options: options}
	if s.Book == nil {
		return j, nil
	}
	config := *s.Book
	config.Recall = archive.Recall
	var err error
	// Reading a large file does not look out for Ctrl-C.
	if j.book, err = work.Abandon(ctx, func() (*book.Book, error) { return book.Open(ctx, config, j.Jobs, j.Meter) }); err == nil {
		j.Date = j.book.AsOf().Time()
	}
	return j, err
}

// Evaluate computes one of a scenario's figures, and reads the book only if the figure is of it.
func Evaluate(ctx context.Context, s *scenario.Scenario, spec *figure.Spec) (*figure.Result, error) {
	var env figure.Environment
	if spec.OfBook {
		job, err := Prepare(ctx, s, Options{})
		if err != nil {
			return nil, err
		}
		env.Book = job.book
	}
	return spec.Evaluate(ctx, env)
}

// InputWarnings lists the warnings that reading the inputs raised.
func (j *Job) InputWarnings() diag.List {
	if j.book == nil {
		return slices.Clone(j.Warnings)
	}
	return slices.Concat(j.Warnings, j.book.Skipped().AsSkipped(), j.book.Warnings())
}
