package symbolic

import (
	"slices"

	"github.com/greekplot/greekplot/internal/option/symbolic/machine"
)

// A program is one path through a formula, compiled.
type program struct {
	memory []float64 // as it starts: the constants are in place

	// The steady code runs once a row. For each block of points the guard then
	// finds those that take this path, and the body computes their results.
	steady, guard, body []machine.Instruction

	inputs  []placedInput
	taken   uint32   // the register that the guard gathers into
	results []uint32 // nil if the formula declines these points
}

type placedInput struct {
	index    int
	register uint32
}

// A step is an instruction that has no registers yet.
type step struct {
	op   machine.Op
	args [3]*node
	to   *node
}

// A placement is what compiling finds out about a node.
type placement struct {
	uses, usesLeft int32
	scheduled      bool
	register       uint32
}

// A schedule is the steady steps, and those that vary.
type schedule [2][]step

// computed skips the nodes that only say how to differentiate.
func (n *node) computed() *node {
	for n.op == variable || n.op == defined {
		n = n.args[0]
	}
	return n
}

func (n *node) operands() (args [3]*node) {
	for i, arg := range n.args {
		if arg != nil {
			args[i] = arg.computed()
		}
	}
	return args
}

func (n *node) countUse() {
	if n == nil {
		return
	}
	if n.uses++; n.uses == 1 {
		for _, arg := range n.operands() {
			arg.countUse()
		}
	}
}

// fusions are what an operation becomes when it takes in a product as its
// first argument, or as its second.
var fusions = map[machine.Op][2]machine.Op{
	machine.Add: {machine.MulAdd, machine.MulAdd},
	machine.Sub: {machine.MulSub, machine.MulSubFrom},
	machine.Mul: {machine.MulMul, machine.MulMul},
}

// add puts a node's step just after those of its arguments, which keeps few
// registers in use.
func (steps *schedule) add(n *node) {
	if n == nil || n.scheduled {
		return
	}
	n.scheduled = true
	s := step{n.op, n.operands(), n}
	if fused, ok := fusions[n.op]; ok {
		i := slices.IndexFunc(s.args[:2], func(arg *node) bool { return arg.op == machine.Mul && arg.uses == 1 && arg.varies == n.varies })
		if i >= 0 {
			factors := s.args[i].operands()
			s.op, s.args = fused[i], [3]*node{factors[0], factors[1], s.args[1-i]}
		}
	}
	for _, arg := range s.args {
		steps.add(arg)
	}
	if n.varies {
		steps[1] = append(steps[1], s)
	} else {
		steps[0] = append(steps[0], s)
	}
}

func (t *Trace) compile(results []Expr) *program {
	taken, _ := t.intern(machine.Gather, 0, t.path[0].And(t.path[1]).mask)
	roots := []*node{taken}
	for _, result := range results {
		// Starting from 0 puts the sign in, and clears that of −0.
		op := machine.Add
		if result.negated {
			op = machine.Sub
		}
		root, _ := t.intern(op, 0, t.literal(0), result.node)
		roots = append(roots, root)
	}
	var steps schedule
	for _, root := range roots {
		root.countUse()
	}
	steps.add(taken)
	guarding := len(steps[1])
	for _, root := range roots {
		steps.add(root)
	}

	a := newAllocator(t.polynomials, slices.Concat(steps[:]...), roots)
	p := a.program
	p.steady, p.guard, p.body = a.assemble(steps[0]), a.assemble(steps[1][:guarding]), a.assemble(steps[1][guarding:])
	p.taken = taken.register
	for _, root := range roots[1:] {
		p.results = append(p.results, root.register)
	}
	return p
}

// An allocator gives each step a register, and takes it back after its last use.
type allocator struct {
	*program
	free        []uint32
	polynomials []machine.Instruction // B and C for each
}

func newAllocator(polynomials [][]float64, steps []step, results []*node) *allocator {
	a := &allocator{program: &program{}}
	for _, coefficients := range polynomials {
		a.polynomials = append(a.polynomials, machine.Instruction{B: a.grow(), C: uint32(len(coefficients))})
		copy(a.register(a.polynomials[len(a.polynomials)-1].B), coefficients)
	}
	for _, s := range steps {
		for _, arg := range s.args {
			if arg == nil {
				break
			}
			arg.usesLeft++
			// A use that never comes keeps what later blocks or rows need again.
			if arg.varies != s.to.varies || arg.op == constant || arg.op == input {
				arg.usesLeft++
			}
		}
	}
	for _, n := range results {
		n.usesLeft++
	}
	return a
}

func (a *allocator) grow() uint32 {
	a.memory = append(a.memory, make([]float64, machine.Lanes)...)
	return uint32(len(a.memory) - machine.Lanes)
}

func (a *allocator) register(at uint32) []float64 { return a.memory[at:][:machine.Lanes] }

func (a *allocator) assemble(steps []step) (code []machine.Instruction) {
	var latest *node
	for _, s := range steps {
		switch s.op {
		case constant:
			s.to.register = a.grow()
			fill(a.register(s.to.register), s.to.value)
			continue
		case input:
			s.to.register = a.grow()
			a.inputs = append(a.inputs, placedInput{s.to.index, s.to.register})
			continue
		}
		var args [3]uint32
		var hint machine.Hint
		if i := slices.Index(s.args[:], latest); latest != nil && i >= 0 && s.op != machine.Polynomial {
			if hint = machine.HeldA + machine.Hint(i); latest.usesLeft == 1 {
				code[len(code)-1].Hint += machine.Unstored
			}
		}
		latest = s.to
		for i, arg := range s.args {
			if arg == nil {
				break
			}
			args[i] = arg.register
			if arg.usesLeft--; arg.usesLeft == 0 {
				a.free = append(a.free, args[i])
			}
		}
		if s.op == machine.Polynomial {
			args[1], args[2] = a.polynomials[s.to.index].B, a.polynomials[s.to.index].C
		}
		if len(a.free) == 0 {
			a.free = append(a.free, a.grow())
		}
		last := len(a.free) - 1
		s.to.register, a.free = a.free[last], a.free[:last]
		code = append(code, machine.Instruction{Op: s.op, Hint: hint, To: s.to.register, A: args[0], B: args[1], C: args[2]})
	}
	return code
}

func fill(register []float64, value float64) {
	for i := range register {
		register[i] = value
	}
}
