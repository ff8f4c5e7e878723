package escrow

import (
	"math"
	"slices"
)

// A Mesh says how finely a put is solved. Puts whose values are to be
// subtracted share one, so that the error of the method cancels.
type Mesh struct {
	vol      float64
	fineness float64
}

const (
	nodesPerWidth      = 10
	stepsToExpiry      = 40
	stepsPerExDate     = 5
	stepsToFirstExDate = 16  // added before the first ex-date, whose errors nothing smooths
	reach              = 5.2 // in widths: how far from the spots the grid extends
	maxHalvings        = 6
)

// Mesh returns the put's own mesh. It is finer where the drift outruns the
// diffusion, which squeezes the premium against the boundary, and where the
// premium is large.
func (p *Put) Mesh() Mesh {
	m := Mesh{vol: p.Vol, fineness: 1}
	if p.earns() {
		root := math.Sqrt(p.Time)
		flow := (max(p.Rate, 0) - min(p.Yield, 0)) * p.Time
		// In steps, so that the value is smooth over wide ranges of vol.
		sharpness := math.Ceil(4*max(math.Abs(p.logDrift())*root/p.Vol, p.Vol*root)) / 2
		m.fineness = min(6, max(1, sharpness, math.Pow(flow*root/0.01, 0.25)))
		if p.IsCall || p.Yield < 0 {
			m.fineness *= 1.8 // the boundary then moves fast next to each ex-date
		}
	}
	return m
}

// A Solution is the premium now, over a range of the asset's log price.
type Solution struct {
	grid
	low, high edge
	exercised bool
}

// A march takes the premium back from expiry to now. It holds it discounted to
// now, against the log price less its drift, where it obeys the heat equation.
type march struct {
	*Put
	Mesh
	Solution
	from, to     float64 // the log prices that are wanted now
	before       grid    // the premium one step earlier in the march
	source, gain []float64
}

// Solve solves the premium for the log prices between from and to. The put
// must have a dividend, and some width.
func (p *Put) Solve(mesh Mesh, from, to float64) *Solution {
	m := march{Put: p, Mesh: mesh, from: from, to: to}
	low, high := m.window(p.Time)
	m.grid = newGrid(m.spacingAt(p.Time), low, high)
	end := p.Time
	for next := len(p.Dividends); next >= 0; next-- {
		start := 0.0
		if next > 0 {
			start = p.Dividends[next-1].Time
		}
		if start < end && (p.earns() || next < len(p.Dividends)) {
			m.cross(start, end, next)
		}
		if next > 0 && p.IsCall {
			m.exerciseBefore(next - 1)
		}
		end = start
	}
	return new(m.Solution)
}

// window bounds the positions at a time that can affect the wanted ones.
func (m *march) window(time float64) (low, high float64) {
	margin := reach * m.Vol * math.Sqrt(time)
	return m.from - margin, m.to + margin
}

// spacingAt halves as the width from now does, down to the first ex-date.
func (m *march) spacingAt(time float64) float64 {
	halvings := min(int(math.Log2(m.Time/max(time, m.Dividends[0].Time))/2+0.4), maxHalvings)
	return math.Ldexp(m.vol*math.Sqrt(m.Time)/(nodesPerWidth*m.fineness), -halvings)
}

// fit gives a grid a spacing, and the window of a time.
func (m *march) fit(g *grid, spacing, time float64) {
	low, high := m.window(time)
	if spacing != g.spacing {
		*g = g.resampled(spacing, low, high)
	}
	g.trim(low, high)
}

func (m *march) gainsAt(time float64, next int) []float64 {
	m.gain = slices.Grow(m.gain[:0], len(m.values))
	return m.gains(&m.grid, time, m.termsAt(time, next), m.gain)
}

// exerciseBefore lets a call be exercised just before a dividend goes ex.
func (m *march) exerciseBefore(dividend int) {
	time := m.Dividends[dividend].Time
	if time == m.Time && m.ExpiryStrike > 0 {
		return // the European value has that in it
	}
	spacing := m.spacingAt(time)
	// Close to expiry the European value is nearly kinked, and needs more nodes.
	for range 2 {
		if time < m.Time && spacing > m.vol*math.Sqrt(m.Time-time)/2 {
			spacing /= 2
		}
	}
	m.fit(&m.grid, spacing, time)
	exerciseOnce(m.values, m.gainsAt(time, dividend))
}

