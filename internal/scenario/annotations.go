package scenario

import (
	"cmp"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
)

type annotationKeys struct {
	places               []place
	y, from, to          yamldoc.At[*yamldoc.Node]
	at, arrow            yamldoc.At[[]*yamldoc.Node]
	label, text, measure yamldoc.At[string]
	series               yamldoc.At[*curveName]
	colour               yamldoc.At[chart.Colour]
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
	byLabel := yamldoc.Then(yamldoc.Located(labelRule()), func(label yamldoc.At[string]) (*curveName, error) { return &curveName{label: label}, nil })
	return []yamldoc.Field{
		mark("vline", chart.Line, false, "A vertical line at this x."),
		mark("hline", chart.Line, true, "A horizontal line at this y."),
		mark("band", chart.Band, false, "A band between two values of x."),
		mark("hband", chart.Band, true, "A band between two values of y."),
		mark("point", chart.Dot, false, "A dot on a curve at this x."),
		mark("tangent", chart.Tangent, false, "The tangent to a curve at this x."),
		mark("fill", chart.Fill, false, "The area under a curve, between two values of x."),
		yamldoc.Key("text", &k.text, labelRule(), "Text that stands by itself."),
		yamldoc.Key("at", &k.at, yamldoc.List(yamldoc.Deferred()), "The x and y of a text's middle."),
		yamldoc.Key("arrow", &k.arrow, yamldoc.List(yamldoc.Deferred()), "The x and y that a text points at, or just the x of a place on a curve."),
		yamldoc.Key("from", &k.from, yamldoc.Deferred(), "The x at which a tangent starts."),
		yamldoc.Key("to", &k.to, yamldoc.Deferred(), "The x at which a tangent ends."),
		yamldoc.Key("color", &k.colour, colourRule(), "Its colour."),
		yamldoc.Key("y", &k.y, yamldoc.Deferred(), "The height of a point that is not on a curve."),
		yamldoc.Key("label", &k.label, labelRule(), "Its text."),
		yamldoc.Key("measure", &k.measure, yamldoc.Text(), "The measure whose panel has it (default: every panel, or the first for text)."),
		yamldoc.Key("series", &k.series, yamldoc.ShortOrLong(byLabel, yamldoc.Object[curveName]()), "Its curve, such as {type: put} or {label: Long} (default: the first)."),
	}
}

func (l *loader) annotation(spec *figure.Spec, written yamldoc.At[*annotationKeys]) (a figure.Annotation) {
	k := written.Value
	switch {
	case len(k.places) == 0 && k.text.Given:
		a = l.textMark(spec, written)
	case len(k.places) == 1 && !k.text.Given:
		a = l.placedMark(spec, k)
	case len(k.places) == 1 && !k.at.Given:
		l.Problems.Add(k.text.Pos, "text is an annotation by itself; write label for this one's words")
		return a
	default:
		l.Problems.Add(written.Pos, "an annotation is one thing; write exactly one of vline, hline, band, hband, point, tangent, fill and text")
		return a
	}
	a.Colour = k.colour.Value
	for key, pos := range yamldoc.Written(k.Fields()) {
		switch {
		case key == "y" && a.Kind != chart.Dot:
			l.Problems.Add(pos, "only a point has a y; remove it")
		case (key == "from" || key == "to") && a.Kind != chart.Tangent:
			l.Problems.Add(pos, "only a tangent has from and to; remove it")
		case (key == "at" || key == "arrow") && a.Kind != chart.Text:
			l.Problems.Add(pos, "only text has at and arrow; remove it")
		case key == "label" && a.Kind == chart.Text:
			l.Problems.Add(pos, "text needs no label; keep one")
		}
	}
	if k.measure.OK && l.checkPanel(spec, k.measure) {
		a.Measure = strings.ToLower(k.measure.Value)
	}
	if k.series.OK {
		a.Series, a.Named = l.findCurve(spec, k.series), true
	}
	return a
}

