package formula

import (
	"fmt"

	"github.com/greekplot/greekplot/internal/input/diag"
)

// Payoff is a formula in S, the final price, and strike.
type Payoff struct {
	formula    Formula
	UsesStrike bool
}

// Pay is the amount paid.
func (p *Payoff) Pay(final, strike float64) float64 {
	return p.formula.root(inputs{first: final, second: strike})
}

// Landmarks guesses, from the formula's numbers, the prices at which it breaks.
func (p *Payoff) Landmarks(strike float64) (prices []float64) {
	for _, c := range p.formula.constants {
		if prices = append(prices, c); p.UsesStrike {
			prices = append(prices, strike+c, strike-c, strike*c)
		}
	}
	return prices
}

// CompilePayoff parses a payoff.
func CompilePayoff(source string) (*Payoff, error) {
	p := &Payoff{}
	return p, p.formula.compile(source, func(name string) (int, error) {
		switch name {
		case "s", "s_t":
			return 0, nil
		case "strike", "k":
			p.UsesStrike = true
			return 1, nil
		}
		return 0, fmt.Errorf("a payoff cannot use %s; write it in S, the price at expiry, and strike", diag.Quote(name))
	})
}
