package words

import (
	"math"
	"strconv"
	"strings"

	"github.com/greekplot/greekplot/internal/floats"
)

// Undefined stands in a table where a value does not exist.
const Undefined = "n/a"

// Fixed writes a number to some decimals, with a true minus sign and thousands
// separators, and never as −0.
func Fixed(value float64, decimals int) string {
	switch {
	case math.IsNaN(value):
		return Undefined
	case math.IsInf(value, 1):
		return "∞"
	case math.IsInf(value, -1):
		return "−∞"
	case math.Abs(value) >= 1e15:
		return Scientific(value, 4)
	}
	digits := strconv.FormatFloat(math.Abs(value), 'f', decimals, 64)
	whole := len(digits)
	if decimals > 0 {
		whole -= decimals + 1
	}
	for i := whole - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	if value < 0 && strings.ContainsAny(digits, "123456789") {
		return "−" + digits
	}
	return digits
}

// Brief writes a number to at most some significant digits, keeping its whole part.
func Brief(value float64, digits int) string {
	if value == 0 || !floats.Finite(value) {
		return Fixed(value, 0)
	}
	if size := math.Abs(value); size < 1e-5 || size >= 1e12 {
		return Scientific(value, digits)
	}
	return trimZeros(Fixed(value, max(0, digits-1-Magnitude(value))))
}

// Compact writes an amount to three digits, as 950, 12.5k or 1.25m.
func Compact(value float64) string {
	unit, suffix := MoneyUnit(math.Abs(value) * 1.0005)
	if math.Abs(value) < 1 {
		return trimZeros(Fixed(value, 2))
	}
	return Brief(value/unit, 3) + suffix
}

// MoneyUnit returns the thousand, million or billion that suits an amount.
func MoneyUnit(size float64) (unit float64, suffix string) {
	switch {
	case size >= 1e15 || !floats.Finite(size):
		return 1, ""
	case size >= 1e9:
		return 1e9, "bn"
	case size >= 1e6:
		return 1e6, "m"
	case size >= 1e3:
		return 1e3, "k"
	}
	return 1, ""
}

// Steady returns a format that writes the values, times factor, at one
// precision: five digits of the largest, and at least two decimals.
func Steady(values []float64, factor float64) func(float64) string {
	size := 0.0
	for _, value := range values {
		if floats.Finite(value) {
			size = max(size, factor*math.Abs(value))
		}
	}
	if size == 0 {
		size = 100
	}
	return func(value float64) string {
		if value *= factor; value != 0 && floats.Finite(value) && (size < 1e-5 || size >= 1e12) {
			return Scientific(value, 4)
		}
		return Fixed(value, SteadyDecimals(size))
	}
}

// SteadyDecimals is how many Steady gives numbers up to a size.
func SteadyDecimals(size float64) int { return min(max(4-Magnitude(size), 2), 8) }

// Magnitude is the exponent of a number's leading digit.
func Magnitude(value float64) int { return int(math.Floor(math.Log10(math.Abs(value)) + 1e-12)) }

func trimZeros(number string) string {
	if !strings.Contains(number, ".") {
		return number
	}
	return strings.TrimSuffix(strings.TrimRight(number, "0"), ".")
}

// Scientific writes a number as a mantissa times a power of ten.
func Scientific(value float64, digits int) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(value, 'e', digits-1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	if mantissa = trimZeros(mantissa); mantissa == "1" {
		return PowerOfTen(power)
	}
	return strings.Replace(mantissa, "-", "−", 1) + "×" + PowerOfTen(power)
}

// PowerOfTen writes 10 with an exponent.
func PowerOfTen(exponent int) string { return "$10^{" + strconv.Itoa(exponent) + "}$" }
