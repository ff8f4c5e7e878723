package sweep

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/option/param"
)

// Units says how derivatives are scaled.
type Units uint8

const (
	// Raw is per year and per 1.00.
	Raw Units = iota
	// Market is per day, and per point (0.01) of rate, yield and lognormal vol.
	Market
)

// Option is one option as a Subject. It offers the measures that the command
// "greekplot measures" lists. Its pnl is the value less that of Base, at the
// point's own strike, barrier and rebate. Once
// Elapsed passes its expiry it is its payoff.
type Option struct {
	Base  bsm.Option // with a Vol of NaN, the vol is implied from Price
	Price float64
	Units Units
}

// Bind implements Subject.
func (o Option) Bind(x Axis, names []string) (Row, error) {
	if !param.ID(x.Param).OfOption() {
		return nil, fmt.Errorf("an option has no parameter %s", x.Param)
	}
	checked := o
	if x.Param == Steps && len(x.Values) > 0 {
		checked.Base.Steps = int(math.Round(slices.Max(x.Values))) // a tree offers fewer measures
	}
	var defs []measure.Def
	for _, name := range names {
		def, err := checked.lookup(name)
		if err != nil {
			return nil, err
		}
		defs = append(defs, def)
	}
	row := o.closedForms(x, defs)
	if slices.Contains(names, measure.PnL) {
		return o.lessCost(row, x, names)
	}
	return row, nil
}

// closedForms compiles the measures that have one, and leaves the others to pointByPoint.
func (o Option) closedForms(x Axis, defs []measure.Def) Row {
	closed, open := newPart(defs, true), newPart(defs, false)
	compiled := measure.Compile(closed.defs, o.Units == Market, o.Base, param.ID(x.Param))
	if compiled == nil || x.Param == Spot && measure.PrefersLadder(defs, o.Base) {
		return o.pointByPoint(x, defs)
	}
	all := sync.OnceValue(func() Row { return o.pointByPoint(x, defs) })
	rest := sync.OnceValue(func() Row { return o.pointByPoint(x, open.defs) })
	edges := &declined{locator: locator{base: o}, x: x, defs: closed.defs}
	return func(fixed []Setting, out [][]float64) {
		start := edges.today(fixed)
		if start.Option.Steps != 0 || math.IsNaN(start.Option.Vol) && x.Param != Vol {
			all()(fixed, out)
			return
		}
		edges.fixed, edges.out, edges.columns = fixed, closed.of(out), edges.columns[:0]
		compiled.Along(start, x.Values, edges.out, edges.add)
		edges.evaluate()
		if len(open.defs) > 0 {
			rest()(fixed, open.of(out))
		}
	}
}

// A part is those of a list of measures that have a closed form, or those that have none.
type part struct {
	defs    []measure.Def
	indexes []int
	rows    [][]float64
}

func newPart(defs []measure.Def, closed bool) *part {
	p := &part{}
	for i, def := range defs {
		if def.HasClosedForm() == closed {
			p.defs, p.indexes = append(p.defs, def), append(p.indexes, i)
		}
	}
	return p
}

func (p *part) of(out [][]float64) [][]float64 {
	p.rows = p.rows[:0]
	for _, i := range p.indexes {
		p.rows = append(p.rows, out[i])
	}
	return p.rows
}

// pointByPoint serves any option. Spots go together, as they share an exercise boundary.
func (o Option) pointByPoint(x Axis, defs []measure.Def) Row {
	at := locator{base: o}
	if x.Param == Spot && !math.IsNaN(o.Base.Vol) {
		ladder := bsm.NewLadder(x.Values)
		evaluator := measure.NewEvaluator(defs, o.Units == Market, len(x.Values))
		return func(fixed []Setting, out [][]float64) {
			evaluator.Along(at.point(fixed, Setting{Spot, x.Values[0]}), x.Values, ladder, out)
		}
	}
	evaluator := measure.NewEvaluator(defs, o.Units == Market, 1)
	return func(fixed []Setting, out [][]float64) {
		for j, value := range x.Values {
			evaluator.At(at.point(fixed, Setting{x.Param, value}), out, j)
		}
	}
}

// lessCost takes from a row's pnl the value at base of each point's contract.
func (o Option) lessCost(row Row, x Axis, names []string) (Row, error) {
	agreed := func(p Param) bool { return slices.Contains(param.Agreed, param.ID(p)) }
	if !agreed(x.Param) {
		base := param.Point{Option: o.Base, Price: o.Price}
		x.Values = []float64{base.Get(param.ID(x.Param))}
	}
	valueAtBase, err := o.Bind(x, []string{measure.Value})
	costs, costed := [][]float64{make([]float64, len(x.Values))}, false
	var contract, bought []Setting
	return func(fixed []Setting, out [][]float64) {
		row(fixed, out)
		contract = slices.DeleteFunc(append(contract[:0], fixed...), func(s Setting) bool { return !agreed(s.Param) })
		if !costed || !slices.Equal(contract, bought) {
			valueAtBase(contract, costs)
			bought, costed = append(bought[:0], contract...), true
		}
		for i, name := range names {
			for j, last := 0, len(costs[0])-1; name == measure.PnL && j < len(out[i]); j++ {
				out[i][j] -= costs[0][min(j, last)]
			}
		}
	}, err
}

func (o Option) lookup(name string) (measure.Def, error) {
	if def, ok := measure.Variable(name); ok {
		return def, nil
	}
	def, err := measure.Lookup(name)
	if err != nil {
		return def, err
	}
	return def, def.CheckFor(o.Base)
}

// locator turns settings into the option that they describe.
type locator struct {
	base      Option
	at        param.Point    // the latest, which holds until the next is asked for
	dividends []bsm.Dividend // scratch
}

// today returns the point before any time has passed.
func (l *locator) today(fixed []Setting) *param.Point {
	l.at = param.Point{Option: l.base.Base, Price: l.base.Price}
	for _, s := range fixed {
		l.at.Set(param.ID(s.Param), s.Value)
	}
	return &l.at
}

func (l *locator) point(fixed []Setting, last Setting) *param.Point {
	at := l.today(fixed)
	at.Set(param.ID(last.Param), last.Value)
	l.dividends = at.PassTime(l.dividends)
	at.ImplyMissingVol()
	return at
}
