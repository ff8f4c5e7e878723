package smile

import (
	"cmp"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// leastSquares descends from a shape by the Levenberg–Marquardt method, which
// gonum's optimize lacks, and returns the sum of squares where it stops.
func leastSquares(residuals func(shape, []float64) []float64, at shape) (shape, float64) {
	const (
		n         = len(at)
		mostSteps = 150
		nudge     = 1e-7
		longest   = 1 // step in any one term
	)
	here := residuals(at, nil)
	cost, damping := floats.Dot(here, here), 1e-2
	var slopes [n][]float64
	var trial []float64
	var factors mat.Cholesky
	normal, gradient, step := mat.NewSymDense(n, nil), mat.NewVecDense(n, nil), mat.NewVecDense(n, nil)
	for range mostSteps {
		var diagonal [n]float64
		for i := range n {
			moved := at
			moved[i] += nudge
			slopes[i] = residuals(moved, slopes[i][:0])
			floats.Sub(slopes[i], here)
			floats.Scale(1/nudge, slopes[i])
			gradient.SetVec(i, floats.Dot(slopes[i], here))
			for j := range i + 1 {
				normal.SetSym(j, i, floats.Dot(slopes[i], slopes[j]))
			}
			diagonal[i] = normal.At(i, i)
		}
		for ; ; damping *= 4 {
			if damping > 1e10 {
				return at, cost
			}
			for i := range n {
				normal.SetSym(i, i, diagonal[i]+damping*(1+1e-3*diagonal[i]))
			}
			if !factors.Factorize(normal) || factors.SolveVecTo(step, gradient) != nil {
				continue
			}
			next, move := at, step.RawVector().Data
			floats.AddScaled(next[:], -longest/max(longest, floats.Max(move), -floats.Min(move)), move)
			trial = residuals(next, trial[:0])
			if lower := floats.Dot(trial, trial); lower < cost {
				if cost-lower < 1e-10*cost {
					return next, lower
				}
				at, cost, here, trial, damping = next, lower, trial, here, damping/5
				break
			}
		}
	}
	return at, cost
}

var compare = cmp.Compare[float64]
