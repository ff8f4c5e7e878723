package symbolic

import (
	"slices"

	"github.com/greekplot/greekplot/internal/symbolic/machine"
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
	args []*node
	to   *node
}

type compiler struct {
	uses  map[*node]int
	done  map[*node]bool
	steps [2][]step // the steady, and those that vary
}

// computed skips the nodes that only say how to differentiate.
func (n *node) computed() *node {
	for n.op == variable || n.op == defined {
		n = n.args[0]
	}
	return n
}

func (n *node) operands() (args []*node) {
	for _, arg := range n.args {
		if arg != nil {
			args = append(args, arg.computed())
		}
	}
	return args
}

func (c *compiler) count(n *node) {
	if c.uses[n]++; c.uses[n] == 1 {
		for _, arg := range n.operands() {
			c.count(arg)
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

// schedule puts a node's step just after those of its arguments, which keeps
// few registers in use.
func (c *compiler) schedule(n *node) {
	if c.done[n] {
		return
	}
	c.done[n] = true
	s := step{n.op, n.operands(), n}
	if fused, ok := fusions[n.op]; ok {
		i := slices.IndexFunc(s.args, func(arg *node) bool { return arg.op == machine.Mul && c.uses[arg] == 1 && arg.varies == n.varies })
		if i >= 0 {
			s.op, s.args = fused[i], append(s.args[i].operands(), s.args[1-i])
		}
	}
	for _, arg := range s.args {
		c.schedule(arg)
	}
	if n.varies {
		c.steps[1] = append(c.steps[1], s)
	} else {
		c.steps[0] = append(c.steps[0], s)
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
	c := compiler{uses: map[*node]int{}, done: map[*node]bool{}}
	for _, root := range roots {
		c.count(root)
	}
	c.schedule(taken)
	guarding := len(c.steps[1])
	for _, root := range roots {
		c.schedule(root)
	}

	a := newAllocator(t.polynomials, slices.Concat(c.steps[:]...), roots)
	p := a.program
	p.steady, p.guard, p.body = a.assemble(c.steps[0]), a.assemble(c.steps[1][:guarding]), a.assemble(c.steps[1][guarding:])
	p.taken = a.registers[taken]
	for _, root := range roots[1:] {
		p.results = append(p.results, a.registers[root])
	}
	return p
}

// An allocator gives each step a register, and takes it back after its last use.
type allocator struct {
	*program
	registers   map[*node]uint32
	usesLeft    map[*node]int
	free        []uint32
	polynomials []machine.Instruction // B and C for each
}

func newAllocator(polynomials [][]float64, steps []step, results []*node) *allocator {
	a := &allocator{program: &program{}, registers: map[*node]uint32{}, usesLeft: map[*node]int{}}
	for _, coefficients := range polynomials {
		a.polynomials = append(a.polynomials, machine.Instruction{B: a.grow(), C: uint32(len(coefficients))})
		copy(a.register(a.polynomials[len(a.polynomials)-1].B), coefficients)
	}
	for _, s := range steps {
		for _, arg := range s.args {
			a.usesLeft[arg]++
			// A use that never comes keeps what later blocks or rows need again.
			if arg.varies != s.to.varies || arg.op == constant || arg.op == input {
				a.usesLeft[arg]++
			}
		}
	}
	for _, n := range results {
		a.usesLeft[n]++
	}
	return a
}

func (a *allocator) grow() uint32 {
	a.memory = append(a.memory, make([]float64, machine.Lanes)...)
	return uint32(len(a.memory) - machine.Lanes)
}

func (a *allocator) register(at uint32) []float64 { return a.memory[at:][:machine.Lanes] }

func (a *allocator) assemble(steps []step) (code []machine.Instruction) {
	for _, s := range steps {
		switch s.op {
		case constant:
			a.registers[s.to] = a.grow()
			fill(a.register(a.registers[s.to]), s.to.value)
			continue
		case input:
			a.registers[s.to] = a.grow()
			a.inputs = append(a.inputs, placedInput{s.to.index, a.registers[s.to]})
			continue
		}
		var args [3]uint32
		for i, arg := range s.args {
			args[i] = a.registers[arg]
			if a.usesLeft[arg]--; a.usesLeft[arg] == 0 {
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
		a.registers[s.to], a.free = a.free[last], a.free[:last]
		code = append(code, machine.Instruction{Op: s.op, To: a.registers[s.to], A: args[0], B: args[1], C: args[2]})
	}
	return code
}

func fill(register []float64, value float64) {
	for i := range register {
		register[i] = value
	}
}
