package run

import (
	"context"
	"io"
	"sync"

	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/work"
)

// The work of making files, in the units of a work.Meter. Each pixel of a PNG is one more.
const (
	layoutWork   = 100_000 // for a panel
	pictureWork  = 200_000
	positionWork = 100   // in positions.csv and the report
	workbookWork = 2_000 // for a position
)

// plan tells the meter of all the work ahead but the book's own. It returns that
// of each figure, and that of writing the files.
func (j *Job) plan(ctx context.Context, env figure.Environment) (forecasts []figure.Forecast, fileWork int) {
	forecasts = make([]figure.Forecast, len(j.Figures))
	if j.Meter == nil {
		return forecasts, 0
	}
	total := 0
	for i, spec := range j.Figures {
		forecasts[i] = spec.Forecast(ctx, env, j.wants(CSV))
		total += forecasts[i].Work + layoutWork*spec.PanelCount()
		fileWork += pictureWork * len(spec.Themes) * (len(j.Formats) + 1)
		if width, height := spec.Style.Size(spec.PanelCount()); j.wants(PNG) {
			scale := spec.Style.Resolution() / 72
			fileWork += int(width*scale*height*scale) * len(spec.Themes)
		}
	}
	if j.book != nil {
		if fileWork += positionWork * j.book.Positions(); j.wants(XLSX) {
			fileWork += workbookWork * j.book.Positions() * work.Workers(j.Jobs) // the other cores wait
		}
	}
	j.Meter.Plan(total + fileWork)
	return forecasts, fileWork
}

// writeUntilDone gives up on a file as soon as ctx ends, whatever write is doing.
func writeUntilDone(ctx context.Context, w io.Writer, write func(io.Writer) error) error {
	g := &gate{to: w}
	defer g.shut()
	_, err := work.Abandon(ctx, func() (struct{}, error) { return struct{}{}, write(g) })
	return err
}

// gate is a writer that can be shut while another goroutine uses it.
type gate struct {
	mu sync.Mutex
	to io.Writer
}

func (g *gate) Write(p []byte) (int, error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.to == nil {
		return 0, context.Canceled
	}
	return g.to.Write(p)
}

func (g *gate) shut() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.to = nil
}
