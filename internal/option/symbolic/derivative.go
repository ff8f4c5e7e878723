package symbolic

import "github.com/greekplot/greekplot/internal/option/symbolic/machine"

// Variables is how many things a formula can be differentiated by.
const Variables = 6

// AsVariable returns a as the variable of an index: its derivative by that
// is 1, and by any other 0.
func (a Expr) AsVariable(index int) Expr {
	n, _ := a.trace.intern(variable, uint64(index), a.signed())
	n.index, n.value = index, n.args[0].value
	return Expr{node: n}
}

// Frozen returns a with derivatives of 0.
func (a Expr) Frozen() Expr { return a.AsVariable(Variables) }

// WithRule returns a, with its derivatives given by a rule and not by how it
// was computed. The rule is also handed the result. Equal expressions must
// have equal rules, as the first serves for all.
func (a Expr) WithRule(rule func(self Expr, by int) Expr) Expr {
	if a.op == constant {
		return a
	}
	n, isNew := a.trace.intern(defined, 0, a.node)
	self := Expr{n, a.negated}
	if isNew {
		n.value = a.value
		n.rule = func(by int) Expr { return rule(self, by).negatedIf(a.negated) }
	}
	return self
}

// Derivative returns the derivative by a variable.
func (a Expr) Derivative(by int) Expr {
	if a.derivatives[by].node == nil {
		a.derivatives[by] = a.differentiate(by)
	}
	return a.derivatives[by].negatedIf(a.negated)
}

func (n *node) differentiate(by int) Expr {
	self, a, b, c := Expr{node: n}, Expr{node: n.args[0]}, Expr{node: n.args[1]}, Expr{node: n.args[2]}
	switch n.op {
	case constant, input:
		return n.trace.Number(0)
	case variable:
		if n.index == by {
			return n.trace.Number(1)
		}
		return n.trace.Number(0)
	case defined:
		return n.rule(by)
	case machine.Add:
		return a.Derivative(by).Add(b.Derivative(by))
	case machine.Sub:
		return a.Derivative(by).Sub(b.Derivative(by))
	case machine.Mul:
		return a.Derivative(by).Mul(b).Add(a.Mul(b.Derivative(by)))
	case machine.Div:
		return a.Derivative(by).Sub(self.Mul(b.Derivative(by))).Div(b)
	case machine.Sqrt:
		return a.Derivative(by).Scale(0.5).Div(self)
	case machine.Select:
		return Condition{a.node}.Pick(b.Derivative(by), c.Derivative(by))
	}
	panic("symbolic: an operation on bits has no derivative")
}
