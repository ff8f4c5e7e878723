package strategy

import (
	"math"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/option/param"
	"github.com/greekplot/greekplot/sweep"
)

// linear is a leg of stock or cash as a subject.
type linear Leg

// Bind implements sweep.Subject for the additive measures and the parameters.
func (l linear) Bind(x sweep.Axis, names []string) (sweep.Row, error) {
	var readers []func(*param.Point) float64
	var moves []bool
	for _, name := range names {
		read, err := l.reader(name)
		if err != nil {
			return nil, err
		}
		readers, moves = append(readers, read), append(moves, l.moves(x.Param, name))
	}
	at := new(param.Point)
	return func(fixed []sweep.Setting, out [][]float64) {
		*at = param.Point{Option: l.Terms}
		for _, s := range fixed {
			at.Set(param.ID(s.Param), s.Value)
		}
		for i, read := range readers {
			for j, value := range x.Values {
				at.Set(param.ID(x.Param), value)
				if out[i][j] = read(at); !moves[i] {
					fill(out[i], out[i][0])
					break
				}
			}
		}
	}, nil
}

// moves reports whether a parameter may change what a name reads.
func (l linear) moves(p sweep.Param, name string) bool {
	def, err := measure.Lookup(name)
	switch {
	case err != nil:
		return name == p.String() || p == sweep.Elapsed
	case name == "pde_residual":
		return true
	case l.Instrument == Stock:
		return p == sweep.Spot && len(def.By) == 0
	}
	return (p == sweep.Rate || p == sweep.Time || p == sweep.Elapsed) && def.Count(bsm.Rate)+def.Count(bsm.Time) == len(def.By)
}

func (l linear) isBond() bool { return l.Instrument == Cash && slices.Contains(l.Own, sweep.Time) }

func (l linear) reader(name string) (func(*param.Point) float64, error) {
	value := func(at *param.Point) float64 { return l.partial(at, nil, 0) }
	payoff := func(at *param.Point) float64 {
		if l.isBond() {
			return 1
		}
		return value(at)
	}
	switch name {
	case sweep.Time.String():
		return func(at *param.Point) float64 {
			if !l.isBond() {
				return 0
			}
			return max(0, param.TimeLeft(at.Option.Time, at.Elapsed))
		}, nil
	case "payoff_now":
		return payoff, nil
	case "time_value":
		return func(at *param.Point) float64 { return value(at) - payoff(at) }, nil
	case "borrowing":
		return func(at *param.Point) float64 {
			if l.Instrument == Stock {
				return 0
			}
			return -value(at)
		}, nil
	case "pde_residual":
		// A stock falls short of the equation by the income that it pays out.
		return func(at *param.Point) float64 {
			switch o := at.Option; {
			case l.Instrument == Cash:
				return 0
			case o.Asset == bsm.Future:
				return -o.Rate * o.Spot
			default:
				return -o.Yield * o.Spot
			}
		}, nil
	}
	if def, ok := measure.Variable(name); ok {
		return func(at *param.Point) float64 { return orZero(def.Of(at)) }, nil
	}
	def, err := measure.Lookup(name)
	cost := 0.0
	if def.LessCost {
		cost = value(&param.Point{Option: l.Terms})
	}
	return func(at *param.Point) float64 { return l.partial(at, def.By, def.Calendar) - cost }, err
}

func (l linear) partial(at *param.Point, by []bsm.Param, calendar int) float64 {
	order := len(by)
	if l.Instrument == Stock {
		switch {
		case order == 0:
			return at.Option.Spot
		case order == 1 && by[0] == bsm.Spot:
			return 1
		}
		return 0
	}
	var count [bsm.Yield + 1]int
	for _, p := range by {
		count[p]++
	}
	inRate, inTime := count[bsm.Rate], count[bsm.Time]
	term := -at.Elapsed
	if l.isBond() {
		if term = param.TimeLeft(at.Option.Time, at.Elapsed); term < 0 {
			return discountPartial(0, 0, order, 0) // it has paid its 1
		}
	}
	if inRate+inTime < order {
		return 0
	}
	return float64(1-calendar%2*2) * discountPartial(at.Option.Rate, term, inRate, inTime)
}

// discountPartial differentiates e^(−rate·term), by the product rule.
func discountPartial(rate, term float64, inRate, inTime int) float64 {
	if inRate == 0 {
		return math.Pow(-rate, float64(inTime)) * math.Exp(-rate*term)
	}
	result := -term * discountPartial(rate, term, inRate-1, inTime)
	if inTime > 0 {
		result -= float64(inTime) * discountPartial(rate, term, inRate-1, inTime-1)
	}
	return result
}
