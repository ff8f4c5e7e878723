package scenario

import (
	"fmt"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
	"github.com/greekplot/greekplot/internal/option/ruler"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/sweep"
)

type axisKeys struct {
	param          yamldoc.At[*terms.Def]
	from, to, step yamldoc.At[*yamldoc.Node]
	values         yamldoc.At[[]*yamldoc.Node]
	points         yamldoc.At[int]
	log            yamldoc.At[bool]
	label, show    yamldoc.At[string]
	unit           yamldoc.At[terms.Unit]
	ticks          yamldoc.At[[]*tickKeys]
}

// sweepFields are the keys that give the values.
func (k *axisKeys) sweepFields() []yamldoc.Field {
	numeric := slices.DeleteFunc(slices.Clone(terms.All), func(d *terms.Def) bool { return !d.Numeric })
	name := func(d *terms.Def) string { return d.Name }
	param := yamldoc.Then(yamldoc.OneOf("parameter", terms.All, name), func(d *terms.Def) (*terms.Def, error) {
		if !d.Numeric {
			return nil, fmt.Errorf("%s is not a number, so no axis can sweep it; list its values under series", d.Name)
		}
		return d, nil
	})
	param.Schema = yamldoc.OneOf("parameter", numeric, name).Schema
	return []yamldoc.Field{
		yamldoc.Key("param", &k.param, param, "The parameter that the axis sweeps.").Required(terms.Spot.Name),
		yamldoc.Key("from", &k.from, yamldoc.Deferred(), "The first value."),
		yamldoc.Key("to", &k.to, yamldoc.Deferred(), "The last value."),
		yamldoc.Key("points", &k.points, pointsRule(), "How many values, with both ends."),
		yamldoc.Key("step", &k.step, yamldoc.Deferred(), "The distance between values, in place of points."),
		yamldoc.Key("values", &k.values, yamldoc.NonEmpty(yamldoc.Deferred()), "Every value, in place of from and to."),
		yamldoc.Key("scale", &k.log, scaleRule(), "linear or log."),
	}
}

func (k *axisKeys) Fields() []yamldoc.Field {
	return append(k.sweepFields(),
		yamldoc.Key("label", &k.label, labelRule(), "The axis's name, in place of the usual one."),
		yamldoc.Key("unit", &k.unit, unitRule(), "What its ticks count (default: the unit that it is written in)."),
		yamldoc.Key("show", &k.show, yamldoc.Text(), "An expression that rises or falls with the parameter, such as spot / strike, for its ticks to show."),
		yamldoc.Key("ticks", &k.ticks, ticksRule(), "Where its ticks are, each perhaps with a label."),
	)
}

func unitRule() yamldoc.Rule[terms.Unit] {
	return yamldoc.OneOf("unit", terms.Units, func(u terms.Unit) string { return u.Name })
}

// pointsRule leaves the limit to the figure, whose message gives the product.
func pointsRule() yamldoc.Rule[int] { return yamldoc.Whole(2, math.MaxInt32) }

func scaleRule() yamldoc.Rule[bool] {
	return yamldoc.Then(yamldoc.Word("scale", "linear", "log"), func(i int) (bool, error) { return i == 1, nil })
}

// plannedAxis is an axis whose size is known but whose values are not yet made,
// so that a limit can be checked first.
type plannedAxis struct {
	keys   *axisKeys
	stated terms.List // the ends, or every value
	step   float64
	count  float64
}

