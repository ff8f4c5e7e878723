package words

import (
	"math"
	"testing"
)

func TestNumbers(t *testing.T) {
	for _, c := range [][2]string{
		{Fixed(-1234567.891, 2), "−1,234,567.89"}, {Fixed(-0.001, 2), "0.00"}, {Fixed(999.6, 0), "1,000"}, {Fixed(math.Inf(-1), 2), "−∞"}, {Fixed(math.NaN(), 2), "n/a"},
		{Brief(0.30000000000000004, 8), "0.3"}, {Brief(123456.7, 3), "123,457"}, {Brief(-2.5e-9, 3), "−2.5×$10^{-9}$"},
		{Compact(-1250000), "−1.25m"}, {Compact(999999), "1m"}, {Compact(950), "950"}, {Steady([]float64{0.002, 12}, 1)(0.002), "0.002"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s; want %s", c[0], c[1])
		}
	}
}
