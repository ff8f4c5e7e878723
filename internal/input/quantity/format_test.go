package quantity

import (
	"math"
	"testing"
)

func TestFormat(t *testing.T) {
	for want, x := range map[string]float64{
		"": math.NaN(), "-inf": math.Inf(-1), "0": math.Copysign(0, -1), "1234567.25": 1234567.25,
		"0.30000000000000004": math.Nextafter(0.3, 1), "1e-07": 1e-7, "-1e+21": -1e21, "10000000000000000000": 1e19,
	} {
		if got := Format(x); got != want {
			t.Errorf("%v is written %q; want %q", x, got, want)
		}
	}
}
