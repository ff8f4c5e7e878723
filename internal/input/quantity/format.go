package quantity

import (
	"math"
	"strconv"
)

// Format writes a number for a data file.
func Format(x float64) string { return string(Append(nil, x)) }

// Append writes the shortest digits that read back as x, with an exponent only
// for the very small and the very large. Infinity is inf, and NaN is nothing.
func Append(b []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case size < 1e15 && x == float64(int64(x)):
		return strconv.AppendInt(b, int64(x), 10)
	case size >= 1e-6 && size < 1e15 && math.Float64bits(x)&fractionBits != 0:
		return appendFraction(b, x)
	case size >= 1e-6 && size < 1e21:
		return strconv.AppendFloat(b, x, 'f', -1, 64)
	case math.IsNaN(x):
		return b
	case math.IsInf(x, 1):
		return append(b, "inf"...)
	case math.IsInf(x, -1):
		return append(b, "-inf"...)
	}
	return strconv.AppendFloat(b, x, 'e', -1, 64)
}
