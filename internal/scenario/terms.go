package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
	"github.com/greekplot/greekplot/internal/option/strategy"
	"github.com/greekplot/greekplot/internal/option/terms"
)

// termRule reads the value of a parameter or term.
func termRule(d *terms.Def) yamldoc.Rule[terms.Term] {
	rule := yamldoc.Numeric(d.Parse)
	if d.Words != nil {
		rule.Schema = func() *yamldoc.Schema { return &yamldoc.Schema{Enum: d.Words} }
	}
	switch d {
	case terms.Steps:
		rule.Schema = func() *yamldoc.Schema {
			return &yamldoc.Schema{AnyOf: []*yamldoc.Schema{yamldoc.QuantitySchema(), {Enum: []string{terms.None}}}}
		}
	case terms.Payoff:
		rule = yamldoc.ShortOrLong(rule, yamldoc.Then(yamldoc.Object[payoffKeys](), (*payoffKeys).term))
	case terms.Dividends:
		rule = yamldoc.Then(yamldoc.List(yamldoc.Object[dividendKeys]()), dividendsTerm)
	}
	return yamldoc.Then(yamldoc.Located(rule), func(at yamldoc.At[terms.Term]) (terms.Term, error) {
		at.Value.Pos = at.Pos
		return at.Value, nil
	})
}

func help(d *terms.Def) string { return words.UpperFirst(d.Help) + "." }

// termFields defines a key for each of defs, whose good values go into list.
func termFields(defs []*terms.Def, list *terms.List) (fields []yamldoc.Field) {
	for _, d := range defs {
		fields = append(fields, yamldoc.Each(d.Name, termRule(d), help(d), func(t yamldoc.At[terms.Term]) {
			if t.OK {
				*list = append(*list, t.Value)
			}
		}))
	}
	return fields
}

type baseKeys struct {
	list  terms.List
	chain yamldoc.At[*chainKeys]
}

func (k *baseKeys) Fields() []yamldoc.Field {
	return append(termFields(terms.All, &k.list), yamldoc.Key("chain", &k.chain, chainRule(), "An option chain, whose fitted surface gives the spot, forwards and vols."))
}

type payoffKeys struct {
	expr  yamldoc.At[terms.Term]
	label yamldoc.At[string]
}

func (k *payoffKeys) Fields() []yamldoc.Field {
	return []yamldoc.Field{
		yamldoc.Key("expr", &k.expr, yamldoc.Then(yamldoc.Text(), terms.Expression), "What is paid at expiry, in S (the final price) and strike.").Required(`"max(S^2 - strike, 0)"`),
		yamldoc.Key("label", &k.label, labelRule(), "How figures name the payoff."),
	}
}

func (k *payoffKeys) term() (terms.Term, error) {
	k.expr.Value.Custom.Label = k.label.Value
	return k.expr.Value, nil
}

type dividendKeys struct{ time, amount yamldoc.At[float64] }

func (k *dividendKeys) Fields() []yamldoc.Field {
	const mostPlainYears = 10
	when := yamldoc.Then(yamldoc.Quantity(quantity.Time), func(v quantity.Value) (float64, error) {
		if v.Number < 0 {
			return 0, errors.New("the dividend is in the past; write a time from 0 upward")
		} else if !v.Marked && v.Number > mostPlainYears {
			// Past expiry it would be passed over without a word.
			return 0, fmt.Errorf("a plain time is in years; write %gd for days, or %[1]gy", v.Number)
		}
		return v.Number, nil
	})
	return []yamldoc.Field{
		yamldoc.Key("time", &k.time, when, "When it is paid, from today.").Required("3m"),
		yamldoc.Key("amount", &k.amount, yamldoc.Number(quantity.Number), "Cash for each share.").Required("2"),
	}
}

func dividendsTerm(written []*dividendKeys) (terms.Term, error) {
	t := terms.Term{Def: terms.Dividends}
	for _, k := range written {
		t.Dividends = append(t.Dividends, bsm.Dividend{Time: k.time.Value, Amount: k.amount.Value})
	}
	return t, nil
}

type legKeys struct {
	own               terms.List
	kind              yamldoc.At[int]
	quantity, premium yamldoc.At[float64]
	label             yamldoc.At[string]
	lookKeys
}

// legTypes extends the option types, in their order.
var legTypes = []string{"call", "put", "stock", "cash"}

func (k *legKeys) Fields() []yamldoc.Field {
	return slices.Concat([]yamldoc.Field{
		yamldoc.Key("type", &k.kind, yamldoc.Word("type", legTypes...), "call, put, stock, or cash (with a time, a bond that pays 1 then)."),
		yamldoc.Key("quantity", &k.quantity, yamldoc.Number(quantity.Number), "How many are held; negative when short (default 1)."),
		yamldoc.Key("premium", &k.premium, yamldoc.Number(quantity.Number), "The price of one, which pnl takes off in place of its value at base."),
		yamldoc.Key("label", &k.label, labelRule(), "The name of its curve, under show_legs."),
	}, k.fields(), termFields(terms.OfLeg, &k.own))
}

func (l *loader) leg(spec *figure.Spec, written yamldoc.At[*legKeys]) figure.Leg {
	k := written.Value
	leg := figure.Leg{Terms: k.own, Quantity: k.quantity.Or(1), Premium: k.premium.Pointer(), Look: k.look(), Pos: written.Pos}
	if pos := cmp.Or(k.label.Pos, k.colour.Pos, k.dash.Pos, k.width.Pos); pos != (diag.Pos{}) && !spec.ShowLegs {
		l.Problems.Add(pos, "this is for the leg's own curve, which is not drawn; write show_legs: true, or remove it")
	} else if k.label.OK {
		leg.Label = new(l.expand(k.label, &figure.Spec{Base: slices.Concat(spec.Base, k.own), Style: spec.Style}, false))
	}
	var allowed []*terms.Def
	switch legTypes[k.kind.Value] {
	case "stock":
		leg.Instrument = strategy.Stock
	case "cash":
		leg.Instrument, allowed = strategy.Cash, []*terms.Def{terms.Time, terms.Rate}
	default:
		if k.kind.OK {
			leg.Terms = append(leg.Terms, terms.Term{Def: terms.Type, Word: k.kind.Value, Pos: k.kind.Pos})
		}
		if payoff, _ := k.own.Find(terms.Payoff); k.premium.Value < 0 && payoff.Custom == nil {
			l.Problems.Add(k.premium.Pos, "a premium is the price of one option; write it without the minus, and a negative quantity for a short leg")
		}
		return leg
	}
	for _, t := range k.own {
		if !slices.Contains(allowed, t.Def) {
			l.Problems.Add(t.Pos, "a %s leg has no %s; remove it", legTypes[k.kind.Value], t.Def.Name)
		} else if t.Def == terms.Time && t.Number < 0 {
			l.Problems.Add(t.Pos, "the time is negative; write when the bond pays, such as 1y")
		}
	}
	return leg
}

// ParseTerm reads one value that is written as in a scenario.
func ParseTerm(d *terms.Def, text string) (terms.Term, error) {
	node, problems := yamldoc.Parse("", text)
	reader := yamldoc.Reader{Problems: problems}
	var t terms.Term
	if node != nil {
		t, _ = termRule(d).Read(&reader, node)
	}
	if len(reader.Problems) > 0 {
		return t, errors.New(reader.Problems[0].Message)
	}
	return t, nil
}
