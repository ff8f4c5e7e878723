package figure_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/testkit"
)

func TestSeriesMayHavePanels(t *testing.T) {
	result := evaluate(t, "x: {param: spot, values: [80, 120]}", "base: {elapsed: 1y}", "measures: [pnl]", "guides: false",
		"series: [{panel: Long call}, {panel: Short put, type: put, quantity: -1}]",
		"annotations: [{point: 80, series: Short put}, {text: Once, at: [90, 0]}]")
	panels := result.Chart.Panels
	if len(panels) != 2 || result.Spec.PanelCount() != 2 {
		t.Fatalf("there are %d panels", len(panels))
	}
	for i, title := range []string{"Long call", "Short put"} {
		p := panels[i]
		if c := curvesOf(p); markup.Plain(p.Title) != title || p.Y.Label != "Profit and loss" || len(c) != 1 || c[0].Label != nil || !c[0].Shaded || c[0].Look.Index != 0 {
			t.Errorf("panel %d is %+v", i, p)
		}
		hasText := slices.ContainsFunc(p.Marks, func(m chart.Mark) bool { return m.Kind == chart.Text })
		hasPoint := slices.ContainsFunc(p.Marks, func(m chart.Mark) bool { return m.Kind == chart.Dot && m.At == 80 })
		if hasText != (i == 0) || hasPoint != (i == 1) {
			t.Errorf("panel %d has the marks %+v", i, p.Marks)
		}
	}
	testkit.Near(t, "the call's profit", curvesOf(panels[0])[0].Y[1], 20-call.Value(), 1e-9)
	if lines := csvLines(t, result); lines[0] != "spot,series,panel,type,quantity,pnl" || !strings.HasPrefix(lines[3], "80,Short put,Short put,put,-1,-10.64") {
		t.Errorf("the CSV is %q", lines)
	}
}

func TestACurveWithNoPanelIsInEach(t *testing.T) {
	panels := evaluate(t, "x: {param: spot, values: [100]}", "measures: [value, delta]", "base: {barrier: 90}",
		"series: [{label: Vanilla}, {panel: Out, knock: down-and-out}, {panel: In, knock: down-and-in}]").Chart.Panels
	if len(panels) != 4 || markup.Plain(panels[1].Title) != "In: value" {
		t.Fatalf("the panels are %+v", panels)
	}
	out, in := curvesOf(panels[0]), curvesOf(panels[1])
	testkit.Near(t, "in and out", out[0].Y[0]+in[0].Y[0], in[1].Y[0], 1e-9)
	if out[1].Look != in[1].Look || out[0].Look == out[1].Look {
		t.Errorf("the looks are %+v and %+v", out, in)
	}
}

func TestEachPanelHasItsOwnGuides(t *testing.T) {
	panels := evaluate(t, "x: {param: spot, from: 70, to: 130, points: 3}", "measures: [value]",
		"series: [{panel: Down, knock: down-and-out, barrier: 85, strike: 95}, {panel: Up, knock: up-and-out, barrier: 120}]").Chart.Panels
	for i, want := range [][]chart.Mark{{{Kind: chart.Guide, At: 85}, {Kind: chart.Guide, At: 95}}, {{Kind: chart.Guide, At: 120}, {Kind: chart.Guide, At: 100}}} {
		if !slices.Equal(panels[i].Marks, want) {
			t.Errorf("panel %d has %+v", i, panels[i].Marks)
		}
	}
}

func TestEachPanelShowsItsOwnLegs(t *testing.T) {
	panels := evaluate(t, "x: {param: spot, values: [80]}", "base: {time: 0}", "measures: [value]", "show_legs: true",
		"series: [{panel: Covered, legs: [{type: stock}, {quantity: -1}]}, {panel: Protected, legs: [{type: put}, {type: stock}]}]").Chart.Panels
	for i, want := range [][]float64{{80, 80, 0}, {100, 20, 80}} {
		var got []float64
		for _, c := range curvesOf(panels[i]) {
			got = append(got, c.Y[0])
		}
		if !slices.Equal(got, want) {
			t.Errorf("panel %d has %v, not %v", i, got, want)
		}
	}
	if curvesOf(panels[0])[1].Look != curvesOf(panels[1])[2].Look {
		t.Error("the stock has two looks")
	}
}

func TestPathsMarkWhereTheyAreKnocked(t *testing.T) {
	panel := evaluate(t, "kind: paths", "steps: 40", "base: {knock: up-and-in, barrier: 120}").Chart.Panels[0]
	fan := panel.Plot.(chart.Fan)
	var got, want []float64
	for _, path := range fan.Paths {
		if step := slices.IndexFunc(path, func(price float64) bool { return price >= 120 }); step >= 0 {
			want = append(want, float64(step)/40)
		}
	}
	for _, hit := range fan.Hits {
		if hit.Y == 120 {
			got = append(got, hit.X)
		}
	}
	if len(want) == 0 || !slices.Equal(got, want) || !slices.Equal(panel.Remarks, []string{"Dots: knocked in"}) {
		t.Errorf("the dots are at %v, not %v, under %q", got, want, panel.Remarks)
	}
}

func TestADividendKeepsItsHalfMonth(t *testing.T) {
	subtitle := evaluate(t, "kind: tree", "base: {dividends: [{time: 3.5m, amount: 2}]}").Chart.Subtitle
	if !strings.Contains(subtitle, "3.5\u00a0months") {
		t.Error(subtitle)
	}
}
