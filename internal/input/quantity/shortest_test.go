package quantity

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestFractionsAreWrittenAsStrconvDoes(t *testing.T) {
	check := func(x float64) {
		for _, x := range [...]float64{x, -x, math.Nextafter(x, 0), math.Nextafter(x, math.Inf(1))} {
			if got, want := Format(x), strconv.FormatFloat(x, 'f', -1, 64); got != want && math.Abs(x) >= 1e-6 {
				t.Fatalf("%b is written %s, want %s", x, got, want)
			}
		}
	}
	for power := -6; power <= 16; power++ {
		check(math.Pow10(power))
	}
	random := rand.New(rand.NewPCG(1, 2))
	for power := -20; power <= 53; power++ {
		check(math.Ldexp(1, power))
		for range 1000 {
			x := math.Ldexp(1+random.Float64(), power)
			check(x)
			// Few bits make ties, and few digits make zeros to drop.
			check(math.Float64frombits(math.Float64bits(x) &^ (1<<random.IntN(52) - 1)))
			short, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', random.IntN(16), 64), 64)
			check(short)
		}
	}
}

func BenchmarkAppend(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	var numbers [4096]float64
	for i := range numbers {
		numbers[i] = random.NormFloat64() * math.Pow10(random.IntN(7))
	}
	var text []byte
	for i := 0; b.Loop(); i++ {
		text = Append(text[:0], numbers[i%len(numbers)])
	}
}
