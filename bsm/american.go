package bsm

import "math"

// An american values an American vanilla at any spot, as the European one plus
// a premium. It solves each exercise region once, when it is first needed.
type american struct {
	horizon
	region    *region
	volNudge  [3]*region
	rateNudge *region
}

// americanGreeks are all the derivatives that an American option offers.
type americanGreeks struct {
	Greeks
	vanna, vomma float64
}

func (o *Option) unitPut() unitPut {
	if o.Type == Call {
		return unitPut{o.Time, o.Vol, o.payout(), o.Rate}
	}
	return unitPut{o.Time, o.Vol, o.Rate, o.payout()}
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

// foreseen reports whether the best time to exercise is known today.
func (a *american) foreseen(spot float64) bool {
	return a.width < certainWidth || spot == 0 || a.Strike == 0
}

// place returns the unit put's ln(spot), with the region solved.
func (a *american) place(spot float64) float64 {
	if a.region == nil {
		a.region = newRegion(a.unitPut(), nil)
	}
	return logRatio(a.exchange(spot))
}

func (a *american) value(spot float64) float64 {
	if a.foreseen(spot) {
		return a.foreseenValue(spot)
	}
	x := a.place(spot)
	given, received := a.exchange(spot)
	if a.region.contains(x) {
		return received - given
	}
	return a.total(spot, a.horizon.value(spot), a.premium(a.region, spot, x).value)
}

// total keeps the method's error from taking the value below its bounds.
func (a *american) total(spot, european, premium float64) float64 {
	return max(european+premium, european, a.sign*(spot-a.Strike))
}

// premium is the unit put's premium in the option's own terms.
func (a *american) premium(r *region, spot, x float64) spotCurve {
	unit := r.premium(x)
	if a.Type == Put {
		return spotCurve{a.Strike * unit.value, unit.slope, unit.bend}
	}
	return spotCurve{spot * unit.value, unit.value - a.Strike*unit.slope/spot, a.Strike * unit.bend / spot}
}

// greeks takes delta and gamma from the premium's integral, theta from the
// pricing equation, and the rest from differences of the premium alone.
func (a *american) greeks(spot float64) americanGreeks {
	if a.foreseen(spot) {
		return a.foreseenGreeks(spot)
	}
	x := a.place(spot)
	if a.region.contains(x) {
		return a.exercised(spot)
	}
	g := a.europeanGreeks(spot)
	if len(a.region.sides) == 0 && !a.region.failed {
		return g
	}
	premium := a.premium(a.region, spot, x)
	g.Value = a.total(spot, g.Value, premium.value)
	g.Delta += premium.slope
	g.Gamma += premium.bend / spot
	g.Theta += a.Rate*premium.value - spot*(a.carry()*premium.slope+a.Vol*a.Vol/2*premium.bend)

	volStep, rateStep := a.nudge()
	firstOrder, secondOrder := [...]float64{3, -1.5, 1.0 / 3}, [...]float64{-5, 4, -1}
	for i, r := range a.volNudge {
		moved := a.premium(r, spot, x)
		g.Vega += firstOrder[i] * (moved.value - premium.value) / volStep
		g.vanna += firstOrder[i] * (moved.slope - premium.slope) / volStep
		g.vomma += secondOrder[i] * (moved.value - premium.value) / (volStep * volStep)
	}
	g.Rho += (a.premium(a.rateNudge, spot, x).value - premium.value) / rateStep
	return g
}

// nudge solves the regions for the differences and returns their steps. The
// vol steps up, which shrinks the region, so that no difference straddles the
// boundary, where vomma and vanna jump. The rate steps away from the unit put's
// yield overtaking its rate, which would change the boundary's form.
func (a *american) nudge() (volStep, rateStep float64) {
	volStep = 0.002 * a.Vol
	rateStep = 1e-5 * min(1/a.Time, max(math.Abs(a.Rate), math.Abs(a.Yield)))
	if a.Asset != Future {
		// The rate then moves the forward too, whose scale is the width.
		rateStep *= -a.sign * min(1, a.width+math.Abs(a.drift))
	}
	rateStep = (a.Rate + rateStep) - a.Rate // as it will be after rounding
	if a.rateNudge != nil {
		return volStep, rateStep
	}
	moved := a.Option
	moved.Rate += rateStep
	a.rateNudge = a.region.nudged(moved.unitPut())
	last := a.region
	for i := range a.volNudge {
		put := last.unitPut
		put.vol += volStep
		last = last.nudged(put)
		a.volNudge[i] = last
	}
	return volStep, rateStep
}

func (a *american) exercised(spot float64) americanGreeks {
	return americanGreeks{Greeks: Greeks{Value: a.sign * (spot - a.Strike), Delta: a.sign}}
}

func (h *horizon) europeanGreeks(spot float64) americanGreeks {
	g := americanGreeks{Greeks: h.greeks(spot)}
	switch x := h.moneyness(spot); {
	case h.undecided(x):
		limits := h.derivatives(spot)
		g.vanna, g.vomma = limits.Partial(Spot, Vol), limits.Partial(Vol, Vol)
	case g.Vega != 0:
		d1, d2 := h.scores(x)
		g.vanna, g.vomma = -g.Vega/spot*d2/h.width, g.Vega*d1*d2/h.Vol
	}
	return g
}

func (g americanGreeks) derivatives() Derivatives {
	d := undefinedDerivatives()
	set := func(value float64, by ...Param) { d.partials[termOf(by...)] = value + 0 }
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
