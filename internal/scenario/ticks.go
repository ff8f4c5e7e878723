package scenario

import (
	"fmt"
	"slices"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/option/terms"
)

type tickKeys struct {
	at    yamldoc.At[*yamldoc.Node]
	label yamldoc.At[string]
}

func (k *tickKeys) Fields() []yamldoc.Field {
	return []yamldoc.Field{
		yamldoc.Key("at", &k.at, yamldoc.Deferred(), "Where the tick is.").Required("100"),
		yamldoc.Key("label", &k.label, labelRule(), "Its text, in place of its number."),
	}
}

// ticksRule reads places, each of which may have a label. An empty list asks for none.
func ticksRule() yamldoc.Rule[[]*tickKeys] {
	const most = 100
	place := yamldoc.Then(yamldoc.Located(yamldoc.Deferred()), func(at yamldoc.At[*yamldoc.Node]) (*tickKeys, error) { return &tickKeys{at: at}, nil })
	return yamldoc.Then(yamldoc.List(yamldoc.ShortOrLong(place, yamldoc.Object[tickKeys]())), func(ticks []*tickKeys) ([]*tickKeys, error) {
		if len(ticks) > most {
			return nil, fmt.Errorf("there are %d ticks; write at most %d", len(ticks), most)
		}
		return ticks, nil
	})
}

// ticks reads each place by a function that reports its own faults.
func (l *loader) ticks(spec *figure.Spec, written yamldoc.At[[]*tickKeys], place func(*yamldoc.Node) float64) []chart.Tick {
	if !written.OK {
		return nil
	}
	ticks := []chart.Tick{}
	for _, k := range written.Value {
		before := len(l.Problems)
		tick := chart.Tick{At: place(k.at.Value)}
		if k.label.OK {
			tick.Label = new(l.expand(k.label, spec, false))
		}
		if len(l.Problems) > before {
			continue
		}
		if slices.ContainsFunc(ticks, func(other chart.Tick) bool { return other.At == tick.At }) {
			l.Problems.Add(k.at.Pos, "there is already a tick at %s; keep one", k.at.Value.Text)
		}
		ticks = append(ticks, tick)
	}
	return ticks
}

func (l *loader) measureTicks(spec *figure.Spec, k *measureKeys) []chart.Tick {
	return l.ticks(spec, k.ticks, func(node *yamldoc.Node) float64 {
		at, ok := yamldoc.Number(quantity.Ratio).Read(&l.Reader, node)
		if ok && k.log.Value && at <= 0 {
			l.Problems.Add(node.Pos, "a log scale cannot reach %s; write ticks above 0", node.Text)
		} else if ok && k.limits.OK && !k.limits.Value.Holds(at) {
			l.Problems.Add(node.Pos, "%s is outside the measure's range; remove the tick or widen the range", node.Text)
		}
		return at
	})
}

// number gives an axis of a figure that can be valued its unit, expression and ticks.
func (l *loader) number(spec *figure.Spec, axis *figure.Axis, k *axisKeys) {
	if axis == nil {
		return
	}
	before := len(l.Problems)
	switch {
	case k.unit.OK && k.show.Given:
		l.Problems.Add(k.unit.Pos, "the axis has both unit and show; keep one")
	case k.unit.OK && k.unit.Value.Dimension != axis.Def.Dimension:
		l.Problems.Add(k.unit.Pos, "%s is not counted in %s; remove unit, or write show with an expression", axis.Def.Name, k.unit.Value.Name)
	case k.ticks.Given && !spec.Kind.Takes("ticks"):
		l.Problems.Add(k.ticks.Pos, "a %s has no ticks; remove them, or write values", spec.Kind)
	}
	if axis.Unit, axis.Show = k.unit.Value, k.show.Value; k.show.OK {
		l.checkShow(spec, axis, k.show)
	}
	if len(l.Problems) > before {
		return
	}

	// Plain numbers that only make sense as the axis shows them, such as 30 days, are taken so.
	onAxis, asShown := true, true
	shownAt := map[*yamldoc.Node]float64{}
	for _, tick := range k.ticks.Value {
		t, ok := termRule(axis.Def).Read(&yamldoc.Reader{Decimal: l.Decimal, DecimalStated: l.DecimalStated}, tick.at.Value)
		at, found := spec.Locate(axis, t.Number)
		onAxis, asShown, shownAt[tick.at.Value] = onAxis && axis.Holds(t.Number), asShown && ok && !t.Marked && found, at
	}
	axis.Ticks = l.ticks(spec, k.ticks, func(node *yamldoc.Node) float64 {
		if asShown && !onAxis {
			return shownAt[node]
		}
		return l.coordinate(axis, node, true)
	})
}

func (l *loader) checkShow(spec *figure.Spec, axis *figure.Axis, show yamldoc.At[string]) {
	before := len(l.Problems)
	for _, name := range l.variables(show) {
		_, err := measure.Lookup(name)
		if d := terms.Named(name); spec.OfBook && d != axis.Def {
			l.Problems.Add(show.Pos, "a book has no single %s; write an expression in %s alone", diag.Quote(name), axis.Def.Name)
		} else if err != nil && !(slices.Contains(termsOf(spec), d) && d.Numeric) {
			l.Problems.Add(show.Pos, "%v", unknownVariable(name, termsOf(spec), err))
		}
	}
	if len(l.Problems) > before {
		return
	}
	if err := spec.CheckShow(axis); err != nil {
		l.Problems.Add(show.Pos, "%v", err)
	}
}
