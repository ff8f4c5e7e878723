package smile

import (
	"cmp"
	"math"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/internal/market/chain"
)

// pair is a call and a put of one strike.
type pair struct {
	call, put   *chain.Quote
	uncertainty float64 // in the difference of their prices
}

func (p pair) gap() float64 { return p.call.Price() - p.put.Price() }

// How far from the money pairs are taken, in straddles. Near it, spreads are
// tight and early exercise is worth little; only further out does its style show.
const (
	nearParity = 1.0
	wideParity = 2.5
)

// pairs returns some of those within reach of the money, and at least the nearest three.
func (e *expiry) pairs(reach float64) (pairs []pair) {
	const most, fewest = 11, 3
	var forwards []float64
	for i := 1; i < len(e.quotes); i++ {
		if p := (pair{call: e.quotes[i-1], put: e.quotes[i]}); p.call.Strike == p.put.Strike && !math.IsNaN(p.gap()) {
			straddle := p.call.Price() + p.put.Price()
			if p.uncertainty = math.Hypot(halfSpread(p.call), halfSpread(p.put)); math.IsNaN(p.uncertainty) {
				p.uncertainty = 0.02 * straddle
			}
			p.uncertainty += 0.001 * straddle
			pairs, forwards = append(pairs, p), append(forwards, p.call.Strike+p.gap()/e.discount)
		}
	}
	if len(pairs) == 0 {
		return nil
	}
	rough := floats.Median(forwards)
	distance := func(p pair) float64 { return math.Abs(p.call.Strike - rough) }
	slices.SortStableFunc(pairs, func(a, b pair) int { return compare(distance(a), distance(b)) })
	var straddles []float64
	for _, p := range pairs[:min(fewest, len(pairs))] {
		straddles = append(straddles, p.call.Price()+p.put.Price())
	}
	within := len(straddles)
	for limit := reach * floats.Median(straddles); within < len(pairs) && distance(pairs[within]) <= limit; {
		within++
	}
	slices.SortFunc(pairs[:within], func(a, b pair) int { return compare(a.call.Strike, b.call.Strike) })
	return thinned(pairs[:within], most)
}

// parity returns the forward on which the pairs agree, and how badly they do.
// American prices first lose their premiums, which themselves depend on the forward.
func (e *expiry) parity(pairs []pair, spot float64, exercise bsm.Exercise) (forward, discord float64) {
	const rounds = 4
	forwards, premiums := make([]float64, len(pairs)), make([][2]float64, len(pairs))
	for round := 1; ; round++ {
		for i, p := range pairs {
			forwards[i] = p.call.Strike + (p.gap()-premiums[i][bsm.Call]+premiums[i][bsm.Put])/e.discount
		}
		previous := forward
		forward, discord = consensus(forwards, pairs)
		if exercise == bsm.European || round > rounds || !(forward > 0) || math.Abs(forward-previous) < 1e-5*forward {
			return forward, discord
		}
		for i, p := range pairs {
			out := p.call
			if out.Strike < forward {
				out = p.put
			}
			o := e.option(out, cmp.Or(spot, forward*e.discount), forward)
			if o.Vol = impliedVol(o, out.Price()-premiums[i][out.Type]); o.Vol > 0 {
				for _, o.Type = range [...]bsm.Type{bsm.Call, bsm.Put} {
					premiums[i][o.Type] = exercisePremium(o)
				}
			}
		}
	}
}

// consensus is a weighted mean in which a value counts for less the further it
// is from the median, so that bad quotes are passed over without a threshold.
func consensus(values []float64, pairs []pair) (mean, discord float64) {
	mean = floats.Median(values)
	for range 4 {
		var sum, weights float64
		for i, value := range values {
			off := value - mean
			weight := 1 / (pairs[i].uncertainty*pairs[i].uncertainty + off*off)
			sum, weights = sum+weight*value, weights+weight
		}
		mean = sum / weights
	}
	for i, value := range values {
		discord += math.Log1p(math.Abs(value-mean) / pairs[i].uncertainty)
	}
	return mean, discord
}

// findForward leaves the forward 0 where the expiry's own quotes do not give it.
func (e *expiry) findForward(spot float64, exercise bsm.Exercise) {
	var stated []float64
	for _, q := range e.quotes {
		if q.Forward > 0 {
			stated = append(stated, q.Forward)
		}
	}
	if len(stated) > 0 {
		e.Forward, e.ForwardFrom = floats.Median(stated), FromFile
	} else if pairs := e.pairs(nearParity); len(pairs) > 0 {
		if exercise == bsm.American {
			pairs = thinned(pairs, solvedAmericans)
		}
		if forward, _ := e.parity(pairs, spot, exercise); forward > 0 {
			e.Forward, e.ForwardFrom = forward, FromParity
		}
	}
}

// parityRate is the rate at which the gap between European calls and puts
// falls with the strike, and its standard error.
func (e *expiry) parityRate() (rate, uncertainty float64, ok bool) {
	pairs := e.pairs(wideParity)
	half := len(pairs) / 2
	if half < 2 {
		return 0, 0, false
	}
	var discounts, uncertainties []float64
	for i, low := range pairs[:half] {
		high := pairs[len(pairs)-half+i]
		span := high.call.Strike - low.call.Strike
		discounts, uncertainties = append(discounts, (low.gap()-high.gap())/span), append(uncertainties, math.Hypot(low.uncertainty, high.uncertainty)/span)
	}
	return -math.Log(floats.Median(discounts)) / e.Time, floats.Median(uncertainties) / math.Sqrt(float64(half)) / e.Time, floats.Median(discounts) > 0
}
