// Package symbolic turns a formula and its derivatives into a short program
// that is run along a row of points.
//
// The formula is traced once. What is 0 or unused is dropped, what repeats is
// shared, and what does not depend on the row's input is worked out once a row.
package symbolic

import (
	"math"

	"github.com/greekplot/greekplot/internal/option/symbolic/machine"
)

// Beside the machine's operations, a node may be one of these.
const (
	constant = machine.Gather + 1 + iota
	input
	variable // its argument, as something to differentiate by
	defined  // its argument, with a rule for derivatives
)

type node struct {
	trace *Trace
	id    int32
	op    machine.Op
	args  [3]*node

	varies bool    // along the row
	value  float64 // at the point that is being traced
	index  int     // of an input, a variable or a polynomial

	rule        func(by int) Expr
	derivatives [Variables]Expr

	placement
}

type nodeKey struct {
	op     machine.Op
	args   [3]int32
	detail uint64
}

// An Expr is a number in a formula. Its sign is kept apart, so that it shares
// its work with its negative.
type Expr struct {
	*node
	negated bool
}

func (t *Trace) intern(op machine.Op, detail uint64, args ...*node) (n *node, isNew bool) {
	key := nodeKey{op: op, detail: detail}
	for i, arg := range args {
		key.args[i] = arg.id
	}
	if n = t.nodes[key]; n != nil {
		return n, false
	}
	n = &node{trace: t, id: int32(len(t.nodes) + 1), op: op}
	for i, arg := range args {
		n.args[i], n.varies = arg, n.varies || arg.varies
	}
	t.nodes[key] = n
	return n, true
}

func (t *Trace) literal(value float64) *node {
	n, _ := t.intern(constant, math.Float64bits(value))
	n.value = value
	return n
}

// Number returns a constant.
func (t *Trace) Number(value float64) Expr { return Expr{t.literal(math.Abs(value)), value < 0} }

// apply is one of the machine's operations, just as it is written.
func (t *Trace) apply(op machine.Op, args ...*node) Expr {
	var values [3]float64
	known := true
	for i, arg := range args {
		values[i], known = arg.value, known && arg.op == constant
	}
	value := op.Apply(values[0], values[1], values[2])
	if known && value < 0 {
		return t.Number(value)
	} else if known {
		return Expr{node: t.literal(value)}
	}
	n, _ := t.intern(op, 0, args...)
	n.value = value
	return Expr{node: n}
}

// signed returns a node that has a's sign in it.
func (a Expr) signed() *node {
	switch {
	case !a.negated:
		return a.node
	case a.op == constant:
		return a.trace.literal(0 - a.value)
	}
	return a.trace.apply(machine.Sub, a.trace.literal(0), a.node).node
}

func (n *node) is(value float64) bool { return n.op == constant && n.value == value }

// IsZero reports whether a is 0 whatever the inputs.
func (a Expr) IsZero() bool { return a.is(0) }

// Neg returns −a.
func (a Expr) Neg() Expr { return a.negatedIf(true) }

func (a Expr) negatedIf(negate bool) Expr { return Expr{a.node, a.negated != negate && !a.IsZero()} }

// factors parts a node into what is steady along the row and what varies.
// Products are kept in that form, so that steady factors meet and are hoisted.
func (n *node) factors() (steady, varying *node) {
	switch {
	case !n.varies:
		return n, n.trace.one
	case n.op == machine.Mul && !n.args[0].varies:
		return n.args[0], n.args[1]
	}
	return n.trace.one, n
}

func product(a, b *node) *node {
	switch {
	case a.is(1):
		return b
	case b.is(1):
		return a
	case a.varies && !b.varies, a.varies == b.varies && a.id > b.id:
		a, b = b, a
	}
	return a.trace.apply(machine.Mul, a, b).node
}

