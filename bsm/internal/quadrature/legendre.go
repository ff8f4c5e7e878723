// Package quadrature holds the Gauss-Legendre and Chebyshev rules.
package quadrature

import "math"

// A Node is one point of a quadrature rule on [0, 1].
type Node struct{ At, Weight float64 }

// GaussLegendre returns the rule with n points, in ascending order.
func GaussLegendre(n int) []Node {
	rule := make([]Node, n)
	for i := range (n + 1) / 2 {
		x := math.Cos(math.Pi * (float64(i) + 0.75) / (float64(n) + 0.5))
		var slope float64
		for range 6 {
			var p float64
			p, slope = legendre(n, x)
			x -= p / slope
		}
		weight := 1 / ((1 - x*x) * slope * slope)
		rule[i], rule[n-1-i] = Node{(1 - x) / 2, weight}, Node{(1 + x) / 2, weight}
	}
	return rule
}

// legendre evaluates the Legendre polynomial of degree n and its slope inside (-1, 1).
func legendre(n int, x float64) (p, slope float64) {
	p, previous := x, 1.0
	for k := 2.0; k <= float64(n); k++ {
		p, previous = ((2*k-1)*x*p-(k-1)*previous)/k, p
	}
	return p, float64(n) * (x*p - previous) / (x*x - 1)
}
