// Package chain reads option chains as exchanges and data vendors give them.
// Columns are matched on their meaning, so it has no list of layouts.
package chain

import (
	"cmp"
	"math"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market"
)

// Role is that of a chain among the files of a run.
const Role datafile.Role = "chain"

// Quote is the market in one option. A number that the file lacks is NaN, and
// a date 0. Prices are in the strike's currency, and vols are fractions.
type Quote struct {
	Underlying string // or "" if the file does not name it
	Type       bsm.Type
	Strike     float64
	Expiry     quantity.Date
	Time       float64 // years from Date to Expiry; negative once it has passed

	Bid, Ask            float64
	Mark                float64 // a mid, a settlement price or the exchange's own value
	Last                float64
	Vol, BidVol, AskVol float64
	Volume              float64

	Spot    float64
	Forward float64 // where the exchange prices each expiry from its own future
	Rate    float64
	Date    quantity.Date // of the quote
	Traded  quantity.Date // of Last

	Exercise Exercise
	Pos      diag.Pos
	Cells    []string // under the chain's Columns, if Options.KeepCells
}

// Exercise is what is known of when an option may be exercised.
type Exercise uint8

// A listed US option on anything but a known index is ProbablyAmerican.
const (
	Unstated Exercise = iota
	ProbablyAmerican
	American
	European
)

// IsTwoSided reports whether there is a bid above zero and an ask not below it.
func (q *Quote) IsTwoSided() bool { return q.Bid > 0 && q.Ask >= q.Bid }

// Price is the middle of a two-sided market, else the mark, else the last
// trade, else NaN.
func (q *Quote) Price() float64 {
	switch {
	case q.IsTwoSided():
		return (q.Bid + q.Ask) / 2
	case q.Mark > 0:
		return q.Mark
	case q.Last > 0:
		return q.Last
	}
	return math.NaN()
}

// Chain is the quotes of one or more files.
type Chain struct {
	// Underlying, Spot and AsOf are those of the latest quotes: "", NaN and 0 if unknown.
	Underlying string
	Spot       float64
	AsOf       quantity.Date

	Quotes   []Quote
	Columns  []string // the names of a quote's Cells
	Files    []datafile.File
	Skipped  diag.List // bad rows, under SkipBadRows
	Warnings diag.List
}

// Options fill in what a file leaves out, and settle what it leaves ambiguous.
type Options struct {
	AsOf       quantity.Date
	Spot       float64   // 0 for none
	Time       float64   // to expiry, in years; 0 for none
	Type       *bsm.Type // of rows that do not say
	Underlying string    // keeps only its quotes

	Decimal     quantity.Decimal
	DateOrder   quantity.DateOrder
	Sheet       string
	Percent     []string // columns whose plain numbers are percentages
	SkipBadRows bool
	KeepCells   bool
}

// Read reads files that together hold a chain, such as one of calls and one of
// puts. Bad input comes back as a diag.List.
func Read(paths []datafile.Path, options Options) (*Chain, error) {
	whole := &Chain{}
	for _, path := range paths {
		t, err := table.Open(path.Name, table.Options{
			IsHeader: IsHeader, Decimal: options.Decimal, DateOrder: options.DateOrder, Sheet: options.Sheet, SheetIsHint: true, Pos: path.Pos,
		})
		if err != nil {
			return nil, err
		}
		part, err := FromTable(t, options)
		if err != nil {
			return nil, err
		}
		whole.Quotes, whole.Files = append(whole.Quotes, part.Quotes...), append(whole.Files, part.Files...)
		whole.Skipped, whole.Warnings = append(whole.Skipped, part.Skipped...), append(whole.Warnings, part.Warnings...)
	}
	whole.summarise()
	return whole, nil
}

// Underlyings lists the names in the chain, in the order first met.
func (c *Chain) Underlyings() (names []string) {
	for i := range c.Quotes {
		if name := c.Quotes[i].Underlying; name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// Of returns the part of the chain that is on one underlying.
func (c *Chain) Of(underlying string) *Chain {
	part, key := *c, market.RootKey(market.IndexOf(underlying))
	part.Quotes = slices.DeleteFunc(slices.Clone(c.Quotes), func(q Quote) bool { return q.Underlying != "" && market.RootKey(q.Underlying) != key })
	part.summarise()
	part.Underlying = cmp.Or(part.Underlying, underlying)
	return &part
}

func (c *Chain) summarise() {
	c.Underlying, c.Spot, c.AsOf = "", math.NaN(), 0
	if names := c.Underlyings(); len(names) == 1 {
		c.Underlying = names[0]
	}
	for i := range c.Quotes {
		c.AsOf = max(c.AsOf, c.Quotes[i].Date)
	}
	var spots []float64
	for i := range c.Quotes {
		if q := &c.Quotes[i]; q.Spot > 0 && q.Date == c.AsOf {
			spots = append(spots, q.Spot)
		}
	}
	if slices.Sort(spots); len(spots) > 0 {
		c.Spot = spots[len(spots)/2]
	}
}
