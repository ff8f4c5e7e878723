package figure

import (
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/option/strategy"
	"github.com/greekplot/greekplot/internal/option/terms"
)

// Dimension is the values that a figure's series give one parameter or term.
type Dimension []terms.Term

// Curve is one of a figure's series.
type Curve struct {
	Terms    terms.List
	Quantity float64
	Exact    bool       // an axis of steps does not move it
	Label    *string    // in place of the one made from its terms
	Panel    string     // curves that name the same panel share it; one that names none is in all
	Look     chart.Look // as far as the author chose it
	// Legs, if set, are the indexes of those that it holds, where the series are different strategies.
	Legs []int
}

// Curves returns the series: those listed, or else every combination of the
// dimensions, the first varying slowest.
func (s *Spec) Curves() []Curve {
	if s.Listed != nil {
		return s.Listed
	}
	all := []Curve{{Quantity: 1}}
	for _, dimension := range s.Series {
		var longer []Curve
		for _, start := range all {
			for _, term := range dimension {
				longer = append(longer, Curve{Terms: append(slices.Clone(start.Terms), term), Quantity: 1})
			}
		}
		all = longer
	}
	return all
}

// Combinations returns the terms of each series.
func (s *Spec) Combinations() (all []terms.List) {
	for _, c := range s.Curves() {
		all = append(all, c.Terms)
	}
	return all
}

// Varies reports whether an axis or the series set a parameter or term.
func (s *Spec) Varies(d *terms.Def) bool {
	return s.Sweeps(d) || slices.ContainsFunc(s.Series, func(dimension Dimension) bool { return dimension[0].Def == d })
}

// Sweeps reports whether an axis or the frames set a parameter.
func (s *Spec) Sweeps(d *terms.Def) bool {
	return s.X != nil && s.X.Def == d || s.Y != nil && s.Y.Def == d || s.animates(d)
}

// differs reports whether d has more than one value in the figure.
func (s *Spec) differs(d *terms.Def) bool {
	if s.Listed == nil {
		return s.Sweeps(d) || slices.ContainsFunc(s.Series, func(values Dimension) bool { return values[0].Def == d && len(values) > 1 })
	}
	first, set := s.Listed[0].Terms.Find(d)
	return s.Sweeps(d) || slices.ContainsFunc(s.Listed, func(c Curve) bool {
		own, has := c.Terms.Find(d)
		return has != set || has && own.Data() != first.Data()
	})
}

// differing lists the parameters and terms that tell the series apart.
func (s *Spec) differing() (defs []*terms.Def) {
	for _, dimension := range s.Series {
		if d := dimension[0].Def; s.differs(d) {
			defs = append(defs, d)
		}
	}
	return defs
}

// sharedQuantity returns the quantity of every series, if they have the same.
func (s *Spec) sharedQuantity() (quantity float64, shared bool) {
	if s.Listed == nil || !slices.ContainsFunc(s.Listed, func(c Curve) bool { return c.Quantity != 1 }) {
		return 1, true
	}
	if slices.ContainsFunc(s.Listed, func(c Curve) bool { return c.Quantity != s.Listed[0].Quantity }) {
		return 1, false
	}
	return s.Listed[0].Quantity, true
}

// shared is the base, with the terms on which all series agree.
func (s *Spec) shared() terms.List {
	list := slices.Clip(s.Base)
	for _, dimension := range s.Series {
		if !s.differs(dimension[0].Def) {
			list = append(list, dimension[0])
		}
	}
	return list
}

func (s *Spec) comparesStrategies() bool { return s.Listed != nil && s.Listed[0].Legs != nil }

// holding returns the figure with just the legs that one series holds.
func (s *Spec) holding(c Curve) *Spec {
	if c.Legs == nil {
		return s
	}
	held := *s
	held.Legs = nil
	for _, i := range c.Legs {
		held.Legs = append(held.Legs, s.Legs[i])
	}
	return &held
}

// only returns the figure with just one of its series.
func (s *Spec) only(c Curve) *Spec {
	alone := *s.holding(c)
	c.Legs = nil
	alone.Listed, alone.Series = []Curve{c}, nil
	for _, t := range c.Terms {
		alone.Series = append(alone.Series, Dimension{t})
	}
	return &alone
}

// Options returns the terms of every option that the figure values, apart from its axes.
func (s *Spec) Options() (all []bsm.Option) {
	for _, c := range s.Curves() {
		for _, leg := range s.only(c).optionLegs() {
			all = append(all, leg.Point().Option)
		}
	}
	return all
}

// optionLegs returns the terms that each option has in all series.
func (s *Spec) optionLegs() []terms.List {
	shared := slices.Concat(s.shared(), s.frameTerms())
	if len(s.Legs) == 0 && !s.OfBook {
		return []terms.List{shared}
	}
	var all []terms.List
	for _, leg := range s.Legs {
		if leg.Instrument == strategy.Option {
			all = append(all, slices.Concat(shared, leg.Terms))
		}
	}
	return all
}

// mixesModels reports whether the series or the legs depart from one model.
func (s *Spec) mixesModels() bool {
	shared, _ := s.shared().Find(terms.Model)
	return s.differs(terms.Model) || slices.ContainsFunc(s.Legs, func(leg Leg) bool {
		own, has := leg.Terms.Find(terms.Model)
		return has && own.Word != shared.Word
	})
}

// context is the option whose asset and model decide the wording of one series,
// or of them all. A vol is a percentage only if it is one in every model.
func (s *Spec) context(series terms.List) bsm.Option {
	option := slices.Concat(s.shared(), series).Point().Option
	if !series.Has(terms.Model) && s.mixesModels() {
		option.Model = bsm.Bachelier
	}
	if !series.Has(terms.Asset) && s.differs(terms.Asset) {
		option.Asset = bsm.Stock
	}
	return option
}

// Uses reports whether the base, a series or a leg gives a term this word.
func (s *Spec) Uses(d *terms.Def, word int) bool {
	all := slices.Clone(s.Base)
	for _, dimension := range s.Series {
		all = append(all, dimension...)
	}
	for _, leg := range s.Legs {
		all = append(all, leg.Terms...)
	}
	return slices.ContainsFunc(all, func(t terms.Term) bool { return t.Def == d && t.Word == word })
}
