package measure

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/option/closedform"
	"github.com/greekplot/greekplot/internal/option/param"
)

// Params lists the model's six parameters.
var Params = []bsm.Param{spot, strike, time, vol, rate, yield}

// Usual is the measures given when none are asked for.
var Usual = []string{Value, "delta", "gamma", "theta", "vega", "rho"}

const (
	maxOrder     = 3
	calendarWord = "t"
)

// Named returns the measures of an option that have names of their own.
func Named() []Def { return slices.Clone(optionTable) }

// OfBook returns the measures of a book.
func OfBook() []Def { return slices.Clone(bookTable) }

// Partials returns the 83 derivatives under their d_ names.
func Partials() []Def {
	var all []Def
	var extend func(name string, from bsm.Param, left int)
	extend = func(name string, from bsm.Param, left int) {
		if left == 0 {
			d, _ := partial(name)
			all = append(all, d)
			return
		}
		for _, p := range Params[from:] {
			extend(name+"_"+p.String(), p, left-1)
		}
	}
	for order := 1; order <= maxOrder; order++ {
		extend("d", spot, order)
	}
	return all
}

// Names lists the names and aliases of measures.
func Names(defs []Def) []string {
	var names []string
	for _, d := range defs {
		names = append(append(names, d.Name), d.Aliases...)
	}
	return names
}

func find(table []Def, name string) (Def, bool) {
	i := slices.IndexFunc(table, func(d Def) bool { return d.Name == name || slices.Contains(d.Aliases, name) })
	if i < 0 {
		return Def{}, false
	}
	return table[i], true
}

// Lookup returns the measure of an option that goes by a lower-case name.
func Lookup(name string) (Def, error) {
	if d, ok := find(optionTable, name); ok {
		return d, nil
	}
	if strings.HasPrefix(name, "d_") {
		return partial(name)
	}
	if strings.Contains(name, ",") {
		return Def{}, fmt.Errorf("unknown measure %s; write a list in brackets, as in [delta, gamma]", diag.Quote(name))
	}
	names := Names(optionTable)
	if _, ok := diag.Nearest(name, names); !ok {
		return Def{}, fmt.Errorf(`unknown measure %s; "greekplot measures" lists them`, diag.Quote(name))
	}
	return Def{}, errors.New(diag.Unknown("measure", name, names))
}

// Variable returns the measure that reads a parameter back, for expressions.
func Variable(name string) (Def, bool) {
	id, ok := param.Named(name)
	return Def{
		Name: name, Of: func(at *param.Point) float64 { return at.Get(id) },
		closed: func(o *closedform.Option) closedform.Expr { return o.Parameter(id) },
	}, ok && id.OfOption()
}

// LookupOfBook returns the measure of a book that goes by a lower-case name.
func LookupOfBook(name string) (Def, error) {
	if d, ok := find(bookTable, name); ok {
		return d, nil
	}
	return Def{}, errors.New(diag.Unknown("measure of a book", name, Names(bookTable)))
}

// DerivativeWords lists what may follow d_ in a derivative's name.
func DerivativeWords() (words []string) {
	for _, p := range Params {
		words = append(words, p.String())
	}
	return append(words, calendarWord)
}

func partial(name string) (Def, error) {
	d, words := Def{Name: name}, DerivativeWords()
	for word := range strings.SplitSeq(strings.TrimPrefix(name, "d_"), "_") {
		if word == calendarWord {
			word = time.String()
			d.Calendar++
		}
		i := slices.Index(words, word)
		if i < 0 {
			return Def{}, fmt.Errorf("measure %s has an %s", diag.Quote(name), diag.Unknown("parameter", word, words))
		}
		d.By = append(d.By, Params[i])
	}
	if len(d.By) > maxOrder {
		return Def{}, fmt.Errorf("measure %s is of order %d; name at most three parameters", diag.Quote(name), len(d.By))
	}
	slices.Sort(d.By)
	d.Definition = d.leibniz()
	d.Title = d.Definition
	return d, nil
}

// IsDerivative reports whether d is the value or one of its derivatives.
func (d Def) IsDerivative() bool { return d.Of == nil }

// Additive reports whether d adds across the legs of a strategy.
func (d Def) Additive() bool { return d.IsDerivative() || d.additive }

// Bounded reports whether d stays finite as time or vol goes to 0, for a payoff
// with a kink or, if stepped, a jump.
func (d Def) Bounded(stepped bool) bool {
	switch {
	case d.Name == "borrowing":
		return !stepped
	case !d.IsDerivative(), len(d.By) == 0:
		return !d.singular
	}
	return len(d.By) == 1 && d.By[0] != time && !stepped
}

// CheckFor explains why an option does not offer d, or returns nil.
func (d Def) CheckFor(o bsm.Option) error {
	switch {
	case o.Steps != 0 && !d.offeredOnTree():
		return fmt.Errorf("%s is not available from a tree; write value, delta, gamma, theta, vega or rho, or steps: none", d.Name)
	case o.Knock != bsm.NoKnock && d.Name == ImpliedVol:
		return errors.New("a barrier option's value can both rise and fall with vol, so a price does not determine one; leave out implied_vol")
	case o.Knock != bsm.NoKnock && d.Name == "atm_approx":
		return errors.New("atm_approx is a rule for vanillas; leave it out, or write knock: none")
	case o.Exercise != bsm.American && d.Name == Boundary:
		return errors.New("only an American option has an exercise boundary; write exercise: american")
	}
	if o.Exercise == bsm.American && !d.offeredEarly() {
		return fmt.Errorf("%s is not available under American exercise; write value, delta, gamma, theta, vega, rho, vanna or vomma, or exercise: european", d.Name)
	}
	if d.Name == ImpliedVol && (o.Payoff != bsm.Vanilla || o.Custom != nil) {
		return errors.New("only a vanilla has one vol for each price; write payoff: vanilla or leave out implied_vol")
	}
	return nil
}

func (d Def) offeredOnTree() bool {
	return d.offeredEarly() && d.commonGreek() != uncommon && d.Name != ImpliedVol && d.Name != Boundary
}

// NeedsSpot reports whether any of the measures does, or there are none.
func NeedsSpot(defs []Def) bool {
	return len(defs) == 0 || slices.ContainsFunc(defs, func(d Def) bool { return !d.spotless })
}

func (d Def) offeredEarly() bool {
	switch {
	case d.Name == "pde_residual", d.Name == "prob_itm":
		return false
	case len(d.By) < 2:
		return !slices.Contains(d.By, strike) && !slices.Contains(d.By, yield)
	}
	inSpotOrVol := func(p bsm.Param) bool { return p == spot || p == vol }
	return len(d.By) == 2 && inSpotOrVol(d.By[0]) && inSpotOrVol(d.By[1])
}
