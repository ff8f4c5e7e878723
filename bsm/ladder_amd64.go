//go:build !purego

package bsm

import (
	"golang.org/x/sys/cpu"

	"github.com/greekplot/greekplot/bsm/internal/normal"
)

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// inFours is the loop of plainValues, four spots at a time. It leaves NaN where a
// width is not plain or a score is off the table, and has then not finished.
func (f *plainFormula) inFours(t *normal.Table, l *Ladder, vols, out []float64) (tried, finished bool) {
	if !hasAVX2 || len(l.spots) < 4 {
		return false, false
	}
	return true, valuesAVX2(f, &t[len(t)/2], l.spots, l.logs, vols, out[:len(l.spots)], &avx2Constants[0])
}

//go:noescape
func valuesAVX2(f *plainFormula, middle *normal.Cell, spots, logs, vols, out []float64, constants *[4]float64) (finished bool)

// avx2Constants has each number four times, at the offsets that ladder_amd64.s names.
//
// With h = -u²/2 and a = -xu, N(x+u) = N(x) + n(x) u ΣΣ hʲaᵏ / (j! k! (2j+k+1)).
var avx2Constants = func() (fours [25][4]float64) {
	for i, x := range [len(fours)]float64{
		0.5, -0.5, normal.Reach, -normal.Reach, normal.Rounder, narrowestPlain, widestPlain,
		1, 1. / 2, 1. / 6, 1. / 24, 1. / 120, 1. / 720, 1. / 5040, 1. / 40320, // j = 0
		1. / 3, 1. / 4, 1. / 10, 1. / 36, 1. / 168, 1. / 960, // j = 1
		1. / 10, 1. / 12, 1. / 28, 1. / 96, // j = 2
	} {
		fours[i] = [4]float64{x, x, x, x}
	}
	return fours
}()
