package figure_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/content/chart"
)

const (
	bySteps   = "x: {param: steps, from: 1, to: 100}"
	onlyValue = "measures: [value]"
)

func TestBarriersAndTreesAreStated(t *testing.T) {
	for want, keys := range map[string][]string{
		"|Up-and-out call; K = 100, τ = 1 year, σ = 30%, r = 5%, H = 130, rebate 2|": {spot, "base: {knock: up-and-out, barrier: 130, rebate: 2}", onlyValue},
		"|Call; K = 100, τ = 1 year, σ = 30%, r = 5%|":                               {spot, "base: {knock: none, barrier: 130, rebate: 2}", onlyValue},
		"|No barrier|Down-and-in, H = 80|":                                           {spot, "series: [{}, {knock: down-and-in, barrier: 80}]", onlyValue},
		"|Long down-and-out put (H = 80), short put;":                                {spot, "legs: [{type: put, knock: down-and-out, barrier: 80}, {type: put, quantity: -1}]", onlyValue},
		"|Call, binomial tree; K = 100, τ = 1 year, σ = 30%, r = 5%, 1 step|":        {spot, "base: {steps: 1}", onlyValue},
		"|5 steps|Exact|":     {spot, "series: [{steps: 5}, {}]", onlyValue},
		"|Tree|Exact|":        {bySteps, "series: [{}, {steps: none}]", onlyValue},
		"|Dotted: exact|":     {bySteps, onlyValue},
		"|American put; K = ": {"x: {param: time, values: [0, 1]}", "base: {type: put, exercise: american}", "measures: [exercise_boundary]"},
	} {
		if got := wordsOf(evaluate(t, keys...).Chart); !strings.Contains(got, want) {
			t.Errorf("%s\nlacks %s", got, want)
		}
	}
}

func TestAnAxisOfSteps(t *testing.T) {
	const exact = 14.2312548
	for _, series := range []string{"series: [{}, {steps: none}]", "series: [{label: Tree}, {label: Formula}]"} {
		curves := curvesOf(evaluate(t, bySteps, series, onlyValue).Chart.Panels[0])
		for i, steps := range curves[0].X {
			if tree, flat := curves[0].Y[i], curves[1].Y[i]; steps != float64(i+1) || math.Abs(flat-exact) > 1e-7 || (tree > exact) != (i%2 == 0) {
				t.Errorf("%s: point %d has %v steps, with %v and %v", series, i, steps, tree, flat)
			}
		}
		if len(curves[0].X) != 100 {
			t.Errorf("there are %d points", len(curves[0].X))
		}
	}
}

func TestABarrierHasAGuideAndAnOpenJump(t *testing.T) {
	panel := evaluate(t, spot, "base: {knock: up-and-out, barrier: 130.1, time: 0}", onlyValue).Chart.Panels[0]
	curve := curvesOf(panel)[0]
	if gap := slices.IndexFunc(curve.Y, math.IsNaN); gap < 0 || math.Abs(curve.X[gap]-130.1) > 1e-6 || !slices.Contains(panel.Marks, chart.Mark{Kind: chart.Guide, At: 130.1}) {
		t.Errorf("the gap is at point %d, and the marks are %v", gap, panel.Marks)
	}
}

func TestEachBarrierHasItsOwnCost(t *testing.T) {
	curve := curvesOf(evaluate(t, "x: {param: barrier, values: [70, 90]}", "base: {knock: down-and-out}", "measures: [pnl]").Chart.Panels[0])[0]
	if !slices.Equal(curve.Y, []float64{0, 0}) {
		t.Errorf("with nothing moved the P&L is %v", curve.Y)
	}
}
