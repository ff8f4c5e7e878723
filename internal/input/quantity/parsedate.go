package quantity

import (
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/greekplot/greekplot/internal/input/diag"
)

// ParseDate reads 2027-01-15, 20270115, 15.01.2027, 15JAN27, Jan 15, 2027,
// 1/15/2027, the spreadsheet serial 46402 and their kin, and ignores a weekday
// or a time of day. Under UnknownOrder, 03/04/2027 is an error, while 03.04.2027
// is day first, as it is wherever dates are written with points.
func ParseDate(text string, order DateOrder) (Date, error) {
	r := readDate(text)
	switch {
	case !r.dayFirst.valid && !r.monthFirst.valid:
		return 0, fmt.Errorf("%s is not a date; write one such as 2027-01-15", diag.Quote(text))
	case order == UnknownOrder && r.ambiguous() && !r.dotted:
		return 0, fmt.Errorf("%s is ambiguous, as no other date settles the order; set `date_order: dmy` to read it as %s, or `date_order: mdy` for %s",
			diag.Quote(text), r.dayFirst.date, r.monthFirst.date)
	case r.dayFirst.valid && order != MonthFirst:
		return r.dayFirst.date, nil
	case r.monthFirst.valid && order != DayFirst:
		return r.monthFirst.date, nil
	}
	return 0, fmt.Errorf("%s does not fit the order %s in use; write every date the same way, or change `date_order`", diag.Quote(text), order)
}

// ParseYYMMDD reads the six digits of an option's symbol, as a day of this century.
func ParseYYMMDD(digits string) (Date, bool) {
	if len(digits) != 6 || !allDigits(digits) {
		return 0, false
	}
	return calendarDate(2000+integer(digits[:2]), integer(digits[2:4]), integer(digits[4:]))
}

// OrderEvidence returns the order that text proves: DayFirst for 15/01/2027,
// MonthFirst for 1/15/2027, and otherwise UnknownOrder.
func OrderEvidence(text string) DateOrder {
	switch r := readDate(text); {
	case r.dayFirst.valid && !r.monthFirst.valid:
		return DayFirst
	case r.monthFirst.valid && !r.dayFirst.valid:
		return MonthFirst
	}
	return UnknownOrder
}

type reading struct {
	date  Date
	valid bool
}

// readings holds what a text means under each order.
type readings struct {
	dayFirst, monthFirst reading
	dotted               bool
}

func (r readings) ambiguous() bool {
	return r.dayFirst.valid && r.monthFirst.valid && r.dayFirst != r.monthFirst
}

func inAnyOrder(date Date, valid bool) readings {
	return readings{dayFirst: reading{date, valid}, monthFirst: reading{date, valid}}
}

func readDate(text string) readings {
	if len(text) == len(time.DateOnly) && text[4] == '-' && text[7] == '-' {
		return inAnyOrder(calendarDate(integer(text[:4]), integer(text[5:7]), integer(text[8:])))
	}
	text = withoutClock(Trim(text))
	if date, ok := serialDate(text); ok {
		return inAnyOrder(date, true)
	}
	numbers, month, monthAt, ok := dateParts(text, make([]string, 0, 3))
	switch {
	case !ok:
	case month == 0 && len(numbers) == 1 && len(numbers[0]) == 8:
		n := numbers[0]
		return inAnyOrder(calendarDate(integer(n[:4]), integer(n[4:6]), integer(n[6:])))
	case month != 0 && len(numbers) == 2 && len(numbers[0]) == 4:
		return inAnyOrder(calendarDate(integer(numbers[0]), month, integer(numbers[1])))
	case month != 0 && len(numbers) == 2 && monthAt < 2:
		return inAnyOrder(calendarDate(fullYear(numbers[1]), month, integer(numbers[0])))
	case month == 0 && len(numbers) == 3 && len(numbers[0]) == 4:
		return inAnyOrder(calendarDate(integer(numbers[0]), integer(numbers[1]), integer(numbers[2])))
	case month == 0 && len(numbers) == 3:
		first, second, year := integer(numbers[0]), integer(numbers[1]), fullYear(numbers[2])
		r := readings{dotted: strings.Count(text, ".") >= 2}
		r.dayFirst.date, r.dayFirst.valid = calendarDate(year, second, first)
		r.monthFirst.date, r.monthFirst.valid = calendarDate(year, first, second)
		return r
	}
	return readings{}
}

// serialDate reads a date cell that lost its format, from 1954 to 2119.
func serialDate(text string) (Date, bool) {
	if leadingDigits(text) != 5 || len(text) > 5 && (text[5] != '.' && text[5] != ',' || !allDigits(text[6:])) {
		return 0, false
	}
	serial := integer(text[:5])
	return SpreadsheetDate(serial), 20000 <= serial && serial <= 80000
}

// withoutClock drops a time of day with all that follows it, such as a zone.
func withoutClock(text string) string {
	if date, clock, ok := strings.Cut(text, ";"); ok && len(clock) == 6 && allDigits(clock) {
		return date
	}
	before, after, ok := strings.Cut(text, ":")
	if !ok {
		return text
	}
	date := strings.TrimRight(before, "0123456789")
	if hour := len(before) - len(date); hour < 1 || hour > 2 || leadingDigits(after) != 2 {
		return text
	}
	return strings.TrimRight(date, "Tt ,;")
}

// dateParts splits text into runs of digits, which it appends to numbers, and a
// month's name; monthAt is how many of the runs precede the name.
func dateParts(text string, numbers []string) (_ []string, month, monthAt int, ok bool) {
	for rest := text; ; {
		rest = strings.TrimLeftFunc(rest, separatesDate)
		if rest == "" {
			return numbers, month, monthAt, len(numbers) > 1 || allDigits(text)
		}
		if n := leadingDigits(rest); n > 0 && len(numbers) < 3 {
			numbers, rest = append(numbers, rest[:n]), rest[n:]
			continue
		}
		n := len(rest) - len(strings.TrimLeftFunc(rest, unicode.IsLetter))
		word := strings.ToLower(rest[:n])
		rest = rest[n:]
		if named := monthNamed(word); named != 0 && month == 0 {
			month, monthAt = named, len(numbers)
		} else if !isDateFiller(word) {
			return nil, 0, 0, false
		}
	}
}

func separatesDate(r rune) bool {
	switch r {
	case ' ', '\u00a0', '-', '–', '‑', '/', '.', ',', '\'':
		return true
	}
	return false
}

func monthNamed(word string) int {
	for month := time.January; month <= time.December; month++ {
		if abbreviates(word, month.String()) {
			return int(month)
		}
	}
	return 0
}

func isDateFiller(word string) bool {
	for day := time.Sunday; day <= time.Saturday; day++ {
		if abbreviates(word, day.String()) {
			return true
		}
	}
	return slices.Contains([]string{"st", "nd", "rd", "th", "of", "年", "月", "日"}, word)
}

func abbreviates(word, name string) bool {
	return len(word) >= 3 && len(word) <= len(name) && strings.EqualFold(word, name[:len(word)])
}

// fullYear reads two digits as 1980 to 2079.
func fullYear(digits string) int {
	switch year := integer(digits); {
	case len(digits) != 2:
		return year
	case year < 80:
		return 2000 + year
	default:
		return 1900 + year
	}
}

// integer returns the value of up to five digits, and otherwise -1.
func integer(digits string) (n int) {
	if digits == "" || len(digits) > 5 || !allDigits(digits) {
		return -1
	}
	for i := range len(digits) {
		n = 10*n + int(digits[i]-'0')
	}
	return n
}
