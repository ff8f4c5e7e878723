package strategy

import (
	"slices"

	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/sweep"
)

// boundLeg is a leg with its latest values, in raw units and per unit held.
type boundLeg struct {
	Leg
	row      sweep.Row
	values   [][]float64
	computed [][]float64 // what the row fills: the values, or if flat one of each
	flat     bool        // the leg sets the swept parameter itself, so it has one value
	pnl      int         // index of the values that Premium comes off, or -1
	fixed    []sweep.Setting
}

func (l Leg) bind(x sweep.Axis, names []string, market func(sweep.Option) sweep.Subject) (*boundLeg, error) {
	b := &boundLeg{Leg: l, flat: slices.Contains(l.Own, x.Param), pnl: -1}
	b.values = newRows(len(names), len(x.Values))
	if b.computed = b.values; b.flat {
		b.computed = newRows(len(names), 1)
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
	return b, err
}

func fill(row []float64, value float64) {
	for j := range row {
		row[j] = value
	}
}

func (b *boundLeg) evaluate(fixed []sweep.Setting) {
	b.fixed = slices.DeleteFunc(append(b.fixed[:0], fixed...), func(s sweep.Setting) bool { return slices.Contains(b.Own, s.Param) })
	b.row(b.fixed, b.computed)
	for i := 0; b.flat && i < len(b.values); i++ {
		fill(b.values[i], b.computed[i][0])
	}
	if b.pnl >= 0 {
		for j := range b.values[b.pnl] {
			b.values[b.pnl][j] -= *b.Premium
		}
	}
}
