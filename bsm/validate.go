package bsm

import (
	"fmt"
	"math"

	"github.com/greekplot/greekplot/internal/floats"
)

// An InputError says which input is at fault and why.
type InputError struct {
	Field  string // "spot", "yield", "dividends", "exercise", "price" and so on
	Reason string // what is wrong; what to write
}

// Error returns the reason.
func (e *InputError) Error() string { return e.Reason }

func refuse(field, format string, args ...any) *InputError {
	return &InputError{Field: field, Reason: fmt.Sprintf(format, args...)}
}

// maxExponent bounds rate × time, so that the square of any growth or discount
// factor is still a float64.
const maxExponent = 300

// Validate returns nil if the option can be evaluated, and otherwise an
// [*InputError] for the first fault. It does not allocate for a valid option.
func (o Option) Validate() error {
	v := o.valuation()
	if err := v.fault(); err != nil {
		return err
	}
	return nil
}

func (v *valuation) valid() bool { return v.fault() == nil }

func (v *valuation) fault() *InputError {
	if err := v.faultBesideSpot(); err != nil {
		return err
	}
	if !floats.Finite(v.Spot) {
		return notFinite(Spot, v.Spot)
	}
	if v.Model == Bachelier {
		return nil
	}
	if v.Spot < 0 {
		return negativePrice(Spot, v.Spot)
	}
	if income, _ := v.escrow(); income > v.Spot {
		return refuse("dividends", "the dividends are worth %.6g today, more than the spot of %g; write smaller amounts or a higher spot", income, v.Spot)
	}
	return nil
}

// faultBesideSpot checks what the points of a ladder have in common.
func (v *valuation) faultBesideSpot() *InputError {
	if err := v.termFault(); err != nil {
		return err
	}
	if err := v.numberFault(); err != nil {
		return err
	}
	if len(v.Dividends) > 0 {
		if err := v.dividendFault(); err != nil {
			return err
		}
	}
	if v.Knock != NoKnock {
		return v.barrierFault()
	}
	if v.Steps != 0 {
		if err := v.treeFault(); err != nil {
			return err
		}
	}
	if v.Exercise == American {
		return v.americanFault()
	}
	return nil
}

func (v *valuation) termFault() *InputError {
	switch {
	case v.Type > Put:
		return refuse("type", "unknown type %d; write call or put", v.Type)
	case int(v.Payoff) >= len(payoffs):
		return refuse("payoff", "unknown payoff %d; write %s", v.Payoff, payoffNames())
	case v.Model > Bachelier:
		return refuse("model", "unknown model %d; write bsm or bachelier", v.Model)
	case v.Asset > Future:
		return refuse("asset", "unknown asset %d; write stock, currency or future", v.Asset)
	case v.Exercise > American:
		return refuse("exercise", "unknown exercise %d; write european or american", v.Exercise)
	}
	return nil
}

func (v *valuation) numberFault() *InputError {
	if !floats.Finite(v.Strike + v.Time + v.Vol + v.Rate + v.Yield) {
		for p, x := range v.params() {
			if Param(p) != Spot && !floats.Finite(x) {
				return notFinite(Param(p), x)
			}
		}
	}
	switch {
	case v.Strike < 0 && v.Model == Lognormal:
		return negativePrice(Strike, v.Strike)
	case v.Time < 0:
		return refuse("time", "time %g is negative; write the years left to expiry, 0 or more", v.Time)
	case v.Vol < 0:
		return refuse("vol", "vol %g is negative; write 0 or more", v.Vol)
	case v.Asset == Future && v.Yield != 0:
		return refuse("yield", "a future has no yield, but it is %g; remove the yield, or write asset: stock", v.Yield)
	case math.Abs(v.Rate*v.Time) > maxExponent:
		return overflows(Rate, v.Rate, v.Time)
	case math.Abs(v.Yield*v.Time) > maxExponent || math.Abs(v.carry()*v.Time) > maxExponent:
		return overflows(Yield, v.Yield, v.Time)
	}
	return nil
}

func (v *valuation) dividendFault() *InputError {
	for _, d := range v.Dividends {
		switch {
		case !floats.Finite(d.Time) || !floats.Finite(d.Amount):
			return refuse("dividends", "a dividend has time %g and amount %g; write a finite number for each", d.Time, d.Amount)
		case d.Amount < 0:
			return refuse("dividends", "a dividend of %g is negative; write the amount paid, 0 or more", d.Amount)
		case v.Asset == Future:
			return refuse("dividends", "a future pays no dividends; remove them, or write asset: stock")
		}
	}
	return nil
}

// Beyond these the exercise boundary's equation runs out of digits.
const (
	maxAmericanWidth    = 25
	minAmericanExponent = -10
)

func (v *valuation) americanFault() *InputError {
	switch {
	case v.Custom != nil:
		return refuse("exercise", "a custom payoff is paid at expiry only; write exercise: european")
	case v.Payoff != Vanilla:
		return refuse("exercise", "an American %s is a one-touch option, which is not supported; write exercise: european or payoff: vanilla", v.Payoff)
	case v.Model != Lognormal:
		return refuse("exercise", "the early-exercise boundary is solved under bsm only; write exercise: european or model: bsm")
	case v.Vol*math.Sqrt(v.Time) > maxAmericanWidth:
		return refuse("vol", "vol %g over %g years is too wide for American exercise; write a vol with vol·√time at most %d", v.Vol, v.Time, maxAmericanWidth)
	case min(v.Rate, v.Yield)*v.Time < minAmericanExponent:
		return refuse("time", "%g years at a negative rate or yield of %g is too long for American exercise; write a time that keeps their product above %d", v.Time, min(v.Rate, v.Yield), minAmericanExponent)
	}
	return nil
}

func notFinite(p Param, x float64) *InputError {
	return refuse(p.String(), "%s is %g; write a finite number", p, x)
}

func negativePrice(p Param, x float64) *InputError {
	return refuse(p.String(), "%s %g is negative, which a lognormal price cannot be; write 0 or more, or model: bachelier", p, x)
}

func overflows(p Param, x, time float64) *InputError {
	return refuse(p.String(), "a %s of %g over %g years compounds beyond the range of numbers; write a smaller %[1]s or time", p, x, time)
}
