package strategy

import (
	"math"
	"testing"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/testkit"
	"github.com/greekplot/greekplot/sweep"
)

var base = bsm.Option{Spot: 100, Strike: 95, Time: 0.8, Vol: 0.3, Rate: 0.05}

func at(t *testing.T, s sweep.Subject, name string, x sweep.Setting, fixed ...sweep.Setting) float64 {
	t.Helper()
	row, err := s.Bind(sweep.Axis{Param: x.Param, Values: []float64{x.Value}}, []string{name})
	if err != nil {
		t.Fatal(err)
	}
	out := [][]float64{{0}}
	row(fixed, out)
	return out[0][0]
}

// Put–call parity ties the stock's and the bond's formulas to the options'.
func TestPutStockAndBondMakeACall(t *testing.T) {
	put := base
	put.Type = bsm.Put
	for _, units := range []sweep.Units{sweep.Raw, sweep.Market} {
		synthetic := Strategy{Base: base, Units: units, Legs: []Leg{
			{Terms: put, Quantity: 1}, {Instrument: Stock, Terms: base, Quantity: 1}, {Instrument: Cash, Terms: base, Own: []sweep.Param{sweep.Time}, Quantity: -95},
		}}
		names := []string{"value", "pnl", "theta", "charm", "d_t_t_rate", "payoff_now", "time_value", "borrowing", "pde_residual", "omega", "elasticity_time", "elasticity_rate", "forward", "spot"}
		for _, d := range measure.Partials() {
			if d.Count(bsm.Strike)+d.Count(bsm.Yield) == 0 {
				names = append(names, d.Name)
			}
		}
		for _, name := range names {
			for _, elapsed := range []float64{0, 0.3, 2} {
				spot, later := sweep.Setting{Param: sweep.Spot, Value: 110}, sweep.Setting{Param: sweep.Elapsed, Value: elapsed}
				want := at(t, sweep.Option{Base: base, Units: units}, name, spot, later)
				if name != "pde_residual" || elapsed < base.Time {
					testkit.Near(t, name, at(t, synthetic, name, spot, later), want, 1e-10*(1+math.Abs(want)))
				}
			}
		}
	}
}

func TestLegsKeepTheirOwnTerms(t *testing.T) {
	near := base
	near.Time, near.Vol = 0.1, 0.5
	calendar := Strategy{Base: base, Legs: []Leg{
		{Terms: near, Own: []sweep.Param{sweep.Time, sweep.Vol}, Quantity: -2, Premium: new(7.0)}, {Terms: base, Quantity: 1},
	}}
	far := base
	far.Vol = 0.2
	vol := sweep.Setting{Param: sweep.Vol, Value: 0.2}
	testkit.Near(t, "value", at(t, calendar, "value", vol), far.Value()-2*near.Value(), 1e-12)
	far.Time -= 0.25
	testkit.Near(t, "pnl with the near leg expired", at(t, calendar, "pnl", vol, sweep.Setting{Param: sweep.Elapsed, Value: 0.25}), far.Value()-base.Value()-2*(5-7), 1e-12)
}

func TestCashEarnsTheRate(t *testing.T) {
	deposit := Strategy{Base: base, Legs: []Leg{{Instrument: Cash, Terms: base, Quantity: 100}}}
	later := sweep.Setting{Param: sweep.Elapsed, Value: 2}
	testkit.Near(t, "value", at(t, deposit, "value", later), 100*math.Exp(0.1), 1e-12)
	testkit.Near(t, "theta", at(t, deposit, "theta", later), 5*math.Exp(0.1), 1e-12)
}

func TestCancellingLegsGiveExactlyZero(t *testing.T) {
	put := base
	put.Type = bsm.Put
	forward := Strategy{Base: base, Legs: []Leg{{Terms: base, Quantity: 1}, {Terms: put, Quantity: -1}}}
	for spot := 60.0; spot < 140; spot += 7 {
		testkit.Near(t, "gamma", at(t, forward, "gamma", sweep.Setting{Value: spot}), 0, 0)
	}
	if _, err := forward.Bind(sweep.Linear(sweep.Spot, 1, 2, 2), []string{"d1"}); err == nil {
		t.Error("a strategy has a d1")
	}
}
