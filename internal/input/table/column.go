package table

import (
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

// NumberColumn reads the numbers of one column under one decimal mark: the
// setting's, else the first that a cell of the column proves, else the one on
// which the header's other number columns agree.
type NumberColumn struct {
	header    *Header
	index     int
	dimension quantity.Dimension
	unit      string // of numbers written without one
	mark      quantity.Decimal
}

// Numbers returns a reader for a column; that of a negative index is always
// empty. Plain numbers take the unit in the column's name, as in "vol %" or
// "time (days)", and a Ratio's are percentages if percent is set. Make all of a
// header's readers before using any, since each is evidence for the others.
func (h *Header) Numbers(index int, dimension quantity.Dimension, percent bool) *NumberColumn {
	c := &NumberColumn{header: h, index: index, dimension: dimension, mark: h.table.options.Decimal}
	if index >= 0 {
		h.numbers = append(h.numbers, index)
		_, c.unit = cutUnit(h.Names[index])
	}
	if percent && dimension == quantity.Ratio {
		c.unit = "%"
	}
	return c
}

// Read returns the number in row. It is not ok when the cell is empty, or is
// bad, which adds a problem.
func (c *NumberColumn) Read(row *Row, problems *diag.List) (value quantity.Value, ok bool) {
	text := row.Value(c.index)
	if text == "" {
		return value, false
	}
	value, err := c.parse(text, row.isNumeric(c.index))
	if err != nil {
		problems.Add(row.Pos(c.index), "%s: %v", c.header.nameOf(c.index), explain(text, err))
	}
	return value, err == nil
}

func (c *NumberColumn) parse(text string, numeric bool) (quantity.Value, error) {
	mark := quantity.Point
	if !numeric {
		if c.mark == quantity.Undecided {
			if c.mark = quantity.Evidence(text); c.mark == quantity.Undecided && quantity.Ambiguous(text) {
				c.mark = c.header.markOf(c.index)
				// Semicolons go with decimal commas, so there even 1.200 is in doubt.
				if c.mark == quantity.Undecided && c.header.table.Separator() == ';' {
					return quantity.Value{}, quantity.AmbiguityError(text)
				}
			}
		}
		mark = c.mark
	}
	value, err := quantity.Parse(text, c.dimension, mark)
	if err != nil || value.Marked || c.unit == "" {
		return value, err
	}
	return quantity.Parse(text+c.unit, c.dimension, mark)
}

// markOf searches the whole file, once, for what settles a column's mark.
func (h *Header) markOf(index int) quantity.Decimal {
	if h.marks == nil {
		h.marks = make([]quantity.Decimal, len(h.Names))
		for row := range h.Rows() {
			for _, column := range h.numbers {
				if h.marks[column] == quantity.Undecided && !row.isNumeric(column) && h.isEvidence(row) {
					h.marks[column] = quantity.Evidence(row.Cell(column))
				}
			}
		}
	}
	if h.marks[index] != quantity.Undecided {
		return h.marks[index]
	}
	agreed := quantity.Undecided
	for _, column := range h.numbers {
		if mark := h.marks[column]; agreed == quantity.Undecided {
			agreed = mark
		} else if mark != quantity.Undecided && mark != agreed {
			return quantity.Undecided
		}
	}
	return agreed
}

// isEvidence leaves out footers, which need not follow the table's conventions.
func (h *Header) isEvidence(row *Row) bool {
	return len(h.Names) == 1 || len(row.Cells) > 1 && (row.Cells[1] != "" || !(&Row{Cells: row.Cells[1:]}).isEmpty())
}

// DateColumn reads the dates of one column in one order: the setting's, else
// the first that a cell of the column proves.
type DateColumn struct {
	header  *Header
	index   int
	order   quantity.DateOrder
	settled bool
	known   map[string]quantity.Date // a book has few expiries, each many times
}

const mostDatesKnown = 4096

// Dates returns a reader for a column; that of a negative index is always empty.
func (h *Header) Dates(index int) *DateColumn {
	h.dates = append(h.dates, index)
	order := h.table.options.DateOrder
	return &DateColumn{h, index, order, order != quantity.UnknownOrder, map[string]quantity.Date{}}
}

// Read returns the date in row. It is not ok when the cell is empty, or is bad,
// which adds a problem.
func (c *DateColumn) Read(row *Row, problems *diag.List) (quantity.Date, bool) {
	text := row.DateText(c.index)
	if text == "" {
		return 0, false
	}
	if date, ok := c.known[text]; ok {
		return date, true
	}
	if yearFirst := strings.IndexByte(text, '-') == 4; !c.settled && !yearFirst {
		c.settle()
	}
	date, err := quantity.ParseDate(text, c.order)
	if err != nil {
		problems.Add(row.Pos(c.index), "%s: %v", c.header.nameOf(c.index), explain(text, err))
	} else if len(c.known) < mostDatesKnown {
		c.known[text] = date
	}
	return date, err == nil
}

func (c *DateColumn) settle() {
	c.settled = true
	for row := range c.header.Rows() {
		if c.header.isEvidence(row) {
			if c.order = quantity.OrderEvidence(row.Cell(c.index)); c.order != quantity.UnknownOrder {
				return
			}
		}
	}
}

// nameOf is a column's name for the start of a one-line message.
func (h *Header) nameOf(index int) string {
	if name := h.Names[index]; name == "" || len(name) > 40 || strings.Contains(name, "\n") {
		return "column " + diag.Quote(name)
	}
	return h.Names[index]
}

// explain words the faults that come from a spreadsheet and not from typing.
func explain(text string, err error) string {
	switch text[0] {
	case '=':
		return "the formula " + diag.Quote(text) + " has no saved result; open the file in a spreadsheet and save it, or write the value"
	case '#':
		return diag.Quote(text) + " is a spreadsheet's error; mend its formula, or write the value"
	}
	return err.Error()
}
