// Package terms defines, once, the parameters and terms that describe an
// option: for scenario keys, flags, table columns, the schema and labels.
package terms

import (
	"fmt"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/sweep"
)

// Def is a parameter, which is a number, or a term, which is mostly a word.
type Def struct {
	Name, Help string
	Example    string

	Numeric bool
	Param   sweep.Param
	Kind    quantity.Dimension

	Words   []string // the first is the default
	labels  []string // for each word
	setWord func(o *bsm.Option, word int)
}

func number(p sweep.Param, kind quantity.Dimension, example, help string) *Def {
	return &Def{Name: p.String(), Help: help, Example: example, Numeric: true, Param: p, Kind: kind}
}

func choice[T interface {
	~uint8
	fmt.Stringer
}](name, help string, field func(*bsm.Option) *T, labels ...string) *Def {
	d := &Def{Name: name, Help: help, labels: labels, setWord: func(o *bsm.Option, word int) { *field(o) = T(word) }}
	for i := range labels {
		d.Words = append(d.Words, T(i).String())
	}
	d.Example = d.Words[0]
	return d
}

// The parameters and terms.
var (
	Spot      = number(sweep.Spot, quantity.Number, "100", "price of the underlying; the futures price, for a future")
	Strike    = number(sweep.Strike, quantity.Number, "100", "strike price")
	Time      = number(sweep.Time, quantity.Time, "1y", "time to expiry: 0.5, 1y, 6m, 2w or 30d")
	Vol       = number(sweep.Vol, quantity.Ratio, "30%", "volatility a year: 0.3 or 30%; in price units under bachelier")
	Rate      = number(sweep.Rate, quantity.Ratio, "5%", "continuously compounded rate: 0.05, 5% or 50bp (default 0)")
	Yield     = number(sweep.Yield, quantity.Ratio, "2%", "dividend yield, or a currency's foreign rate (default 0)")
	Price     = number(sweep.Price, quantity.Number, "10", "the option's price, for implied_vol and in place of vol")
	Elapsed   = number(sweep.Elapsed, quantity.Time, "15d", "calendar time that has passed (default 0)")
	SpotShift = number(sweep.SpotShift, quantity.Ratio, "-10%", "relative change in every spot of a book")
	VolShift  = number(sweep.VolShift, quantity.Ratio, "5%", "added to every vol of a book")

	Type = choice("type", "call or put", func(o *bsm.Option) *bsm.Type { return &o.Type }, "Call", "Put")
	// Payoff is a word, or an expression.
	Payoff = choice("payoff", "vanilla, digital (pays 1) or asset-digital (pays the asset)",
		func(o *bsm.Option) *bsm.Payoff { return &o.Payoff }, "Vanilla", "Digital", "Asset digital")
	Model = choice("model", "bsm (lognormal) or bachelier (arithmetic Brownian motion)",
		func(o *bsm.Option) *bsm.Model { return &o.Model }, "Lognormal", "Bachelier")
	Asset = choice("asset", "stock, currency or future",
		func(o *bsm.Option) *bsm.Asset { return &o.Asset }, "Stock", "Currency", "Future")
	Exercise = choice("exercise", "european or american",
		func(o *bsm.Option) *bsm.Exercise { return &o.Exercise }, "European", "American")
	Dividends = &Def{Name: "dividends", Help: "cash dividends, each with a time and an amount", Example: "[{time: 3m, amount: 2}]"}

	// OfOption describes one option, and OfBook moves a whole book.
	OfOption = []*Def{Spot, Strike, Time, Vol, Rate, Yield, Type, Payoff, Model, Asset, Exercise, Dividends, Price, Elapsed}
	OfBook   = []*Def{SpotShift, VolShift, Elapsed}
	All      = append(slices.Clone(OfOption), SpotShift, VolShift)
)

// Named returns the definition of a lower-case name, or nil.
func Named(name string) *Def {
	if i := slices.IndexFunc(All, func(d *Def) bool { return d.Name == name }); i >= 0 {
		return All[i]
	}
	return nil
}

// Names lists the definitions' names.
func Names(defs []*Def) []string {
	var names []string
	for _, d := range defs {
		names = append(names, d.Name)
	}
	return names
}
