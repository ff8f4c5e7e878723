package smile

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/interp"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/market/chain"
)

// solvedAmericans is how many strikes of an expiry are worth the slow solver, for any one purpose.
const solvedAmericans = 7

// exercisePremium is what early exercise adds to a European option.
func exercisePremium(o bsm.Option) float64 {
	european := o.Value()
	o.Exercise = bsm.American
	if premium := o.Value() - european; premium > 0 {
		return premium
	}
	return 0
}

// thinned returns at most count of the items, evenly spread from first to last.
func thinned[T any](items []T, count int) []T {
	if len(items) <= count {
		return items
	}
	some := make([]T, count)
	for i := range some {
		some[i] = items[i*(len(items)-1)/(count-1)]
	}
	return some
}

// exercisePremiums returns the premium in each of some American quotes. Solving
// for them all would be slow, so its share of the price, which changes slowly
// with the strike, is found for a few and interpolated.
func (e *expiry) exercisePremiums(quotes []*chain.Quote, spot float64) func(*chain.Quote) float64 {
	var shares [2]interp.Predictor
	for _, side := range []bsm.Type{bsm.Call, bsm.Put} {
		priced := slices.DeleteFunc(slices.Clone(quotes), func(q *chain.Quote) bool { return q.Type != side || math.IsNaN(q.Price()) })
		var strikes, found []float64
		for _, q := range thinned(priced, solvedAmericans) {
			o, premium := e.option(q, spot, e.Forward), 0.0
			for range 2 {
				if o.Vol = impliedVol(o, q.Price()-premium); o.Vol > 0 {
					premium = exercisePremium(o)
				}
			}
			if o.Vol > 0 {
				strikes, found = append(strikes, q.Strike), append(found, premium/q.Price())
			}
		}
		var line interp.PiecewiseLinear
		if shares[side] = interp.Constant(0); len(found) == 1 {
			shares[side] = interp.Constant(found[0])
		} else if len(found) > 1 && line.Fit(strikes, found) == nil {
			shares[side] = line
		}
	}
	return func(q *chain.Quote) float64 { return q.Price() * shares[q.Type].Predict(q.Strike) }
}

// exerciseOf lets the prices decide where the file does not: the true style is
// the one under which the strikes agree better on the forward.
func exerciseOf(expiries []*expiry, spot float64) bsm.Exercise {
	const asked, clearly = 3, 0.8
	presumed := expiries[0].quotes[0].Exercise
	switch presumed {
	case chain.American:
		return bsm.American
	case chain.European:
		return bsm.European
	}
	var european, american float64
	count := 0
	for _, e := range slices.Backward(expiries) {
		if pairs := e.pairs(wideParity); len(pairs) >= 3 && count < asked {
			_, asEuropean := e.parity(pairs, spot, bsm.European)
			_, asAmerican := e.parity(pairs, spot, bsm.American)
			european, american, count = european+asEuropean, american+asAmerican, count+1
		}
	}
	if american < clearly*european || presumed == chain.ProbablyAmerican && !(european < clearly*american) {
		return bsm.American
	}
	return bsm.European
}
