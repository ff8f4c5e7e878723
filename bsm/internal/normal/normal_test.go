package normal

import (
	"math"
	"testing"

	"github.com/greekplot/greekplot/bsm/internal/quadrature"
)

func TestNormalTableMatchesErfc(t *testing.T) {
	table := Standard()
	for x := -37.0; x < 10; x += 0.000731 {
		// Rounding x/√2 or x² costs the library functions about x² last places.
		tolerance := 4e-16 * (3 + x*x)
		if got, want := table.CDF(x), 0.5*math.Erfc(-x/math.Sqrt2); !within(got, want, tolerance) {
			t.Fatalf("N(%v) = %v, want %v", x, got, want)
		}
		if got, want := table.PDF(x), math.Exp(-x*x/2)/math.Sqrt(2*math.Pi); !within(got, want, tolerance) {
			t.Fatalf("n(%v) = %v, want %v", x, got, want)
		}
	}
}

// The drop in Mills' ratio is 2∫sinh(half·u)·exp(-mid·u - u²/2) du over u > 0.
func TestMillsDropMatchesItsIntegral(t *testing.T) {
	for _, mid := range []float64{0, 0.3, 2, 5, 6.9, 7.2, 12, 40, 1e4} {
		for _, half := range []float64{1e-12, 1e-3, 0.0999} {
			var want float64
			length := 0.5 / (1 + mid)
			for panel := range 120 {
				for _, n := range quadrature.GaussLegendre(10) {
					u := (float64(panel) + n.At) * length
					want += 2 * n.Weight * length * math.Sinh(half*u) * math.Exp(-mid*u-u*u/2)
				}
			}
			if got := MillsDrop(mid, half); !within(got, want, 2e-13) {
				t.Errorf("millsDrop(%v, %v) = %v, want %v", mid, half, got, want)
			}
		}
	}
}

func BenchmarkNormalTableSetup(b *testing.B) {
	for b.Loop() {
		newTable()
	}
}

func within(got, want, relative float64) bool { return math.Abs(got-want) <= relative*math.Abs(want) }
