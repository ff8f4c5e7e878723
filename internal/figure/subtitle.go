package figure

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/option/param"
	"github.com/greekplot/greekplot/internal/option/strategy"
	"github.com/greekplot/greekplot/internal/option/terms"
)

// fixedTerms lists the values that all series share and that the numbers depend
// on. One that is optional and 0, such as a yield, goes without saying.
func (b *builder) fixedTerms(ctx context.Context) (fixed terms.List) {
	shared := b.shared()
	for _, d := range terms.All {
		t, set := shared.Find(d)
		t.Def = d
		given := len(t.Dividends) > 0 || d == terms.Rate || d.Numeric && set && (t.Number != 0 || d.Need != param.ZeroByDefault)
		applies := b.OfBook == slices.Contains(terms.OfBook, d) || d == terms.Elapsed
		if given && applies && !b.differs(d) && b.depends.onShared(ctx, d) {
			fixed = append(fixed, t)
		}
	}
	return fixed
}

// statement says what the axes and the curves' labels leave unsaid.
func (b *builder) statement(ctx context.Context) string {
	var numbers []string
	for _, t := range b.Fixed {
		numbers = append(numbers, words.LowerFirst(b.termLabel(t, nil)))
	}
	parts := []string{b.contract(ctx), strings.Join(append(numbers, b.behindLabels(ctx)...), ",\u2009 "), b.entryPoint(ctx), b.chainWording()}
	return words.UpperFirst(joinSome(parts, "; "))
}

// joinSome joins the texts that are not empty.
func joinSome(texts []string, separator string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(texts), func(text string) bool { return text == "" }), separator)
}

// behindLabels states the numbers that an author's labels stand for, as "K = 90 or 110".
func (b *builder) behindLabels(ctx context.Context) (stated []string) {
	for _, d := range b.differing() {
		unsaid := slices.ContainsFunc(b.Listed, func(c Curve) bool {
			t, _ := c.Terms.Find(d)
			if !d.Numeric || c.Label == nil || t.Def == nil || b.isIdle(t, c) || d == terms.Steps && t.Number == 0 {
				return false
			}
			number, _, _ := strings.Cut(strings.TrimSuffix(t.Shown(b.context(c.Terms)), "%"), "\u00a0")
			return !strings.Contains(markup.Plain(*c.Label), b.Style.Language.Say(number))
		})
		if !unsaid || !b.depends.onShared(ctx, d) {
			continue
		}
		if symbol := d.Symbol(b.context(nil)); symbol != "" {
			stated = append(stated, "$"+symbol+"$\u00a0=\u00a0"+b.Values(d, "or"))
		} else {
			stated = append(stated, words.LowerFirst(d.Noun(b.context(nil)))+" "+b.Values(d, "or"))
		}
	}
	return stated
}

// Values lists those that the series give a parameter or term, as "90, 100 and 110".
func (s *Spec) Values(d *terms.Def, conjunction string) string {
	curves := s.Listed
	if i := slices.IndexFunc(s.Series, func(values Dimension) bool { return values[0].Def == d }); i >= 0 && curves == nil {
		for _, t := range s.Series[i] {
			curves = append(curves, Curve{Terms: terms.List{t}})
		}
	}
	var values []string
	seen := map[string]bool{}
	for _, c := range curves {
		if t, ok := c.Terms.Find(d); ok && (s.Listed == nil || !s.isIdle(t, c)) && !seen[t.Data()] {
			values, seen[t.Data()] = append(values, words.LowerFirst(t.Shown(s.context(c.Terms)))), true
		}
	}
	if d.Dimension == quantity.Time || d == terms.Dividends {
		conjunction = "or" // "1 year and 3 months" is one time
	}
	last, separator := len(values)-1, ", "
	if last < 1 {
		return strings.Join(values, "")
	}
	if s.Style.Language.DecimalComma && d.Numeric {
		separator = "; "
	}
	return strings.Join(values[:last], separator) + " " + conjunction + " " + values[last]
}

// entryPoint states the varied values at which pnl takes the position to be opened.
func (b *builder) entryPoint(ctx context.Context) string {
	if b.OfBook || !b.depends.has(measure.PnL) {
		return ""
	}
	var values []string
	for _, d := range terms.OfOption {
		t, set := b.Base.Find(d)
		t.Def = d
		fixed, _ := b.Fixed.Find(d)
		unchanged := !b.Varies(d) || fixed.Def != nil && fixed.Number == t.Number
		if d.Numeric && (set || d == terms.Rate) && !unchanged && b.depends.onBase(ctx, t) {
			values = append(values, words.LowerFirst(t.Label(b.context(nil))))
		}
	}
	if values == nil {
		return ""
	}
	return "opened\u00a0at\u00a0" + strings.Join(values, ", ")
}

// reaches reports whether any leg takes the figure's value of d.
func (s *Spec) reaches(d *terms.Def) bool {
	if len(s.Legs) == 0 {
		return d != terms.Strike || slices.ContainsFunc(s.Curves(), func(c Curve) bool {
			payoff, _ := slices.Concat(s.Base, c.Terms).Find(terms.Payoff)
			return payoff.Custom == nil || payoff.Custom.UsesStrike || s.reads().has("density")
		})
	}
	return slices.ContainsFunc(s.Legs, func(leg Leg) bool { return leg.Takes(d) })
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
func (b *builder) contract(ctx context.Context) string {
	const mostListed = 12
	if b.OfBook {
		return ""
	}
	var parts []string
	switch quantity, _ := b.sharedQuantity(); {
	case !b.depends.onContract(), b.legsNameThemselves():
	case b.comparesStrategies():
		var strategies []string
		for _, c := range b.Listed {
			strategies = append(strategies, joinSome([]string{own(c.Label, ""), strings.Join(b.legNames(ctx, b.only(c)), ", ")}, ": "))
		}
		if len(b.Legs) <= mostListed {
			parts = append(parts, strings.Join(strategies, "; "))
		}
	case len(b.Legs) > mostListed:
		parts = append(parts, fmt.Sprintf("%d legs", len(b.Legs)))
	case len(b.Legs) > 0:
		parts = b.legNames(ctx, b.Spec)
	case quantity != 1:
		parts = append(parts, held(quantity, cmp.Or(b.optionName(nil), "options")))
	default:
		parts = append(parts, b.optionName(nil))
	}
	if model, _ := b.shared().Find(terms.Model); model.Word == int(bsm.Bachelier) && !b.differs(terms.Model) && b.depends.onModel() {
		parts = append(parts, "Bachelier model")
	}
	if b.Sweeps(terms.Steps) || b.differs(terms.Steps) || b.Fixed.Has(terms.Steps) {
		parts = append(parts, "binomial tree")
	}
	return joinSome(parts, ", ")
}
