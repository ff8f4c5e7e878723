// Package normal is the standard normal distribution, fast in the middle and
// accurate far into the tails.
package normal

import (
	"math"
	"sync"

	"github.com/greekplot/greekplot/bsm/internal/taylor"
)

const (
	// InvSqrt2Pi is the density at 0.
	InvSqrt2Pi = 1 / (math.Sqrt2 * math.SqrtPi)

	cellsPerUnit = 64
	Reach        = 8.5 // N rounds to 1 from here up
	middleCell   = Reach * cellsPerUnit
	CellCount    = 2*middleCell + 1

	// Rounder's last place is one cell. Adding it rounds a number to a cell, and
	// leaves the cell's distance from the middle in the low bits.
	Rounder = 0x1.8p52 / cellsPerUnit
)

// A Cell is the Taylor polynomial of the normal distribution function
// about a multiple of 1/cellsPerUnit.
type Cell [9]float64

// A Table gives N and its density to nearly full relative precision
// without an exponential, several times faster than math.Erfc.
type Table [CellCount]Cell

var standard = sync.OnceValue(newTable)

// Standard returns the table, which is built on first use.
func Standard() *Table { return standard() }

func newTable() *Table {
	table := new(Table)
	for i := range int(middleCell) + 1 {
		x := (float64(i) - middleCell) / cellsPerUnit
		e := CDFExpansion(x, erfcCDF(x), Density(x))
		below, above := &table[i], &table[CellCount-1-i]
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
	return 0.5*math.Erfc(z) - lost*math.Sqrt2*Density(x)
}

// Density is n(x) from its formula, without the table.
func Density(x float64) float64 { return InvSqrt2Pi * math.Exp(-0.5*x*x) }

// Locate returns the index of the cell nearest to x, and x's offset from it.
// The index is CellCount or more if x is off the table or NaN.
func Locate(x float64) (index uint64, offset float64) {
	rounded := x + Rounder
	return math.Float64bits(rounded) - math.Float64bits(Rounder) + middleCell, x - (rounded - Rounder)
}

// CDF is N at an offset from the cell's centre.
func (c *Cell) CDF(u float64) float64 {
	v := u * u
	return c[0] + u*(c[1]+v*(c[3]+v*(c[5]+v*c[7]))) + v*(c[2]+v*(c[4]+v*(c[6]+v*c[8])))
}

// PDF is n at an offset from the cell's centre.
func (c *Cell) PDF(u float64) float64 {
	v := u * u
	return c[1] + u*2*c[2] + v*(3*c[3]+u*4*c[4]+v*(5*c[5]+u*6*c[6]+v*(7*c[7]+u*8*c[8])))
}

// CDF is the standard normal distribution function N.
func (t *Table) CDF(x float64) float64 {
	switch i, u := Locate(x); {
	case i < CellCount:
		return t[i].CDF(u)
	case x > 0:
		return 1
	case x < -40:
		return 0
	}
	return 0.5 * math.Erfc(-x/math.Sqrt2)
}

// PDF is the standard normal density n.
func (t *Table) PDF(x float64) float64 {
	if i, u := Locate(x); i < CellCount {
		return t[i].PDF(u)
	}
	return Density(x)
}

// PDFExpansion expands the normal density about x, given its value there.
func PDFExpansion(x, pdf float64) (e taylor.Expansion) {
	e[0] = pdf
	if pdf == 0 {
		return e
	}
	e[1] = -x * pdf
	for k := 2; k < len(e); k++ {
		e[k] = -(x*e[k-1] + e[k-2]) / float64(k)
	}
	return e
}

// CDFExpansion expands N about x, given N and its density there.
func CDFExpansion(x, cdf, pdf float64) (e taylor.Expansion) {
	density := PDFExpansion(x, pdf)
	e[0] = cdf
	for k := 1; k < len(e); k++ {
		e[k] = density[k-1] / float64(k)
	}
	return e
}
