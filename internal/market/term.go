package market

import (
	"math"
	"slices"
	"sort"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

// TermStructure is the part of an underlying's market that depends on the date.
// Any of it may be missing.
type TermStructure struct {
	Curve     *Curve
	Dividends []Dividend // in order of ex-date, those paid included
	Forwards  []Forward  // in order of expiry
	Smile     Smile
}

// Dividend is cash for each share that is held at the close before ExDate.
type Dividend struct {
	ExDate    quantity.Date
	Amount    float64
	Projected bool // from those before it
	Special   bool // its file says so
	Pos       diag.Pos
}

// Forward is the price for delivery on a date.
type Forward struct {
	Expiry quantity.Date
	Price  float64
	From   Origin
}

// Smile is what an option chain says of an underlying.
type Smile interface {
	Vol(expiry quantity.Date, strike float64) (vol float64, ok bool)
	Forward(expiry quantity.Date) (price float64, ok bool)
}

// Amend gives q a term structure of its own to change, as quotes may share one.
func (q *Quote) Amend() *TermStructure {
	if q.Term == nil {
		q.Term = &TermStructure{}
	} else {
		q.Term = new(*q.Term)
	}
	return q.Term
}

// ZeroRate is the continuously compounded rate to a time: the curve's, else the flat one.
func (q *Quote) ZeroRate(years float64) float64 {
	if q.Term == nil || q.Term.Curve == nil {
		return q.Rate
	}
	return q.Term.Curve.ZeroRate(years)
}

// DiscountFactor is the present value of 1 paid after some years.
func (q *Quote) DiscountFactor(years float64) float64 { return math.Exp(-q.ZeroRate(years) * years) }

// Dividends are those that go ex after one day and by another. The caller must not change them.
func (q *Quote) Dividends(after, through quantity.Date) []Dividend {
	if q.Term == nil || through <= after {
		return nil
	}
	all := q.Term.Dividends
	firstAfter := func(date quantity.Date) int {
		return sort.Search(len(all), func(i int) bool { return all[i].ExDate > date })
	}
	return all[firstAfter(after):firstAfter(through)]
}

// HasCarry reports whether holding the underlying ties its forwards to its spot.
// It does not for a future or a volatility index, whose months are each a price of their own.
func (q *Quote) HasCarry() bool {
	return q.Asset != bsm.Future && q.Model == bsm.Lognormal && !IsVolatilityIndex(q.Underlying)
}

// IsVolatilityIndex is TracksVolatility without the funds, which can be held.
func IsVolatilityIndex(ticker string) bool {
	return TracksVolatility(ticker) && !slices.Contains([]string{"VXX", "VXZ", "VIXY", "VIXM", "UVXY", "UVIX"}, RootKey(ticker))
}

// Forward is the first listed on or after an expiry, else the chain's. Without
// one, the forward follows from the spot, the rate and the dividends or yield.
func (q *Quote) Forward(expiry quantity.Date) (forward Forward, ok bool) {
	// A book need not hold every month, and one over a quarter away is not the option's own.
	const quarter = 97
	if q.Term == nil {
		return forward, false
	}
	for _, f := range q.Term.Forwards {
		if f.Expiry >= expiry && (f.From.Source != FromExport || f.Expiry-expiry <= quarter) {
			return f, true
		}
	}
	if q.Term.Smile != nil {
		forward = Forward{Expiry: expiry, From: Origin{Source: FromChain}}
		forward.Price, ok = q.Term.Smile.Forward(expiry)
	}
	return forward, ok
}

// FuturePrice is the listed forward of a future's month. Files may differ by some days on when that ends.
func (q *Quote) FuturePrice(expiry quantity.Date) (price float64, ok bool) {
	if q.Term == nil {
		return 0, false
	}
	nearest := quantity.Date(7)
	for _, f := range q.Term.Forwards {
		if gap := max(f.Expiry-expiry, expiry-f.Expiry); gap < nearest && f.From.Source != FromExport {
			nearest, price, ok = gap, f.Price, true
		}
	}
	return price, ok
}

// HasSmile reports whether a chain gives the underlying's vols.
func (q *Quote) HasSmile() bool { return q.Term != nil && q.Term.Smile != nil }

// VolAt is the chain's vol at an expiry and a strike, else the flat one.
func (q *Quote) VolAt(expiry quantity.Date, strike float64) (vol float64, ok bool) {
	if q.HasSmile() {
		if vol, ok = q.Term.Smile.Vol(expiry, strike); ok {
			return vol, true
		}
	}
	return q.Vol, q.HasVol
}

// Split restates q in shares of which ratio make one of the old.
func (q *Quote) Split(ratio float64) {
	if q.Spot /= ratio; q.Model == bsm.Bachelier {
		q.Vol /= ratio
	}
	if q.Term == nil {
		return
	}
	t := q.Amend()
	t.Dividends, t.Forwards = ScaleDividends(t.Dividends, 1/ratio), slices.Clone(t.Forwards)
	for i := range t.Forwards {
		t.Forwards[i].Price /= ratio
	}
	if t.Smile != nil {
		t.Smile = ScaledSmile{t.Smile, 1 / ratio, 1 / ratio}
	}
}

// ScaleDividends returns a copy with each amount multiplied by factor.
func ScaleDividends(dividends []Dividend, factor float64) []Dividend {
	scaled := slices.Clone(dividends)
	for i := range scaled {
		scaled[i].Amount *= factor
	}
	return scaled
}

// ScaledSmile is a smile whose strikes and forwards are each multiplied by a factor.
type ScaledSmile struct {
	Smile
	Strikes, Forwards float64
}

func (s ScaledSmile) Vol(expiry quantity.Date, strike float64) (float64, bool) {
	return s.Smile.Vol(expiry, strike/s.Strikes)
}

func (s ScaledSmile) Forward(expiry quantity.Date) (float64, bool) {
	price, ok := s.Smile.Forward(expiry)
	return price * s.Forwards, ok
}
