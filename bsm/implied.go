package bsm

import "math"

// ImpliedVol returns the vol at which the option is worth price. It ignores
// o.Vol, and takes European and American vanillas.
//
// A price at the no-arbitrage lower bound, or a rounding below it, gives 0. A
// price outside the bounds gives NaN and an [*InputError] that states the
// bound, as does a contract whose price does not determine one vol.
func (o Option) ImpliedVol(price float64) (float64, error) {
	o.Vol = 0
	if err := o.impliedFault(price); err != nil {
		return math.NaN(), err
	}
	h := o.horizon()
	net := o.Spot - h.dividends
	floor, ceiling := h.priceBounds()
	// The floor is a difference of two prices, and carries their rounding.
	rounding := 0.0
	if floor > 0 {
		rounding = 0x1p-50 * max(math.Abs(net)*h.assetDiscount, math.Abs(h.Strike)*h.discount)
	}
	switch {
	case price < floor-max(rounding, 1e-12*floor, 1e-15*math.Abs(h.Strike)):
		return math.NaN(), refuse("price", "price %.10g is below the no-arbitrage lower bound of %.7g, so no vol gives it; write a price of at least that, or check the spot, rate and yield", price, floor)
	case price <= floor || price <= floor+rounding && (h.Time == 0 || o.Exercise == American):
		return 0, nil
	case h.Time == 0:
		return math.NaN(), refuse("price", "price %.10g is above the payoff of %.7g, which is all an option is worth at expiry; write that price, or a time above 0", price, floor)
	case price >= ceiling:
		return math.NaN(), refuse("price", "price %.10g is not below the no-arbitrage upper bound of %.7g, so no vol gives it; write a lower price, or check the spot and strike", price, ceiling)
	}
	if o.Exercise == European {
		return h.europeanVol(net, price), nil
	}
	vol := h.americanVol(price, floor)
	if math.IsNaN(vol) {
		return vol, refuse("price", "price %.10g is too near the no-arbitrage upper bound of %.7g to determine a vol; write a lower price, or a vol instead", price, ceiling)
	}
	return vol, nil
}

func (o *Option) impliedFault(price float64) *InputError {
	if err := o.fault(); err != nil {
		return err
	}
	switch {
	case o.Custom != nil:
		return refuse("payoff", "a custom payoff's value need not rise with vol, so its price does not determine one; write a vol instead of a price")
	case o.Payoff != Vanilla:
		return refuse("payoff", "the value of the %s payoff can both rise and fall with vol, so its price does not determine one; write a vol instead of a price", o.Payoff)
	case !finite(price):
		return refuse("price", "price is %g; write a finite number", price)
	}
	return nil
}

// priceBounds returns a vanilla's values at vol 0 and as vol grows without
// limit. The horizon's vol must be 0.
func (h *horizon) priceBounds() (floor, ceiling float64) {
	floor, ceiling = h.europeanBounds()
	if h.Exercise == American {
		a := american{horizon: *h}
		_, received := a.exchange(h.Spot)
		return a.value(h.Spot), max(ceiling, received)
	}
	return floor, ceiling
}

func (h *horizon) europeanBounds() (floor, ceiling float64) {
	floor = h.value(h.Spot)
	switch {
	case h.Model == Bachelier:
		return floor, math.Inf(1)
	case h.Type == Call:
		return floor, (h.Spot - h.dividends) * h.assetDiscount
	}
	return floor, h.Strike * h.discount
}

// europeanVol inverts a European price that lies strictly within its bounds.
func (h horizon) europeanVol(net, price float64) float64 {
	h.setVol(1)
	x := h.moneyness(net)
	timeValue := price - h.intrinsic(net, x)
	switch {
	case timeValue <= 0:
		return 0
	case h.Model == Bachelier:
		return bachelierWidth(math.Abs(x), timeValue/h.discount) / h.widthPerVol
	}
	share := timeValue / min(net*h.assetDiscount, h.Strike*h.discount)
	return lognormalWidth(math.Abs(x), min(share, 1-0x1p-53)) / h.widthPerVol
}

// lognormalWidth finds the width at which unitTimeValue is share, for a
// forward that is gap from the strike in logarithms.
func lognormalWidth(gap, share float64) float64 {
	// The time value is below the normal one, and for a large width it is 1
	// less two tails. Both give a first guess, the first from below.
	width := roughBachelierWidth(gap, share*math.Exp(-gap/2))
	if share > 0.5 {
		score := math.Sqrt(-2 * math.Log(1-share))
		width = max(width, score/1.5+math.Sqrt(score*score/2.25+2*gap))
	} else if gap > 1 {
		score := math.Sqrt(-2 * wideLog(2*share))
		width = 2 * gap / (score + math.Sqrt(score*score+2*gap))
	}
	return solveWidth(width, share, func(width float64) (value, slope, bend float64) {
		distance, half := gap/width, width/2
		return unitTimeValue(distance, half), normals().pdf(distance - half), distance*distance - half*half
	})
}

// bachelierWidth finds the width at which the undiscounted time value is
// target, for a forward that is gap from the strike.
func bachelierWidth(gap, target float64) float64 {
	return solveWidth(roughBachelierWidth(gap, target), target, func(width float64) (value, slope, bend float64) {
		distance := gap / width
		_, loss := mills(distance)
		density := normals().pdf(distance)
		return width * density * loss, density, distance * distance
	})
}

// roughBachelierWidth is within about a tenth of bachelierWidth.
func roughBachelierWidth(gap, target float64) float64 {
	if target > 0.05*gap {
		// The root of target + gap/2 = n(0)·(width + gap²/(2·width)).
		straddle := (target + gap/2) / invSqrt2Pi
		return straddle * (1 + math.Sqrt(max(0, 1-1.9*(gap/straddle)*(gap/straddle)))) / 2
	}
	// One round of target/gap ≈ n(d)/(d·(d² + 2)), solved for the d in n.
	level := 2 * logRatio(gap*invSqrt2Pi, target)
	square := level / (1 + 6/(1+level/2))
	square = level - math.Log(square*(square+2)*(square+2))
	return gap / math.Sqrt(max(square, 1.5))
}

// solveWidth runs Halley's method on ln(value) against ln(width), a concave
// curve with little bend, inside a bracket that it tightens as it goes.
// The curve returns a time value, its slope, and width × curvature / slope.
func solveWidth(width, target float64, curve func(width float64) (value, slope, bend float64)) float64 {
	low, high := 0.0, math.Inf(1)
	for range 100 {
		value, slope, bend := curve(width)
		if value < target {
			low = width
		} else {
			high = width
		}
		elasticity := width * slope / value
		step := logRatio(target, value) / elasticity
		step /= max(0.5, 1+step*(1+bend-elasticity)/2)
		next := width * math.Exp(step)
		switch {
		case math.Abs(step)*(1+elasticity+math.Abs(bend)) < 1e-5:
			return next // convergence is cubic, so what remains is below rounding
		case next > low && next < high:
			width = next
		case math.IsInf(high, 1):
			width *= 2
		default:
			width = (low + high) / 2
		}
	}
	return width
}
