package formula

import "math"

var unaryFunctions = map[string]func(float64) float64{
	"abs": math.Abs, "sqrt": math.Sqrt, "exp": math.Exp, "log": math.Log, "ln": math.Log,
	"floor": math.Floor, "ceil": math.Ceil, "round": math.Round,
	"N": func(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 },
	"n": func(x float64) float64 { return math.Exp(-x*x/2) / math.Sqrt(2*math.Pi) },
	"sign": func(x float64) float64 {
		if x == 0 || math.IsNaN(x) {
			return x
		}
		return math.Copysign(1, x)
	},
}

// prefix returns a prefix operator as a function.
func prefix(operator string) func(float64) float64 {
	switch operator {
	case "+":
		return func(x float64) float64 { return x }
	case "-":
		return func(x float64) float64 { return -x }
	}
	equal := operation("==")
	return func(x float64) float64 { return equal(x, 0) } // "not" and "!"
}

// operation returns nil for an operator that is not arithmetic.
func operation(operator string) func(x, y float64) float64 {
	holds, isTest := tests[operator]
	if !isTest {
		return arithmetic[operator]
	}
	// A test is 1 or 0, and undefined when either side is.
	return func(x, y float64) float64 {
		switch {
		case math.IsNaN(x) || math.IsNaN(y):
			return math.NaN()
		case holds(x, y):
			return 1
		}
		return 0
	}
}

var arithmetic = map[string]func(x, y float64) float64{
	"+":   func(x, y float64) float64 { return x + y },
	"-":   func(x, y float64) float64 { return x - y },
	"*":   func(x, y float64) float64 { return x * y },
	"/":   func(x, y float64) float64 { return x / y },
	"max": func(x, y float64) float64 { return max(x, y) },
	"min": func(x, y float64) float64 { return min(x, y) },
	"^":   power, "**": power, "pow": power,
}

func power(base, exponent float64) float64 {
	if exponent == 2 {
		return base * base
	}
	return math.Pow(base, exponent)
}

// binary spells out what payoffs use most, as they are called millions of times.
func binary(operator string, a, b term) term {
	switch operator {
	case "-":
		return func(in inputs) float64 { return a(in) - b(in) }
	case "max":
		return func(in inputs) float64 { return max(a(in), b(in)) }
	}
	f := operation(operator)
	return func(in inputs) float64 { return f(a(in), b(in)) }
}

var tests = map[string]func(x, y float64) bool{
	"<":  func(x, y float64) bool { return x < y },
	"<=": func(x, y float64) bool { return x <= y },
	">":  func(x, y float64) bool { return x > y },
	">=": func(x, y float64) bool { return x >= y },
	"==": func(x, y float64) bool { return x == y },
	"!=": func(x, y float64) bool { return x != y },
	"&&": both, "and": both, "||": either, "or": either,
}

func both(x, y float64) bool   { return x != 0 && y != 0 }
func either(x, y float64) bool { return x != 0 || y != 0 }

func choice(condition, yes, no term) term {
	return func(in inputs) float64 {
		switch test := condition(in); {
		case math.IsNaN(test):
			return test
		case test != 0:
			return yes(in)
		}
		return no(in)
	}
}
