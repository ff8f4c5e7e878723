package taylor

import "math"

// A Real is a Taylor number of order 0, for when only the value is wanted.
type Real float64

func (a Real) Value() float64                   { return float64(a) }
func (Real) WithValue(x float64) Real           { return Real(x) }
func (a Real) Scale(factor float64) Real        { return a * Real(factor) }
func (a Real) Plus(factor float64, b Real) Real { return a + Real(factor)*b }
func (a Real) Mul(b Real) Real                  { return a * b }
func (a Real) Div(b Real) Real                  { return a / b }
func (a Real) Sqrt() Real                       { return Real(math.Sqrt(float64(a))) }
func (Real) Compose(f Expansion) Real           { return Real(f[0]) }
