package bsm_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/bsm"
)

// Programs rely on every name and signature below. Add to them, but change none.
var (
	_ = bsm.Option{
		Type: bsm.Type(0), Payoff: bsm.Payoff(0), Model: bsm.Model(0), Asset: bsm.Asset(0), Exercise: bsm.Exercise(0),
		Spot: float64(0), Strike: float64(0), Time: float64(0), Vol: float64(0), Rate: float64(0), Yield: float64(0),
		Dividends: []bsm.Dividend{},
		Custom:    func(final, strike float64) float64 { return 0 },
		Landmarks: func(strike float64) []float64 { return nil },
		Knock:     bsm.Knock(0), Barrier: float64(0), Rebate: float64(0), Steps: int(0),
	}
	_ = bsm.Dividend(struct{ Time, Amount float64 }{})
	_ = bsm.Greeks(struct{ Value, Delta, Gamma, Theta, Vega, Rho float64 }{})

	_ = bsm.Tree{Up: float64(0), Probability: float64(0), Nodes: [][]bsm.Node{{{Spot: float64(0), Value: float64(0), Exercised: false}}}}

	_ error = &bsm.InputError{Field: "", Reason: ""}

	_ = []func(bsm.Option) float64{
		bsm.Option.Value, bsm.Option.NetSpot, bsm.Option.Forward, bsm.Option.D1, bsm.Option.D2, bsm.Option.PayoffNow,
		bsm.Option.ProbITM, bsm.Option.Density, bsm.Option.ATMApprox, bsm.Option.PDEResidual, bsm.Option.ExerciseBoundary,
	}
	_ func(bsm.Option) error                           = bsm.Option.Validate
	_ func(bsm.Option) bool                            = bsm.Option.Knocked
	_ func(bsm.Option) (bsm.Tree, error)               = bsm.Option.Tree
	_ func(bsm.Option) bsm.Greeks                      = bsm.Option.Greeks
	_ func(bsm.Option) bsm.Derivatives                 = bsm.Option.Derivatives
	_ func(bsm.Option, bsm.Param) float64              = bsm.Option.Elasticity
	_ func(bsm.Option, float64) (float64, error)       = bsm.Option.ImpliedVol
	_ func(bsm.Option, *bsm.Ladder, []float64)         = bsm.Option.ValuesAt
	_ func(bsm.Option, *bsm.Ladder, []bsm.Greeks)      = bsm.Option.GreeksAt
	_ func(bsm.Option, *bsm.Ladder, []bsm.Derivatives) = bsm.Option.DerivativesAt
	_ func([]float64) *bsm.Ladder                      = bsm.NewLadder
	_ func(*bsm.Derivatives, ...bsm.Param) float64     = (*bsm.Derivatives).Partial

	_ map[bsm.Derivatives]bool // comparable
)

// wantNumbered checks that constants count from 0 and have these names.
func wantNumbered[T ~uint8](t *testing.T, names string, constants ...T) {
	t.Helper()
	for i, name := range strings.Fields(names) {
		if c := constants[i]; int(c) != i || fmt.Sprint(c) != name {
			t.Errorf("%v is %d, want %s as %d", c, c, name, i)
		}
	}
}

func TestConstantsKeepTheirNumbersAndNames(t *testing.T) {
	wantNumbered[bsm.Type](t, "call put", bsm.Call, bsm.Put)
	wantNumbered[bsm.Payoff](t, "vanilla digital asset-digital", bsm.Vanilla, bsm.Digital, bsm.AssetDigital)
	wantNumbered[bsm.Model](t, "bsm bachelier", bsm.Lognormal, bsm.Bachelier)
	wantNumbered[bsm.Asset](t, "stock currency future", bsm.Stock, bsm.Currency, bsm.Future)
	wantNumbered[bsm.Exercise](t, "european american", bsm.European, bsm.American)
	wantNumbered[bsm.Knock](t, "none down-and-out down-and-in up-and-out up-and-in", bsm.NoKnock, bsm.DownAndOut, bsm.DownAndIn, bsm.UpAndOut, bsm.UpAndIn)
	wantNumbered[bsm.Param](t, "spot strike time vol rate yield", bsm.Spot, bsm.Strike, bsm.Time, bsm.Vol, bsm.Rate, bsm.Yield)
}
