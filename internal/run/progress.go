package run

import (
	"context"
	"io"
	"sync"

	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/work"
)

// plan tells the meter of all the work ahead but the book's analysis, and returns that of each figure.
func (j *Job) plan(ctx context.Context, env figure.Environment) []figure.Forecast {
	forecasts := make([]figure.Forecast, len(j.Figures))
	if j.Meter == nil {
		return forecasts
	}
	total := 0
	for i, spec := range j.Figures {
		forecasts[i] = spec.Forecast(ctx, env, j.wants(CSV))
		total += forecasts[i].Work + layoutWork(spec)
		for _, format := range j.wanted() {
			total += format.pictureWork(spec) * len(spec.Themes)
		}
	}
	for _, f := range j.sharedFiles(ctx, &Outcome{}) {
		total += f.work
	}
	j.Meter.Plan(total)
	return forecasts
}

// What follows is in the units of a work.Meter.
const (
	panelWork    = 200_000
	positionWork = 100   // in positions.csv
	workbookWork = 2_000 // for a position
)

func layoutWork(spec *figure.Spec) int { return panelWork * spec.PanelCount() }

// pictureWork is that of one of a figure's files. A pixel is about a unit.
func (f writer) pictureWork(spec *figure.Spec) int {
	width, height := spec.Style.Size(spec.PanelCount())
	scale := spec.Style.Resolution() / 72
	pixels := int(width * scale * height * scale)
	switch {
	case f.picture == nil:
		return 0
	case f.Format == PNG:
		return pixels
	case f.Format == GIF:
		return spec.FrameCount() * (2*layoutWork(spec) + 2*pixels)
	case f.Format == "html":
		return spec.FrameCount() * 2 * layoutWork(spec)
	}
	return panelWork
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
