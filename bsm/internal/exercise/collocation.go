package exercise

import (
	"math"
	"sync"

	"github.com/greekplot/greekplot/bsm/internal/quadrature"
)

const (
	maxKnots   = 24
	maxSamples = 36
)

// knots holds a number for each knot of a collocation.
type knots [maxKnots]float64

// A collocation holds an exercise boundary as a polynomial in the fourth root
// of the time left, which tames its infinite slope at expiry. The polynomial
// passes through 0 at expiry and through one unknown at each knot, a Chebyshev
// point. Time is a share of the boundary's span, so options can share one.
type collocation struct {
	roots   []float64 // fourth roots of the times
	times   []float64
	weights []float64 // barycentric
	// The integral at a knot runs over the wait t = τ·sin²θ, which removes
	// the square roots at both of its ends.
	rule  []quadrature.Node // at holds sin θ
	blend []float64         // by knot, sample and unknown: gives the boundary at τ - t
}

var (
	coarseCollocation = sync.OnceValue(func() *collocation { return newCollocation(8, 12) })
	mediumCollocation = sync.OnceValue(func() *collocation { return newCollocation(14, 18) })
	fineCollocation   = sync.OnceValue(func() *collocation { return newCollocation(maxKnots, maxSamples) })
)

func newCollocation(knotCount, sampleCount int) *collocation {
	c := new(collocation)
	for i := range knotCount {
		root := (1 - math.Cos(math.Pi*float64(i+1)/float64(knotCount))) / 2
		c.roots = append(c.roots, root)
		c.times = append(c.times, root*root*root*root)
		c.weights = append(c.weights, float64(2*(i%2)-1))
	}
	c.weights[knotCount-1] /= 2
	for _, n := range quadrature.GaussLegendre(sampleCount) {
		sine, cosine := math.Sincos(n.At * math.Pi / 2)
		c.rule = append(c.rule, quadrature.Node{At: sine, Weight: n.Weight * math.Pi * sine * cosine})
	}
	for _, root := range c.roots {
		for _, n := range c.rule {
			for k := range knotCount {
				var unit knots
				unit[k] = 1
				c.blend = append(c.blend, c.interpolate(&unit, root*math.Sqrt(math.Sqrt(1-n.At*n.At))))
			}
		}
	}
	return c
}

// interpolate evaluates the polynomial through the given values.
func (c *collocation) interpolate(values *knots, root float64) float64 {
	if root == 0 {
		return 0
	}
	sum, total := 0.0, 0.5/root // the fixed point at expiry
	for i, knot := range c.roots {
		if root == knot {
			return values[i]
		}
		share := c.weights[i] / (root - knot)
		sum += share * values[i]
		total += share
	}
	return sum / total
}

// shares returns what each unknown gives to the boundary at one sample of one knot.
func (c *collocation) shares(knot, sample int) []float64 {
	n := len(c.roots)
	return c.blend[(knot*len(c.rule)+sample)*n:][:n]
}

// dot takes an even number of factors.
func (a *knots) dot(factors []float64) float64 {
	var even, odd float64 // two sums run side by side in the processor
	values := a[:len(factors)]
	for i := 1; i < len(factors); i += 2 {
		even += values[i-1] * factors[i-1]
		odd += values[i] * factors[i]
	}
	return even + odd
}

// add takes an even number of terms.
func (a *knots) add(factor float64, terms []float64) {
	sums := a[:len(terms)]
	for i := 1; i < len(terms); i += 2 {
		sums[i-1] += factor * terms[i-1]
		sums[i] += factor * terms[i]
	}
}

// solveLinear overwrites b with the solution of a·x = b, and spoils a.
func solveLinear(a []knots, b *knots) {
	n := len(a)
	for i := range n {
		pivot := i
		for k := i + 1; k < n; k++ {
			if math.Abs(a[k][i]) > math.Abs(a[pivot][i]) {
				pivot = k
			}
		}
		if pivot != i {
			a[i], a[pivot], b[i], b[pivot] = a[pivot], a[i], b[pivot], b[i]
		}
		for k := i + 1; k < n; k++ {
			factor := -a[k][i] / a[i][i]
			a[k].add(factor, a[i][:n])
			b[k] += factor * b[i]
		}
	}
	for i := n - 1; i >= 0; i-- {
		for k := i + 1; k < n; k++ {
			b[i] -= a[i][k] * b[k]
		}
		b[i] /= a[i][i]
	}
}
