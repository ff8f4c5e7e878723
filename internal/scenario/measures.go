package scenario

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
	"github.com/greekplot/greekplot/internal/option/formula"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/option/param"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/sweep"
)

type measureKeys struct {
	name, expr, label, unit, panel yamldoc.At[string]
	log                            yamldoc.At[bool]
	limits                         yamldoc.At[chart.Interval]
	levels                         yamldoc.At[[]float64]
	decimals                       yamldoc.At[int]
	ticks                          yamldoc.At[[]*tickKeys]
	hidden, extremes               yamldoc.At[bool]
	lookKeys
}

func (k *measureKeys) Fields() []yamldoc.Field {
	const mostLevels = 100
	value := yamldoc.Number(quantity.Ratio)
	levels := yamldoc.Then(yamldoc.NonEmpty(value), func(levels []float64) ([]float64, error) {
		if len(levels) > mostLevels {
			return nil, fmt.Errorf("there are %d levels; write at most %d", len(levels), mostLevels)
		}
		return levels, nil
	})
	name := yamldoc.Text()
	name.Schema = func() *yamldoc.Schema {
		return &yamldoc.Schema{AnyOf: []*yamldoc.Schema{measureNameSchema(), {Type: []string{"string"}}}}
	}
	return append([]yamldoc.Field{
		yamldoc.Key("name", &k.name, name, "A built-in measure, or a new name for expr.").Required("cash_gamma"),
		yamldoc.Key("expr", &k.expr, yamldoc.Text(), "Arithmetic in the parameters, the built-in measures and earlier expressions."),
		yamldoc.Key("label", &k.label, labelRule(), "The title of its panel, or its name within a shared one."),
		yamldoc.Key("unit", &k.unit, labelRule(), "What its axis says."),
		yamldoc.Key("panel", &k.panel, labelRule(), "Measures with the same panel share one, under this title."),
		yamldoc.Key("scale", &k.log, scaleRule(), "linear or log."),
		yamldoc.Key("range", &k.limits, yamldoc.Then(yamldoc.List(value), interval), "The lowest and highest value shown."),
		yamldoc.Key("levels", &k.levels, levels, "The values at which a contour figure draws lines."),
		yamldoc.Key("decimals", &k.decimals, yamldoc.Whole(0, 15), "Its decimals in a table."),
		yamldoc.Key("ticks", &k.ticks, ticksRule(), "Where the ticks of its scale are, each perhaps with a label."),
		yamldoc.Key("hidden", &k.hidden, yamldoc.Flag(), "It is only a step for later expressions."),
		yamldoc.Key("extremes", &k.extremes, yamldoc.Flag(), "The panel of pnl against spot states the greatest profit and loss."),
	}, k.fields()...)
}

func interval(ends []float64) (chart.Interval, error) {
	if len(ends) != 2 || ends[0] >= ends[1] {
		return chart.Interval{}, errors.New("this is not a range; write the low end and the high one, as in [0, 10]")
	}
	return chart.Interval{Low: ends[0], High: ends[1]}, nil
}

func measureNameSchema() *yamldoc.Schema {
	names := measure.Names(slices.Concat(measure.Named(), measure.OfBook()))
	slices.Sort(names)
	return &yamldoc.Schema{AnyOf: []*yamldoc.Schema{
		{Enum: slices.Compact(names)},
		{Type: []string{"string"}, Pattern: "^d(_(" + strings.Join(measure.DerivativeWords(), "|") + ")){1,3}$"},
	}}
}

// measureRule reads a name, or the keys of which a name is short for the first.
func measureRule() yamldoc.Rule[*measureKeys] {
	short := yamldoc.Then(yamldoc.Located(yamldoc.Text()), func(name yamldoc.At[string]) (*measureKeys, error) {
		return &measureKeys{name: name}, nil
	})
	short.Schema = measureNameSchema
	return yamldoc.ShortOrLong(short, yamldoc.Object[measureKeys]())
}

// need is a built-in measure or a parameter that a figure uses, and where.
type need struct {
	name string
	pos  diag.Pos
}

func defaultMeasures(spec *figure.Spec) (written []*measureKeys) {
	names := measure.Usual
	if spec.OfBook {
		names = []string{measure.PnL}
	} else if spec.Kind.IsField() {
		names = []string{measure.Value}
	}
	for _, name := range names {
		written = append(written, &measureKeys{name: yamldoc.At[string]{Value: name, Pos: spec.Pos, Given: true, OK: true}})
	}
	return written
}

// unreserved are built-in names that format 1 leaves free for an expression, which then hides them.
var unreserved = []string{terms.Barrier.Name, terms.Rebate.Name, terms.Steps.Name, measure.Boundary}

