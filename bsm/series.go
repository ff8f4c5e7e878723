package bsm

import "math"

// seriesLength covers ε⁶, the scale of three steps in time, and one more power
// that is lost in dividing by the width.
const seriesLength = 8

// A series is a power series in a vanishing width ε whose coefficients are
// jets. Pricing with series shows how each derivative behaves as ε → 0.
//
// A limit is decided by the first coefficient that is not 0, so a sum that
// cancels to rounding error is made exactly 0.
type series [seriesLength]jet

// cancelled is the share of its terms' size below which a sum counts as 0.
const cancelled = 1e-12

func settle(sum, size float64) float64 {
	if math.Abs(sum) <= cancelled*size {
		return 0
	}
	return sum
}

func (a series) value() float64 { return a[0][0] }

func (a series) withValue(x float64) series {
	a[0][0] = x
	return a
}

func (a series) scale(factor float64) series {
	for n := range a {
		a[n] = a[n].scale(factor)
	}
	return a
}

func (a series) plus(factor float64, b series) series {
	for n := range a {
		for i, x := range &b[n] {
			a[n][i] = settle(a[n][i]+factor*x, math.Abs(a[n][i]))
		}
	}
	return a
}

func (a series) mul(b series) (product series) {
	var size series
	for m := range a {
		for i, x := range &a[m] {
			if x == 0 {
				continue
			}
			for n := range seriesLength - m {
				for j, k := range products[i] {
					term := x * b[n][j]
					product[m+n][k] += term
					size[m+n][k] += math.Abs(term)
				}
			}
		}
	}
	for n := range product {
		for i, x := range &product[n] {
			product[n][i] = settle(x, size[n][i])
		}
	}
	return product
}

// order is the lowest power of ε in a.
func (a *series) order() int {
	n := 0
	for n < seriesLength-1 && a[n] == (jet{}) {
		n++
	}
	return n
}

// shift multiplies by εⁿ, where n may be negative.
func (a series) shift(n int) (shifted series) {
	copy(shifted[max(n, 0):], a[max(-n, 0):])
	return shifted
}

// div needs a to vanish at least as fast as b.
func (a series) div(b series) series {
	n := b.order()
	b = b.shift(-n)
	return a.shift(-n).mul(relativePower(b, -1)).scale(1 / b.value())
}

// sqrt needs a to start at an even power.
func (a series) sqrt() series {
	n := a.order()
	a = a.shift(-n)
	return relativePower(a, 0.5).scale(math.Sqrt(a.value())).shift(n / 2)
}

func (a series) compose(f expansion) (result series) {
	step := a.withValue(0)
	result[0][0] = f[0]
	power := step
	for k := 1; k < len(f) && power != (series{}); k++ {
		result = result.plus(f[k], power)
		power = power.mul(step)
	}
	return result
}
