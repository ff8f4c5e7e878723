// Package holdings reads position, market and history files, plain or as
// brokers export them. Every row ends up as a position, as a recognised
// non-position (a title, cash, a total, a lot) or as a located complaint.
package holdings

import (
	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

// Date is a calendar day; subtracting two gives days.
type Date = quantity.Date

// Kind is the sort of instrument held.
type Kind uint8

const (
	Call Kind = iota
	Put
	Stock
	Future
)

func (k Kind) String() string { return [...]string{"call", "put", "stock", "future"}[k] }

// IsOption reports whether k is a call or a put.
func (k Kind) IsOption() bool { return k <= Put }

// Position is one holding. It is kept small because a book may have millions.
type Position struct {
	ID         string  // the file's id; else the symbol as written; else "row N"
	Strike     float64 // options only
	Quantity   float64 // negative when short; may be fractional or 0
	Multiplier float64 // positive
	Vol        float64 // when HasVol; not negative
	Price      float64 // when HasPrice: the mark per unit, in the quote's currency
	Expiry     Date    // 0 for a stock and for a future that states none; else not before the as-of date
	Underlying int32   // index into Snapshot.Quotes
	Book       int32   // index into Snapshot.Books
	Line       int32
	File       uint16 // index into Snapshot.Files
	Kind       Kind
	HasVol     bool
	HasPrice   bool
	Exercise   bsm.Exercise // options only
	Payoff     bsm.Payoff   // options only
}

// Quote is a row of the market file.
type Quote struct {
	Underlying        string
	Spot, Rate, Yield float64
	Vol               float64 // when HasVol
	HasVol            bool
	Asset             bsm.Asset
	Model             bsm.Model
	Currency          string  // upper case; the report currency when the row states none
	FX                float64 // report currency per unit of Currency; positive
	Pos               diag.Pos
}

// Snapshot is a book and its market on one day. Every position has a quote;
// every option has a vol, a price or a quote with a vol, and has not expired.
type Snapshot struct {
	AsOf      Date
	Currency  string     // of the report; empty when no setting or market row names one
	Positions []Position // in input order
	Quotes    []Quote    // every good market row, held or not, in file order
	Books     []string   // in order of first use; "" for positions that name no book
	Files     []File     // the position files in order, then the market file
	Skipped   diag.List  // one problem per bad row passed over under SkipBadRows
	Warnings  diag.List
}

// Pos is where p was read.
func (s *Snapshot) Pos(p *Position) diag.Pos {
	return diag.Pos{File: s.Files[p.File].Path, Line: int(p.Line)}
}

// NonPositions counts the rows of the position files that hold no position,
// apart from each file's header.
func (s *Snapshot) NonPositions() int {
	n := 0
	for _, f := range s.Files {
		if f.Role == PositionsFile {
			n += max(f.Ignored.Total()-1, 0)
		}
	}
	return n
}

// Role says what a file was read for.
type Role string

const (
	PositionsFile Role = "positions"
	MarketFile    Role = "market"
	HistoryFile   Role = "history"
)

// Layout is the recognised shape of a file, worded for a report.
type Layout string

const (
	Plain         Layout = "plain"
	Schwab        Layout = "Schwab"
	Fidelity      Layout = "Fidelity"
	IBKRFlex      Layout = "Interactive Brokers Flex"
	IBKRStatement Layout = "Interactive Brokers statement"
	Tastytrade    Layout = "tastytrade"
	Thinkorswim   Layout = "thinkorswim"
)

// File records an input and what became of its rows, apart from empty ones.
type File struct {
	Path    string
	Role    Role
	SHA256  string // in hexadecimal
	Layout  Layout
	Used    int // rows that became positions, quotes or days
	Bad     int
	Ignored Ignored
}

// Ignored counts the rows recognised as something other than data.
type Ignored struct {
	Text   int // titles, headers, notes and other sections of a statement
	Cash   int
	Totals int
	Lots   int // parts of a position that another row sums up
}

// Total is the number of ignored rows.
func (i Ignored) Total() int { return i.Text + i.Cash + i.Totals + i.Lots }

// History holds daily closes.
type History struct {
	Dates []Date // ascending, none after the as-of date
	// Closes has an entry for each underlying that a position holds, under its
	// Quote.Underlying, with one finite close per date: positive unless the
	// quote's model is Bachelier.
	Closes  map[string][]float64
	File    File
	Skipped diag.List // one problem per bad day passed over under SkipBadRows
}

// Path names an input file.
type Path struct {
	Name string   // as the operating system opens it
	Pos  diag.Pos // of the scenario key, for when the file is missing
}

// Source names one day's files.
type Source struct {
	AsOf      Date
	Positions []Path
	Market    Path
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
	Currency    string       // of the report
	Exercise    bsm.Exercise // when HasExercise: for rows that do not say
	HasExercise bool
	Columns     []Mapping
	DateOrder   quantity.DateOrder
	Decimal     quantity.Decimal
	Percent     []Name // columns whose plain numbers are percentages
	Sheet       Name   // of workbooks that have several
	SkipBadRows bool
}
