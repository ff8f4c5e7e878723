package bsm

import (
	"math"

	"github.com/greekplot/greekplot/bsm/internal/passage"
	"github.com/greekplot/greekplot/bsm/internal/taylor"
	"github.com/greekplot/greekplot/internal/floats"
)

// Knock says what happens when the spot reaches an option's barrier.
type Knock uint8

// A knock-out ends at its barrier, and a knock-in becomes a vanilla there.
const (
	NoKnock Knock = iota
	DownAndOut
	DownAndIn
	UpAndOut
	UpAndIn
)

// String returns "none", "down-and-out", "down-and-in", "up-and-out" or "up-and-in".
func (k Knock) String() string {
	return word(uint8(k), "Knock", "none", "down-and-out", "down-and-in", "up-and-out", "up-and-in")
}

func (k Knock) in() bool { return k == DownAndIn || k == UpAndIn }

// side is +1 if the spot starts above the barrier, and -1 if below.
func (k Knock) side() float64 {
	if k == UpAndOut || k == UpAndIn {
		return -1
	}
	return 1
}

// Knocked reports whether the option has a barrier, and the spot is at or past it.
func (o Option) Knocked() bool { return o.Knock != NoKnock && o.Knock.side()*(o.Spot-o.Barrier) <= 0 }

func (v *valuation) barrierFault() *InputError {
	switch income, _ := v.escrow(); {
	case v.Knock > UpAndIn:
		return refuse("knock", "unknown knock %d; write down-and-out, down-and-in, up-and-out or up-and-in", v.Knock)
	case !floats.Finite(v.Barrier) || v.Barrier < 0:
		return refuse("barrier", "the barrier is %g; write a price, 0 or more", v.Barrier)
	case !floats.Finite(v.Rebate) || v.Rebate < 0:
		return refuse("rebate", "the rebate is %g; write the amount paid, 0 or more", v.Rebate)
	case v.Exercise != European:
		return refuse("knock", "a barrier option is valued with European exercise only; write exercise: european or knock: none")
	case v.Model != Lognormal:
		return refuse("knock", "a barrier option is valued under bsm only; write model: bsm or knock: none")
	case v.Custom != nil || v.Payoff != Vanilla:
		return refuse("knock", "only a vanilla can have a barrier; write payoff: vanilla or knock: none")
	case v.Steps != 0:
		return refuse("steps", "a barrier is watched continuously, which a tree cannot do; write steps: none or knock: none")
	case income > 0:
		return refuse("dividends", "a barrier option has no closed form with cash dividends; write a yield in their place")
	}
	return nil
}

// A barrier values a barrier option at one spot.
type barrier struct {
	*european
	spot     float64
	distance float64 // in log price, from the barrier to the spot
	fate     fate
}

// A fate is what is known today of whether the barrier will be hit.
type fate uint8

const (
	inDoubt fate = iota
	hit
	sureToHit
	outOfReach
	grazing // the path is known, and ends on the barrier
)

func (e *european) barrier(spot float64) barrier {
	const (
		reach       = 40    // widths, beyond which a chance underflows
		faintestAim = 1e-30 // the width below which powers of the scores overflow
	)
	side := e.Knock.side()
	b := barrier{european: e, spot: spot, distance: side * floats.LogRatio(spot, e.Barrier)}
	variance, drift := e.width*e.width, side*e.drift
	final, margin := b.distance+drift, reach*e.width+variance/2
	switch {
	case side*(spot-e.Barrier) <= 0:
		b.fate = hit
	case final > margin && (b.distance > reach*e.width || 4*b.distance*(drift-variance/2) > reach*reach*variance):
		b.fate = outOfReach
	case final < -margin:
		b.fate = sureToHit
	case e.width < faintestAim:
		b.fate = grazing
	}
	return b
}

// isVanilla reports whether the option is sure to pay what a vanilla does.
func (b barrier) isVanilla() bool {
	if b.Knock.in() {
		return b.fate == hit || b.fate == sureToHit
	}
	return b.fate == outOfReach
}

// eitherWay is the limit of a measure on a grazing path, which is as likely to hit as not.
func (b barrier) eitherWay(measure func(barrier) float64) float64 {
	other := b
	b.fate, other.fate = sureToHit, outOfReach
	return (measure(b) + measure(other)) / 2
}

func (b barrier) reals() inputs[taylor.Real] {
	var params [paramCount]taylor.Real
	for p, x := range b.params() {
		params[p] = taylor.Real(x)
	}
	params[Spot] = taylor.Real(b.spot)
	return newInputs(b.european, &params, 0, 1)
}

func (b barrier) value() float64 {
	switch {
	case b.isVanilla():
		return b.european.value(b.spot)
	case b.fate == grazing:
		return b.eitherWay(barrier.value)
	}
	return max(barrierPrice(b, b.reals(), b.Rebate).Value(), 0)
}

func (b barrier) greeks() Greeks {
	if b.isVanilla() {
		return b.european.greeks(b.spot)
	}
	d := b.derivatives()
	return d.greeks()
}

