// Package closedform evaluates the closed forms along a row of points, for only
// the measures that are asked for. It states them as package symbolic needs,
// and declines the edges and extremes, which are left to package bsm.
package closedform

import (
	"sync"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/option/param"
	"github.com/greekplot/greekplot/internal/option/symbolic"
)

// Expr is a number in a formula.
type Expr = symbolic.Expr

// A Measure is a formula of an option.
type Measure func(*Option) Expr

// terms are what a formula takes as given.
type terms struct {
	sign      float64 // +1 for a call, −1 for a put
	payoff    bsm.Payoff
	model     bsm.Model
	future    bool
	knock     bsm.Knock
	dividends int
}

type functionKey struct {
	terms
	along    param.ID
	measures string
}

// functions keeps what has been compiled, as a figure binds its subject many times.
var functions sync.Map

// A Row computes measures along one parameter. It is for one goroutine.
type Row struct {
	function *symbolic.Function
	inputs   []float64 // the parameters, then each dividend's time and amount
}

// NewRow prepares for options that differ from o only in their parameters, or
// returns nil if they have no closed form. Lists of measures that have the same
// name must be the same.
func NewRow(o bsm.Option, along param.ID, name string, measures []Measure) *Row {
	harmless := o
	harmless.Spot, harmless.Strike, harmless.Time, harmless.Vol, harmless.Rate, harmless.Yield = 1e300, 1, 0, 1, 0, 0
	harmless.Barrier, harmless.Rebate, harmless.Steps = 1, 0, 0
	if o.Exercise != bsm.European || o.Custom != nil || along == param.Steps || harmless.Validate() != nil {
		return nil
	}
	given := terms{1 - 2*float64(o.Type), o.Payoff, o.Model, o.Asset == bsm.Future, o.Knock, len(o.Dividends)}
	function, _ := functions.LoadOrStore(functionKey{given, along, name}, symbolic.NewFunction(int(along), given.formula(measures)))
	r := &Row{function: function.(*symbolic.Function), inputs: make([]float64, param.Count)}
	for _, d := range o.Dividends {
		r.inputs = append(r.inputs, d.Time, d.Amount)
	}
	return r
}

func (given terms) formula(measures []Measure) func(*symbolic.Trace) []Expr {
	return func(t *symbolic.Trace) (results []Expr) {
		o := newOption(t, given)
		for _, measure := range measures {
			if !o.declined {
				results = append(results, measure(o))
			}
		}
		if o.declined {
			return nil
		}
		return results
	}
}

// Along sets out[i][j] to the i-th measure where the row's parameter is xs[j],
// or else calls declined with j. The point is as it was before time passed, and
// has no steps.
func (r *Row) Along(at *param.Point, xs []float64, out [][]float64, declined func(j int)) {
	for id := range param.Count {
		if id.OfOption() {
			r.inputs[id] = at.Get(id)
		}
	}
	r.function.Along(r.inputs, xs, out, declined)
}
