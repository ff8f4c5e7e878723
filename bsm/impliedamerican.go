package bsm

import (
	"math"

	"github.com/greekplot/greekplot/bsm/internal/exercise"
)

// americanVol inverts an American price that lies strictly within its bounds.
// It returns NaN if no vol within reach gives the price.
func (e *european) americanVol(price, floor float64) float64 {
	spot, net := e.Spot, e.Spot-e.dividends
	// A grid's value is not smooth to the last digits.
	priceTolerance, volTolerance := 2e-13, 1e-15
	if e.dividends > 0 {
		priceTolerance, volTolerance = 1e-10, 1e-11
	}
	_, europeanCeiling := e.europeanBounds()
	vol := 1 / e.widthPerVol
	if price < europeanCeiling {
		vol = e.europeanVol(net, price) // too high, since the premium is not negative
	}
	if vol == 0 || e.dividends == 0 && !e.unitPut().Exercisable() {
		return vol
	}

	// The secant method needs something nearly straight in the vol. Out of the
	// money that is the European vol; in it, the value leaves its floor as a
	// parabola.
	straighten := func(value float64) float64 {
		if floor == 0 && price < europeanCeiling/2 {
			return e.europeanVol(net, value)
		}
		return math.Sqrt(value - floor)
	}
	target := straighten(price)
	low, high := 0.0, math.Inf(1)
	var lastVol, lastExcess float64
	var similar *exercise.Region
	widest := maxAmericanWidth / e.widthPerVol
	for range 100 {
		if low >= widest {
			return math.NaN()
		}
		vol = min(vol, widest)
		a := american{european: *e}
		a.setVol(vol)
		var value float64
		if e.dividends > 0 {
			value = newEscrowed(a.valuation, nil).value(spot)
		} else {
			if !a.deterministic(spot) {
				a.region = exercise.Solve(a.unitPut(), similar)
				similar = a.region
			}
			value = a.value(spot)
		}
		switch {
		case math.IsNaN(value):
			return value
		case math.Abs(value-price) <= priceTolerance*price:
			return vol
		case value < price:
			low = vol
		default:
			high = vol
		}
		if high-low <= volTolerance*vol {
			return vol
		}

		next := math.NaN()
		if excess := straighten(value); excess > 0 {
			if lastVol > 0 {
				next = vol + (target-excess)*(vol-lastVol)/(excess-lastExcess)
			} else if european := price - value + a.european.value(spot); european < europeanCeiling {
				next = e.europeanVol(net, european) // as if the premium stayed the same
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
