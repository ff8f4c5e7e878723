//go:build !amd64 || purego

package bsm

import "github.com/greekplot/greekplot/bsm/internal/normal"

func (f *plainFormula) inFours(*normal.Table, *Ladder, []float64, []float64) (tried, finished bool) {
	return false, false
}
