package exercise

import (
	"math"

	"github.com/greekplot/greekplot/bsm/internal/normal"
	"github.com/greekplot/greekplot/internal/floats"
)

// A UnitPut is an American put struck at 1. Every American vanilla is one: a
// call is a put with spot and strike exchanged, and rate and yield too.
type UnitPut struct{ Time, Vol, Rate, Yield float64 }

// The sides of the exercise region.
const (
	upper = 1.0
	lower = -1.0 // exists only when yield < rate < 0
)

// A boundary is one side of a put's exercise region, as a function of the time
// left. It starts from a known level at expiry and retreats into the region.
type boundary struct {
	UnitPut
	grid    *collocation
	side    float64
	start   float64 // ln(level at expiry)
	span    float64 // the time left up to which it is solved
	retreat knots   // distance from start, in logarithms
}

// collocation returns the cheapest one that keeps the value within about
// 1e-7 of the strike. The error grows with the size of the premium, and is
// greatest when the yield is above the rate, which puts a knee in the boundary.
func (p UnitPut) collocation() *collocation {
	size := max(math.Abs(p.Rate), math.Abs(p.Yield)) * p.Time * p.Vol * math.Sqrt(p.Time)
	if p.Yield > p.Rate {
		size *= 8
	}
	switch {
	case size < 0.05:
		return coarseCollocation()
	case size < 2:
		return mediumCollocation()
	}
	return fineCollocation()
}

func newBoundary(p UnitPut, side float64, grid *collocation) boundary {
	b := boundary{UnitPut: p, grid: grid, side: side}
	if side == lower || p.Yield > p.Rate {
		b.start = floats.LogRatio(math.Abs(p.Rate), math.Abs(p.Yield))
	}
	return b
}

// retreatAt is constant beyond the span.
func (b *boundary) retreatAt(left float64) float64 {
	return b.grid.interpolate(&b.retreat, math.Sqrt(math.Sqrt(min(1, left/b.span))))
}

func (b *boundary) logLevel(left float64) float64 { return b.start - b.side*b.retreatAt(left) }

// flow is what exercise earns a year on the boundary, per unit of its level:
// rate/level - yield. Its slope in the retreat comes with it.
func (b *boundary) flow(retreat float64) (flow, slope float64) {
	interest := b.Rate
	if b.start != 0 {
		interest = b.Yield
	}
	if interest == 0 {
		return -b.Yield, 0
	}
	x := b.side * retreat
	growth := x * (1 + x*(1.0/2+x*(1.0/6+x*(1.0/24+x*(1.0/120)))))
	if math.Abs(x) > 0.005 {
		growth = math.Exp(x) - 1
	}
	return interest - b.Yield + interest*growth, b.side * interest * (1 + growth)
}

// perpetual returns the retreat of an option that never expires, and a time by
// which the boundary has reached it. Both are infinite if it retreats for ever.
func (b *boundary) perpetual() (retreat, settled float64) {
	variance := b.Vol * b.Vol
	drift := b.Rate - b.Yield - variance/2
	square := drift*drift + 2*b.Rate*variance
	if square <= 0 || b.Rate <= 0 && drift <= 0 {
		return math.Inf(1), math.Inf(1)
	}
	// The level is β/(β-1), for a root β of ½σ²β² + drift·β = rate. Each form
	// below is the one that does not cancel.
	root := math.Sqrt(square)
	switch {
	case b.start != 0:
		retreat = b.side * math.Log1p(b.side*variance/(root+b.side*(b.Yield-b.Rate)-b.side*variance/2))
	case drift > 0:
		retreat = math.Log1p(variance / (root + drift))
	default:
		retreat = math.Log1p((root - drift) / (2 * b.Rate))
	}
	if b.side == upper && b.start != 0 && drift+variance > 0 {
		retreat = math.Log1p((root-drift)/(2*b.Rate)) + b.start
	}
	decay := square / (2 * variance)
	return retreat, (12 + 2*math.Abs(drift)*retreat/variance) / decay
}

