// Package exercise solves where an American put is exercised, and what that
// adds to the European value, from the integral equation of its boundary.
package exercise

import "math"

// A Region is the set of spots and times at which a [UnitPut] is exercised.
type Region struct {
	UnitPut
	sides  []premiumIntegral // none, the upper, or the upper and the lower
	closes float64           // the time left beyond which two sides have met, or else the put's time
	failed bool              // a boundary did not converge, so every value is NaN
}

// Exercisable reports whether exercise before expiry can ever gain more than a
// rounding error.
func (p UnitPut) Exercisable() bool {
	gain := max(p.Rate, 0) - min(p.Yield, 0)
	if p.Rate < 0 {
		gain = p.Rate - p.Yield
	}
	return gain*p.Time > 1e-15
}

// Solve solves the region, starting from a similar one if that is not nil.
func Solve(p UnitPut, similar *Region) *Region {
	r := &Region{UnitPut: p, closes: p.Time}
	switch {
	case !p.Exercisable():
	case p.Rate >= 0:
		r.solveSingle(similar)
	default:
		r.solveDouble()
	}
	return r
}

// Bumped solves the region of a slightly different put. It keeps the same
// spans, so that the error of the method cancels from the difference of the
// two values.
func (r *Region) Bumped(p UnitPut) *Region {
	if !p.Exercisable() || len(r.sides) == 0 || (p.Rate < 0) != (r.Rate < 0) {
		return Solve(p, nil)
	}
	var sides []boundary
	for i := range r.sides {
		from := &r.sides[i].boundary
		b := newBoundary(p, from.side, from.grid)
		if !b.solve(from.span, from) {
			return Solve(p, nil)
		}
		sides = append(sides, b)
	}
	near := &Region{UnitPut: p, closes: p.Time}
	near.adopt(sides...)
	if r.closes < r.Time && near.closes == near.Time {
		return Solve(p, nil) // the sides now meet beyond the span, or never
	}
	return near
}

func (r *Region) solveSingle(similar *Region) {
	b := newBoundary(r.UnitPut, upper, r.collocation())
	_, settled := b.perpetual()
	span := min(r.Time, settled)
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
func (r *Region) solveDouble() {
	top, bottom := newBoundary(r.UnitPut, upper, r.collocation()), newBoundary(r.UnitPut, lower, r.collocation())
	_, topSettled := top.perpetual()
	_, bottomSettled := bottom.perpetual()
	longest := min(r.Time, max(topSettled, bottomSettled))
	gap := -bottom.start
	span := min(longest, math.Pow(gap/(8*r.Vol), 2))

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
func (r *Region) adopt(sides ...boundary) {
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
		r.sides = append(r.sides, newPremiumIntegral(b, r.closes))
	}
}

// Empty reports whether the put is never exercised early.
func (r *Region) Empty() bool { return len(r.sides) == 0 && !r.failed }

// Contains reports whether the put is exercised at once at this ln(spot).
func (r *Region) Contains(logSpot float64) bool {
	if len(r.sides) == 0 || r.failed || r.closes < r.Time {
		return false
	}
	for i := range r.sides {
		if b := &r.sides[i]; b.side*(logSpot-b.start) > -b.retreatAt(r.Time) {
			return false
		}
	}
	return true
}

// Premium is what early exercise adds to the European put at this ln(spot).
func (r *Region) Premium(logSpot float64) (total Premium) {
	if r.failed {
		return undefinedPremium()
	}
	for i := range r.sides {
		side := &r.sides[i]
		below := side.at(logSpot)
		total.Value += side.side * below.Value
		total.Slope += side.side * below.Slope
		total.Bend += side.side * below.Bend
	}
	return total
}

// Edge is the highest ln(spot) at which a put is exercised at once, or NaN if
// there is none. Below certainWidth it is the limit at expiry.
func Edge(p UnitPut, certainWidth float64) float64 {
	if p.Vol*math.Sqrt(p.Time) < certainWidth {
		if p.Time = 1; !p.Exercisable() {
			return math.NaN()
		}
		return newBoundary(p, upper, nil).start
	}
	r := Solve(p, nil)
	if len(r.sides) == 0 || r.failed || r.closes < r.Time {
		return math.NaN()
	}
	return r.sides[0].logLevel(p.Time)
}
