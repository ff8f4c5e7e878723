package scenario

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/option/param"
	"github.com/greekplot/greekplot/internal/option/strategy"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/sweep"
)

// gridCheck makes sure that every point of a figure can be valued.
type gridCheck struct {
	*loader
	spec         *figure.Spec
	keys         *figureKeys
	x, y, frames *plannedAxis
}

// varied returns a term for each thing that the axes and series vary.
func (c gridCheck) varied() (list terms.List) {
	for _, axis := range []*plannedAxis{c.x, c.y, c.frames} {
		if axis != nil {
			list = append(list, terms.Term{Def: axis.keys.param.Value, Pos: axis.keys.param.Pos})
		}
	}
	for _, dimension := range c.spec.Series {
		list = append(list, dimension[0])
	}
	return list
}

// own is what the figure sets or varies, as opposed to what it inherits.
func (c gridCheck) own() terms.List {
	if !c.keys.base.Given {
		return c.varied()
	}
	return slices.Concat(c.varied(), c.keys.base.Value.list)
}

func (c gridCheck) check(needs []need) {
	before := len(c.Problems)
	c.checkVaried()
	if c, needs = c.underChain(needs); len(c.Problems) > before {
		return
	}
	if c.spec.Kind.Traits().Unvalued {
		c.checkKind(c.spec, c.keys)
		return
	}
	if c.spec.OfBook {
		c.checkShifts()
		return
	}
	unread := terms.Unread(c.spec.Reads())
	if c.spec.Reading(terms.Spot) {
		unread = nil
	}
	for _, series := range c.spec.Combinations() {
		for _, corner := range c.corners() {
			c.checkOptions(slices.Concat(unread, c.spec.Base, series, corner))
		}
		if len(c.Problems) == before {
			c.checkNeeds(series, needs)
		}
		if len(c.Problems) > before {
			return // the other series would say the same
		}
	}
	c.checkTreeWork()
	c.checkBarrierUsed()
	c.checkKind(c.spec, c.keys)
}

func (c gridCheck) checkVaried() {
	varied := c.varied()
	for _, t := range c.own() {
		switch {
		case slices.Contains(termsOf(c.spec), t.Def):
		case c.spec.OfBook:
			c.Problems.Add(t.Pos, "a book has no single %s; write %s", t.Def.Name, diag.Or(terms.Names(terms.OfBook)))
		default:
			c.Problems.Add(t.Pos, "%s moves a whole book; write of: book, or an option's parameter such as spot or vol", t.Def.Name)
		}
	}
	for i, t := range varied {
		if varied[:i].Has(t.Def) {
			c.Problems.Add(t.Pos, "%s is already swept by an axis; vary it in one place only", t.Def.Name)
		}
		if len(c.spec.Legs) > 0 && t.Def != terms.Elapsed && !slices.ContainsFunc(c.spec.Legs, func(leg figure.Leg) bool { return leg.Takes(t.Def) }) {
			advice := "remove it from the legs that should follow"
			if t.Def == terms.Time {
				advice = "write elapsed to let time pass for all of them"
			}
			c.Problems.Add(t.Pos, "no leg takes its %s from the figure, so nothing would change; %s", t.Def.Name, advice)
		}
	}
	for _, axis := range []*plannedAxis{c.x, c.y} {
		if axis != nil && axis.count < 2 && c.spec.Kind.IsField() {
			c.Problems.Add(axis.keys.values.Pos, "a %s needs at least two values on each axis; add one", c.spec.Kind)
		}
	}
}

// checkBarrierUsed refuses a barrier or rebate that nothing gives a knock.
func (c gridCheck) checkBarrierUsed() {
	all := slices.Concat(c.spec.Base, c.x.extremes(), c.y.extremes(), c.frames.extremes(), slices.Concat(c.spec.Combinations()...))
	for _, leg := range c.spec.Legs {
		if t, err := slices.Concat(slices.DeleteFunc(slices.Clone(all), func(t terms.Term) bool { return t.Def != terms.Knock }), leg.Terms).IdleBarrier(); err != nil {
			c.Problems.Add(t.Pos, "%v", err)
			return
		}
	}
	for _, leg := range c.spec.Legs {
		all = append(all, leg.Terms...)
	}
	if t, err := all.IdleBarrier(); err != nil && c.own().Has(t.Def) {
		c.Problems.Add(t.Pos, "%v", err)
	} else if err != nil {
		c.Reader.Warnings.Add(t.Pos, "in figure %s %v", c.spec.Name, err)
	}
}

func (c gridCheck) checkShifts() {
	all := slices.Concat(c.spec.Base, c.x.extremes(), c.y.extremes(), c.frames.extremes())
	for _, dimension := range c.spec.Series {
		all = append(all, dimension...)
	}
	for _, t := range all {
		if t.Def == terms.SpotShift && t.Number < -1 {
			c.Problems.Add(t.Pos, "this shift takes prices past zero; write -100%% or more")
		}
	}
}

// corners returns the grid's extreme points. Every bound on a parameter is
// one-sided, so a grid is valid if they are.
func (c gridCheck) corners() []terms.List {
	corners := []terms.List{nil}
	for _, ends := range []terms.List{c.x.extremes(), c.y.extremes(), c.frames.extremes()} {
		var longer []terms.List
		for _, corner := range corners {
			for _, end := range ends {
				longer = append(longer, append(slices.Clone(corner), end))
			}
		}
		if longer != nil {
			corners = longer
		}
	}
	return corners
}

