// Package diffusion is the process that an option's underlying price follows:
// exact steps for simulations, and its quantiles and density.
package diffusion

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/greekplot/greekplot/bsm"
)

// Process is dS = Drift·S dt + Vol·S dW, or with Vol dW under Bachelier's model.
type Process struct {
	Model            bsm.Model
	Spot, Vol, Drift float64
}

// Of returns the process of an option's underlying. A nil drift is the risk-neutral one.
func Of(o bsm.Option, drift *float64) Process {
	p := Process{Model: o.Model, Spot: o.Spot, Vol: o.Vol}
	if drift != nil {
		p.Drift = *drift
	} else if o.Asset != bsm.Future {
		p.Drift = o.Rate - o.Yield
	}
	return p
}

// Stream returns the random numbers of one path of so many steps. As each has
// its own, paths can be followed in any order.
func Stream(seed uint64, steps, path int) *rand.Rand {
	// Neighbouring PCG states start out alike, so the number is scrambled first.
	return rand.New(rand.NewPCG(seed, rand.NewPCG(uint64(steps), uint64(path)).Uint64()))
}

// width is the standard deviation after a time: of the price, or of its logarithm.
func (p Process) width(time float64) float64 {
	if p.Model == bsm.Bachelier && p.Drift != 0 {
		time = math.Expm1(2*p.Drift*time) / (2 * p.Drift)
	}
	return p.Vol * math.Sqrt(time)
}

// Stepper returns the exact move of the price over a period, given a normal draw.
func (p Process) Stepper(period float64) func(spot, draw float64) float64 {
	width, growth := p.width(period), math.Exp(p.Drift*period)
	if p.Model == bsm.Lognormal {
		return func(spot, draw float64) float64 { return spot * growth * math.Exp(width*draw-width*width/2) }
	}
	return func(spot, draw float64) float64 { return spot*growth + width*draw }
}

// Quantile is the price that a share of all paths lie below at a time.
func (p Process) Quantile(time, share float64) float64 {
	return p.Stepper(time)(p.Spot, distuv.UnitNormal.Quantile(share))
}

// Density returns the price that lies some standard deviations from the median
// at a time, and the probability density there.
func (p Process) Density(time, deviations float64) (price, density float64) {
	price, density = p.Stepper(time)(p.Spot, deviations), distuv.UnitNormal.Prob(deviations)/p.width(time)
	if p.Model == bsm.Lognormal {
		density /= price
	}
	return price, density
}
