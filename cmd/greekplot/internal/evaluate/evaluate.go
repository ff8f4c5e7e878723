// Package evaluate computes measures for one option, or for each row of a table.
package evaluate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/option/param"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/internal/scenario"
	"github.com/greekplot/greekplot/internal/work"
)

// Request is what to compute, and the terms that every option shares.
type Request struct {
	Terms    terms.List
	Measures []string // as the user names them
	Market   bool
	Jobs     int
	Meter    *work.Meter
}

// ParseTerm reads a flag or a cell. A payoff may be an expression, and a value
// in brackets is read as in a scenario.
func ParseTerm(d *terms.Def, text string, mark quantity.Decimal) (terms.Term, error) {
	switch {
	case !d.Numeric && strings.HasPrefix(text, "[") || strings.HasPrefix(text, "{"):
		return scenario.ParseTerm(d, text)
	case d == terms.Payoff && strings.ContainsAny(text, "()*/^+<>?"):
		return terms.Expression(text)
	}
	return d.Parse(text, mark)
}

// Result is a value of each measure for each option.
type Result struct {
	Request
	Warnings diag.List
	Skipped  diag.List // bad rows, whose measures are left empty

	defs   []measure.Def
	values [][]float64 // by measure, then option
	units  measure.Units
	input  *input // nil for one option
}

func (r Request) start() (*Result, diag.List) {
	r.Measures = slices.Clone(r.Measures) // trimmed below
	result := &Result{Request: r, values: make([][]float64, len(r.Measures))}
	result.units = measure.Units{Market: r.Market, Model: r.Terms.Point().Option.Model}
	var problems diag.List
	if len(r.Measures) == 0 {
		problems.Add(diag.Pos{File: "--measures"}, "the list is empty; write one such as value,delta")
	}
	for i, name := range r.Measures {
		r.Measures[i] = strings.TrimSpace(name)
		name = r.Measures[i]
		def, err := measure.Lookup(strings.ToLower(name))
		if err == nil && slices.Contains(r.Measures[:i], name) {
			err = fmt.Errorf("%s is asked for twice; keep one", name)
		}
		if err != nil {
			problems.Add(diag.Pos{File: "--measures"}, "%v", err)
		}
		result.defs = append(result.defs, def)
	}
	if !r.Terms.Has(terms.Price) {
		result.Terms = append(terms.Unread(result.defs), r.Terms...)
	}
	return result, problems
}

// One evaluates the option that the request's terms describe.
func (r Request) One(ctx context.Context) (*Result, error) {
	result, problems := r.start()
	r.Terms = result.Terms
	if missing := r.Terms.Missing(); len(missing) > 0 {
		var flags []string
		for _, d := range missing {
			flags = append(flags, "--"+d.Name+" "+d.Example)
		}
		problems.Add(diag.Pos{}, "there is no value for %s; write %s, or --input FILE", diag.And(terms.Names(missing)), strings.Join(flags, " "))
	}
	if len(problems) > 0 {
		return nil, problems
	}
	if err := result.compute(ctx, []option{result.vet(r.Terms, diag.Pos{}, &problems)}, &problems); err != nil {
		return nil, err
	}
	return result, problems.Err()
}

// option is a row that is ready to be valued, unless it is bad.
type option struct {
	param.Point
	pricePos diag.Pos
	bad      bool
	fault    error // why its price admits no vol
}

func (r *Result) wants(name string) bool {
	return slices.ContainsFunc(r.defs, func(d measure.Def) bool { return d.Name == name })
}

// vet checks a complete list of terms.
func (r *Result) vet(list terms.List, row diag.Pos, problems *diag.List) option {
	before := len(*problems)
	price, hasPrice := list.Find(terms.Price)
	o := option{Point: list.Point(), pricePos: cmp.Or(price.Pos, row)}
	for i, t := range list {
		if list[i+1:].Has(t.Def) {
			continue
		}
		if warning, err := t.CheckUnit(o.Option.Model); err != nil {
			problems.Add(t.Pos, "%v", err)
		} else if warning != "" {
			r.Warnings.Add(t.Pos, "%s", warning)
		}
	}
	if culprit, err := list.Validate(); err != nil {
		problems.Add(cmp.Or(culprit.Pos, row), "%v", err)
	}
	for _, d := range r.defs {
		if err := d.CheckFor(o.Option); err != nil {
			problems.Add(row, "%v", err)
		}
	}
	if hasPrice && price.Pos.Line == 0 && list.Has(terms.Vol) && !r.wants(measure.ImpliedVol) {
		r.Warnings.Add(price.Pos, "the price is not used, as there is a vol; leave out the vol, or ask for implied_vol")
	}
	if t, err := list.IdleBarrier(); err != nil {
		problems.Add(cmp.Or(t.Pos, row), "%v", err)
	}
	if err := list.IgnoredType(); err != nil {
		problems.Add(row, "%v", err)
	}
	if !hasPrice && r.wants(measure.ImpliedVol) {
		problems.Add(row, "implied_vol needs a price; write --price, or a price column")
	}
	o.bad = len(*problems) > before
	return o
}

// compute appends the measures of a batch of options.
func (r *Result) compute(ctx context.Context, batch []option, problems *diag.List) error {
	const perTask = 64
	first := len(r.values[0])
	for i := range r.values {
		r.values[i] = slices.Grow(r.values[i], len(batch))[:first+len(batch)]
	}
	wantsImplied, wantsPnL := r.wants(measure.ImpliedVol), r.wants(measure.PnL)
	err := work.Each(ctx, r.Jobs, (len(batch)+perTask-1)/perTask, func(_, task int) error {
		defer r.Meter.Advance(perTask)
		evaluator := measure.NewEvaluator(r.defs, r.Market, 1)
		for i := task * perTask; i < min((task+1)*perTask, len(batch)); i++ {
			o := &batch[i]
			// The price is today's, so its vol is found before any time passes.
			if lacksVol := math.IsNaN(o.Option.Vol); !o.bad && (lacksVol || wantsImplied) {
				var implied float64
				if implied, o.fault = o.Implied(); lacksVol {
					o.Option.Vol = implied
				}
			}
			if o.bad || o.fault != nil {
				for _, values := range r.values {
					values[first+i] = math.NaN()
				}
				continue
			}
			if wantsPnL {
				o.Cost = o.Option.Value()
			}
			o.PassTime(nil)
			evaluator.At(&o.Point, r.values, first+i)
		}
		return nil
	})
	for _, o := range batch {
		if o.fault != nil {
			problems.Add(o.pricePos, "%v", o.fault)
		}
	}
	return err
}
