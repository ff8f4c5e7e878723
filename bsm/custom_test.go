package bsm

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/bsm/internal/taylor"
)

// compareCustom allows for the third derivative in the strike being a difference
// of integrals, which is the least accurate.
func compareCustom(t rapid.TB, o Option, got Derivatives) {
	t.Helper()
	want := o.Derivatives()
	for i, m := range taylor.Monomials {
		tolerance := 1e-6
		if m.Powers[Strike] == 3 {
			tolerance = 1e-5
		}
		if !within(got.partials[i], want.partials[i], tolerance, tolerance*o.usualSize(m)) {
			t.Errorf("%s: %v = %.12g, want %.12g", o.describe(), nameOf(m), got.partials[i], want.partials[i])
		}
	}
}

func TestCustomPayoffMatchesClosedForms(t *testing.T) {
	forAll(t, 300, func(t *rapid.T, s sampler) {
		o := s.european()
		custom := o.paying(o.writtenOut())
		compareCustom(t, o, custom.Derivatives())
		if got, want := custom.Value(), o.Value(); !within(got, want, 1e-10, 0) {
			t.Errorf("%s: value %v, want %v", o.describe(), got, want)
		}
		if got, want := custom.ProbITM(), o.ProbITM(); o.Payoff != AssetDigital && !within(got, want, 1e-10, 0) {
			t.Errorf("%s: chance of paying %v, want %v", o.describe(), got, want)
		}
	})
}

// A payoff that breaks at twice its strike gives the quadrature no hint.
func TestCustomPayoffFindsBreaksAwayFromTheStrike(t *testing.T) {
	forAll(t, 300, func(t *rapid.T, s sampler) {
		o := s.european()
		payoff := o.writtenOut()
		got := o.with(Strike, o.Strike/2).paying(func(final, half float64) float64 { return payoff(final, 2*half) }).Derivatives()
		for i, m := range taylor.Monomials {
			got.partials[i] = math.Ldexp(got.partials[i], -int(m.Powers[Strike]))
		}
		compareCustom(t, o, got)
	})
}

func TestCustomPayoffsWithKnownValues(t *testing.T) {
	o := Option{Spot: 100, Strike: 100, Time: 0.7, Vol: 0.3, Rate: 0.05, Yield: 0.02}
	digital := func(strike float64) float64 {
		d := o.with(Strike, strike)
		d.Payoff = Digital
		return d.Value()
	}
	call := func(strike float64) float64 { return o.with(Strike, strike).Value() }
	var stairs float64
	for step := 1.0; step < 1500; step++ {
		stairs += digital(step)
	}
	// The square of a lognormal price is lognormal with twice the vol.
	squared := Option{Spot: 1e4, Strike: 1e4, Time: o.Time, Vol: 2 * o.Vol, Rate: o.Rate, Yield: 2*o.Yield - o.Rate - o.Vol*o.Vol}
	for name, c := range map[string]struct {
		payoff func(s, k float64) float64
		want   float64
	}{
		"power call":       {func(s, k float64) float64 { return max(s*s-k*k, 0) }, squared.Value()},
		"log contract":     {func(s, k float64) float64 { return math.Log(s / k) }, math.Exp(-0.035) * (0.03 - 0.045) * 0.7},
		"narrow butterfly": {func(s, k float64) float64 { return max(0.05-math.Abs(s-k), 0) }, call(99.95) - 2*call(100) + call(100.05)},
		"corridor":         {func(s, _ float64) float64 { return max(1-math.Floor(math.Abs(s-111)), 0) }, digital(110) - digital(112)},
		"staircase":        {func(s, _ float64) float64 { return math.Floor(s) }, stairs},
		"far tail":         {func(s, _ float64) float64 { return max(s-9000, 0) }, call(9000)},
		"noisy arithmetic": {func(s, k float64) float64 { return max((s+1e6)-(k+1e6), 0) }, call(100)},
		"nothing":          {func(_, _ float64) float64 { return 0 }, 0},
	} {
		if got := o.paying(c.payoff).Value(); !within(got, c.want, 1e-8, 0) {
			t.Errorf("%s = %.12g, want %.12g", name, got, c.want)
		}
	}
}

