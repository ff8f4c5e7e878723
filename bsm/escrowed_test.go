package bsm

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func quarterly(first, amount, until float64) (dividends []Dividend) {
	for time := first; time <= until; time += 0.25 {
		dividends = append(dividends, Dividend{time, amount})
	}
	return dividends
}

// escrowed draws from every regime of rates, with dividends on any day.
func (s sampler) escrowed() Option {
	o := s.american()
	days := math.Ceil(s.logBetween(5, 1100))
	o.Asset, o.Time, o.Vol = Stock, days/365, s.logBetween(0.08, 1)
	o.Dividends = quarterly(math.Floor(s.between(0, min(days+1, 91)))/365, s.logBetween(0.05, 3), o.Time)
	o.Spot = 100*math.Exp(s.NormFloat64()*o.Vol*math.Sqrt(o.Time)) + o.european().dividends
	return o
}

// escrowedLattice is a binomial tree on the net spot, with so many steps a day.
func escrowedLattice(o Option, stepsPerDay int) float64 {
	steps := int(math.Round(o.Time*365)) * stepsPerDay
	dt, w, net := o.Time/float64(steps), o.Type.sign(), o.NetSpot()
	move := o.Vol * math.Sqrt(dt)
	up, discount := 1/(1+math.Exp(move)), math.Exp(-o.Rate*dt)
	paid, prices := make([]float64, steps+1), make([]float64, 2*steps+1)
	for _, d := range o.Dividends {
		paid[int(math.Round(d.Time/dt))] += d.Amount
	}
	for i := range prices {
		prices[i] = net * math.Exp(float64(i-steps)*move)
	}
	values, toCome, reach := make([]float64, steps+2), 0.0, int(4*math.Sqrt(float64(steps)))
	for level := steps; level >= 0; level-- {
		growth := math.Exp((o.Rate - o.Yield) * dt * float64(level))
		strike := o.Strike - toCome - max(w, 0)*paid[level]
		for i := max(0, level/2-reach); i <= min(level, level/2+reach); i++ {
			values[i] = discount * (up*values[i+1] + (1-up)*values[i])
			if payoff := w * (prices[steps-level+2*i]*growth - strike); payoff > values[i] {
				values[i] = payoff
			}
		}
		toCome = discount * (toCome + paid[level])
	}
	return values[0]
}

func TestEscrowedMatchesQuantLib(t *testing.T) {
	text, err := os.ReadFile("testdata/american-dividends.csv")
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatal(len(rows), err)
	}
	for _, row := range rows[1:] {
		o := Option{Exercise: American}
		if row[0] == "put" {
			o.Type = Put
		}
		var value, delta float64
		if _, err := fmt.Sscanf(strings.Join(row[2:7], " ")+" "+row[8]+" "+row[9], "%g %g %gd %g %g %g %g", &o.Spot, &o.Strike, &o.Time, &o.Vol, &o.Rate, &value, &delta); err != nil {
			t.Fatal(err)
		}
		o.Time /= 365
		for field := range strings.FieldsSeq(row[7]) {
			var days, amount float64
			if _, err := fmt.Sscanf(field, "%gd:%g", &days, &amount); err != nil {
				t.Fatal(err)
			}
			o.Dividends = append(o.Dividends, Dividend{days / 365, amount})
		}
		if g := o.Greeks(); !within(g.Value, value, 0, 5e-4) || !within(g.Delta, delta, 0, 1e-4) {
			t.Errorf("%v: value %.5f, delta %.5f", row, g.Value, g.Delta)
		}
	}
}

func TestEscrowedMatchesALattice(t *testing.T) {
	forAll(t, 40, func(t *rapid.T, s sampler) {
		o := s.escrowed()
		if got, want := o.Value(), escrowedLattice(o, int(30000/(365*o.Time))); !within(got, want, 0, 1e-3) {
			t.Errorf("%s: value %.5f, want %.5f", o.describe(), got, want)
		}
	})
}

func TestEscrowedIsContinuousAsDividendsVanish(t *testing.T) {
	forAll(t, 100, func(t *rapid.T, s sampler) {
		o := s.escrowed()
		for i := range o.Dividends {
			o.Dividends[i].Amount = 1e-9
		}
		got := o.Greeks()
		o.Dividends = nil
		if want := o.Greeks(); !within(got.Value, want.Value, 0, 1e-3) || !within(got.Delta, want.Delta, 0, 1e-3) ||
			!within(got.Vega, want.Vega, 5e-3, 0.05) || !within(got.Gamma, want.Gamma, 0.02, 1e-4) {
			t.Errorf("%s: %+v, want %+v", o.describe(), got, want)
		}
	})
}

