package run

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/drawn"
	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/output"
	"github.com/greekplot/greekplot/internal/risk/book"
	"github.com/greekplot/greekplot/internal/risk/riskdata"
	"github.com/greekplot/greekplot/internal/work"
	"github.com/greekplot/greekplot/render"
)

// Outcome is what a finished job has to say.
type Outcome struct {
	Figures  []*figure.Result
	Risk     *book.Risk   // nil without a book
	Report   drawn.Report // nil under NoReport
	Warnings diag.List    // those of the inputs too
}

// picture is a figure laid out in one theme, once for all formats.
type picture struct {
	drawn.Picture
	spec *figure.Spec
	name string
}

// file is an output and the way to write it.
type file struct {
	name     string
	slowness int
	work     int // in the units of a work.Meter
	write    func(io.Writer) error
}

// figuresAtOnce is how many figures are drawn and written before the next are begun, which bounds memory.
const figuresAtOnce = 16

// Produce computes everything and hands each file to sink.
func (j *Job) Produce(ctx context.Context, sink output.Sink) (*Outcome, error) {
	outcome := &Outcome{Figures: make([]*figure.Result, len(j.Figures)), Warnings: j.InputWarnings()}
	env := figure.Environment{Jobs: j.Jobs, Meter: j.Meter}
	var err error
	if j.book == nil && len(j.Formats) == 1 && j.wants(XLSX) {
		outcome.Warnings.Add(diag.Pos{File: j.Inputs[0]}, "xlsx is for a book, and this scenario has none; write --format csv for a figure's numbers")
	}
	if j.book != nil {
		env.Book = j.book
	}
	forecasts := j.plan(ctx, env)
	if j.book != nil {
		if outcome.Risk, err = j.book.Analyse(ctx, j.Jobs, j.Meter); err != nil {
			return nil, err
		}
		outcome.Warnings = slices.Concat(j.Warnings, outcome.Risk.Skipped.AsSkipped(), outcome.Risk.Warnings)
	}
	var remarked []remarks
	for first, last := 0, false; !last; first += figuresAtOnce {
		results := outcome.Figures[first:min(first+figuresAtOnce, len(j.Figures))]
		// One row of a slow subject can take longer than Ctrl-C should.
		pictures, err := work.Abandon(ctx, func() ([]picture, error) { return j.evaluate(ctx, env, j.Figures[first:], forecasts[first:], results) })
		if err != nil {
			return nil, err
		}
		var files []file
		if last = first+len(results) == len(j.Figures); last {
			files = j.sharedFiles(ctx, outcome)
		}
		for _, format := range j.wanted() {
			files = append(files, format.files(ctx, results, pictures)...)
		}
		if err := j.write(ctx, sink, files); err != nil {
			return nil, err
		}
		for _, p := range pictures {
			remarked = append(remarked, j.remarksOn(p))
		}
		for i := 0; i < len(results) && !last && j.lean; i++ {
			results[i] = j.stillNeeded(results[i])
		}
	}
	outcome.Warnings = append(outcome.Warnings, j.drawingWarnings(remarked, outcome.Report)...)
	if !j.NoReport { // which may be the only place for a phrase
		outcome.Warnings = append(outcome.Warnings, j.UnusedWords()...)
	}
	return outcome, nil
}

// evaluate fills results, and lays each out in its themes.
func (j *Job) evaluate(ctx context.Context, env figure.Environment, specs []*figure.Spec, forecasts []figure.Forecast, results []*figure.Result) ([]picture, error) {
	byFigure := make([][]picture, len(results))
	err := work.Each(ctx, j.Jobs, len(results), func(_, i int) (err error) {
		env := env
		env.Forecast = forecasts[i]
		if results[i], err = specs[i].Evaluate(ctx, env); err == nil {
			byFigure[i] = j.draw(results[i])
			j.Meter.Advance(layoutWork(specs[i]))
		}
		return err
	})
	return slices.Concat(byFigure...), err
}

// stillNeeded drops the numbers of a figure whose files are written, unless the report shows them.
func (j *Job) stillNeeded(result *figure.Result) *figure.Result {
	kept := *result
	if kept.WriteCSV = nil; j.NoReport || !j.inReport(kept.Spec) {
		if kept.Chart.Panels = nil; kept.Chart.Frames != nil {
			kept.Chart.Frames = &chart.Frames{Alt: kept.Chart.Frames.Alt}
		}
	}
	return &kept
}

// write takes the slowest files first, so that the cores finish together.
func (j *Job) write(ctx context.Context, sink output.Sink, files []file) error {
	slices.SortStableFunc(files, func(a, b file) int { return b.slowness - a.slowness })
	err := work.Each(ctx, j.Jobs, len(files), func(_, i int) error {
		defer j.Meter.Advance(files[i].work)
		return sink.Put(files[i].name, func(w io.Writer) error { return writeUntilDone(ctx, w, files[i].write) })
	})
	return cmp.Or(err, ctx.Err())
}

func (j *Job) draw(result *figure.Result) (pictures []picture) {
	if !slices.ContainsFunc(j.wanted(), func(w writer) bool { return w.picture != nil }) {
		return nil
	}
	for _, theme := range result.Spec.Themes {
		themed := result.Chart
		themed.Style.Theme = theme
		if light, paired := lightOfPair(result.Spec); paired && theme == result.Spec.Themes[0] {
			if themed.Twin = chart.Dark; theme == chart.Dark {
				themed.Twin = light
			}
		}
		pictures = append(pictures, picture{render.Record(themed, j.Date), result.Spec, result.Spec.FileName(theme)})
	}
	return pictures
}

// lightOfPair returns the theme that a figure pairs with the dark one, if it has both.
func lightOfPair(spec *figure.Spec) (light chart.Theme, paired bool) {
	i := slices.IndexFunc(spec.Themes, func(t chart.Theme) bool { return t != chart.Dark })
	return spec.Themes[max(i, 0)], i >= 0 && slices.Contains(spec.Themes, chart.Dark)
}

// sharedFiles lists the outputs that are not of one figure. They read outcome only when written.
func (j *Job) sharedFiles(ctx context.Context, outcome *Outcome) []file {
	const slow = 5
	files := []file{{IndexFile, 0, 0, func(w io.Writer) error {
		_, err := w.Write(j.index(outcome))
		return err
	}}}
	if j.book != nil {
		files = append(files,
			file{riskdata.PositionsFile, slow, positionWork * j.book.Positions(), func(w io.Writer) error { return riskdata.WritePositions(w, outcome.Risk, j.Jobs) }},
			file{riskdata.StressFile, 0, 0, func(w io.Writer) error { return riskdata.WriteStress(w, outcome.Risk) }},
			file{riskdata.SummaryFile, 0, 0, func(w io.Writer) error { return riskdata.WriteSummary(w, outcome.Risk) }})
	}
	if !j.NoReport {
		pages := 0
		for _, spec := range j.Figures {
			pages += 2 * layoutWork(spec)
		}
		files = append(files, file{ReportFile, slow, pages, func(w io.Writer) (err error) {
			if outcome.Report, err = render.SetReport(ctx, j.report(outcome), j.Jobs); err != nil {
				return err
			}
			return outcome.Report.WritePDF(w)
		}})
	}
	for _, format := range j.wanted() {
		if format.book != nil && j.book != nil {
			cost := workbookWork * j.book.Positions() * work.Workers(j.Jobs) // the other cores wait
			files = append(files, file{format.file, format.slowness, cost, func(w io.Writer) error { return format.book(w, outcome.Risk) }})
		}
	}
	return files
}
