// Package smile fits a surface of forwards and vols to an option chain.
package smile

import (
	"math"
	"slices"
	"sort"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

// Surface is a fitted chain. Its times are in years from AsOf.
type Surface struct {
	Underlying string
	AsOf       quantity.Date // 0 if the chain gives only times
	Spot       float64
	// SpotImplied says that the chain has no spot, so that Spot is the first forward, discounted.
	SpotImplied bool
	// Exercise is American if the prices were found to hold an early-exercise premium.
	Exercise bsm.Exercise

	Slices    []*Slice // in order of time; never empty
	LeftOut   Counts
	Arbitrage []Arbitrage
	Warnings  diag.List // which word any arbitrage too

	discount  func(years float64) float64
	lateYield float64 // after the last expiry
}

// Slice is one expiry.
type Slice struct {
	Expiry        quantity.Date // 0 if the chain gives only times
	Time, Forward float64
	ForwardFrom   ForwardSource
	Points        []Point // the quotes fitted, in order of strike
	// Error is the root mean square of the fitted vols less the quoted ones,
	// weighted as in the fit. Outside counts the spreads that the fit misses.
	Error   float64
	Outside int

	curve svi
	all   []Point // with those too remote or too far from the curve to fit
}

// Point is a quote as European vols. Bid and Ask are NaN where there are none.
type Point struct {
	Type          bsm.Type
	Strike        float64
	Bid, Mid, Ask float64

	k, uncertainty float64 // ln(strike/forward), and how far Mid may be from the truth
}

// ForwardSource is where an expiry's forward comes from.
type ForwardSource string

// The sources of forwards.
const (
	FromParity     ForwardSource = "parity"
	FromFile       ForwardSource = "stated"
	FromNeighbours ForwardSource = "other expiries"
	FromSpot       ForwardSource = "spot"
)

// Name is the expiry as a message words it.
func (s *Slice) Name() string {
	if s.Expiry == 0 {
		return quantity.Format(math.Round(s.Time*1e4)/1e4) + "y"
	}
	return s.Expiry.String()
}

// Vol is the fitted vol at a strike.
func (s *Slice) Vol(strike float64) float64 {
	return math.Sqrt(s.curve.variance(math.Log(strike/s.Forward)) / s.Time)
}

// Years is the time to an expiry, as the chain counts it.
func (s *Surface) Years(expiry quantity.Date) float64 {
	for _, slice := range s.Slices {
		if slice.Expiry == expiry {
			return slice.Time
		}
	}
	return float64(expiry-s.AsOf) / 365
}

// Used counts the quotes that were fitted.
func (s *Surface) Used() (count int) {
	for _, slice := range s.Slices {
		count += len(slice.Points)
	}
	return count
}

// Error is the root mean square of the slices' errors, by their numbers of quotes.
func (s *Surface) Error() float64 {
	sum := 0.0
	for _, slice := range s.Slices {
		sum += float64(len(slice.Points)) * slice.Error * slice.Error
	}
	return math.Sqrt(sum / float64(s.Used()))
}

// around returns the expiries on either side of a time, nil beyond the ends.
func around(slices []*Slice, years float64) (before, after *Slice) {
	i := sort.Search(len(slices), func(i int) bool { return slices[i].Time >= years })
	if i > 0 {
		before = slices[i-1]
	}
	if i < len(slices) {
		after = slices[i]
	}
	return before, after
}

// Forward interpolates the logarithm of the discounted forward, from the spot
// through each expiry's.
func (s *Surface) Forward(years float64) float64 { return s.forwardAmong(s.Slices, years) }

func (s *Surface) forwardAmong(slices []*Slice, years float64) float64 {
	before, after := around(slices, years)
	start, prepaid := 0.0, s.Spot
	if before != nil {
		start, prepaid = before.Time, before.Forward*s.discount(before.Time)
	}
	yield := s.lateYield
	if after != nil {
		yield = math.Log(prepaid/(after.Forward*s.discount(after.Time))) / (after.Time - start)
	}
	return prepaid * math.Exp(-yield*(years-start)) / s.discount(years)
}

// Vol is the implied vol at a time and a strike.
func (s *Surface) Vol(years, strike float64) float64 { return s.At(years, strike).Vol() }

// ContractVol is Vol, brought within the bid and ask of a quoted contract where SVI cannot follow the market.
// The strikes beside it must be missed on the same side, so that one bad quote moves nothing.
func (s *Surface) ContractVol(years, strike float64) float64 {
	vol := s.Vol(years, strike)
	_, slice := around(s.Slices, years)
	if slice == nil || slice.Time != years {
		return vol
	}
	at, found := slices.BinarySearchFunc(slice.all, strike, func(p Point, strike float64) int { return compare(p.Strike, strike) })
	if !found || len(slice.all) < enoughStrikes {
		return vol
	}
	const run = 3
	first := min(max(at-1, 0), len(slice.all)-run)
	above, below := true, true
	for _, p := range slice.all[first : first+run] {
		fitted := slice.Vol(p.Strike)
		above, below = above && fitted > p.Ask, below && fitted < p.Bid
	}
	switch {
	case above:
		return slice.all[at].Ask
	case below:
		return slice.all[at].Bid
	}
	return vol
}

// At interpolates total variance in time, at equal log-moneyness. Before the
// first expiry the vols are that expiry's. After the last, every strike gains
// variance at the last at-the-money rate, so the smile flattens as real ones do.
func (s *Surface) At(years, strike float64) Local {
	// Further out than this a strike of 0 or infinity would have an infinite vol.
	const widest = 20
	k := min(max(math.Log(strike/s.Forward(years)), -widest), widest)
	before, after := around(s.Slices, years)
	switch {
	case before == nil:
		return after.curve.at(k).times(1 / after.Time)
	case after == nil:
		total := before.curve.at(k)
		total.variance += (years/before.Time - 1) * before.curve.variance(0)
		return total.times(1 / years)
	}
	share := (years - before.Time) / (after.Time - before.Time)
	early, late := before.curve.at(k).times((1-share)/years), after.curve.at(k).times(share/years)
	return Local{early.variance + late.variance, early.slope + late.slope, early.curvature + late.curvature}
}

// Local is a variance with its first two derivatives in the strike's logarithm.
type Local struct{ variance, slope, curvature float64 }

func (l Local) times(factor float64) Local {
	return Local{factor * l.variance, factor * l.slope, factor * l.curvature}
}

// Vol is the implied vol.
func (l Local) Vol() float64 { return math.Sqrt(l.variance) }

// butterfly is the density as a multiple of that at a flat vol, for a total
// variance. Gatheral calls it g.
func (l Local) butterfly(k float64) float64 {
	lean := 1 - k*l.slope/(2*l.variance)
	return lean*lean - l.slope*l.slope/4*(1/l.variance+0.25) + l.curvature/2
}

// DensityFactor is what the smile's slope and curvature multiply the lognormal
// density by, at the strike.
func (l Local) DensityFactor(forward, strike, years float64) float64 {
	if !(years > 0 && strike > 0 && forward > 0) {
		return 1
	}
	return l.times(years).butterfly(math.Log(strike / forward))
}

// ExtraBelow is what the smile's slope adds to the lognormal probability of
// ending below the strike.
func (l Local) ExtraBelow(forward, strike, years float64) float64 {
	if !(years > 0 && strike > 0 && forward > 0) {
		return 0
	}
	total := l.times(years)
	deviation := math.Sqrt(total.variance)
	return bell(math.Log(forward/strike)/deviation-deviation/2) * total.slope / (2 * deviation)
}

func bell(z float64) float64 { return math.Exp(-z*z/2) / math.Sqrt(2*math.Pi) }