// eachHolding calls visit with the terms of the option, or of each leg.
func (c gridCheck) eachHolding(shared terms.List, visit func(held terms.List, leg figure.Leg)) {
	if len(c.spec.Legs) == 0 {
		visit(shared, figure.Leg{Pos: c.spec.Pos})
	}
	for _, leg := range c.spec.Legs {
		// One price cannot stand for the vols of several legs.
		visit(slices.DeleteFunc(slices.Concat(shared, leg.Terms), func(t terms.Term) bool { return t.Def == terms.Price }), leg)
	}
}

// lacking lists the parameters that a holding needs and does not have.
func lacking(held terms.List, leg figure.Leg) []*terms.Def {
	return slices.DeleteFunc(held.Missing(), func(d *terms.Def) bool { return !leg.Takes(d) })
}

func (c gridCheck) checkOptions(shared terms.List) {
	c.eachHolding(shared, func(option terms.List, leg figure.Leg) {
		if missing := lacking(option, leg); len(missing) > 0 {
			var examples []string
			for _, d := range missing {
				examples = append(examples, d.Name+": "+d.Example)
			}
			c.Problems.Add(leg.Pos, "there is no value for %s; write %s in base", diag.And(terms.Names(missing)), diag.And(examples))
			return
		}
		if err := option.IgnoredType(); err != nil && leg.Instrument == strategy.Option {
			put, _ := option.Find(terms.Type)
			c.Problems.Add(put.Pos, "%v", err)
		}
		if culprit, err := option.Validate(); err != nil && leg.Instrument == strategy.Option {
			if culprit.Def == terms.Dividends && c.spec.Varies(terms.Spot) {
				err = fmt.Errorf("%w (the figure's own values of spot count too)", err)
			}
			c.Problems.Add(cmp.Or(culprit.Pos, leg.Pos), "%v", err)
		}
	})
}

func (c gridCheck) checkNeeds(series terms.List, needs []need) {
	known := slices.Concat(c.spec.Base, c.varied())
	subject, probe := c.spec.Subject(series), sweep.Axis{Param: sweep.Spot, Values: []float64{1}}
	if steps, varied := slices.Concat(series, c.corners()[0]).Find(terms.Steps); varied {
		probe = sweep.Axis{Param: sweep.Steps, Values: []float64{steps.Number}} // a tree offers fewer measures
	}
	for _, n := range needs {
		if d := terms.Named(n.name); d != nil && d.Need != param.ZeroByDefault && !known.Has(d) && (d != terms.Vol || !known.Has(terms.Price)) {
			c.Problems.Add(n.pos, "the expression uses %s, which has no value; write it in base", n.name)
		} else if _, err := subject.Bind(probe, []string{n.name}); err != nil {
			c.Problems.Add(n.pos, "%v", err)
		} else if n.name == measure.ImpliedVol && !known.Has(terms.Price) {
			c.Problems.Add(n.pos, "implied_vol needs a price; write price in base or sweep it")
		} else if n.name == measure.PnL {
			c.checkCost(series, n.pos)
		}
	}
	wantsImplied := slices.ContainsFunc(needs, func(n need) bool { return n.name == measure.ImpliedVol })
	readsPrice := wantsImplied || slices.ContainsFunc(needs, func(n need) bool { return n.name == terms.Price.Name })
	if price, own := c.own().Find(terms.Price); own && !readsPrice && (known.Has(terms.Vol) || len(c.spec.Legs) > 0) {
		c.Problems.Add(price.Pos, "the price would be ignored; leave out the figure's vol, ask for implied_vol, or give a leg its premium")
	}
	// Along an axis, a price that admits no vol is a gap. With none, it is all there is.
	if price, ok := known.Find(terms.Price); ok && c.x == nil && c.frames == nil && len(c.spec.Legs) == 0 && (wantsImplied || !known.Has(terms.Vol)) {
		at := slices.Concat(c.spec.Base, series).Point()
		if _, err := at.Implied(); err != nil {
			c.Problems.Add(price.Pos, "%v", err)
		}
	}
}

// checkCost makes sure that there is a value at base for pnl to take off.
func (c gridCheck) checkCost(series terms.List, pos diag.Pos) {
	contract := slices.DeleteFunc(slices.Concat(series, c.corners()[0]), func(t terms.Term) bool { return t.Def.Numeric && !slices.Contains(param.Agreed, param.ID(t.Def.Param)) })
	c.eachHolding(slices.Concat(c.spec.Base, contract), func(held terms.List, leg figure.Leg) {
		if leg.Premium != nil {
			return
		}
		if missing := lacking(held, leg); len(missing) > 0 {
			c.Problems.Add(pos, "pnl is measured from the value at base, which has no %s; write that in base, or give each leg a premium", diag.And(terms.Names(missing)))
		} else if culprit, err := held.Validate(); err != nil && leg.Instrument == strategy.Option {
			c.Problems.Add(cmp.Or(culprit.Pos, pos), "%v", err)
		} else if term, set := held.Find(terms.Time); set && term.Number == 0 && leg.Instrument == strategy.Option {
			c.Reader.Warnings.Add(term.Pos, "pnl is measured from the value at base, and with a time of 0 an option costs no more than its payoff; "+
				"write its time to expiry and as much elapsed, or give each leg a premium")
		}
	})
}
