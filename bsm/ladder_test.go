package bsm

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/bsm/internal/taylor"
)

func sameOrClose(got, want, absolute float64) bool {
	if math.IsNaN(want) {
		return math.IsNaN(got)
	}
	return within(got, want, 1e-9, absolute) && !(got == 0 && math.Signbit(got))
}

func TestLadderMatchesOneSpotAtATime(t *testing.T) {
	forAll(t, 400, func(t *rapid.T, s sampler) {
		i := s.IntN(40)
		o := s.european()
		switch i % 20 {
		case 0:
			o.Custom = o.writtenOut()
		case 1:
			o.Exercise, o.Model, o.Payoff, o.Dividends = American, Lognormal, Vanilla, nil
			o.Vol = 0.3
		case 2:
			o.Time = 0
		case 3:
			o.Vol = 0
		case 4:
			o.Vol = -1
		case 5, 6, 7, 8, 9, 10:
			o = Option{Type: o.Type, Asset: o.Asset, Strike: o.Strike, Time: o.Time, Vol: s.logBetween(0.01, 2), Rate: o.Rate * float64(i/20%2), Yield: o.Yield}
		}
		spots := []float64{0, -1, math.NaN(), math.Inf(1), o.Strike, 1e-300, 1e300}
		for range 10 {
			spots = append(spots, o.Strike*s.logBetween(0.5, 2))
		}
		ladder, n := NewLadder(spots), len(spots)
		values, greeks, derivatives := make([]float64, n), make([]Greeks, n), make([]Derivatives, n)
		o.Spot = math.NaN()
		o.ValuesAt(ladder, values)
		o.GreeksAt(ladder, greeks)
		o.DerivativesAt(ladder, derivatives)
		for k, spot := range spots {
			one := o.with(Spot, spot)
			if want := one.Value(); !sameOrClose(values[k], want, 1e-200) {
				t.Errorf("%s: value %v, want %v", one.describe(), values[k], want)
			}
			for g, want := range one.Greeks().list() {
				if got := greeks[k].list()[g]; !sameOrClose(got, want, 1e-200) {
					t.Errorf("%s: %s = %v, want %v", one.describe(), greekNames[g], got, want)
				}
			}
			for term, want := range one.Derivatives().partials {
				if got := derivatives[k].partials[term]; !sameOrClose(got, want, 0) {
					t.Errorf("%s: %v = %v, want %v", one.describe(), nameOf(taylor.Monomials[term]), got, want)
				}
			}
		}
	})
}

func TestVolsOfALadderMatchOneAtATime(t *testing.T) {
	forAll(t, 200, func(t *rapid.T, s sampler) {
		o := s.european()
		if i := s.IntN(20); i < 10 {
			o = Option{Type: o.Type, Asset: o.Asset, Strike: o.Strike, Time: o.Time, Rate: o.Rate, Yield: o.Yield}
			if i == 0 {
				o.Exercise = American
			}
		}
		vols := []float64{0.3, 0.3, 0, 0.2, -1, math.NaN(), 1e-5, 0.3, 50, 0.4, 0.4}
		spots, got, want := make([]float64, len(vols)), make([]float64, len(vols)), make([]float64, 1)
		for i := range spots {
			spots[i] = o.Strike * s.logBetween(0.5, 2)
		}
		o.ValuesAtVols(NewLadder(spots), vols, got)
		for i, vol := range vols {
			if o.with(Vol, vol).ValuesAt(NewLadder(spots[i:i+1]), want); !sameOrClose(got[i], want[0], 0) {
				t.Errorf("%s: value %v at spot %v and vol %v, want %v", o.describe(), got[i], spots[i], vol, want[0])
			}
		}
	})
}

func TestLadderKeepsItsOwnSpots(t *testing.T) {
	spots, out := []float64{100}, make([]float64, 1)
	ladder := NewLadder(spots)
	spots[0] = 50
	benchOption.ValuesAt(ladder, out)
	if want := benchOption.with(Spot, 100).Value(); !within(out[0], want, 1e-13, 0) {
		t.Errorf("value %v, want %v", out[0], want)
	}
}

func TestClosedFormsDoNotAllocate(t *testing.T) {
	ladder := NewLadder([]float64{0, 1.9, 2, 50})
	values, greeks := make([]float64, 4), make([]Greeks, 4)
	base := edgeBase
	base.Dividends = []Dividend{{0.1, 0.01}}
	eachContract(base, func(o Option) {
		d := o.Derivatives()
		allocations := testing.AllocsPerRun(5, func() {
			values[0] = d.Partial(Spot, Vol, Time) + o.Value() + o.Greeks().Delta + o.D1()
			if o.Validate() == nil {
				o.ValuesAt(ladder, values)
				o.GreeksAt(ladder, greeks)
				o.with(Time, 0).ValuesAt(ladder, values)
			}
		})
		if allocations > 0 {
			t.Errorf("%s: %v allocations", o.describe(), allocations)
		}
	})
}
