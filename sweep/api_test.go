package sweep_test

import (
	"context"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/sweep"
)

type binder interface {
	Bind(sweep.Axis, []string) (sweep.Row, error)
}

// Programs rely on every name and signature below. Add to them, but change none.
var (
	_ = sweep.Setting{Param: sweep.Param(0), Value: float64(0)}
	_ = sweep.Axis{Param: sweep.Param(0), Values: []float64{}, Log: true}
	_ = sweep.Measure{Name: "", Expr: ""}
	_ = sweep.Series{Label: "", Subject: binder(nil), Fixed: []sweep.Setting{}}
	_ = sweep.Plan{X: sweep.Axis{}, Y: sweep.Axis{}, Series: []sweep.Series{}, Measures: []sweep.Measure{}, Jobs: int(0)}
	_ = sweep.Block{Series: int(0), Row: int(0), Column: int(0), Values: [][]float64{}}
	_ = sweep.Grid{Plan: sweep.Plan{}}

	_ binder        = sweep.Subject(nil)
	_ sweep.Subject = sweep.Option{Base: bsm.Option{}, Price: float64(0), Units: sweep.Units(0)}
	_ sweep.Row     = func([]sweep.Setting, [][]float64) {}

	_ func(sweep.Param, float64, float64, int) sweep.Axis        = sweep.Linear
	_ func(sweep.Param, float64, float64, int) sweep.Axis        = sweep.Logarithmic
	_ func(sweep.Plan, context.Context, func(sweep.Block)) error = sweep.Plan.Each
	_ func(sweep.Plan, context.Context) (*sweep.Grid, error)     = sweep.Plan.Run
	_ func(*sweep.Grid, int, int) []float64                      = (*sweep.Grid).Values
	_ func(*sweep.Grid, int, int, float64) float64               = (*sweep.Grid).At
)

func TestConstantsKeepTheirNumbersAndNames(t *testing.T) {
	names := strings.Fields("spot strike time vol rate yield price elapsed spot_shift vol_shift barrier rebate steps")
	for i, p := range []sweep.Param{
		sweep.Spot, sweep.Strike, sweep.Time, sweep.Vol, sweep.Rate, sweep.Yield, sweep.Price, sweep.Elapsed, sweep.SpotShift, sweep.VolShift,
		sweep.Barrier, sweep.Rebate, sweep.Steps,
	} {
		if int(p) != i || p.String() != names[i] {
			t.Errorf("%v is %d, want %s as %d", p, p, names[i], i)
		}
	}
	if units := [...]sweep.Units{sweep.Raw, sweep.Market}; units != [...]sweep.Units{0, 1} {
		t.Errorf("the units are %v", units)
	}
}
