package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/option/param"
	"github.com/greekplot/greekplot/internal/option/strategy"
	"github.com/greekplot/greekplot/internal/option/terms"
)

// fixedTerms states what the figure holds constant.
func (s *Spec) fixedTerms() string {
	context := s.context(nil)
	var numbers []string
	for _, d := range terms.All {
		t, set := s.Base.Find(d)
		optional := d.Need != param.Required && d != terms.Rate
		switch {
		case s.Varies(d), !s.reaches(d), s.OfBook != slices.Contains(terms.OfBook, d) && d != terms.Elapsed:
		case d == terms.Rate && !set:
			numbers = append(numbers, terms.Term{Def: d}.Label(context))
		case d == terms.Dividends && len(t.Dividends) > 0, d.Numeric && set && (t.Number != 0 || !optional):
			numbers = append(numbers, words.LowerFirst(t.Label(context)))
		}
	}
	parts := []string{s.contract(), strings.Join(numbers, ",\u2009 "), s.entryPoint()}
	return words.UpperFirst(strings.Join(slices.DeleteFunc(parts, func(p string) bool { return p == "" }), "; "))
}

// entryPoint states the swept values at which pnl takes the position to be bought.
func (s *Spec) entryPoint() string {
	isPnL := func(m Measure) bool { return m.Def.Name == measure.PnL }
	atModelValue := len(s.Legs) == 0 || slices.ContainsFunc(s.Legs, func(l Leg) bool { return l.Premium == nil })
	if s.OfBook || !atModelValue || !slices.ContainsFunc(s.Measures, isPnL) {
		return ""
	}
	var values []string
	for _, d := range terms.OfModel {
		if t, ok := s.Base.Find(d); ok && s.Varies(d) && d != terms.Strike {
			values = append(values, t.Label(s.context(nil)))
		}
	}
	if values == nil {
		return ""
	}
	return "bought\u00a0at\u00a0" + strings.Join(values, ", ")
}

// reaches reports whether the base's value of d matters to any leg.
func (s *Spec) reaches(d *terms.Def) bool {
	if payoff, _ := s.Base.Find(terms.Payoff); d == terms.Strike && payoff.Custom != nil && !payoff.Custom.UsesStrike && len(s.Legs) == 0 {
		return false
	}
	return len(s.Legs) == 0 || slices.ContainsFunc(s.Legs, func(leg Leg) bool { return leg.Takes(d) })
}

// Takes reports whether the leg depends on the figure's value of d.
func (l Leg) Takes(d *terms.Def) bool {
	switch {
	case l.Terms.Has(d):
		return false
	case l.Instrument == strategy.Stock:
		return d == terms.Spot
	case l.Instrument == strategy.Cash:
		return d == terms.Rate || d == terms.Elapsed
	}
	return d != terms.Price
}

// contract names the option or the legs, as far as the series leave them fixed.
func (s *Spec) contract() string {
	if s.OfBook {
		return ""
	}
	var parts []string
	if len(s.Legs) > 0 {
		parts = append(parts, s.legWording())
	} else if name := s.optionName(s.Base); name != "" {
		parts = append(parts, name)
	}
	if s.context(nil).Model == bsm.Bachelier && !s.Varies(terms.Model) {
		parts = append(parts, "Bachelier model")
	}
	return strings.Join(parts, ", ")
}

func (s *Spec) optionName(list terms.List) string {
	option := list.Point().Option
	if payoff, _ := list.Find(terms.Payoff); payoff.Custom != nil && !s.Varies(terms.Payoff) {
		return "payoff " + payoff.Shown(option)
	}
	var parts []string
	for _, d := range []*terms.Def{terms.Exercise, terms.Payoff, terms.Type} {
		t, _ := list.Find(d)
		if t.Def = d; !s.Varies(d) && (t.Word != 0 || d == terms.Exercise && s.Uses(d, int(bsm.American)) || d == terms.Type && !s.hasCustomSeries()) {
			parts = append(parts, words.LowerFirst(t.Shown(option)))
		}
	}
	if len(parts) > 0 && s.Varies(terms.Type) {
		parts = append(parts, "options")
	}
	return strings.Join(parts, " ")
}

func (s *Spec) hasCustomSeries() bool {
	return slices.ContainsFunc(s.Series, func(d Dimension) bool {
		return slices.ContainsFunc(d, func(t terms.Term) bool { return t.Custom != nil })
	})
}

func (s *Spec) legWording() string {
	const mostListed = 6
	if len(s.Legs) > mostListed {
		return fmt.Sprintf("%d legs", len(s.Legs))
	}
	var legs []string
	for _, leg := range s.Legs {
		all := slices.Concat(s.Base, leg.Terms)
		alone := Spec{Legs: s.Legs, Series: slices.DeleteFunc(slices.Clone(s.Series), func(d Dimension) bool { return leg.Terms.Has(d[0].Def) })}
		name := [...]string{strategy.Option: cmp.Or(alone.optionName(all), "option"), strategy.Stock: "stock", strategy.Cash: "cash"}[leg.Instrument]
		if size := math.Abs(leg.Quantity); size != 1 {
			name = words.Brief(size, terms.Digits) + "\u00a0×\u00a0" + name
		}
		var own []string
		for _, t := range leg.Terms {
			if t.Def.Numeric {
				own = append(own, t.Label(all.Point().Option))
			}
		}
		if len(own) > 0 {
			name += " (" + strings.Join(own, ", ") + ")"
		}
		if leg.Premium != nil {
			name += " at\u00a0" + words.Brief(*leg.Premium, terms.Digits)
		}
		if leg.Quantity < 0 {
			legs = append(legs, "short "+name)
		} else {
			legs = append(legs, "long "+name)
		}
	}
	return strings.Join(legs, ", ")
}

// seriesLabel names a series, with one part for each of its terms.
func (s *Spec) seriesLabel(series terms.List) []string {
	var parts []string
	for _, t := range series {
		label := t.Label(s.context(series))
		if first, last := s.expiries(); t.Def == terms.Elapsed && t.Number > 0 {
			if param.TimeLeft(last, t.Number) == 0 {
				label = "At expiry"
			} else if param.TimeLeft(first, t.Number) == 0 {
				label = "At first expiry"
			}
		}
		if len(parts) > 0 {
			label = words.LowerFirst(label)
		}
		parts = append(parts, label)
	}
	return parts
}

// optionLegs returns the terms of each option in the figure.
func (s *Spec) optionLegs() []terms.List {
	if len(s.Legs) == 0 && !s.OfBook {
		return []terms.List{s.Base}
	}
	var all []terms.List
	for _, leg := range s.Legs {
		if leg.Instrument == strategy.Option {
			all = append(all, slices.Concat(s.Base, leg.Terms))
		}
	}
	return all
}

// expiries returns the earliest and latest, or NaN where they are not fixed.
func (s *Spec) expiries() (first, last float64) {
	var times []float64
	for _, leg := range s.optionLegs() {
		times = append(times, leg.Point().Option.Time)
	}
	if len(times) == 0 || s.Varies(terms.Time) {
		return math.NaN(), math.NaN()
	}
	return slices.Min(times), slices.Max(times)
}
