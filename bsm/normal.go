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
)

// A normalCell is the Taylor polynomial of the normal distribution function
// about a multiple of 1/cellsPerUnit.
type normalCell [9]float64

// A normalTable gives N and its density to nearly full relative precision
// without an exponential, several times faster than math.Erfc.
type normalTable [2*middleCell + 1]normalCell

var normals = sync.OnceValue(newNormalTable)

func newNormalTable() *normalTable {
	table := new(normalTable)
	for i := range table {
		x := (float64(i) - middleCell) / cellsPerUnit
		e := cdfExpansion(x, erfcCDF(x), expPDF(x))
		copy(table[i][:], e[:])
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

func tabulated(x float64) bool { return math.Abs(x) < tableReach }

// locate returns the cell nearest to a tabulated x, and x's offset from it.
func (t *normalTable) locate(x float64) (*normalCell, float64) {
	i := int(x*cellsPerUnit + (middleCell + 0.5))
	return &t[i], x - (float64(i)-middleCell)*(1.0/cellsPerUnit)
}

func (c *normalCell) cdf(u float64) float64 {
	v := u * u
	return c[0] + u*(c[1]+u*c[2]+v*(c[3]+u*c[4])+v*v*(c[5]+u*c[6]+v*(c[7]+u*c[8])))
}

func (c *normalCell) pdf(u float64) float64 {
	v := u * u
	return c[1] + u*2*c[2] + v*(3*c[3]+u*4*c[4]+v*(5*c[5]+u*6*c[6]+v*(7*c[7]+u*8*c[8])))
}

// cdf is the standard normal distribution function N.
func (t *normalTable) cdf(x float64) float64 {
	switch {
	case tabulated(x):
		cell, u := t.locate(x)
		return cell.cdf(u)
	case x > 0:
		return 1
	case x < -40:
		return 0
	}
	return 0.5 * math.Erfc(-x/math.Sqrt2)
}

// pdf is the standard normal density n.
func (t *normalTable) pdf(x float64) float64 {
	if tabulated(x) {
		cell, u := t.locate(x)
		return cell.pdf(u)
	}
	return expPDF(x)
}
