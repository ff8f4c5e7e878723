//go:build !purego

package bsm

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

func TestAssemblyMatchesThePortableLoop(t *testing.T) {
	if !hasAVX2 {
		t.Skip("this processor lacks AVX2")
	}
	forAll(t, 2000, func(t *rapid.T, s sampler) {
		o := s.european()
		o = Option{Type: o.Type, Asset: o.Asset, Strike: o.Strike, Time: o.Time, Rate: o.Rate, Yield: o.Yield}
		count := 4 + s.IntN(20)
		spots, vols, got, want := make([]float64, count), make([]float64, count), make([]float64, count), make([]float64, count)
		for i := range spots {
			spots[i], vols[i] = o.Strike*s.logBetween(0.3, 3), s.logBetween(0.02, 2)
		}
		odd := []float64{0, -1, math.NaN(), math.Inf(1), 1e-9, 1e300}
		spots[s.IntN(count)], vols[s.IntN(count)] = odd[s.IntN(len(odd))], odd[s.IntN(len(odd))]
		o.ValuesAtVols(NewLadder(spots), vols, got)
		hasAVX2 = false
		o.ValuesAtVols(NewLadder(spots), vols, want)
		hasAVX2 = true
		for i := range spots {
			// A value is the difference of two legs, each right to its last digits.
			if !sameOrClose(got[i], want[i], 1e-200) || math.Abs(got[i]-want[i]) > 2e-15*(spots[i]+o.Strike+want[i]) {
				t.Errorf("%s: %v at spot %v and vol %v; want %v", o.describe(), got[i], spots[i], vols[i], want[i])
			}
		}
	})
}
