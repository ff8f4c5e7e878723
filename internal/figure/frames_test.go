package figure_test

import (
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
)

const fiveSpots = "x: {param: spot, from: 50, to: 150, points: 5}"

func plainly(label string) string { return strings.Join(strings.Fields(markup.Plain(label)), " ") }

func TestEachFrameStatesItsValue(t *testing.T) {
	for frames, want := range map[string]string{
		"param: time, from: 1y, to: 0, points: 5":               "τ = 1 year|τ = 0.75 years|τ = 0.50 years|τ = 0.25 years|τ = 0",
		"param: time, from: 100d, to: 0, points: 4":             "τ = 100.0 days|τ = 66.7 days|τ = 33.3 days|τ = 0",
		"param: time, from: 1y, to: 6m, points: 3, unit: days":  "τ = 365.00 days|τ = 273.75 days|τ = 182.50 days",
		"param: time, from: 1y, to: 1d, points: 3":              "τ = 1 year|τ = 0.50 years|τ = 1 day",
		"param: time, values: [1y, 3m, 1d]":                     "τ = 1 year|τ = 3 months|τ = 1 day",
		"param: vol, from: 1%, to: 100%, points: 4, scale: log": "σ = 1%|σ = 4.64%|σ = 21.5%|σ = 100%",
		"param: rate, from: -0.5%, to: 0.5%, step: 0.5%":        "r = −0.5%|r = 0.0%|r = 0.5%",
		"param: elapsed, from: 0d, to: 2w, step: 1w":            "Today|After 1 week|After 2 weeks",
		"param: strike, from: 90, to: 110, step: 10, label: X":  "X = 90|X = 100|X = 110",
	} {
		if got := plainly(strings.Join(evaluate(t, fiveSpots, "frames: {"+frames+"}").Chart.Frames.Stamps, "|")); got != want {
			t.Errorf("%s: %s; want %s", frames, got, want)
		}
	}
}

func TestTheSubtitleHoldsForEveryFrame(t *testing.T) {
	// The first frame is a payoff, which no vol or rate moves.
	result := evaluate(t, fiveSpots, "measures: [value]", "title: For {time}", "frames: {param: time, from: 0, to: 2y, points: 3}")
	if got := plainly(result.Chart.Title + ": " + result.Chart.Subtitle); got != "For 0 to 2 years: Call; K = 100, σ = 30%, r = 5%" {
		t.Error(got)
	}
}

func TestATowerLeavesTheFrame(t *testing.T) {
	ranges := []chart.Interval{{High: 1}, {High: 1.4}, {High: 2}, {High: 3}, {High: 500}}
	if shown := chart.SteadyRange(ranges, chart.Axis{}); shown.High < 3 || shown.High > 9 {
		t.Errorf("a singularity gives %v", shown)
	}
	if shown := chart.SteadyRange(ranges, chart.Axis{Bounded: true}); shown.High != 500 {
		t.Errorf("bounded values give %v", shown)
	}
}