func (l *loader) placedMark(spec *figure.Spec, k *annotationKeys) figure.Annotation {
	at := k.places[0]
	a := figure.Annotation{Mark: at.Mark}
	a.Label = l.expand(k.label, spec, false)
	a.OnCurve = a.Kind == chart.Dot && !k.y.Given || a.Kind == chart.Tangent

	axis := spec.X
	if a.Horizontal {
		axis = spec.Y
	}
	switch nodes, spans := at.nodes.Value, a.Kind == chart.Band || a.Kind == chart.Fill; {
	case spans && len(nodes) != 2:
		l.Problems.Add(at.nodes.Pos, "a band or a fill has two ends; write them as in [90, 110]")
	case spans:
		a.At, a.To = l.coordinate(axis, nodes[0], false), l.coordinate(axis, nodes[1], false)
	case len(nodes) != 1:
		l.Problems.Add(at.nodes.Pos, "this takes one value; write an annotation for each, and the height of a point as y")
	default:
		a.At = l.coordinate(axis, nodes[0], true)
	}
	ends := chart.Extremes(spec.X.Values)
	switch {
	case (a.OnCurve || a.Kind == chart.Fill) && spec.Kind.IsField():
		l.Problems.Add(at.nodes.Pos, "a %s has no curve to mark; write a point with its y, a line or a band", spec.Kind)
	case a.Kind == chart.Dot && k.y.Given:
		a.Y = l.coordinate(spec.Y, k.y.Value, true)
	case a.Kind == chart.Fill && len(at.nodes.Value) == 2:
		if a.At, a.To = max(min(a.At, a.To), ends.Low), min(max(a.At, a.To), ends.High); a.At >= a.To {
			l.Problems.Add(at.nodes.Pos, "the fill covers none of the %s axis; write two values from %g to %g", spec.X.Def.Name, ends.Low, ends.High)
		}
	case a.Kind == chart.Tangent && (k.from.Given || k.to.Given):
		from, to := ends.Low, ends.High
		if spec.X.Descends {
			from, to = to, from
		}
		if k.from.Given {
			from = l.coordinate(spec.X, k.from.Value, true)
		}
		if k.to.Given {
			to = l.coordinate(spec.X, k.to.Value, true)
		}
		if a.Reach = new(chart.Extremes([]float64{from, to})); from == to || !a.Reach.Holds(a.At) {
			l.Problems.Add(cmp.Or(k.from.Pos, k.to.Pos), "the tangent would not reach its own point; write from and to on either side of it")
		}
	}
	return a
}

func (l *loader) textMark(spec *figure.Spec, written yamldoc.At[*annotationKeys]) figure.Annotation {
	k := written.Value
	a := figure.Annotation{Mark: chart.Mark{Kind: chart.Text, Label: l.expand(k.text, spec, false)}}
	if len(spec.Measures) > 0 {
		a.Measure = spec.Measures[0].Name // its height is on one measure's scale
	}
	if at := k.at.Value; len(at) == 2 {
		a.At, a.Y = l.coordinate(spec.X, at[0], true), l.coordinate(spec.Y, at[1], true)
	} else {
		l.Problems.Add(cmp.Or(k.at.Pos, written.Pos), "text stands at an x and a y; write them as in at: [70, 30]")
	}
	switch tip := k.arrow.Value; {
	case !k.arrow.Given:
	case len(tip) == 2:
		a.Arrow = &chart.Point{X: l.coordinate(spec.X, tip[0], true), Y: l.coordinate(spec.Y, tip[1], true)}
	case len(tip) == 1 && !spec.Kind.IsField():
		a.Arrow, a.OnCurve = &chart.Point{X: l.coordinate(spec.X, tip[0], true)}, true
	default:
		l.Problems.Add(k.arrow.Pos, "an arrow ends at an x and a y; write them as in [95, 12]")
	}
	return a
}

// checkPanel reports whether the figure shows a measure.
func (l *loader) checkPanel(spec *figure.Spec, measure yamldoc.At[string]) bool {
	var names []string
	for _, m := range spec.Measures {
		names = append(names, m.Name)
	}
	name := strings.ToLower(measure.Value)
	if !slices.Contains(names, name) {
		l.Problems.Add(measure.Pos, "the figure has no panel for it: %s", diag.Unknown("measure", name, names))
	}
	return slices.Contains(names, name)
}

func (l *loader) findCurve(spec *figure.Spec, name yamldoc.At[*curveName]) int {
	var labels []string
	for i, c := range spec.Curves() {
		if name.Value.names(c) {
			return i
		} else if c.Label != nil {
			labels = append(labels, *c.Label)
		}
	}
	if label := name.Value.label; label.Given && labels != nil && !slices.Contains(labels, label.Value) {
		l.Problems.Add(label.Pos, "%s", diag.Unknown("curve", label.Value, labels))
	} else {
		l.Problems.Add(name.Pos, "no curve has these values; write ones from the figure's series")
	}
	return 0
}

// coordinate reads a place on an axis, or on a measure's scale if axis is nil.
func (l *loader) coordinate(axis *figure.Axis, node *yamldoc.Node, mustShow bool) float64 {
	if axis == nil {
		value, _ := yamldoc.Number(quantity.Ratio).Read(&l.Reader, node)
		return value
	}
	t, ok := termRule(axis.Def).Read(&l.Reader, node)
	if ends := chart.Extremes(axis.Values); ok && mustShow && !axis.Holds(t.Number) {
		l.Problems.Add(node.Pos, "%s is off the %s axis; write a value from %g to %g", node.Text, axis.Def.Name, ends.Low, ends.High)
	}
	return t.Number
}
