package book

// Measure is a number that is reported, and can be limited, for a set of
// positions. Below, n is quantity × multiplier × fx.
type Measure uint8

const (
	MarketValue Measure = iota // n·V; 0 for a future
	CashDelta                  // n·Δ·S
	CashGamma                  // n·Γ·S²/100
	Vega                       // per point: 1% of vol, or one price unit under Bachelier
	Theta                      // per calendar day
	Rho                        // per point of rate
	WorstStress                // the lowest P&L over the grid and the named scenarios
)

// Exposure holds the six measures that add across positions, which are all but
// WorstStress. It is indexed by Measure.
type Exposure [WorstStress]float64

var measures = [...]struct{ name, label, unit string }{
	MarketValue: {"market_value", "Market value", ""},
	CashDelta:   {"cash_delta", "Cash delta", ""},
	CashGamma:   {"cash_gamma", "Cash gamma", "per 1% of spot"},
	Vega:        {"vega", "Vega", "per vol point"},
	Theta:       {"theta", "Theta", "per day"},
	Rho:         {"rho", "Rho", "per rate point"},
	WorstStress: {"worst_stress", "Worst stress", ""},
}

// MeasureNames returns the names of the measures, in order.
func MeasureNames() []string {
	names := make([]string, len(measures))
	for i, m := range measures {
		names[i] = m.name
	}
	return names
}

// String returns the name used in scenarios and data files, such as "cash_delta".
func (m Measure) String() string { return measures[m].name }

// Label returns the name for a heading, such as "Cash delta".
func (m Measure) Label() string { return measures[m].label }

// Unit returns what follows the currency in the measure's unit, such as "per
// day". It is empty for a plain amount.
func (m Measure) Unit() string { return measures[m].unit }
