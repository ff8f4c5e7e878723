// Package floats holds what the standard library lacks for floating-point numbers:
// functions that keep their digits and their range where the obvious formulas
// lose them, and a few on lists.
package floats

import "math"

// LogRatio returns ln(a/b), keeping its digits when a is close to b and its
// range when they are far apart.
func LogRatio(a, b float64) float64 {
	switch ratio := a / b; {
	case ratio > 0.5 && ratio < 2:
		return math.Log1p((a - b) / b)
	case ratio > 1e-300 && ratio < 1e300:
		return math.Log(ratio)
	}
	return WideLog(a) - WideLog(b)
}

// WideLog is math.Log, made right for subnormal numbers on every processor.
func WideLog(x float64) float64 {
	if x < 1e-300 {
		return math.Log(x*0x1p100) - 100*math.Ln2
	}
	return math.Log(x)
}

// Exprel is (eˣ - 1)/x, continued through 0.
func Exprel(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Expm1(x) / x
}

// Finite reports whether x is neither infinite nor NaN.
func Finite(x float64) bool { return x-x == 0 }
