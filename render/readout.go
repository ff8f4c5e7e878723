package render

import (
	"cmp"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/content/reel"
	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/render/internal/geom"
)

// A page keeps this many points of a curve, and of each side of a map.
const mostReadAlong, mostReadAcross = 2001, 256

// readouts returns the numbers of each line plot and map as it was last drawn, and where it lies.
func (f *Figure) readouts(withAxes bool) (panels []reel.Panel, boxes []reel.Numbers) {
	panels = []reel.Panel{}
	for _, p := range f.sheet.placed {
		var panel reel.Panel
		switch plot := p.Plot.(type) {
		case chart.Lines:
			panel = p.readCurves(plot.Curves)
		case chart.Heatmap:
			panel = p.readField(plot.Field)
		case chart.Contour:
			panel = p.readField(plot.Field)
		}
		if panel.Curves == nil {
			continue
		}
		if !withAxes {
			panel.X, panel.Y = nil, nil
		}
		panels, boxes = append(panels, panel), append(boxes, reel.Numbers{
			float64(p.frame.Min.X / f.size.X), float64(1 - p.frame.Max.Y/f.size.Y), float64(geom.Width(p.frame) / f.size.X), float64(geom.Height(p.frame) / f.size.Y),
		})
	}
	return panels, boxes
}

// readCurves reads the curves that share the first one's grid.
func (p *placement) readCurves(curves []chart.Curve) (panel reel.Panel) {
	asked := func(c chart.Curve) []float64 {
		if c.Asked != nil {
			return c.Asked
		}
		return c.X
	}
	if len(curves) == 0 || len(curves[0].X) == 0 {
		return panel
	}
	grid := asked(curves[0])
	xs := floats.Pick(grid, chart.Spread(grid, mostReadAlong))
	panel.Title, panel.X = p.valueName(p.Y), readAxis(p.X, scaleOf(p.fitted.X), xs, "x")
	for _, c := range curves {
		if !slices.Equal(asked(c), grid) {
			continue
		}
		ys := make([]float64, len(xs))
		for i, x := range xs {
			at, _ := slices.BinarySearch(c.X, x)
			ys[i] = c.Y[min(at, len(c.Y)-1)]
		}
		panel.Curves = append(panel.Curves, readValues(strings.Join(c.Label, ", "), p.Y, ys))
	}
	return panel
}

func (p *placement) readField(f chart.Field) reel.Panel {
	columns, rows := chart.Spread(f.X, mostReadAcross), chart.Spread(f.Y, mostReadAcross)
	var values []float64
	for _, row := range rows {
		values = append(values, floats.Pick(f.Values[row*len(f.X):], columns)...)
	}
	return reel.Panel{
		Title: p.valueName(f.Z), Curves: []reel.Curve{readValues("", f.Z, values)},
		X: readAxis(p.X, scaleOf(p.fitted.X), floats.Pick(f.X, columns), "x"), Y: readAxis(p.Y, scaleOf(p.fitted.Y), floats.Pick(f.Y, rows), "y"),
	}
}

func (p *placement) valueName(axis chart.Axis) string {
	return markup.Plain(cmp.Or(p.Title, axis.Label, "y"))
}

func readValues(label string, axis chart.Axis, values []float64) reel.Curve {
	curve := reel.Curve{Name: markup.Plain(label), Suffix: axis.Suffix, Money: axis.Money, Values: make(reel.Numbers, len(values))}
	for i, value := range values {
		curve.Values[i] = axis.Shown(value)
	}
	return curve
}

func readAxis(axis chart.Axis, s scale, values []float64, unnamed string) *reel.Axis {
	const steps = 1e6 // so that rounding cannot put a trace in place of 0
	read := &reel.Axis{Curve: readValues(cmp.Or(axis.Label, unnamed), axis, values)}
	for _, value := range values {
		read.Shares = append(read.Shares, float64(int64(steps*s.share(value)+0.5))/steps)
	}
	return read
}
