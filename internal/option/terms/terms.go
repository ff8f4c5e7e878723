// Package terms reads, checks and words the parameters and terms that describe
// an option: for scenario keys, flags, table columns, the schema and labels.
package terms

import (
	"fmt"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/option/param"
	"github.com/greekplot/greekplot/sweep"
)

// Def is a parameter, which is a number, or a term, which is mostly a word.
type Def struct {
	param.Def // of which a term has only the name, help and example

	Numeric bool
	Param   sweep.Param

	Words   []string // the first is the default
	labels  []string // for each word
	setWord func(o *bsm.Option, word int)
}

// numbers has a definition for each entry in the table of parameters.
var numbers = func() (defs []*Def) {
	for id := range param.Count {
		defs = append(defs, &Def{Def: *id.Def(), Numeric: true, Param: sweep.Param(id)})
	}
	return defs
}()

func inScope(scope param.Scope) []*Def {
	return slices.DeleteFunc(slices.Clone(numbers), func(d *Def) bool { return d.Scope != scope })
}

// An enum is one of the model's choices, such as bsm.Payoff.
type enum interface {
	~uint8
	fmt.Stringer
}

// valuesOf lists a choice's values. Past the last, a name is as in "Payoff(3)".
func valuesOf[T enum]() (values []T) {
	for value := T(0); !strings.HasSuffix(value.String(), ")"); value++ {
		values = append(values, value)
	}
	return values
}

// choice takes its words from the model, and unless given labels, them too.
func choice[T enum](name, help string, field func(*bsm.Option) *T, labels ...string) *Def {
	d := &Def{Def: param.Def{Name: name, Help: help}, labels: labels, setWord: func(o *bsm.Option, word int) { *field(o) = T(word) }}
	for i, value := range valuesOf[T]() {
		d.Words = append(d.Words, value.String())
		if i >= len(labels) {
			d.labels = append(d.labels, words.UpperFirst(strings.ReplaceAll(value.String(), "-", " ")))
		}
	}
	d.Example = d.Words[0]
	return d
}

// Payoffs lists the payoffs that have names.
var Payoffs = valuesOf[bsm.Payoff]()

// Jumps reports whether a payoff has a step at its strike, where it pays half.
func Jumps(payoff bsm.Payoff) bool {
	return bsm.Option{Payoff: payoff, Spot: 1, Strike: 1}.PayoffNow() != 0
}

// The parameters that code refers to by name, and the terms.
var (
	Spot      = numbers[param.Spot]
	Strike    = numbers[param.Strike]
	Time      = numbers[param.Time]
	Vol       = numbers[param.Vol]
	Rate      = numbers[param.Rate]
	Yield     = numbers[param.Yield]
	Price     = numbers[param.Price]
	Elapsed   = numbers[param.Elapsed]
	SpotShift = numbers[param.SpotShift]
	VolShift  = numbers[param.VolShift]
	Barrier   = numbers[param.Barrier]
	Rebate    = numbers[param.Rebate]
	Steps     = numbers[param.Steps]

	Type = choice("type", "call or put", func(o *bsm.Option) *bsm.Type { return &o.Type })
	// Payoff is a word, or an expression.
	Payoff = choice("payoff", "vanilla, digital (pays 1) or asset-digital (pays the asset)",
		func(o *bsm.Option) *bsm.Payoff { return &o.Payoff })
	Model = choice("model", "bsm (lognormal) or bachelier (arithmetic Brownian motion)",
		func(o *bsm.Option) *bsm.Model { return &o.Model }, "Lognormal")
	Asset    = choice("asset", "stock, currency or future", func(o *bsm.Option) *bsm.Asset { return &o.Asset })
	Exercise = choice("exercise", "european or american", func(o *bsm.Option) *bsm.Exercise { return &o.Exercise })
	Knock    = choice("knock", "none, or what the barrier does: down-and-out, down-and-in, up-and-out or up-and-in",
		func(o *bsm.Option) *bsm.Knock { return &o.Knock }, "No barrier", "Down-and-out", "Down-and-in", "Up-and-out", "Up-and-in")
	Dividends = &Def{Def: param.Def{Name: "dividends", Help: "cash dividends, each with a time and an amount", Example: "[{time: 3m, amount: 2}]"}}

	// ofModel is the numbers in a bsm.Option.
	ofModel = inScope(param.Model)
	// OfOption describes one option, and OfBook moves a whole book.
	OfOption = slices.Concat(ofModel, []*Def{Type, Payoff, Model, Asset, Exercise, Knock, Dividends}, inScope(param.Valuation))
	OfBook   = append(inScope(param.Book), Elapsed)
	All      = slices.Concat(OfOption, inScope(param.Book))
	// OfLeg is what a leg may set beside its type. Legs share one underlying.
	OfLeg = slices.DeleteFunc(slices.Clone(OfOption), func(d *Def) bool {
		return d == Spot || d == Asset || d == Type || d.Scope == param.Valuation
	})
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
