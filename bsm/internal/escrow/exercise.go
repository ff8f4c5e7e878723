package escrow

import "math"

// exerciseOnce adds the gains that are positive.
func exerciseOnce(values, gain []float64) {
	for j, g := range gain {
		values[j] += max(g, 0)
		if j > 0 && (g > 0) != (gain[j-1] > 0) && len(gain) >= stencil {
			mendKink(values, gain, j-1)
		}
	}
}

// mendKink adds what a sum over nodes misses of an integral over the kink where
// the gain crosses 0, just after a node. The terms are Euler and Maclaurin's.
func mendKink(values, gain []float64, node int) {
	x := gain[node] / (gain[node] - gain[node+1])
	var slope, bend float64
	for range 3 {
		var g float64
		if g, slope, bend = interpolate(gain, float64(node)+x); slope != 0 {
			x = max(0, min(x-g/slope, 1))
		}
	}
	if gain[node] > 0 {
		slope, bend = -slope, -bend
	}
	u := x * (x - 1)
	second, third, fourth := (u+1.0/6)/2, u*(x-0.5)/6, (u*u-1.0/30)/24
	from := max(0, min(node-stencil/2+1, len(values)-stencil))
	for i := range stencil {
		var unit [stencil]float64
		unit[i] = 1
		w, wSlope, wBend := interpolate(unit[:], float64(node-from)+x)
		values[from+i] += second*slope*w - third*(bend*w+2*slope*wSlope) + 3*fourth*(bend*wSlope+slope*wBend)
	}
}

// An edge is one end of the run of nodes at which the option is exercised.
type edge struct {
	node  int
	place float64 // between nodes; infinite if the run goes off the grid
	held  float64 // at the node, the premium of an option that is held, continued smoothly
	lift  float64 // how much of that the step's exercise added
}

// exerciseThroughout turns an implicit step into one during which the option
// may be exercised. Where it is, the premium rises by the gain. Outside, it
// rises by the least fading disturbance that stays above the gain. It looks at
// the nodes in [from, to), spoils gain, and returns the edges of the longest run.
func exerciseThroughout(values, gain []float64, decay float64, from, to int) (low, high edge, exercised bool) {
	peak, most := 0, 0.0
	for j := from; j < to; j++ {
		if gain[j] > most {
			peak, most = j, gain[j]
		}
	}
	if most == 0 {
		return low, high, false
	}
	low, high = findEdge(values, gain, decay, peak, -1), findEdge(values, gain, decay, peak, 1)
	for j := low.node; j <= high.node; j++ {
		values[j], gain[j] = values[j]+gain[j], 0
	}
	low.spread(values, gain, decay, -1)
	high.spread(values, gain, decay, 1)
	// The grid's own ends can make a false run, which must not hide the true one.
	for _, rest := range [][2]int{{from, low.node}, {high.node + 1, to}} {
		if l, h, ok := exerciseThroughout(values, gain, decay, rest[0], rest[1]); ok && h.node-l.node > high.node-low.node {
			low, high = l, h
		}
	}
	return low, high, true
}

// findEdge finds the edge on one side of the peak.
func findEdge(values, gain []float64, decay float64, peak, side int) edge {
	k := peak
	for k+side >= 0 && k+side < len(gain) && gain[k+side] > decay*gain[k] {
		k += side
	}
	lift, offset := gain[k], 0.0
	switch {
	case k+side < 0 || k+side == len(values):
		offset = math.Inf(1)
	case k >= 2 && k+2 < len(gain) && decay > 0:
		lift, offset = touch([5]float64{gain[k-2*side], gain[k-side], gain[k], gain[k+side], gain[k+2*side]}, decay)
	}
	return edge{k, float64(k) + float64(side)*offset, values[k] + lift, lift}
}

// spread raises the values beyond an edge, and takes as much off the gains.
func (e edge) spread(values, gain []float64, decay float64, side int) {
	if float64(side)*(e.place-float64(e.node)) < 0 {
		values[e.node] = e.held
	}
	for j, lift := e.node+side, e.lift; j >= 0 && j < len(values) && lift > 1e-12*e.lift; j += side {
		lift *= decay
		values[j] += lift
		if j < len(gain) {
			gain[j] -= lift
		}
	}
}

// touch finds the disturbance that just touches the gain between nodes, given
// five of them in outward order. It returns its size at the middle one and the
// offset of the contact. Touching at nodes only would leave a second-order
// error that ripples as the boundary crosses them, and ruins vomma.
func touch(gain [5]float64, decay float64) (lift, offset float64) {
	inner, outer := gain[2]-decay*gain[1], gain[2]-gain[3]/decay
	if !(inner > 0) {
		return gain[2], 0
	}
	// A fit about the nearer neighbour has an equal say by the time it takes over.
	lean := (inner - outer*decay) / (inner + outer*decay)
	side := int(math.Copysign(1, lean))
	lift, offset = touchThree(gain[1:4], decay)
	other, at := touchThree(gain[1+side:4+side], decay)
	share := math.Abs(lean) / 2
	lift += share * (other*math.Pow(decay, float64(-side)) - lift)
	offset += share * (at + float64(side) - offset)
	trust := min(1, decay/0.1) // a step too short to reach the next node says little
	return gain[2] + trust*max(0, min(lift-gain[2], gain[2], inner+outer)), offset
}

// touchThree fits level + fading·decayˣ - growing/decayˣ, which is the gain's
// form where exercise earns a constant flow, to nodes -1, 0 and 1.
func touchThree(gain []float64, decay float64) (lift, offset float64) {
	even := (gain[0] - 2*gain[1] + gain[2]) / (1/decay + decay - 2)
	odd := (gain[0] - gain[2]) / (1/decay - decay)
	level, fading, growing := gain[1]-even, (odd+even)/2, (odd-even)/2
	ratio := decay // decayˣ at the contact, which is kept within a node
	if growing > 0 {
		ratio = max(decay, 2*growing/max(level, 2*growing*decay))
	}
	return fading + (level-growing/ratio)/ratio, math.Log(ratio) / math.Log(decay)
}
