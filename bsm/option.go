package bsm

import "math"

// A Dividend is a cash payment of Amount to the holder of the underlying,
// Time years from now.
type Dividend struct{ Time, Amount float64 }

// An Option is a contract together with its market. The zero value of each
// term is the usual one: a European vanilla call on a lognormal stock.
type Option struct {
	Type     Type
	Payoff   Payoff
	Model    Model
	Asset    Asset
	Exercise Exercise

	Spot   float64 // price of the underlying; the futures price for a Future
	Strike float64
	Time   float64 // years to expiry
	Vol    float64 // a year; in price units under Bachelier
	Rate   float64 // continuously compounded
	Yield  float64 // dividend yield, or a currency's foreign rate

	// Dividends from now to expiry, both included, come off the spot at their
	// present value. One at Time 0 is about to be paid: Spot still holds it,
	// and it comes off in full, even when the option expires now. One at a
	// negative Time has been paid and is ignored, as is one after expiry.
	// American exercise is on the whole spot, with the dividends still to come.
	Dividends []Dividend

	// Custom, when set, is the amount paid at expiry for a final price of the
	// underlying, and Type and Payoff are ignored. It may have kinks and
	// jumps. Each evaluation calls it from the caller's goroutine only.
	Custom func(final, strike float64) float64
	// Landmarks, when set, lists final prices at which Custom may break. Breaks
	// are found without it, except a pair too close for the samples to notice.
	Landmarks func(strike float64) []float64

	// Knock gives a European lognormal vanilla a Barrier, which is watched
	// continuously: with the spot at or past it, it has been hit. A knock-out
	// pays its Rebate at the hit, and a knock-in at expiry if there was none.
	// With NoKnock both numbers are ignored.
	Knock           Knock
	Barrier, Rebate float64

	// Steps, unless 0, has the option valued on a [Tree] of so many, up to
	// 10,000. Delta, gamma and theta are then read off its first two steps.
	Steps int
}

// split parts the option into what was agreed and what it is valued in. It
// fills v in place, which spares short ladders a copy.
func (o *Option) split(v *valuation) {
	c, m := &v.contract, &v.market
	c.Type, c.Payoff, c.Exercise = o.Type, o.Payoff, o.Exercise
	c.Strike, c.Time = o.Strike, o.Time
	c.Custom, c.Landmarks = o.Custom, o.Landmarks
	c.Knock, c.Barrier, c.Rebate = o.Knock, o.Barrier, o.Rebate
	m.Model, m.Asset, m.Steps = o.Model, o.Asset, o.Steps
	m.Spot, m.Vol, m.Rate, m.Yield = o.Spot, o.Vol, o.Rate, o.Yield
	m.Dividends = o.Dividends
}

func (o *Option) valuation() (v valuation) {
	o.split(&v)
	return v
}

// Greeks are a value and its five usual sensitivities, in raw units. Theta is
// in calendar time, so it is minus the derivative in time to expiry.
type Greeks struct{ Value, Delta, Gamma, Theta, Vega, Rho float64 }

// Value returns the option's present value.
func (o Option) Value() float64 {
	var p pricer
	p.prepare(&o, nil)
	return p.valueAt(o.Spot)
}

// Greeks returns the value, delta, gamma, theta, vega and rho. It is many
// times faster than [Option.Derivatives].
func (o Option) Greeks() Greeks {
	var p pricer
	p.prepare(&o, nil)
	return p.greeksAt(o.Spot)
}

// Derivatives returns the value and every partial derivative up to the third
// order.
func (o Option) Derivatives() Derivatives {
	var p pricer
	p.prepare(&o, nil)
	return p.derivativesAt(o.Spot)
}

func undefinedGreeks() Greeks {
	nan := math.NaN()
	return Greeks{nan, nan, nan, nan, nan, nan}
}

// tidy clears the sign of zeros, which would otherwise print as -0.
func (g Greeks) tidy() Greeks {
	return Greeks{g.Value + 0, g.Delta + 0, g.Gamma + 0, g.Theta + 0, g.Vega + 0, g.Rho + 0}
}
