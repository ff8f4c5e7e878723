package taylor

import (
	"math"

	"github.com/greekplot/greekplot/internal/floats"
)

// An Expansion holds the Taylor coefficients of a function of one variable.
// A jet reads the first four, and a series all of them.
type Expansion [MaxOrder + seriesLength]float64

func expExpansion(x float64) (e Expansion) {
	e[0] = math.Exp(x)
	for k := 1; k < len(e); k++ {
		e[k] = e[k-1] / float64(k)
	}
	return e
}

// Expm1Expansion expands eˣ - 1.
func Expm1Expansion(x float64) Expansion {
	e := expExpansion(x)
	e[0] = math.Expm1(x)
	return e
}

// logExpansion expands the logarithm about 1.
func logExpansion() (e Expansion) {
	sign := 1.0
	for k := 1; k < len(e); k++ {
		e[k], sign = sign/float64(k), -sign
	}
	return e
}

// powerExpansion expands the given power about 1.
func powerExpansion(power float64) (e Expansion) {
	e[0] = 1
	for k := 1; k < len(e); k++ {
		e[k] = e[k-1] * (power - float64(k-1)) / float64(k)
	}
	return e
}

// ExprelExpansion expands (eˣ - 1)/x. Its k-th derivative is the integral of
// tᵏ·eˣᵗ over [0, 1], and neighbouring ones are linked by parts.
func ExprelExpansion(x float64) (e Expansion) {
	grown := math.Exp(x)
	if math.Abs(x) > 2 {
		e[0] = floats.Exprel(x)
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
