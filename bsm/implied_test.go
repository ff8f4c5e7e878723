package bsm

import (
	"errors"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func checkRoundTrip(t rapid.TB, o Option, tolerance float64) {
	t.Helper()
	price := o.Value()
	vol, err := o.with(Vol, math.NaN()).ImpliedVol(price)
	if err != nil {
		t.Errorf("%s: price %v: %v", o.describe(), price, err)
	} else if got := o.with(Vol, vol).Value(); !within(got, price, tolerance, 1e-300) {
		t.Errorf("%s: vol %v reprices to %v, want %v", o.describe(), vol, got, price)
	}
}

func TestImpliedVolReprices(t *testing.T) {
	forAll(t, 5000, func(t *rapid.T, s sampler) {
		o := s.european()
		o.Payoff = Vanilla
		if o.Vol *= s.logBetween(0.01, 3); s.IntN(10) == 0 {
			o.Strike, o.Vol = o.Forward(), o.Vol*s.logBetween(1e-9, 1)
		}
		checkRoundTrip(t, o, 1e-12)
	})
}

func TestAmericanImpliedVolReprices(t *testing.T) {
	forAll(t, 400, func(t *rapid.T, s sampler) {
		checkRoundTrip(t, s.american(), 1e-12)
	})
}

func TestImpliedVolAtTheLowerBoundIsZero(t *testing.T) {
	for _, o := range []Option{
		{Spot: 120, Strike: 100, Time: 1, Rate: 0.05},
		{Spot: 80, Strike: 100, Time: 1, Rate: 0.05},
		{Spot: 120, Strike: 100},
		{Model: Bachelier, Type: Put, Spot: -5, Strike: 1, Time: 1, Rate: 0.05},
		{Exercise: American, Type: Put, Spot: 80, Strike: 100, Time: 1, Rate: 0.05},
	} {
		for _, price := range []float64{o.Value(), o.Value() * (1 - 1e-15)} {
			if vol, err := o.ImpliedVol(price); vol != 0 || err != nil {
				t.Errorf("%s: price %v gives %v, %v", o.describe(), price, vol, err)
			}
		}
	}
}

func TestImpliedVolRefusals(t *testing.T) {
	call := Option{Spot: 4127.83, Strike: 2600, Time: 133.0 / 252, Rate: 0.01}
	american := Option{Exercise: American, Type: Put, Spot: 80, Strike: 100, Time: 1, Rate: 0.05}
	digital := call
	digital.Payoff = Digital
	for _, c := range []struct {
		option      Option
		price       float64
		field, says string
	}{
		{call, 1529.75, "price", "lower bound of 1541.516"},
		{call, 4127.83, "price", "upper bound of 4127.83"},
		{call.with(Strike, 9000), -0.01, "price", "lower bound of 0"},
		{call.with(Time, 0), 1600, "price", "payoff of 1527.83"},
		{call, math.NaN(), "price", "finite"},
		{call.with(Time, -1), 1600, "time", "negative"},
		{american, 19, "price", "lower bound of 20"},
		{american, 100, "price", "upper bound of 100"},
		{digital, 0.5, "payoff", "rise and fall"},
		{call.paying(math.Max), 1, "payoff", "custom"},
	} {
		vol, err := c.option.ImpliedVol(c.price)
		var input *InputError
		if !math.IsNaN(vol) || !errors.As(err, &input) || input.Field != c.field || !strings.Contains(input.Reason, c.says) {
			t.Errorf("%s: price %v gives %v, %#v; want %q about %s", c.option.describe(), c.price, vol, err, c.says, c.field)
		}
	}
}
