package measure

import (
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/option/param"
)

// depth is how much of the model a set of measures needs.
type depth uint8

const (
	nothing depth = iota
	valueOnly
	commonGreeks
	allDerivatives
)

// commonGreek is a field of bsm.Greeks, by its place there.
type commonGreek int

const theValue, uncommon commonGreek = 0, -1

func (d Def) commonGreek() commonGreek {
	return commonGreek(slices.IndexFunc([][]bsm.Param{{}, {spot}, {spot, spot}, {time}, {vol}, {rate}}, func(by []bsm.Param) bool {
		return slices.Equal(by, d.By)
	}))
}

// Evaluator computes a list of measures of any option, through package bsm.
// It is for one goroutine.
type Evaluator struct {
	defs   []Def
	common []commonGreek
	market bool
	depth  depth

	values      []float64
	greeks      []bsm.Greeks
	derivatives []bsm.Derivatives
}

// NewEvaluator prepares to compute defs, at up to width spots at a time.
func NewEvaluator(defs []Def, market bool, width int) *Evaluator {
	e := &Evaluator{defs: defs, market: market}
	for _, d := range defs {
		common := d.commonGreek()
		e.common = append(e.common, common)
		switch {
		case !d.IsDerivative():
		case common == theValue:
			e.depth = max(e.depth, valueOnly)
		case common == uncommon:
			e.depth = allDerivatives
		default:
			e.depth = max(e.depth, commonGreeks)
		}
	}
	switch e.depth {
	case valueOnly:
		e.values = make([]float64, width)
	case commonGreeks:
		e.greeks = make([]bsm.Greeks, width)
	case allDerivatives:
		e.derivatives = make([]bsm.Derivatives, width)
	}
	return e
}

// At sets out[i][column] to measure i at one point.
func (e *Evaluator) At(at *param.Point, out [][]float64, column int) {
	switch e.depth {
	case valueOnly:
		e.values[0] = at.Option.Value()
	case commonGreeks:
		e.greeks[0] = at.Option.Greeks()
	case allDerivatives:
		e.derivatives[0] = at.Option.Derivatives()
	}
	for i := range e.defs {
		if d := &e.defs[i]; d.IsDerivative() {
			e.readDerivative(i, at, out[i][column:column+1])
		} else {
			out[i][column] = d.Of(at)
		}
	}
}

// Along sets out[i] to measure i at each of the spots that ladder was made from.
// It overwrites the point's spot.
func (e *Evaluator) Along(at *param.Point, spots []float64, ladder *bsm.Ladder, out [][]float64) {
	switch e.depth {
	case valueOnly:
		at.Option.ValuesAt(ladder, e.values)
	case commonGreeks:
		at.Option.GreeksAt(ladder, e.greeks)
	case allDerivatives:
		at.Option.DerivativesAt(ladder, e.derivatives)
	}
	for i := range e.defs {
		d := &e.defs[i]
		if d.IsDerivative() {
			e.readDerivative(i, at, out[i])
			continue
		}
		for j, spot := range spots {
			at.Option.Spot = spot
			out[i][j] = d.Of(at)
		}
	}
}

func (e *Evaluator) readDerivative(i int, at *param.Point, out []float64) {
	d := &e.defs[i]
	if at.Expired && d.Count(spot)+d.Count(strike) < len(d.By) {
		clear(out)
		return
	}
	divisor := d.Divisor(Units{Market: e.market, Model: at.Option.Model})
	flips := d.Calendar
	switch e.depth {
	case valueOnly:
		copy(out, e.values)
	case commonGreeks:
		for j := range out {
			g := &e.greeks[j]
			out[j] = [...]float64{g.Value, g.Delta, g.Gamma, g.Theta, g.Vega, g.Rho}[e.common[i]]
		}
		flips += d.Count(time) // bsm.Greeks has theta in calendar time already
	case allDerivatives:
		for j := range out {
			out[j] = e.derivatives[j].Partial(d.By...)
		}
	}
	if flips%2 == 1 {
		divisor = -divisor
	}
	cost := 0.0
	if d.LessCost {
		cost = at.Cost
	}
	if divisor != 1 || cost != 0 {
		for j := range out {
			out[j] = (out[j]-cost)/divisor + 0 // adding 0 clears the sign of -0
		}
	}
}
