package bsm

import (
	"fmt"
	"math"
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
	if err := o.fault(); err != nil {
		return err
	}
	return nil
}

func (o *Option) valid() bool { return o.fault() == nil }

func (o *Option) fault() *InputError {
	if err := o.faultBesideSpot(); err != nil {
		return err
	}
	if !finite(o.Spot) {
		return notFinite(Spot, o.Spot)
	}
	if o.Model == Bachelier {
		return nil
	}
	if o.Spot < 0 {
		return negativePrice(Spot, o.Spot)
	}
	if income, _ := o.income(); income > o.Spot {
		return refuse("dividends", "the dividends are worth %.6g today, more than the spot of %g; write smaller amounts or a higher spot", income, o.Spot)
	}
	return nil
}

// faultBesideSpot checks what the points of a ladder have in common.
func (o *Option) faultBesideSpot() *InputError {
	if err := o.termFault(); err != nil {
		return err
	}
	if err := o.numberFault(); err != nil {
		return err
	}
	if len(o.Dividends) > 0 {
		if err := o.dividendFault(); err != nil {
			return err
		}
	}
	if o.Exercise == American {
		return o.americanFault()
	}
	return nil
}

func (o *Option) termFault() *InputError {
	switch {
	case o.Type > Put:
		return refuse("type", "unknown type %d; write call or put", o.Type)
	case o.Payoff > AssetDigital:
		return refuse("payoff", "unknown payoff %d; write vanilla, digital or asset-digital", o.Payoff)
	case o.Model > Bachelier:
		return refuse("model", "unknown model %d; write bsm or bachelier", o.Model)
	case o.Asset > Future:
		return refuse("asset", "unknown asset %d; write stock, currency or future", o.Asset)
	case o.Exercise > American:
		return refuse("exercise", "unknown exercise %d; write european or american", o.Exercise)
	}
	return nil
}

func (o *Option) numberFault() *InputError {
	if !finite(o.Strike + o.Time + o.Vol + o.Rate + o.Yield) {
		for p, x := range o.params() {
			if Param(p) != Spot && !finite(x) {
				return notFinite(Param(p), x)
			}
		}
	}
	switch {
	case o.Strike < 0 && o.Model == Lognormal:
		return negativePrice(Strike, o.Strike)
	case o.Time < 0:
		return refuse("time", "time %g is negative; write the years left to expiry, 0 or more", o.Time)
	case o.Vol < 0:
		return refuse("vol", "vol %g is negative; write 0 or more", o.Vol)
	case o.Asset == Future && o.Yield != 0:
		return refuse("yield", "a future has no yield, but it is %g; remove the yield, or write asset: stock", o.Yield)
	case math.Abs(o.Rate*o.Time) > maxExponent:
		return overflows(Rate, o.Rate, o.Time)
	case math.Abs(o.Yield*o.Time) > maxExponent || math.Abs(o.carry()*o.Time) > maxExponent:
		return overflows(Yield, o.Yield, o.Time)
	}
	return nil
}

func (o *Option) dividendFault() *InputError {
	for _, d := range o.Dividends {
		switch {
		case !finite(d.Time) || !finite(d.Amount):
			return refuse("dividends", "a dividend has time %g and amount %g; write a finite number for each", d.Time, d.Amount)
		case d.Amount < 0:
			return refuse("dividends", "a dividend of %g is negative; write the amount paid, 0 or more", d.Amount)
		case o.Asset == Future:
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

func (o *Option) americanFault() *InputError {
	switch {
	case o.Custom != nil:
		return refuse("exercise", "a custom payoff is paid at expiry only; write exercise: european")
	case o.Payoff != Vanilla:
		return refuse("exercise", "an American %s is a one-touch option, which is not supported; write exercise: european or payoff: vanilla", o.Payoff)
	case o.Model != Lognormal:
		return refuse("exercise", "the early-exercise boundary is solved under bsm only; write exercise: european or model: bsm")
	case o.Vol*math.Sqrt(o.Time) > maxAmericanWidth:
		return refuse("vol", "vol %g over %g years is too wide for American exercise; write a vol with vol·√time at most %d", o.Vol, o.Time, maxAmericanWidth)
	case min(o.Rate, o.Yield)*o.Time < minAmericanExponent:
		return refuse("time", "%g years at a negative rate or yield of %g is too long for American exercise; write a time that keeps their product above %d", o.Time, min(o.Rate, o.Yield), minAmericanExponent)
	}
	if income, _ := o.income(); income > 0 {
		return refuse("exercise", "cash dividends make the early-exercise boundary jump, which is not supported; write them as a yield, or exercise: european")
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

func finite(x float64) bool { return x-x == 0 }
