package render

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/sweep"
)

// Options word and size a figure. Text may hold mathematics between $ signs,
// and any field may be left zero.
type Options struct {
	Title, Subtitle string
	XLabel, YLabel  string            // of the plan's axes; their parameters' names by default
	Units           map[string]string // by measure name
	Theme           string            // "textbook" (the default), "print", "light" or "dark"
	Width, Height   float64           // in points, of which an inch has 72
	DPI             float64           // of a PNG; 150 by default
}

// New lays a grid out with a panel for each measure: a curve for each series,
// or heat maps if the plan has a Y axis. Its axes must ascend.
func New(grid *sweep.Grid, options Options) (*Figure, error) {
	if err := checkGrid(grid); err != nil {
		return nil, err
	}
	style := chart.Style{Theme: chart.Theme(options.Theme), Width: options.Width, Height: options.Height, DPI: options.DPI}
	if themeOf(style) == nil {
		return nil, fmt.Errorf("render: unknown theme %q", options.Theme)
	}
	figure := chart.Figure{Title: options.Title, Subtitle: options.Subtitle, Style: style, Panels: panels(grid, options)}
	const smallestSide, mostPixels = 72, 1e8
	width, height := style.Size(len(figure.Panels))
	if pixels := width * height * math.Pow(style.Resolution()/72, 2); !(min(width, height) >= smallestSide && style.Resolution() >= 1 && pixels <= mostPixels) {
		return nil, errors.New("render: a figure is at least an inch a side and at most 100 million pixels")
	}
	return Compose(figure), nil
}

func panels(grid *sweep.Grid, options Options) (all []chart.Panel) {
	plan := grid.Plan
	x := chart.Axis{Label: cmp.Or(options.XLabel, plan.X.Param.String()), Log: plan.X.Log}
	y := chart.Axis{Label: cmp.Or(options.YLabel, plan.Y.Param.String()), Log: plan.Y.Log}
	for m, measure := range plan.Measures {
		unit := chart.Axis{Label: options.Units[measure.Name]}
		var lines chart.Lines
		for s, series := range plan.Series {
			values := grid.Values(s, m)
			if len(plan.Y.Values) == 0 {
				label := cmp.Or(series.Label, fmt.Sprint("Series ", s+1))
				lines.Curves = append(lines.Curves, chart.Curve{Label: []string{label}, Look: chart.Look{Index: s}, X: plan.X.Values, Y: values})
				continue
			}
			title := measure.Name
			if series.Label != "" {
				title += ": " + series.Label
			}
			field := chart.Field{X: plan.X.Values, Y: plan.Y.Values, Values: values, Extremes: chart.Extremes(values), Z: unit}
			all = append(all, chart.Panel{Title: title, X: x, Y: y, Plot: chart.Heatmap{Field: field}})
		}
		if lines.Curves != nil {
			all = append(all, chart.Panel{Title: measure.Name, X: x, Y: unit, Plot: lines})
		}
	}
	return all
}

// checkGrid refuses a grid that sweep.Plan.Run did not make, or whose plan has changed since.
func checkGrid(grid *sweep.Grid) error {
	if grid == nil || grid.Values(0, 0) == nil {
		return errors.New("render: the grid lacks values for its plan; get it from sweep.Plan.Run")
	}
	if !slices.IsSorted(grid.Plan.X.Values) || !slices.IsSorted(grid.Plan.Y.Values) {
		return errors.New("render: an axis does not ascend")
	}
	return nil
}
