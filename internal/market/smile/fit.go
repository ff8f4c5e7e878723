package smile

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market/chain"
	"github.com/greekplot/greekplot/internal/work"
)

// Market is what a fit needs beside the chain.
type Market struct {
	// Discount is the present value of 1 paid after some years. Calls may be concurrent.
	Discount func(years float64) float64
	// Yield serves only where the quotes say nothing of the forward.
	Yield float64
	Jobs  int // which does not change the result
}

// FlatRate is the Discount of a continuously compounded rate.
func FlatRate(rate float64) func(years float64) float64 {
	return func(years float64) float64 { return math.Exp(-rate * years) }
}

// Fit fits a chain on one underlying. One that cannot be used is a diag.List.
func Fit(ctx context.Context, c *chain.Chain, m Market) (*Surface, error) {
	if len(c.Quotes) == 0 {
		return nil, diag.Errorf(diag.Pos{File: c.Files[0].Path}, "the chain has no quotes on %s; name another file", c.Underlying)
	}
	pos := c.Quotes[0].Pos
	if names := c.Underlyings(); len(names) > 1 {
		second := slices.IndexFunc(c.Quotes, func(q chain.Quote) bool { return q.Underlying == names[1] })
		return nil, diag.Errorf(c.Quotes[second].Pos, "the chain has options on both %s and %s; choose one with `underlying`", names[0], names[1])
	}
	s := &Surface{Underlying: c.Underlying, AsOf: c.AsOf, discount: m.Discount, lateYield: m.Yield}
	if c.Spot > 0 {
		s.Spot = c.Spot
	}
	expiries := groupByExpiry(c, &s.LeftOut)
	unusable := func() error {
		return diag.Errorf(pos, "none of the chain's quotes can be fitted (%s); check its date and its spot, or download it while the market is open", s.LeftOut)
	}
	if len(expiries) == 0 {
		return nil, unusable()
	}
	each := func(step func(*expiry)) error {
		return work.Each(ctx, m.Jobs, len(expiries), func(_, i int) error { step(expiries[i]); return nil })
	}

	for _, e := range expiries {
		e.discount = m.Discount(e.Time)
	}
	s.Exercise = exerciseOf(expiries, s.Spot)
	if err := each(func(e *expiry) { e.findForward(s.Spot, s.Exercise) }); err != nil {
		return nil, err
	}
	if !s.completeForwards(expiries) {
		return nil, diag.Errorf(pos, "the chain has no spot, and no call and put of one strike to give the forward; set `spot`")
	}
	err := each(func(e *expiry) {
		if e.makePoints(s.Spot, s.Exercise); len(e.Points) > 0 {
			e.fit, e.all = newCurveFit(&e.Slice), e.Points
			if e.leftOut.Remote = e.fit.discountWings(); len(e.Points) >= enoughStrikes {
				e.leftOut.Outliers = e.fit.fitAlone()
			}
		}
	})
	if err != nil {
		return nil, err
	}
	var fits []*curveFit
	for _, e := range expiries {
		if s.LeftOut.add(e.leftOut); e.fit != nil {
			fits, s.Slices = append(fits, e.fit), append(s.Slices, &e.Slice)
		}
	}
	if len(fits) == 0 {
		return nil, unusable()
	}
	fitTogether(fits)
	s.Arbitrage = findArbitrage(s.Slices)
	s.warn(diag.Pos{File: pos.File}, expiries)
	return s, nil
}

// completeForwards gives a forward to each expiry that lacks one, and the
// surface a spot. It fails if there is neither to start from.
func (s *Surface) completeForwards(expiries []*expiry) bool {
	// Over less than this, a spot that is a minute old would pass for a large yield.
	const shortestForYield = 0.25
	var known []*Slice
	for _, e := range expiries {
		if e.Forward > 0 {
			known = append(known, &e.Slice)
		}
	}
	source := FromSpot
	if len(known) > 0 {
		first, last := known[0], known[len(known)-1]
		if source = FromNeighbours; s.Spot == 0 {
			s.Spot, s.SpotImplied = first.Forward*s.discount(first.Time), true
		}
		if last.Time >= shortestForYield {
			s.lateYield = math.Log(s.Spot/(last.Forward*s.discount(last.Time))) / last.Time
		}
	}
	for _, e := range expiries {
		if e.Forward == 0 {
			e.Forward, e.ForwardFrom = s.forwardAmong(known, e.Time), source
		}
	}
	return s.Spot > 0
}

// fitTogether does what depends on other expiries: it fits the thinly quoted,
// and keeps wings from crossing.
func fitTogether(fits []*curveFit) {
	wellQuoted := slices.DeleteFunc(slices.Clone(fits), func(f *curveFit) bool { return len(f.Points) < enoughStrikes })
	for _, f := range fits {
		if len(f.Points) >= enoughStrikes {
			continue
		}
		var model *curveFit
		if distance := func(other *curveFit) float64 { return math.Round(1e9 * math.Abs(math.Log(other.Time/f.Time))) }; len(wellQuoted) > 0 {
			model = slices.MinFunc(wellQuoted, func(a, b *curveFit) int { return compare(distance(a), distance(b)) })
		}
		f.fitLike(model)
	}
	for i := 1; i < len(fits); i++ {
		fits[i].keepClearOf(fits[i-1])
	}
	for i := len(fits) - 2; i >= 0; i-- {
		fits[i].keepClearOf(fits[i+1])
	}
	for _, f := range fits {
		f.measure()
	}
}

func (s *Surface) warn(pos diag.Pos, expiries []*expiry) {
	const (
		mostListed = 3
		poorFit    = 0.02 // of vol
		wrongRate  = 0.005
		wrongSpot  = 0.1
	)
	for _, a := range s.Arbitrage[:min(len(s.Arbitrage), mostListed)] {
		s.Warnings.Add(pos, "the fitted surface has %s", a)
	}
	if more := len(s.Arbitrage) - mostListed; more > 0 {
		s.Warnings.Add(pos, "the fitted surface has arbitrage in %s", diag.Count(more, "more place"))
	}
	worst := slices.MaxFunc(s.Slices, func(a, b *Slice) int { return cmp.Compare(a.Error, b.Error) })
	if worst.Error > poorFit && (worst.Outside > len(worst.Points)/2 || math.IsNaN(worst.Points[0].Ask)) {
		s.Warnings.Add(pos, "the fit at %s is off by %.1f vol points; look at it with kind: smile", worst.Name(), 100*worst.Error)
	}
	if first := s.Slices[0]; math.Abs(math.Log(first.Forward/s.Spot)) > wrongSpot+first.Time {
		s.Warnings.Add(pos, "the quotes put the forward at %.6g for %s, far from the spot of %.6g; check the spot", first.Forward, first.Name(), s.Spot)
	}
	last := expiries[len(expiries)-1]
	rate, uncertainty, ok := last.parityRate()
	given := math.Log(1/last.discount) / last.Time
	// Early exercise steepens the gap, so American quotes give only a floor.
	if off := math.Abs(rate - given); ok && last.ForwardFrom == FromParity && (s.Exercise == bsm.European || rate > given) && off > 2*uncertainty && off*last.Time > wrongRate {
		s.Warnings.Add(pos, "put–call parity at %s implies a rate of about %.1f%%, and the fit was given %.1f%%; check `rate`", last.Name(), 100*rate, 100*given)
	}
}
