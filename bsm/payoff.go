package bsm

import (
	"math"
	"strings"

	"github.com/greekplot/greekplot/bsm/internal/taylor"
)

// Payoff says what an option pays when it ends in the money.
type Payoff uint8

// The payoffs that have closed forms.
const (
	Vanilla      Payoff = iota // the distance from the strike
	Digital                    // one unit of cash
	AssetDigital               // the asset
)

// payoffs holds all that the pricers know of each payoff.
var payoffs = [...]*payoffFormulas{
	Vanilla:      &vanilla,
	Digital:      &cashOrNothing,
	AssetDigital: &assetOrNothing,
}

// payoffFormulas define a payoff. They take their inputs by value, since a
// pointer passed through the table would put every pricer on the heap.
type payoffFormulas struct {
	name string
	// homogeneity is the power of the unit of money that the value is in: 1,
	// or 0 for a fixed sum.
	homogeneity int
	// jumps is set if the payoff has a step at the strike. Its call and put
	// then add up to a certain payment, and otherwise they differ by one.
	jumps bool

	// pays is the amount at a final price that is gain, 0 or more, into the money.
	pays func(final, gain float64) float64

	value   func(black) float64
	profile func(black) profile
	// tail is the profile over the normal density, if the option is far out of
	// the money.
	tail func(black) (p profile, inTail bool)
	// unlikely gives the sign of whichever of the call and the put is the less
	// likely to pay, and the one of d1 and d2 that says how likely.
	unlikely func(moneyness, d1, d2 float64) (sign, score float64)

	// certain is the value of a payoff that is sure to end in the money.
	certain func(m inputs[taylor.Jet], sign float64) taylor.Jet
	// price and limit are one formula over Taylor numbers, which gives every
	// derivative and its limit as the width goes to 0.
	price func(claim[taylor.Jet], inputs[taylor.Jet]) taylor.Jet
	limit func(claim[taylor.Series], inputs[taylor.Series]) taylor.Series
}

func (c *contract) payoff() *payoffFormulas { return payoffs[c.Payoff] }

// String returns "vanilla", "digital" or "asset-digital".
func (p Payoff) String() string {
	if int(p) < len(payoffs) {
		return payoffs[p].name
	}
	return word(uint8(p), "Payoff")
}

// payoffNames lists the payoffs in a sentence.
func payoffNames() string {
	var names []string
	for _, p := range payoffs {
		names = append(names, p.name)
	}
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " or " + names[last]
}

// tailScore is the distance out of the money, in widths, at which a tail begins.
const tailScore = 20

func inTail(distance float64) bool { return distance > tailScore && !math.IsInf(distance, 1) }
