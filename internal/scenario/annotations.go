package scenario

import (
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
	"github.com/greekplot/greekplot/internal/option/terms"
)

type annotationKeys struct {
	places         []place
	y              yamldoc.At[*yamldoc.Node]
	label, measure yamldoc.At[string]
	series         yamldoc.At[*baseKeys]
}

// place is a key that says what an annotation is, with where it is.
type place struct {
	chart.Mark
	nodes yamldoc.At[[]*yamldoc.Node]
}

func (k *annotationKeys) Fields() []yamldoc.Field {
	mark := func(name string, kind chart.MarkKind, horizontal bool, help string) yamldoc.Field {
		return yamldoc.Each(name, yamldoc.List(yamldoc.Deferred()), help, func(nodes yamldoc.At[[]*yamldoc.Node]) {
			k.places = append(k.places, place{chart.Mark{Kind: kind, Horizontal: horizontal}, nodes})
		})
	}
	return []yamldoc.Field{
		mark("vline", chart.Line, false, "A vertical line at this x."),
		mark("hline", chart.Line, true, "A horizontal line at this y."),
		mark("band", chart.Band, false, "A band between two values of x."),
		mark("hband", chart.Band, true, "A band between two values of y."),
		mark("point", chart.Dot, false, "A dot on a curve at this x."),
		mark("tangent", chart.Tangent, false, "The tangent to a curve at this x."),
		yamldoc.Key("y", &k.y, yamldoc.Deferred(), "The height of a point that is not on a curve."),
		yamldoc.Key("label", &k.label, labelRule(), "Its text."),
		yamldoc.Key("measure", &k.measure, yamldoc.Text(), "The measure whose panel has it (default: every panel)."),
		yamldoc.Key("series", &k.series, yamldoc.Object[baseKeys](), "The curve of a point or tangent, such as {type: put} (default: the first)."),
	}
}

func (l *loader) annotation(spec *figure.Spec, written yamldoc.At[*annotationKeys]) figure.Annotation {
	k := written.Value
	if len(k.places) != 1 {
		l.Problems.Add(written.Pos, "an annotation is one thing; write exactly one of vline, hline, band, hband, point and tangent")
		return figure.Annotation{}
	}
	at := k.places[0]
	a := figure.Annotation{Mark: at.Mark, Measure: strings.ToLower(k.measure.Value)}
	a.Label = l.expand(k.label, spec.Base, spec.Series, false)
	isPoint := a.Kind == chart.Dot || a.Kind == chart.Tangent
	a.OnCurve = isPoint && !k.y.Given

	axis := spec.X
	if a.Horizontal {
		axis = spec.Y
	}
	switch nodes := at.nodes.Value; {
	case a.Kind == chart.Band && len(nodes) != 2:
		l.Problems.Add(at.nodes.Pos, "a band has two ends; write them as in [90, 110]")
	case a.Kind == chart.Band:
		a.At, a.To = l.coordinate(axis, nodes[0], false), l.coordinate(axis, nodes[1], false)
	case len(nodes) != 1:
		l.Problems.Add(at.nodes.Pos, "this takes one value; write an annotation for each, and the height of a point as y")
	default:
		a.At = l.coordinate(axis, nodes[0], true)
	}
	switch {
	case k.y.Given && a.Kind != chart.Dot:
		l.Problems.Add(k.y.Pos, "only a point has a y; remove it")
	case k.y.Given:
		a.Y = l.coordinate(spec.Y, k.y.Value, true)
	case a.OnCurve && spec.Kind.IsField():
		l.Problems.Add(at.nodes.Pos, "a %s has no curve to mark; write a point with its y, a line or a band", spec.Kind)
	}

	var names []string
	for _, m := range spec.Measures {
		names = append(names, m.Name)
	}
	if k.measure.OK && !slices.Contains(names, a.Measure) {
		l.Problems.Add(k.measure.Pos, "the figure has no panel for it: %s", diag.Unknown("measure", a.Measure, names))
	}
	if k.series.OK {
		a.Series = slices.IndexFunc(spec.Combinations(), func(series terms.List) bool {
			return !slices.ContainsFunc(k.series.Value.list, func(wanted terms.Term) bool {
				own, ok := series.Find(wanted.Def)
				return !ok || own.Data() != wanted.Data()
			})
		})
		if a.Series < 0 {
			l.Problems.Add(k.series.Pos, "no curve has these values; write ones from the figure's series")
		}
	}
	return a
}

// coordinate reads a place on an axis, or on a measure's scale if axis is nil.
func (l *loader) coordinate(axis *figure.Axis, node *yamldoc.Node, mustShow bool) float64 {
	if axis == nil {
		value, _ := yamldoc.Number(quantity.Ratio).Read(&l.Reader, node)
		return value
	}
	t, ok := termRule(axis.Def).Read(&l.Reader, node)
	if ends := chart.Extremes(axis.Values); ok && mustShow && (t.Number < ends.Low || t.Number > ends.High) {
		l.Problems.Add(node.Pos, "%s is off the %s axis; write a value from %g to %g", node.Text, axis.Def.Name, ends.Low, ends.High)
	}
	return t.Number
}
