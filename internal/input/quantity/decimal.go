package quantity

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/greekplot/greekplot/internal/input/diag"
)

// Decimal is the mark between a number's whole part and its fraction.
type Decimal uint8

const (
	Undecided Decimal = iota
	Point
	Comma
)

// String returns the value of the decimal setting that selects d.
func (d Decimal) String() string { return [...]string{"undecided", "point", "comma"}[d] }

// Evidence returns the decimal mark that text proves: Point for "0.3" and
// "1,200,000", Comma for "0,3" and "1.234,5", and Undecided for "12", "1,200",
// "1.200" and whatever is not a number.
func Evidence(text string) Decimal {
	switch point, comma := fits(text); {
	case point && !comma:
		return Point
	case comma && !point:
		return Comma
	}
	return Undecided
}

// Ambiguous reports whether the value of text depends on the decimal mark, as
// those of "1,200" and "1.200" do.
func Ambiguous(text string) bool {
	point, comma := fits(text)
	return point && comma
}

// AmbiguityError words the refusal of an Ambiguous text.
func AmbiguityError(text string) error {
	w, _ := split(text)
	asPoint, _ := Parse(w.digits, Number, Point)
	asComma, _ := Parse(w.digits, Number, Comma)
	return fmt.Errorf("%s is ambiguous, as nothing else settles the decimal mark; set `decimal: point` to read it as %g, or `decimal: comma` for %g",
		diag.Quote(text), asPoint.Number, asComma.Number)
}

// fits reports the marks under which text is a number; neither when it has no
// point or comma to judge by.
func fits(text string) (point, comma bool) {
	if allDigits(strings.TrimPrefix(text, "-")) {
		return false, false
	}
	if strings.IndexByte(text, ',') < 0 {
		dot := strings.IndexByte(text, '.')
		if dot < 0 {
			return false, false
		}
		if _, short := parseShort(text, Number, Point); short && len(text)-dot-1 != 3 {
			return true, false
		}
	}
	w, ok := split(text)
	if !ok || !strings.ContainsAny(w.digits, ".,") || !isUnit(w.unit) {
		return false, false
	}
	_, point = ungroup(w.digits, Point)
	_, comma = ungroup(w.digits, Comma)
	return point, comma
}

func isUnit(name string) bool {
	for _, dimension := range [...]Dimension{Ratio, Time, Length} {
		if _, ok := unitOf(dimension, name); ok {
			return true
		}
	}
	return false
}

var errMalformed = errors.New("malformed digits")

// plainDigits returns the digits with no separators and a point for the mark.
func (w written) plainDigits(text string, mark Decimal) (string, error) {
	asPoint, point := ungroup(w.digits, Point)
	asComma, comma := ungroup(w.digits, Comma)
	switch {
	case !point && !comma:
		return "", errMalformed
	case mark == Undecided && point && comma && strings.Contains(w.digits, ","):
		return "", AmbiguityError(text)
	case point && mark != Comma:
		return asPoint, nil
	case comma && mark != Point:
		return asComma, nil
	}
	return "", fmt.Errorf("%s does not fit the decimal %s in use; write every number with a decimal %[2]s, or change `decimal`", diag.Quote(text), mark)
}

// ungroup rewrites digits for strconv, if they are well formed under mark.
func ungroup(digits string, mark Decimal) (string, bool) {
	symbol := "."
	if mark == Comma {
		symbol = ","
	}
	whole, fraction, marked := strings.Cut(digits, symbol)
	if !allDigits(fraction) || marked && fraction == "" && mark == Comma {
		return "", false
	}
	if first := leadingDigits(whole); first < len(whole) {
		r, _ := utf8.DecodeRuneInString(whole[first:])
		groups := strings.Split(whole, string(r))
		if !wellGrouped(groups, r) {
			return "", false
		}
		whole = strings.Join(groups, "")
	} else if mark == Point {
		return digits, true
	}
	return whole + "." + fraction, true
}

// wellGrouped accepts 1,234,567 and the Indian 12,34,567.
func wellGrouped(groups []string, separator rune) bool {
	first, last := groups[0], len(groups)-1
	if first == "" || len(first) > 3 || first[0] == '0' {
		return false
	}
	middle := 3
	if separator == ',' && len(first) <= 2 && len(groups[1]) == 2 {
		middle = 2
	}
	for _, group := range groups[1:last] {
		if len(group) != middle || !allDigits(group) {
			return false
		}
	}
	return len(groups[last]) == 3 && allDigits(groups[last])
}
