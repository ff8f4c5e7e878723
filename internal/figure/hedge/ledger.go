package hedge

import (
	"math"

	"github.com/greekplot/greekplot/bsm"
)

// Entry is one date in the accounts of someone who has written options and hedges them.
type Entry struct {
	State          // for one option
	Bought float64 // units of the underlying
	// Cost is the price of those. A future has none, and this is the loss on those held.
	Cost       float64
	Income     float64 // the yield of what was held since the last date
	Cumulative float64 // costs and earlier interest, less income
	Interest   float64 // on Cumulative, up to the next date
}

// Ledger is the accounts of one path. Amounts are for all of the options.
type Ledger struct {
	Options float64 // how many were written
	Entries []Entry
	Held    float64 // at expiry
	Sale    float64 // what that fetches
	Payoff  float64
	// Premium is what the options were sold for, and PremiumInterest what it earns by expiry.
	Premium, PremiumInterest float64
}

// Gain is what is left at expiry, which is the hedging error of all the options.
func (l Ledger) Gain() float64 {
	return l.Premium + l.PremiumInterest + l.Sale - l.Payoff - l.Entries[len(l.Entries)-1].Cumulative
}

// Ledger keeps the accounts of a path for a quantity of options.
func (e Experiment) Ledger(path []State, quantity float64) Ledger {
	o, last := e.Option, len(path)-1
	period := o.Time / float64(last)
	l := Ledger{Options: quantity, Premium: quantity * path[0].Option, Payoff: quantity * path[last].Option}
	l.PremiumInterest = l.Premium * math.Expm1(o.Rate*o.Time)
	before := Entry{State: path[0]}
	for i, now := range path {
		if i == last && math.IsInf(now.Delta, 0) {
			now.Delta = before.Delta // a digital has ended on its strike
		}
		entry := Entry{State: now, Bought: quantity*now.Delta - l.Held}
		if o.Asset == bsm.Future {
			entry.Cost = l.Held * (before.Spot - now.Spot)
		} else {
			entry.Cost, entry.Income = entry.Bought*now.Spot, l.Held*now.Spot*math.Expm1(o.Yield*period)
		}
		entry.Cumulative = before.Cumulative + before.Interest + entry.Cost - entry.Income
		if i < last {
			entry.Interest = entry.Cumulative * math.Expm1(o.Rate*period)
		}
		l.Entries, l.Held, before = append(l.Entries, entry), quantity*now.Delta, entry
	}
	if o.Asset != bsm.Future {
		l.Sale = l.Held * before.Spot
	}
	return l
}
