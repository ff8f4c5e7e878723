package bsm

import "math"

// An expansion holds the Taylor coefficients of a function of one variable.
// A jet reads the first four, and a series all of them.
type expansion [maxOrder + seriesLength]float64

func expExpansion(x float64) (e expansion) {
	e[0] = math.Exp(x)
	for k := 1; k < len(e); k++ {
		e[k] = e[k-1] / float64(k)
	}
	return e
}

func expm1Expansion(x float64) expansion {
	e := expExpansion(x)
	e[0] = math.Expm1(x)
	return e
}

// logExpansion expands the logarithm about 1.
func logExpansion() (e expansion) {
	sign := 1.0
	for k := 1; k < len(e); k++ {
		e[k], sign = sign/float64(k), -sign
	}
	return e
}

// powerExpansion expands the given power about 1.
func powerExpansion(power float64) (e expansion) {
	e[0] = 1
	for k := 1; k < len(e); k++ {
		e[k] = e[k-1] * (power - float64(k-1)) / float64(k)
	}
	return e
}

// exprelExpansion expands (eˣ - 1)/x. Its k-th derivative is the integral of
// tᵏ·eˣᵗ over [0, 1], and neighbouring ones are linked by parts.
func exprelExpansion(x float64) (e expansion) {
	grown := math.Exp(x)
	if math.Abs(x) > 2 {
		e[0] = exprel(x)
		for k := 1; k < len(e); k++ {
			e[k] = (grown - float64(k)*e[k-1]) / x
		}
	} else {
		// Near 0 only the downward recurrence is stable, and it forgets its start.
		integral := 0.0
		for k := 32; k > 0; k-- {
			integral = (grown - x*integral) / float64(k)
			if k <= len(e) {
				e[k-1] = integral
			}
		}
	}
	factorial := 1.0
	for k := 1; k < len(e); k++ {
		factorial *= float64(k)
		e[k] /= factorial
	}
	return e
}

// pdfExpansion expands the normal density about x, given its value there.
func pdfExpansion(x, pdf float64) (e expansion) {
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

// cdfExpansion expands N about x, given N and its density there.
func cdfExpansion(x, cdf, pdf float64) (e expansion) {
	density := pdfExpansion(x, pdf)
	e[0] = cdf
	for k := 1; k < len(e); k++ {
		e[k] = density[k-1] / float64(k)
	}
	return e
}
