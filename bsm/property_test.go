package bsm

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/bsm/internal/taylor"
	"github.com/greekplot/greekplot/internal/floats"
)

func TestPutCallParity(t *testing.T) {
	forAll(t, 2000, func(t *rapid.T, s sampler) {
		o := s.european()
		call, put := o, o
		call.Type, put.Type = Call, Put
		discount := math.Exp(-o.Rate * o.Time)
		got, want := call.Value()+put.Value(), discount
		switch o.Payoff {
		case Vanilla:
			got, want = call.Value()-put.Value(), discount*(o.Forward()-o.Strike)
			c, p := call.Derivatives(), put.Derivatives()
			if c.Partial(Spot, Spot) != p.Partial(Spot, Spot) || c.Partial(Vol) != p.Partial(Vol) {
				t.Errorf("%s: the call and the put differ in gamma or vega", o.describe())
			}
		case AssetDigital:
			want = discount * o.Forward()
		}
		if !within(got, want, 1e-13, 1e-14*o.Strike) {
			t.Errorf("%s: parity gives %v, want %v", o.describe(), got, want)
		}
	})
}

func TestPDEResidualVanishes(t *testing.T) {
	forAll(t, 2000, func(t *rapid.T, s sampler) {
		o := s.european()
		if got := o.PDEResidual(); !within(got, 0, 0, 1e-12*(math.Abs(o.Greeks().Theta)+math.Abs(o.Value())+o.Strike)) {
			t.Errorf("%s: residual %v", o.describe(), got)
		}
	})
}

func TestClosedFormsMatchTaylorArithmetic(t *testing.T) {
	forAll(t, 2000, func(t *rapid.T, s sampler) {
		o := s.european()
		d := o.Derivatives()
		for i, by := range [][]Param{{}, {Spot}, {Spot, Spot}, {Time}, {Vol}, {Rate}} {
			got, want := o.Greeks().list()[i], d.greeks().list()[i]
			if !within(got, want, 1e-10, 1e-13*o.usualSize(taylor.Monomials[taylor.TermOf(by...)])) {
				t.Errorf("%s: %s = %v, want %v", o.describe(), greekNames[i], got, want)
			}
		}
		for p, x := range o.params() {
			if got, want := o.Elasticity(Param(p)), d.Partial(Param(p))*x/d.Partial(); math.Abs(d.Partial()) > 1e-200 && !within(got, want, 1e-9, 1e-11) {
				t.Errorf("%s: elasticity in %v = %v, want %v", o.describe(), Param(p), got, want)
			}
		}
	})
}

// Dividends have no reference table, so each derivative is checked as a
// difference of those one order down.
func TestDividendDerivativesAreTotal(t *testing.T) {
	base := edgeBase.with(Spot, 2.2)
	base.Dividends = []Dividend{{0.2, 0.05}, {0.6, 0.08}, {-0.1, 1}, {0.9, 1}}
	if want := 2.2 - 0.05*math.Exp(-0.01) - 0.08*math.Exp(-0.03); !within(base.NetSpot(), want, 1e-15, 0) {
		t.Errorf("NetSpot = %v, want %v", base.NetSpot(), want)
	}
	eachContract(base, func(o Option) {
		if o.Asset == Future {
			return
		}
		const step = 1e-5
		moved := func(p Param, by float64) Derivatives {
			m := o.with(p, o.params()[p]+by)
			if p == Time {
				m.Dividends = nil
				for _, d := range o.Dividends {
					m.Dividends = append(m.Dividends, Dividend{d.Time + by, d.Amount})
				}
			}
			return m.Derivatives()
		}
		d := o.Derivatives()
		for p := range Param(paramCount) {
			up, down := moved(p, step), moved(p, -step)
			for i, term := range taylor.Products[1+p] {
				if want := (up.partials[i] - down.partials[i]) / (2 * step); !within(d.partials[term], want, 1e-6, 1e-7) {
					t.Errorf("%s: %v = %v, want %v", o.describe(), nameOf(taylor.Monomials[term]), d.partials[term], want)
				}
			}
		}
	})
}

