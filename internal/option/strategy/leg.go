package strategy

import (
	"slices"

	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/sweep"
)

// boundLeg is a leg with its latest values, in raw units and per unit held.
type boundLeg struct {
	Leg
	row    sweep.Row
	values [][]float64
	flat   bool // the leg sets the swept parameter itself, so it has one value
	pnl    int  // index of the values that Premium comes off, or -1
	fixed  []sweep.Setting
}

func (l Leg) bind(x sweep.Axis, names []string, market func(sweep.Option) sweep.Subject) (*boundLeg, error) {
	b := &boundLeg{Leg: l, flat: slices.Contains(l.Own, x.Param), pnl: -1}
	if b.flat {
		x = sweep.Axis{Param: sweep.Price, Values: []float64{0}} // moves nothing
	}
	if i := slices.Index(names, measure.PnL); i >= 0 && l.Premium != nil {
		names = slices.Clone(names)
		names[i], b.pnl = measure.Value, i
	}
	subject := market(sweep.Option{Base: l.Terms})
	if l.Instrument != Option {
		subject = linear(l)
	}
	var err error
	b.row, err = subject.Bind(x, names)
	b.values = newRows(len(names), len(x.Values))
	return b, err
}

func (b *boundLeg) evaluate(fixed []sweep.Setting) {
	b.fixed = slices.DeleteFunc(append(b.fixed[:0], fixed...), func(s sweep.Setting) bool { return slices.Contains(b.Own, s.Param) })
	b.row(b.fixed, b.values)
	if b.pnl >= 0 {
		for j := range b.values[b.pnl] {
			b.values[b.pnl][j] -= *b.Premium
		}
	}
}

func (b *boundLeg) at(name, j int) float64 {
	if b.flat {
		j = 0
	}
	return b.values[name][j]
}
