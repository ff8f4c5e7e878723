package bsm

import (
	"errors"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/bsm/internal/taylor"
	"github.com/greekplot/greekplot/internal/floats"
)

func (o Option) knocking(k Knock, barrier, rebate float64) Option {
	o.Knock, o.Barrier, o.Rebate = k, barrier, rebate
	return o
}

// knockOut draws one with no rebate, whose barrier is from a hair to many widths away.
func (s sampler) knockOut() Option {
	o := s.european()
	o.Payoff, o.Model, o.Dividends, o.Spot = Vanilla, Lognormal, nil, o.Strike*s.logBetween(0.8, 1.25)
	o.Vol, o.Knock = s.logBetween(1e-3, 2), []Knock{DownAndOut, UpAndOut}[s.IntN(2)]
	o.Barrier = o.Spot * math.Exp(-o.Knock.side()*s.logBetween(1e-3, 60)*o.Vol*math.Sqrt(o.Time))
	return o
}

func TestBarrierReference(t *testing.T) {
	for line, row := range readReference(t, "barriers.csv") {
		o := row.option
		d := o.Derivatives()
		for column, want := range row.want {
			by := columnParams(t, column)
			floor := 1e-13 * o.usualSize(taylor.Monomials[taylor.TermOf(by...)])
			if got := d.Partial(by...); !within(got, want, 1e-9, min(floor, 1e-9)) {
				t.Errorf("line %d: %s = %.15g, want %.15g", line+2, column, got, want)
			}
		}
		laddered := make([]float64, 1)
		o.ValuesAt(NewLadder([]float64{o.Spot}), laddered)
		if want := row.want["value"]; !within(laddered[0], want, 1e-10, 1e-40) || o.Greeks() != d.greeks() {
			t.Errorf("line %d: a ladder gives %v, want %v; Greeks %v", line+2, laddered[0], want, o.Greeks())
		}
	}
}

func TestInAndOutMakeAVanilla(t *testing.T) {
	forAll(t, 400, func(t *rapid.T, s sampler) {
		out := s.knockOut()
		in, plain := out.knocking(out.Knock+1, out.Barrier, 0), out.knocking(NoKnock, 0, 0)
		a, b, whole := out.Derivatives(), in.Derivatives(), plain.Derivatives()
		for i, m := range taylor.Monomials {
			if got := a.partials[i] + b.partials[i]; !within(got, whole.partials[i], 1e-9, 1e-9*(plain.usualSize(m)+math.Abs(a.partials[i]))) {
				t.Fatalf("%+v: %s adds to %v, want %v", out, nameOf(m), got, whole.partials[i])
			}
		}
		if got := out.ProbITM() + in.ProbITM(); !within(got, plain.ProbITM(), 0, 1e-11) {
			t.Fatalf("%+v: the chances add to %v, want %v", out, got, plain.ProbITM())
		}
	})
}

func TestBarriersObeyThePricingEquation(t *testing.T) {
	forAll(t, 400, func(t *rapid.T, s sampler) {
		o := s.knockOut()
		o.Knock, o.Rebate = o.Knock+Knock(s.IntN(2)), 0.05*o.Strike
		if residual := o.PDEResidual(); !within(residual, 0, 0, 1e-8*o.Strike/o.Time) {
			t.Fatalf("%+v: the residual is %v", o, residual)
		}
		// The chance of paying is what a lower strike adds.
		d := o.Derivatives()
		if want := -o.Type.sign() * d.Partial(Strike) * math.Exp(o.Rate*o.Time); !within(o.ProbITM(), want, 0, 1e-9) {
			t.Fatalf("%+v: the chance is %v, want %v", o, o.ProbITM(), want)
		}
	})
}

