package bsm

import "math"

// americanVol inverts an American price that lies strictly within its bounds.
// It returns NaN if no vol within reach gives the price.
func (h *horizon) americanVol(price, floor float64) float64 {
	spot := h.Spot
	_, europeanCeiling := h.europeanBounds()
	vol := 1 / h.widthPerVol
	if price < europeanCeiling {
		vol = h.europeanVol(spot, price) // too high, since the premium is not negative
	}
	if vol == 0 || !h.unitPut().exercisable() {
		return vol
	}

	// The secant method needs something nearly straight in the vol. Out of the
	// money that is the European vol; in it, the value leaves its floor as a
	// parabola.
	straighten := func(value float64) float64 {
		if floor == 0 && price < europeanCeiling/2 {
			return h.europeanVol(spot, value)
		}
		return math.Sqrt(value - floor)
	}
	target := straighten(price)
	low, high := 0.0, math.Inf(1)
	var lastVol, lastExcess float64
	var similar *region
	widest := maxAmericanWidth / h.widthPerVol
	for range 100 {
		if low >= widest {
			return math.NaN()
		}
		vol = min(vol, widest)
		a := american{horizon: *h}
		a.setVol(vol)
		if !a.foreseen(spot) {
			a.region = newRegion(a.unitPut(), similar)
			similar = a.region
		}
		value := a.value(spot)
		switch {
		case math.IsNaN(value):
			return value
		case math.Abs(value-price) <= 2e-13*price:
			return vol
		case value < price:
			low = vol
		default:
			high = vol
		}
		if high-low <= 1e-15*vol {
			return vol
		}

		next := math.NaN()
		if excess := straighten(value); excess > 0 {
			if lastVol > 0 {
				next = vol + (target-excess)*(vol-lastVol)/(excess-lastExcess)
			} else if european := price - value + a.horizon.value(spot); european < europeanCeiling {
				next = h.europeanVol(spot, european) // as if the premium stayed the same
			}
			lastVol, lastExcess = vol, excess
		}
		if !(next > low && next < min(high, 4*vol)) {
			next = min((low+high)/2, 4*vol)
		}
		vol = next
	}
	return vol
}
