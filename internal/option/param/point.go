package param

import (
	"errors"
	"math"

	"github.com/greekplot/greekplot/bsm"
)

// Point is an option at one place on a grid.
type Point struct {
	Option  bsm.Option // with the time that is left
	Elapsed float64
	Expired bool    // past expiry, so that only the payoff remains
	Paid    float64 // the dividend that has gone ex at this very moment
	Price   float64 // that implied_vol starts from
	Cost    float64 // that pnl takes off
}

// Blank returns the point that has only the defaults. A parameter with none is NaN.
func Blank() Point { return blank }

var blank = func() (at Point) {
	for id := range Count {
		if id.Def().Need != ZeroByDefault {
			at.Set(id, math.NaN())
		}
	}
	return at
}()

// Get reads a parameter that an option has.
func (at *Point) Get(id ID) float64 {
	if d := id.Def(); d.Whole() {
		return float64(*d.whole(at))
	}
	return *table[id].field(at)
}

// Set changes a parameter, if an option has it.
func (at *Point) Set(id ID, value float64) {
	switch {
	case !id.OfOption():
	case table[id].Whole():
		*table[id].whole(at) = int(math.Round(min(max(value, -math.MaxInt32), math.MaxInt32)))
	default:
		*table[id].field(at) = value
	}
}

// TimeLeft is what remains of a term after elapsed. It is exactly 0 when the
// two differ only by rounding, as 1m and 3m − 2m may.
func TimeLeft(term, elapsed float64) float64 {
	if left := term - elapsed; !(math.Abs(left) <= 1e-13*math.Abs(term)) {
		return left
	}
	return 0
}

// PassTime brings the expiry and the dividends nearer by Elapsed. It keeps the
// dividends in scratch, which it returns for the next call.
func (at *Point) PassTime(scratch []bsm.Dividend) []bsm.Dividend {
	if at.Elapsed == 0 {
		return scratch
	}
	left := TimeLeft(at.Option.Time, at.Elapsed)
	at.Option.Time, at.Expired = max(left, 0), left < 0
	scratch = scratch[:0]
	for _, d := range at.Option.Dividends {
		// One that has fallen due by now has left the spot.
		if d.Time = TimeLeft(d.Time, at.Elapsed); d.Time > 0 && !at.Expired {
			scratch = append(scratch, d)
		} else if d.Time == 0 && !at.Expired {
			at.Paid += d.Amount
		}
	}
	at.Option.Dividends = scratch
	return scratch
}

// ImplyMissingVol replaces a vol of NaN by the one that Price implies, if any.
func (at *Point) ImplyMissingVol() {
	if math.IsNaN(at.Option.Vol) {
		at.Option.Vol = at.ImpliedVol()
	}
}

// Implied returns the vol at which the option is worth Price, or why there is none.
func (at Point) Implied() (float64, error) {
	at.Option.Vol = 0
	implied, err := at.Option.ImpliedVol(at.Price)
	if input := (*bsm.InputError)(nil); errors.As(err, &input) {
		err = errors.New(input.Reason)
	}
	return implied, err
}

// ImpliedVol is the vol at which the option is worth Price, or NaN.
func (at *Point) ImpliedVol() float64 {
	implied, _ := at.Option.ImpliedVol(at.Price)
	return implied
}

// ExerciseBoundary is the option's, until it has expired. On an ex-date a
// call's is taken just before the dividend, which is when it may be exercised.
func (at *Point) ExerciseBoundary() float64 {
	o := at.Option
	if at.Expired {
		return math.NaN()
	}
	if at.Paid > 0 && o.Type == bsm.Call {
		o.Dividends = append([]bsm.Dividend{{Amount: at.Paid}}, o.Dividends...)
	}
	return o.ExerciseBoundary()
}
