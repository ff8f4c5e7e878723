package figure_test

import (
	"bytes"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/scenario"
	"github.com/greekplot/greekplot/internal/testkit"
)

const inventedChain = "../../scenarios/smile/chain.csv"

func onChain(keys ...string) (*scenario.Scenario, error) {
	return scenario.Parse("s.yaml", []byte("base: {chain: "+inventedChain+", rate: 4%}\nfigures:\n- name: f\n  "+strings.Join(keys, "\n  ")), nil)
}

// chainNumbers returns the rows of a figure's CSV file.
func chainNumbers(t *testing.T, keys ...string) (result *figure.Result, rows [][]float64) {
	t.Helper()
	s, err := onChain(keys...)
	if err != nil {
		t.Fatal(err)
	}
	if result, err = s.Figures[0].Evaluate(t.Context(), figure.Environment{}); err != nil {
		t.Fatal(err)
	}
	var file strings.Builder
	if err := result.WriteCSV(t.Context(), &file); err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Fields(file.String())[1:] {
		var row []float64
		for cell := range strings.SplitSeq(line, ",") {
			number, _ := strconv.ParseFloat(cell, 64)
			row = append(row, number)
		}
		rows = append(rows, row)
	}
	return result, rows
}

func TestTheMarketsDensityIsWholeAndCentredOnTheForward(t *testing.T) {
	const step = 0.25
	_, rows := chainNumbers(t, "base: {time: 5m}", "x: {param: strike, from: 0, to: 600, step: 0.25}", "measures: [density, prob_itm, forward]")
	var mass, mean float64
	for _, row := range rows {
		if mass, mean = mass+step*row[1], mean+step*row[0]*row[1]; row[0] == 95 {
			testkit.Near(t, "the probability of ending above 95", row[2], 1-mass+step*row[1]/2, 1e-4)
		}
	}
	testkit.Near(t, "mass", mass, 1, 1e-5)
	testkit.Near(t, "mean", mean, rows[0][3], 1e-3)
	testkit.Near(t, "forward", rows[0][3], 100*math.Exp(0.025*5/12), 0.05)
}

func TestEachStrikeKeepsItsVol(t *testing.T) {
	result, rows := chainNumbers(t, "base: {time: 6m}", "legs: [{type: put, strike: 85, quantity: -1}, {strike: 115, time: 1y}]",
		"x: {param: spot, values: [90, 100]}", "series: {elapsed: [0, 1m]}", "measures: [value, delta, pnl]")
	c := result.Spec.Chain
	greeks := func(spot, elapsed float64) (value, delta float64) {
		put := bsm.Option{Type: bsm.Put, Spot: spot, Strike: 85, Time: 0.5 - elapsed, Vol: c.Vol(0.5, 85), Rate: 0.04, Yield: c.Yield(0.5)}.Greeks()
		call := bsm.Option{Spot: spot, Strike: 115, Time: 1 - elapsed, Vol: c.Vol(1, 115), Rate: 0.04, Yield: c.Yield(1)}.Greeks()
		return call.Value - put.Value, call.Delta - put.Delta
	}
	cost, _ := greeks(100, 0)
	for _, row := range rows {
		value, delta := greeks(row[0], row[1])
		for i, want := range []float64{value, delta, value - cost} {
			testkit.Near(t, "a risk reversal", row[2+i], want, 1e-12)
		}
	}
}

func TestSubtitlesSayWhatTheChainGives(t *testing.T) {
	for keys, want := range map[string]string{
		"x: {param: time, values: [1m, 1y]}\n  measures: [implied_vol]":              "truck at the forward; forwards and vols from the ACME chain",
		"base: {strike: 90, time: 1y, vol: 50%}\n  kind: table\n  measures: [value]": "; forwards from the ACME chain",
		"kind: smile\n  expiries: [2027-03-19]":                                      "1 of 6 expiries",
	} {
		if result, _ := chainNumbers(t, keys); !strings.Contains(markup.Plain(result.Chart.Subtitle), want) {
			t.Errorf("%s has the subtitle %q", keys, result.Chart.Subtitle)
		}
	}
}

func TestWhatCannotGoWithAChain(t *testing.T) {
	const line = "x: {param: strike, from: 80, to: 120}"
	for want, keys := range map[string][]string{
		"already allow for dividends":     {line, "base: {time: 1y}", "series: {yield: [1%, 2%]}"},
		"vols are lognormal":              {line, "base: {time: 1y, model: bachelier}"},
		"no value for time":               {line},
		"takes its chain from base":       {line, "chain: " + inventedChain},
		"no usable quotes for 2027-01-01": {"kind: smile", "expiries: 2027-01-01"},
		"s.yaml:5:10: there is no file":   {"kind: smile", "chain: none.csv"},
	} {
		if _, err := onChain(keys...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v gives %v", keys, err)
		}
	}
}

func TestAChainIsAnInput(t *testing.T) {
	folder, quotes := t.TempDir(), testkit.Read(t, inventedChain)
	load := func(quotes []byte) *scenario.Scenario {
		testkit.Write(t, filepath.Join(folder, "q.csv"), quotes)
		s, err := scenario.Parse(filepath.Join(folder, "s.yaml"), []byte("figures: [{name: f, kind: smile, chain: [q.csv]}]"), nil)
		if err != nil {
			t.Fatal(err)
		}
		return s
	}
	if first := load(quotes); !slices.Contains(first.Inputs, filepath.Join(folder, "q.csv")) || bytes.Equal(first.Digest, load(append(quotes, '\n')).Digest) {
		t.Errorf("the inputs are %v, or the digest leaves the chain out", first.Inputs)
	}
}