// planAxis returns nil for an axis that is absent or faulty.
func (l *loader) planAxis(written yamldoc.At[*axisKeys], defaultPoints int) *plannedAxis {
	k := written.Value
	if k == nil || !k.param.OK {
		return nil
	}
	before := len(l.Problems)
	a, nodes := &plannedAxis{keys: k}, k.values.Value
	switch {
	case k.values.Given && (k.from.Given || k.to.Given || k.step.Given || k.points.Given):
		l.Problems.Add(k.values.Pos, "the axis has values and also from, to, points or step; keep values or the others")
	case k.points.Given && k.step.Given:
		l.Problems.Add(k.step.Pos, "the axis has both points and step; keep one")
	case k.step.Given && k.log.Value:
		l.Problems.Add(k.step.Pos, "a log axis has no even step; write points")
	case k.from.Given && k.to.Given:
		nodes = []*yamldoc.Node{k.from.Value, k.to.Value}
	case !k.values.Given && written.OK:
		l.Problems.Add(written.Pos, "the axis has no range; write from and to, or values")
	}
	seen := map[float64]bool{}
	for _, node := range nodes {
		t, ok := termRule(k.param.Value).Read(&l.Reader, node)
		switch {
		case !ok:
		case k.log.Value && t.Number <= 0:
			l.Problems.Add(t.Pos, "a log axis cannot reach %s; write a value above 0, or scale: linear", node.Text)
		case t.Def == terms.Steps && t.Number == 0:
			l.Problems.Add(t.Pos, "a tree has at least one step; start the axis at 1")
		case seen[t.Number] && k.values.Given:
			l.Problems.Add(t.Pos, "the axis has %s twice; keep one", node.Text)
		case seen[t.Number]:
			l.Problems.Add(t.Pos, "the axis starts and ends at %s; write different ends, or values: [%[1]s]", node.Text)
		}
		a.stated, seen[t.Number] = append(a.stated, t), seen[t.Number] || ok
	}
	if len(l.Problems) > before || !written.OK {
		return nil
	}

	someMarked := slices.ContainsFunc(a.stated, func(t terms.Term) bool { return t.Marked })
	for _, t := range a.stated {
		if t.Def.Dimension != quantity.Number && !t.Marked && math.Abs(t.Number) > 1 && someMarked {
			l.Reader.Warnings.Add(t.Pos, "%g has no unit and the axis's other values do; write its own if it is not a plain number", t.Number)
		}
	}

	a.count = float64(k.points.Or(defaultPoints))
	if k.values.Given {
		a.count = float64(len(a.stated))
	} else if k.param.Value.Whole() && !k.step.Given {
		// Every whole number, if they are not too many: a sample would hide that odd and even differ.
		if all := math.Abs(a.stated[1].Number-a.stated[0].Number) + 1; all < a.count || !k.points.Given && !k.log.Value && all <= 3*a.count {
			a.count = all
		}
	} else if k.step.Given {
		step, ok := termRule(k.param.Value).Read(&l.Reader, k.step.Value)
		length := a.stated[1].Number - a.stated[0].Number
		if ok && (step.Number == 0 || math.Abs(step.Number) > math.Abs(length)*(1+1e-12)) {
			l.Problems.Add(step.Pos, "the step is %g and the range is %g long; write the distance between values, with its unit", step.Number, math.Abs(length))
		}
		if len(l.Problems) > before {
			return nil
		}
		a.step = math.Copysign(step.Number, length)
		a.count = max(math.Ceil(length/a.step*(1-1e-12)), 1) + 1
	}
	return a
}

func (a *plannedAxis) size() float64 {
	if a == nil {
		return 1
	}
	return a.count
}

// extremes returns the lowest and highest stated values.
func (a *plannedAxis) extremes() terms.List {
	if a == nil {
		return nil
	}
	low, high := a.stated[0], a.stated[0]
	for _, t := range a.stated {
		if t.Number < low.Number {
			low = t
		} else if t.Number > high.Number {
			high = t
		}
	}
	return terms.List{low, high}
}

// outline is the axis with only its extremes for values.
func (a *plannedAxis) outline() *figure.Axis {
	if a == nil {
		return nil
	}
	def, ends := a.keys.param.Value, a.extremes()
	descends := !a.keys.values.Given && a.stated[0].Number > a.stated[1].Number
	return &figure.Axis{Def: def, Written: a.stated, Label: a.keys.label.Pointer(), Descends: descends, Axis: sweep.Axis{
		Param: def.Param, Log: a.keys.log.Value, Values: []float64{ends[0].Number, ends[1].Number},
	}}
}

// fill gives an outline all of its values.
func (a *plannedAxis) fill(axis *figure.Axis) {
	if a == nil {
		return
	}
	from, to, count := a.stated[0].Number, a.stated[len(a.stated)-1].Number, int(a.count)
	switch {
	case a.keys.values.Given:
		axis.Values = nil
		for _, t := range a.stated {
			axis.Values = append(axis.Values, t.Number)
		}
	case axis.Log:
		axis.Rule(ruler.Geometric(from, to, count))
	case a.step != 0:
		// The last step is shorter where the range is not a whole number of them.
		whole := ruler.Even(from, from+a.step*float64(count-1), count)
		axis.Rule(ruler.Ruler{Count: count, At: func(i int) float64 {
			if i == count-1 {
				return to
			}
			return whole.At(i)
		}})
	default:
		axis.Rule(ruler.Even(from, to, count))
	}
	if axis.Def.Whole() {
		for i, value := range axis.Values {
			axis.Values[i] = math.Round(value)
		}
		axis.Values = slices.Compact(axis.Values)
	}
}
