package closedform

import (
	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/option/param"
)

func (o *Option) knocksIn() bool { return o.knock == bsm.DownAndIn || o.knock == bsm.UpAndIn }

// side is +1 if the spot starts above the barrier, and −1 if below.
func (o *Option) side() float64 {
	if o.knock == bsm.UpAndOut || o.knock == bsm.UpAndIn {
		return -1
	}
	return 1
}

func (o *Option) checkBarrier() {
	barrier, rebate := o.input(param.Barrier), o.input(param.Rebate)
	o.require(barrier.Between(leastPrice, greatestPrice), rebate.Below(o.Number(greatestPrice)), rebate.Below(o.zero).Not(), o.income.Vanishes())
	o.net, o.knocked = o.spot, !o.Holds(o.zero.Below(o.spot.Sub(barrier).Scale(o.side())))
	switch {
	case o.knocked:
	case o.certain:
		o.require(o.time.Vanishes())
	default:
		o.steep = o.Holds(o.width.Scale(2).Below(o.drift.Abs()))
	}
}

// inForce sums a claim over the paths that end in the money with the option in force.
func (o *Option) inForce(claim func(ends) Expr) Expr {
	if o.knock == bsm.NoKnock || o.knocked || o.certain {
		if o.knock != bsm.NoKnock && o.knocked != o.knocksIn() {
			return o.zero
		}
		return claim(o.inTheMoney())
	}
	barrier, side := new(o.input(param.Barrier)), o.side()
	between := band{barrier, &o.strike}
	if o.sign > 0 {
		between = band{&o.strike, barrier}
	}
	// The ends that are in the money, on the spot's side of the barrier and past it.
	var near, past *band
	switch straddles := o.Holds(o.zero.Below(barrier.Sub(o.strike).Scale(o.sign))); {
	case side == o.sign && straddles:
		near, past = new(beyond(barrier, side)), &between
	case side == o.sign:
		near = new(beyond(&o.strike, side))
	case straddles:
		near, past = &between, new(beyond(barrier, -side))
	default:
		past = new(beyond(&o.strike, -side))
	}
	over := func(b *band, mirror *Expr) Expr {
		if b == nil {
			return o.zero
		}
		return claim(o.ends(*b, mirror))
	}
	if o.knocksIn() {
		return over(past, nil).Add(over(near, barrier))
	}
	return over(near, nil).Sub(over(near, barrier))
}

func (o *Option) rebateValue() Expr {
	barrier, rebate := new(o.input(param.Barrier)), o.input(param.Rebate)
	switch {
	case o.knock == bsm.NoKnock, o.knocksIn() && o.knocked, o.Holds(rebate.Vanishes()):
		return o.zero
	case o.knocked:
		return rebate
	case o.certain && o.knocksIn():
		return rebate.Mul(o.discount)
	case o.certain:
		return o.zero
	case o.knocksIn():
		untouched := beyond(barrier, o.side())
		return rebate.Mul(o.discount).Mul(o.ends(untouched, nil).cash.Sub(o.ends(untouched, barrier).cash.Expr))
	}
	return rebate.Mul(o.paidAtTouch(*barrier))
}

// paidAtTouch is the worth of 1 paid at the first touch, if that comes before
// expiry. Distances are in log price, away from the barrier.
func (o *Option) paidAtTouch(barrier Expr) Expr {
	variance, interest := o.vol.Mul(o.vol).Mul(o.time), o.rate.Mul(o.time).Scale(2)
	start, drift := o.net.LogRatio(barrier).Scale(o.side()), o.drift.Sub(variance.Scale(0.5)).Scale(o.side())
	_, d2 := o.scores(o.net.LogRatio(barrier))
	density := o.bell(d2, o.zero).Mul(o.discount)
	square := drift.Mul(drift).Add(interest.Mul(variance))
	if inWidths := square.Div(variance); o.Holds(inWidths.Below(o.Number(smallSquare))) {
		o.require(o.Number(-smallSquare).Below(inWidths))
		drift = drift.Div(o.width)
		return newTouch(start.Div(o.width), drift, drift.Mul(drift).Add(interest), density).moment(0)
	}
	// Of root ± drift, over the variance, one cancels and comes from their product.
	root := square.Sqrt()
	sum, difference := root.Add(drift).Div(variance), interest.Div(root.Add(drift))
	if o.Holds(drift.Below(o.zero)) {
		sum, difference = interest.Div(root.Sub(drift)), root.Sub(drift).Div(variance)
	}
	early := o.newChance(start.Mul(sum).Neg(), []edge{{sign: 1, score: root.Sub(start).Div(o.width), density: density}})
	late := o.newChance(start.Mul(difference), []edge{{sign: 1, score: root.Add(start).Div(o.width).Neg(), density: density}})
	return early.Add(late.Expr)
}

// Below smallSquare the closed form's root would spoil derivatives, or is
// imaginary, and so many terms of a series in the square take over.
const smallSquare, seriesTerms = 0.25, 11

// A touch is the time t, as a share of the term, at which a walk with no drift
// first reaches the barrier. Its moments are e^logWeight·E[tᵏ·e^(−square·t/2); t ≤ 1],
// and the derivatives of each are made of its neighbours.
type touch struct {
	start, square, logWeight Expr
	atExpiry                 Expr   // the integrand at t = 1
	plain                    []Expr // the moments at a square of 0
}

func newTouch(start, drift, square, density Expr) *touch {
	t := &touch{start: start, square: square, logWeight: start.Mul(drift).Neg(), atExpiry: start.Mul(density)}
	twice := density.Mul(square.Scale(0.5).Exp()).Scale(2)
	t.plain = []Expr{twice.Mul(start.Mills())}
	for k := 1.0; k <= seriesTerms+3; k++ {
		t.plain = append(t.plain, start.Mul(twice).Sub(start.Mul(start).Mul(t.plain[len(t.plain)-1])).Scale(1/(2*k-1)))
	}
	return t
}

func (t *touch) moment(k int) Expr {
	sum := t.plain[k+seriesTerms-1]
	for j := seriesTerms - 1; j > 0; j-- {
		sum = t.plain[k+j-1].Add(t.square.Scale(-0.5 / float64(j)).Mul(sum))
	}
	return t.withRule(sum, func() Expr { return t.slope(k) }, func() Expr { return t.moment(k + 1) })
}

// slope is a moment's derivative in the start, with the weight held. It follows
// from how t scales with the start, and its own from the heat equation.
func (t *touch) slope(k int) Expr {
	order := float64(2 * k)
	slope := t.moment(k).Scale(order).Sub(t.square.Mul(t.moment(k + 1))).Sub(t.atExpiry.Scale(2)).Div(t.start)
	return t.withRule(slope, func() Expr {
		return t.square.Mul(t.moment(k)).Sub(t.moment(max(k-1, 0)).Scale(order)).Add(t.atExpiry.Scale(2))
	}, func() Expr { return t.slope(k + 1) })
}

func (t *touch) withRule(value Expr, byStart, next func() Expr) Expr {
	return value.WithRule(func(self Expr, by int) Expr {
		return self.Mul(t.logWeight.Derivative(by)).Add(byStart().Mul(t.start.Derivative(by))).Sub(next().Mul(t.square.Derivative(by).Scale(0.5)))
	})
}
