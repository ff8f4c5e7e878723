package bsm

import "math"

// A horizon is a valid option with everything worked out that does not depend
// on the spot. Its methods take the spot as an argument and ignore Option.Spot.
type horizon struct {
	Option
	sign          float64 // +1 for a call, -1 for a put
	discount      float64 // today's worth of cash delivered at expiry
	assetDiscount float64 // today's worth of the asset delivered at expiry, per unit of spot
	drift         float64 // carry × time
	widthPerVol   float64
	width         float64 // standard deviation of the final price, or of its logarithm
	dividends     float64 // their present value
	duration      float64 // minus the derivative of dividends in the rate
}

func (o *Option) horizon() (h horizon) {
	h.load(o)
	return h
}

// load fills the horizon in place, which spares short ladders a copy of it.
func (h *horizon) load(o *Option) {
	h.Option, h.sign, h.drift = *o, o.Type.sign(), o.carry()*o.Time
	h.discount = math.Exp(-o.Rate * o.Time)
	switch o.payout() {
	case o.Rate:
		h.assetDiscount = h.discount
	case 0:
		h.assetDiscount = 1
	default:
		h.assetDiscount = math.Exp(-o.payout() * o.Time)
	}
	h.widthPerVol = math.Sqrt(o.Time)
	if o.Model == Bachelier {
		h.widthPerVol *= math.Sqrt(exprel(2 * h.drift))
	}
	h.setVol(o.Vol)
	h.dividends, h.duration = o.income()
}

func (h *horizon) setVol(vol float64) { h.Vol, h.width = vol, vol*h.widthPerVol }

func (h *horizon) forward(net float64) float64 { return net * math.Exp(h.drift) }

// moneyness is how far the forward lies above the strike, in the units of
// width: ln(F/K), or F - K under Bachelier. It is NaN for a lognormal spot and
// strike that are both 0.
func (h *horizon) moneyness(net float64) float64 {
	// With no width the side decides everything, so it has to agree with
	// Forward to the last bit.
	if h.width == 0 {
		net = h.forward(net)
		if h.Model == Bachelier {
			return net - h.Strike
		}
		return logRatio(net, h.Strike)
	}
	if h.Model == Lognormal {
		return logRatio(net, h.Strike) + h.drift
	}
	if math.Abs(h.drift) < 0.5 {
		return net - h.Strike + net*math.Expm1(h.drift)
	}
	return h.forward(net) - h.Strike
}

// scores returns d1 and d2, which are equal under Bachelier, or their limits.
func (h *horizon) scores(moneyness float64) (d1, d2 float64) {
	if math.IsInf(moneyness, 0) {
		return moneyness, moneyness
	}
	var mid float64
	if moneyness != 0 {
		mid = moneyness / math.Abs(h.width) // Abs, since a vol of -0 is valid
	}
	if h.Model == Bachelier {
		return mid, mid
	}
	return mid + h.width/2, mid - h.width/2
}

// logRatio returns ln(a/b), keeping its digits when a is close to b and its
// range when they are far apart.
func logRatio(a, b float64) float64 {
	switch ratio := a / b; {
	case ratio > 0.5 && ratio < 2:
		return math.Log1p((a - b) / b)
	case ratio > 1e-300 && ratio < 1e300:
		return math.Log(ratio)
	}
	return wideLog(a) - wideLog(b)
}

// wideLog is math.Log, made right for subnormal numbers on every processor.
func wideLog(x float64) float64 {
	if x < 1e-300 {
		return math.Log(x*0x1p100) - 100*math.Ln2
	}
	return math.Log(x)
}

// exprel is (eˣ - 1)/x, continued through 0.
func exprel(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Expm1(x) / x
}
