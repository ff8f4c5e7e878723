package figure_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/scenario"
	"github.com/greekplot/greekplot/internal/testkit"
	"github.com/greekplot/greekplot/render"
)

const spot = "x: {param: spot, from: 61, to: 140, points: 50}"

var call = bsm.Option{Spot: 100, Strike: 100, Time: 1, Vol: 0.3, Rate: 0.05}

func evaluate(t *testing.T, keys ...string) *figure.Result {
	t.Helper()
	s, err := scenario.Parse("s.yaml", []byte("base: {spot: 100, strike: 100, time: 1y, vol: 30%, rate: 5%}\nfigures:\n- name: f\n  "+strings.Join(keys, "\n  ")), nil)
	if err != nil {
		t.Fatal(err)
	}
	result, err := s.Figures[0].Evaluate(t.Context(), figure.Environment{})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func csvLines(t *testing.T, result *figure.Result) []string {
	var file strings.Builder
	if err := result.WriteCSV(t.Context(), &file); err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSuffix(file.String(), "\n"), "\n")
}

func TestCurvesBreakAtJumpsAndNowhereElse(t *testing.T) {
	for keys, want := range map[string][]float64{
		"base: {payoff: digital, time: 0}\n  measures: [value]":                           {100},
		"base: {vol: 0}\n  measures: [delta]":                                             {100 * math.Exp(-0.05)},
		"measures: [{name: pole, expr: 1 / (spot - 77)}]":                                 {77},
		"base: {payoff: digital, time: 1e-6}\n  measures: [value]":                        nil,
		"base: {time: 0}\n  legs: [{}, {strike: 100.1, quantity: -1}]\n  measures: value": nil,
		"legs: [{}, {type: put, quantity: -1}]\n  measures: [delta]":                      nil,
	} {
		curve := evaluate(t, spot, keys).Chart.Panels[0].Plot.(chart.Lines).Curves[0]
		var gaps []float64
		for i, y := range curve.Y {
			if math.IsNaN(y) || math.IsInf(y, 0) {
				gaps = append(gaps, curve.X[i])
			}
		}
		if !slices.EqualFunc(gaps, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }) {
			t.Errorf("%s\nbreaks at %v; want %v", keys, gaps, want)
		}
	}
}

func TestBreakEvensAndTangents(t *testing.T) {
	panel := evaluate(t, spot, "legs: [{premium: 7.25}, {type: put, premium: 5}]", "series: {elapsed: [1y, 0]}", "measures: [pnl]",
		"annotations: [{tangent: 100, series: {elapsed: 0}}]").Chart.Panels[0]
	var labels []string
	for _, mark := range panel.Marks {
		if mark.Kind == chart.Dot {
			labels = append(labels, mark.Label)
		} else if mark.Kind == chart.Tangent {
			labels = append(labels, "tangent")
			testkit.Near(t, "the slope", mark.Slope, 2*call.Greeks().Delta-1, 1e-7)
		}
	}
	if curves := panel.Plot.(chart.Lines).Curves; !slices.Equal(labels, []string{"87.75", "112.25", "tangent"}) || !curves[0].Shaded || curves[1].Shaded {
		t.Errorf("the marks are %q", labels)
	}
}

func TestCSV(t *testing.T) {
	got := csvLines(t, evaluate(t, "kind: table", "x: {param: spot, values: [100, 90]}", "y: {param: vol, values: [30%]}", "base: {time: 0}",
		`series: {payoff: [vanilla, {expr: "max(S - strike, 0)"}]}`, "measures: [payoff_now, {name: Both, expr: 1 / (spot - 100)}, {name: none, expr: 0 / 0}]"))
	want := []string{"spot,vol,payoff,payoff_now,Both,none", "100,0.3,vanilla,0,inf,", "90,0.3,vanilla,0,-0.1,", `100,0.3,"max(S - strike, 0)",0,inf,`, `90,0.3,"max(S - strike, 0)",0,-0.1,`}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
	if got := csvLines(t, evaluate(t, "kind: table", "base: {spot: 120}", "series: {elapsed: [1y, 2y]}", "measures: [value, theta]")); !slices.Equal(got, []string{"elapsed,value,theta", "1,20,-5", "2,20,0"}) {
		t.Errorf("with no axis: %q", got)
	}
}

