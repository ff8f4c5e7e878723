package sweep

import (
	"fmt"
	"math"
	"slices"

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
	at := locator{base: o, needsCost: slices.Contains(names, measure.PnL)}

	if x.Param == Spot && !math.IsNaN(o.Base.Vol) {
		ladder := bsm.NewLadder(x.Values)
		evaluator := measure.NewEvaluator(defs, o.Units == Market, len(x.Values))
		return func(fixed []Setting, out [][]float64) {
			evaluator.Along(at.point(fixed, Setting{Spot, x.Values[0]}), x.Values, ladder, out)
		}, nil
	}
	evaluator := measure.NewEvaluator(defs, o.Units == Market, 1)
	return func(fixed []Setting, out [][]float64) {
		for j, value := range x.Values {
			evaluator.At(at.point(fixed, Setting{x.Param, value}), out, j)
		}
	}, nil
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
	needsCost bool
	bought    param.Point // the contract whose Cost was last found
	costed    bool
	at        param.Point    // the latest
	dividends []bsm.Dividend // scratch
}

// point returns a point that holds until the next call.
func (l *locator) point(fixed []Setting, last Setting) *param.Point {
	at := &l.at
	*at = param.Point{Option: l.base.Base, Price: l.base.Price}
	for _, s := range fixed {
		at.Set(param.ID(s.Param), s.Value)
	}
	at.Set(param.ID(last.Param), last.Value)

	if l.needsCost {
		at.Cost = l.cost(at)
	}
	l.dividends = at.PassTime(l.dividends)
	at.ImplyMissingVol()
	return at
}

// cost is the value at base of the contract at a point.
func (l *locator) cost(at *param.Point) float64 {
	if !l.costed {
		l.bought = param.Point{Option: l.base.Base, Price: l.base.Price}
	}
	for _, id := range param.Agreed {
		if math.Float64bits(at.Get(id)) != math.Float64bits(l.bought.Get(id)) {
			l.bought.Set(id, at.Get(id))
			l.costed = false
		}
	}
	if !l.costed {
		l.bought.Option.Vol = l.base.Base.Vol
		l.bought.ImplyMissingVol()
		l.bought.Cost, l.costed = l.bought.Option.Value(), true
	}
	return l.bought.Cost
}
