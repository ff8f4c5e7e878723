package book

import (
	"strings"
	"testing"

	"github.com/greekplot/greekplot/sweep"
)

func sweepOf(t *testing.T, b *Book, plan sweep.Plan, fixed []sweep.Setting, names ...string) *sweep.Grid {
	t.Helper()
	plan.Series = []sweep.Series{{Subject: b, Fixed: fixed}}
	for _, name := range names {
		plan.Measures = append(plan.Measures, sweep.Measure{Name: name})
	}
	grid, err := plan.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return grid
}

func axis(param sweep.Param, values ...float64) sweep.Axis {
	return sweep.Axis{Param: param, Values: values}
}

func TestSweepAgreesWithTheStressGrid(t *testing.T) {
	b, stress := open(t, mixedConfig()), analyse(t, mixedConfig()).Stress
	spots, vols := axis(sweep.SpotShift, stress.SpotShifts...), axis(sweep.VolShift, stress.VolShifts...)
	alongSpot := sweepOf(t, b, sweep.Plan{X: spots, Y: vols}, nil, "pnl", "spot_shift", "vol_shift")
	// A Greek sends the values by the other route.
	alongVol := sweepOf(t, b, sweep.Plan{X: vols, Y: spots}, nil, "pnl", "spot_shift", "vol_shift", "vega")
	for i, spot := range spots.Values {
		for j, vol := range vols.Values {
			for m, want := range []float64{stress.Grid[i][j], spot, vol} {
				near(t, "along spot", alongSpot.Values(0, m)[3*j+i], want)
				near(t, "along vol", alongVol.Values(0, m)[3*i+j], want)
			}
		}
	}
}

func TestUnshiftedSweepGivesTheTotals(t *testing.T) {
	pinned := configOf(t, header+"pinned,ACME,call,100,2026-12-18,-10,,\nother,ACME,put,90,2027-01-15,3,,\n", acmeMarket)
	for _, config := range []Config{mixedConfig(), pinned} {
		totals := analyse(t, config).Totals.Exposure
		for m, want := range append([]float64{0, totals[MarketValue]}, totals[:]...) {
			name := sweepNames()[m]
			near(t, name, sweepOf(t, open(t, config), sweep.Plan{X: axis(sweep.Elapsed, 0)}, nil, name).Values(0, 0)[0], want)
		}
	}
}

func TestSweepPastExpiry(t *testing.T) {
	b := open(t, configOf(t, header+"c,ACME,call,95,2027-01-15,1,,6\n", acmeMarket))
	grid := sweepOf(t, b, sweep.Plan{X: axis(sweep.Elapsed, 1)}, []sweep.Setting{{Param: sweep.SpotShift, Value: 0.1}}, "pnl", "value", "cash_delta", "theta")
	for m, want := range []float64{900, 1500, 11_000, 0} {
		near(t, grid.Plan.Measures[m].Name, grid.Values(0, m)[0], want)
	}
}

func TestBindRefusals(t *testing.T) {
	b := open(t, mixedConfig())
	if _, err := b.Bind(axis(sweep.Spot, 1), []string{"pnl"}); err == nil || !strings.Contains(err.Error(), "write spot_shift") {
		t.Errorf("sweeping spot: %v", err)
	}
	if _, err := b.Bind(axis(sweep.SpotShift, 0), []string{"cash_gama"}); err == nil || !strings.Contains(err.Error(), `did you mean "cash_gamma"`) {
		t.Errorf("a misspelt measure: %v", err)
	}
}
