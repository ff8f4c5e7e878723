package diffusion

import (
	"math"
	"testing"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/testkit"
)

// A digital put pays with the probability of ending below its strike.
func TestQuantilesAndDensityAreTheModels(t *testing.T) {
	for name, o := range map[string]bsm.Option{
		"stock":     {Spot: 100, Vol: 0.3, Rate: 0.05, Yield: 0.02},
		"future":    {Spot: 100, Vol: 0.8, Rate: 0.05, Asset: bsm.Future},
		"bachelier": {Spot: 10, Vol: 25, Rate: 0.08, Model: bsm.Bachelier},
		"no carry":  {Spot: -3, Vol: 4, Model: bsm.Bachelier},
	} {
		o.Type, o.Payoff, o.Time = bsm.Put, bsm.Digital, 2.5
		p := Of(o, nil)
		for _, share := range []float64{0.05, 0.25, 0.5, 0.95} {
			o.Strike = p.Quantile(o.Time, share)
			testkit.Near(t, name+": share below", o.Value()*math.Exp(o.Rate*o.Time), share, 1e-12)
			price, density := p.Density(o.Time, 4*share-2)
			o.Strike = price
			testkit.Near(t, name+": density", density, o.Density(), 1e-12)
		}
	}
}
