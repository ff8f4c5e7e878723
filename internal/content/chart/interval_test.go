package chart

import (
	"math"
	"slices"
	"testing"
)

func TestExtremesAreOfTheFiniteValues(t *testing.T) {
	values := []float64{3, -2, 5, 1, 0, 4, 7, 2, -1, 6}
	for _, stray := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		for at := range len(values) + 1 {
			if got := Extremes(slices.Insert(slices.Clone(values), at, stray)); got != (Interval{-2, 7}) {
				t.Errorf("with %v at %d: got %v", stray, at, got)
			}
		}
		if got := Extremes(slices.Repeat([]float64{stray}, 9)); !got.Empty() {
			t.Errorf("all %v: got %v", stray, got)
		}
	}
}
