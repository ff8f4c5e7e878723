package symbolic

import (
	"math"
	"slices"
	"testing"
)

// along evaluates a formula of x, beside a steady input of 3.
func along(xs []float64, formula func(t *Trace, x, steady Expr) Expr) []float64 {
	out := [][]float64{make([]float64, len(xs))}
	NewFunction(0, func(t *Trace) []Expr {
		if result := formula(t, t.Input(0).AsVariable(0), t.Input(1)); result.node != nil {
			return []Expr{result}
		}
		return nil
	}).Along([]float64{0, 3}, xs, out, func(j int) { out[0][j] = -1 })
	return out[0]
}

func TestFunctions(t *testing.T) {
	for _, c := range []struct {
		name      string
		low, high float64
		formula   func(x, three Expr) Expr
		want      func(x float64) float64
		within    float64
	}{
		{"exp", -700, 700, func(x, _ Expr) Expr { return x.Exp() }, math.Exp, 5e-16},
		{"log", 1e-9, 1e4, Expr.LogRatio, func(x float64) float64 { return math.Log(x / 3) }, 1e-15},
		{"log near 1", 2.9999, 3.0002, Expr.LogRatio, func(x float64) float64 { return math.Log1p((x - 3) / 3) }, 7e-16},
		{"exprel", -9, 8, func(x, _ Expr) Expr { return x.Exprel() }, func(x float64) float64 { return math.Expm1(x) / x }, 1e-15},
		{"Mills", -6, 7, func(x, _ Expr) Expr { return x.Mills() },
			func(x float64) float64 {
				return math.Erfc(math.Abs(x)/math.Sqrt2) * math.Exp(x*x/2) * math.Sqrt(math.Pi/2)
			}, 2e-14},
		{"a third derivative", 0.1, 9, func(x, three Expr) Expr {
			return x.Sqrt().Mul(three).Sub(x.Mul(three).Neg().Exp()).Derivative(0).Derivative(0).Derivative(0)
		}, func(x float64) float64 { return 9./8*math.Pow(x, -2.5) + 27*math.Exp(-3*x) }, 2e-15},
	} {
		xs := make([]float64, 999)
		for i := range xs {
			xs[i] = c.low + (c.high-c.low)*float64(i)/float64(len(xs)-1)
		}
		for i, got := range along(xs, func(_ *Trace, x, three Expr) Expr { return c.formula(x, three) }) {
			if want := c.want(xs[i]); !(math.Abs(got-want) <= c.within*math.Abs(want)) {
				t.Errorf("%s at %v = %v, want %v", c.name, xs[i], got, want)
				break
			}
		}
	}
}

func TestEachPointTakesItsOwnBranch(t *testing.T) {
	xs, want := slices.Repeat([]float64{1, 5, math.NaN(), 2, -4, 6, 7}, 11), slices.Repeat([]float64{3, 2, -1, 6, -1, 3, 4}, 11)
	got := along(xs, func(t *Trace, x, three Expr) Expr {
		switch {
		case !t.Holds(x.Between(0, 10)):
			return Expr{}
		case t.Holds(x.Below(three)):
			return x.Mul(three)
		}
		return x.Sub(three)
	})
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
