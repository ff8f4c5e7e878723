// Package datafile holds what the readers of a book's files share: the settings,
// the names that columns go by, and the record of what became of each file's rows.
package datafile

import (
	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

// Path names an input file.
type Path struct {
	Name string   // as the operating system opens it
	Pos  diag.Pos // of the scenario key, for when the file is missing
}

// Name is a word from a scenario, with its place for when it matches nothing.
type Name struct {
	Text string
	Pos  diag.Pos
}

// Mapping is an entry of the columns setting, such as "quantity: Nominal".
type Mapping struct {
	Column Name // one of ColumnNames
	Header Name // what the file calls it
}

// Options are the settings that all of a book's files share. The zero value
// leaves everything to the files.
type Options struct {
	Currency       string       // of the report
	Exercise       bsm.Exercise // when HasExercise: for rows that do not say
	HasExercise    bool
	ListedExercise bool     // rows that do not say are American, except on indexes
	Ignore         []Name   // symbols whose rows are listed and not valued
	Rate           *float64 // where no market row gives one
	HasCurve       bool     // so that a missing rate needs no warning
	Columns        []Mapping
	DateOrder      quantity.DateOrder
	Decimal        quantity.Decimal
	Percent        []Name // columns whose plain numbers are percentages
	Sheet          Name   // of workbooks that have several
	SkipBadRows    bool
}

// Role says what a file was read for.
type Role string

const (
	PositionsFile  Role = "positions"
	MarketFile     Role = "market"
	HistoryFile    Role = "history"
	VolHistoryFile Role = "vol_history"
)

// Plain is the layout of a file that is no broker's or vendor's export.
const Plain = "plain"

// File records an input and what became of its rows, apart from empty ones.
type File struct {
	Path    string
	Role    Role
	SHA256  string        // in hexadecimal
	Layout  string        // worded for a report
	Date    quantity.Date // that the file itself states, the latest if several; 0 if none
	Used    int           // rows that became positions, quotes or days
	Bad     int
	NonData RowCounts
}

// RowCounts counts the rows recognised as something other than data.
type RowCounts struct {
	Text       int // titles, headers, notes and other sections of a statement
	Cash       int
	Totals     int
	Lots       int // parts of a position that another row sums up
	Closed     int // of quantity 0
	PassedOver int // ignored or expired
}

// Total is the number of rows counted.
func (c RowCounts) Total() int { return c.Text + c.Cash + c.Totals + c.Lots + c.Closed + c.PassedOver }
