package scenario

import (
	"errors"
	"io"
	"path/filepath"
	"testing"

	"github.com/greekplot/greekplot/internal/diag"
	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/terms"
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
	f.Fuzz(func(t *testing.T, data []byte) {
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
			return
		}
		for _, spec := range s.Figures {
			if spec.OfBook || !small(spec) {
				continue
			}
			result, err := spec.Evaluate(t.Context(), figure.Environment{Jobs: 1})
			if err == nil {
				err = result.WriteCSV(t.Context(), io.Discard)
			}
			if err != nil {
				t.Fatalf("a checked figure fails: %v", err)
			}
			page, _ := result.Chart.Draw()
			page.SVG()
			page.PNG(10)
		}
	})
}

func small(spec *figure.Spec) bool {
	const most = 5000
	size := float64(len(spec.Combinations()) * max(len(spec.Legs), 1))
	for _, axis := range []*figure.Axis{spec.X, spec.Y} {
		if axis != nil {
			size *= float64(len(axis.Values))
		}
	}
	return size < most && (spec.Kind != figure.Hedge || spec.Hedge.Work() < most) && !spec.Uses(terms.Exercise, 1)
}
