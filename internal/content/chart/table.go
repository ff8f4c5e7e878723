package chart

// Table is rows of cells under a header.
type Table struct {
	Columns []Column
	Rows    []Row
	Keys    int  // leading columns that are repeated when a wide table is split
	Whole   bool // a report keeps it on one page, unless it is very long
}

// Column is a table's column. Numbers align on the right and never wrap.
type Column struct {
	Header, Unit string
	Numeric      bool
	Meter        bool   // its cells are drawn as bars, from their Level
	Widest       string // a number that it must have room for, from another frame
}

// Row is a table's row.
type Row struct {
	Cells []Cell
	Total bool // bold, under a rule
	Ruled bool // under a rule, as the start of a part
	Alarm bool // light text on a dark ground
}

// Cell is one entry of a table.
type Cell struct {
	Text string
	// Level tints the cell, from −1 for the worst loss to 1 for the best gain;
	// under a Meter column it is the share of the bar that is filled.
	Level float64
	Boxed bool
}

// TextRow returns a row of plain cells.
func TextRow(texts ...string) Row {
	row := Row{Cells: make([]Cell, len(texts))}
	for i, text := range texts {
		row.Cells[i].Text = text
	}
	return row
}
