package scenario

import (
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/option/terms"
)

// checkUnits catches numbers that were most likely meant in another unit.
func (c gridCheck) checkUnits() {
	shared := slices.Concat(c.x.extremes(), c.y.extremes(), c.frames.extremes())
	for _, t := range c.spec.Base {
		if inForce, _ := c.spec.Base.Find(t.Def); inForce.Pos == t.Pos {
			shared = append(shared, t)
		}
	}
	check := func(list terms.List, model bsm.Model) {
		for _, t := range list {
			// A base vol that the figure never uses is not its concern.
			if base, _ := c.spec.Base.Find(terms.Vol); t.Pos == base.Pos && model == bsm.Bachelier && c.spec.Varies(terms.Vol) {
				continue
			}
			if warning, err := t.CheckUnit(model); err != nil {
				c.Problems.Add(t.Pos, "%v", err)
			} else if warning != "" {
				c.Reader.Warnings.Add(t.Pos, "%s", warning)
			}
		}
	}
	models := map[bsm.Model]bool{}
	for _, series := range c.spec.Combinations() {
		figureWide := slices.Concat(c.spec.Base, series)
		model, unchecked := figureWide.Point().Option.Model, series
		if !models[model] {
			models[model], unchecked = true, slices.Concat(shared, series)
		}
		if len(c.spec.Legs) == 0 {
			check(unchecked, model)
		}
		for _, leg := range c.spec.Legs {
			taken := slices.DeleteFunc(slices.Clone(unchecked), func(t terms.Term) bool { return !leg.Takes(t.Def) })
			check(append(taken, leg.Terms...), slices.Concat(figureWide, leg.Terms).Point().Option.Model)
		}
	}
}
