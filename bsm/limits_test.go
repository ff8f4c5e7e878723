package bsm

import (
	"math"
	"testing"

	"github.com/greekplot/greekplot/bsm/internal/normal"
	"github.com/greekplot/greekplot/bsm/internal/taylor"
)

// Prices are near 1 so that one absolute tolerance suits every derivative.
var edgeBase = Option{Spot: 2, Strike: 2, Time: 0.8, Vol: 0.3, Rate: 0.05, Yield: 0.02}

// approaches reports whether two values on the way to an edge, the second
// much the closer, bear out a limit.
func approaches(limit, near, nearer float64) bool {
	if math.IsInf(limit, 0) {
		return near*limit > 0 && nearer/near > 2
	}
	return within(nearer, limit, 1e-5, 1e-6) || math.Abs(nearer-limit) < math.Abs(near-limit)/2.5
}

func checkLimits(t *testing.T, edge Option, p Param, near, nearer float64) {
	t.Helper()
	limits, a, b := edge.Derivatives(), edge.with(p, near).Derivatives(), edge.with(p, nearer).Derivatives()
	// A term that grows without limit may start small, so look closer for those.
	farOn, furtherOn := edge.with(p, near/100).Derivatives(), edge.with(p, nearer/100).Derivatives()
	for i, m := range taylor.Monomials {
		limit, a, b := limits.partials[i], &a, &b
		if math.IsInf(limit, 0) {
			a, b = &farOn, &furtherOn
		}
		if limit == 0 && math.Signbit(limit) {
			t.Errorf("%s: %v is -0", edge.describe(), nameOf(m))
		}
		if math.IsInf(limit, 0) && b.partials[i] == limit {
			continue
		}
		if !approaches(limit, a.partials[i], b.partials[i]) {
			t.Errorf("%s: %v = %v, but it is %v and then %v as %v falls", edge.describe(), nameOf(m), limit, a.partials[i], b.partials[i], p)
		}
	}
	for i, got := range edge.Greeks().list() {
		if want := limits.greeks().list()[i]; !within(got, want, 1e-13, 1e-15) || got == 0 && math.Signbit(got) {
			t.Errorf("%s: closed-form %s = %v, want %v", edge.describe(), greekNames[i], got, want)
		}
	}
	if got := edge.Value(); !within(got, limits.Partial(), 1e-14, 0) {
		t.Errorf("%s: Value = %v, want %v", edge.describe(), got, limits.Partial())
	}
	if got := edge.PDEResidual(); !within(got, 0, 0, 1e-13) {
		t.Errorf("%s: PDE residual = %v", edge.describe(), got)
	}
}

func TestLimitsAwayFromTheMoney(t *testing.T) {
	edges := []Param{Spot, Strike, Time, Vol}
	for _, spot := range []float64{1.5, 2.5} {
		eachContract(edgeBase.with(Spot, spot), func(o Option) {
			for _, p := range edges {
				for _, other := range edges {
					if edge := o.with(p, 0).with(other, 0); edge.Spot != edge.Strike {
						checkLimits(t, edge, p, 1e-7, 1e-9)
					}
				}
			}
		})
	}
}

func TestLimitsAtTheMoney(t *testing.T) {
	// The last two make the leading terms of d1 or d2 cancel.
	for _, rates := range [][2]float64{{0.05, 0.02}, {-0.01, 0.07}, {0, 0}, {0.125, 0}, {0, 0.125}} {
		eachContract(edgeBase.with(Vol, 0.5).with(Rate, rates[0]).with(Yield, rates[1]), func(o Option) {
			checkLimits(t, o.with(Time, 0), Time, 1e-3, 1e-4)
			checkLimits(t, o.with(Time, 0).with(Vol, 0), Vol, 1e-1, 1e-2)
			checkLimits(t, o.with(Vol, 0).with(Strike, o.Forward()), Vol, 6e-2, 1.5e-2)
		})
	}
}

func TestLimitsWithDividends(t *testing.T) {
	base := edgeBase.with(Spot, 2.25)
	base.Dividends = []Dividend{{0, 0.25}}
	eachContract(base, func(o Option) {
		checkLimits(t, o.with(Time, 0), Time, 1e-3, 1e-4)
		checkLimits(t, o.with(Vol, 0).with(Strike, o.Forward()), Vol, 6e-2, 1.5e-2)
		checkLimits(t, o.with(Spot, 0.25), Spot, 0.25+1e-7, 0.25+1e-9)
	})
}

func TestTextbookLimits(t *testing.T) {
	put := Option{Type: Put, Strike: 100, Time: 2, Vol: 0.3, Rate: 0.05, Yield: 0.02}
	if g := put.Greeks(); !within(g.Value, 100*math.Exp(-0.1), 1e-15, 0) || !within(g.Delta, -math.Exp(-0.04), 1e-15, 0) {
		t.Errorf("put at spot 0: %+v", g)
	}
	want := Greeks{Delta: -0.5, Gamma: math.Inf(1), Theta: math.Inf(-1)}
	if got := put.with(Spot, 100).with(Time, 0).Greeks(); got != want {
		t.Errorf("put expiring at the money: %+v, want %+v", got, want)
	}
}

