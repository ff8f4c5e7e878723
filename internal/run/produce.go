package run

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/greekplot/greekplot/internal/canvas"
	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/output"
	"github.com/greekplot/greekplot/internal/risk/book"
	"github.com/greekplot/greekplot/internal/risk/riskdata"
	"github.com/greekplot/greekplot/internal/work"
)

// Outcome is what a finished job has to say.
type Outcome struct {
	Figures  []*figure.Result
	Risk     *book.Risk      // nil without a book
	Report   canvas.Document // with no pages under NoReport
	Warnings diag.List       // those of the inputs too
}

// picture is a figure laid out in one theme, once for all formats.
type picture struct {
	result *figure.Result
	name   string
	page   *canvas.Page
	notes  []string
}

// file is an output and the way to write it.
type file struct {
	name  string
	write func(io.Writer) error
}

func whole(name string, content func() []byte) file {
	return file{name, func(w io.Writer) error {
		_, err := w.Write(content())
		return err
	}}
}

// Produce computes everything and hands each file to sink.
func (j *Job) Produce(ctx context.Context, sink output.Sink) (*Outcome, error) {
	outcome := &Outcome{Figures: make([]*figure.Result, len(j.Figures)), Warnings: j.InputWarnings()}
	env := figure.Environment{Jobs: j.Jobs, Meter: j.Meter}
	var err error
	if j.book == nil && len(j.Formats) == 1 && j.wants(XLSX) {
		outcome.Warnings.Add(diag.Pos{File: j.Inputs[0]}, "xlsx is for a book, and this scenario has none; write --format csv for a figure's numbers")
	}
	if j.book != nil {
		if outcome.Risk, err = j.book.Analyse(ctx, j.Jobs, j.Meter); err != nil {
			return nil, err
		}
		env.Book, outcome.Warnings = j.book, slices.Concat(j.Warnings, outcome.Risk.Skipped.AsSkipped(), outcome.Risk.Warnings)
	}
	byFigure := make([][]picture, len(j.Figures))
	err = work.Each(ctx, j.Jobs, len(j.Figures), func(_, i int) (err error) {
		if outcome.Figures[i], err = j.Figures[i].Evaluate(ctx, env); err == nil {
			byFigure[i] = j.draw(outcome.Figures[i])
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	pictures := slices.Concat(byFigure...)

	// The slowest files go first, so that the cores finish together.
	var files []file
	var reportNotes []string
	if outcome.Risk != nil {
		files = j.riskFiles(outcome.Risk)
	}
	if !j.NoReport {
		files = append(files, file{ReportFile, func(w io.Writer) (err error) {
			if outcome.Report, reportNotes, err = j.report(outcome).Set(ctx, j.Jobs); err == nil {
				_, err = w.Write(outcome.Report.PDF())
			}
			return err
		}})
	}
	files = append(append(files, j.figureFiles(ctx, outcome.Figures, pictures)...), whole(IndexFile, func() []byte { return j.index(outcome) }))

	const workPerFile = 200_000
	j.Meter.Plan(workPerFile * len(files))
	err = work.Each(ctx, j.Jobs, len(files), func(_, i int) error {
		defer j.Meter.Advance(workPerFile)
		return sink.Put(files[i].name, files[i].write)
	})
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	outcome.Warnings = append(outcome.Warnings, j.drawingWarnings(pictures, outcome.Report, reportNotes)...)
	return outcome, nil
}

func (j *Job) wants(format Format) bool { return slices.Contains(j.Formats, format) }

func (j *Job) draw(result *figure.Result) (pictures []picture) {
	if !j.wants(PNG) && !j.wants(SVG) && !j.wants(PDF) {
		return nil
	}
	for _, theme := range result.Spec.Themes {
		themed := result.Chart
		themed.Style.Theme = theme
		p := picture{result: result, name: result.Spec.FileName(theme)}
		p.page, p.notes = themed.Draw()
		pictures = append(pictures, p)
	}
	return pictures
}

func (j *Job) figureFiles(ctx context.Context, results []*figure.Result, pictures []picture) (files []file) {
	for i := 0; i < len(results) && j.wants(CSV); i++ {
		files = append(files, file{results[i].Spec.Name + ".csv", func(w io.Writer) error { return results[i].WriteCSV(ctx, w) }})
	}
	for _, format := range []Format{PNG, PDF, SVG} {
		for i := 0; i < len(pictures) && j.wants(format); i++ {
			p := pictures[i]
			files = append(files, whole(p.name+"."+string(format), func() []byte {
				switch format {
				case PNG:
					return p.page.PNG(p.result.Chart.Style.Resolution())
				case SVG:
					return p.page.SVG()
				}
				return canvas.Document{Title: p.page.Title, Date: j.Date, Pages: []*canvas.Page{p.page}}.PDF()
			}))
		}
	}
	return files
}

func (j *Job) riskFiles(risk *book.Risk) (files []file) {
	if j.wants(XLSX) {
		files = append(files, file{riskdata.WorkbookFile, func(w io.Writer) error { return riskdata.WriteWorkbook(w, risk) }})
	}
	return append(files,
		file{riskdata.PositionsFile, func(w io.Writer) error { return riskdata.WritePositions(w, risk, j.Jobs) }},
		file{riskdata.StressFile, func(w io.Writer) error { return riskdata.WriteStress(w, risk) }},
		file{riskdata.SummaryFile, func(w io.Writer) error { return riskdata.WriteSummary(w, risk) }})
}
