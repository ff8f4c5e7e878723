package bsm

import (
	"math"

	"github.com/greekplot/greekplot/internal/floats"
)

// A european prices a valid contract that is exercised at expiry. It holds all
// that does not depend on the spot, which its methods take as an argument.
type european struct {
	valuation
	sign          float64 // +1 for a call, -1 for a put
	discount      float64 // today's worth of cash delivered at expiry
	assetDiscount float64 // today's worth of the asset delivered at expiry, per unit of spot
	drift         float64 // carry × time
	widthPerVol   float64
	width         float64 // standard deviation of the final price, or of its logarithm
	dividends     float64 // their present value
	duration      float64 // minus the derivative of dividends in the rate
}

func (v *valuation) european() (e european) {
	e.valuation = *v
	e.prepare()
	return e
}

// prepare works out the rest from the valuation.
func (e *european) prepare() {
	e.sign, e.drift = e.Type.sign(), e.carry()*e.Time
	e.discount = e.discountFactor(e.Time)
	switch e.payout() {
	case e.Rate:
		e.assetDiscount = e.discount
	case 0:
		e.assetDiscount = 1
	default:
		e.assetDiscount = math.Exp(-e.payout() * e.Time)
	}
	e.widthPerVol = math.Sqrt(e.Time)
	if e.Model == Bachelier {
		e.widthPerVol *= math.Sqrt(floats.Exprel(2 * e.drift))
	}
	e.setVol(e.Vol)
	e.dividends, e.duration = e.escrow()
}

func (e *european) setVol(vol float64) { e.Vol, e.width = vol, vol*e.widthPerVol }

func (e *european) forward(net float64) float64 { return net * math.Exp(e.drift) }

// moneyness is how far the forward lies above the strike, in the units of
// width: ln(F/K), or F - K under Bachelier. It is NaN for a lognormal spot and
// strike that are both 0.
func (e *european) moneyness(net float64) float64 {
	// With no width the side decides everything, so it has to agree with
	// Forward to the last bit.
	if e.width == 0 {
		net = e.forward(net)
		if e.Model == Bachelier {
			return net - e.Strike
		}
		return floats.LogRatio(net, e.Strike)
	}
	if e.Model == Lognormal {
		return floats.LogRatio(net, e.Strike) + e.drift
	}
	if math.Abs(e.drift) < 0.5 {
		return net - e.Strike + net*math.Expm1(e.drift)
	}
	return e.forward(net) - e.Strike
}
