package measure

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/option/param"
	"github.com/greekplot/greekplot/internal/testkit"
	"github.com/greekplot/greekplot/internal/testkit/property"
)

func mustLookup(t rapid.TB, name string) Def {
	t.Helper()
	d, err := Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func evaluate(t rapid.TB, at param.Point, market bool, name string) float64 {
	t.Helper()
	out := [][]float64{{0}}
	NewEvaluator([]Def{mustLookup(t, name)}, market, 1).At(&at, out, 0)
	return out[0][0]
}

// The option is Hull's running example, whose Greeks he gives to these digits.
func TestTextbookValuesInBothUnits(t *testing.T) {
	at := param.Point{Option: bsm.Option{Spot: 49, Strike: 50, Time: 0.3846, Vol: 0.2, Rate: 0.05}, Cost: 2, Price: 2.4}
	for _, c := range []struct {
		name                  string
		raw, within, perPoint float64
	}{
		{"value", 2.40, 0.005, 1}, {"pnl", 0.40, 0.005, 1}, {"delta", 0.522, 0.0005, 1}, {"gamma", 0.066, 0.0005, 1},
		{"theta", -4.31, 0.005, 365}, {"d_t", -4.31, 0.005, 365}, {"d_time", 4.31, 0.005, 365},
		{"vega", 12.1, 0.05, 100}, {"rho", 8.91, 0.005, 100}, {"d1", 0.0542, 0.00005, 1}, {"implied_vol", 0.2, 0.0005, 1},
	} {
		testkit.Near(t, c.name, evaluate(t, at, false, c.name), c.raw, c.within)
		testkit.Near(t, c.name+" in market units", evaluate(t, at, true, c.name), c.raw/c.perPoint, c.within/c.perPoint)
	}
}

// Its company decides how much of the model is computed, and so by which path.
func TestAMeasureIsTheSameInAnyCompanyAndAlongALadder(t *testing.T) {
	names := rapid.SampledFrom(Names(append(Named(), Partials()...)))
	property.Check(t, 500, func(t *rapid.T) {
		at := param.Point{Price: 12, Cost: 3, Option: bsm.Option{
			Type: bsm.Type(rapid.IntRange(0, 1).Draw(t, "type")), Payoff: bsm.Payoff(rapid.IntRange(0, 2).Draw(t, "payoff")),
			Strike: 100, Time: rapid.Float64Range(0.1, 3).Draw(t, "time"), Vol: 0.3, Rate: 0.05, Yield: 0.02,
		}}
		spots, market := rapid.SliceOfN(rapid.Float64Range(70, 140), 1, 3).Draw(t, "spots"), rapid.Bool().Draw(t, "market")
		var defs []Def
		var out [][]float64
		for _, name := range rapid.SliceOfN(names, 1, 4).Draw(t, "measures") {
			defs, out = append(defs, mustLookup(t, name)), append(out, make([]float64, len(spots)))
		}
		NewEvaluator(defs, market, len(spots)).Along(&at, spots, bsm.NewLadder(spots), out)
		for i, d := range defs {
			for j, spot := range spots {
				at.Option.Spot = spot
				got, want := out[i][j], evaluate(t, at, market, d.Name)
				if math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 1e-9*(1+math.Abs(want)) {
					t.Fatalf("%s at %v is %v, but alone %v", d.Name, spot, got, want)
				}
			}
		}
	})
}

func TestPastExpiryOnlyThePayoffRemains(t *testing.T) {
	at := param.Point{Option: bsm.Option{Spot: 110, Strike: 100, Vol: 0.3, Rate: 0.05}, Expired: true}
	for name, want := range map[string]float64{"value": 10, "delta": 1, "dual_delta": -1, "theta": 0} {
		testkit.Near(t, name, evaluate(t, at, false, name), want, 1e-12)
	}
}

func TestAmericanOffersExactlyTheDerivativesThatItComputes(t *testing.T) {
	at := param.Point{Option: bsm.Option{Exercise: bsm.American, Type: bsm.Put, Spot: 100, Strike: 100, Time: 1, Vol: 0.3, Rate: 0.05}}
	if count := len(Partials()); count != 83 {
		t.Fatalf("%d derivatives, want 83", count)
	}
	for _, d := range Partials() {
		if got, err := evaluate(t, at, false, d.Name), d.CheckFor(at.Option); math.IsNaN(got) != (err != nil) {
			t.Errorf("%s is %v, with the error %v", d.Name, got, err)
		}
	}
}

func TestUnknownNamesAreExplained(t *testing.T) {
	for name, want := range map[string]string{
		"gama": `"gamma"`, "delta,gamma": "in brackets", "xyzzy": "greekplot measures",
		"d_spto": `"spot"`, "d_spot_spot_vol_vol": "order 4",
	} {
		if _, err := Lookup(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %s", name, err, want)
		}
	}
}

func TestWording(t *testing.T) {
	market := Units{Market: true}
	for _, c := range []struct {
		name          string
		units         Units
		heading, unit string
	}{
		{"theta", Units{}, "Theta, $Θ$", "per year"},
		{"charm", market, "Charm, $∂^2V/∂S∂t$", "delta per day"},
		{"volga", market, "Vomma, $∂^2V/∂σ^2$", "vega per point of volatility"},
		{"vega", Units{Market: true, Model: bsm.Bachelier}, "Vega, $ν$", "per 1.00 of volatility"},
		{"d_t_rate_time", market, "$∂^3V/∂τ∂r∂t$", "per day², per point of rate"},
	} {
		if d := mustLookup(t, c.name); d.Heading() != c.heading || d.Unit(c.units) != c.unit {
			t.Errorf("%s: %q in %q, want %q in %q", c.name, d.Heading(), d.Unit(c.units), c.heading, c.unit)
		}
	}
}
