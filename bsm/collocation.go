package bsm

import (
	"math"
	"sync"
)

// An exercise boundary is held as a polynomial in the fourth root of the time
// left, which tames its infinite slope at expiry. The polynomial passes
// through 0 at expiry and through one unknown at each of knotCount Chebyshev
// points.
const (
	knotCount   = 12
	sampleCount = 16 // quadrature points in each knot's integral
)

type knots [knotCount]float64

// A collocation is the part of the boundary equation that is the same for
// every option, with time measured as a share of the boundary's span.
type collocation struct {
	roots   knots // fourth roots of the times
	times   knots
	weights knots // barycentric
	// The integral at a knot runs over the wait t = τ·sin²θ, which removes
	// the square roots at both of its ends.
	rule  [sampleCount]struct{ sine, weight float64 }
	blend [knotCount][sampleCount]knots // gives the boundary at τ - t from the unknowns
}

var collocations = sync.OnceValue(func() *collocation {
	c := new(collocation)
	for i := range knotCount {
		c.roots[i] = (1 - math.Cos(math.Pi*float64(i+1)/knotCount)) / 2
		c.times[i] = math.Pow(c.roots[i], 4)
		c.weights[i] = float64(2*(i%2) - 1)
	}
	c.weights[knotCount-1] /= 2
	for j, node := range gaussLegendre(sampleCount) {
		sine, cosine := math.Sincos(node.at * math.Pi / 2)
		c.rule[j].sine, c.rule[j].weight = sine, node.weight*math.Pi*sine*cosine
		for i, root := range c.roots {
			c.blend[i][j] = c.basis(root * math.Sqrt(cosine))
		}
	}
	return c
})

// basis returns the share of each unknown in the polynomial's value at root.
func (c *collocation) basis(root float64) (shares knots) {
	if root == 0 {
		return shares
	}
	total := 0.5 / root // the fixed point at expiry
	for i := range shares {
		if root == c.roots[i] {
			var only knots
			only[i] = 1
			return only
		}
		shares[i] = c.weights[i] / (root - c.roots[i])
		total += shares[i]
	}
	scale := 1 / total
	for i := range shares {
		shares[i] *= scale
	}
	return shares
}

func (a *knots) dot(b *knots) float64 {
	var even, odd float64 // two sums run side by side in the processor
	for i := 0; i < knotCount; i += 2 {
		even += a[i] * b[i]
		odd += a[i+1] * b[i+1]
	}
	return even + odd
}

func (a *knots) add(factor float64, b *knots) {
	for i := 0; i < knotCount; i += 2 {
		a[i] += factor * b[i]
		a[i+1] += factor * b[i+1]
	}
}

// solveLinear overwrites b with the solution of a·x = b, and spoils a.
func solveLinear(a *[knotCount]knots, b *knots) {
	for i := range knotCount {
		pivot := i
		for k := i + 1; k < knotCount; k++ {
			if math.Abs(a[k][i]) > math.Abs(a[pivot][i]) {
				pivot = k
			}
		}
		a[i], a[pivot], b[i], b[pivot] = a[pivot], a[i], b[pivot], b[i]
		for k := i + 1; k < knotCount; k++ {
			factor := -a[k][i] / a[i][i]
			a[k].add(factor, &a[i])
			b[k] += factor * b[i]
		}
	}
	for i := knotCount - 1; i >= 0; i-- {
		for k := i + 1; k < knotCount; k++ {
			b[i] -= a[i][k] * b[k]
		}
		b[i] /= a[i][i]
	}
}