func TestLargeFieldIsThinnedButWhollyEvaluated(t *testing.T) {
	result := evaluate(t, "kind: heatmap", "style: {dpi: 20}", "x: {param: spot, from: 2999, to: 0, step: 1}", "y: {param: strike, from: 0, to: 399, step: 1}",
		"measures: [{name: marker, expr: 'spot == 1 and strike == 1 ? 1e9 : spot + strike / 1000'}]")
	field := result.Chart.Panels[0].Plot.(chart.Heatmap).Field
	if len(field.Values) > 256*256 || field.Extremes.High != 1e9 || slices.Max(field.Values) != 2999.399 {
		t.Errorf("%d values are kept, up to %v, of a range of %v", len(field.Values), slices.Max(field.Values), field.Extremes)
	}
	for i, value := range field.Values {
		if want := field.X[i%len(field.X)] + field.Y[i/len(field.X)]/1000; value != want {
			t.Fatalf("value %d is %v; want %v", i, value, want)
		}
	}
	if lines := csvLines(t, result); len(lines) != 1+3000*400 || lines[len(lines)-1] != "0,399,0.399" {
		t.Errorf("the CSV has %d lines and ends with %s", len(lines), lines[len(lines)-1])
	}
}

func TestWording(t *testing.T) {
	for keys, want := range map[string]string{
		"series: {type: [call, put]}": "K = 100, τ = 1 year, σ = 30%, r = 5% | Stock price, S | per 1.00 of volatility",
		"units: market\n  base: {type: put, exercise: american, time: 30d, asset: currency, yield: 1%}": "American put; K = 100, τ = 30 days, σ = 30%, r = 5%, r_f = 1% | Exchange rate, S | per point of volatility",
		"units: market\n  base: {model: bachelier, vol: 20, asset: future, payoff: digital}":            "Digital call, Bachelier model; K = 100, τ = 1 year, σ = 20, r = 5% | Futures price, F | per 1.00 of volatility",
		"legs: [{type: stock}, {strike: 110, time: 6m, quantity: -2}]":                                  "Long stock, short 2 × call (K = 110, τ = 6 months); σ = 30%, r = 5% | Stock price, S | per 1.00 of volatility",
	} {
		f := evaluate(t, spot, keys, "measures: [vega]").Chart
		if got := markup.Plain(f.Subtitle + " | " + f.Panels[0].X.Label + " | " + f.Panels[0].Y.Label); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func shownTexts(f chart.Figure) []string { return render.Record(f, time.Time{}).Texts() }

func TestWhatThePictureSays(t *testing.T) {
	const wide = "x: {param: spot, from: 50, to: 150}"
	for name, c := range map[string]struct {
		keys []string
		want string
	}{
		"a butterfly keeps its peak":           {[]string{wide, "legs: [{strike: 95}, {quantity: -2}, {strike: 105}]", "series: {elapsed: [0, 6m, 1y]}", "measures: [value]"}, "|4|5|"},
		"an axis runs down":                    {[]string{"x: {param: time, from: 30d, to: 0}", "measures: [value]"}, "|30|25|20|15|10|5|0|"},
		"a shared panel has each unit":         {[]string{wide, "measures: [{name: delta, panel: P}, {name: theta, panel: P}]"}, "per 1.00 of spot; per year"},
		"a line for all panels stretches none": {[]string{wide, "measures: [delta, value]", "annotations: [{hline: 50}]"}, "|0.8|1.0|"},
		"one measure over two axes is a matrix": {[]string{"kind: table", "x: {param: spot, values: [90, 120]}", "y: {param: time, values: [0, 1y]}", "measures: [payoff_now]"},
			"|τ = 0|τ = 1 year|90|0.000|0.000|120|20.000|20.000"},
	} {
		if got := strings.Join(shownTexts(evaluate(t, c.keys...).Chart), "|"); !strings.Contains(got, c.want) {
			t.Errorf("%s: %s lacks %s", name, got, c.want)
		}
	}

	maps := shownTexts(evaluate(t, "kind: heatmap", wide, "y: {param: time, from: 6m, to: 1y}", "series: {vol: [10%, 90%]}", "measures: [gamma]").Chart)
	if got := strings.Count(strings.Join(maps, "|"), "|0.05|"); got != 2 {
		t.Errorf("two maps of gamma have different scales: %q", maps)
	}
}

func TestAFiguresPriceDisplacesAnInheritedVol(t *testing.T) {
	result := evaluate(t, "x: {param: price, values: [10, 20]}", "measures: [value]")
	if values := result.Chart.Panels[0].Plot.(chart.Lines).Curves[0].Y; math.Abs(values[0]-10)+math.Abs(values[1]-20) > 1e-9 || strings.Contains(result.Chart.Subtitle, "σ") {
		t.Errorf("the values are %v, under %s", values, result.Chart.Subtitle)
	}
}