// Mul returns a·b. Nothing times 0 is other than 0, so both must be finite.
func (a Expr) Mul(b Expr) Expr {
	if a.IsZero() || b.IsZero() {
		return a.trace.Number(0)
	}
	steadyA, varyingA := a.factors()
	steadyB, varyingB := b.factors()
	return Expr{product(product(steadyA, steadyB), product(varyingA, varyingB)), a.negated != b.negated}
}

// Add returns a + b.
func (a Expr) Add(b Expr) Expr {
	switch {
	case a.IsZero():
		return b
	case b.IsZero():
		return a
	case a.node == b.node && a.negated != b.negated:
		return a.trace.Number(0)
	case a.node == b.node:
		return a.Scale(2)
	case a.id > b.id:
		a, b = b, a
	}
	steadyA, varyingA := a.factors()
	steadyB, varyingB := b.factors()
	if a.varies && varyingA == varyingB {
		return Expr{steadyA, a.negated}.Add(Expr{steadyB, b.negated}).Mul(Expr{node: varyingA})
	}
	if a.negated == b.negated {
		return a.trace.apply(machine.Add, a.node, b.node).negatedIf(a.negated)
	}
	return a.trace.apply(machine.Sub, a.node, b.node).negatedIf(a.negated)
}

// Sub returns a − b.
func (a Expr) Sub(b Expr) Expr { return a.Add(b.Neg()) }

// Scale returns a times a constant.
func (a Expr) Scale(factor float64) Expr { return a.Mul(a.trace.Number(factor)) }

// Shift returns a plus a constant.
func (a Expr) Shift(by float64) Expr { return a.Add(a.trace.Number(by)) }

// Div returns a/b, as a product with a reciprocal that other quotients share.
func (a Expr) Div(b Expr) Expr {
	t := a.trace
	steady, varying := b.factors()
	return a.Mul(t.apply(machine.Div, t.one, steady)).Mul(t.apply(machine.Div, t.one, varying)).negatedIf(b.negated)
}

// Ratio returns a/b by one division, which holds where 1/b would overflow.
func (a Expr) Ratio(b Expr) Expr {
	return a.trace.apply(machine.Div, a.node, b.node).negatedIf(a.negated != b.negated)
}

// Sqrt returns √a.
func (a Expr) Sqrt() Expr { return a.trace.apply(machine.Sqrt, a.signed()) }

// Abs returns |a|, which has no derivatives.
func (a Expr) Abs() Expr { return a.trace.apply(machine.And, a.node, a.trace.bits(math.MaxInt64)) }

func (t *Trace) bits(pattern uint64) *node { return t.literal(math.Float64frombits(pattern)) }

// A Condition holds at some points and not at others.
type Condition struct{ mask *node }

// Below is a < b, which does not hold if either is NaN.
func (a Expr) Below(b Expr) Condition {
	return Condition{a.trace.apply(machine.Less, a.signed(), b.signed()).node}
}

// Between is low < a < high.
func (a Expr) Between(low, high float64) Condition {
	return a.trace.Number(low).Below(a).And(a.Below(a.trace.Number(high)))
}

// Vanishes is a = 0.
func (a Expr) Vanishes() Condition { return a.Abs().Below(a.trace.Number(math.SmallestNonzeroFloat64)) }

// And holds where both do.
func (c Condition) And(other Condition) Condition {
	return Condition{c.mask.trace.apply(machine.And, c.mask, other.mask).node}
}

// Or holds where either does.
func (c Condition) Or(other Condition) Condition { return c.Not().And(other.Not()).Not() }

// Not holds where c does not.
func (c Condition) Not() Condition {
	t := c.mask.trace
	return Condition{t.apply(machine.Xor, c.mask, t.bits(math.MaxUint64)).node}
}

// Pick is yes where c holds and no elsewhere. Both are computed.
func (c Condition) Pick(yes, no Expr) Expr {
	if yes == no {
		return yes
	}
	return c.mask.trace.apply(machine.Select, c.mask, yes.signed(), no.signed())
}
