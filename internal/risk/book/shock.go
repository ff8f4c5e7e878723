package book

import (
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
)

// A Shock moves every underlying at once. Exchange rates stay as they are.
type Shock struct {
	Spot float64 // relative: -0.2 multiplies each spot by 0.8, at a beta of 1
	// Vol is added to each vol, which is then floored at 0. A Bachelier vol is
	// in price units, so it moves by Vol times the size of today's spot.
	Vol     float64
	Skew    float64 // added to Vol for each skewStep that a strike is below today's spot, and taken off above it
	Rate    float64 // added to each rate
	Elapsed float64 // years; an option past its expiry is worth its payoff
}

const skewStep = 0.1 // of the spot

// A Scenario is a shock with a name.
type Scenario struct {
	Name string
	Shock
	Underlyings []Override
	Pos         diag.Pos
}

// An Override replaces some of a scenario's shifts for one ticker. No beta applies to its spot.
type Override struct {
	Ticker                string
	Spot, Vol, Skew, Rate *float64
	Pos                   diag.Pos
}

// Apply returns s with the override's shifts in place of its own.
func (o Override) Apply(s Shock) Shock {
	for _, field := range [...][2]*float64{{&s.Spot, o.Spot}, {&s.Vol, o.Vol}, {&s.Skew, o.Skew}, {&s.Rate, o.Rate}} {
		if field[1] != nil {
			*field[0] = *field[1]
		}
	}
	return s
}

// isNamed reports whether ticker is q's, however it is spelled.
func isNamed(q *market.Quote, ticker string) bool {
	named, own := market.RootKey(market.IndexOf(ticker)), market.RootKey(market.IndexOf(q.Underlying))
	return named == own || q.Asset == bsm.Future && strings.TrimPrefix(named, "/") == strings.TrimPrefix(own, "/")
}

// isMeant also takes a future's root for each of its months.
func isMeant(q *market.Quote, ticker string) bool {
	return isNamed(q, ticker) || q.Asset == bsm.Future && productOf(q) == strings.TrimPrefix(market.TickerKey(ticker), "/")
}

// overrideOf prefers a future's own month to its root.
func overrideOf(q *market.Quote, overrides []Override) Override {
	for _, matches := range [...]func(*market.Quote, string) bool{isNamed, isMeant} {
		if i := slices.IndexFunc(overrides, func(o Override) bool { return matches(q, o.Ticker) }); i >= 0 {
			return overrides[i]
		}
	}
	return Override{}
}

// localShock is a shock as one underlying takes it, with the ladder of its one spot.
type localShock struct {
	Shock
	ladder ladder
}

func newLocalShock(q *market.Quote, s Shock, overrides []Override) localShock {
	s.Spot = q.SpotShift(s.Spot)
	s = overrideOf(q, overrides).Apply(s)
	return localShock{s, shiftedLadder(q.Spot, s.Spot)}
}

// betaLadder is an underlying's spots after each shift of the whole market.
func betaLadder(q *market.Quote, shifts []float64) ladder {
	own := make([]float64, len(shifts))
	for i, shift := range shifts {
		own[i] = q.SpotShift(shift)
	}
	return shiftedLadder(q.Spot, own...)
}

// A VolTenor is the time to expiry, in years, at which a vol shift counts in
// full. At 0, it counts in full at every expiry.
type VolTenor float64

// weight scales a vol shift, since short vols move more than long ones.
func (t VolTenor) weight(years float64) float64 {
	const heaviest = 2
	if t == 0 {
		return 1
	}
	return min(heaviest, math.Sqrt(float64(t)/years))
}

// atContract folds the tenor and the skew into the shock's vol, for one strike and expiry.
func (t VolTenor) atContract(s Shock, c *pricer) Shock {
	s.Vol *= t.weight(c.Time)
	if s.Skew != 0 && c.Spot != 0 {
		s.Vol, s.Skew = s.Vol+s.Skew*(c.Spot-c.Strike)/math.Abs(c.Spot)/skewStep, 0
	}
	return s
}

// stressWarnings points out overrides that reach nothing, and names that stress moves the wrong way.
func (b *Book) stressWarnings() (warnings diag.List) {
	held, named := b.today.HeldQuotes(), b.config.Stress.Named
	for _, scenario := range named {
		for _, o := range scenario.Underlyings {
			if !slices.ContainsFunc(held, func(q market.Quote) bool { return isMeant(&q, o.Ticker) }) {
				warnings.Add(o.Pos, "the book holds nothing in %s, so its shifts in %s change nothing; check the ticker", diag.Quote(o.Ticker), diag.Quote(scenario.Name))
			}
		}
	}
	for _, q := range held {
		if !q.HasBeta && market.TracksVolatility(q.Underlying) && !slices.ContainsFunc(named, func(s Scenario) bool { return overrideOf(&q, s.Underlyings).Spot != nil }) {
			warnings.Add(q.Pos, "%s follows volatility, which rises when shares fall, but stress shifts it the same way as every other spot; give it a beta such as -4 in the market file, or its own spot under a scenario's underlyings",
				diag.Quote(q.Underlying))
		}
	}
	return warnings
}

// lendBetas gives the previous day today's betas where it has none, so that the two days' stresses compare.
func (b *Book) lendBetas(quotes []int32) {
	for i, at := range quotes {
		if then := &b.previous.Quotes[i]; at != market.NoQuote && !then.HasBeta {
			then.Beta, then.HasBeta = b.today.Quotes[at].Beta, b.today.Quotes[at].HasBeta
		}
	}
}
