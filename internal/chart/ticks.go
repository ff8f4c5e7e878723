package chart

import (
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/content/words"
)

const fewestTicks, mostTicks = 4, 7

// scale maps an axis's numbers onto 0…1 and marks round ones.
type scale struct {
	Interval
	log, reversed bool
	ticks         []tick
	minor         []float64
	label         string // with the power of ten that the ticks leave out
}

type tick struct {
	value float64
	text  string
}

// share is how far along the scale a value lies. A value that a log scale
// cannot show lies far below it.
func (s scale) share(value float64) float64 {
	const farOutside = 1e6
	share := (value/2 - s.Low/2) / s.half()
	if s.log {
		share = (math.Log(max(value, 0)) - math.Log(s.Low)) / (math.Log(s.High) - math.Log(s.Low))
	}
	if s.reversed {
		share = 1 - share
	}
	if share > farOutside || share < -farOutside {
		return math.Copysign(farOutside, share)
	}
	return share
}

// value is the inverse of share.
func (s scale) value(share float64) float64 {
	if s.reversed {
		share = 1 - share
	}
	if s.log {
		return math.Exp(math.Log(s.Low)*(1-share) + math.Log(s.High)*share)
	}
	return s.Low*(1-share) + s.High*share
}

// drawable widens a range that is empty, constant or beyond float64's grasp.
func drawable(i Interval, log bool) Interval {
	const largest, smallest = 1.7e308, 1e-300
	bounded := func(i Interval) Interval {
		return Interval{min(max(i.Low, -largest), largest), min(max(i.High, -largest), largest)}
	}
	if i = bounded(i); !(i.Low <= i.High) {
		i = Interval{1, 1}
	}
	size := max(math.Abs(i.Low), math.Abs(i.High))
	switch {
	case log && i.High <= smallest:
		return Interval{1, 10}
	case log && i.Low <= smallest:
		return Interval{i.High * 1e-12, i.High}
	case size < smallest:
		return Interval{-1, 1}
	case i.half() < 1e-11*size:
		return bounded(Interval{i.Low - size/2, i.High + size/2})
	}
	return i
}

// newScale chooses ticks for an axis, as near to a wished count as is round.
func newScale(axis Axis, extent Interval, wish int) scale {
	if axis.Range != nil {
		extent = *axis.Range
	}
	s := scale{Interval: drawable(extent, axis.Log), log: axis.Log, reversed: axis.Reversed, label: axis.Label}
	if extent.empty() {
		return s // numbers would be made up
	}
	if axis.Categories != nil {
		for i, name := range axis.Categories {
			s.ticks = append(s.ticks, tick{float64(i), name})
		}
		return s
	}
	shown := Interval{s.Low * axis.factor(), s.High * axis.factor()}
	if axis.Log {
		s.logTicks(shown, axis)
	}
	if s.ticks == nil {
		s.linearTicks(shown, axis, roundStep(shown, wish, fewestTicks, mostTicks))
	}
	if s.reversed {
		slices.Reverse(s.ticks)
	}
	return s
}

// step is mantissa × 10^exponent; the mantissa is 10, 20, 25 or 50.
type step struct{ mantissa, exponent int }

func (s step) times(count int) float64 {
	// Dividing by a power of ten gives 0.3 where multiplying would not.
	if s.exponent < 0 {
		return float64(count*s.mantissa) / math.Pow10(-s.exponent)
	}
	return float64(count*s.mantissa) * math.Pow10(s.exponent)
}

// multiples returns the first and last multiple of the step within i.
func (s step) multiples(i Interval) (first, last int) {
	const slack = 1e-7
	return int(math.Ceil(i.Low/s.times(1) - slack)), int(math.Floor(i.High/s.times(1) + slack))
}

func (s step) decimals() int {
	if s.mantissa == 25 {
		return max(0, -s.exponent)
	}
	return max(0, -s.exponent-1)
}