func TestNoLimitWhereSpotAndStrikeAreBothZero(t *testing.T) {
	eachContract(edgeBase, func(o Option) {
		if o.Model == Bachelier {
			checkLimits(t, o.with(Spot, 0).with(Strike, 0), Spot, 1e-7, 1e-9)
			return
		}
		limits := o.with(Spot, 0).with(Strike, 0).Derivatives()
		a, b := o.with(Spot, 2e-30).with(Strike, 2.3e-30).Derivatives(), o.with(Spot, 3e-30).with(Strike, 2e-30).Derivatives()
		for i, m := range taylor.Monomials {
			agree := within(a.partials[i], b.partials[i], 0, 1e-12)
			if limit := limits.partials[i]; agree == math.IsNaN(limit) || agree && !within(a.partials[i], limit, 0, 1e-12) {
				t.Errorf("%s: %v = %v at the origin, and %v or %v beside it", o.describe(), nameOf(m), limit, a.partials[i], b.partials[i])
			}
		}
	})
}

func TestOriginAtExpiry(t *testing.T) {
	d := Option{Vol: 0.3, Rate: 0.05}.Derivatives()
	if d.Partial() != 0 || d.Partial(Spot, Vol) != 0 || !math.IsNaN(d.Partial(Spot)) || !math.IsNaN(d.Partial(Spot, Spot)) {
		t.Errorf("value %v, vanna %v, delta %v, gamma %v; want 0, 0, NaN, NaN", d.Partial(), d.Partial(Spot, Vol), d.Partial(Spot), d.Partial(Spot, Spot))
	}
}

func TestMeasuresOnTheEdges(t *testing.T) {
	measures := map[string]func(Option) float64{
		"D1": Option.D1, "D2": Option.D2, "ProbITM": Option.ProbITM, "Density": Option.Density,
		"Forward": Option.Forward, "ATMApprox": Option.ATMApprox,
	}
	for p := range Param(paramCount) {
		measures["elasticity in "+p.String()] = func(o Option) float64 { return o.Elasticity(p) }
	}
	for _, spot := range []float64{1.5, 2, 2.5} {
		eachContract(edgeBase.with(Spot, spot), func(o Option) {
			for _, p := range []Param{Spot, Strike, Time, Vol} {
				edge := o.with(p, 0)
				for name, measure := range measures {
					limit := measure(edge)
					if name[0] == 'e' && edge.Value() == 0 {
						if !math.IsNaN(limit) {
							t.Errorf("%s: %s = %v where the value is 0", edge.describe(), name, limit)
						}
					} else if near, nearer := measure(o.with(p, 1e-4)), measure(o.with(p, 1e-12)); !approaches(limit, near, nearer) {
						t.Errorf("%s: %s = %v, but it is %v and then %v", edge.describe(), name, limit, near, nearer)
					}
				}
			}
			if got, want := o.PayoffNow(), o.with(Time, 0).Value(); got != want {
				t.Errorf("%s: PayoffNow = %v, want %v", o.describe(), got, want)
			}
		})
	}
}

func TestPricesOfAnySize(t *testing.T) {
	eachContract(edgeBase.with(Spot, 2.2), func(o Option) {
		usual := o.Derivatives()
		for _, e := range []int{-900, -300, 300, 900} {
			scaled := o.with(Spot, math.Ldexp(o.Spot, e)).with(Strike, math.Ldexp(o.Strike, e))
			if o.Model == Bachelier {
				scaled.Vol = math.Ldexp(o.Vol, e)
			}
			d := scaled.Derivatives()
			for i, m := range taylor.Monomials {
				degree := 1
				if o.Payoff == Digital {
					degree = 0
				}
				for _, p := range paramsOf(m) {
					if new(o.valuation()).isPrice(p) {
						degree--
					}
				}
				if want := math.Ldexp(usual.partials[i], degree*e); !within(d.partials[i], want, 1e-12, 0) {
					t.Errorf("%s: %v = %v, want %v", scaled.describe(), nameOf(m), d.partials[i], want)
				}
			}
		}
	})
}

func TestTinyWidthsKeepTheirDigits(t *testing.T) {
	for _, vol := range []float64{1e-8, 1e-20, 1e-60} {
		o := Option{Spot: 100, Strike: 100, Time: 1, Vol: vol}
		d := o.Derivatives()
		for name, c := range map[string][2]float64{
			"value":  {o.Value(), 100 * vol * normal.InvSqrt2Pi},
			"delta":  {d.Partial(Spot), 0.5 + vol*normal.InvSqrt2Pi/2},
			"gamma":  {d.Partial(Spot, Spot), normal.InvSqrt2Pi / (100 * vol)},
			"vanna":  {d.Partial(Spot, Vol), normal.InvSqrt2Pi / 2},
			"ultima": {d.Partial(Vol, Vol, Vol), -25 * normal.InvSqrt2Pi},
		} {
			if !within(c[0], c[1], 1e-12, 0) {
				t.Errorf("vol %g: %s = %v, want %v", vol, name, c[0], c[1])
			}
		}
	}
}
