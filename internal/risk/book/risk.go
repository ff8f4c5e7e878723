package book

import (
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// Risk is everything that the report shows.
type Risk struct {
	AsOf     holdings.Date
	Currency string // empty when no input names one

	Attention AttentionList // empty on a sound night

	Totals       Segment
	ByBook       []Segment // by name; "" holds the positions that name no book
	ByUnderlying []Segment // by name
	ByExpiry     []Group   // nearest first, without empty buckets
	Vegas        []VegaRow // likewise

	Stress   Stress
	VolTenor VolTenor
	Limits   []LimitResult // every limit for every group: breaches first, then by falling use
	Previous *PreviousDay  // nil without a previous day
	VaR      *VaR          // nil without a history that has a return
	VolMoves VolMoves      // in VaR
	Trend    *Trend        // nil without an earlier night in an archive

	// Largest has, for each Measure, up to ten contracts in order of size, each netted
	// over its positions. Under WorstStress they are those that lose most in Stress.Worst.
	Largest   [WorstStress + 1][]Holding
	Contracts int
	Expiring  Expiring

	Vols         VolCounts
	NonPositions int             // title, cash, total and lot rows
	Skipped      diag.List       // bad rows that were passed over
	Warnings     diag.List       // there may be one for every position
	Notes        []string        // sentences on conventions that only some books need
	Inputs       []datafile.File // today's files, the previous day's, the history

	day        *day
	valuations []valuation
}

// A Group sums some positions. A Greek that is infinite or undefined for a
// position is left out of the sum, with a warning.
type Group struct {
	Name      string
	Positions int
	Exposure  Exposure
	StressPnL float64 // its share of Stress.Worst
}

// A VegaRow is the vega of an expiry bucket, in the order of MoneynessNames.
type VegaRow struct {
	Expiry   string
	ByStrike []float64
}

// A Segment is a group that is also stressed on its own: the whole book, one of
// its books or an underlying.
type Segment struct {
	Group
	WorstStress float64 // its own lowest P&L, in whichever cell or scenario
	Worst       Outcome // where that is
	Ladder      []Rung  // by rising spot, as far out as the stress grid

	WorstByUnderlying, BetaDelta, WeightedVega float64

	// These are of today's segments, if there is a VaR.
	Tails     []Tail  // its own, by level
	TailShare float64 // its part of the whole book's first shortfall
	Unseen    string  // an underlying that matters to it and lacks most of its history
}

// Measure returns any measure that needs no level.
func (s *Segment) Measure(m Measure) float64 {
	if m >= WorstStress {
		return [...]float64{s.WorstStress, s.WorstByUnderlying, s.BetaDelta, s.WeightedVega}[m-WorstStress]
	}
	return s.Exposure[m]
}

// A Rung is a segment after every spot has moved by SpotShift.
type Rung struct{ SpotShift, PnL, CashDelta float64 }

// Stress holds the P&Ls from revaluing the whole book.
type Stress struct {
	SpotShifts, VolShifts []float64   // in the order configured
	Grid                  [][]float64 // Grid[spot][vol]
	Named                 []Outcome
	Worst                 Outcome
}

// An Outcome is the P&L under a shock.
type Outcome struct {
	Name string // empty for a cell of the grid
	Shock
	Underlyings []Override
	PnL         float64
}

// BoundKind says how a bound is compared.
type BoundKind uint8

const (
	Min BoundKind = iota
	Max
	MaxAbs
)

// String returns the scenario key: "min", "max" or "max_abs".
func (k BoundKind) String() string { return [...]string{"min", "max", "max_abs"}[k] }

// A LimitResult is one limit applied to one group.
type LimitResult struct {
	Measure  Measure
	Per      Scope
	Group    string // the underlying or book; empty under Total
	Value    float64
	Kind     BoundKind // of the limit's bounds, the one that is tightest
	Bound    float64
	Use      float64 // 1 at the bound and never negative; +Inf past a bound of 0; NaN if Value is
	Breached bool
	Tightest bool // no other group uses more of this limit

	Underlying string  // the only one that counts, if the limit names one
	Level      float64 // of VaR or shortfall
	Unknown    string  // why Value cannot be computed, which counts as a breach
}

// PreviousDay is the day that the report compares with.
type PreviousDay struct {
	AsOf    holdings.Date
	Totals  Segment // of that day's positions in that day's market, under today's stress settings
	Explain Explain

	ByBook, ByUnderlying []GroupExplain // by name
}

// A GroupExplain is that of one book or underlying.
type GroupExplain struct {
	Name string
	Explain
}

// Explain splits the change in value of the previous day's positions.
type Explain struct {
	Parts [Unexplained + 1]float64 // indexed by Cause; they add up to Total exactly, in any order
	Total float64
}

// Shows reports whether a part is listed. Dividends are, on the days that have any.
func (e Explain) Shows(c Cause) bool { return c != FromDividends || e.Parts[c] != 0 }

// Cause is a part of the P&L.
type Cause uint8

const (
	FromDelta Cause = iota
	FromGamma
	FromVega
	FromVanna
	FromVomma
	FromTheta
	FromRho
	FromCurrency
	FromDividends
	Unexplained
)

func (c Cause) String() string {
	return [...]string{"delta", "gamma", "vega", "vanna", "vomma", "theta", "rho", "currency", "dividends", "unexplained"}[c]
}

// VaR is the one-day historical simulation. Spots move in it, and the vols that
// have a history; rates, exchange rates and the date are held fixed.
type VaR struct {
	Levels []Tail
	Days   []DayPnL // oldest first
	Worst  []DayPnL // up to ten, worst first
}

// A Tail gives the losses at one confidence level. Losses are positive.
type Tail struct {
	Level          float64
	Rank           int // VaR is the Rank-th worst loss, and Shortfall the mean of that many
	VaR, Shortfall float64
}

// DayPnL is what today's book would make on the moves of a past day.
type DayPnL struct {
	Date holdings.Date
	PnL  float64
}

// Expiring lists the options that expire within ExpiringDays with the spot
// within NearMoney of the strike.
type Expiring struct {
	Count    int
	Holdings []Holding // up to 25, by expiry: those of today, then those with most cash gamma
}

const (
	ExpiringDays = 7
	NearMoney    = 0.05 // of the spot
)

// VolCounts counts today's options by where their vol came from.
type VolCounts struct {
	Own, Implied, Chain, Market int
	Fallback                    int // the market's, because the price admits none
	Stale                       int // a neighbour's or 0, because neither the price nor the market gives one
}

// A Holding is a position with its market and its results.
type Holding struct {
	*holdings.Position
	BookName string
	Quote    *market.Quote
	VolUsed  float64 // options only
	Value    float64 // per unit, in the quote's currency; for a future, its price
	// Exposure keeps the infinite and undefined Greeks that sums leave out.
	Exposure  Exposure
	StressPnL float64 // in Stress.Worst
	Others    int     // the further positions in its contract that are netted into it
}

// Holding returns the i-th position in input order, for i below Totals.Positions.
func (r *Risk) Holding(i int) Holding {
	p, v := &r.day.Positions[i], &r.valuations[i]
	return Holding{
		Position: p, BookName: r.day.Books[p.Book], Quote: &r.day.Quotes[p.Underlying],
		VolUsed: r.day.vols[i], Value: v.value, Exposure: v.exposure, StressPnL: v.stressPnL,
	}
}

// BetaDelta is the position's cash delta times its underlying's beta.
func (h *Holding) BetaDelta() float64 { return h.Exposure[CashDelta]*h.Quote.BetaOrOne() + 0 }

// WeightedVega is a position's vega, weighted for its expiry.
func (r *Risk) WeightedVega(h *Holding) float64 {
	if h.Exposure[Vega] == 0 {
		return 0
	}
	return h.Exposure[Vega] * r.VolTenor.weight(r.day.now().yearsTo(h.Expiry))
}
