package closedform

import "github.com/greekplot/greekplot/bsm"

// excess is the forward less the strike, with all its digits.
func (o *Option) excess() Expr {
	return o.net.Sub(o.strike).Add(o.net.Mul(o.drift.Mul(o.drift.Exprel()))).WithRule(func(_ Expr, by int) Expr {
		return o.forward.Sub(o.strike).Derivative(by)
	})
}

// normalChance is that of ending in the money under Bachelier's model.
func (o *Option) normalChance() chance {
	score := o.excess()
	if !o.certain {
		score = score.Div(o.width)
	}
	return o.newChance(o.zero, []edge{{o.sign, o.strike, score, o.bell(score, o.zero)}})
}

func (o *Option) normalValue() Expr {
	paid := o.normalChance()
	density, spread := paid.edges[0].density, o.discount.Mul(o.width)
	switch o.payoff {
	case bsm.Digital:
		return o.discount.Mul(paid.Expr)
	case bsm.AssetDigital:
		return o.asset.Mul(paid.Expr).Add(spread.Mul(density).Scale(o.sign))
	}
	contract := o.asset.Sub(o.strike.Mul(o.discount)).Scale(o.sign)
	return o.discount.Mul(o.excess()).Mul(paid.Expr).Scale(o.sign).Add(spread.Mul(density)).WithRule(func(_ Expr, by int) Expr {
		return paid.Mul(contract.Derivative(by)).Add(density.Mul(spread.Derivative(by)))
	})
}
