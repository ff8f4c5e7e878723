package table

import (
	"encoding/xml"
	"errors"
	"fmt"
	"strconv"

	"github.com/greekplot/greekplot/internal/quantity"
)

// sheet holds the cells of a worksheet that are not empty.
type sheet struct {
	rows  []sheetRow
	cells []sheetCell
}

type sheetRow struct{ line, end int } // end indexes cells

type sheetCell struct {
	text    string
	column  int32
	numeric bool
}

func (s *sheet) scan(row *Row, yield func(*Row) bool) {
	start := 0
	for _, r := range s.rows {
		row.Line, row.Cells, row.numeric = r.line, row.Cells[:0], row.numeric[:0]
		for _, cell := range s.cells[start:r.end] {
			for len(row.Cells) <= int(cell.column) {
				row.Cells, row.numeric = append(row.Cells, ""), append(row.numeric, false)
			}
			row.Cells[cell.column], row.numeric[cell.column] = cell.text, cell.numeric
		}
		start = r.end
		if !yield(row) {
			return
		}
	}
}

// readSheet reads up to limit rows that are not empty.
func (w *workbook) readSheet(t tab, limit int) (*sheet, error) {
	r := sheetReader{book: w, sheet: new(sheet)}
	err := w.walk(t.part, func(token xml.Token) (bool, error) {
		err := r.visit(token)
		return len(r.sheet.rows) < limit, err
	})
	if err != nil && !errors.Is(err, errTooManyRows) {
		err = damaged(err)
	}
	return r.sheet, err
}

// sheetReader follows the XML of a worksheet.
type sheetReader struct {
	book  *workbook
	sheet *sheet

	line, column, rowStart int
	storedAs               string
	style                  int
	value                  textCollector
	formula                []byte
	hasFormula, inFormula  bool
	hasValue               bool
}

func (r *sheetReader) visit(token xml.Token) error {
	r.value.visit(token)
	switch t := token.(type) {
	case xml.StartElement:
		switch t.Name.Local {
		case "row":
			return r.startRow(t.Attr)
		case "c":
			return r.startCell(t.Attr)
		case "f":
			r.hasFormula, r.inFormula = true, true
		case "v":
			r.hasValue = true
		}
	case xml.CharData:
		if r.inFormula {
			r.formula = append(r.formula, t...)
		}
	case xml.EndElement:
		r.inFormula = false
		switch end := len(r.sheet.cells); {
		case t.Name.Local == "c":
			return r.endCell()
		case t.Name.Local == "row" && end > r.rowStart:
			r.sheet.rows, r.rowStart = append(r.sheet.rows, sheetRow{r.line, end}), end
		}
	}
	return nil
}

func (r *sheetReader) startRow(attributes []xml.Attr) error {
	r.line, r.column = r.line+1, -1
	for _, a := range attributes {
		if a.Name.Local == "r" {
			line, err := strconv.Atoi(a.Value)
			if err != nil || line < r.line {
				return fmt.Errorf("row %d is misnumbered", r.line)
			}
			r.line = line
		}
	}
	if r.line > maxRows+1 {
		return errTooManyRows
	}
	return nil
}

func (r *sheetReader) startCell(attributes []xml.Attr) error {
	r.column++
	r.storedAs, r.style, r.formula, r.hasFormula, r.hasValue = "n", 0, r.formula[:0], false, false
	for _, a := range attributes {
		switch a.Name.Local {
		case "r":
			r.column = columnOf(a.Value)
		case "t":
			r.storedAs = a.Value
		case "s":
			r.style, _ = strconv.Atoi(a.Value)
		}
	}
	if r.column < 0 || r.column >= maxColumns {
		return fmt.Errorf("a cell of row %d is misnumbered", r.line)
	}
	return nil
}

// columnOf returns 27 for "AB12".
func columnOf(reference string) int {
	column := 0
	for i := 0; i < min(len(reference), 4) && 'A' <= reference[i] && reference[i] <= 'Z'; i++ {
		column = column*26 + int(reference[i]-'A') + 1
	}
	return column - 1
}

func (r *sheetReader) endCell() error {
	cell := sheetCell{text: r.value.take(), column: int32(r.column)}
	switch {
	case r.hasFormula && !r.isCalculated(cell.text):
		cell.text = "=" + string(r.formula)
	case cell.text == "":
	case r.storedAs == "s":
		i, err := strconv.Atoi(cell.text)
		if err != nil || i < 0 || i >= len(r.book.strings) {
			return fmt.Errorf("a text of row %d is missing", r.line)
		}
		cell.text = r.book.strings[i]
	case r.storedAs == "b" && cell.text == "0":
		cell.text = "FALSE"
	case r.storedAs == "b":
		cell.text = "TRUE"
	case r.storedAs == "n":
		cell.text, cell.numeric = r.book.show(cell.text, r.style), true
	}
	if cell.text = quantity.Trim(cell.text); cell.text != "" {
		r.sheet.cells = append(r.sheet.cells, cell)
	}
	return nil
}

func (r *sheetReader) isCalculated(result string) bool {
	if result == "" {
		return r.hasValue && r.storedAs == "str"
	}
	return result != "0" || !r.book.awaitsCalculation
}
