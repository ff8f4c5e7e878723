package table

import (
	"slices"
	"strings"
	"unicode"
)

// IsNonData reports whether row is a repeated header, a note, or a total. It suits
// tables in which no name could be "Total"; readers of tickers must look closer.
func (h *Header) IsNonData(row *Row) bool {
	if h.IsRepeatedBy(row) || h.IsNote(row) {
		return true
	}
	filled, first := row.Filled()
	if !IsTotal(first) {
		return false
	}
	// In a full row, "Total" may be a name in a column of the user's own.
	return filled < len(h.Names) || slices.ContainsFunc(h.numbers, func(column int) bool { return row.Cell(column) == first })
}

// IsNote reports whether row is prose: a heading, a comment or a disclaimer,
// perhaps broken up by its own commas.
func (h *Header) IsNote(row *Row) bool {
	filled, first := row.Filled()
	switch {
	case row.badQuote > 0 || filled > 3 || row.spans && slices.ContainsFunc(row.Cells, h.holdsRows):
		return false
	case filled == 0:
		return true
	case filled == 1 && (strings.HasPrefix(first, "# ") || strings.Trim(first, "#-=_*` ") == ""):
		return true // a comment or a rule
	case !strings.ContainsFunc(first, unicode.IsLetter) || isNumber(first) || holdsCells(first):
		return false
	}
	labelled, words := strings.HasSuffix(first, ":"), len(strings.Fields(first))
	if filled == 1 {
		return labelled || words > 1
	}
	return filled < len(h.Names) && (labelled || words > 2 && first != strings.ToUpper(first))
}

// holdsCells recognises a row that was saved with another separator, or quoted
// as a whole.
func holdsCells(text string) bool {
	for _, separator := range separators {
		parts := strings.Split(text, string(separator))
		if len(parts) > 1 && slices.ContainsFunc(parts[1:], func(part string) bool {
			return isNumber(part) && (separator != ',' || len(parts) > 3 || part[0] != ' ')
		}) {
			return true
		}
	}
	return false
}

// IsTotal reports whether label is one that sums go by, such as "Grand Total".
func IsTotal(label string) bool {
	switch Key(label) {
	case "total", "totals", "subtotal", "subtotals", "grandtotal", "overalltotal", "overalltotals", "accounttotal",
		"positionstotal", "portfoliototal", "sum", "summe", "gesamt", "totaal", "totale":
		return true
	}
	return false
}
