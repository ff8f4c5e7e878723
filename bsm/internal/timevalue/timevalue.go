// Package timevalue relates a vanilla's time value to its width, the standard
// deviation of the final price or of its logarithm, in both directions.
package timevalue

import (
	"math"

	"github.com/greekplot/greekplot/bsm/internal/normal"
	"github.com/greekplot/greekplot/internal/floats"
)

// Lognormal is a lognormal time value as a share of its ceiling, the
// lesser of the discounted forward and strike. The distance is |ln(F/K)| in
// widths, and half is half the width.
func Lognormal(distance, half float64) float64 {
	t := normal.Standard()
	near := distance - half
	if half < normal.NarrowHalfWidth || near >= normal.FarTail {
		return t.PDF(near) * normal.MillsDrop(distance, half)
	}
	far, _ := normal.Mills(distance + half)
	return t.CDF(-near) - t.PDF(near)*far
}

// LognormalWidth finds the width at which [Lognormal] is share, for a
// forward that is gap from the strike in logarithms.
func LognormalWidth(gap, share float64) float64 {
	// The time value is below the normal one, and for a large width it is 1
	// less two tails. Both give a first guess, the first from below.
	width := roughBachelierWidth(gap, share*math.Exp(-gap/2))
	if share > 0.5 {
		score := math.Sqrt(-2 * math.Log(1-share))
		width = max(width, score/1.5+math.Sqrt(score*score/2.25+2*gap))
	} else if gap > 1 {
		score := math.Sqrt(-2 * floats.WideLog(2*share))
		width = 2 * gap / (score + math.Sqrt(score*score+2*gap))
	}
	return solveWidth(width, share, func(width float64) (value, slope, bend float64) {
		distance, half := gap/width, width/2
		return Lognormal(distance, half), normal.Standard().PDF(distance - half), distance*distance - half*half
	})
}

// BachelierWidth finds the width at which the undiscounted time value is
// target, for a forward that is gap from the strike.
func BachelierWidth(gap, target float64) float64 {
	return solveWidth(roughBachelierWidth(gap, target), target, func(width float64) (value, slope, bend float64) {
		distance := gap / width
		_, loss := normal.Mills(distance)
		density := normal.Standard().PDF(distance)
		return width * density * loss, density, distance * distance
	})
}

// roughBachelierWidth is within about a tenth of BachelierWidth.
func roughBachelierWidth(gap, target float64) float64 {
	if target > 0.05*gap {
		// The root of target + gap/2 = n(0)·(width + gap²/(2·width)).
		straddle := (target + gap/2) / normal.InvSqrt2Pi
		return straddle * (1 + math.Sqrt(max(0, 1-1.9*(gap/straddle)*(gap/straddle)))) / 2
	}
	// One round of target/gap ≈ n(d)/(d·(d² + 2)), solved for the d in n.
	level := 2 * floats.LogRatio(gap*normal.InvSqrt2Pi, target)
	square := level / (1 + 6/(1+level/2))
	square = level - math.Log(square*(square+2)*(square+2))
	return gap / math.Sqrt(max(square, 1.5))
}

// solveWidth runs Halley's method on ln(value) against ln(width), a concave
// curve with little bend, inside a bracket that it tightens as it goes.
// The curve returns a time value, its slope, and width × curvature / slope.
func solveWidth(width, target float64, curve func(width float64) (value, slope, bend float64)) float64 {
	low, high := 0.0, math.Inf(1)
	for range 100 {
		value, slope, bend := curve(width)
		if value < target {
			low = width
		} else {
			high = width
		}
		elasticity := width * slope / value
		step := floats.LogRatio(target, value) / elasticity
		step /= max(0.5, 1+step*(1+bend-elasticity)/2)
		next := width * math.Exp(step)
		switch {
		case math.Abs(step)*(1+elasticity+math.Abs(bend)) < 1e-5:
			return next // convergence is cubic, so what remains is below rounding
		case next > low && next < high:
			width = next
		case math.IsInf(high, 1):
			width *= 2
		default:
			width = (low + high) / 2
		}
	}
	return width
}
