package symbolic

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/greekplot/greekplot/internal/option/symbolic/machine"
)

// A Trace records a formula as it is worked out at one point.
type Trace struct {
	point []float64
	along int

	nodes       map[nodeKey]*node
	one         *node
	polynomials [][]float64
	branches    map[*node]bool
	path        [2]Condition // that a point branches as this one has: the steady part, and the rest
}

// Input returns one of the point's numbers.
func (t *Trace) Input(index int) Expr {
	n, _ := t.intern(input, uint64(index))
	n.index, n.value, n.varies = index, t.point[index], index == t.along
	return Expr{node: n}
}

// Holds lets a formula branch. Points that go the other way get a program of their own.
func (t *Trace) Holds(c Condition) bool {
	holds := math.Signbit(c.mask.value)
	if !holds {
		c = c.Not()
	}
	if t.branches[c.mask] {
		return holds
	}
	t.branches[c.mask] = true
	if c.mask.varies {
		t.path[1] = t.path[1].And(c)
	} else {
		t.path[0] = t.path[0].And(c)
	}
	return holds
}

// A Function is a formula that is evaluated along one of its inputs. A point's
// results depend on nothing but the point. It is safe for concurrent use.
type Function struct {
	along   int
	formula func(*Trace) []Expr

	mu       sync.Mutex
	programs []*program
	idle     sync.Pool // of *runner
}

// NewFunction prepares a formula, which returns nil to decline a point.
func NewFunction(along int, formula func(*Trace) []Expr) *Function {
	return &Function{along: along, formula: formula}
}

// program returns the i-th that has been compiled, or else the point's own.
func (f *Function) program(i int, point []float64) *program {
	f.mu.Lock()
	defer f.mu.Unlock()
	if i == len(f.programs) {
		t := &Trace{point: point, along: f.along, nodes: map[nodeKey]*node{}, branches: map[*node]bool{}}
		t.one = t.literal(1)
		always := Condition{t.bits(math.MaxUint64)}
		t.path = [2]Condition{always, always}
		f.programs = append(f.programs, t.compile(f.formula(t)))
	}
	return f.programs[i]
}

// A runner is one goroutine's copy of the programs, the latest used first.
type runner struct{ loaded []*loaded }

type loaded struct {
	*program
	memory []float64
	x      []float64 // the register of the input that varies, if it is read
	ready  bool      // the steady code has run for this row
}

// Along sets out[i][j] to the i-th result at the point whose varying input is
// xs[j], or else calls declined with j. It overwrites that input in point.
func (f *Function) Along(point, xs []float64, out [][]float64, declined func(j int)) {
	r, ok := f.idle.Get().(*runner)
	if !ok {
		r = &runner{}
	}
	defer f.idle.Put(r)
	for _, l := range r.loaded {
		l.ready = false
	}
	for start := 0; start < len(xs); start += machine.Lanes {
		block := xs[start:min(start+machine.Lanes, len(xs))]
		for i, pending := 0, uint64(1)<<len(block)-1; pending != 0; i++ {
			if i == len(r.loaded) {
				point[f.along] = block[bits.TrailingZeros64(pending)]
				p := f.program(i, point)
				r.loaded = append(r.loaded, &loaded{program: p, memory: slices.Clone(p.memory)})
			}
			l := r.loaded[i]
			if !l.ready {
				l.startRow(point, f.along)
			}
			if taken := l.takes(block) & pending; taken != 0 {
				l.finish(taken, out, start, declined)
				pending &^= taken
				copy(r.loaded[1:], r.loaded[:i])
				r.loaded[0] = l
			}
		}
	}
}

func (l *loaded) startRow(point []float64, along int) {
	for _, in := range l.inputs {
		if register := l.memory[in.register:][:machine.Lanes]; in.index == along {
			l.x = register
		} else {
			fill(register, point[in.index])
		}
	}
	machine.Run(l.steady, l.memory)
	l.ready = true
}

// takes returns a bit for each point of a block that takes this program's path.
func (l *loaded) takes(block []float64) uint64 {
	copy(l.x, block)
	machine.Run(l.guard, l.memory)
	return math.Float64bits(l.memory[l.taken])
}

func (l *loaded) finish(taken uint64, out [][]float64, start int, declined func(j int)) {
	machine.Run(l.body, l.memory)
	for taken != 0 {
		from := bits.TrailingZeros64(taken)
		to := from + bits.TrailingZeros64(^(taken >> from))
		taken = taken >> to << to
		for i, result := range l.results {
			copy(out[i][start+from:start+to], l.memory[int(result)+from:])
		}
		for j := from; l.results == nil && j < to; j++ {
			declined(start + j)
		}
	}
}