func (b barrier) derivatives() (d Derivatives) {
	switch {
	case b.isVanilla():
		return b.european.derivatives(b.spot)
	case b.fate == grazing:
		d = undefinedDerivatives()
	default:
		var s scaling
		if b.fate == inDoubt {
			s = b.scaling(b.spot)
		}
		price := barrierPrice(b, b.jets(b.spot, s), math.Ldexp(b.Rebate, -s.money))
		d.add(&price, s, s.money)
	}
	d.partials[0] = b.value()
	return d
}

// probITM is the chance of ending in the money, and in force.
func (b barrier) probITM() float64 {
	switch {
	case b.isVanilla():
		return b.european.probITM(b.spot)
	case b.fate == grazing:
		return b.eitherWay(barrier.probITM)
	case b.fate != inDoubt:
		return 0
	}
	m := b.reals()
	p := newPaths(b, &m)
	return max(p.pays(p.cash).Value(), 0)
}

// barrierPrice is the formula of all eight barrier options, unless they are as
// good as vanillas.
func barrierPrice[T taylor.Number[T]](b barrier, m inputs[T], rebate float64) (price T) {
	switch {
	case b.fate == hit:
		return price.WithValue(rebate)
	case b.fate != inDoubt && rebate == 0:
		return price
	case b.fate == outOfReach:
		return m.discount().Scale(rebate)
	case b.fate == sureToHit:
		return certainTouch(b, &m).Scale(rebate)
	}
	p := newPaths(b, &m)
	price = m.asset().Mul(p.pays(p.shares)).Plus(-1, m.strike.Mul(m.discount()).Mul(p.pays(p.cash))).Scale(b.sign)
	switch {
	case rebate == 0:
		return price
	case b.Knock.in():
		untouched := p.cash.Ends(p.clear).Plus(-1, p.cash.TouchesAndEnds(p.clear))
		return price.Plus(rebate, m.discount().Mul(untouched))
	}
	return price.Plus(rebate, p.cash.PaidAtTouch(m.rate.Mul(m.time)))
}

// certainTouch is the worth of 1 paid at a hit that is sure to come before
// expiry. It holds with no vol too.
func certainTouch[T taylor.Number[T]](b barrier, m *inputs[T]) T {
	side, variance := b.Knock.side(), m.vol.Mul(m.vol)
	distance := taylor.RelativeLog(m.net).Scale(side).WithValue(b.distance)
	approach := m.carry.Plus(-0.5, variance).Scale(-side)
	speed := approach.Mul(approach).Plus(2, m.rate.Mul(variance)).Sqrt().Plus(1, approach)
	return taylor.Exp(m.rate.Mul(distance).Div(speed).Scale(-2))
}

// paths are those of the log price in widths, measured away from the barrier.
type paths[T taylor.Number[T]] struct {
	in           bool
	cash, shares passage.Walk[T] // with each as the unit of account
	clear        passage.Band[T] // the spot's side of the barrier
	// The ends that are in the money, on the spot's side and beyond the barrier.
	near, beyond passage.Band[T]
}

func newPaths[T taylor.Number[T]](b barrier, m *inputs[T]) paths[T] {
	var zero T
	side, width, far := b.Knock.side(), m.width(), zero.WithValue(math.Inf(1))
	perWidth := zero.WithValue(side).Div(width)
	start := taylor.RelativeLog(m.net).WithValue(side * b.distance).Mul(perWidth)
	drift := m.carry.Mul(m.time).Mul(perWidth)
	strike := zero.WithValue(math.Inf(-int(side)))
	if b.Strike > 0 {
		strike = taylor.RelativeLog(m.strike).WithValue(floats.LogRatio(b.Strike, b.Barrier)).Mul(perWidth)
	}
	above, below := strike, zero
	// On the barrier, the strike moves a band that is open: an empty one has no derivatives.
	if strike.Value() < 0 || strike.Value() == 0 && side != b.sign {
		above, below = zero, strike
	}
	p := paths[T]{
		in:     b.Knock.in(),
		cash:   passage.Walk[T]{Start: start, Drift: drift.Plus(-side/2, width)},
		shares: passage.Walk[T]{Start: start, Drift: drift.Plus(side/2, width)},
		clear:  passage.Band[T]{High: far},
	}
	if side == b.sign {
		p.near, p.beyond = passage.Band[T]{Low: above, High: far}, passage.Band[T]{Low: below}
	} else {
		p.near, p.beyond = passage.Band[T]{High: above}, passage.Band[T]{Low: zero.WithValue(math.Inf(-1)), High: below}
	}
	return p
}

// pays is the chance that a walk ends in the money with the option in force.
func (p *paths[T]) pays(w passage.Walk[T]) T {
	returns := w.TouchesAndEnds(p.near)
	if p.in {
		return w.Ends(p.beyond).Plus(1, returns)
	}
	return w.Ends(p.near).Plus(-1, returns)
}
