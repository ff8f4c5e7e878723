// Package market holds what contracts are valued in: each underlying's spot,
// rates, dividends, forwards, vols and currency on one day, and its past closes.
// It reads them from their files, and knows nothing of positions.
package market

import (
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

// Quote is what an underlying is valued on: a row of the market file, or what
// the other files state in its place.
type Quote struct {
	Underlying        string
	Spot, Rate, Yield float64
	Vol               float64 // when HasVol
	HasVol            bool
	Asset             bsm.Asset
	Model             bsm.Model
	Currency          string  // upper case; the report currency when the row states none
	FX                float64 // report currency per unit of Currency; positive
	Multiplier        float64 // of its futures and their options; 0 unless stated
	Proxy             string  // the ticker whose returns stand in where its history is short
	Beta              float64 // when HasBeta
	HasBeta           bool
	Date              quantity.Date  // 0 unless stated
	Term              *TermStructure // nil in a flat market
	Pos               diag.Pos
	From              Origins
}

// BetaOrOne is how far the spot moves for each move of the whole market.
func (q *Quote) BetaOrOne() float64 {
	if q.HasBeta {
		return q.Beta
	}
	return 1
}

// SpotShift is the spot's relative move when the whole market moves by shift.
func (q *Quote) SpotShift(shift float64) float64 {
	if q.HasBeta {
		return max(-1, shift*q.Beta)
	}
	return shift
}

// Market is one day's quotes, and the means to find one by ticker.
type Market struct {
	Quotes   []Quote
	Currency string // of the report
	File     datafile.File
	Usable   bool // the file has the columns that it needs

	rows         int // how many of the quotes, the first, are the file's
	stated       Stated
	header       *table.Header
	at           datafile.Places
	separator    byte
	writesPoints bool // in its spots

	byTicker map[string]int32
	byRoot   map[string]int32
	// Past answers of Find, by the name as written.
	foundForRoots, foundForOthers map[string]int32
}

// Empty returns a market with no quotes.
func Empty() *Market {
	return &Market{byTicker: map[string]int32{}, byRoot: map[string]int32{}, foundForRoots: map[string]int32{}, foundForOthers: map[string]int32{}}
}

// HasRow reports whether the quote at an index is a row of the market file.
func (m *Market) HasRow(index int32) bool { return int(index) < m.rows }

// What Find gives in place of an index.
const (
	NoQuote  int32 = -1
	BadQuote int32 = -2 // the row is there but is bad, and has been complained of
)

// Find returns the index of an underlying's quote, NoQuote or BadQuote. A root,
// as in an option's symbol, may lack the ticker's separator.
func (m *Market) Find(name string, isRoot bool) int32 {
	found := m.foundForOthers
	if isRoot {
		found = m.foundForRoots
	}
	index, ok := found[name]
	if !ok {
		index = m.search(name, isRoot)
		found[name] = index
	}
	return index
}

func (m *Market) search(name string, isRoot bool) int32 {
	key := TickerKey(name)
	if index, ok := m.byTicker[key]; ok {
		return index
	}
	if index, ok := m.byTicker[strings.TrimPrefix(key, "/")]; ok && (index < 0 || m.Quotes[index].Asset == bsm.Future) {
		return index
	}
	if index, ok := m.byRoot[RootKey(IndexOf(name))]; ok && isRoot {
		return index
	}
	return NoQuote
}

// Lists reports whether the market has a row, good or bad, for a ticker or root.
func (m *Market) Lists(name string) bool { return name != "" && m.search(name, true) != NoQuote }
