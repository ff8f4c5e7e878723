package run

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/output"
	"github.com/greekplot/greekplot/internal/scenario"
	"github.com/greekplot/greekplot/internal/testkit"
	"github.com/greekplot/greekplot/internal/work"
)

func TestFiguresThatAreLetGoAreStillInEveryFile(t *testing.T) {
	text := base + "figures:\n- {name: first, title: \"\u6f22\", " + curve + "}\n"
	for i := range figuresAtOnce {
		text += fmt.Sprintf("- {name: f%d, %s}\n", i, curve)
	}
	for _, noReport := range []bool{false, true} {
		p, options := newProject(t), Options{Formats: []Format{SVG, CSV}, NoReport: noReport}
		d := p.render(text, options)
		if len(d.Warnings) != 1 || !strings.Contains(d.Warnings[0].Message, "U+6F22") || (d.Figures[0].Chart.Panels == nil) != noReport {
			t.Errorf("the warnings are %v, and the first figure keeps %d panels", d.Warnings, len(d.Figures[0].Chart.Panels))
		}
		s, _ := scenario.Load(p.write("s.yaml", text), nil)
		var whole output.Memory
		if _, err := (&Job{Scenario: s, Options: options}).Produce(t.Context(), &whole); err != nil || len(d.Written) != len(whole.Files) || len(d.Written) < 2*len(s.Figures)+1 {
			t.Fatalf("%v: wrote %v", err, d.Written)
		}
		for name, want := range whole.Files {
			if !bytes.Equal(testkit.Read(t, p.output(name)), want) {
				t.Errorf("%s differs", name)
			}
		}
	}
}

func TestAllThatIsPlannedIsDone(t *testing.T) {
	const long = "x: {param: spot, from: 50, to: 150, points: 50000}, measures: [delta]"
	for _, figure := range []string{
		long, long + ", kind: heatmap, y: {param: vol, values: [0.1, 0.2]}", long + ", kind: heatmap, y: {param: vol, values: [0.1, 0.2]}, base: {exercise: american}",
		"kind: hedge, paths: 500", "kind: paths, paths: 500",
	} {
		var meter work.Meter
		newProject(t).render(base+"figures: [{name: a, "+figure+"}]", Options{Formats: []Format{CSV}, NoReport: true, Meter: &meter})
		if done := meter.Fraction(); done < 0.95 {
			t.Errorf("%s: the meter ends at %g", figure, done)
		}
	}
}
