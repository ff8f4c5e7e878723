package bsm

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/bsm/internal/taylor"
	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/internal/testkit/property"
)

// within is false for NaN, so that an undefined result fails a comparison.
func within(got, want, relative, absolute float64) bool {
	return got == want || math.Abs(got-want) <= relative*math.Abs(want)+absolute && floats.Finite(want)
}

func (o Option) with(p Param, x float64) Option {
	*[...]*float64{&o.Spot, &o.Strike, &o.Time, &o.Vol, &o.Rate, &o.Yield}[p] = x
	return o
}

func (o Option) paying(payoff func(final, strike float64) float64) Option {
	o.Custom = payoff
	return o
}

func (g Greeks) list() [6]float64 {
	return [...]float64{g.Value, g.Delta, g.Gamma, g.Theta, g.Vega, g.Rho}
}

var greekNames = [...]string{"value", "delta", "gamma", "theta", "vega", "rho"}

func paramsOf(m taylor.Monomial) (by []Param) {
	for p, power := range m.Powers {
		for range power {
			by = append(by, Param(p))
		}
	}
	return by
}

func nameOf(m taylor.Monomial) string {
	return "d" + strings.ReplaceAll(fmt.Sprint(paramsOf(m)), " ", ",")
}

func (o Option) params() [paramCount]float64 { return new(o.valuation()).params() }

func (o Option) european() european { return new(o.valuation()).european() }

// usualSize is the size of a derivative near the money, for absolute tolerances.
func (o Option) usualSize(m taylor.Monomial) float64 {
	e := o.european()
	price, width := max(math.Abs(o.Spot), math.Abs(o.Strike)), e.width
	if o.Model == Bachelier {
		width /= price
	}
	width = min(width, 1)
	size := price * width
	if o.Payoff == Digital {
		size = 1
	}
	spotStep, strikeStep := o.Spot*width, o.Strike*width
	if o.Model == Bachelier {
		spotStep, strikeStep = price*width, price*width
	}
	for p, step := range [...]float64{spotStep, strikeStep, o.Time, o.Vol, width / o.Time, width / o.Time} {
		size /= math.Pow(step, float64(m.Powers[p]))
	}
	return size
}

// A sampler draws the parts of an option.
type sampler struct{ *rapid.T }

// forAll checks a property on the same samples in every run.
func forAll(t *testing.T, count int, holds func(*rapid.T, sampler)) {
	t.Helper()
	property.Check(t, count, func(t *rapid.T) { holds(t, sampler{t}) })
}

func (s sampler) IntN(n int) int { return int(float64(n) * s.Float64()) }

// Float64 is uniform on [0, 1). Rapid's own numbers crowd round 0, which would
// leave most of each range untried.
func (s sampler) Float64() float64 {
	return rand.New(rand.NewPCG(anyBits.Draw(s.T, "high"), anyBits.Draw(s.T, "low"))).Float64()
}

var anyBits = rapid.Uint64()

func (s sampler) NormFloat64() float64 { return math.Sqrt2 * math.Erfinv(s.between(-0.99999, 0.99999)) }

func (s sampler) between(low, high float64) float64 { return low + (high-low)*s.Float64() }

func (s sampler) logBetween(low, high float64) float64 { return low * math.Pow(high/low, s.Float64()) }

// european draws any closed-form contract, within a few widths of the money.
func (s sampler) european() Option {
	o := Option{
		Type: Type(s.IntN(2)), Payoff: Payoff(s.IntN(3)), Model: Model(s.IntN(2)), Asset: Asset(s.IntN(3)),
		Strike: s.logBetween(0.5, 5000), Time: s.logBetween(0.003, 10), Vol: s.logBetween(0.03, 1),
		Rate: s.between(-0.03, 0.12), Yield: s.between(-0.02, 0.08),
	}
	distance := 1.5 * s.NormFloat64() * o.Vol * math.Sqrt(o.Time)
	o.Spot = o.Strike * math.Exp(distance)
	if o.Model == Bachelier {
		o.Spot, o.Vol = o.Strike*(1+distance), o.Vol*o.Strike
	}
	switch {
	case o.Asset == Future:
		o.Yield = 0
	case s.IntN(3) == 0:
		amount := 0.02 * math.Abs(o.Spot) * math.Sqrt(o.Time)
		o.Dividends = []Dividend{{0.3 * o.Time, amount}, {0.8 * o.Time, amount}, {2 * o.Time, amount}}
	}
	return o
}

// writtenOut is the option's own payoff as a function.
func (o Option) writtenOut() func(final, strike float64) float64 {
	return func(final, strike float64) float64 {
		gain := o.Type.sign() * (final - strike)
		if gain <= 0 {
			return 0
		}
		return [...]float64{gain, 1, final}[o.Payoff]
	}
}

// eachContract calls f on base with every closed-form set of terms, giving
// Bachelier a vol in price units.
func eachContract(base Option, f func(Option)) {
	for i := range 24 {
		o := base
		o.Type, o.Model, o.Payoff = Type(i%2), Model(i/2%2), Payoff(i/4%3)
		if i >= 12 {
			o.Asset, o.Yield, o.Dividends = Future, 0, nil
		}
		if o.Model == Bachelier {
			o.Vol *= 2
		}
		f(o)
	}
}

func (o Option) describe() string {
	return fmt.Sprintf("%v %v %v %v %v %v %v", o.Exercise, o.Type, o.Payoff, o.Model, o.Asset, o.params(), o.Dividends)
}