func TestDensityIntegratesToOneAndGivesTheForward(t *testing.T) {
	eachContract(edgeBase, func(o Option) {
		const step = 0.004
		var mass, mean float64
		for strike := -10 + step/2; strike < 25; strike += step {
			if strike > 0 || o.Model == Bachelier {
				share := o.with(Strike, strike).Density() * step
				mass, mean = mass+share, mean+share*strike
			}
		}
		if !within(mass, 1, 1e-10, 0) || !within(mean, o.Forward(), 1e-10, 0) {
			t.Errorf("%s: mass %v, mean %v", o.describe(), mass, mean)
		}
	})
}

func TestATMApproxIsCloseAtTheForward(t *testing.T) {
	eachContract(edgeBase.with(Time, 0.1), func(o Option) {
		if o = o.with(Strike, o.Forward()); o.Payoff == Vanilla && !within(o.ATMApprox(), o.Value(), 2e-3, 0) {
			t.Errorf("%s: rule %v, value %v", o.describe(), o.ATMApprox(), o.Value())
		}
	})
}

func TestBachelierIsSmoothThroughZeroCarry(t *testing.T) {
	o := Option{Model: Bachelier, Spot: -3, Strike: -2, Time: 2, Vol: 4, Rate: 0.03, Yield: 0.03}
	for _, carry := range []float64{-1e-11, 1e-15, 1e-11} {
		near := o.with(Rate, o.Rate+carry).Derivatives()
		for i, want := range o.Derivatives().partials {
			if got := near.partials[i]; !within(got, want, 1e-8, 0) {
				t.Errorf("carry %v: %v = %v, want %v", carry, nameOf(taylor.Monomials[i]), got, want)
			}
		}
	}
}

func TestElasticityInFarTails(t *testing.T) {
	eachContract(edgeBase, func(o Option) {
		// At 25 widths the value is still a float64, so there is something to compare with.
		o = o.with(Spot, 2-o.Type.sign()*0.5)
		o.Vol *= math.Abs(o.D1()) / 25
		d := o.Derivatives()
		for p, x := range o.params() {
			if got, want := o.Elasticity(Param(p)), d.Partial(Param(p))*x/d.Partial(); !within(got, want, 1e-8, 0) {
				t.Errorf("%s: elasticity in %v = %v, want %v", o.describe(), Param(p), got, want)
			}
		}
		// Far beyond, ln V is -d²/2 to leading order.
		o.Vol /= 1000
		if got, want := o.Elasticity(Vol), o.D1()*o.D2(); o.Value() != 0 || !within(got, want, 1e-7, 0) {
			t.Errorf("%s: value %v, elasticity in vol %v, want %v", o.describe(), o.Value(), got, want)
		}
	})
}

// Every method must come back from any input, and a vanilla's value must stay
// within its no-arbitrage bounds.
func TestExtremeInputs(t *testing.T) {
	sizes := []float64{0, 5e-324, 1e-300, 1e-100, 1e-17, 1e-8, 0.01, 0.3, 1, 1, 30, 1e8, 1e100, 1e300}
	forAll(t, 6000, func(t *rapid.T, s sampler) {
		pick := func() float64 { return sizes[s.IntN(len(sizes))] }
		rate := func() float64 { return sizes[s.IntN(11)] * float64(2*s.IntN(2)-1) }
		i := s.IntN(200)
		o := Option{Type: Type(s.IntN(2)), Spot: pick(), Strike: pick(), Time: pick(), Vol: pick(), Rate: rate(), Yield: rate()}
		switch {
		case i == 0:
			o.Custom = o.writtenOut()
		case i%4 == 0:
			o.Exercise = American
		case i%4 == 1:
			o.Model, o.Payoff = Model(s.IntN(2)), Payoff(s.IntN(3))
		}
		value := o.Value()
		o.Greeks()
		o.Derivatives()
		o.Elasticity(Param(s.IntN(paramCount)))
		o.ImpliedVol(value)
		if o.Validate() != nil || o.Payoff != Vanilla || o.Model == Bachelier || o.Custom != nil {
			return
		}
		calm := o.with(Vol, 0)
		e := calm.european()
		floor, ceiling := e.priceBounds()
		if slack := 1e-6*ceiling + 1e-300; floats.Finite(ceiling) && !(value >= floor-slack && value <= ceiling+slack) {
			t.Errorf("%s: value %v is outside [%v, %v]", o.describe(), value, floor, ceiling)
		}
	})
}
