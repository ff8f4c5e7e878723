package table

import (
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

// Header is a row that names the columns of the rows below it.
type Header struct {
	Names []string // as written, up to the last that is not empty
	Line  int

	table      *Table
	width      int   // cells in the header's row, empty ones included
	numbers    []int // the columns that have a NumberColumn
	dates      []int
	marks      []quantity.Decimal // by column, once the file has been searched
	usualWidth int                // of the rows, once they have been counted
}

// HeaderAt takes row as a header, for files that stack several tables.
func (t *Table) HeaderAt(row *Row) *Header {
	names := slices.Clone(row.Cells)
	for len(names) > 0 && names[len(names)-1] == "" {
		names = names[:len(names)-1]
	}
	return &Header{Names: names, Line: row.Line, table: t, width: len(row.Cells)}
}

// Rows yields the rows below the header that are not empty. Each is valid until
// the next.
func (h *Header) Rows() iter.Seq[*Row] {
	return func(yield func(*Row) bool) {
		for row := range h.table.Rows() {
			if row.Line > h.Line && !yield(row) {
				return
			}
		}
	}
}

// Pos locates a column's name, or the whole header for a negative column.
func (h *Header) Pos(column int) diag.Pos {
	return diag.Pos{File: h.table.Name, Line: h.Line, Column: max(column+1, 0)}
}

// Index returns the first column whose Key is that of name, or -1.
func (h *Header) Index(name string) int {
	key := Key(name)
	return slices.IndexFunc(h.Names, func(written string) bool { return Key(written) == key })
}

// Key reduces a column's name to what identifies it: its letters and digits in
// lower case, without a unit. "Implied_Vol (%)" becomes "impliedvol".
func Key(name string) string {
	name, _ = cutUnit(name)
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// cutUnit splits a name such as "Rate (bp)", "Time [days]", "Price (USD)" or
// "Vol in %". The unit is "" for a currency, which does not scale a number.
func cutUnit(name string) (bare, unit string) {
	if open := strings.LastIndexAny(name, "(["); open > 0 && strings.ContainsAny(name[len(name)-1:], ")]") {
		inner := strings.TrimPrefix(strings.ToLower(quantity.Trim(name[open+1:len(name)-1])), "in ")
		switch inner {
		case "%", "pct", "percent", "% p.a.":
			return name[:open], "%"
		case "bp", "bps", "years", "months", "weeks", "days":
			return name[:open], inner
		}
		if quantity.IsCurrency(strings.ToUpper(inner)) {
			return name[:open], ""
		}
	}
	lower := strings.ToLower(name)
	for _, suffix := range [...]string{" in %", "_pct", " pct", "_percent", " percent"} {
		if bare, ok := strings.CutSuffix(lower, suffix); ok {
			return bare, "%"
		}
	}
	if strings.Contains(name, "%") {
		return name, "%"
	}
	return name, ""
}

// IsRepeatedBy reports whether row is this header again, as in joined files.
func (h *Header) IsRepeatedBy(row *Row) bool {
	for i := range max(len(h.Names), len(row.Cells)) {
		if i < len(h.Names) && !strings.EqualFold(h.Names[i], row.Cell(i)) || i >= len(h.Names) && row.Cell(i) != "" {
			return false
		}
	}
	return true
}
