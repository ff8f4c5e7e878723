package formula

import "math"

// A rowStep is one step of a formula in postfix order, over whole rows. It
// replaces the last few rows on a stack with one.
type rowStep struct {
	takes int
	apply func(out []float64, args [][]float64)
	slot  int // of the variable that it pushes, if it has no apply
}

// Scratch is room for EvaluateRow. The zero value is ready for one goroutine.
type Scratch struct{ stack, rows [][]float64 }

// EvaluateRow is Evaluate at each index of the variables' rows, with no −0.
func (f *Formula) EvaluateRow(variables [][]float64, out []float64, s *Scratch) {
	s.stack = s.stack[:0]
	for _, step := range f.steps {
		if step.apply == nil {
			s.stack = append(s.stack, variables[step.slot])
			continue
		}
		depth := len(s.stack) - step.takes
		for len(s.rows) <= depth {
			s.rows = append(s.rows, nil)
		}
		if len(s.rows[depth]) != len(out) {
			s.rows[depth] = make([]float64, len(out))
		}
		step.apply(s.rows[depth], s.stack[depth:])
		s.stack = append(s.stack[:depth], s.rows[depth])
	}
	for j, value := range s.stack[0][:len(out)] {
		out[j] = value + 0
	}
}

func constantRow(value float64) rowStep {
	return rowStep{apply: func(out []float64, _ [][]float64) {
		for j := range out {
			out[j] = value
		}
	}}
}

func unaryRow(f func(float64) float64) rowStep {
	return rowStep{takes: 1, apply: func(out []float64, args [][]float64) {
		for j, x := range args[0][:len(out)] {
			out[j] = f(x)
		}
	}}
}

func binaryRow(operator string) rowStep {
	f := operation(operator)
	return rowStep{takes: 2, apply: func(out []float64, args [][]float64) {
		a, b := args[0][:len(out)], args[1][:len(out)]
		// A call for each point would cost more than these do.
		switch operator {
		case "+":
			for j := range out {
				out[j] = a[j] + b[j]
			}
		case "-":
			for j := range out {
				out[j] = a[j] - b[j]
			}
		case "*":
			for j := range out {
				out[j] = a[j] * b[j]
			}
		case "/":
			for j := range out {
				out[j] = a[j] / b[j]
			}
		default:
			for j := range out {
				out[j] = f(a[j], b[j])
			}
		}
	}}
}

var choiceRow = rowStep{takes: 3, apply: func(out []float64, args [][]float64) {
	for j, test := range args[0][:len(out)] {
		switch {
		case math.IsNaN(test):
			out[j] = test
		case test != 0:
			out[j] = args[1][j]
		default:
			out[j] = args[2][j]
		}
	}
}}
