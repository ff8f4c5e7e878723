package bsm

import (
	"math"

	"github.com/greekplot/greekplot/bsm/internal/timevalue"
	"github.com/greekplot/greekplot/internal/floats"
)

// ImpliedVol returns the vol at which the option is worth price. It ignores
// o.Vol, and takes European and American vanillas.
//
// A price at the no-arbitrage lower bound, or a rounding below it, gives 0. A
// price outside the bounds gives NaN and an [*InputError] that states the
// bound, as does a contract whose price does not determine one vol.
func (o Option) ImpliedVol(price float64) (float64, error) {
	o.Vol = 0
	v := o.valuation()
	if err := v.impliedFault(price); err != nil {
		return math.NaN(), err
	}
	e := v.european()
	net := o.Spot - e.dividends
	floor, ceiling := e.priceBounds()
	// The floor is a difference of two prices, and carries their rounding.
	rounding := 0.0
	if floor > 0 {
		rounding = 0x1p-50 * max(math.Abs(net)*e.assetDiscount, math.Abs(e.Strike)*e.discount)
	}
	switch {
	case price < floor-max(rounding, 1e-12*floor, 1e-15*math.Abs(e.Strike)):
		return math.NaN(), refuse("price", "price %.10g is below the no-arbitrage lower bound of %.7g, so no vol gives it; write a price of at least that, or check the spot, rate and yield", price, floor)
	case price <= floor || price <= floor+rounding && (e.Time == 0 || o.Exercise == American):
		return 0, nil
	case e.Time == 0:
		return math.NaN(), refuse("price", "price %.10g is above the payoff of %.7g, which is all an option is worth at expiry; write that price, or a time above 0", price, floor)
	case price >= ceiling:
		return math.NaN(), refuse("price", "price %.10g is not below the no-arbitrage upper bound of %.7g, so no vol gives it; write a lower price, or check the spot and strike", price, ceiling)
	}
	if o.Exercise == European {
		return e.europeanVol(net, price), nil
	}
	vol := e.americanVol(price, floor)
	if math.IsNaN(vol) {
		return vol, refuse("price", "price %.10g is too near the no-arbitrage upper bound of %.7g to determine a vol; write a lower price, or a vol instead", price, ceiling)
	}
	return vol, nil
}

func (v *valuation) impliedFault(price float64) *InputError {
	if v.Steps != 0 {
		return refuse("steps", "a vol is implied by the model, not by a tree; write steps: none, or a vol instead of a price")
	}
	if err := v.fault(); err != nil {
		return err
	}
	switch {
	case v.Knock != NoKnock:
		return refuse("knock", "the value of a barrier option can both rise and fall with vol, so its price does not determine one; write a vol instead of a price")
	case v.Custom != nil:
		return refuse("payoff", "a custom payoff's value need not rise with vol, so its price does not determine one; write a vol instead of a price")
	case v.Payoff != Vanilla:
		return refuse("payoff", "the value of the %s payoff can both rise and fall with vol, so its price does not determine one; write a vol instead of a price", v.Payoff)
	case !floats.Finite(price):
		return refuse("price", "price is %g; write a finite number", price)
	}
	return nil
}

// priceBounds returns a vanilla's values at vol 0 and as vol grows without
// limit. The vol must be 0.
func (e *european) priceBounds() (floor, ceiling float64) {
	floor, ceiling = e.europeanBounds()
	if e.Exercise == American && e.dividends > 0 {
		a := newEscrowed(e.valuation, nil)
		return a.value(e.Spot), a.ceiling(e.Spot)
	}
	if e.Exercise == American {
		a := american{european: *e}
		_, received := a.exchange(e.Spot)
		return a.value(e.Spot), max(ceiling, received)
	}
	return floor, ceiling
}

func (e *european) europeanBounds() (floor, ceiling float64) {
	floor = e.value(e.Spot)
	switch {
	case e.Model == Bachelier:
		return floor, math.Inf(1)
	case e.Type == Call:
		return floor, (e.Spot - e.dividends) * e.assetDiscount
	}
	return floor, e.Strike * e.discount
}

// europeanVol inverts a European price that lies strictly within its bounds.
func (e european) europeanVol(net, price float64) float64 {
	e.setVol(1)
	x := e.moneyness(net)
	b := e.black(net, x)
	timeValue := price - b.intrinsic()
	switch {
	case timeValue <= 0:
		return 0
	case e.Model == Bachelier:
		return timevalue.BachelierWidth(math.Abs(x), timeValue/e.discount) / e.widthPerVol
	}
	share := timeValue / min(net*e.assetDiscount, e.Strike*e.discount)
	return timevalue.LognormalWidth(math.Abs(x), min(share, 1-0x1p-53)) / e.widthPerVol
}
