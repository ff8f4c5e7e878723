package table

import (
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
)

// CheckShape reports whether row's cells can be trusted to lie under their
// headers, and adds a problem if not. A row may stop short of the columns for
// which optional is true; nil stands for those with no typed reader.
func (h *Header) CheckShape(row *Row, optional func(column int) bool, problems *diag.List) bool {
	if _, isText := h.table.source.(delimited); !isText {
		return true
	}
	if !h.CheckQuotes(row, problems) {
		return false
	}
	switch count := len(row.Cells); {
	case count > h.width && !h.isPadded(row):
		problems.Add(row.Pos(h.width), "the row has %d cells but the header has %d; remove the extra ones, or put quotes around a cell that contains %q",
			count, h.width, h.table.Separator())
	case count < len(h.Names) && row.unended:
		problems.Add(row.Pos(count-1), "the file stops after %d of this row's %d cells and looks cut off; download it again, or complete the row", count, len(h.Names))
	case count < len(h.Names) && !h.mayLack(count, optional):
		problems.Add(row.Pos(count), "the row has only %d of the header's %d cells; write a %q for each empty cell, so that it is clear which are missing",
			count, len(h.Names), h.table.Separator())
	default:
		return true
	}
	return false
}

// CheckQuotes is the part of CheckShape that applies to titles and notes too:
// no quote is left open, and none has swallowed other rows.
func (h *Header) CheckQuotes(row *Row, problems *diag.List) bool {
	column := row.badQuote - 1
	if column < 0 && row.spans {
		column = slices.IndexFunc(row.Cells, h.holdsRows)
	}
	switch {
	case column < 0:
		return true
	case row.unended && row.badQuote > 0:
		problems.Add(row.Pos(column), "this cell's quote is not closed and the file looks cut off; close it, or save or download the file again")
	default:
		problems.Add(row.Pos(column), `this cell's quote is not closed where the cell ends; close it, and write a quote inside a cell as ""`)
	}
	return false
}

// holdsRows tells rows caught between two stray quotes from a paragraph, whose
// commas are followed by spaces and words.
func (h *Header) holdsRows(cell string) bool {
	if !strings.Contains(cell, "\n") {
		return false
	}
	parts, tight := strings.Split(cell, string(h.table.Separator()))[1:], 0
	for _, part := range parts {
		if !strings.HasPrefix(part, " ") || !strings.Contains(part[1:], " ") {
			tight++
		}
	}
	return len(parts) >= len(h.Names)-1 && 2*tight > len(parts)
}

func (h *Header) mayLack(from int, optional func(int) bool) bool {
	for column := from; column < len(h.Names); column++ {
		if optional != nil && !optional(column) ||
			optional == nil && (slices.Contains(h.numbers, column) || slices.Contains(h.dates, column)) {
			return false
		}
	}
	return true
}

// isPadded reports whether a long row merely ends in separators. An unquoted
// 1,200 in a row whose last cell is empty looks the same, so a row that could
// hold one must be as long as its fellows.
func (h *Header) isPadded(row *Row) bool {
	if slices.ContainsFunc(row.Cells[h.width:], func(cell string) bool { return cell != "" }) {
		return false
	}
	if h.table.Separator() != ',' || !mayHoldSplitNumber(row.Cells) {
		return true
	}
	if h.usualWidth == 0 {
		h.usualWidth = h.commonestWidth()
	}
	return len(row.Cells) == h.usualWidth
}

func mayHoldSplitNumber(cells []string) bool {
	for i := 1; i < len(cells); i++ {
		left, right := strings.TrimLeft(cells[i-1], "+-($€£"), cells[i]
		if left != "" && strings.Trim(left, digits) == "" && right != "" && strings.Contains(digits, right[:1]) {
			return true
		}
	}
	return false
}

const digits = "0123456789"

func (h *Header) commonestWidth() int {
	commonest, counts := h.width, map[int]int{h.width: 1}
	for row := range h.Rows() {
		if filled, _ := row.Filled(); filled > 1 {
			width := len(row.Cells)
			if counts[width]++; counts[width] > counts[commonest] {
				commonest = width
			}
		}
	}
	return commonest
}
