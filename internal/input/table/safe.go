package table

import (
	"strings"

	"github.com/greekplot/greekplot/internal/input/quantity"
)

// SafeCell returns text for an output CSV cell such that a spreadsheet shows it
// and does not evaluate it: "=1+1" gains a leading apostrophe, while a number
// such as -5 or +2.5% is untouched. Quoting remains the CSV writer's job.
func SafeCell(text string) string {
	trimmed := quantity.Trim(text)
	if trimmed == "" || !strings.ContainsRune("=+-@", rune(trimmed[0])) && text[0] != '\t' && text[0] != '\r' {
		return text
	}
	if strings.Trim(trimmed, "-") == "" || isNumber(trimmed) {
		return text
	}
	return "'" + text
}

// isNumber reports whether text is a number of any kind under either decimal mark.
func isNumber(text string) bool {
	if !strings.ContainsAny(text, "0123456789") {
		return false
	}
	for _, dimension := range [...]quantity.Dimension{quantity.Number, quantity.Ratio, quantity.Time} {
		if _, err := quantity.Parse(text, dimension, quantity.Undecided); err == nil {
			return true
		}
	}
	return quantity.Ambiguous(text)
}
