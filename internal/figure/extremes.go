package figure

import (
	"math"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/floats"
)

// profitRange words a series' greatest profit and loss over every spot that its
// model allows, and not only those on the axis.
func (b *builder) profitRange(t trace, c Curve) string {
	scale := max(math.Abs(slices.Min(b.X.Values)), math.Abs(slices.Max(b.X.Values)))
	spots, canBeNegative := append(floats.Pick(b.X.Values, chart.Spread(b.X.Values, 201)), 0), true
	for _, option := range b.only(c).Options() {
		breaks := []float64{option.Strike}
		if option.Landmarks != nil {
			breaks = append(breaks, option.Landmarks(option.Strike)...)
		}
		for _, at := range breaks {
			spots = append(spots, at*(1-1e-9), at, at*(1+1e-9))
		}
		scale, canBeNegative = max(scale, math.Abs(option.Strike)), canBeNegative && option.Model == bsm.Bachelier
	}
	directions := []float64{1}
	if canBeNegative && b.context(c.Terms).Model == bsm.Bachelier {
		directions = append(directions, -1)
	} else {
		spots = slices.DeleteFunc(spots, func(spot float64) bool { return spot < 0 })
	}
	for _, direction := range directions {
		for power := -3.0; power <= 5; power += 1.0 / 16 {
			spots = append(spots, direction*scale*math.Pow(10, power))
		}
	}
	slices.Sort(spots)
	spots = slices.Compact(spots)

	word := func(what string, sign float64) string {
		gain := func(spot float64) float64 { return sign * t.at(spot) }
		most := greatest(gain, spots)
		for _, direction := range directions {
			// What still grows as fast over a further decade has no bound.
			near, far, farther := gain(direction*scale*1e3), gain(direction*scale*1e4), gain(direction*scale*1e5)
			if farther-far > 1e-6*max(scale, math.Abs(far)) && farther-far > 0.99*(far-near) {
				most = math.Inf(1)
			}
		}
		switch {
		case math.IsInf(most, 1):
			return what + " unlimited"
		case most < 1e-9*scale:
			return "no " + what
		}
		return "greatest " + what + "\u00a0" + words.Fixed(most, min(max(2-words.Magnitude(most), 2), 8))
	}
	return word("profit", 1) + ", " + word("loss", -1)
}

// greatest returns the highest value of f, searching between the neighbours of
// the best of some ascending places.
func greatest(f func(float64) float64, places []float64) float64 {
	const rounds, steps = 10, 8
	best := math.Inf(-1)
	for range rounds {
		index, top := 0, math.Inf(-1)
		for i, x := range places {
			if value := f(x); value > top {
				index, top = i, value
			}
		}
		best = max(best, top)
		low, high := places[max(index-1, 0)], places[min(index+1, len(places)-1)]
		places = nil
		for i := range steps + 1 {
			places = append(places, low+(high-low)*float64(i)/steps)
		}
	}
	return best
}
