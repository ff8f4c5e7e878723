package render

import (
	"math"
	"testing"

	"github.com/greekplot/greekplot/internal/content/chart"
)

func TestPointsAndTheirBarsAreInView(t *testing.T) {
	points := chart.Points{
		Label: "Quotes", X: []float64{1, 2, 30, 99}, Y: []float64{5, 6, 7, math.NaN()},
		Low: []float64{-4, math.NaN(), 6, -99}, High: []float64{6, 20, math.Inf(1), 99},
	}
	for name, curves := range map[string][]chart.Curve{"alone": nil, "over a curve": {sampled("Fit", 1, 2, math.Sqrt)}} {
		for _, log := range []bool{false, true} {
			figure := chart.Figure{Panels: []chart.Panel{{Y: chart.Axis{Log: log}, Plot: chart.Lines{Curves: curves, Points: []chart.Points{points}}}}}
			record(figure)
			x, y := pointsRange([]chart.Points{points}, chart.Axis{}, chart.Axis{Log: log})
			if lowest := map[bool]float64{false: -4, true: 5}[log]; x != interval(1, 30) || y != interval(lowest, 20) {
				t.Errorf("%s, log %v: the points take %v by %v", name, log, x, y)
			}
		}
	}
}
