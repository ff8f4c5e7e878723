package bsm

import "math"

// A contract is what the parties agreed. Its fields are those of [Option].
type contract struct {
	Type     Type
	Payoff   Payoff
	Exercise Exercise
	Knock    Knock

	Strike, Time, Barrier, Rebate float64

	Custom    func(final, strike float64) float64
	Landmarks func(strike float64) []float64
}

// spans reports whether a dividend falls within the contract's life.
func (c *contract) spans(d Dividend) bool { return d.Time >= 0 && d.Time <= c.Time }

// A market is an underlying and the model of how it moves. It knows of no
// contract. Its fields are those of [Option].
type market struct {
	Model Model
	Asset Asset
	Steps int

	Spot, Vol, Rate, Yield float64

	Dividends []Dividend
}

func (m *market) carry() float64 {
	if m.Asset == Future {
		return 0
	}
	return m.Rate - m.Yield
}

// payout is the rate at which the underlying falls behind cash. It is the
// yield, and for a future the rate itself.
func (m *market) payout() float64 {
	if m.Asset == Future {
		return m.Rate
	}
	return m.Yield
}

func (m *market) discountFactor(time float64) float64 { return math.Exp(-m.Rate * time) }

// isPrice reports whether a parameter is in units of money.
func (m *market) isPrice(p Param) bool {
	return p == Spot || p == Strike || p == Vol && m.Model == Bachelier
}

// A valuation is a contract in a market, which is what every pricer takes.
type valuation struct {
	contract
	market
}

func (v *valuation) params() [paramCount]float64 {
	return [paramCount]float64{v.Spot, v.Strike, v.Time, v.Vol, v.Rate, v.Yield}
}

// escrow returns the present value of the dividends that the contract spans,
// and minus its derivative in the rate.
func (v *valuation) escrow() (value, duration float64) {
	for _, d := range v.Dividends {
		if v.spans(d) {
			present := d.Amount * v.discountFactor(d.Time)
			value += present
			duration += d.Time * present
		}
	}
	return value, duration
}