// cross takes the premium back over a period with no ex-date inside it: at
// once if it is never exercised there, and otherwise by second-order backward
// differences.
func (m *march) cross(start, end float64, next int) {
	idleFrom := max(start, end-m.idle(next))
	if root := math.Sqrt(end - idleFrom); m.vol*root > 1.2*m.spacing {
		low, high := m.window(idleFrom)
		m.grid, m.exercised = m.blurred(m.Vol*root, low, high), false
		if end = idleFrom; end == start {
			return
		}
	}
	// Steps are even in a square root of time, as the spacing is.
	lead := m.Dividends[0].Time
	first, last := math.Sqrt(end+lead), math.Sqrt(start+lead)
	steps := stepsPerExDate + stepsToExpiry*(first-last)/(math.Sqrt(m.Time+lead)-math.Sqrt(lead))
	if next == 0 {
		steps += stepsToFirstExDate
	}
	grading := 0.0
	if m.IsCall {
		grading = 0.3 // shorter at first, for the kink that each ex-date leaves
	}
	count := int(steps * m.fineness)
	time, lastStep := end, 0.0
	for i := 1; i <= count; i++ {
		share := float64(i) / float64(count)
		root := first + (last-first)*share*share*(1+grading)/(share+grading)
		earlier := max(start, min(time, root*root-lead))
		if i == count {
			earlier = start
		}
		m.step(earlier, time-earlier, lastStep, next)
		time, lastStep = earlier, time-earlier
	}
}

// step takes the premium back to a time. The first of a period has no last step.
func (m *march) step(time, step, lastStep float64, next int) {
	spacing := min(m.spacing, m.spacingAt(time))
	if !m.IsCall || lastStep > 0 && m.vol*m.vol*lastStep > 4*m.spacing*m.spacing {
		spacing = m.spacingAt(time) // any kink has been smoothed
	}
	ratio := 0.0
	m.fit(&m.grid, spacing, time+step)
	if lastStep > 0 {
		ratio = step / lastStep
		m.fit(&m.before, spacing, time+step)
	} else {
		m.before = grid{m.spacing, m.first, slices.Clone(m.values)}
	}
	m.source = slices.Grow(m.source[:0], len(m.values))[:len(m.values)]
	momentum := ratio * ratio / (1 + 2*ratio)
	for j, value := range m.values {
		m.source[j] = value + momentum*(value-m.before.values[j])
	}
	m.before, m.grid = m.grid, m.before
	decay := diffuse(m.values, m.source, (1+ratio)/(1+2*ratio)*step*m.Vol*m.Vol/(2*spacing*spacing))
	m.exercised = false
	if m.earns() {
		gain := m.gainsAt(time, next)
		m.low, m.high, m.exercised = exerciseThroughout(m.values, gain, decay, 0, len(gain))
	}
}

// Exercised returns the log prices between which the put is exercised now, if
// there are any in or near the range solved. An end beyond that is infinite.
func (s *Solution) Exercised() (low, high float64, ok bool) {
	origin := s.position(0)
	return origin + s.low.place*s.spacing, origin + s.high.place*s.spacing, s.exercised
}

// Premium returns the premium at a log price where the put is held, and its
// first two derivatives in that.
func (s *Solution) Premium(logPrice float64) (value, slope, bend float64) {
	at, values := s.place(logPrice), s.values
	// The second derivative jumps at an edge, so no polynomial may cross one.
	var beside [stencil]float64
	switch low, high := s.low.node, s.high.node; {
	case !s.exercised:
	case at > s.high.place && at < float64(high+stencil/2) && high+stencil <= len(values):
		copy(beside[:], values[high:])
		beside[0], values, at = s.high.held, beside[:], at-float64(high)
	case at < s.low.place && at > float64(low-stencil/2) && low >= stencil-1:
		copy(beside[:], values[low-stencil+1:])
		beside[stencil-1], values, at = s.low.held, beside[:], at-float64(low-stencil+1)
	}
	value, slope, bend = interpolate(values, at)
	return value, slope / s.spacing, bend / (s.spacing * s.spacing)
}

// Edge returns the highest log price at which the put is exercised now, no
// higher than top and no lower than bottom. It is NaN if there is none.
func (p *Put) Edge(bottom, top float64) float64 {
	if !p.earns() || p.idle(0) >= p.Dividends[0].Time {
		return math.NaN()
	}
	// The roughest mesh finds it, and a fine one places it.
	width, rough, fine := p.Vol*math.Sqrt(p.Time), p.Mesh(), p.Mesh()
	rough.fineness, fine.fineness = max(1, rough.fineness/3), max(fine.fineness, 2.5)
	for span := 4 * width; top > bottom; top, span = top-span, min(2*span, 2000*width) {
		if _, high, ok := p.Solve(rough, top-span, top).Exercised(); ok && high >= top-span {
			guess, margin := min(high, top), width/4
			if _, finer, ok := p.Solve(fine, guess-margin, guess+margin).Exercised(); ok && math.Abs(finer-guess) <= width {
				return finer
			}
			return guess
		}
	}
	return math.NaN()
}