func TestEscrowedGreeksMatchDifferences(t *testing.T) {
	later := func(o Option, wait float64) Option {
		o.Time, o.Dividends = o.Time-wait, append([]Dividend(nil), o.Dividends...)
		for i := range o.Dividends {
			o.Dividends[i].Time -= wait
		}
		return o
	}
	for _, o := range []Option{{Type: Put}, {Type: Call}, {Type: Put, Yield: -0.02}, {Type: Call, Yield: 0.06}} {
		o.Exercise, o.Spot, o.Strike, o.Time, o.Vol, o.Rate = American, 103, 100, 0.9, 0.25, 0.05
		o.Dividends = quarterly(0.1, 1.5, 1)
		slope := func(p Param, step float64, f func(Option) float64) float64 {
			return (f(o.with(p, o.params()[p]+step)) - f(o.with(p, o.params()[p]-step))) / (2 * step)
		}
		delta, vega := func(o Option) float64 { return o.Greeks().Delta }, func(o Option) float64 { return o.Greeks().Vega }
		g, d := o.Greeks(), o.Derivatives()
		for name, c := range map[string][3]float64{
			"delta":  {g.Delta, slope(Spot, 0.1, Option.Value), 1e-4},
			"gamma":  {g.Gamma, slope(Spot, 0.1, delta), 1e-5},
			"theta":  {g.Theta, (later(o, 0.01).Value() - later(o, -0.01).Value()) / 0.02, 0.02},
			"vega":   {g.Vega, slope(Vol, 0.005, Option.Value), 0.02},
			"rho":    {g.Rho, slope(Rate, 0.001, Option.Value), 0.1},
			"vanna":  {d.Partial(Spot, Vol), slope(Spot, 0.1, vega), 1e-3},
			"vomma":  {d.Partial(Vol, Vol), slope(Vol, 0.005, vega), 0.5},
			"strike": {o.Elasticity(Strike) * g.Value / 100, slope(Strike, 0.5, Option.Value), 1e-3},
		} {
			if !within(c[0], c[1], 0, c[2]) {
				t.Errorf("%s: %s = %v, want %v", o.describe(), name, c[0], c[1])
			}
		}
	}
}

func TestEscrowedLaddersAndImpliedVols(t *testing.T) {
	forAll(t, 100, func(t *rapid.T, s sampler) {
		o := s.escrowed()
		spots := []float64{o.Spot, 70, 100, 140, o.european().dividends, 1e4, 1e300}
		values := make([]float64, len(spots))
		o.ValuesAt(NewLadder(spots), values)
		for i, spot := range spots {
			if want := o.with(Spot, spot).Value(); !within(values[i], want, 1e-9, 1e-6) {
				t.Errorf("%s: at %v the ladder has %v, want %v", o.describe(), spot, values[i], want)
			}
		}
		price := o.Value()
		if vol, err := o.ImpliedVol(price); err != nil || !within(o.with(Vol, vol).Value(), price, 1e-9, 1e-9) {
			t.Errorf("%s: price %v implies %v, %v", o.describe(), price, vol, err)
		}
	})
}

func TestEscrowedIsContinuousAsADividendDrawsNear(t *testing.T) {
	o := Option{Exercise: American, Type: Put, Spot: 100, Strike: 100, Time: 1, Vol: 0.3, Rate: 0.05, Dividends: []Dividend{{0, 2}}}
	want := o.Greeks()
	for _, wait := range []float64{1e-12, 1e-6, 1e-4} {
		o.Dividends[0].Time = wait
		if got := o.Greeks(); !within(got.Value, want.Value, 0, 1e-3) || !within(got.Gamma, want.Gamma, 2e-3, 0) {
			t.Errorf("%v years before: %+v, want %+v", wait, got, want)
		}
	}
}

func TestEscrowedEdges(t *testing.T) {
	forAll(t, 40, func(t *rapid.T, s sampler) {
		o := s.escrowed()
		limit := o.with(Vol, 0).Greeks()
		for _, vol := range []float64{1e-7, 1e-4} {
			if g := o.with(Vol, vol).Greeks(); !within(g.Value, limit.Value, 0, 1e-3) {
				t.Errorf("%s: at vol %v, %+v, want %+v", o.describe(), vol, g, limit)
			}
		}
		wide := o.with(Vol, 0).european()
		_, ceiling := wide.priceBounds()
		if value := o.with(Vol, 20/math.Sqrt(o.Time)).Value(); !(value > o.Value() && value < ceiling+1e-3) {
			t.Errorf("%s: at a width of 20 the value is %v, with a ceiling of %v", o.describe(), value, ceiling)
		}
	})
	for _, c := range []struct {
		Type
		time, exDate, spot, strike, want float64
	}{{Call, 0, 0, 101, 100, 1}, {Put, 0, 0, 101, 100, 1}, {Call, 1, 0, 300, 100, 200}, {Put, 1, 0, 20, 100, 82}, {Call, 1, 0.5, 50, 0, 50}, {Call, 1, 1, 50, 1, 50 - math.Exp(-0.01)}} {
		o := Option{Exercise: American, Type: c.Type, Spot: c.spot, Strike: c.strike, Time: c.time, Vol: 0.2, Rate: 0.01, Dividends: []Dividend{{c.exDate, 2}}}
		if !within(o.Value(), c.want, 0, 1e-5) || !within(o.Greeks().Value, c.want, 0, 1e-5) {
			t.Errorf("%s = %v and %+v, want %v", o.describe(), o.Value(), o.Greeks(), c.want)
		}
	}
}
