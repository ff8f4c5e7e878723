// Package param is the table of parameters: the numbers that an axis or a series
// can vary. Scenario keys, flags, columns, expressions and labels all read it.
package param

import (
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

// ID names a parameter. It is the same number as its sweep.Param, which is
// promised, so a new one goes last.
type ID uint8

// The parameters.
const (
	Spot ID = iota
	Strike
	Time
	Vol
	Rate
	Yield
	Price
	Elapsed
	SpotShift
	VolShift
	Barrier
	Rebate
	Steps
)

// Agreed lists the parameters that tell one contract from another, so that pnl
// has a cost for each of their values.
var Agreed = []ID{Strike, Barrier, Rebate}

// Scope is what a parameter describes.
type Scope uint8

// The scopes.
const (
	Model     Scope = iota // a number in bsm.Option, which a leg may have of its own
	Valuation              // the quote or the date at which an option is valued
	Book                   // a move of every underlying in a book
)

// Need says what happens when a parameter is left out.
type Need uint8

// The needs.
const (
	ZeroByDefault Need = iota
	Required           // every option needs it
	NoDefault          // only what reads it needs it
)

// Def defines one parameter.
type Def struct {
	Name, Help, Example string

	Dimension quantity.Dimension
	Scope     Scope
	Need      Need

	Noun      string   // on an axis
	ShortNoun string   // in a unit, as in "per point of volatility"
	Symbol    string   // in mathematics
	Shorthand []string // what an expression might call it by mistake

	// An option keeps it in one of these. A book's has neither.
	field func(*Point) *float64
	whole func(*Point) *int
}

var table = [...]Def{
	Spot: {
		Name: bsm.Spot.String(), Example: "100", Help: "price of the underlying; the futures price, for a future",
		Need: Required, Noun: "Stock price", ShortNoun: "spot", Symbol: "S", Shorthand: []string{"s"},
		field: func(at *Point) *float64 { return &at.Option.Spot },
	},
	Strike: {
		Name: bsm.Strike.String(), Example: "100", Help: "strike price",
		Need: Required, Noun: "Strike", ShortNoun: "strike", Symbol: "K", Shorthand: []string{"k"},
		field: func(at *Point) *float64 { return &at.Option.Strike },
	},
	Time: {
		Name: bsm.Time.String(), Example: "1y", Help: "time to expiry: 0.5, 1y, 6m, 2w or 30d",
		Dimension: quantity.Time, Need: Required, Noun: "Time to expiry", ShortNoun: "time", Symbol: "τ", Shorthand: []string{"t", "tau"},
		field: func(at *Point) *float64 { return &at.Option.Time },
	},
	Vol: {
		Name: bsm.Vol.String(), Example: "30%", Help: "volatility a year: 0.3 or 30%; in price units under bachelier",
		Dimension: quantity.Ratio, Need: Required, Noun: "Volatility", ShortNoun: "volatility", Symbol: "σ", Shorthand: []string{"sigma"},
		field: func(at *Point) *float64 { return &at.Option.Vol },
	},
	Rate: {
		Name: bsm.Rate.String(), Example: "5%", Help: "continuously compounded rate: 0.05, 5% or 50bp (default 0)",
		Dimension: quantity.Ratio, Noun: "Interest rate", ShortNoun: "rate", Symbol: "r", Shorthand: []string{"r"},
		field: func(at *Point) *float64 { return &at.Option.Rate },
	},
	Yield: {
		Name: bsm.Yield.String(), Example: "2%", Help: "dividend yield, or a currency's foreign rate (default 0)",
		Dimension: quantity.Ratio, Noun: "Dividend yield", ShortNoun: "yield", Symbol: "q", Shorthand: []string{"q"},
		field: func(at *Point) *float64 { return &at.Option.Yield },
	},
	Price: {
		Name: "price", Example: "10", Help: "the option's price, for implied_vol and in place of vol",
		Scope: Valuation, Need: NoDefault, Noun: "Option price",
		field: func(at *Point) *float64 { return &at.Price },
	},
	Elapsed: {
		Name: "elapsed", Example: "15d", Help: "calendar time that has passed (default 0)",
		Dimension: quantity.Time, Scope: Valuation, Noun: "Time elapsed",
		field: func(at *Point) *float64 { return &at.Elapsed },
	},
	SpotShift: {
		Name: "spot_shift", Example: "-10%", Help: "relative change in every spot of a book",
		Dimension: quantity.Ratio, Scope: Book, Noun: "Change in spot",
	},
	VolShift: {
		Name: "vol_shift", Example: "5%", Help: "added to every vol of a book",
		Dimension: quantity.Ratio, Scope: Book, Noun: "Change in volatility",
	},
	Barrier: {
		Name: "barrier", Example: "90", Help: "the price at which an option with a knock is knocked in or out",
		Need: NoDefault, Noun: "Barrier", Symbol: "H", Shorthand: []string{"h"},
		field: func(at *Point) *float64 { return &at.Option.Barrier },
	},
	Rebate: {
		Name: "rebate", Example: "2", Help: "paid when a knock-out is hit, or at expiry if a knock-in never is (default 0)",
		Noun:  "Rebate",
		field: func(at *Point) *float64 { return &at.Option.Rebate },
	},
	Steps: {
		Name: "steps", Example: "50", Help: "steps of a binomial tree that values the option, up to 10,000 (default none: the exact value)",
		Noun:  "Number of steps",
		whole: func(at *Point) *int { return &at.Option.Steps },
	},
}

// Count is the number of parameters, whose IDs run from 0.
const Count = ID(len(table))

// Def returns the parameter's entry in the table.
func (id ID) Def() *Def { return &table[id] }

// OfOption reports whether an option has the parameter.
func (id ID) OfOption() bool { return id < Count && table[id].Scope != Book }

// Whole reports whether the parameter takes only whole numbers.
func (d *Def) Whole() bool { return d.whole != nil }

// Named returns the parameter of a lower-case name.
func Named(name string) (ID, bool) {
	i := slices.IndexFunc(table[:], func(d Def) bool { return d.Name == name })
	return ID(i), i >= 0
}

// Of returns the entry for one of the model's parameters.
func Of(p bsm.Param) *Def {
	id, _ := Named(p.String())
	return id.Def()
}

// ForShorthand returns the parameter that a letter such as k stands for.
func ForShorthand(letter string) (ID, bool) {
	i := slices.IndexFunc(table[:], func(d Def) bool { return slices.Contains(d.Shorthand, letter) })
	return ID(i), i >= 0
}
