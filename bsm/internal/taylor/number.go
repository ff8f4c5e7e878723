// Package taylor is arithmetic on truncated Taylor polynomials. A formula
// written once over a [Number] gives all its derivatives exactly.
package taylor

// A Number carries derivatives through a formula: a jet, or a series of them.
type Number[T any] interface {
	Value() float64
	WithValue(float64) T
	Scale(float64) T
	Plus(factor float64, other T) T
	Mul(T) T
	Div(T) T
	Sqrt() T
	Compose(Expansion) T
}

// Exp is e raised to a.
func Exp[T Number[T]](a T) T { return a.Compose(expExpansion(a.Value())) }

// RelativeLog is ln(a/a₀), where a₀ is a's value. Working relative to a₀
// keeps the coefficients in range however large or small it is.
func RelativeLog[T Number[T]](a T) T { return a.Scale(1 / a.Value()).Compose(logExpansion()) }

// relativePower is (a/a₀) raised to a power.
func relativePower[T Number[T]](a T, power float64) T {
	return a.Scale(1 / a.Value()).Compose(powerExpansion(power))
}
