package figure_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/testkit"
)

func curvesOf(panel chart.Panel) []chart.Curve { return panel.Plot.(chart.Lines).Curves }

// wordsOf lists a figure's texts, each after a bar.
func wordsOf(f chart.Figure) string {
	texts := []string{f.Title, f.Subtitle}
	for _, p := range f.Panels {
		texts = slices.Concat(texts, []string{p.Title, p.X.Label, p.Y.Label}, p.Remarks)
		if lines, ok := p.Plot.(chart.Lines); ok {
			for _, c := range lines.Curves {
				texts = append(texts, strings.Join(c.Label, ", "))
			}
		}
	}
	if f.Table != nil {
		for _, c := range f.Table.Columns {
			texts = append(texts, c.Header)
		}
		for _, c := range f.Table.Rows[0].Cells {
			texts = append(texts, c.Text)
		}
	}
	return markup.Plain(strings.Join(texts, "|") + "|" + f.Alt)
}

func TestWordsAreTrue(t *testing.T) {
	const value = "measures: [value]"
	for want, keys := range map[string][]string{
		"|Time to expiry, τ (days)|":                                        {"x: {param: time, from: 0d, to: 365d}", value},
		"against time to expiry from 0 to 365 days":                         {"x: {param: time, from: 0d, to: 365d}", value},
		"|Time to expiry, τ (years)|":                                       {"x: {param: time, from: 0, to: 0.25}", value},
		"τ = 20 weeks, σ = 30%, r = 5%; drift 5%, 9 paths":                  {"kind: hedge", "paths: 9", "base: {time: 20w}"},
		"|Time elapsed (weeks)|":                                            {"kind: hedge", "paths: 9", "base: {time: 20w}"},
		"|Put; K = 100, τ = 1 year, σ = 60%, r = 5%|":                       {spot, "series: {vol: [60%], type: [put]}", value},
		"; opened at S = 100, σ = 30%|":                                     {spot, "series: {vol: [60%]}", "legs: [{quantity: -1}]", "measures: [pnl]"},
		"|Call; K = 100|Payoff|":                                            {spot, "measures: [payoff_now]"},
		"|Call; K = 100, τ = 0|":                                            {spot, "base: {time: 0}", value},
		"|τ = 1 year, r = 5%|Forward price":                                 {spot, "measures: [forward]"},
		"||P|Stock price, S||a|b|":                                          {spot, "measures: [{name: a, expr: spot, panel: P}, {name: b, expr: 2 * spot, panel: P}]"},
		"|1 year or 3 months, 90 and 110|":                                  {spot, "subtitle: '{time}, {strike}'", "series: {time: [1y, 3m], strike: [90, 110]}", value},
		"|Call; τ = 1 year, σ = 30%, r = 5%, K = 90 or 110|":                {spot, "series: [{strike: 90, label: In}, {strike: 110, label: Out}]", value},
		"|Call; τ = 1 year, σ = 30%, r = 5%|Value":                          {spot, "series: [{strike: 90, label: 'K is {strike}'}, {}]", value},
		"|K is 90|K = 100|":                                                 {spot, "series: [{strike: 90, label: 'K is {strike}'}, {}]", value},
		"|Straddle: long call, long put; Call: short call; K = 100,":        {spot, "series: [{label: Straddle, legs: [{}, {type: put}]}, {label: Call, quantity: -1}]", value},
		"4 dividends of 0.5, 3 months apart, the first in 1 month|":         {spot, value, "base: {dividends: [{time: 4m, amount: 0.5}, {time: 1m, amount: 0.5}, {time: 7m, amount: 0.5}, {time: 10m, amount: 0.5}]}"},
		"of 1 in 1 month, 1 in 4 months, 1 in 7 months and 2 in 10 months|": {spot, value, "base: {dividends: [{time: 1m, amount: 1}, {time: 4m, amount: 1}, {time: 7m, amount: 1}, {time: 10m, amount: 2}]}"},
		"long call (K = 96), long put (K = 97);":                            {spot, value, "legs: [{strike: 91}, {strike: 92}, {strike: 93}, {strike: 94}, {strike: 95}, {strike: 96}, {strike: 97, type: put}]"},
		"|Dots at zero: break-even|":                                        {spot, "measures: [pnl]", "annotations: [{point: 120}]"},
		"|Underlying price, S|":                                             {spot, "series: {asset: [stock, future]}", value},
		"σ = 0.3, r":                                                        {spot, "series: {model: [bsm, bachelier]}", value},
		"long call (σ = 20, Bachelier)":                                     {spot, "legs: [{}, {vol: 20, model: bachelier}]", value},
		"|7 × (theta / 365)|":                                               {spot, "measures: [{name: u, expr: theta / 365, hidden: true}, {name: week, expr: 7 * u}]"},
		"|||Stock price, S|Theta, Θ (per year)|":                            {spot, "title: T", "style: {bare: true}", "measures: [theta]"},
		"r = 5%||Stock price, S|Delta|":                                     {spot, `measures: [{name: delta, label: "", unit: Delta}]`},
		"|Total|Long call (K = 95)|Short call (K = 105)|":                   {spot, "legs: [{strike: 95}, {strike: 105, quantity: -1}]", "show_legs: true", value},
		"|Series|Stock price, S|Value|Mine|61.001|":                         {"kind: table", "x: {param: spot, values: [61.001, 61]}", "series: [{label: Mine}, {type: put}]", value},
		"|Greatest profit 14.23, loss unlimited|":                           {spot, "series: [{quantity: -1}]", "measures: [{name: pnl, extremes: true}]"},
		"|Profit unlimited, loss unlimited|":                                {spot, "base: {model: bachelier, vol: 20}", "legs: [{}, {type: put, quantity: -1}]", "measures: [{name: pnl, extremes: true}]"},
		"|Call 1.5 bei 2,5%|Kauf; K = 100, τ = 1,5 Jahre, σ = 30%, r = 2,5%|Wert|Kurs, S|price units|Call 0.5|Verkauf|": {spot, value, "title: Call 1.5 bei {rate}", "base: {time: 1.5y, rate: 2.5%}",
			"style: {decimal: comma, words: {Call: Kauf, Put: Verkauf, years: Jahre, Value: Wert, Stock price: Kurs, Long: Call 0.5, Short: Verkauf}}", "series: [{}, {quantity: -1}]"},
	} {
		if got := "|" + wordsOf(evaluate(t, keys...).Chart); !strings.Contains(got, want) {
			t.Errorf("%s\nlacks %s", got, want)
		}
	}
}

