package bsm

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/bsm/internal/exercise"
	"github.com/greekplot/greekplot/bsm/internal/taylor"
)

// american draws from every regime: one boundary, two, and none.
func (s sampler) american() Option {
	o := Option{
		Exercise: American, Type: Type(s.IntN(2)), Strike: 100, Time: s.logBetween(0.01, 10),
		Vol: s.logBetween(0.03, 1.2), Rate: s.between(-0.05, 0.12), Yield: s.between(-0.05, 0.12),
	}
	switch s.IntN(6) {
	case 0:
		o.Asset, o.Yield = Future, 0
	case 1:
		o.Rate = 0
	case 2:
		o.Yield = 0
	case 3:
		o.Rate, o.Yield = -math.Abs(o.Rate)/2, -math.Abs(o.Yield)/2
	}
	o.Spot = 100 * math.Exp(s.NormFloat64()*o.Vol*math.Sqrt(o.Time))
	return o
}

// lattice values an American option on a binomial tree whose last step is the
// European formula, which removes the tree's oscillation.
func lattice(o Option, steps int) float64 {
	dt := o.Time / float64(steps)
	move, w := o.Vol*math.Sqrt(dt), o.Type.sign()
	discount := math.Exp(-o.Rate * dt)
	up := (math.Exp(new(o.valuation()).carry()*dt) - math.Exp(-move)) / (2 * math.Sinh(move))
	spots := make([]float64, 2*steps+1)
	for i := range spots {
		spots[i] = o.Spot * math.Exp(float64(i-steps)*move)
	}
	last := o.with(Time, dt)
	last.Exercise = European
	values := make([]float64, steps)
	for i := range values {
		values[i] = max(last.with(Spot, spots[2*i+1]).Value(), w*(spots[2*i+1]-o.Strike))
	}
	// Nodes many widths from today's spot do not matter.
	reach := int(5 * math.Sqrt(float64(steps)))
	for level := steps - 2; level >= 0; level-- {
		for i := max(0, level/2-reach); i <= min(level, level/2+reach); i++ {
			held := discount * (up*values[i+1] + (1-up)*values[i])
			if values[i] = w * (spots[steps-level+2*i] - o.Strike); held > values[i] {
				values[i] = held
			}
		}
	}
	return values[0]
}

func TestAmericanMatchesAFineLattice(t *testing.T) {
	for name, o := range map[string]Option{
		"put":                {Type: Put, Spot: 100, Time: 1, Vol: 0.3, Rate: 0.05},
		"long put":           {Type: Put, Spot: 110, Time: 5, Vol: 0.4, Rate: 0.06, Yield: 0.02},
		"one week":           {Type: Put, Spot: 98, Time: 0.02, Vol: 0.25, Rate: 0.05},
		"low vol":            {Type: Put, Spot: 101, Time: 1, Vol: 0.05, Rate: 0.04},
		"high vol":           {Type: Put, Spot: 80, Time: 1, Vol: 1.2, Rate: 0.04, Yield: 0.06},
		"yield above rate":   {Type: Put, Spot: 60, Time: 3, Vol: 0.25, Rate: 0.04, Yield: 0.07},
		"call":               {Spot: 110, Time: 2, Vol: 0.25, Rate: 0.03, Yield: 0.06},
		"call, small yield":  {Spot: 150, Time: 2, Vol: 0.35, Rate: 0.05, Yield: 0.02},
		"call, no rate":      {Spot: 105, Time: 1, Vol: 0.2, Yield: 0.04},
		"put, no rate":       {Type: Put, Spot: 95, Time: 2, Vol: 0.2, Yield: -0.03},
		"call, rate below 0": {Spot: 110, Time: 2, Vol: 0.15, Rate: -0.02},
		"future":             {Asset: Future, Spot: 110, Time: 1.5, Vol: 0.3, Rate: 0.07},
		"above two sides":    {Type: Put, Spot: 95, Time: 2, Vol: 0.1, Rate: -0.01, Yield: -0.03},
		"below two sides":    {Type: Put, Spot: 33, Time: 2, Vol: 0.1, Rate: -0.01, Yield: -0.03},
		"two sides that met": {Type: Put, Spot: 75, Time: 4, Vol: 0.2, Rate: -0.02, Yield: -0.04},
		"call, two sides":    {Spot: 120, Time: 3, Vol: 0.12, Rate: -0.015, Yield: -0.005},
	} {
		o.Exercise, o.Strike = American, 100
		want := 2*lattice(o, 24000) - lattice(o, 12000)
		european := o
		european.Exercise = European
		if got := o.Value(); !within(got, want, 0, 5e-5) || got < european.Value()+1e-3 {
			t.Errorf("%s = %.7f, want %.7f, above the European %.7f", name, got, want, european.Value())
		}
	}
}

func TestAmericanApproachesThePerpetualPut(t *testing.T) {
	for _, vol := range []float64{1e-4, 0.02, 0.3, 1} {
		o := Option{Exercise: American, Type: Put, Spot: 100, Strike: 100, Time: 400, Vol: vol, Rate: 0.08}
		power := 2 * o.Rate / (vol * vol)
		level := 100 * power / (1 + power)
		if want := (100 - level) * math.Pow(level/100, power); !within(o.Value(), want, 1e-6, 0) {
			t.Errorf("vol %v: value %v, want %v", vol, o.Value(), want)
		}
	}
}