func TestUnrulyCustomPayoffsGiveNaN(t *testing.T) {
	const mostCalls = 800_000
	o := Option{Spot: 100, Strike: 100, Time: 1, Vol: 0.3}
	for name, payoff := range map[string]func(s, k float64) float64{
		"undefined":      func(s, k float64) float64 { return math.Sqrt(s - k) },
		"infinite":       func(_, _ float64) float64 { return math.Inf(1) },
		"no expectation": func(s, _ float64) float64 { return math.Exp(s) },
		"oscillating":    func(s, _ float64) float64 { return math.Sin(1e9 * s) },
	} {
		calls := 0
		d := o.paying(func(s, k float64) float64 { calls++; return payoff(s, k) }).Derivatives()
		if !math.IsNaN(d.Partial()) || !math.IsNaN(d.Partial(Spot)) || calls > mostCalls {
			t.Errorf("%s: value %v and delta %v after %d calls", name, d.Partial(), d.Partial(Spot), calls)
		}
	}
}

func TestCustomPayoffOnTheEdges(t *testing.T) {
	base := Option{Spot: 2, Strike: 2, Time: 0.8, Vol: 0.3, Rate: 0.05, Yield: 0.02}
	eachContract(base, func(o Option) {
		atForward := o.with(Vol, 0).with(Strike, o.Forward())
		for _, edge := range []Option{
			o.with(Time, 0), atForward, o.with(Spot, 0),
			o.with(Time, 0).with(Spot, 2.1), o.with(Vol, 0).with(Spot, 1.8), o.with(Time, 1e-9).with(Spot, 2.5),
		} {
			got, want := edge.paying(o.writtenOut()).Derivatives(), edge.Derivatives()
			onBreak := edge.Forward() == edge.Strike
			if onBreak && edge.Time == 0 {
				want.partials[0] = 0 // as written, where a digital pays half
				if value := edge.paying(o.writtenOut()).Value(); value != 0 {
					t.Errorf("%s: the value is %v", edge.describe(), value)
				}
			}
			for i, m := range taylor.Monomials {
				if onBreak && m.Powers[Strike] > 0 {
					want.partials[i] = math.NaN()
				}
				if g, w := got.partials[i], want.partials[i]; !within(g, w, 1e-6, 1e-6) && !(math.IsNaN(g) && math.IsNaN(w)) {
					t.Errorf("%s: %v = %v, want %v", edge.describe(), nameOf(m), g, w)
				}
			}
		}
	})
}

func TestCurvedCustomPayoffAtExpiry(t *testing.T) {
	const power = 2.5
	o := Option{Spot: 3, Strike: 1, Vol: 0.3, Rate: 0.05, Yield: 0.02}
	d := o.paying(func(s, _ float64) float64 { return math.Pow(s, power) }).Derivatives()
	// The value grows exponentially with the time to expiry.
	growth := power*(o.Rate-o.Yield) + power*(power-1)*o.Vol*o.Vol/2 - o.Rate
	want := math.Pow(o.Spot, power)
	for order, by := range [][]Param{{}, {Time}, {Time, Time}, {Time, Time, Time}} {
		if got := d.Partial(by...); !within(got, want, 1e-5, 0) {
			t.Errorf("derivative %d in time = %v, want %v", order, got, want)
		}
		want *= growth
	}
}

func TestCustomPayoffReturnsAtTheSmallestSpot(t *testing.T) {
	calls := 0
	Option{Spot: 5e-324, Strike: 0.01, Time: 1e-100, Vol: 1e-100}.paying(func(final, strike float64) float64 {
		if calls++; calls > 1e6 {
			t.Fatal("the search for the payoff's shape does not end")
		}
		return max(final-strike, 0)
	}).Value()
}
