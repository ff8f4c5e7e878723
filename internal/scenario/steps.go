package scenario

import (
	"cmp"
	"slices"

	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/option/terms"
)

// markExact finds the listed curves that stay at the exact value while an axis
// sweeps steps. They say steps: none, or repeat an earlier curve.
func (l *loader) markExact(spec *figure.Spec, k *seriesKeys) {
	isSteps := func(t terms.Term) bool { return t.Def == terms.Steps }
	if k == nil || len(k.curves) == 0 || !spec.Sweeps(terms.Steps) {
		return
	}
	for i, written := range k.curves {
		steps, stated := written.Value.own.Find(terms.Steps)
		if steps.Number != 0 {
			l.Problems.Add(steps.Pos, "an axis sweeps steps; leave them out for a curve that follows it, and write steps: none for the exact value")
		}
		c := &spec.Listed[i]
		c.Terms = slices.DeleteFunc(c.Terms, isSteps)
		c.Exact = stated || !written.Value.legs.Given && slices.ContainsFunc(spec.Listed[:i], func(earlier figure.Curve) bool {
			return !earlier.Exact && earlier.Legs == nil && earlier.Quantity == c.Quantity && slices.EqualFunc(earlier.Terms, c.Terms, func(a, b terms.Term) bool { return a.Data() == b.Data() })
		})
	}
	spec.Series = slices.DeleteFunc(spec.Series, func(d figure.Dimension) bool { return isSteps(d[0]) })
}

// checkTreeWork limits the nodes of all the trees that a figure rolls back.
func (c gridCheck) checkTreeWork() {
	const maxNodes = 1e10
	nodes, most := 0.0, terms.Term{}
	for _, series := range c.spec.Combinations() {
		c.eachHolding(slices.Concat(c.spec.Base, series, c.x.extremes(), c.y.extremes(), c.frames.extremes()), func(held terms.List, _ figure.Leg) {
			steps, _ := held.Find(terms.Steps)
			if nodes += steps.Number * steps.Number / 2 * c.x.size() * c.y.size() * c.frames.size(); steps.Number > most.Number {
				most = steps
			}
		})
	}
	if nodes > maxNodes {
		c.Problems.Add(cmp.Or(most.Pos, c.spec.Pos), "the figure's trees have up to %s nodes and the limit is 10 billion; write fewer steps or points", count(nodes))
	}
}
