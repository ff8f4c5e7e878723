// Package machine runs straight-line arithmetic on many numbers at once. It
// never fuses a multiplication with an addition, so every processor, with or
// without vector instructions, gives the same bits.
package machine

import "math"

//go:generate go run generate.go

// Lanes is how many numbers a register holds.
const Lanes = 32

// An Op is an operation on up to three registers, a, b and c. A condition has
// all its bits set or none.
type Op uint16

// The operations, in the order in which generate.go lists them.
const (
	MulAdd     Op = iota // a·b + c
	Mul                  // a·b
	MulSubFrom           // c − a·b
	MulMul               // a·b·c
	MulSub               // a·b − c
	Add                  // a + b
	Sub                  // a − b
	Less                 // a < b
	Select               // b where a holds, and c elsewhere
	And                  // of bits
	Xor                  // of bits
	Div                  // a / b
	Sqrt                 // √a
	ToExponent           // a's bits, moved up by 52
	OfExponent           // a's bits, moved down by 52
	Polynomial           // in a, with the C coefficients from B on, the highest first
	Gather               // the low bits of the first lane say in which lanes a holds
)

// An Instruction names its registers by where they start in memory.
type Instruction struct {
	Op          Op
	Hint        Hint
	To, A, B, C uint32
}

// A Hint lets vector code keep a result out of memory on its way to the next instruction.
type Hint uint16

// One of the first three may be added to the last.
const (
	HeldA Hint = iota + 1 // a is the result of the instruction before; not for Polynomial
	HeldB
	HeldC
	Unstored // nothing reads the result but the next instruction, as what it holds
)

// Run carries out code, all of whose registers must lie within memory.
func Run(code []Instruction, memory []float64) {
	if len(code) > 0 {
		run(code, memory)
	}
}

// Apply is one lane of any operation up to OfExponent.
func (op Op) Apply(a, b, c float64) float64 {
	bits, number := math.Float64bits, math.Float64frombits
	switch op {
	case MulAdd:
		return float64(a*b) + c
	case Mul:
		return a * b
	case MulSubFrom:
		return c - float64(a*b)
	case MulMul:
		return a * b * c
	case MulSub:
		return float64(a*b) - c
	case Add:
		return a + b
	case Sub:
		return a - b
	case Less:
		if a < b {
			return number(math.MaxUint64)
		}
		return 0
	case Select:
		if math.Signbit(a) {
			return b
		}
		return c
	case And:
		return number(bits(a) & bits(b))
	case Xor:
		return number(bits(a) ^ bits(b))
	case Div:
		return a / b
	case Sqrt:
		return math.Sqrt(a)
	case ToExponent:
		return number(bits(a) << 52)
	}
	return number(bits(a) >> 52)
}

// Horner is one lane of Polynomial.
func Horner(coefficients []float64, x float64) float64 {
	sum := coefficients[0]
	for _, c := range coefficients[1:] {
		sum = float64(sum*x) + c
	}
	return sum
}

func runPortable(code []Instruction, memory []float64) {
	register := func(at uint32) *[Lanes]float64 { return (*[Lanes]float64)(memory[at:]) }
	for _, in := range code {
		to, a, b, c := register(in.To), register(in.A), register(in.B), register(in.C)
		switch in.Op {
		case MulAdd:
			for i := range to {
				to[i] = float64(a[i]*b[i]) + c[i]
			}
		case Mul:
			for i := range to {
				to[i] = a[i] * b[i]
			}
		case MulSubFrom:
			for i := range to {
				to[i] = c[i] - float64(a[i]*b[i])
			}
		case MulMul:
			for i := range to {
				to[i] = a[i] * b[i] * c[i]
			}
		case MulSub:
			for i := range to {
				to[i] = float64(a[i]*b[i]) - c[i]
			}
		case Add:
			for i := range to {
				to[i] = a[i] + b[i]
			}
		case Sub:
			for i := range to {
				to[i] = a[i] - b[i]
			}
		case Less:
			for i := range to {
				var holds uint64
				if a[i] < b[i] {
					holds = math.MaxUint64
				}
				to[i] = math.Float64frombits(holds)
			}
		case Select:
			for i := range to {
				if math.Signbit(a[i]) {
					to[i] = b[i]
				} else {
					to[i] = c[i]
				}
			}
		case And:
			for i := range to {
				to[i] = math.Float64frombits(math.Float64bits(a[i]) & math.Float64bits(b[i]))
			}
		case Polynomial:
			for i := 0; i < Lanes; i += 4 {
				// Four at a time, as each step waits for the one before.
				x, p, q, r, s := (*[4]float64)(a[i:]), b[0], b[0], b[0], b[0]
				for _, k := range b[1:in.C] {
					p, q, r, s = float64(p*x[0])+k, float64(q*x[1])+k, float64(r*x[2])+k, float64(s*x[3])+k
				}
				*(*[4]float64)(to[i:]) = [4]float64{p, q, r, s}
			}
		case Gather:
			var holds uint64
			for i := range a {
				holds |= math.Float64bits(a[i]) >> 63 << i
			}
			to[0] = math.Float64frombits(holds)
		default:
			for i := range to {
				to[i] = in.Op.Apply(a[i], b[i], c[i])
			}
		}
	}
}
