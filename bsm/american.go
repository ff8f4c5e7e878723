package bsm

import (
	"math"

	"github.com/greekplot/greekplot/bsm/internal/exercise"
	"github.com/greekplot/greekplot/bsm/internal/taylor"
	"github.com/greekplot/greekplot/internal/floats"
)

// An american values an American vanilla at any spot, as the European one plus
// a premium. It solves each exercise region once, when it is first needed.
type american struct {
	european
	region     *exercise.Region
	volBumped  [3]*exercise.Region
	rateBumped *exercise.Region
}

// americanGreeks are all the derivatives that an American option offers.
type americanGreeks struct {
	Greeks
	vanna, vomma float64
}

func (v *valuation) unitPut() exercise.UnitPut {
	if v.Type == Call {
		return exercise.UnitPut{Time: v.Time, Vol: v.Vol, Rate: v.payout(), Yield: v.Rate}
	}
	return exercise.UnitPut{Time: v.Time, Vol: v.Vol, Rate: v.Rate, Yield: v.payout()}
}

// exchange returns the prices of what exercise gives up and what it receives,
// which are the unit put's spot and strike before scaling.
func (a *american) exchange(spot float64) (given, received float64) {
	if a.Type == Call {
		return a.Strike, spot
	}
	return spot, a.Strike
}

// certainWidth is the width below which the path is as good as known. The
// value lost by taking it so is under 1e-9 of the strike.
const certainWidth = 1e-9

// deterministic reports whether the best time to exercise is known today.
func (a *american) deterministic(spot float64) bool {
	return a.width < certainWidth || spot == 0 || a.Strike == 0
}

// place returns the unit put's ln(spot), with the region solved.
func (a *american) place(spot float64) float64 {
	if a.region == nil {
		a.region = exercise.Solve(a.unitPut(), nil)
	}
	return floats.LogRatio(a.exchange(spot))
}

func (a *american) value(spot float64) float64 {
	if a.deterministic(spot) {
		return a.deterministicValue(spot)
	}
	x := a.place(spot)
	given, received := a.exchange(spot)
	if a.region.Contains(x) {
		return received - given
	}
	return a.total(spot, a.european.value(spot), a.premium(a.region, spot, x).Value)
}

// total keeps the method's error from taking the value below its bounds.
func (a *american) total(spot, european, premium float64) float64 {
	return max(european+premium, european, a.sign*(spot-a.Strike))
}

// premium is the unit put's premium in the option's own terms.
func (a *american) premium(r *exercise.Region, spot, x float64) exercise.Premium {
	unit := r.Premium(x)
	if a.Type == Put {
		return exercise.Premium{Value: a.Strike * unit.Value, Slope: unit.Slope, Bend: unit.Bend}
	}
	return exercise.Premium{Value: spot * unit.Value, Slope: unit.Value - a.Strike*unit.Slope/spot, Bend: a.Strike * unit.Bend / spot}
}

// greeks takes delta and gamma from the premium's integral, theta from the
// pricing equation, and the rest from differences of the premium alone.
func (a *american) greeks(spot float64) americanGreeks {
	if a.deterministic(spot) {
		return a.deterministicGreeks(spot)
	}
	x := a.place(spot)
	if a.region.Contains(x) {
		return a.exercised(spot)
	}
	g := a.europeanGreeks(spot)
	if a.region.Empty() {
		return g
	}
	premium := a.premium(a.region, spot, x)
	g.Value = a.total(spot, g.Value, premium.Value)
	g.Delta += premium.Slope
	g.Gamma += premium.Bend / spot
	g.Theta += a.Rate*premium.Value - spot*(a.carry()*premium.Slope+a.Vol*a.Vol/2*premium.Bend)

	volStep, rateStep := a.bump()
	for i, r := range a.volBumped {
		moved := a.premium(r, spot, x)
		g.addVolDifference(i, volStep, moved.Value-premium.Value, moved.Slope-premium.Slope)
	}
	g.Rho += (a.premium(a.rateBumped, spot, x).Value - premium.Value) / rateStep
	return g
}

// addVolDifference adds the share of one-sided differences that comes from the
// changes in the premium's value and delta over i+1 of three steps in vol.
func (g *americanGreeks) addVolDifference(i int, step, value, delta float64) {
	firstOrder, secondOrder := [...]float64{3, -1.5, 1.0 / 3}, [...]float64{-5, 4, -1}
	g.Vega += firstOrder[i] * value / step
	g.vanna += firstOrder[i] * delta / step
	g.vomma += secondOrder[i] * value / (step * step)
}

// bump solves the regions for the differences and returns their steps. The
// vol steps up, which shrinks the region, so that no difference straddles the
// boundary, where vomma and vanna jump. The rate steps away from the unit put's
// yield overtaking its rate, which would change the boundary's form.
func (a *american) bump() (volStep, rateStep float64) {
	volStep = 0.002 * a.Vol
	rateStep = 1e-5 * min(1/a.Time, max(math.Abs(a.Rate), math.Abs(a.Yield)))
	if a.Asset != Future {
		// The rate then moves the forward too, whose scale is the width.
		rateStep *= -a.sign * min(1, a.width+math.Abs(a.drift))
	}
	rateStep = (a.Rate + rateStep) - a.Rate // as it will be after rounding
	if a.rateBumped != nil {
		return volStep, rateStep
	}
	moved := a.valuation
	moved.Rate += rateStep
	a.rateBumped = a.region.Bumped(moved.unitPut())
	last := a.region
	for i := range a.volBumped {
		put := last.UnitPut
		put.Vol += volStep
		last = last.Bumped(put)
		a.volBumped[i] = last
	}
	return volStep, rateStep
}

func (a *american) exercised(spot float64) americanGreeks {
	return americanGreeks{Greeks: Greeks{Value: a.sign * (spot - a.Strike), Delta: a.sign}}
}

func (e *european) europeanGreeks(spot float64) americanGreeks {
	g := americanGreeks{Greeks: e.greeks(spot)}
	net := spot - e.dividends
	switch x := e.moneyness(net); {
	case e.singular(x):
		limits := e.derivatives(spot)
		g.vanna, g.vomma = limits.Partial(Spot, Vol), limits.Partial(Vol, Vol)
	case g.Vega != 0:
		d1, d2 := e.scores(x)
		g.vanna, g.vomma = -g.Vega/net*d2/e.width, g.Vega*d1*d2/e.Vol
	}
	return g
}

func (g americanGreeks) derivatives() Derivatives {
	d := undefinedDerivatives()
	set := func(value float64, by ...Param) { d.partials[taylor.TermOf(by...)] = value + 0 }
	set(g.Value)
	set(g.Delta, Spot)
	set(g.Gamma, Spot, Spot)
	set(-g.Theta, Time)
	set(g.Vega, Vol)
	set(g.Rho, Rate)
	set(g.vanna, Spot, Vol)
	set(g.vomma, Vol, Vol)
	return d
}
