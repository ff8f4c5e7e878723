package figure

import (
	"cmp"
	"context"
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

// optionName names an option with some terms of its own.
func (s *Spec) optionName(own terms.List) string {
	list := slices.Concat(s.shared(), own)
	option := list.Point().Option
	differs := func(d *terms.Def) bool { return s.differs(d) && !own.Has(d) }
	var parts []string
	for _, d := range []*terms.Def{terms.Exercise, terms.Knock, terms.Payoff, terms.Type} {
		t, _ := list.Find(d)
		switch t.Def = d; {
		case differs(d):
		case t.Custom != nil:
			return strings.Join(append(parts, "payoff", t.Shown(option)), " ")
		case t.Word != 0, d == terms.Exercise && s.Uses(d, int(bsm.American)), d == terms.Type && !(differs(terms.Payoff) && s.hasCustomPayoff()):
			parts = append(parts, words.LowerFirst(t.Shown(option)))
		}
	}
	if len(parts) > 0 && differs(terms.Type) {
		parts = append(parts, "options")
	}
	return strings.Join(parts, " ")
}

func (s *Spec) hasCustomPayoff() bool {
	return slices.ContainsFunc(s.Curves(), func(c Curve) bool {
		payoff, _ := c.Terms.Find(terms.Payoff)
		return payoff.Custom != nil
	})
}

// held words a quantity of something, as "short 2 × call", or with no name as "short 2".
func held(quantity float64, name string) string {
	if size := math.Abs(quantity); size != 1 {
		name = joinSome([]string{words.Brief(size, terms.Digits), name}, "\u00a0×\u00a0")
	}
	if quantity < 0 {
		return strings.TrimSpace("short " + name)
	}
	return strings.TrimSpace("long " + name)
}

// legNames words the legs as the series of s have them, which are all of the figure's or one.
func (b *builder) legNames(ctx context.Context, s *Spec) (names []string) {
	for _, leg := range s.Legs {
		names = append(names, b.legName(ctx, s, leg))
	}
	return names
}

func (b *builder) legName(ctx context.Context, s *Spec, leg Leg) string {
	name := [...]string{strategy.Option: cmp.Or(s.optionName(leg.Terms), "option"), strategy.Stock: "stock", strategy.Cash: "cash"}[leg.Instrument]
	var own []string
	for _, t := range leg.Terms {
		isNumber := t.Def.Numeric || t.Def == terms.Dividends
		if isNumber && b.depends.onLeg(ctx, leg, t) || t.Def == terms.Model && b.mixesModels() && b.depends.onModel() {
			own = append(own, words.LowerFirst(t.Label(slices.Concat(s.shared(), leg.Terms).Point().Option)))
		}
	}
	if len(own) > 0 {
		name += " (" + strings.Join(own, ", ") + ")"
	}
	if leg.Premium != nil && b.depends.has(measure.PnL) {
		name += " at\u00a0" + words.Brief(*leg.Premium, terms.Digits)
	}
	quantity, _ := s.sharedQuantity()
	return held(quantity*leg.Quantity, name)
}

// seriesLabel names a series, with one part for each way in which it differs from the others.
func (s *Spec) seriesLabel(c Curve) []string {
	if c.Label != nil {
		return someOf(words.Verbatim(*c.Label))
	}
	var parts []string
	rest := c.Terms
	if _, shared := s.sharedQuantity(); !shared {
		name := ""
		if t, _ := rest.Find(terms.Type); s.differs(terms.Type) && len(s.Legs) == 0 {
			name, rest = words.LowerFirst(t.Shown(s.context(rest))), slices.DeleteFunc(slices.Clone(rest), func(t terms.Term) bool { return t.Def == terms.Type })
		}
		parts = append(parts, words.UpperFirst(held(c.Quantity, name)))
	}
	if c.Exact {
		parts = append(parts, "Exact")
	} else if s.hasExact() {
		parts = append(parts, "Tree")
	}
	for _, t := range rest {
		if s.isIdle(t, c) {
			continue
		}
		if label := s.termLabel(t, c.Terms); s.differs(t.Def) && parts == nil {
			parts = append(parts, label)
		} else if s.differs(t.Def) {
			parts = append(parts, words.LowerFirst(label))
		}
	}
	return parts
}

// someOf is a label of one part, or none if that is empty.
func someOf(text string) []string {
	if text == "" {
		return nil
	}
	return []string{text}
}

// termLabel states a term of one series, or of all.
func (s *Spec) termLabel(t terms.Term, series terms.List) string {
	if t.Def == terms.Elapsed && t.Number > 0 {
		if first, last := s.expiries(); param.TimeLeft(last, t.Number) == 0 {
			return "At expiry"
		} else if param.TimeLeft(first, t.Number) == 0 {
			return "At first expiry"
		}
	}
	return t.Label(s.context(series))
}

// expiries returns the earliest and latest, or NaN where they are not fixed.
func (s *Spec) expiries() (first, last float64) {
	var times []float64
	for _, leg := range s.optionLegs() {
		times = append(times, leg.Point().Option.Time)
	}
	if len(times) == 0 || s.differs(terms.Time) {
		return math.NaN(), math.NaN()
	}
	return slices.Min(times), slices.Max(times)
}
