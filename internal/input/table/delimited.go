package table

import (
	"encoding/binary"
	"math/bits"
	"strings"

	"github.com/greekplot/greekplot/internal/input/quantity"
)

// delimited is CSV text with LF line ends. It is split here and not by
// encoding/csv, which allocates for each row and lets one stray quote either
// end the file or swallow the rows below it.
type delimited struct {
	text      string
	separator byte
}

func (d delimited) scan(row *Row, yield func(*Row) bool) {
	for rest, line := d.text, 1; rest != ""; {
		*row = Row{Line: line, Cells: row.Cells[:0], file: row.file}
		length := d.splitRow(rest, row)
		if row.spans {
			line += strings.Count(rest[:length], "\n")
		}
		row.unended = length == len(rest)
		rest, line = rest[min(length+1, len(rest)):], line+1
		if !row.isEmpty() && !yield(row) {
			return
		}
	}
}

// splitRow fills row from the start of text and returns where the row ends.
func (d delimited) splitRow(text string, row *Row) int {
	for start := 0; ; {
		end := d.nextStop(text, start)
		cell := text[start:end]
		if end < len(text) && text[end] == '"' {
			cell, end = d.cellWithQuote(text, start, end, row)
		}
		if len(row.Cells) <= maxColumns {
			row.Cells = append(row.Cells, quantity.Trim(cell))
		} else if cell != "" {
			row.Cells[maxColumns] = cell // enough to show that the row is too long
		}
		if end == len(text) || text[end] == '\n' {
			return end
		}
		start = end + 1
	}
}

// nextStop finds the next separator, line end or quote. It looks at eight bytes
// at once, since a loop over a cell's bytes costs a mispredicted branch.
func (d delimited) nextStop(text string, at int) int {
	const ones = 0x0101010101010101
	for ; at+8 <= len(text); at += 8 {
		word := binary.LittleEndian.Uint64([]byte(text[at : at+8]))
		// The first byte that is c gets its top bit set.
		is := func(c byte) uint64 { x := word ^ ones*uint64(c); return (x - ones) &^ x }
		if found := (is(d.separator) | is('\n') | is('"')) & (ones << 7); found != 0 {
			return at + bits.TrailingZeros64(found)/8
		}
	}
	for at < len(text) && text[at] != d.separator && text[at] != '\n' && text[at] != '"' {
		at++
	}
	return at
}

// cellWithQuote reads the cell at start, whose first quote is at quote.
func (d delimited) cellWithQuote(text string, start, quote int, row *Row) (cell string, end int) {
	if closing := d.nextStop(text, quote+1); quote == start && closing+1 < len(text) && text[closing] == '"' && (text[closing+1] == d.separator || text[closing+1] == '\n') {
		return text[quote+1 : closing], closing + 1 // as nearly all quoted cells are
	}
	// Exports write ="007" to stop a spreadsheet from reading a number.
	if lead := quantity.Trim(text[start:quote]); lead != "" && lead != "=" {
		end = d.cellEnd(text, quote)
		return text[start:end], end
	}
	if closing := closingQuote(text, quote+1); closing >= 0 {
		end = d.cellEnd(text, closing+1)
		if quantity.Trim(text[closing+1:end]) == "" {
			cell = strings.ReplaceAll(text[quote+1:closing], `""`, `"`)
			row.spans = row.spans || strings.Contains(cell, "\n")
			if len(cell) >= 3 && strings.HasPrefix(cell, `="`) && strings.HasSuffix(cell, `"`) {
				cell = cell[2 : len(cell)-1]
			}
			return cell, end
		}
	}
	// The damage is confined to this line.
	row.badQuote = len(row.Cells) + 1
	if n := strings.IndexByte(text[quote:], '\n'); n >= 0 {
		return text[start : quote+n], quote + n
	}
	return text[start:], len(text)
}

func (d delimited) cellEnd(text string, from int) int {
	for from < len(text) && text[from] != d.separator && text[from] != '\n' {
		from++
	}
	return from
}

// closingQuote finds the next quote that is not doubled, or returns -1.
func closingQuote(text string, from int) int {
	for {
		n := strings.IndexByte(text[from:], '"')
		if n < 0 {
			return -1
		}
		from += n + 1
		if from == len(text) || text[from] != '"' {
			return from - 1
		}
		from++
	}
}