// guess estimates the retreat at the knots from its behaviour near expiry and
// far from it.
func (b *boundary) guess() (retreat knots) {
	limit, _ := b.perpetual()
	for i, share := range b.grid.times {
		left := share * b.span
		width := b.Vol * math.Sqrt(left)
		y := 0.64 * width
		if b.side == upper {
			earned := 5*max(0, b.Rate-b.Yield)*left/width + 7*max(0, b.Rate)*left
			y = max(y, width*math.Sqrt(2*math.Log(1.5+1/earned))+b.start) + width*width/2
		}
		retreat[i] = y * floats.Exprel(-y/limit)
	}
	return retreat
}

// solve finds the boundary up to span, starting from a solved boundary of a
// similar option if there is one, and reports whether it converged.
func (b *boundary) solve(span float64, similar *boundary) bool {
	b.span = span
	b.retreat = b.guess()
	if similar != nil && similar.grid == b.grid {
		guessed := similar.guess()
		for i := range b.grid.times {
			b.retreat[i] *= similar.retreat[i] / guessed[i]
		}
	}
	return b.refine()
}

// refine solves the smooth-pasting equation of Andersen, Lake and Offengenden
// at the knots. It uses Newton's method, which unlike their fixed-point
// iteration converges as well when the carry dwarfs the variance.
func (b *boundary) refine() bool {
	c, n := b.grid, len(b.grid.times)
	var weights [maxKnots][maxSamples]float64
	for i, share := range c.times {
		left := share * b.span
		for j, sample := range c.rule {
			weights[i][j] = left * sample.Weight * math.Exp(-b.Yield*left*sample.At*sample.At)
		}
	}
	var jacobian [maxKnots]knots
	for range 40 {
		var step knots
		for i := range n {
			jacobian[i] = knots{}
			step[i] = b.mismatch(i, &weights[i], &jacobian[i])
		}
		solveLinear(jacobian[:n], &step)
		largest := 0.0
		for i, y := range b.retreat[:n] {
			largest = max(largest, math.Abs(step[i]/y))
			b.retreat[i] = min(max(y-step[i], y/1.5), y*1.5)
		}
		if !(largest > 1e-6) {
			return floats.Finite(largest)
		}
	}
	return false
}

// mismatch is 0 when the put's delta is -1 on the boundary at knot i. It sets
// gradient to its derivatives in the retreats. It is the logarithm of the
// ratio of two positive sums, which is far straighter than their difference.
func (b *boundary) mismatch(i int, weights *[maxSamples]float64, gradient *knots) float64 {
	c, t := b.grid, normal.Standard()
	left := c.times[i] * b.span
	fullWidth := b.Vol * math.Sqrt(left)
	fullDrift := b.side * (b.Rate - b.Yield + b.Vol*b.Vol/2) * left

	var hold, exercise struct {
		sum, own float64             // own is the slope in this knot's retreat
		slopes   [maxSamples]float64 // in the retreat at each sample
	}
	if b.side == upper {
		d := (b.start - b.retreat[i] + fullDrift) / fullWidth
		discount := math.Exp(-b.Yield * left)
		hold.sum, hold.own = discount*t.CDF(d), -discount*t.PDF(d)/fullWidth
	}
	income := &hold
	if b.side*b.Yield < 0 {
		income = &exercise
	}
	for j, sample := range c.rule {
		earlier := b.retreat.dot(c.shares(i, j))
		perWidth := 1 / (fullWidth * sample.At)
		d := (earlier - b.retreat[i] + fullDrift*sample.At*sample.At) * perWidth
		bell := weights[j] * t.PDF(d) * perWidth
		flow, flowSlope := b.flow(earlier)

		exercise.sum += bell * flow
		exercise.own += bell * flow * d * perWidth
		exercise.slopes[j] = bell * (flowSlope - flow*d*perWidth)

		income.sum += math.Abs(b.Yield) * weights[j] * t.CDF(d)
		income.own -= math.Abs(b.Yield) * bell
		income.slopes[j] += math.Abs(b.Yield) * bell
	}
	perHold, perExercise := 1/hold.sum, 1/exercise.sum
	gradient[i] = hold.own*perHold - exercise.own*perExercise
	for j := range c.rule {
		gradient.add(hold.slopes[j]*perHold-exercise.slopes[j]*perExercise, c.shares(i, j))
	}
	return math.Log(hold.sum * perExercise)
}
