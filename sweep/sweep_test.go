package sweep

import (
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/testkit"
	"github.com/greekplot/greekplot/internal/testkit/property"
)

var withYield = bsm.Option{Spot: 105, Strike: 100, Time: 0.75, Vol: 0.25, Rate: 0.04, Yield: 0.015}

func evaluate(t *testing.T, subject Subject, x Axis, names ...string) *Grid {
	t.Helper()
	plan := Plan{X: x, Series: []Series{{Subject: subject}}}
	for _, name := range names {
		plan.Measures = append(plan.Measures, Measure{Name: name})
	}
	grid, err := plan.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return grid
}

func one(t *testing.T, subject Option, name string) float64 {
	t.Helper()
	return evaluate(t, subject, Axis{Param: Elapsed, Values: []float64{0}}, name).Values(0, 0)[0]
}

func TestAxesHitTheirEndsAndRoundNumbers(t *testing.T) {
	if got := Linear(Vol, 0, 0.6, 7).Values; !slices.Equal(got, []float64{0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6}) {
		t.Errorf("linear: %v", got)
	}
	if got := Logarithmic(Spot, 0.01, 100, 5).Values; !slices.Equal(got, []float64{0.01, 0.1, 1, 10, 100}) {
		t.Errorf("logarithmic: %v", got)
	}
	property.Check(t, 2000, func(t *rapid.T) {
		scale := math.Pow10(rapid.IntRange(-20, 19).Draw(t, "magnitude"))
		from, points := rapid.Float64Range(-4, 4).Draw(t, "from")*scale, rapid.IntRange(2, 301).Draw(t, "points")
		to := from + scale*math.Pow10(-rapid.IntRange(0, 8).Draw(t, "narrowness"))
		values := Linear(Spot, from, to, points).Values
		if values[0] != from || values[points-1] != to || !slices.IsSorted(values) || len(slices.Compact(values)) != points {
			t.Fatalf("%d points from %v to %v: %v", points, from, to, values)
		}
	})
}

