package escrow

import "math"

// A grid holds values at consecutive multiples of a spacing. Because the nodes
// do not depend on the spots that are asked for, neither do the results.
type grid struct {
	spacing float64
	first   int64
	values  []float64
}

func (g *grid) position(node int) float64 { return float64(g.first+int64(node)) * g.spacing }

// place is the inverse of position.
func (g *grid) place(position float64) float64 { return position/g.spacing - float64(g.first) }

// stencil is the number of nodes that an interpolation passes through.
const stencil = 6

// spare is the number of nodes kept beyond those needed, for the errors made
// at the ends to fade in.
const spare = 14

func newGrid(spacing, low, high float64) grid {
	first, last := int64(math.Floor(low/spacing))-spare, int64(math.Ceil(high/spacing))+spare
	return grid{spacing, first, make([]float64, last-first+1)}
}

// trim drops the nodes that are not needed between two positions.
func (g *grid) trim(low, high float64) {
	from, to := max(0, int(g.place(low))-spare), min(len(g.values), int(g.place(high))+spare+2)
	g.first, g.values = g.first+int64(from), g.values[from:to]
}

func (g *grid) resampled(spacing, low, high float64) grid {
	out := newGrid(spacing, low, high)
	for j := range out.values {
		at := max(0, min(g.place(out.position(j)), float64(len(g.values)-1)))
		if node := int(at); float64(node) == at {
			out.values[j] = g.values[node]
		} else {
			out.values[j], _, _ = interpolate(g.values, at)
		}
	}
	return out
}

// interpolate evaluates the polynomial through the nodes nearest to a place,
// and its first two derivatives.
func interpolate(values []float64, at float64) (value, slope, bend float64) {
	from := max(0, min(int(at)-stencil/2+1, len(values)-stencil))
	differences := [stencil]float64(values[from:])
	for order := 1; order < stencil; order++ {
		for i := stencil - 1; i >= order; i-- {
			differences[i] -= differences[i-1]
		}
	}
	for i := stencil - 1; i >= 0; i-- {
		x := at - float64(from+i)
		bend, slope, value = bend*x+2*slope, slope*x+value, value*x+differences[i]*perFactorial[i]
	}
	return value, slope, bend
}

var perFactorial = [stencil]float64{1, 1, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120}

// blurred returns the part between two positions after diffusing by a width,
// which must be a node or more for the sum to equal the integral.
func (g *grid) blurred(width, low, high float64) grid {
	out := *g
	out.trim(low, high)
	out.values = make([]float64, len(out.values))
	nodes := width / g.spacing
	weights := make([]float64, int(7*nodes)+2)
	total := -1.0
	for k := range weights {
		weights[k] = math.Exp(-float64(k*k) / (2 * nodes * nodes))
		total += 2 * weights[k]
	}
	weights[0] /= 2
	padded := make([]float64, len(out.values)+2*len(weights))
	for j := range padded {
		padded[j] = g.values[max(0, min(j-len(weights)+int(out.first-g.first), len(g.values)-1))]
	}
	for k, weight := range weights {
		weight /= total
		below, above := padded[len(weights)-k:][:len(out.values)], padded[len(weights)+k:][:len(out.values)]
		for j := range out.values {
			out.values[j] += weight * (below[j] + above[j])
		}
	}
	return out
}

// diffuse solves u - diffusion·u″ = source in units of the spacing, to fourth
// order by Numerov's weights. The matrix factors into one recursive filter in
// each direction. It returns their decay, by which any disturbance of u fades
// from one node to the next.
func diffuse(u, source []float64, diffusion float64) (decay float64) {
	const mass = 1.0 / 12
	c := diffusion - mass
	decay = 2 * c / (1 + 2*c + math.Sqrt(1+4*c))
	scale, last := (1-decay)*(1-decay), len(source)-1
	side, centre := scale*mass, scale*(1-2*mass)
	u = u[:len(source)]
	sum := source[0] * (1 - decay)
	u[0] = sum
	for j := 1; j < last; j++ {
		sum = centre*source[j] + side*(source[j-1]+source[j+1]) + decay*sum
		u[j] = sum
	}
	sum = (scale*source[last] + decay*sum) / (1 - decay)
	u[last] = sum
	for j := last - 1; j >= 0; j-- {
		sum = u[j] + decay*sum
		u[j] = sum
	}
	return max(decay, 0)
}
