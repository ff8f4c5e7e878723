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

func unary(operator string, x term) term {
	switch operator {
	case "+":
		return x
	case "-":
		return func(in inputs) float64 { return -x(in) }
	}
	return binary("==", x, constant(0)) // "not" and "!"
}

// binary returns nil for an operator that is not arithmetic.
func binary(operator string, a, b term) term {
	switch operator {
	case "+":
		return func(in inputs) float64 { return a(in) + b(in) }
	case "-":
		return func(in inputs) float64 { return a(in) - b(in) }
	case "*":
		return func(in inputs) float64 { return a(in) * b(in) }
	case "/":
		return func(in inputs) float64 { return a(in) / b(in) }
	case "^", "**", "pow":
		return func(in inputs) float64 {
			base, exponent := a(in), b(in)
			if exponent == 2 {
				return base * base
			}
			return math.Pow(base, exponent)
		}
	case "max":
		return func(in inputs) float64 { return max(a(in), b(in)) }
	case "min":
		return func(in inputs) float64 { return min(a(in), b(in)) }
	}
	holds, ok := tests[operator]
	if !ok {
		return nil
	}
	// A test is 1 or 0, and undefined when either side is.
	return func(in inputs) float64 {
		switch x, y := a(in), b(in); {
		case math.IsNaN(x) || math.IsNaN(y):
			return math.NaN()
		case holds(x, y):
			return 1
		}
		return 0
	}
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
