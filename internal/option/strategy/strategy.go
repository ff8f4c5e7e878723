// Package strategy makes a sweep.Subject of several options, stock and cash.
package strategy

import (
	"fmt"
	"math"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/sweep"
)

// Instrument is what a leg holds.
type Instrument uint8

// The instruments. Cash is 1 today and earns the rate; with a time of its own
// it is a bond that pays 1 then.
const (
	Option Instrument = iota
	Stock
	Cash
)

// Leg is one holding.
type Leg struct {
	Instrument Instrument
	Terms      bsm.Option    // the strategy's base with the leg's own terms
	Own        []sweep.Param // the parameters it sets, which no axis or series moves
	Quantity   float64
	Premium    *float64 // paid per unit; nil means the value at Terms
}

// Strategy is a sum of legs.
type Strategy struct {
	Base  bsm.Option // what expressions see as the parameters
	Legs  []Leg
	Units sweep.Units
	// Market, if set, gives each option what it lacks, such as the vol at its strike.
	Market func(sweep.Option) sweep.Subject
}

// column is how one requested name is put together.
type column struct {
	def      measure.Def
	variable bool
	sum      int // index among the names asked of each leg
}

// Bind implements sweep.Subject.
func (s Strategy) Bind(x sweep.Axis, names []string) (sweep.Row, error) {
	var columns []column
	var asked, variables []string
	ask := func(name string) int {
		if !slices.Contains(asked, name) {
			asked = append(asked, name)
		}
		return slices.Index(asked, name)
	}
	for _, name := range names {
		if _, ok := measure.Variable(name); ok || name == "forward" {
			columns = append(columns, column{variable: true, sum: len(variables)})
			variables = append(variables, name)
			continue
		}
		def, err := measure.Lookup(name)
		switch {
		case err != nil:
			return nil, err
		case def.Elasticity:
			// In this order, so that the three are found from the column's sum.
			columns = append(columns, column{def: def, sum: len(asked)})
			asked = append(asked, "d_"+def.By[0].String(), def.By[0].String(), measure.Value)
		case def.Additive():
			columns = append(columns, column{def: def, sum: ask(name)})
		default:
			return nil, fmt.Errorf("%s belongs to one option and does not add across legs; leave it out or remove legs", name)
		}
	}
	base := s.Base
	if s.Market == nil {
		s.Market = func(o sweep.Option) sweep.Subject { return o }
		base.Vol = orZero(base.Vol) // NaN would ask for an implied vol
	}
	readVariables, err := s.Market(sweep.Option{Base: base}).Bind(x, variables)
	if err != nil {
		return nil, err
	}
	var legs []*boundLeg
	for _, leg := range s.Legs {
		bound, err := leg.bind(x, asked, s.Market)
		if err != nil {
			return nil, err
		}
		if leg.Quantity != 0 {
			legs = append(legs, bound)
		}
	}

	variableValues, scratch := newRows(len(variables), len(x.Values)), make([]float64, len(x.Values))
	return func(fixed []sweep.Setting, out [][]float64) {
		readVariables(fixed, variableValues)
		for _, leg := range legs {
			leg.evaluate(fixed)
		}
		for i, c := range columns {
			switch {
			case c.variable:
				copy(out[i], variableValues[c.sum])
			case c.def.Elasticity:
				sumElasticity(legs, c.sum, out[i], scratch)
			default:
				s.sum(legs, c, out[i], scratch)
			}
		}
	}, nil
}

func orZero(v float64) float64 {
	if math.IsNaN(v) {
		return 0
	}
	return v
}

// sum adds the legs. What is left when they cancel to rounding is 0, so that a
// forward's gamma is a flat line and not noise.
func (s Strategy) sum(legs []*boundLeg, c column, out, gross []float64) {
	const rounding = 4e-15
	gross = gross[:len(out)]
	clear(out)
	clear(gross)
	for _, leg := range legs {
		divisor := c.def.Divisor(measure.Units{Market: s.Units == sweep.Market, Model: leg.Terms.Model})
		for j, value := range leg.values[c.sum][:len(out)] {
			part := leg.Quantity * value
			if divisor != 1 {
				part /= divisor
			}
			out[j], gross[j] = out[j]+part, gross[j]+math.Abs(part)
		}
	}
	for j := range out {
		if math.Abs(out[j]) < rounding*gross[j] && !math.IsInf(gross[j], 0) {
			out[j] = 0
		}
	}
}

// sumElasticity is the elasticity of the whole when every leg's parameter
// changes in the same proportion.
func sumElasticity(legs []*boundLeg, first int, out, total []float64) {
	derivative, parameter, value := first, first+1, first+2
	clear(out)
	clear(total)
	for _, leg := range legs {
		for j := range out {
			if x := leg.values[parameter][j]; x != 0 {
				out[j] += leg.Quantity * leg.values[derivative][j] * x
			}
			total[j] += leg.Quantity * leg.values[value][j]
		}
	}
	for j := range out {
		if out[j] = out[j]/total[j] + 0; total[j] == 0 {
			out[j] = math.NaN()
		}
	}
}

func newRows(count, width int) [][]float64 {
	rows := make([][]float64, count)
	for i := range rows {
		rows[i] = make([]float64, width)
	}
	return rows
}
