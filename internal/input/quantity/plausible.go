package quantity

import (
	"fmt"
	"math"
)

// Plain numbers beyond these were most likely meant in another unit.
const (
	largestPlainVol  = 5
	largestPlainRate = 0.5
	largestPlainTime = 10
)

// CheckVol refuses a plain lognormal vol that is most likely a percentage.
// It does not apply under the Bachelier model, whose vol is in price units.
func CheckVol(vol Value) error {
	if vol.Marked || vol.Number <= largestPlainVol {
		return nil
	}
	return likelyPercentage("vol", vol.Number)
}

// CheckRate refuses a plain rate or yield that is most likely a percentage.
func CheckRate(name string, rate Value) error {
	if rate.Marked || math.Abs(rate.Number) <= largestPlainRate {
		return nil
	}
	return likelyPercentage(name, rate.Number)
}

func likelyPercentage(name string, x float64) error {
	return fmt.Errorf("%s %g means %.10g%% and is most likely a percentage; write %g%%", name, x, 100*x, x)
}

// TimeWarning returns a warning for a plain time that may have been meant as
// days, and otherwise "".
func TimeWarning(name string, time Value) string {
	if time.Marked || time.Number <= largestPlainTime {
		return ""
	}
	return fmt.Sprintf("%s %[2]g is read as %[2]g years; write %[2]gd for days, or %[2]gy to confirm years", name, time.Number)
}
