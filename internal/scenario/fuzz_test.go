package scenario

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/internal/testkit/property"
	"github.com/greekplot/greekplot/render"
)

// Whatever is accepted must draw, and whatever is not must say where.
func FuzzScenario(f *testing.F) {
	const few = "x: {param: spot, from: 0, to: 200, points: 9}"
	for _, seed := range []string{
		oneFigure(few, "series: {type: [call, put], time: [0, 1m, 1]}", "measures: [pnl, {name: a, expr: 1/gamma, scale: log}]", `title: '$\frac{1}{2}$ {vol}'`),
		oneFigure(few, "legs: [{type: stock}, {type: cash, time: 1}, {strike: 9, quantity: -2, premium: 1}]", "annotations: [{tangent: 5, label: a}, {band: [1, 2]}]"),
		oneFigure(few, "kind: contour", "y: {param: vol, values: [0, 1%, 2]}", "measures: [{name: omega, levels: [1, 2], range: [0, 1]}]"),
		oneFigure(few, "kind: surface", "y: {param: time, from: 1d, to: 1y, points: 3, scale: log}", "view: {azimuth: 90}", "style: {width: 2in, font_size: 30}"),
		oneFigure(few, "kind: heatmap", "y: {param: rate, from: -1%, to: 1%, step: 50bp}", "base: {model: bachelier, dividends: {time: 1m, amount: 1}}"),
		oneFigure("kind: table", "base: {price: 9, payoff: digital}", "series: {elapsed: [0, 2]}") + "report: {sections: [a, {heading: b, figure: f}]}\nindex: {source: true}",
		oneFigure("kind: hedge", "paths: 5", "rebalances: [1, 3]", "drift: 9%"),
		"book: {as_of: 2026-12-18, positions: [a], market: m, limits: [{measure: vega, min: 1}], stress: {named: {name: a}}}\nx: &a {<<: [{b: 1,5}]}",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) { drawsOrSaysWhere(t, data) })
}

func drawsOrSaysWhere(t rapid.TB, data []byte) (accepted bool) {
	s, err := Parse(filepath.Join("testdata", "absent", "s.yaml"), data, nil)
	if problems := (diag.List{}); err != nil {
		if !errors.As(err, &problems) {
			t.Fatalf("%v is not located", err)
		}
		for _, p := range problems {
			if p.Pos.Line < 1 || p.Pos.Column < 1 {
				t.Fatalf("%v is not located", p)
			}
		}
		return false
	}
	for _, spec := range s.Figures {
		if spec.OfBook || !small(spec) {
			continue
		}
		result, err := spec.Evaluate(context.Background(), figure.Environment{Jobs: 1})
		if err == nil {
			err = result.WriteCSV(context.Background(), io.Discard)
		}
		if err != nil {
			t.Fatalf("a checked figure fails: %v", err)
		}
		result.Chart.Style.DPI = min(result.Chart.Style.Resolution(), 30)
		picture := render.Record(result.Chart, time.Time{})
		var svg bytes.Buffer
		if err := errors.Join(picture.WriteSVG(&svg), picture.WritePNG(io.Discard)); err != nil {
			t.Fatal(err)
		}
		if svg.Len() > 20<<20 || bytes.Contains(svg.Bytes(), []byte("92233720")) {
			t.Fatalf("a coordinate is not finite in\n%s", data)
		}
	}
	return true
}

// Mutation seldom reaches a valid file with wild numbers, so these are built.
func TestWildNumbersDraw(t *testing.T) {
	const trials = 1500
	accepted := 0
	property.Check(t, trials, func(t *rapid.T) {
		if drawsOrSaysWhere(t, []byte(rapid.Custom(wildScenario).Draw(t, "scenario"))) {
			accepted++
		}
	})
	if !t.Failed() && accepted < trials/10 {
		t.Errorf("only %d scenarios are valid", accepted)
	}
}

func wildScenario(t *rapid.T) string {
	pick := func(choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "choice") }
	number := func() string {
		return pick("0", "0", "1e-320", "1e-300", "1e-12", "0.01", "0.3", "0.3", "1", "100", "100", "100.00000000001", "1e9", "1e150", "1.7e308", "-1", "-1.7e308")
	}
	axis := func(params ...string) string {
		return fmt.Sprintf("{param: %s, from: %s, to: %s, points: %s, scale: %s}", pick(params...), number(), number(), pick("2", "5", "20"), pick("linear", "linear", "log"))
	}
	kind := pick("line", "line", "heatmap", "contour", "surface", "table", "hedge", "paths", "tree")
	keys := []string{"kind: " + kind, "base: {" + pick("spot", "strike", "time", "vol") + ": " + number() + ", " + pick("rate: 5%", "model: bachelier", "payoff: digital") + "}",
		"style: {width: " + pick("1in", "6in", "40in") + ", height: " + pick("1in", "4in") + pick("", ", font_size: 200") + "}"}
	measure := pick("name: value", "name: pnl", "name: speed", "name: omega", "name: d1", "name: a, expr: spot * strike * "+number(), "name: a, expr: (delta - 0.5) / "+number())
	switch kind {
	case "hedge":
		keys = append(keys, "paths: 3", "rebalances: [1, 2]", "panels: "+pick("[path, replication, errors, spread]", "ledger", "[ledger, spread]"))
	case "paths":
		keys = append(keys, "paths: "+pick("1", "70"), "steps: "+pick("1", "9"), "drift: "+pick("0%", "-90%", "900%"))
	case "tree":
		keys = append(keys, "steps: "+pick("1", "3", "12"))
	case "table":
		keys = append(keys, "x: "+axis("spot", "time"), "measures: [{"+measure+"}]")
	case "line":
		keys = append(keys, "x: "+axis("spot", "strike", "time"), "series: {type: [call, put]}", "annotations: "+pick("[]", "{hline: "+number()+", label: a}", "{tangent: 1, label: a}", "{band: [0, 1]}"))
		fallthrough
	default:
		keys = append(keys, "measures: [{"+measure+pick("", ", scale: log", ", range: ["+number()+", "+number()+"]")+"}]")
	}
	if figure.Kind(kind).IsField() {
		keys = append(keys, "x: "+axis("spot", "strike"), "y: "+axis("time", "elapsed"))
	}
	return oneFigure(keys...)
}

func small(spec *figure.Spec) bool {
	const most = 5000
	size := float64(len(spec.Combinations()) * max(len(spec.Legs), 1))
	for _, axis := range []*figure.Axis{spec.X, spec.Y} {
		if axis != nil {
			size *= float64(len(axis.Values))
		}
	}
	return size < most && (!spec.Kind.Takes("paths") || spec.Simulation.Paths*slices.Max(spec.Hedging.Rebalances) < most) && !spec.Uses(terms.Exercise, 1)
}
