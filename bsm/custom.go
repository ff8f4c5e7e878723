package bsm

import "math"

func (h *horizon) customValue(spot float64) float64 { return math.NaN() }

func (h *horizon) customDerivatives(spot float64, byStrike bool) Derivatives {
	return undefinedDerivatives()
}
