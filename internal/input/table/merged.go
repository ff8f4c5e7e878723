package table

import (
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A merge is the first column of a merged range of several rows, each of which
// holds its value. The other columns stay empty, so that a title set across a
// table is still one cell.
type merge struct {
	top, bottom int // lines
	cell        sheetCell
}

// parseMerge reads a range such as "H2:H4".
func parseMerge(reference string) (m merge, ok bool) {
	from, to, _ := strings.Cut(reference, ":")
	left, top, err1 := excelize.CellNameToCoordinates(from)
	right, bottom, err2 := excelize.CellNameToCoordinates(to)
	m = merge{min(top, bottom), max(top, bottom), sheetCell{column: int32(min(left, right) - 1)}}
	return m, err1 == nil && err2 == nil && top != bottom
}

// mergeFiller copies merged values down as the rows go by, so they take no memory.
type mergeFiller struct {
	ahead []merge // by top
	open  []merge
}

func (f *mergeFiller) fill(row *Row) {
	f.open = slices.DeleteFunc(f.open, func(m merge) bool { return m.bottom < row.Line })
	if len(f.open) > 0 {
		label := subtotalLabel(row)
		for _, m := range f.open {
			if int(m.cell.column) > label {
				row.set(m.cell)
			}
		}
	}
	for ; len(f.ahead) > 0 && f.ahead[0].top <= row.Line; f.ahead = f.ahead[1:] {
		m := f.ahead[0]
		column := int(m.cell.column)
		if m.cell.text, m.cell.numeric = row.Cell(column), row.isNumeric(column); m.top == row.Line && m.cell.text != "" {
			f.open = append(f.open, m)
		}
	}
}

// subtotalLabel returns the column of the "Total" that starts row, or -1. A
// group's name, merged down beside its subtotal, must not make that a holding.
// In capitals the word may be a ticker.
func subtotalLabel(row *Row) int {
	if _, first := row.Filled(); IsTotal(first) && first != strings.ToUpper(first) {
		return slices.Index(row.Cells, first)
	}
	return -1
}
