package closedform

import "math"

const invSqrt2Pi = 1 / (math.Sqrt2 * math.SqrtPi)

// A band is the final prices between two levels. A nil level leaves it open.
type band struct{ low, high *Expr }

// beyond is the prices above a level for a side of +1, and below it for −1.
func beyond(level *Expr, side float64) band {
	if side > 0 {
		return band{low: level}
	}
	return band{high: level}
}

// An edge is one end of a band, as a normal distribution sees it.
type edge struct {
	sign    float64 // +1 at the low end, and −1 at the high
	level   Expr
	score   Expr // of ending above it
	density Expr // there, times the chance's weight
}

// A chance is e^logWeight times the probability of ending in a band. It is kept as
// a whole part and the tails beyond the edges, so that small chances keep their
// digits, and a weight that overflows meets its tail in the density.
type chance struct {
	Expr
	whole, tails Expr
	logWeight    Expr
	edges        []edge
}

func (o *Option) newChance(logWeight Expr, edges []edge) chance {
	c := chance{whole: o.zero, tails: o.zero, logWeight: logWeight, edges: edges}
	if edges[0].sign < 0 {
		c.whole = o.one
	}
	for _, e := range edges {
		unlikely := e.score.Below(o.zero)
		c.whole = c.whole.Add(unlikely.Pick(o.zero, o.one).Scale(e.sign))
		if !o.certain {
			c.tails = c.tails.Add(unlikely.Pick(o.one, o.one.Neg()).Mul(e.score.Mills()).Mul(e.density).Scale(e.sign))
		}
	}
	c.whole = c.whole.Mul(c.whole.Vanishes().Pick(o.zero, logWeight).Exp())
	if c.Expr = c.whole.Add(c.tails); o.steep && !logWeight.IsZero() {
		return c
	}
	c.Expr = c.WithRule(func(self Expr, by int) Expr {
		slope := self.Mul(logWeight.Derivative(by))
		for _, e := range edges {
			slope = slope.Add(e.density.Mul(e.score.Derivative(by)).Scale(e.sign))
		}
		return slope
	})
	return c
}

// bell is the normal density at a score, times e^extra.
func (o *Option) bell(score, extra Expr) Expr {
	if o.certain {
		return o.zero
	}
	return o.withBellRule(score.Mul(score).Scale(-0.5).Add(extra).Add(o.lift).Exp().Scale(invSqrt2Pi), score, extra)
}

func (o *Option) withBellRule(density, score, extra Expr) Expr {
	return density.WithRule(func(self Expr, by int) Expr {
		return self.Mul(extra.Derivative(by).Sub(score.Mul(score.Derivative(by))))
	})
}

// scores returns d1 and d2 for a log distance from a level up to the spot. With
// no width only their sign counts.
func (o *Option) scores(distance Expr) (d1, d2 Expr) {
	moneyness := distance.Add(o.drift)
	if o.certain {
		return moneyness, moneyness
	}
	mid, half := moneyness.Div(o.width), o.width.Scale(0.5)
	return mid.Add(half), mid.Sub(half)
}

// ends are the chances of ending in a band, with the asset and with cash as the unit of account.
type ends struct{ shares, cash chance }

// ends counts every path, or with a mirror only those that touch that level on
// the way. By reflection these are as if from the spot's image in it, with a weight.
func (o *Option) ends(b band, mirror *Expr) ends {
	var shares, cash []edge
	sharesWeight, cashWeight := o.zero, o.zero
	for i, level := range []*Expr{b.low, b.high} {
		if level == nil {
			continue
		}
		d1, d2 := o.scores(o.net.LogRatio(*level))
		own1, own2, extra := d1, d2, o.zero
		if mirror != nil {
			start, perVariance := o.net.LogRatio(*mirror), o.one.Div(o.width.Mul(o.width))
			height := o.zero
			if level != mirror {
				height = level.LogRatio(*mirror)
			}
			own1, own2 = o.scores(start.Add(height).Neg())
			pull := o.drift.Mul(perVariance).Scale(-2)
			sharesWeight, cashWeight = start.Mul(pull.Shift(-1)), start.Mul(pull.Shift(1))
			extra = start.Mul(height.Mul(perVariance)).Scale(-2)
		}
		sign, density := float64(1-2*i), o.bell(d2, extra)
		cash = append(cash, edge{sign, *level, own2, density})
		shares = append(shares, edge{sign, *level, own1, o.withBellRule(density.Mul(level.Div(o.forward)), d1, extra)})
	}
	return ends{o.newChance(sharesWeight, shares), o.newChance(cashWeight, cash)}
}

// gain is the worth of the final price less the strike, paid in a band.
func (o *Option) gain(e ends) Expr {
	asset, loan := o.asset, o.strike.Mul(o.discount)
	whole := asset.Mul(e.shares.whole).Sub(loan.Mul(e.cash.whole))
	worth := whole.Add(asset.Mul(e.shares.tails).Sub(loan.Mul(e.cash.tails)))
	if o.steep && !e.cash.logWeight.IsZero() {
		return worth
	}
	return worth.WithRule(func(_ Expr, by int) Expr {
		leg := func(amount Expr, c chance) Expr {
			return c.Mul(amount.Derivative(by).Add(amount.Mul(c.logWeight.Derivative(by))))
		}
		slope := leg(asset, e.shares).Sub(leg(loan, e.cash))
		// The two legs' terms in the density cancel, but for these.
		for _, edge := range e.cash.edges {
			moved := edge.level.Mul(o.width.Derivative(by)).Add(edge.level.Sub(o.strike).Mul(edge.score.Derivative(by)))
			slope = slope.Add(edge.density.Mul(o.discount).Mul(moved).Scale(edge.sign))
		}
		return slope
	})
}

func (o *Option) inTheMoney() ends { return o.ends(beyond(&o.strike, o.sign), nil) }
