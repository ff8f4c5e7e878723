package machine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// On a processor with no vector code this holds the portable code to Apply alone.
func TestEveryProcessorGivesTheSameBits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	edges := []float64{0, math.Copysign(0, -1), 1, -1, math.Inf(1), math.Inf(-1), math.NaN(), 5e-324, 1e308}
	same := func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) || a != a && b != b }
	for trial := range 2000 {
		start := make([]float64, 4*Lanes)
		for i := range start {
			if start[i] = random.NormFloat64(); random.IntN(8) == 0 {
				start[i] = edges[random.IntN(len(edges))]
			}
		}
		register := func() uint32 { return uint32(Lanes * random.IntN(4)) }
		in := Instruction{Op: Op(trial) % (Gather + 1), To: register(), A: register(), B: register(), C: register()}
		if in.Op == Polynomial {
			in.To, in.B, in.C = in.To%(3*Lanes), 3*Lanes, uint32(2+random.IntN(Lanes-1))
		}
		// A first instruction, which changes nothing, holds one argument.
		held := random.IntN(3)
		first := Instruction{Op: And, To: []uint32{in.A, in.B, in.C}[held]}
		if in.Op == Polynomial {
			first.To = in.A
		} else if random.IntN(4) > 0 {
			in.Hint, first.Hint = HeldA+Hint(held), Unstored*Hint(random.IntN(2))
		}
		first.A, first.B = first.To, first.To
		want := slices.Clone(start)
		var holds uint64
		for i := range uint32(Lanes) {
			switch a := start[in.A+i]; in.Op {
			case Polynomial:
				want[in.To+i] = Horner(start[in.B:][:in.C], a)
			case Gather:
				holds |= math.Float64bits(a) >> 63 << i
				want[in.To] = math.Float64frombits(holds)
			default:
				want[in.To+i] = in.Op.Apply(a, start[in.B+i], start[in.C+i])
			}
		}
		for name, run := range map[string]func([]Instruction, []float64){"native": Run, "portable": runPortable} {
			got := slices.Clone(start)
			if run([]Instruction{first, in}, got); !slices.EqualFunc(got, want, same) {
				t.Fatalf("%s %+v: got %v, want %v", name, in, got, want)
			}
		}
	}
}
