// Package quantity reads numbers and dates as people type them. It is the one
// parser behind scenario values, flags and table cells. Its errors are worded
// "what is wrong; what to write" and carry no position.
package quantity

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/greekplot/greekplot/internal/input/diag"
)

// Dimension says which units a number may carry.
type Dimension uint8

const (
	Number Dimension = iota // may carry a currency sign, which is ignored
	Time                    // in years: 1y, 6m, 2w, 30d, "3 months"
	Ratio                   // 0.3, 30%, 50bp
	Length                  // in points: in, cm, mm, pt, px; a plain number is inches
)

// Value is a number in its kind's own unit.
type Value struct {
	Number float64
	Marked bool // written with a unit or a % sign
}

// Parse reads text as a number of the given kind. Under Undecided it takes the
// only decimal mark that fits; where both do, "1.200" has a point and "1,200"
// is an error.
func Parse(text string, dimension Dimension, mark Decimal) (Value, error) {
	if value, ok := parseShort(text, dimension, mark); ok {
		return value, nil
	}
	return parseAny(text, dimension, mark)
}

func parseAny(text string, dimension Dimension, mark Decimal) (Value, error) {
	w, ok := split(text)
	if !ok {
		return Value{}, notA(dimension, text)
	}
	u, ok := unitOf(dimension, w.unit)
	if !ok || w.currency && dimension != Number {
		return Value{}, notA(dimension, text)
	}
	digits, err := w.plainDigits(text, mark)
	if errors.Is(err, errMalformed) {
		return Value{}, notA(dimension, text)
	} else if err != nil {
		return Value{}, err
	}
	// Shifting the exponent, unlike dividing, makes 7% the same float as 0.07.
	number, err := strconv.ParseFloat(digits+"e"+strconv.Itoa(w.exponent+u.shift), 64)
	number = number * u.times / u.over
	if err != nil || math.IsInf(number, 0) {
		return Value{}, fmt.Errorf("%s is too large; write a number below 1e308", diag.Quote(text))
	}
	if w.negative && number != 0 {
		number = -number
	}
	return Value{number, w.unit != ""}, nil
}

func notA(dimension Dimension, text string) error {
	return fmt.Errorf("%s is not %s", diag.Quote(text), [...]string{
		Number: "a number; write one such as 100 or 1,234.5",
		Time:   "a time; write years, as in 0.5, or a unit, as in 1y, 6m, 2w or 30d",
		Ratio:  "a number or a percentage; write one such as 0.3, 30% or 50bp",
		Length: "a length; write one such as 8in, 20cm, 200mm, 500pt or 800px",
	}[dimension])
}

// parseShort reads the commonest forms, such as -12.5, $1,250.00 and 30%, without
// allocating. With at most 15 digits both operands are exact, so the quotient is
// correctly rounded.
func parseShort(text string, dimension Dimension, mark Decimal) (value Value, ok bool) {
	text, negative := strings.CutPrefix(text, "-")
	switch dimension {
	case Number:
		text = strings.TrimPrefix(text, "$")
	case Ratio:
		text, value.Marked = strings.CutSuffix(text, "%")
	case Length:
		return value, false
	}
	if len(text) == 0 || len(text) > 15 {
		return value, false
	}
	point, separator := byte('.'), byte(',')
	if mark == Comma {
		point, separator = separator, point
	}
	var whole int64
	decimals := 0
	for i := range len(text) {
		switch c := text[i]; {
		case isDigit(c):
			whole = whole*10 + int64(c-'0')
		case c == point && decimals == 0 && i < len(text)-1:
			decimals = len(text) - 1 - i
		case c == separator && decimals == 0 && mark != Undecided && text[0] != '0' && leadingDigits(text[i+1:]) == 3 && i > 0 && leadingDigits(text) <= 3:
		default:
			return value, false
		}
	}
	if negative {
		whole = -whole
	}
	if value.Marked {
		decimals += 2
	}
	value.Number = float64(whole) / powersOfTen[decimals]
	return value, true
}

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16}

// unit converts a written number x to x × 10^shift × times ÷ over.
type unit struct {
	shift       int
	times, over float64
}

func unitOf(dimension Dimension, name string) (unit, bool) {
	name = strings.ToLower(name)
	switch dimension {
	case Time:
		switch name {
		case "", "y", "yr", "yrs", "year", "years":
			return unit{0, 1, 1}, true
		case "m", "mo", "mos", "month", "months":
			return unit{0, 1, 12}, true
		case "w", "wk", "wks", "week", "weeks":
			return unit{0, 7, 365}, true
		case "d", "day", "days":
			return unit{0, 1, 365}, true
		}
	case Ratio:
		switch name {
		case "%", "％", "pct", "percent":
			return unit{-2, 1, 1}, true
		case "bp", "bps":
			return unit{-4, 1, 1}, true
		}
	case Length:
		switch name {
		case "", "in", "inch", "inches":
			return unit{0, 72, 1}, true
		case "cm":
			return unit{2, 72, 254}, true
		case "mm":
			return unit{1, 72, 254}, true
		case "pt":
			return unit{0, 1, 1}, true
		case "px":
			return unit{0, 72, 96}, true
		}
	}
	return unit{0, 1, 1}, name == ""
}

// Trim removes white space, including the invisible characters that come with
// text copied from web pages and joined files.
func Trim(text string) string {
	if n := len(text); n == 0 || isVisible(text[0]) && isVisible(text[n-1]) {
		return text
	}
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}

func isVisible(c byte) bool { return c > ' ' && c < 0x7f }
func isDigit(c byte) bool   { return '0' <= c && c <= '9' }

// leadingDigits is the length of the run of digits that starts text.
func leadingDigits(text string) int {
	n := 0
	for n < len(text) && isDigit(text[n]) {
		n++
	}
	return n
}

func allDigits(text string) bool { return leadingDigits(text) == len(text) }
