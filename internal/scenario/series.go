package scenario

import (
	"fmt"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
	"github.com/greekplot/greekplot/internal/option/param"
	"github.com/greekplot/greekplot/internal/option/terms"
)

// seriesKeys is lists of values to combine, or else a list of curves.
type seriesKeys struct {
	dimensions []figure.Dimension
	curves     []yamldoc.At[*curveKeys]
}

func (k *seriesKeys) Fields() (fields []yamldoc.Field) {
	for _, d := range terms.All {
		rule := yamldoc.Then(yamldoc.NonEmpty(termRule(d)), distinct)
		fields = append(fields, yamldoc.Each(d.Name, rule, help(d), func(values yamldoc.At[figure.Dimension]) {
			if values.OK {
				k.dimensions = append(k.dimensions, values.Value)
			}
		}))
	}
	return fields
}

func distinct(values []terms.Term) (figure.Dimension, error) {
	seen := map[string]bool{}
	for _, t := range values {
		if seen[t.Data()] {
			return nil, fmt.Errorf("the list has %s twice; keep one", diag.Quote(t.Data()))
		}
		seen[t.Data()] = true
	}
	return values, nil
}

func seriesRule() yamldoc.Rule[*seriesKeys] {
	curve := yamldoc.Located(yamldoc.Object[curveKeys]())
	list := yamldoc.Then(yamldoc.NonEmpty(curve), func(curves []yamldoc.At[*curveKeys]) (*seriesKeys, error) {
		if len(curves) > maxSeries {
			return nil, fmt.Errorf("the list has more than the limit of %d series; shorten it", maxSeries)
		}
		return &seriesKeys{curves: curves}, nil
	})
	list.Schema = func() *yamldoc.Schema { return &yamldoc.Schema{Type: []string{"array"}, Items: curve.Schema()} }
	return yamldoc.MapOrList(yamldoc.Object[seriesKeys](), list)
}

// curveName is the keys that tell one curve from another.
type curveName struct {
	own          terms.List
	label, panel yamldoc.At[string]
	quantity     yamldoc.At[float64]
}

func (k *curveName) Fields() []yamldoc.Field {
	return append([]yamldoc.Field{
		yamldoc.Key("label", &k.label, labelRule(), "The curve's name."),
		yamldoc.Key("panel", &k.panel, labelRule(), "The title of a panel for it and any others that name it. A curve with none is in every panel."),
		yamldoc.Key("quantity", &k.quantity, yamldoc.Number(quantity.Number), "How many are held; negative when short (default 1)."),
	}, termFields(terms.All, &k.own)...)
}

// names reports whether a curve has all that was written.
func (k *curveName) names(c figure.Curve) bool {
	return (!k.label.Given || c.Label != nil && strings.EqualFold(*c.Label, k.label.Value)) && k.quantity.Or(c.Quantity) == c.Quantity &&
		(!k.panel.Given || strings.EqualFold(c.Panel, k.panel.Value)) &&
		!slices.ContainsFunc(k.own, func(wanted terms.Term) bool {
			own, ok := c.Terms.Find(wanted.Def)
			return !ok || own.Data() != wanted.Data()
		})
}

type curveKeys struct {
	curveName
	lookKeys
	legs yamldoc.At[[]yamldoc.At[*legKeys]]
}

func (k *curveKeys) Fields() []yamldoc.Field {
	legs := yamldoc.Key("legs", &k.legs, yamldoc.NonEmpty(yamldoc.Located(yamldoc.Object[legKeys]())), "Its own strategy, in place of the figure's.")
	return append(append(k.curveName.Fields(), legs), k.fields()...)
}

