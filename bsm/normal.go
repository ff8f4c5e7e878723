package bsm

import (
	"math"
	"sync"
)

const (
	invSqrt2Pi = 1 / (math.Sqrt2 * math.SqrtPi)

	cellsPerUnit = 64
	tableReach   = 8.5 // N rounds to 1 from here up
	middleCell   = tableReach * cellsPerUnit
	cellCount    = 2*middleCell + 1
)

// A normalCell is the Taylor polynomial of the normal distribution function
// about a multiple of 1/cellsPerUnit.
type normalCell [9]float64

// A normalTable gives N and its density to nearly full relative precision
// without an exponential, several times faster than math.Erfc.
type normalTable [cellCount]normalCell

var normals = sync.OnceValue(newNormalTable)

func newNormalTable() *normalTable {
	table := new(normalTable)
	for i := range int(middleCell) + 1 {
		x := (float64(i) - middleCell) / cellsPerUnit
		e := cdfExpansion(x, erfcCDF(x), expPDF(x))
		below, above := &table[i], &table[cellCount-1-i]
		for k := range below {
			below[k], above[k] = e[k], e[k]*float64(2*(k%2)-1) // N(-x) = 1 - N(x)
		}
		above[0] = 1 - e[0]
	}
	return table
}

// erfcCDF is N(x) from math.Erfc, corrected for the rounding of x/√2, which
// the tail would magnify by x².
func erfcCDF(x float64) float64 {
	const high = 0x1.6a09e667f3bcdp-1 // 1/√2 as a float64
	const low = 1/math.Sqrt2 - high
	z := -x * high
	lost := math.FMA(-x, high, -z) - x*low
	return 0.5*math.Erfc(z) - lost*math.Sqrt2*expPDF(x)
}

func expPDF(x float64) float64 { return invSqrt2Pi * math.Exp(-0.5*x*x) }

// locate returns the index of the cell nearest to x, and x's offset from it.
// The index is cellCount or more if x is off the table or NaN.
func locate(x float64) (index uint64, offset float64) {
	// Adding a number whose last place is one cell rounds x to a cell, and
	// leaves the cell's number in the low bits.
	const rounder = 0x1.8p52 / cellsPerUnit
	rounded := x + rounder
	return math.Float64bits(rounded) - math.Float64bits(rounder) + middleCell, x - (rounded - rounder)
}

func (c *normalCell) cdf(u float64) float64 {
	v := u * u
	return c[0] + u*(c[1]+v*(c[3]+v*(c[5]+v*c[7]))) + v*(c[2]+v*(c[4]+v*(c[6]+v*c[8])))
}

func (c *normalCell) pdf(u float64) float64 {
	v := u * u
	return c[1] + u*2*c[2] + v*(3*c[3]+u*4*c[4]+v*(5*c[5]+u*6*c[6]+v*(7*c[7]+u*8*c[8])))
}

// cdf is the standard normal distribution function N.
func (t *normalTable) cdf(x float64) float64 {
	switch i, u := locate(x); {
	case i < cellCount:
		return t[i].cdf(u)
	case x > 0:
		return 1
	case x < -40:
		return 0
	}
	return 0.5 * math.Erfc(-x/math.Sqrt2)
}

// pdf is the standard normal density n.
func (t *normalTable) pdf(x float64) float64 {
	if i, u := locate(x); i < cellCount {
		return t[i].pdf(u)
	}
	return expPDF(x)
}