// Every name, in both unit systems, must lead to the reference table's column.
func TestNamesAndUnitsAgainstTheReference(t *testing.T) {
	rows, err := csv.NewReader(strings.NewReader(string(testkit.Read(t, "../bsm/testdata/vanilla.csv")))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	named := map[string]string{
		"delta": "d_spot", "theta": "-d_time", "vega": "d_vol", "rho": "d_rate", "dividend_rho": "d_yield", "epsilon": "d_yield", "dual_delta": "d_strike",
		"gamma": "d_spot_spot", "charm": "-d_spot_time", "vanna": "d_spot_vol", "veta": "-d_time_vol", "vomma": "d_vol_vol", "volga": "d_vol_vol",
		"vera": "d_vol_rate", "dual_gamma": "d_strike_strike", "speed": "d_spot_spot_spot", "color": "-d_spot_spot_time", "zomma": "d_spot_spot_vol",
		"ultima": "d_vol_vol_vol", "value": "value", "d_t": "-d_time", "d_t_t": "d_time_time", "d_yield_t_spot": "-d_spot_time_yield", "d_t_time": "-d_time_time",
	}
	for _, d := range measure.Partials() {
		named[d.Name] = d.Name
	}
	if len(named) != 24+83 {
		t.Fatalf("there are %d names", len(named))
	}
	for _, row := range rows[1:11] {
		cell := func(column string) float64 {
			value, _ := strconv.ParseFloat(row[slices.Index(rows[0], column)], 64)
			return value
		}
		option := bsm.Option{Spot: cell("spot"), Strike: cell("strike"), Time: cell("time"), Vol: cell("vol"), Rate: cell("rate"), Yield: cell("yield")}
		if row[0] == "put" {
			option.Type = bsm.Put
		}
		for name, column := range named {
			column, negated := strings.CutPrefix(column, "-")
			want := cell(column)
			if negated {
				want = -want
			}
			testkit.Near(t, name, one(t, Option{Base: option}, name), want, 1e-12+1e-9*math.Abs(want))
			points := strings.Count(column, "vol") + strings.Count(column, "rate") + strings.Count(column, "yield")
			want /= math.Pow(365, float64(strings.Count(column, "time"))) * math.Pow10(2*points)
			ladder := evaluate(t, Option{Base: option, Units: Market}, Axis{Param: Spot, Values: []float64{option.Spot}}, name)
			testkit.Near(t, name+" in market units", ladder.Values(0, 0)[0], want, 1e-12+1e-9*math.Abs(want))
		}
		for _, p := range measure.Params {
			want := cell("d_"+p.String()) * cell(p.String()) / cell("value")
			testkit.Near(t, "elasticity in "+p.String(), one(t, Option{Base: option, Units: Market}, "elasticity_"+p.String()), want, 1e-8*math.Abs(want))
		}
	}
}

func TestOtherMeasures(t *testing.T) {
	o := withYield
	forward, width, discount := 105*math.Exp(0.025*0.75), 0.25*math.Sqrt(0.75), math.Exp(-0.03)
	d2 := math.Log(forward/100)/width - width/2
	cdf := func(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }
	value := discount * (forward*cdf(d2+width) - 100*cdf(d2))
	for name, want := range map[string]float64{
		"d1": d2 + width, "d2": d2, "forward": forward, "payoff_now": 5, "time_value": value - 5, "prob_itm": cdf(d2),
		"density": math.Exp(-d2*d2/2) / math.Sqrt(2*math.Pi) / (100 * width), "borrowing": 100 * discount * cdf(d2), "pde_residual": 0,
		"atm_approx": discount * forward * width / math.Sqrt(2*math.Pi), "implied_vol": 0.25, "pnl": 0, "yield": 0.015,
	} {
		testkit.Near(t, name, one(t, Option{Base: o, Price: value, Units: Market}, name), want, 1e-10)
	}

	o.Vol = math.NaN()
	testkit.Near(t, "the value at the implied vol", one(t, Option{Base: o, Price: 12}, "value"), 12, 1e-10)
	if got := one(t, Option{Base: o, Price: 1}, "delta"); !math.IsNaN(got) {
		t.Errorf("a price below its bound gives a delta of %v", got)
	}
	o.Model, o.Vol = bsm.Bachelier, 20
	testkit.Near(t, "a Bachelier vega in market units", one(t, Option{Base: o, Units: Market}, "vega"), o.Greeks().Vega, 1e-15)
}

func TestElapsedMovesExpiryAndDividends(t *testing.T) {
	o := withYield
	o.Dividends = []bsm.Dividend{{Time: 0.25, Amount: 2}, {Time: 0.6, Amount: 3}}
	grid := evaluate(t, Option{Base: o}, Axis{Param: Elapsed, Values: []float64{0.5, 0.75, 2}}, "value", "pnl", "theta", "delta")
	later := withYield
	later.Time, later.Dividends = 0.25, []bsm.Dividend{{Time: 0.1, Amount: 3}}
	for j, want := range []float64{later.Value(), 5, 5} {
		testkit.Near(t, "value", grid.Values(0, 0)[j], want, 1e-12)
		testkit.Near(t, "pnl", grid.Values(0, 1)[j], want-o.Value(), 1e-12)
	}
	testkit.Near(t, "theta at expiry", grid.Values(0, 2)[1], 0.015*105-0.04*100, 1e-12)
	testkit.Near(t, "theta after expiry", grid.Values(0, 2)[2], 0, 0)
	testkit.Near(t, "delta after expiry", grid.Values(0, 3)[2], 1, 0)
}

func TestZeroHasNoSign(t *testing.T) {
	grid := evaluate(t, Option{Base: withYield}, Axis{Param: Spot, Values: []float64{0}}, "theta", "d_time", "charm")
	for m := range grid.Plan.Measures {
		if got := grid.Values(0, m)[0]; got != 0 || math.Signbit(got) {
			t.Errorf("%s is %v", grid.Plan.Measures[m].Name, got)
		}
	}
}

func TestGridIsLaidOutByRowsAtAnyJobs(t *testing.T) {
	plan := Plan{
		X: Linear(Spot, 50, 150, blockWidth+7), Y: Linear(Time, 0.1, 2, 5),
		Series:   []Series{{Subject: Option{Base: withYield}}, {Subject: Option{Base: withYield}, Fixed: []Setting{{Vol, 0.5}}}},
		Measures: []Measure{{Name: "half", Expr: "value / 2"}, {Name: "whole", Expr: "2 * half + 0 * time"}},
	}
	for _, plan.Jobs = range []int{1, 2, 5} {
		grid, err := plan.Run(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for s, vol := range []float64{0.25, 0.5} {
			for i, got := range grid.Values(s, 1) {
				o := withYield
				o.Spot, o.Time, o.Vol = plan.X.Values[i%len(plan.X.Values)], plan.Y.Values[i/len(plan.X.Values)], vol
				if !(math.Abs(got-o.Value()) < 1e-11) {
					t.Fatalf("jobs %d, series %d, point %d: %v, not %v", plan.Jobs, s, i, got, o.Value())
				}
			}
		}
	}
}

type spy struct{ asked *[]string }

func (s spy) Bind(_ Axis, names []string) (Row, error) {
	*s.asked = names
	return func([]Setting, [][]float64) {}, nil
}

func TestOnlyWhatIsNeededIsAskedFor(t *testing.T) {
	var asked []string
	_, err := Plan{
		X: Linear(Spot, 1, 2, 2), Series: []Series{{Subject: spy{&asked}}},
		Measures: []Measure{{Name: "gamma"}, {Name: "cash", Expr: "gamma * spot"}, {Name: "more", Expr: "cash + vega"}},
	}.Run(t.Context())
	if want := []string{"gamma", "spot", "vega"}; err != nil || !slices.Equal(asked, want) {
		t.Errorf("asked for %v, with error %v; want %v", asked, err, want)
	}
}

func TestBadPlansAreErrors(t *testing.T) {
	american := withYield
	american.Exercise = bsm.American
	x, series := Linear(Spot, 1, 2, 2), []Series{{Subject: Option{Base: american}}}
	for want, plan := range map[string]Plan{
		"needs values":            {},
		"needs a subject":         {X: x, Series: []Series{{}}, Measures: []Measure{{Name: "value"}}},
		`did you mean "gamma"`:    {X: x, Series: series, Measures: []Measure{{Name: "gama"}}},
		"under American exercise": {X: x, Series: series, Measures: []Measure{{Name: "speed"}}},
		"does not compile":        {X: x, Series: series, Measures: []Measure{{Name: "a", Expr: "1 +"}}},
		"no parameter spot_shift": {X: Linear(SpotShift, 0, 1, 2), Series: series, Measures: []Measure{{Name: "value"}}},
	} {
		if _, err := plan.Run(t.Context()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}