func TestBarrierEdges(t *testing.T) {
	call := Option{Spot: 100, Strike: 95, Time: 1, Vol: 0.3, Rate: 0.05}
	still, expired := call.with(Vol, 0), call.with(Time, 0)
	forward := still.Forward()
	for name, c := range map[string]struct {
		option Option
		want   float64
	}{
		"out, on the barrier":    {call.knocking(DownAndOut, 100, 2), 2},
		"out, past it":           {call.knocking(UpAndOut, 90, 2), 2},
		"in, on the barrier":     {call.knocking(UpAndIn, 100, 2), call.Value()},
		"out, a hair away":       {call.knocking(DownAndOut, 100-1e-11, 2), 2},
		"in, a hair away":        {call.knocking(UpAndIn, 100+1e-11, 2), call.Value()},
		"a barrier at 0":         {call.knocking(DownAndOut, 0, 2), call.Value()},
		"a spot of 0":            {call.with(Spot, 0).knocking(UpAndIn, 110, 2), 2 * math.Exp(-0.05)},
		"a strike of 0":          {call.with(Strike, 0).knocking(UpAndOut, 110, 0), call.with(Strike, 1e-12).knocking(UpAndOut, 110, 0).Value()},
		"out, at expiry":         {expired.knocking(UpAndOut, 110, 2), 5},
		"in, at expiry":          {expired.knocking(UpAndIn, 110, 2), 2},
		"no vol, never hit":      {still.knocking(UpAndOut, 110, 2), still.Value()},
		"no vol, hit on the way": {still.knocking(UpAndOut, 102, 2), 2 * 100 / 102.0},
		"no vol, knocked in":     {still.knocking(UpAndIn, 102, 2), still.Value()},
		"a faint vol":            {call.with(Vol, 1e-200).knocking(UpAndOut, 102, 2), 2 * 100 / 102.0},
		"a faint vol, near":      {call.with(Vol, 1e-8).knocking(UpAndOut, forward*(1+1e-7), 2), still.Value()},
	} {
		o := c.option
		if got := o.Value(); !within(got, c.want, 1e-9, 0) || o.Time == 0 && o.PayoffNow() != got {
			t.Errorf("%s: the value is %v and the payoff %v, want %v", name, got, o.PayoffNow(), c.want)
		}
		for i, x := range o.Derivatives().partials {
			if !floats.Finite(x) {
				t.Errorf("%s: %s is %v", name, nameOf(taylor.Monomials[i]), x)
			}
		}
	}
	limit, near := still.knocking(UpAndOut, 102, 2).Derivatives(), call.with(Vol, 1e-7).knocking(UpAndOut, 102, 2).Derivatives()
	for i, want := range near.partials {
		if !within(limit.partials[i], want, 1e-3, 1e-2) {
			t.Errorf("with no vol %s is %v, and nearby %v", nameOf(taylor.Monomials[i]), limit.partials[i], want)
		}
	}
}

func TestWhatBarriersAndTreesRefuse(t *testing.T) {
	for _, c := range []struct {
		field  string
		change func(*Option)
	}{
		{"knock", func(o *Option) { o.Exercise = American }},
		{"knock", func(o *Option) { o.Model = Bachelier }},
		{"knock", func(o *Option) { o.Payoff = Digital }},
		{"barrier", func(o *Option) { o.Barrier = math.NaN() }},
		{"rebate", func(o *Option) { o.Rebate = -1 }},
		{"dividends", func(o *Option) { o.Dividends = []Dividend{{0.5, 1}} }},
		{"steps", func(o *Option) { o.Steps = 5 }},
		{"steps", func(o *Option) { o.Knock, o.Steps = NoKnock, maxSteps+1 }},
		{"steps", func(o *Option) { o.Knock, o.Steps, o.Vol = NoKnock, 1, 0.04 }},
		{"steps", func(o *Option) { o.Knock, o.Steps, o.Model = NoKnock, 5, Bachelier }},
	} {
		o := Option{Spot: 100, Strike: 95, Time: 1, Vol: 0.3, Rate: 0.05, Knock: DownAndOut, Barrier: 90}
		if _, err := o.ImpliedVol(5); err == nil {
			t.Fatal("a barrier option's price implies a vol")
		}
		c.change(&o)
		if fault, ok := errors.AsType[*InputError](o.Validate()); !ok || fault.Field != c.field || !math.IsNaN(o.Value()) {
			t.Errorf("%+v is worth %v with the error %v, want one for %s", o, o.Value(), fault, c.field)
		}
	}
}

func BenchmarkBarrier(b *testing.B) {
	o := Option{Spot: 100, Strike: 100, Time: 1, Vol: 0.3, Rate: 0.05, Knock: UpAndOut, Barrier: 130, Rebate: 1}
	b.Run("Value", func(b *testing.B) {
		for b.Loop() {
			o.Value()
		}
	})
	b.Run("Derivatives", func(b *testing.B) {
		for b.Loop() {
			o.Derivatives()
		}
	})
}

func TestDualGammaIsContinuousWhereTheStrikeMeetsTheBarrier(t *testing.T) {
	for _, o := range []Option{{Type: Put, Knock: DownAndIn, Barrier: 90}, {Type: Call, Knock: UpAndIn, Barrier: 110}} {
		o.Spot, o.Time, o.Vol, o.Rate = 100, 1, 0.3, 0.05
		on, beside := o.with(Strike, o.Barrier).Derivatives(), o.with(Strike, o.Barrier+1e-7).Derivatives()
		if got, want := on.Partial(Strike, Strike), beside.Partial(Strike, Strike); !within(got, want, 1e-6, 0) {
			t.Errorf("%v %v: got %v, want %v", o.Knock, o.Type, got, want)
		}
	}
}
