package figure_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/scenario"
	"github.com/greekplot/greekplot/internal/testkit"
	"github.com/greekplot/greekplot/internal/testkit/property"
	"github.com/greekplot/greekplot/render"
)

func numberIn(t *testing.T, text string) float64 {
	t.Helper()
	number, err := strconv.ParseFloat(strings.NewReplacer(",", "", "−", "-").Replace(text), 64)
	if err != nil {
		t.Fatal(err)
	}
	return number
}

func TestSamplePathsFallWithinTheirBands(t *testing.T) {
	const paths, steps = 8000, 4
	for _, keys := range []string{"drift: 30%", "base: {yield: 9%, vol: 60%}", "base: {model: bachelier, vol: 80, time: 3y}\n  drift: -25%"} {
		result := evaluate(t, "kind: paths", fmt.Sprint("paths: ", paths), fmt.Sprint("steps: ", steps), keys)
		quantiles, below := map[string]map[string]float64{}, map[[2]string]float64{}
		for _, line := range csvLines(t, result)[1:] {
			cells := strings.Split(line, ",")
			path, share, when, price := cells[0], cells[1], cells[2], numberIn(t, cells[3])
			if quantiles[when] == nil {
				quantiles[when] = map[string]float64{}
			}
			if path == "" {
				quantiles[when][share] = price
				continue
			}
			for share, bound := range quantiles[when] {
				if price < bound {
					below[[2]string{when, share}]++
				}
			}
		}
		if len(below) != 5*steps {
			t.Fatalf("%s: %d quantiles have paths below them", keys, len(below))
		}
		for at, count := range below {
			share := numberIn(t, at[1])
			testkit.Near(t, fmt.Sprint(keys, at), count/paths, share, 4*math.Sqrt(share*(1-share)/paths))
		}
		fan, area := result.Chart.Panels[0].Plot.(chart.Fan), 0.0
		for _, bin := range fan.Density.Bins {
			area += 2 * bin.Half() * bin.Value
		}
		if testkit.Near(t, keys+": the histogram's area", area, 1, 0.002); len(fan.Paths) != 60 {
			t.Errorf("%s: %d paths are drawn", keys, len(fan.Paths))
		}
	}
}

func TestBandsAreTheClosedForm(t *testing.T) {
	fan := evaluate(t, "kind: paths", "drift: 12%").Chart.Panels[0].Plot.(chart.Fan)
	outer, inner, last := fan.Bands[0], fan.Bands[1], len(fan.BandX)-1
	for deviations, heights := range map[float64][]float64{-1.644853627: outer.Low, -0.674489750: inner.Low, 0: fan.Middle.Y, 0.674489750: inner.High, 1.644853627: outer.High} {
		for _, i := range []int{0, last / 3, last} {
			years := fan.BandX[i]
			testkit.Near(t, fmt.Sprint(deviations, " at ", years), heights[i], 100*math.Exp((0.12-0.045)*years+0.3*math.Sqrt(years)*deviations), 1e-6)
		}
	}
}

func TestPathsDependOnTheSeedAlone(t *testing.T) {
	first := evaluate(t, "kind: paths", "paths: 500")
	for _, jobs := range []int{1, 3} {
		if again, err := first.Spec.Evaluate(t.Context(), figure.Environment{Jobs: jobs}); err != nil || !reflect.DeepEqual(again.Chart.Panels, first.Chart.Panels) {
			t.Errorf("with %d jobs the fan differs: %v", jobs, err)
		}
	}
	path := func(r *figure.Result) []float64 { return r.Chart.Panels[0].Plot.(chart.Fan).Paths[2] }
	if !slices.Equal(path(first), path(evaluate(t, "kind: paths", "paths: 3"))) || slices.Equal(path(first), path(evaluate(t, "kind: paths", "seed: 2"))) {
		t.Error("a path should change with the seed, and not with the number of others")
	}
}

