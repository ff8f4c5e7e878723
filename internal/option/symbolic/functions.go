package symbolic

import (
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/option/symbolic/machine"
)

// polynomial has its coefficients from the lowest power up, and no derivatives.
func (a Expr) polynomial(coefficients []float64) Expr {
	t, x := a.trace, a.signed()
	coefficients = slices.Clone(coefficients)
	slices.Reverse(coefficients)
	if x.op == constant {
		return t.Number(machine.Horner(coefficients, x.value))
	}
	index := slices.IndexFunc(t.polynomials, func(known []float64) bool { return slices.Equal(known, coefficients) })
	if index < 0 {
		index, t.polynomials = len(t.polynomials), append(t.polynomials, coefficients)
	}
	n, _ := t.intern(machine.Polynomial, uint64(index), x)
	n.index, n.value = index, machine.Horner(coefficients, x.value)
	return Expr{node: n}
}

// series returns the first terms of Σ weight(k)·xᵏ/k!.
func series(terms int, weight func(k float64) float64) []float64 {
	coefficients, factorial := make([]float64, terms), 1.0
	for k := range coefficients {
		coefficients[k] = weight(float64(k)) / factorial
		factorial *= float64(k + 1)
	}
	return coefficients
}

// The high part of ln 2 has few enough bits that its multiples are exact.
const (
	ln2High = 0x1.62e42feep-1
	ln2Low  = math.Ln2 - ln2High
)

// Exp returns eᵃ. It is 0 below a = −708, where subnormal numbers would slow
// some processors a hundredfold, and stops growing at a = 708.
func (a Expr) Exp() Expr {
	// Adding this rounds to a whole number, and leaves that in the low bits as an exponent.
	const rounder = 0x1.8p52 + 1023
	t, limit := a.trace, a.trace.Number(708)
	x := a.Below(limit).Pick(a, limit)
	rounded := x.Scale(math.Log2E).Shift(rounder)
	twos := rounded.Shift(-rounder)
	rest := x.Sub(twos.Scale(ln2High)).Sub(twos.Scale(ln2Low))
	power := rest.polynomial(series(14, func(float64) float64 { return 1 })).Mul(t.apply(machine.ToExponent, rounded.signed()))
	return a.Below(limit.Neg()).Pick(t.Number(0), power).WithRule(func(self Expr, by int) Expr { return self.Mul(a.Derivative(by)) })
}

// LogRatio returns ln(a/b) for positive numbers, and keeps its digits when they are close.
func (a Expr) LogRatio(b Expr) Expr {
	const exponentBits, wholeNumbers = 0x7FF << 52, 0x1p52
	t := a.trace
	power := t.apply(machine.And, a.Div(b).Scale(math.Sqrt2).signed(), t.bits(exponentBits))
	twos := t.apply(machine.Xor, t.apply(machine.OfExponent, power.node).node, t.literal(wholeNumbers)).Shift(-wholeNumbers - 1023)
	// ln(a/near) is twice the inverse hyperbolic tangent of this.
	near := b.Mul(power)
	tangent := a.Sub(near).Ratio(a.Add(near))
	odd := tangent.Mul(tangent).polynomial([]float64{2, 2. / 3, 2. / 5, 2. / 7, 2. / 9, 2. / 11, 2. / 13, 2. / 15, 2. / 17, 2. / 19, 2. / 21})
	return tangent.Mul(odd).Add(twos.Scale(math.Ln2)).WithRule(func(_ Expr, by int) Expr {
		return a.Derivative(by).Div(a).Sub(b.Derivative(by).Div(b))
	})
}

// Exprel returns (eᵃ − 1)/a, continued through 0.
func (a Expr) Exprel() Expr { return a.exprel(0) }

// exprel is a derivative of Exprel: the integral of tᵏ·eᵃᵗ over [0, 1].
func (a Expr) exprel(k float64) (integral Expr) {
	switch {
	case a.trace.Holds(a.Between(-2, 2)):
		integral = a.polynomial(series(24, func(j float64) float64 { return 1 / (j + k + 1) }))
	case k == 0:
		integral = a.Exp().Shift(-1).Div(a)
	default:
		integral = a.Exp().Sub(a.exprel(k - 1).Scale(k)).Div(a)
	}
	return integral.WithRule(func(_ Expr, by int) Expr {
		if step := a.Derivative(by); step.IsZero() {
			return step
		}
		return a.exprel(k + 1).Mul(a.Derivative(by))
	})
}
