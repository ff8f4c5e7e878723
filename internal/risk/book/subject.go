package book

import (
	"errors"
	"fmt"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/sweep"
)

// sweepParams lists what a figure of a book can vary.
func sweepParams() []sweep.Param {
	return []sweep.Param{sweep.SpotShift, sweep.VolShift, sweep.Elapsed}
}

// sweepNames lists what a figure of a book can show, beside its parameters.
func sweepNames() []string {
	return append([]string{"pnl", "value"}, MeasureNames()[:WorstStress]...)
}

// A curve is what one bound name shows: a Measure below WorstStress, or one of these.
type curve int

const (
	pnlCurve   = curve(WorstStress) + iota
	paramCurve // plus the sweep.Param
)

func curveNamed(name string) (curve, error) {
	valid := sweepNames()
	for _, param := range sweepParams() {
		if name == param.String() {
			return paramCurve + curve(param), nil
		}
		valid = append(valid, param.String())
	}
	switch m := slices.Index(MeasureNames()[:WorstStress], name); {
	case m >= 0:
		return curve(m), nil
	case name == "value":
		return curve(MarketValue), nil
	case name == "pnl":
		return pnlCurve, nil
	}
	return 0, errors.New(diag.Unknown("measure of a book", name, valid))
}

// Bind makes a Book a [sweep.Subject]. Its measures are today's totals after a
// [Shock]; pnl is the gain from the unshifted market.
func (b *Book) Bind(x sweep.Axis, names []string) (sweep.Row, error) {
	if !slices.Contains(sweepParams(), x.Param) {
		return nil, fmt.Errorf("a book has no single %s to sweep; write spot_shift, vol_shift or elapsed", x.Param)
	}
	s := &sweeper{day: b.today, tenor: b.config.Stress.VolTenor, x: x}
	for _, name := range names {
		c, err := curveNamed(name)
		if err != nil {
			return nil, err
		}
		s.curves = append(s.curves, c)
		switch {
		case c == pnlCurve:
			s.unshiftedValues = b.unshiftedValues
			fallthrough
		case c == curve(MarketValue):
			s.needValues = true
		case c < pnlCurve:
			s.needGreeks = true
		}
	}
	s.values, s.greeks = make([]float64, len(x.Values)), make([]bsm.Greeks, len(x.Values))
	for c := range s.totals {
		s.totals[c] = make(sums, len(x.Values))
	}
	return s.row, nil
}

// A sweeper is a book bound to an axis.
type sweeper struct {
	day                    *day
	tenor                  VolTenor
	x                      sweep.Axis
	curves                 []curve
	needValues, needGreeks bool
	unshiftedValues        func() []float64 // nil unless pnl is wanted

	// The ladders are kept from row to row, for as long as their shifts hold.
	ladders      []ladder // by underlying
	ladderShifts []float64

	values []float64
	greeks []bsm.Greeks
	totals [pnlCurve + 1]sums
}

// field returns the part of the shock that param sets, or nil.
func (s *Shock) field(param sweep.Param) *float64 {
	switch param {
	case sweep.SpotShift:
		return &s.Spot
	case sweep.VolShift:
		return &s.Vol
	case sweep.Elapsed:
		return &s.Elapsed
	}
	return nil
}

func (s *sweeper) row(fixed []sweep.Setting, out [][]float64) {
	var shock Shock
	for _, setting := range fixed {
		if field := shock.field(setting.Param); field != nil {
			*field = setting.Value
		}
	}
	for _, total := range s.totals {
		clear(total)
	}
	switch {
	case !s.needValues && !s.needGreeks:
	case s.x.Param == sweep.SpotShift:
		s.revalue(shock, s.x.Values, 0)
	default:
		for j, x := range s.x.Values {
			*shock.field(s.x.Param) = x
			s.revalue(shock, []float64{shock.Spot}, j)
		}
	}
	for i, c := range s.curves {
		for j, x := range s.x.Values {
			if c < paramCurve {
				out[i][j] = s.totals[c][j].value()
				continue
			}
			*shock.field(s.x.Param) = x
			out[i][j] = *shock.field(sweep.Param(c - paramCurve))
		}
	}
}

// revalue sums the book at each spot shift into the totals, from the column on.
func (s *sweeper) revalue(shock Shock, spotShifts []float64, column int) {
	if !slices.Equal(spotShifts, s.ladderShifts) {
		s.ladders, s.ladderShifts = make([]ladder, len(s.day.Quotes)), slices.Clone(spotShifts)
	}
	for _, b := range s.day.blocks {
		l, q := &s.ladders[b.underlying], &s.day.Quotes[b.underlying]
		if l.prepared == nil {
			*l = betaLadder(q, spotShifts)
		}
		for i := b.start; i < b.end; i++ {
			s.add(i, q, shock, *l, column)
		}
	}
}

func (s *sweeper) add(leg int, q *market.Quote, shock Shock, l ladder, column int) {
	var c pricer
	c.set(&s.day.legs[leg], q, s.day.now())
	c.shift(s.tenor.atContract(shock, &c))
	values := s.values[:len(l.spots)]
	if s.needGreeks {
		c.greeksAt(l, s.greeks)
		for j, spot := range l.spots {
			values[j] = s.greeks[j].Value
			exposure := c.exposure(&s.greeks[j], spot)
			for m := CashDelta; m < WorstStress; m++ {
				// As in the report's totals, unless the option has no value at all here.
				if floats.Finite(exposure[m]) || !floats.Finite(values[j]) {
					s.totals[m][column+j].add(exposure[m])
				}
			}
		}
	} else {
		c.valuesAt(l, values)
	}
	for j, value := range values {
		s.totals[MarketValue][column+j].add(c.marketValue(value))
	}
	if s.unshiftedValues != nil {
		c.addPnL(s.unshiftedValues()[leg], shock, l, values, s.totals[pnlCurve][column:])
	}
}
