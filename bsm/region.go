package bsm

import "math"

// A region is the set of spots and times at which a unitPut is exercised.
type region struct {
	unitPut
	sides  []premium // none, the upper, or the upper and the lower
	closes float64   // the time left beyond which two sides have met, or else the put's time
	failed bool      // a boundary did not converge, so every value is NaN
}

// exercisable reports whether exercise before expiry can ever gain more than a
// rounding error.
func (p unitPut) exercisable() bool {
	gain := max(p.rate, 0) - min(p.yield, 0)
	if p.rate < 0 {
		gain = p.rate - p.yield
	}
	return gain*p.time > 1e-15
}

// newRegion solves the region, starting from a similar one if that is not nil.
func newRegion(p unitPut, similar *region) *region {
	r := &region{unitPut: p, closes: p.time}
	switch {
	case !p.exercisable():
	case p.rate >= 0:
		r.solveSingle(similar)
	default:
		r.solveDouble()
	}
	return r
}

// nudged solves the region of a slightly different put. It keeps the same
// spans, so that the error of the method cancels from the difference of the
// two values.
func (r *region) nudged(p unitPut) *region {
	if !p.exercisable() || len(r.sides) == 0 || (p.rate < 0) != (r.rate < 0) {
		return newRegion(p, nil)
	}
	var sides []boundary
	for i := range r.sides {
		from := &r.sides[i].boundary
		b := newBoundary(p, from.side, from.grid)
		if !b.solve(from.span, from) {
			return newRegion(p, nil)
		}
		sides = append(sides, b)
	}
	near := &region{unitPut: p, closes: p.time}
	near.adopt(sides...)
	if r.closes < r.time && near.closes == near.time {
		return newRegion(p, nil) // the sides now meet beyond the span, or never
	}
	return near
}

func (r *region) solveSingle(similar *region) {
	b := newBoundary(r.unitPut, upper, r.collocation())
	_, settled := b.perpetual()
	span := min(r.time, settled)
	warm := similar != nil && len(similar.sides) == 1 && b.solve(span, &similar.sides[0].boundary)
	r.failed = !warm && !b.solve(span, nil) && !b.grow(span)
	r.adopt(b)
}

// grow reaches a span that defeats the first guess by way of shorter ones.
func (b *boundary) grow(span float64) bool {
	const stages = 16
	if !b.solve(math.Ldexp(span, -stages), nil) {
		return false
	}
	for b.span < span {
		if shorter := *b; !b.solve(2*b.span, &shorter) {
			return false
		}
	}
	return true
}

// solveDouble handles yield < rate < 0, where the put is exercised between two
// boundaries that close in on each other. A path cannot reach one without
// crossing the other, so until they meet each is solved as if it were alone.
// Their equations fail soon after that, so the span grows with care.
func (r *region) solveDouble() {
	top, bottom := newBoundary(r.unitPut, upper, r.collocation()), newBoundary(r.unitPut, lower, r.collocation())
	_, topSettled := top.perpetual()
	_, bottomSettled := bottom.perpetual()
	longest := min(r.time, max(topSettled, bottomSettled))
	gap := -bottom.start
	span := min(longest, math.Pow(gap/(8*r.vol), 2))

	var lastTop, lastBottom *boundary
	for range 60 {
		if !top.solve(span, lastTop) || !bottom.solve(span, lastBottom) {
			if lastTop == nil {
				span /= 4
			} else {
				span = (span + lastTop.span) / 2
			}
			continue
		}
		covered := top.retreatAt(span) + bottom.retreatAt(span)
		if covered >= gap || span == longest {
			r.adopt(top, bottom)
			return
		}
		lastTop, lastBottom = new(top), new(bottom)
		// They retreat about as the square root of time; aim just past the meeting.
		span = min(longest, span*min(4, 1.1*math.Pow(gap/covered, 2)))
	}
	r.failed = true
}

// adopt makes solved boundaries the region's sides.
func (r *region) adopt(sides ...boundary) {
	if len(sides) == 2 {
		open := func(left float64) bool { return sides[0].logLevel(left) > sides[1].logLevel(left) }
		if low, high := 0.0, sides[0].span; !open(high) {
			for range 50 {
				if middle := (low + high) / 2; open(middle) {
					low = middle
				} else {
					high = middle
				}
			}
			r.closes = high
		}
	}
	for _, b := range sides {
		r.sides = append(r.sides, newPremium(b, r.closes))
	}
}

// contains reports whether the put is exercised at once at this ln(spot).
func (r *region) contains(logSpot float64) bool {
	if len(r.sides) == 0 || r.failed || r.closes < r.time {
		return false
	}
	for i := range r.sides {
		if b := &r.sides[i]; b.side*(logSpot-b.start) > -b.retreatAt(r.time) {
			return false
		}
	}
	return true
}

// premium is what early exercise adds to the European put at this ln(spot).
func (r *region) premium(logSpot float64) (total spotCurve) {
	if r.failed {
		return undefinedCurve()
	}
	for i := range r.sides {
		side := &r.sides[i]
		below := side.at(logSpot)
		total.value += side.side * below.value
		total.slope += side.side * below.slope
		total.bend += side.side * below.bend
	}
	return total
}
