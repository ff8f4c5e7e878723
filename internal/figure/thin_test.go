package figure_test

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/sweep"
)

const longAxis = "x: {param: spot, from: 50, to: 150, points: 200001}"

func TestALongLineKeepsWhatLiesBetweenItsPixels(t *testing.T) {
	for _, axis := range []string{longAxis, "x: {param: spot, from: 150, to: 50, step: 0.0005}"} {
		panels := evaluate(t, axis, `measures:
  - {name: spike, expr: "abs(spot - 77.7775) < 1e-4 ? 9 : (abs(spot - 91.0035) < 1e-4 ? -4 : 0)"}
  - {name: gap, expr: "sqrt(abs(spot - 88.8885) - 1e-4)"}
  - {name: jump, expr: "spot > 120.00321 ? 1 : 0"}
  - {name: pole, expr: "1 / (spot - 66.66666)"}`).Chart.Panels
		spike := curvesOf(panels[0])[0]
		if got := chart.Extremes(spike.Y); got != (chart.Interval{Low: -4, High: 9}) || len(spike.X) > 5000 || !slices.IsSorted(spike.X) {
			t.Errorf("%s: the spikes reach %v, in %d points", axis, got, len(spike.X))
		}
		for i, want := range []float64{88.8885, 120.00321, 66.66666} {
			c := curvesOf(panels[i+1])[0]
			at := slices.IndexFunc(c.Y, func(y float64) bool { return y-y != 0 })
			if at < 1 || math.Abs(c.X[at]-want) > 1e-6 || c.X[at+1]-c.X[at-1] > 0.0011 {
				t.Errorf("%s: %s is not broken at %g alone", axis, panels[i+1].Title, want)
			}
		}
	}
}

func TestALongLineSaysWhatAShortOneDoes(t *testing.T) {
	keys := []string{"base: {elapsed: 1y}", "legs: [{strike: 90}, {strike: 100, quantity: -2}, {strike: 110}]", "show_legs: true", "measures: [{name: pnl, extremes: true}]"}
	long, short := evaluate(t, append(keys, longAxis)...), evaluate(t, append(keys, "x: {param: spot, from: 50, to: 150}")...)
	if got, want := shownTexts(long.Chart), shownTexts(short.Chart); !slices.Equal(got, want) {
		t.Errorf("the long one says %q\nand the short one %q", got, want)
	}
	twins := curvesOf(evaluate(t, longAxis, "series: {type: [call, put]}", "measures: [gamma]").Chart.Panels[0])
	if !slices.Equal(twins[0].X, twins[1].X) {
		t.Error("curves that coincide have different points")
	}
}

func TestALongLinesFileHasEveryPointInOrder(t *testing.T) {
	axis := sweep.Logarithmic(sweep.Spot, 150, 50, 20001)
	plan := sweep.Plan{X: axis, Series: []sweep.Series{{Subject: sweep.Option{Base: call}}}, Measures: []sweep.Measure{{Name: "delta"}}}
	grid, err := plan.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	want := []string{"spot,delta"}
	for i, delta := range grid.Values(0, 0) {
		want = append(want, quantity.Format(axis.Values[i])+","+quantity.Format(delta))
	}
	if got := csvLines(t, evaluate(t, "x: {param: spot, from: 150, to: 50, scale: log, points: 20001}", "measures: [delta]")); !slices.Equal(got, want) {
		t.Errorf("the file's %d lines are not the sweep's %d", len(got), len(want))
	}
}

func TestAMapIsRightAcrossTheTilesOfALongAxis(t *testing.T) {
	long, short := "{param: spot, from: 300000, to: 1, points: 300000}", "{param: vol, values: [0.3, 0.2]}"
	for _, axes := range [][2]string{{long, short}, {short, long}} {
		result := evaluate(t, "kind: heatmap", "x: "+axes[0], "y: "+axes[1], "measures: [{name: s, expr: spot * vol}]")
		checkProducts(t, result.Chart.Panels[0].Plot.(chart.Heatmap).Field)
	}
}

func checkProducts(t *testing.T, field chart.Field) {
	t.Helper()
	for i, value := range field.Values {
		if x, y := field.X[i%len(field.X)], field.Y[i/len(field.X)]; value != x*y || !slices.IsSorted(field.X) || !slices.IsSorted(field.Y) {
			t.Fatalf("at %g and %g the map has %g", x, y, value)
		}
	}
}

func TestOnlyAClosedFormMapIsEvaluatedBetweenItsPixels(t *testing.T) {
	for exercise, want := range map[string]float64{"european": 7, "american": 0} {
		result := evaluate(t, "kind: heatmap", "base: {exercise: "+exercise+"}", "x: {param: spot, from: 1, to: 20000, points: 20000}",
			"y: {param: vol, values: [0.2, 0.3]}", `measures: [{name: m, expr: "spot == 19999 ? 7 : 0"}, {name: s, expr: spot * vol}]`)
		if high := result.Chart.Panels[0].Plot.(chart.Heatmap).Extremes.High; high != want {
			t.Errorf("%s: the greatest value seen is %g, want %g", exercise, high, want)
		}
		checkProducts(t, result.Chart.Panels[1].Plot.(chart.Heatmap).Field)
		lines := csvLines(t, result)
		for _, spot := range []int{1, 19999, 20000} {
			if line := lines[20000+spot]; len(lines) != 40001 || !strings.HasPrefix(line, strconv.Itoa(spot)+",0.3,") {
				t.Errorf("%s: of %d rows, that for %d is %s", exercise, len(lines), spot, line)
			}
		}
	}
}
