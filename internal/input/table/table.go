// Package table reads CSV, TSV and XLSX files as people save them.
//
// Open or Read finds the encoding, the separator or sheet, and the header below
// any titles. The Header then yields the rows and makes typed readers for its
// columns, which settle the decimal mark and the date order from the file:
//
//	t, err := table.Open(path, table.Options{IsHeader: namesAParameter})
//	h := t.Header
//	vols := h.Numbers(h.Index("vol"), quantity.Ratio, false)
//	var problems diag.List
//	for row := range h.Rows() {
//		if h.IsNonData(row) || !h.CheckShape(row, nil, &problems) {
//			continue
//		}
//		vol, ok := vols.Read(row, &problems)
//	}
//
// Bad input comes back as a diag.List; any other error is the environment's.
package table

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

// Options say what to look for, and settle what a file leaves ambiguous.
type Options struct {
	// IsHeader recognises the header by its cells. When it is nil or accepts no
	// row, the likeliest or else the widest of the first rows is taken, so that the caller can say
	// which columns it lacks.
	IsHeader func(cells []string) bool
	// Likeness scores a cell as a column's name, for when IsHeader accepts no row.
	Likeness func(cell string) int
	// XML, if set, admits documents of that shape.
	XML       *XMLShape
	Decimal   quantity.Decimal
	DateOrder quantity.DateOrder
	// Sheet chooses among a workbook's sheets. Without it, exactly one visible
	// sheet must have a header.
	Sheet string
	// SheetIsHint passes over Sheet where it is absent or has no header.
	SheetIsHint bool
	// Pos is where the user named the file, for when there is none.
	Pos diag.Pos
}

// Table is a file's rows, or those of one sheet.
type Table struct {
	Name   string
	SHA256 string // of the file's bytes, in hexadecimal
	Header *Header

	options Options
	source  source
}

// source yields the rows that are not empty. It reuses row for each.
type source interface {
	scan(row *Row, yield func(*Row) bool)
}

// Rows yields every row that is not empty, titles and headers included. Each
// is valid until the next; Clone keeps it.
func (t *Table) Rows() iter.Seq[*Row] {
	return func(yield func(*Row) bool) { t.source.scan(&Row{file: t.Name}, yield) }
}

// MaxRows is an upper bound on the number of rows, for sizing a slice.
func (t *Table) MaxRows() int {
	if text, ok := t.source.(delimited); ok {
		return strings.Count(text.text, "\n") + 1
	}
	if document, ok := t.source.(*xmlRecords); ok {
		return len(document.rows)
	}
	return len(t.source.(*sheet).rows)
}

// Separator is the character between cells; a comma for a workbook.
func (t *Table) Separator() byte {
	if text, ok := t.source.(delimited); ok {
		return text.separator
	}
	return ','
}

// Row is a line of a file, or a row of a sheet.
type Row struct {
	Line  int
	Cells []string // without quotes and surrounding spaces

	file     string
	numeric  []bool // which cells a workbook stores as numbers
	from1904 bool   // its workbook counts days from 1904
	badQuote int    // the number of the cell whose quote is not closed, or 0
	spans    bool   // a quoted cell holds a line break
	inXML    bool   // its cells are attributes, which have no number
	unended  bool   // the file stops here with no line end
}

// Cell returns the text in a column, or "" where the row has no such column.
func (r *Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Text is Cell with "" for the signs of an empty cell, such as -- and N/A. It
// keeps NA, which is a ticker.
func (r *Row) Text(column int) string {
	text := r.Cell(column)
	switch text {
	case "-", "--", "---", "–", "—", "N/A", "n/a", "N/a":
		return ""
	}
	return text
}

// Value is Text for a column of numbers, dates or fixed words, where NA and
// null cannot be names.
func (r *Row) Value(column int) string {
	text := r.Text(column)
	switch text {
	case "NA", "na", "n.a.", "N.A.", "null", "NULL", "Null", "None", "none", `\N`:
		return ""
	}
	return text
}

// DateText is Value for a column of dates. A day's number that has lost its date
// format is moved to the usual count, from 1900.
func (r *Row) DateText(column int) string {
	text := r.Value(column)
	if !r.from1904 {
		return text
	}
	if whole, _, _ := strings.Cut(text, "."); len(whole) == serialDigits && r.isNumeric(column) {
		if serial, err := strconv.Atoi(whole); err == nil && serial > 0 {
			return strconv.Itoa(serial + daysTo1904)
		}
	}
	return text
}

// Pos locates a cell, or the whole row for a negative column.
func (r *Row) Pos(column int) diag.Pos {
	if r.inXML {
		column = -1
	}
	return diag.Pos{File: r.file, Line: r.Line, Column: max(column+1, 0)}
}

// Filled returns how many cells hold Text, and the first that does.
func (r *Row) Filled() (count int, first string) {
	for i := range r.Cells {
		if text := r.Text(i); text != "" {
			if count++; count == 1 {
				first = text
			}
		}
	}
	return count, first
}

// Clone returns a copy that outlives the iteration.
func (r *Row) Clone() *Row {
	clone := *r
	clone.Cells, clone.numeric = slices.Clone(r.Cells), slices.Clone(r.numeric)
	return &clone
}

// WithNumber returns a copy that holds x in a column, whatever the file's decimal mark.
func (r *Row) WithNumber(column int, x float64) *Row {
	clone := r.Clone()
	clone.Cells = append(clone.Cells, make([]string, max(0, column+1-len(r.Cells)))...)
	clone.numeric = append(clone.numeric, make([]bool, max(0, column+1-len(r.numeric)))...)
	clone.Cells[column], clone.numeric[column] = strconv.FormatFloat(x, 'f', -1, 64), true
	return clone
}

func (r *Row) isNumeric(column int) bool { return column < len(r.numeric) && r.numeric[column] }

func (r *Row) isEmpty() bool {
	return r.badQuote == 0 && !slices.ContainsFunc(r.Cells, func(cell string) bool { return cell != "" })
}