func roundStep(i Interval, wish, fewest, most int) step {
	best, bestCost := step{10, 0}, math.Inf(1)
	top := min(words.Magnitude(i.half()), 306)
	for exponent := max(top-3, -307); exponent <= top; exponent++ {
		for _, mantissa := range []int{10, 20, 25, 50} {
			candidate := step{mantissa, exponent}
			first, last := candidate.multiples(i)
			count := last - first + 1
			cost := math.Abs(float64(count-wish) + 0.2)
			if count < fewest || count > most {
				cost += 100
			}
			if mantissa == 25 {
				cost += 1.3
			}
			// An axis reads best with a number at each end.
			if candidate.times(last-first)/2 > 0.999*i.half() {
				cost -= 1.6
			}
			if cost < bestCost {
				best, bestCost = candidate, cost
			}
		}
	}
	return best
}

func (s *scale) linearTicks(shown Interval, axis Axis, spacing step) {
	first, last := spacing.multiples(shown)
	size := max(math.Abs(spacing.times(first)), math.Abs(spacing.times(last)))
	written, suffix := spacing, axis.Suffix
	if unit, moneySuffix := words.MoneyUnit(size); axis.Money && moneySuffix != "" {
		written.exponent, suffix = spacing.exponent-words.Magnitude(unit), moneySuffix
	} else if size < 1e-3 || size >= 1e8 {
		written.exponent -= words.Magnitude(size)
		s.label += " (×" + words.PowerOfTen(words.Magnitude(size)) + ")"
	}
	for count := first; count <= last; count++ {
		text := words.Fixed(written.times(count), written.decimals()) + suffix
		if count == 0 && axis.Money {
			text = "0"
		}
		s.ticks = append(s.ticks, tick{spacing.times(count) / axis.factor(), text})
	}
}

// logTicks marks decades, or 1-2-5 within few of them. A range too short even
// for that is left to linear ticks.
func (s *scale) logTicks(shown Interval, axis Axis) {
	low, high := words.Magnitude(shown.Low), words.Magnitude(shown.High)
	within := func(stride int, mantissas ...int) (values []float64) {
		for exponent := low; exponent <= high; exponent++ {
			for _, m := range mantissas {
				if v := (step{m, exponent}).times(1); exponent%stride == 0 && v > shown.Low*(1-1e-9) && v < shown.High*(1+1e-9) {
					values = append(values, v)
				}
			}
		}
		return values
	}
	choices := [][]float64{within(1, 1), within(1, 1, 2, 5), within(1, 1, 5), within(1, 1, 2, 3, 5, 7)}
	for _, stride := range []int{2, 3, 5, 10, 20, 25, 50, 100} {
		choices = append(choices, within(stride, 1))
	}
	chosen := slices.IndexFunc(choices, func(v []float64) bool { return len(v) >= fewestTicks && len(v) <= mostTicks })
	if chosen < 0 {
		return
	}
	for _, value := range choices[chosen] {
		text := words.Brief(value, 3)
		if shown.Low < 1e-4 || shown.High > 2e6 {
			text = words.Scientific(value, 3)
		}
		s.ticks = append(s.ticks, tick{value / axis.factor(), text + axis.Suffix})
	}
	if high-low <= 6 {
		for _, value := range within(1, 1, 2, 3, 4, 5, 6, 7, 8, 9) {
			s.minor = append(s.minor, value/axis.factor())
		}
	}
}

// padded leaves room around data on a y axis, and reaches out to a zero that is near.
func padded(data Interval, log bool) Interval {
	const margin = 0.045
	if data.empty() {
		return data
	}
	data = drawable(data, log)
	if log {
		ratio := math.Exp(margin * (math.Log(data.High) - math.Log(data.Low)))
		return Interval{data.Low / ratio, data.High * ratio}
	}
	if near := 0.5 * data.half(); data.Low < near && data.High > -near {
		data = data.with(0)
	}
	room := 2 * margin * data.half()
	return Interval{data.Low - room, data.High + room}
}

// reachingTicks extends a range to the round numbers that are nearly in it.
func reachingTicks(frame Interval, wish int) Interval {
	const near = 0.35
	if frame.empty() {
		return frame
	}
	frame = drawable(frame, false)
	spacing := roundStep(frame, wish, fewestTicks, mostTicks)
	first, last := spacing.multiples(frame)
	if next := spacing.times(last + 1); next-frame.High < near*spacing.times(1) && last-first+1 < mostTicks {
		frame.High, last = next, last+1
	}
	if next := spacing.times(first - 1); frame.Low-next < near*spacing.times(1) && last-first+1 < mostTicks {
		frame.Low = next
	}
	return frame
}