// measures resolves a figure's measures and returns what they ask of its subject.
func (l *loader) measures(spec *figure.Spec, written []*measureKeys) (needs []need) {
	lookup, params := measure.Lookup, terms.OfOption
	if spec.OfBook {
		lookup, params = measure.LookupOfBook, terms.OfBook
	}
	isParam := func(name string) bool { return slices.Contains(params, terms.Named(name)) && terms.Named(name).Numeric }
	defined := map[string]figure.Measure{}
	shown, hidden := map[[2]string]bool{}, map[string]string{}
	for _, k := range written {
		if k == nil || !k.name.OK {
			continue
		}
		name := strings.ToLower(k.name.Value)
		m := figure.Measure{
			Measure: sweep.Measure{Name: name, Expr: k.expr.Value}, Column: name, Pos: k.name.Pos,
			Label: k.label.Pointer(), Unit: k.unit.Pointer(), Panel: k.panel.Value, Log: k.log.Value,
			Range: k.limits.Pointer(), Levels: k.levels.Value, Decimals: k.decimals.Pointer(),
			Ticks: l.measureTicks(spec, k), Look: k.look(), Extremes: k.extremes.Value,
		}
		def, unknown := lookup(name)
		earlier, isDefined := defined[name]
		switch {
		case shown[[2]string{name, m.Panel}], isDefined && k.expr.Given:
			l.Problems.Add(m.Pos, "the figure already has the measure %s; keep one", diag.Quote(name))
		case k.expr.Given && (unknown == nil || isParam(name)) && !slices.Contains(unreserved, name):
			l.Problems.Add(m.Pos, "%s is built in; give the expression another name", diag.Quote(name))
		case k.expr.Given && (name == "" || strings.TrimFunc(name, isNameCharacter) != "" || name[0] <= '9'):
			l.Problems.Add(m.Pos, "%s cannot name a measure; write letters, digits and _, and put the wording in label", diag.Quote(name))
		case k.expr.Given:
			for _, variable := range l.variables(k.expr) {
				if _, ok := defined[variable]; ok {
					continue
				}
				if _, err := lookup(variable); err != nil && !isParam(variable) {
					l.Problems.Add(k.expr.Pos, "%v", unknownVariable(variable, params, err))
				} else {
					needs = append(needs, need{variable, k.expr.Pos})
				}
			}
			m.Column, m.Expr = k.name.Value, l.withoutHidden(k.expr, hidden)
			defined[name] = m
		case isDefined:
			m.Expr, m.Column = earlier.Expr, earlier.Column
		case unknown != nil:
			l.Problems.Add(m.Pos, "%v", unknown)
		default:
			m.Def, needs = def, append(needs, need{name, m.Pos})
		}
		l.checkMeasureKeys(spec, k)
		if !k.hidden.Value {
			shown[[2]string{name, m.Panel}], spec.Measures = true, append(spec.Measures, m)
		} else if m.Expr != "" {
			hidden[name] = m.Expr
		}
	}
	if last := written[len(written)-1]; len(spec.Measures) == 0 && last != nil && last.hidden.Value {
		l.Problems.Add(last.hidden.Pos, "every measure is hidden; add one to show")
	}
	return needs
}

// A name with a bracket after it is a function's.
var nameOrCall = regexp.MustCompile(`\b[A-Za-z_]\w*(\s*\()?`)

// withoutHidden writes out each hidden expression that another uses, so that no
// later step need know of it and a label made from the source means something.
func (l *loader) withoutHidden(expr yamldoc.At[string], hidden map[string]string) string {
	whole := nameOrCall.ReplaceAllStringFunc(expr.Value, func(name string) string {
		if source, ok := hidden[strings.ToLower(name)]; ok {
			return "(" + source + ")"
		}
		return name
	})
	if whole != expr.Value && utf8.RuneCountInString(whole) > formula.MaxLength {
		l.Problems.Add(expr.Pos, "with its hidden measures written out, the expression passes the limit of 2,000 characters; show some of them")
		return expr.Value
	}
	return whole
}

func unknownVariable(name string, params []*terms.Def, asMeasure error) error {
	meant := map[string]string{"v": measure.Value}[name]
	if id, ok := param.ForShorthand(name); ok {
		meant = id.Def().Name
	}
	if meant != "" {
		return fmt.Errorf("unknown name %q in the expression; write %s", name, meant)
	}
	if nearest, ok := diag.Nearest(name, terms.Names(params)); ok && nearest != name && terms.Named(nearest).Numeric {
		return fmt.Errorf("unknown name %s in the expression; did you mean %q?", diag.Quote(name), nearest)
	}
	return fmt.Errorf("the expression has an %w", asMeasure)
}

// variables compiles an expression and returns the names that it uses.
func (l *loader) variables(expr yamldoc.At[string]) []string {
	if !expr.OK {
		return nil
	}
	compiled, err := formula.Compile(expr.Value)
	if err != nil {
		l.Problems.Add(expr.Pos, "%v", err)
		return nil
	}
	return compiled.Variables
}

func (l *loader) checkMeasureKeys(spec *figure.Spec, k *measureKeys) {
	l.refuseUnused(spec.Kind, k.Fields())
	if k.extremes.Value && spec.Kind.Takes("extremes") && (!strings.EqualFold(k.name.Value, measure.PnL) || spec.X != nil && spec.X.Def != terms.Spot) {
		l.Problems.Add(k.extremes.Pos, "the greatest profit and loss are those of pnl against spot; write that measure and axis, or remove extremes")
	}
	if k.log.Value && k.limits.OK && k.limits.Value.Low <= 0 {
		l.Problems.Add(k.limits.Pos, "a log scale cannot reach %g; write a range above 0", k.limits.Value.Low)
	}
}