func TestAmericanGreeksMatchDifferences(t *testing.T) {
	forAll(t, 150, func(t *rapid.T, s sampler) {
		o := s.american()
		width := o.Vol * math.Sqrt(o.Time)
		steps := [paramCount]float64{1e-3 * o.Spot * min(1, width), 0.1 * min(1, width), 1e-3 * o.Time, 1e-3 * o.Vol, 1e-5 * min(1, width/o.Time)}
		d := o.Derivatives()
		for _, by := range [][]Param{{Spot}, {Spot, Spot}, {Time}, {Vol}, {Rate}, {Spot, Vol}, {Vol, Vol}} {
			p, rest := by[0], by[1:]
			up, down := o.with(p, o.params()[p]+steps[p]).Derivatives(), o.with(p, o.params()[p]-steps[p]).Derivatives()
			if (up.Partial(Spot, Spot) == 0) != (down.Partial(Spot, Spot) == 0) {
				continue // the difference straddles the boundary
			}
			want := (up.Partial(rest...) - down.Partial(rest...)) / (2 * steps[p])
			if m := taylor.Monomials[taylor.TermOf(by...)]; !within(d.Partial(by...), want, 1e-3, 1e-4*o.usualSize(m)) {
				t.Errorf("%s: %v = %v, want %v", o.describe(), nameOf(m), d.Partial(by...), want)
			}
		}
		if !math.IsNaN(d.Partial(Strike)) || !math.IsNaN(d.Partial(Spot, Spot, Spot)) {
			t.Errorf("%s offers a derivative that it does not compute", o.describe())
		}
		for _, p := range []Param{Strike, Yield} {
			x := o.params()[p]
			want := (o.with(p, x*1.0001).Value() - o.with(p, x*0.9999).Value()) / 0.0002 / o.Value()
			if got := o.Elasticity(p); !within(got, want, 2e-3, 1e-4) {
				t.Errorf("%s: elasticity in %v = %v, want %v", o.describe(), p, got, want)
			}
		}
	})
}

// Just outside the exercise region theta is 0, which fixes gamma.
func TestAmericanPastesSmoothlyOntoItsPayoff(t *testing.T) {
	o := Option{Exercise: American, Type: Put, Strike: 100, Time: 1, Vol: 0.3, Rate: 0.05, Yield: 0.01}
	region := exercise.Solve(new(o.valuation()).unitPut(), nil)
	level := 50.0
	for step := 25.0; step > 1e-12; step /= 2 {
		if region.Contains(math.Log((level + step) / 100)) {
			level += step
		}
	}
	outside, inside := o.with(Spot, level+1e-6).Greeks(), o.with(Spot, level-1e-6).Greeks()
	gamma := 2 * (o.Rate*o.Strike - o.Yield*level) / (o.Vol * o.Vol * level * level)
	if !within(outside.Value, 100-level, 0, 1e-5) || !within(outside.Delta, -1, 1e-5, 0) || !within(outside.Gamma, gamma, 1e-3, 0) {
		t.Errorf("outside the boundary at %v: %+v, want gamma %v", level, outside, gamma)
	}
	if want := (Greeks{Value: 100 - (level - 1e-6), Delta: -1}); inside != want {
		t.Errorf("inside the boundary: %+v, want %+v", inside, want)
	}
}

func TestAmericanLimits(t *testing.T) {
	for _, rates := range [][2]float64{{0.05, 0.01}, {0.04, 0.04}, {0.05, 0.1}, {0, -0.03}, {0, 0.03}, {-0.05, -0.1}, {-0.02, 0.01}} {
		for _, given := range []float64{0.6, 0.96, 1.04, 1.7, 2, 2.6} {
			put := Option{Exercise: American, Type: Put, Spot: given, Strike: 2, Time: 2, Vol: 0.3, Rate: rates[0], Yield: rates[1]}
			call := Option{Exercise: American, Spot: 2, Strike: given, Time: 2, Vol: 0.3, Rate: rates[1], Yield: rates[0]}
			for _, o := range []Option{put, call} {
				for p, steps := range map[Param][2]float64{Spot: {1e-6, 1e-8}, Strike: {1e-6, 1e-8}, Time: {1e-5, 1e-7}, Vol: {4e-3, 1e-3}} {
					limits, near, nearer := o.with(p, 0).Derivatives(), o.with(p, steps[0]).Derivatives(), o.with(p, steps[1]).Derivatives()
					for _, by := range [][]Param{{}, {Spot}, {Spot, Spot}, {Time}, {Vol}, {Rate}, {Spot, Vol}, {Vol, Vol}} {
						limit, a, b := limits.Partial(by...), near.Partial(by...), nearer.Partial(by...)
						noise := 1e-4
						if p == Vol && len(by) == 2 {
							noise /= steps[1] // the differences in vol divide by it
						}
						if !approaches(limit, a, b) && !within(b, limit, 1e-3, noise) {
							t.Errorf("%s: %v = %v, but it is %v and then %v", o.with(p, 0).describe(), by, limit, a, b)
						}
					}
				}
			}
		}
	}
}