func TestKindsStateWhatTheyDependOn(t *testing.T) {
	for want, keys := range map[string][]string{
		"Lognormal; S = 100, K = 100, σ = 30%, r = 5%; risk-neutral drift 5%, 20 paths, seed 1":            {"kind: paths", "base: {type: put}"},
		"Lognormal; S = 100, σ = 30%, H = 80; drift 9%, 1,000 paths, 60 drawn, seed 1":                     {"kind: paths", "base: {strike: 9000, barrier: 80}", "drift: 9%", "paths: 1000"},
		"Bachelier model; F = 100, σ = 20; risk-neutral drift 0%, 1 path, 12 steps, seed 1":                {"kind: paths", "base: {model: bachelier, vol: 20, asset: future}", "paths: 1", "steps: 12", "guides: false"},
		"Short 500 × call; S = 100, K = 100, τ = 1 year, σ = 30%, r = 5%; drift 5%, 52 rebalances, seed 1": {"kind: hedge", "panels: ledger", "quantity: 500"},
		"Call; S = 100, K = 100, τ = 1 year, σ = 30%, r = 5%; drift 5%, n = 4, 9 paths, seed 1":            {"kind: hedge", "panels: errors", "rebalances: 4", "paths: 9"},
	} {
		if got := strings.Join(strings.Fields(markup.Plain(evaluate(t, keys...).Chart.Subtitle)), " "); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestHedgePanelsAreThoseOfTheWhole(t *testing.T) {
	hedge := func(keys ...string) *figure.Result {
		return evaluate(t, append(keys, "kind: hedge", "rebalances: [4, 8, 16]")...)
	}
	whole := hedge("paths: 30")
	for i, part := range []string{"path", "replication", "errors", "spread"} {
		if alone := hedge("paths: 30", "panels: "+part).Chart; len(alone.Panels) != 1 || alone.Table != nil || !reflect.DeepEqual(alone.Panels[0].Plot, whole.Chart.Panels[i].Plot) {
			t.Errorf("%s alone differs", part)
		}
	}
	finals := csvLines(t, whole)
	firstPath := strings.Split(finals[31], ",")
	if finals[0] != "rebalances,path,spot,payoff,portfolio,error" || firstPath[0] != "8" || firstPath[1] != "1" {
		t.Fatalf("the file has %q and %q", finals[0], firstPath)
	}
	simulated := 20_000 * numberIn(t, firstPath[5])

	ledger := hedge("panels: [ledger, path]", "quantity: 20000")
	rows, lines := ledger.Chart.Table.Rows, csvLines(t, ledger)
	testkit.Near(t, "the file's last error", numberIn(t, strings.Split(lines[len(lines)-1], ",")[10]), simulated, 1e-6)
	last, shares := rows[len(rows)-1].Cells, 0.0
	testkit.Near(t, last[0].Text, numberIn(t, last[5].Text)*map[string]float64{"Net gain": 1, "Net loss": -1}[last[0].Text], simulated, 0.5)
	testkit.Near(t, "the last cumulative cost", numberIn(t, rows[len(rows)-2].Cells[5].Text), -simulated, 0.5)
	for _, row := range rows {
		if text := row.Cells[3].Text; text != "" {
			shares += numberIn(t, text)
		}
	}
	drawn := render.Record(ledger.Chart, time.Time{})
	faults := drawn.Collisions(4, 1.15)
	if texts := drawn.Texts(); shares != 0 || !slices.Contains(texts, "Payoff") || !slices.Contains(texts, "Stock price on one path") || len(faults) > 0 {
		t.Errorf("%v shares are left, and the picture has %q in %q", shares, faults, texts)
	}
}

func TestTreeIsHulls(t *testing.T) {
	result := evaluate(t, "kind: tree", "base: {type: put, exercise: american, spot: 50, strike: 50, time: 5m, vol: 40%, rate: 10%}", "style: {decimal: comma}")
	panel, lines := result.Chart.Panels[0], csvLines(t, result)
	nodes := panel.Plot.(chart.Tree).Nodes
	for at, want := range map[[2]int]chart.Node{
		{0, 0}: {Upper: "50,00", Lower: "4,49"}, {2, 0}: {Upper: "39,69", Lower: "10,36"}, {4, 2}: {Upper: "50,00", Lower: "2,66"},
		{4, 1}: {Upper: "39,69", Lower: "10,31", Marked: true}, {5, 1}: {Upper: "35,36", Lower: "14,64"},
	} {
		if got := nodes[at[0]][at[1]]; got != want {
			t.Errorf("node %v is %v; want %v", at, got, want)
		}
	}
	if got := strings.Join(strings.Fields(markup.Plain(panel.Remarks[0])), " "); got != "u = 1,1224, d = 0,8909, p = 0,5073" {
		t.Errorf("the moves are %s", got)
	}
	if len(lines) != 22 || strings.Count(strings.Join(lines, ""), "true") != 3 {
		t.Errorf("the file is %q", lines)
	}
}

func TestATreeIsRefusedOrCanBeRead(t *testing.T) {
	drawn := 0
	property.Check(t, 150, func(r *rapid.T) {
		pick := func(choices ...string) string { return rapid.SampledFrom(choices).Draw(r, "") }
		price := pick("0.61", "50", "810", "4500", "65000")
		text := fmt.Sprintf("figures: [{name: f, title: A tree, kind: tree, steps: %d, style: {theme: %s%s%s%s},\n"+
			"  base: {type: put, exercise: american, spot: %s, strike: %[6]s, time: 1y, vol: 30%%, rate: 5%%}}]",
			rapid.IntRange(1, 12).Draw(r, "steps"), pick("textbook", "light", "latex"), pick("", ", width: 3.3in", ", width: 4.5in", ", width: 6in"),
			pick("", "", ", height: 2.5in", ", height: 4in"), pick("", ", bare: true"), price)
		s, err := scenario.Parse("s.yaml", []byte(text), nil)
		if err != nil {
			if !strings.Contains(err.Error(), "at this size") {
				r.Fatal(err)
			}
			return
		}
		result, err := s.Figures[0].Evaluate(t.Context(), figure.Environment{})
		if err != nil {
			r.Fatal(err)
		}
		picture := render.Record(result.Chart, time.Time{})
		if faults := append(picture.Collisions(3, 0), picture.Notes()...); len(faults) > 0 {
			r.Fatalf("%s\n%q", text, faults)
		}
		drawn++
	})
	if drawn < 75 {
		t.Errorf("only %d trees were drawn", drawn)
	}
}
