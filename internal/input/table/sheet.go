package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/greekplot/greekplot/internal/input/quantity"
)

// sheet holds the cells of a worksheet that are not empty.
type sheet struct {
	rows     []sheetRow
	cells    []sheetCell
	merges   []merge // by top
	from1904 bool
}

type sheetRow struct{ line, end int } // end indexes cells

type sheetCell struct {
	text    string
	column  int32
	numeric bool
}

func (s *sheet) scan(row *Row, yield func(*Row) bool) {
	start, merged := 0, mergeFiller{ahead: s.merges}
	row.from1904 = s.from1904
	for _, r := range s.rows {
		row.Line, row.Cells, row.numeric = r.line, row.Cells[:0], row.numeric[:0]
		for _, cell := range s.cells[start:r.end] {
			row.set(cell)
		}
		merged.fill(row)
		start = r.end
		if !yield(row) {
			return
		}
	}
}

func (r *Row) set(cell sheetCell) {
	for len(r.Cells) <= int(cell.column) {
		r.Cells, r.numeric = append(r.Cells, ""), append(r.numeric, false)
	}
	r.Cells[cell.column], r.numeric[cell.column] = cell.text, cell.numeric
}

// readSheet reads up to limit rows that are not empty.
func (w *workbook) readSheet(from tab, limit int) (*sheet, error) {
	r := sheetReader{book: w, sheet: &sheet{from1904: w.from1904}}
	err := w.walk(from.part, func(t *tag) (bool, error) {
		err := r.visit(t)
		return len(r.sheet.rows) < limit, err
	})
	if err != nil && !errors.Is(err, errTooManyRows) {
		err = damaged(err)
	}
	slices.SortStableFunc(r.sheet.merges, func(a, b merge) int { return a.top - b.top })
	return r.sheet, err
}

// sheetReader follows the XML of a worksheet.
type sheetReader struct {
	book  *workbook
	sheet *sheet

	line, column, rowStart int
	storedAs               []byte
	style                  int
	value                  textCollector
	formula                []byte
	hasFormula, hasValue   bool
}

func (r *sheetReader) visit(t *tag) error {
	r.value.visit(t)
	switch string(t.name) {
	case "row":
		if !t.isEnd {
			return r.startRow(t)
		}
		if end := len(r.sheet.cells); end > r.rowStart {
			r.sheet.rows, r.rowStart = append(r.sheet.rows, sheetRow{r.line, end}), end
		}
	case "c":
		if !t.isEnd {
			return r.startCell(t)
		}
		return r.endCell()
	case "f":
		r.hasFormula, r.formula = true, append(r.formula[:0], t.before...)
	case "v":
		r.hasValue = true
	case "mergeCell":
		if m, ok := parseMerge(string(t.attribute("ref"))); ok && !t.isEnd {
			r.sheet.merges = append(r.sheet.merges, m)
		}
	}
	return nil
}

func (r *sheetReader) startRow(t *tag) error {
	r.line, r.column = r.line+1, -1
	if number := t.attribute("r"); number != nil {
		line, err := strconv.Atoi(string(number))
		if err != nil || line < r.line {
			return fmt.Errorf("row %d is misnumbered", r.line)
		}
		r.line = line
	}
	if r.line > maxRows+1 {
		return errTooManyRows
	}
	return nil
}

func (r *sheetReader) startCell(t *tag) error {
	r.column++
	if reference := t.attribute("r"); reference != nil {
		r.column = columnOf(reference)
	}
	r.storedAs, r.style, r.hasFormula, r.hasValue = append(r.storedAs[:0], t.attribute("t")...), 0, false, false
	if style := t.attribute("s"); style != nil {
		r.style, _ = strconv.Atoi(string(style))
	}
	if r.column < 0 || r.column >= maxColumns {
		return fmt.Errorf("a cell of row %d is misnumbered", r.line)
	}
	return nil
}

// columnOf returns 27 for "AB12".
func columnOf(reference []byte) int {
	column := 0
	for i := 0; i < min(len(reference), 4) && 'A' <= reference[i] && reference[i] <= 'Z'; i++ {
		column = column*26 + int(reference[i]-'A') + 1
	}
	return column - 1
}

func (r *sheetReader) endCell() error {
	cell := sheetCell{text: r.value.take(), column: int32(r.column)}
	switch storedAs := string(r.storedAs); {
	case r.hasFormula && !r.isCalculated(cell.text):
		cell.text = "=" + string(r.formula)
	case cell.text == "":
	case storedAs == "s":
		i, err := strconv.Atoi(cell.text)
		if err != nil || i < 0 || i >= len(r.book.strings) {
			return fmt.Errorf("a text of row %d is missing", r.line)
		}
		cell.text = r.book.strings[i]
	case storedAs == "b" && cell.text == "0":
		cell.text = "FALSE"
	case storedAs == "b":
		cell.text = "TRUE"
	case storedAs == "n", storedAs == "":
		cell.text, cell.numeric = r.book.show(cell.text, r.style), true
	}
	if cell.text = quantity.Trim(cell.text); cell.text != "" {
		r.sheet.cells = append(r.sheet.cells, cell)
	}
	return nil
}

func (r *sheetReader) isCalculated(result string) bool {
	if result == "" {
		return r.hasValue && string(r.storedAs) == "str"
	}
	return result != "0" || !r.book.awaitsCalculation
}
