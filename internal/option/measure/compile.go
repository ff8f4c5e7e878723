package measure

import (
	"slices"
	"strconv"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/option/closedform"
	"github.com/greekplot/greekplot/internal/option/param"
	"github.com/greekplot/greekplot/internal/option/symbolic/machine"
)

// HasClosedForm reports whether Compile takes d.
func (d Def) HasClosedForm() bool { return d.IsDerivative() || d.closed != nil }

// PrefersLadder reports whether bsm's own ladder of spots beats compiling, as it
// does for a plain vanilla's usual Greeks where there is no vector code.
func PrefersLadder(defs []Def, o bsm.Option) bool {
	plain := o.Payoff == bsm.Vanilla && o.Model == bsm.Lognormal && o.Knock == bsm.NoKnock && len(o.Dividends) == 0
	return plain && !machine.Vectorised() && !slices.ContainsFunc(defs, func(d Def) bool { return !d.IsDerivative() || d.commonGreek() == uncommon })
}

// Compile prepares to compute measures along a parameter, for options with the
// terms of o. It returns nil if those have no closed form. A pnl is the value.
func Compile(defs []Def, market bool, o bsm.Option, along param.ID) *closedform.Row {
	if len(defs) == 0 {
		return nil
	}
	name, measures := strconv.FormatBool(market), make([]closedform.Measure, len(defs))
	for i, d := range defs {
		name, measures[i] = name+" "+d.Name, d.closed
		if d.IsDerivative() {
			by, factor := d.By, float64(1-d.Calendar%2*2)/d.Divisor(Units{Market: market, Model: o.Model})
			measures[i] = func(o *closedform.Option) closedform.Expr { return o.Partial(by...).Scale(factor) }
		}
	}
	return closedform.NewRow(o, along, name, measures)
}
