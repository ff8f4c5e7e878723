package hedge

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/testkit"
	"github.com/greekplot/greekplot/internal/testkit/property"
)

func TestLedgerEndsAtTheSimulatedError(t *testing.T) {
	property.Check(t, 200, func(r *rapid.T) {
		o := bsm.Option{
			Spot: 100, Strike: rapid.Float64Range(60, 150).Draw(r, "strike"), Time: rapid.Float64Range(0.02, 3).Draw(r, "time"), Vol: 0.3,
			Rate: rapid.Float64Range(-0.02, 0.1).Draw(r, "rate"), Type: rapid.SampledFrom([]bsm.Type{bsm.Call, bsm.Put}).Draw(r, "type"),
			Payoff: rapid.SampledFrom([]bsm.Payoff{bsm.Vanilla, bsm.Digital, bsm.AssetDigital}).Draw(r, "payoff"),
			Asset:  rapid.SampledFrom([]bsm.Asset{bsm.Stock, bsm.Currency, bsm.Future}).Draw(r, "asset"),
		}
		if o.Asset != bsm.Future {
			o.Yield = rapid.Float64Range(0, 0.1).Draw(r, "yield")
		}
		if rapid.Bool().Draw(r, "bachelier") {
			o.Model, o.Vol = bsm.Bachelier, 30
		}
		e := Experiment{Option: o, Seed: rapid.Uint64().Draw(r, "seed"), Paths: 1, Rebalances: []int{rapid.IntRange(1, 60).Draw(r, "rebalances")}}
		result, err := e.Simulate(t.Context(), 1, nil)
		if err != nil {
			r.Fatal(err)
		}
		run := result.Runs[0]
		if got, want := e.Ledger(run.Example, 1000).Gain(), 1000*run.Errors[0]; !(math.Abs(got-want) < 1e-6) {
			r.Fatalf("the ledger gains %v and the simulation %v", got, want)
		}
	})
}

// The first weeks of Hull's table, in which shares are rounded to hundreds.
func TestLedgerFollowsHull(t *testing.T) {
	e := Experiment{Option: bsm.Option{Spot: 49, Strike: 50, Time: 20.0 / 52, Vol: 0.2, Rate: 0.05}}
	path := make([]State, 21)
	for week, spot := range []float64{49, 48.12, 47.37, 50.25} {
		o := e.Option
		o.Spot, o.Time = spot, float64(20-week)/52
		path[week] = State{Spot: spot, Delta: math.Round(1000*o.Greeks().Delta) / 1000}
	}
	entries := e.Ledger(path, 100_000).Entries
	for week, want := range [][4]float64{{52_200, 2557.8, 2557.8, 2.5}, {-6400, -308, 2252.3, 2.2}, {-5800, -274.7, 1979.8, 1.9}, {19_600, 984.9, 2966.6, 2.9}} {
		got := entries[week]
		for i, value := range []float64{got.Bought, got.Cost / 1000, got.Cumulative / 1000, got.Interest / 1000} {
			testkit.Near(t, fmt.Sprint("week ", week, ", column ", i), value, want[i], 0.11)
		}
	}
}
