package render

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/floats"
)

const fewestTicks, mostTicks = 4, 7

// newScale chooses ticks for an axis, as near to a wished count as is round.
func newScale(axis chart.Axis, extent chart.Interval, wish int) scale {
	s := scale{Interval: drawable(extent, axis.Log), normalizer: normalizer{axis.Log, axis.Reversed}, label: axis.Label}
	if extent.Empty() {
		return s // numbers would be made up
	}
	if axis.Categories != nil {
		for i, name := range axis.Categories {
			s.ticks = append(s.ticks, plot.Tick{Value: float64(i), Label: name})
		}
		return s
	}
	if axis.Dates {
		s.dateTicks(wish)
		return s
	}
	fewest, most := fewestTicks, mostTicks
	if wish < fewest {
		fewest, most = 2, max(wish, 2)
	}
	within := s.Interval
	// An expression may have no value at an end, as a logarithm has none at 0.
	for step := 1.0; axis.Show != nil && step < 50 && !floats.Finite(axis.Show(within.Low)+axis.Show(within.High)); step++ {
		within = chart.Extremes([]float64{s.value(step / 200), s.value(1 - step/200)})
	}
	shown := chart.Extremes([]float64{axis.Shown(within.Low), axis.Shown(within.High)})
	if axis.Ticks != nil {
		s.statedTicks(axis)
		return s
	}
	if axis.Show != nil {
		axis.Factor, shown = 1, drawable(shown, false)
	}
	if axis.Log && shown.Low > 0 {
		s.logTicks(shown, axis, fewest, most)
	}
	if s.ticks == nil {
		s.linearTicks(shown, axis, roundStep(shown, wish, fewest, most))
	}
	if axis.Show != nil {
		for i, t := range s.ticks {
			s.ticks[i].Value = solve(axis.Show, t.Value, within)
		}
		slices.SortFunc(s.ticks, func(a, b plot.Tick) int { return cmp.Compare(a.Value, b.Value) })
		s.minor = nil
	}
	if s.reversed {
		slices.Reverse(s.ticks)
	}
	return s
}

// statedTicks marks the author's places, their numbers at one precision.
func (s *scale) statedTicks(axis chart.Axis) {
	decimals := 0
	for _, t := range axis.Ticks {
		if _, fraction, _ := strings.Cut(words.Brief(axis.Shown(t.At), 5), "."); t.Label == nil {
			decimals = max(decimals, len(fraction))
		}
	}
	for _, t := range axis.Ticks {
		label := axis.Format(t.At)
		if t.Label != nil {
			label = *t.Label
		} else if !axis.Log && !axis.Money && decimals <= 6 && !strings.Contains(label, "$") {
			label = axis.Language.Say(words.Fixed(axis.Shown(t.At), decimals) + axis.Suffix)
		}
		if math.Abs(s.share(t.At)-0.5) <= 0.5+1e-6 {
			s.ticks = append(s.ticks, plot.Tick{Value: t.At, Label: label})
		}
	}
	slices.SortFunc(s.ticks, func(a, b plot.Tick) int { return cmp.Compare(s.share(a.Value), s.share(b.Value)) })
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
func (s step) multiples(i chart.Interval) (first, last int) {
	const slack = 1e-7
	return int(math.Ceil(i.Low/s.times(1) - slack)), int(math.Floor(i.High/s.times(1) + slack))
}

func (s step) decimals() int {
	if s.mantissa == 25 {
		return max(0, -s.exponent)
	}
	return max(0, -s.exponent-1)
}

func roundStep(i chart.Interval, wish, fewest, most int) step {
	best, bestCost := step{10, 0}, math.Inf(1)
	top := min(words.Magnitude(i.Half()), 306)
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
			if candidate.times(last-first)/2 > 0.999*i.Half() {
				cost -= 1.6
			}
			if cost < bestCost {
				best, bestCost = candidate, cost
			}
		}
	}
	return best
}

func (s *scale) linearTicks(shown chart.Interval, axis chart.Axis, spacing step) {
	first, last := spacing.multiples(shown)
	size := max(math.Abs(spacing.times(first)), math.Abs(spacing.times(last)))
	written, suffix := spacing, axis.Suffix
	if unit, moneySuffix := words.MoneyUnit(size); axis.Money && moneySuffix != "" {
		written.exponent, suffix = spacing.exponent-words.Magnitude(unit), moneySuffix
	} else if size < 1e-3 || size >= 1e8 {
		written.exponent -= words.Magnitude(size)
		s.power = words.PowerOfTen(words.Magnitude(size))
	}
	for count := first; count <= last; count++ {
		text := words.Fixed(written.times(count), written.decimals()) + suffix
		if count == 0 && axis.Money {
			text = "0"
		}
		s.ticks = append(s.ticks, plot.Tick{Value: spacing.times(count) / axis.Multiplier(), Label: axis.Language.Say(text)})
	}
}

// logTicks marks decades, or 1-2-5 within few of them. A range too short even
// for that is left to linear ticks.
func (s *scale) logTicks(shown chart.Interval, axis chart.Axis, fewest, most int) {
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
	chosen := slices.IndexFunc(choices, func(v []float64) bool { return len(v) >= fewest && len(v) <= most })
	if chosen < 0 {
		return
	}
	for _, value := range choices[chosen] {
		text := words.Brief(value, 3)
		if shown.Low < 1e-4 || shown.High > 2e6 {
			text = words.Scientific(value, 3)
		}
		s.ticks = append(s.ticks, plot.Tick{Value: value / axis.Multiplier(), Label: axis.Language.Say(text + axis.Suffix)})
	}
	if high-low <= 6 {
		for _, value := range within(1, 1, 2, 3, 4, 5, 6, 7, 8, 9) {
			s.minor = append(s.minor, value/axis.Multiplier())
		}
	}
}

// padded leaves room around data on a y axis, and reaches out to a zero that is near.
func padded(data chart.Interval, log bool) chart.Interval {
	const margin = 0.045
	if data.Empty() {
		return data
	}
	data = drawable(data, log)
	if log {
		ratio := math.Exp(margin * (math.Log(data.High) - math.Log(data.Low)))
		return interval(data.Low/ratio, data.High*ratio)
	}
	if near := 0.5 * data.Half(); data.Low < near && data.High > -near {
		data = data.With(0)
	}
	room := 2 * margin * data.Half()
	return interval(data.Low-room, data.High+room)
}

// reachingTicks extends a range to the round numbers that are nearly in it.
func reachingTicks(frame chart.Interval, wish int) chart.Interval {
	const near = 0.35
	if frame.Empty() {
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
