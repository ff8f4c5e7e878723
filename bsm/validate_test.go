package bsm

import (
	"errors"
	"math"
	"strings"
	"testing"
)

func TestInvalidOptionsAreNamedAndGiveNaN(t *testing.T) {
	for _, c := range []struct {
		field string
		spoil func(*Option)
	}{
		{"spot", func(o *Option) { o.Spot = -1 }},
		{"spot", func(o *Option) { o.Spot = math.Inf(1) }},
		{"strike", func(o *Option) { o.Strike = -1 }},
		{"time", func(o *Option) { o.Time = -1 }},
		{"vol", func(o *Option) { o.Vol = -0.1 }},
		{"vol", func(o *Option) { o.Vol = math.NaN() }},
		{"rate", func(o *Option) { o.Rate = 1e6 }},
		{"yield", func(o *Option) { o.Yield = math.Inf(-1) }},
		{"yield", func(o *Option) { o.Asset = Future }},
		{"type", func(o *Option) { o.Type = 2 }},
		{"payoff", func(o *Option) { o.Payoff = 3 }},
		{"model", func(o *Option) { o.Model = 2 }},
		{"asset", func(o *Option) { o.Asset = 3 }},
		{"exercise", func(o *Option) { o.Exercise = 2 }},
		{"dividends", func(o *Option) { o.Dividends = []Dividend{{0.1, 3}} }},
		{"dividends", func(o *Option) { o.Dividends = []Dividend{{0.1, -1}} }},
		{"dividends", func(o *Option) { o.Dividends = []Dividend{{math.NaN(), 1}} }},
		{"dividends", func(o *Option) { o.Asset, o.Yield, o.Dividends = Future, 0, []Dividend{{0.1, 1}} }},
		{"exercise", func(o *Option) { o.Exercise, o.Payoff = American, Digital }},
		{"exercise", func(o *Option) { o.Exercise, o.Model = American, Bachelier }},
		{"exercise", func(o *Option) { o.Exercise, o.Custom = American, math.Max }},
	} {
		o := edgeBase
		c.spoil(&o)
		var input *InputError
		if err := o.Validate(); !errors.As(err, &input) || input.Field != c.field || !strings.Contains(err.Error(), "; ") || strings.Contains(err.Error(), "%!") {
			t.Errorf("%s: got %#v, want a fault and its remedy for %s", o.describe(), err, c.field)
		}
		d := o.Derivatives()
		for i, result := range []float64{
			o.Value(), o.Greeks().Rho, d.Partial(Spot), o.Elasticity(Spot), o.Forward(), o.D1(), o.D2(),
			o.PayoffNow(), o.ProbITM(), o.Density(), o.ATMApprox(), o.NetSpot(), o.PDEResidual(),
		} {
			if !math.IsNaN(result) {
				t.Errorf("%s: result %d is %v", o.describe(), i, result)
			}
		}
	}
}

func TestUnusualOptionsAreValid(t *testing.T) {
	for _, o := range []Option{
		{},
		{Model: Bachelier, Spot: -37, Strike: -10, Time: 0.1, Vol: 60, Asset: Future},
		{Spot: 1, Strike: 1, Time: 1, Dividends: []Dividend{{0, 1}, {-1, 50}, {1.5, 50}}},
		{Exercise: American, Spot: 1, Strike: 1, Time: 1, Dividends: []Dividend{{2, 0.1}}},
	} {
		if err := o.Validate(); err != nil || math.IsNaN(o.Value()) {
			t.Errorf("%s: %v, value %v", o.describe(), err, o.Value())
		}
	}
}

func TestPartialBeyondItsRangeIsNaN(t *testing.T) {
	d := edgeBase.Derivatives()
	if !math.IsNaN(d.Partial(Spot, Spot, Spot, Spot)) || !math.IsNaN(d.Partial(Param(6))) {
		t.Error("a fourth derivative or an unknown parameter gave a number")
	}
}
