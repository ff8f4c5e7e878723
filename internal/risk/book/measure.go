package book

import (
	"slices"

	"github.com/greekplot/greekplot/internal/option/measure"
)

// Measure is a number that is reported, and can be limited, for a set of
// positions. Below, n is quantity × multiplier × fx.
type Measure uint8

const (
	MarketValue       Measure = iota // n·V; 0 for a future
	CashDelta                        // n·Δ·S
	CashGamma                        // n·Γ·S²/100
	Vega                             // per point: 1% of vol, or one price unit under Bachelier
	Theta                            // per calendar day
	Rho                              // per point of rate
	WorstStress                      // the lowest P&L over the grid and the named scenarios
	WorstByUnderlying                // the sum of each underlying's own worst cell of the grid
	BetaDelta                        // cash delta × beta
	WeightedVega                     // vega × the weight of its VolTenor
	ValueAtRisk                      // at a level; a loss is positive
	Shortfall                        // likewise
)

// IsTail reports whether the measure needs a history and a level.
func (m Measure) IsTail() bool { return m >= ValueAtRisk }

// Exposure holds the value and the cash Greeks. It is indexed by Measure.
type Exposure [WorstStress]float64

var measureNames = [...]string{"market_value", "cash_delta", "cash_gamma", "vega", "theta", "rho", "worst_stress",
	"worst_by_underlying", "beta_delta", "weighted_vega", "var", "shortfall"}

// MeasureNames returns the names of the measures, in order.
func MeasureNames() []string { return slices.Clone(measureNames[:]) }

// TotalNames returns those of the measures that every book has.
func TotalNames() []string { return MeasureNames()[:ValueAtRisk] }

// String returns the name used in scenarios and data files, such as "cash_delta".
func (m Measure) String() string { return measureNames[m] }

// Label returns the name for a heading, such as "Cash delta".
func (m Measure) Label() string {
	if m >= WorstStress {
		return [...]string{"Worst stress", "Worst by underlying", "Beta delta", "Weighted vega", "Value at risk", "Expected shortfall"}[m-WorstStress]
	}
	return m.def().Title
}

// Unit returns what follows the currency in the measure's unit, such as "per
// day". It is empty for a plain amount.
func (m Measure) Unit() string { return m.def().AfterCurrency() }

func (m Measure) def() measure.Def {
	if m == WeightedVega {
		m = Vega
	} else if m >= WorstStress {
		return measure.Def{} // no figure can sweep it
	}
	def, _ := measure.LookupOfBook(m.String())
	return def
}
