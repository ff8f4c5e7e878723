// Package holdings reads position files, plain or as brokers export them, and
// finds each position's quote in the market. Every row ends up as a position, as
// a recognised non-position (a title, cash, a total, a lot) or as a located complaint.
package holdings

import (
	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/market"
)

// Date is a calendar day; subtracting two gives days.
type Date = quantity.Date

// SecurityType is the sort of instrument held.
type SecurityType uint8

const (
	Call SecurityType = iota
	Put
	Stock
	Future
)

func (t SecurityType) String() string { return [...]string{"call", "put", "stock", "future"}[t] }

// IsOption reports whether t is a call or a put.
func (t SecurityType) IsOption() bool { return t <= Put }

// Contract is the terms of a security on some underlying, and nothing of the
// market that it is valued in.
type Contract struct {
	Strike     float64 // options only
	Barrier    Barrier // options only
	Expiry     Date    // 0 for a stock and for a future that states none
	Type       SecurityType
	Exercise   bsm.Exercise // options only
	Payoff     bsm.Payoff   // options only
	Settlement Settlement   // options only
}

// Settlement is what an option that expires in the money turns into.
type Settlement uint8

const (
	UsualSettlement Settlement = iota // not stated: cash for index options and digitals, else physical
	CashSettled
	PhysicallySettled
)

func (s Settlement) String() string { return [...]string{"", "cash", "physical"}[s] }

// Position is one holding. It is kept small because a book may have millions.
type Position struct {
	Contract
	ID         string  // the file's id; else the symbol as written; else "row N"
	Quantity   float64 // negative when short; may be fractional
	Multiplier float64 // positive
	Vol        float64 // when HasVol; not negative
	Price      float64 // when HasPrice: the mark per unit, in the quote's currency; a future's own price
	Underlying int32   // index into Snapshot.Quotes
	Book       int32   // index into Snapshot.Books
	Line       int32
	File       uint16 // index into Snapshot.Files
	HasVol     bool
	HasPrice   bool
}

// Snapshot is a book and its market on one day. Every position has a quote;
// every option has a vol, a price or a quote with a vol, and has not expired.
type Snapshot struct {
	HoursLeft float64 // to the close of AsOf
	AsOf      Date
	Currency  string          // of the report; empty when no setting or market row names one
	Positions []Position      // in input order
	Quotes    []market.Quote  // every good market row, held or not, in file order
	Books     []string        // in order of first use; "" for positions that name no book
	Files     []datafile.File // the position files in order, then the market file
	Exports   []Export        // one for each position file
	Skipped   diag.List       // one problem per bad row passed over under SkipBadRows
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
		if f.Role == datafile.PositionsFile {
			n += max(f.NonData.Total()-1, 0)
		}
	}
	return n
}

// Source names one day's files.
type Source struct {
	AsOf      Date    // 0 for the one that the files state
	HoursLeft float64 // to the close of AsOf
	Positions []datafile.Path
	Market    datafile.Path   // it may have no name
	History   []datafile.Path // for spots that no other file gives
	// HasChain reports whether a chain gives an underlying's vols, and ChainSpot
	// is the last resort for its spot. Either may be nil.
	HasChain  func(underlying string) bool
	ChainSpot func(underlying string) (float64, market.Origin)
	Section   string // what precedes its keys in advice, such as "previous."
}

// HeldQuotes lists the quotes that some position is valued on, in file order.
func (s *Snapshot) HeldQuotes() []market.Quote {
	isHeld := make([]bool, len(s.Quotes))
	for i := range s.Positions {
		isHeld[s.Positions[i].Underlying] = true
	}
	var held []market.Quote
	for i, q := range s.Quotes {
		if isHeld[i] {
			held = append(held, q)
		}
	}
	return held
}
