package taylor

import "math"

// seriesLength covers ε⁶, the scale of three steps in time, and one more power
// that is lost in dividing by the width.
const seriesLength = 8

// A Series is a power series in a vanishing width ε whose coefficients are
// jets. Pricing with series shows how each derivative behaves as ε → 0.
//
// A limit is decided by the first coefficient that is not 0, so a sum that
// cancels to rounding error is made exactly 0.
type Series [seriesLength]Jet

// cancelled is the share of its terms' size below which a sum counts as 0.
const cancelled = 1e-12

func settle(sum, size float64) float64 {
	if math.Abs(sum) <= cancelled*size {
		return 0
	}
	return sum
}

func (a Series) Value() float64 { return a[0][0] }

func (a Series) WithValue(x float64) Series {
	a[0][0] = x
	return a
}

func (a Series) Scale(factor float64) Series {
	for n := range a {
		a[n] = a[n].Scale(factor)
	}
	return a
}

func (a Series) Plus(factor float64, b Series) Series {
	for n := range a {
		for i, x := range &b[n] {
			if x != 0 {
				a[n][i] = settle(a[n][i]+factor*x, math.Abs(a[n][i]))
			}
		}
	}
	return a
}

func (a Series) Mul(b Series) (product Series) {
	var left, right sparse
	var m multiplier
	for _, x := range m.product(left.list(&a), right.list(&b), &left) {
		product[x.power][x.monomial] = x.value
	}
	return product
}

// order is the lowest power of ε in a.
func (a *Series) order() int {
	n := 0
	for n < seriesLength-1 && a[n] == (Jet{}) {
		n++
	}
	return n
}

// shift multiplies by εⁿ, where n may be negative.
func (a Series) shift(n int) (shifted Series) {
	copy(shifted[max(n, 0):], a[max(-n, 0):])
	return shifted
}

// Div needs a to vanish at least as fast as b.
func (a Series) Div(b Series) Series {
	n := b.order()
	b = b.shift(-n)
	return a.shift(-n).Mul(relativePower(b, -1)).Scale(1 / b.Value())
}

// Sqrt needs a to start at an even power.
func (a Series) Sqrt() Series {
	n := a.order()
	a = a.shift(-n)
	return relativePower(a, 0.5).Scale(math.Sqrt(a.Value())).shift(n / 2)
}

func (a Series) Compose(f Expansion) (result Series) {
	var first, latest sparse
	var m multiplier
	result[0][0], a[0][0] = f[0], 0
	step := first.list(&a)
	for k, power := 1, step; k < len(f) && len(power) > 0; k++ {
		for _, x := range power {
			sum := &result[x.power][x.monomial]
			*sum = settle(*sum+f[k]*x.value, math.Abs(*sum))
		}
		power = m.product(power, step, &latest)
	}
	return result
}

// Limit is the limit of one coefficient of a over ε^order.
func (a *Series) Limit(term, order int) float64 {
	for n := range order {
		if c := a[n][term]; c != 0 {
			return c * math.Inf(1)
		}
	}
	return a[order][term]
}