// series gives a figure its curves. Each that is listed has a value for whatever any of them sets.
func (l *loader) series(spec *figure.Spec, k *seriesKeys) {
	if k == nil {
		return
	}
	spec.Series = k.dimensions
	for _, written := range k.curves {
		for _, t := range written.Value.own {
			if i := slices.IndexFunc(spec.Series, func(d figure.Dimension) bool { return d[0].Def == t.Def }); i >= 0 {
				spec.Series[i] = append(spec.Series[i], t)
			} else {
				spec.Series = append(spec.Series, figure.Dimension{t})
			}
		}
	}
	for _, written := range k.curves {
		c := l.curve(spec, written)
		if own := written.Value.panel; own.OK && c.Label == nil && k.curvesIn(own.Value) == 1 {
			c.Label = new(c.Panel)
		}
		twin := curveName{label: yamldoc.At[string]{Given: c.Label != nil && *c.Label != ""}, panel: yamldoc.At[string]{Given: c.Panel != "", Value: c.Panel}}
		if twin.label.Given {
			twin.label.Value = *c.Label
		} else {
			twin.own, twin.quantity = c.Terms, yamldoc.At[float64]{Value: c.Quantity, OK: true}
		}
		// Legs tell curves apart too, as does steps: none against an axis of steps.
		alike := func(other *curveKeys) bool {
			return !written.Value.legs.Given && !other.legs.Given && written.Value.own.Has(terms.Steps) == other.own.Has(terms.Steps)
		}
		if i := slices.IndexFunc(spec.Listed, twin.names); i >= 0 && (twin.label.Given || alike(k.curves[i].Value)) {
			l.Problems.Add(written.Pos, "nothing tells this curve from the one on line %d; give it a label of its own", k.curves[i].Pos.Line)
		}
		spec.Listed = append(spec.Listed, c)
	}
	if i := slices.IndexFunc(k.curves, func(c yamldoc.At[*curveKeys]) bool { return c.Value.legs.Given }); i < 0 {
		return
	} else if spec.OfBook {
		l.Problems.Add(k.curves[i].Value.legs.Pos, "a curve of the book has no legs of its own; remove legs or of")
	} else if spec.ShowLegs && k.curvesIn("") == len(k.curves) {
		l.Problems.Add(k.curves[i].Value.legs.Pos, "show_legs draws one strategy's legs in a panel; give each curve a panel, as in panel: Straddle, or remove show_legs")
	}
	l.strategies(spec, k.curves)
}

// curvesIn counts the curves that name a panel.
func (k *seriesKeys) curvesIn(panel string) (count int) {
	for _, c := range k.curves {
		if c.Value.panel.Value == panel {
			count++
		}
	}
	return count
}

// strategies gathers the legs of every curve into the figure's, where they are checked as any others.
func (l *loader) strategies(spec *figure.Spec, curves []yamldoc.At[*curveKeys]) {
	usual := spec.Legs
	spec.Legs = nil
	for i, written := range curves {
		var legs []figure.Leg
		for _, leg := range written.Value.legs.Value {
			legs = append(legs, l.leg(spec, leg))
		}
		if legs == nil && usual == nil {
			legs = []figure.Leg{{Quantity: 1, Pos: written.Pos}}
		} else if legs == nil {
			legs = usual
		}
		for _, leg := range legs {
			spec.Listed[i].Legs, spec.Legs = append(spec.Listed[i].Legs, len(spec.Legs)), append(spec.Legs, leg)
		}
		if !written.Value.label.Given && spec.Listed[i].Label == nil {
			l.Problems.Add(written.Pos, "curves that are strategies go by name; give this one a label")
		}
	}
}

func (l *loader) curve(spec *figure.Spec, written yamldoc.At[*curveKeys]) figure.Curve {
	k := written.Value
	// Any curve has a quantity, though among figures only a hedge does.
	l.refuseUnused(spec.Kind, slices.DeleteFunc(k.Fields(), func(f yamldoc.Field) bool { return f.Name() == "quantity" }))
	c := figure.Curve{Quantity: k.quantity.Or(1), Look: k.look()}
	if k.quantity.Given && spec.OfBook {
		l.Problems.Add(k.quantity.Pos, "a book's positions have their own quantities; remove this one")
	}
	all := slices.Concat(spec.Base, k.own)
	for _, dimension := range spec.Series {
		t, set := all.Find(dimension[0].Def)
		if !set {
			t = terms.Term{Def: dimension[0].Def, Pos: written.Pos}
		}
		if !set && t.Def.Need != param.ZeroByDefault && !((t.Def == terms.Strike || t.Def == terms.Barrier) && !slices.Contains(all.Missing(), t.Def)) {
			l.Problems.Add(written.Pos, "another curve has a %s and this one has none; write it here or in base", t.Def.Name)
		}
		c.Terms = append(c.Terms, t)
	}
	if k.panel.OK {
		c.Panel = l.expand(k.panel, &figure.Spec{Base: all, Style: spec.Style}, false)
	}
	if k.label.OK {
		c.Label = new(l.expand(k.label, &figure.Spec{Base: all, Style: spec.Style}, false))
	}
	return c
}
