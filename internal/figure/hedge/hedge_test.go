package hedge

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/testkit"
)

func TestErrorVanishesAsTheRootOfTheCount(t *testing.T) {
	stock := bsm.Option{Spot: 100, Strike: 100, Time: 1, Vol: 0.3, Rate: 0.05, Yield: 0.03}
	future, normal := stock, stock
	future.Asset, future.Yield, future.Type = bsm.Future, 0, bsm.Put
	normal.Model, normal.Vol = bsm.Bachelier, 30
	for name, e := range map[string]Experiment{
		"risk-neutral": {Option: stock}, "rising": {Option: stock, Drift: new(0.15)}, "future": {Option: future, Drift: new(-0.1)}, "bachelier": {Option: normal},
	} {
		e.Seed, e.Paths, e.Rebalances = 1, 2500, []int{25, 100}
		result, err := e.Simulate(t.Context(), 0, nil)
		if err != nil {
			t.Fatal(err)
		}
		fine := result.Runs[1]
		testkit.Near(t, name+": ratio of spreads", result.Runs[0].Spread/fine.Spread, 2, 0.2)
		testkit.Near(t, name+": mean error", stat.Mean(fine.Errors, nil), 0, 0.1*fine.Spread)
		// Kamal and Derman's estimate: √(π/4)·σ·vega/√n.
		estimate := math.Sqrt(math.Pi/4) * e.Option.Vol * e.Option.Greeks().Vega / 10
		testkit.Near(t, name+": spread", fine.Spread, estimate, 0.15*estimate)
		testkit.Near(t, name+": mean payoff", result.MeanPayoff, e.Option.Value(), 3*result.StandardError)
		if path := fine.Example; len(path) != 101 || path[0].HedgingError() != 0 || path[100].HedgingError() != fine.Errors[0] {
			t.Errorf("%s: the example has %d moments and starts at %+v", name, len(path), path[0])
		}
	}
}
