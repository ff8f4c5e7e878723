package expectation

import (
	"github.com/greekplot/greekplot/bsm/internal/quadrature"
	"github.com/greekplot/greekplot/bsm/internal/taylor"
)

// Moves are the jets that the terms of Sensitivities multiply. Entry [a][j] is
// the discount times the a-th power of the move in the forward and the j-th
// power of the move in the variance, over a!·j!.
type Moves struct {
	Lognormal bool
	jets      [taylor.MaxOrder + 1][taylor.MaxOrder + 1]taylor.Jet
}

// Moves prepares the chain rule from the forward and the variance to whatever
// their jets vary with.
func (c Claim) Moves(forward, variance, discount taylor.Jet) (moves Moves) {
	moves.Lognormal = c.Lognormal
	forward = forward.WithValue(0).Scale(1 / c.unit())
	power := discount
	for a := range taylor.MaxOrder + 1 {
		moves.jets[a][0] = power
		if c.absorbed() {
			// Near 0 the payoff is a polynomial, and each power has a known mean.
			moves.jets[a][0] = power.Mul(taylor.Exp(variance.Scale(float64(a*(a-1)) / 2)))
		} else {
			for j := 1; a+j <= taylor.MaxOrder; j++ {
				moves.jets[a][j] = moves.jets[a][j-1].Mul(variance.WithValue(0)).Scale(1 / float64(j))
			}
		}
		power = power.Mul(forward).Scale(1 / float64(a+1))
	}
	return moves
}

// Apply returns the value's jet, complete up to the given order.
func (moves *Moves) Apply(terms quadrature.Fit, order int) (value taylor.Jet) {
	for j := range order + 1 {
		for a := range order + 1 - j {
			for i, move := range &moves.jets[a][j] {
				if move != 0 { // so that an undefined term spoils only what depends on it
					value[i] += terms[a] * move
				}
			}
		}
		terms = byVariance(moves.Lognormal, terms)
	}
	return value
}