func TestListedCurves(t *testing.T) {
	result := evaluate(t, "x: {param: spot, values: [100, 120], ticks: [{at: 100, label: '$K$'}]}", "guides: false", "measures: [value, d1]",
		"series: [{label: '=Long', color: '#a00', dash: dash dot, width: 1.5}, {type: put, quantity: -2}]",
		"annotations: [{fill: [110, 900], series: {quantity: -2}, color: navy}, {text: Here, at: [105, 3], arrow: 100, series: '=Long'}]")
	panel, put := result.Chart.Panels[0], call
	put.Type = 1
	curves := curvesOf(panel)
	testkit.Near(t, "two short puts", curves[1].Y[0], -2*put.Value(), 1e-12)
	testkit.Near(t, "their d1", curvesOf(result.Chart.Panels[1])[1].Y[0], put.D1(), 1e-12)
	if want := (chart.Look{Colour: chart.Colour{R: 0xAA, A: 0xFF}, Dash: "dash-dot", Width: 1.5}); curves[0].Look != want {
		t.Errorf("the look is %+v", curves[0].Look)
	}
	if fill, text := panel.Marks[0], panel.Marks[1]; len(panel.Marks) != 2 || !panel.NoZeroLine || fill.Curve != 1 || fill.To != 120 || fill.Colour.B != 0x80 ||
		text.Y != 3 || math.Abs(text.Arrow.Y-call.Value()) > 1e-12 || len(result.Chart.Panels[1].Marks) != 1 {
		t.Errorf("the marks are %+v", panel.Marks)
	}
	if lines := csvLines(t, result); lines[0] != "spot,series,type,quantity,value,d1" || !strings.HasPrefix(lines[1], "100,'=Long,call,1,14.23") || !strings.HasPrefix(lines[3], "100,Short 2 × put,put,-2,-18.7") {
		t.Errorf("the CSV is %q", lines)
	}
}

func TestCurvesMayBeStrategies(t *testing.T) {
	curves := curvesOf(evaluate(t, "x: {param: spot, values: [80]}", "base: {time: 0}", "legs: [{type: put}]", "measures: [value]",
		"series: [{label: Put}, {label: Spread, quantity: 2, legs: [{type: put, strike: 95}, {type: put, strike: 90, quantity: -1}]}]").Chart.Panels[0])
	if curves[0].Y[0] != 20 || curves[1].Y[0] != 10 {
		t.Errorf("the values are %v and %v", curves[0].Y, curves[1].Y)
	}
}

func TestTicksMayBeWrittenAsShown(t *testing.T) {
	for axis, want := range map[string]float64{
		"param: time, from: 1y, to: 0, unit: days, ticks: [73, 365]":                       0.2,
		"param: time, from: 1y, to: 0, unit: days, ticks: [6m, 1]":                         0.5,
		"param: spot, from: 80, to: 120, show: spot / strike, ticks: [0.9, 1.2]":           90,
		"param: spot, from: 80, to: 120, show: spot / strike, ticks: [90]":                 90,
		"param: strike, from: 50, to: 200, show: 'log(forward / strike)', ticks: [0, 0.1]": 100 * math.Exp(0.05),
	} {
		testkit.Near(t, axis, evaluate(t, "x: {"+axis+"}", "measures: [value]").Chart.Panels[0].X.Ticks[0].At, want, 1e-9)
	}
}

func TestATotalIsMarkedAmongItsParts(t *testing.T) {
	roles := func(keys ...string) (all []chart.Role) {
		for _, c := range curvesOf(evaluate(t, append(keys, spot)...).Chart.Panels[0]) {
			all = append(all, c.Look.Role)
		}
		return all
	}
	const legs = "show_legs: true\n  legs: [{}, {type: put}]"
	for i, c := range []struct{ got, want []chart.Role }{
		{roles("measures: [{name: payoff_now, panel: P}, {name: time_value, panel: P}, {name: value, panel: P}]"), []chart.Role{chart.Part, chart.Part, chart.Total}},
		{roles("measures: [{name: payoff_now, panel: P}, {name: delta, panel: P}, {name: value, panel: P}]"), []chart.Role{chart.Peer, chart.Peer, chart.Peer}},
		{roles(legs, "measures: [{name: e, expr: 2 * delta}]"), []chart.Role{chart.Total, chart.Part, chart.Part}},
		{roles(legs, "measures: [{name: e, expr: delta^2}]"), []chart.Role{chart.Peer}},
	} {
		if !slices.Equal(c.got, c.want) {
			t.Errorf("case %d has the roles %v", i, c.got)
		}
	}
}
