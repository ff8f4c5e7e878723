package closedform

import (
	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/option/param"
	"github.com/greekplot/greekplot/internal/option/symbolic"
)

// An Option is the parts that an option's formulas share.
type Option struct {
	*symbolic.Trace
	terms
	zero, one Expr

	declined bool
	expired  bool // past expiry, so that only the payoff remains
	certain  bool // there is no width, so the forward is the final price
	knocked  bool
	// steep is set if the drift is many widths. The rules for derivatives of a weighted
	// chance then cancel, and its density and Mills' ratio are differentiated apart.
	steep bool

	spot, strike, time, vol, rate, yield Expr
	income, net                          Expr // the dividends' present value, and the spot less that
	carry, drift                         Expr // a year, and to expiry
	discount, asset, forward             Expr // asset is today's worth of the underlying delivered at expiry
	width                                Expr

	// lift is added to the logarithm of every density, so that a far tail does not underflow.
	lift Expr
}

// Within these bounds no derivative overflows, and what underflows is below 1e-200.
const (
	leastPrice, greatestPrice = 1e-9, 1e12
	leastTime, greatestTime   = 1e-9, 1e3
	greatestRate              = 1e3
	greatestExponent          = 20
	greatestWidth             = 20
)

// leastWidth bounds the loss of digits where a value's two legs are subtracted,
// which is about the score over the width.
const leastWidth = 1e-4

// require declines the points at which a condition does not hold.
func (o *Option) require(conditions ...symbolic.Condition) {
	for _, c := range conditions {
		o.declined = o.declined || !o.Holds(c)
	}
}

func (o *Option) input(id param.ID) Expr { return o.Input(int(id)) }

func newOption(t *symbolic.Trace, given terms) *Option {
	o := &Option{Trace: t, terms: given, zero: t.Number(0), one: t.Number(1), lift: t.Number(0)}
	variable := func(id param.ID) Expr { return o.input(id).AsVariable(int(id)) }
	o.spot, o.strike, o.vol, o.rate, o.yield = variable(param.Spot), variable(param.Strike), variable(param.Vol), variable(param.Rate), variable(param.Yield)
	o.passTime()

	payout := o.yield
	if o.future {
		o.require(o.yield.Vanishes())
		payout = o.rate
	}
	o.carry = o.rate.Sub(payout)
	o.drift = o.carry.Mul(o.time)
	for _, rate := range []Expr{o.rate, payout} {
		o.require(rate.Between(-greatestRate, greatestRate), rate.Mul(o.time).Between(-greatestExponent, greatestExponent))
	}
	o.net = o.spot.Sub(o.income)
	o.discount = o.rate.Mul(o.time).Neg().Exp()
	o.asset = o.net.Mul(payout.Mul(o.time).Neg().Exp())
	o.forward = o.net.Mul(o.drift.Exp())

	size := o.strike.Abs().Add(o.spot.Abs()).Add(o.income)
	if o.model == bsm.Lognormal {
		o.require(o.spot.Between(leastPrice, greatestPrice), o.strike.Between(leastPrice, greatestPrice))
		if o.dividends > 0 {
			o.require(o.income.Below(o.spot.Scale(0.999)))
		}
	} else {
		o.require(size.Between(leastPrice, greatestPrice), o.drift.Between(-5, 5))
	}
	if !o.declined {
		o.setWidth(size)
	}
	if o.knock != bsm.NoKnock && !o.declined {
		o.checkBarrier()
	}
	return o
}

// passTime sets the time that is left and the dividends within it, as
// param.Point.PassTime does.
func (o *Option) passTime() {
	elapsed := o.input(param.Elapsed)
	left := func(term Expr) Expr {
		rest := term.Sub(elapsed)
		return term.Abs().Scale(1e-13).Below(rest.Abs()).Pick(rest, o.zero)
	}
	today, time := o.Holds(elapsed.Vanishes()), o.input(param.Time)
	if !today {
		o.require(time.Between(-greatestTime, greatestTime), elapsed.Between(-greatestTime, greatestTime))
		time = left(time)
		if o.expired = o.Holds(time.Below(o.zero)); o.expired {
			time = o.zero
		}
	}
	o.time, o.income = time.AsVariable(int(bsm.Time)), o.zero
	for i := 0; i < o.dividends && !o.expired; i++ {
		wait, amount := o.Input(int(param.Count)+2*i), o.Input(int(param.Count)+2*i+1)
		due := wait.Below(o.zero).Not()
		if !today {
			wait = left(wait)
			due = o.zero.Below(wait)
		}
		// A step in time to expiry moves the dividend's date with it.
		present := o.rate.Mul(wait.AsVariable(int(bsm.Time))).Neg().Exp()
		o.income = o.income.Add(due.And(time.Below(wait).Not()).Pick(amount, o.zero).Mul(present))
	}
}

func (o *Option) setWidth(size Expr) {
	o.require(o.vol.Below(o.Number(greatestPrice)), o.vol.Below(o.zero).Not())
	if o.certain = !o.Holds(o.time.Between(leastTime, greatestTime).And(o.zero.Below(o.vol))); o.certain {
		o.width = o.zero
		o.require(o.time.Mul(o.vol).Vanishes(), o.time.Between(leastTime, greatestTime).Or(o.time.Vanishes()))
		o.require(size.Scale(1e-5).Below(o.forward.Sub(o.strike).Abs()))
		return
	}
	o.width = o.vol.Mul(o.time.Sqrt())
	if o.model == bsm.Lognormal {
		o.require(o.width.Between(leastWidth, greatestWidth))
		return
	}
	o.width = o.width.Mul(o.drift.Scale(2).Exprel().Sqrt())
	o.require(size.Scale(leastWidth / 10).Below(o.width))
}
