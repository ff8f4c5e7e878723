package book

import (
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// A rollForward finds the previous day's positions in today's market.
type rollForward struct {
	previous, today *day
	quotes          []int32 // today's index for each previous quote, or market.NoQuote
	// Today's vols. One option may be held twice at two vols, so a position is
	// looked for under its own id first.
	volsByID map[heldOption]float64
	vols     map[optionTerms]float64
}

type optionTerms struct {
	holdings.Contract
	underlying int32 // today's index
}

type heldOption struct {
	optionTerms
	id string
}

func termsOf(p *holdings.Position, underlying int32) optionTerms {
	return optionTerms{p.Contract, underlying}
}

func newRollForward(previous, today *day) *rollForward {
	c := &rollForward{
		previous: previous, today: today, quotes: matchQuotes(previous.Quotes, today.Quotes),
		volsByID: map[heldOption]float64{}, vols: make(map[optionTerms]float64, len(today.Positions)),
	}
	for i := range today.Positions {
		p := &today.Positions[i]
		if !p.Type.IsOption() {
			continue
		}
		terms := termsOf(p, p.Underlying)
		if first, held := c.vols[terms]; !held {
			c.vols[terms] = today.vols[i]
		} else if first != today.vols[i] {
			c.volsByID[heldOption{terms, p.ID}] = today.vols[i]
		}
	}
	return c
}

// matchQuotes pairs quotes by name, where their numbers mean the same thing.
func matchQuotes(previous, today []market.Quote) []int32 {
	index := make(map[string]int32, len(today))
	for i, q := range today {
		index[strings.ToUpper(q.Underlying)] = int32(i)
	}
	matches := make([]int32, len(previous))
	for i, then := range previous {
		matches[i] = market.NoQuote
		if at, ok := index[strings.ToUpper(then.Underlying)]; ok {
			now := &today[at]
			sameCurrency := now.Currency == then.Currency || now.Currency == "" || then.Currency == ""
			if now.Model == then.Model && now.Asset == then.Asset && sameCurrency {
				matches[i] = at
			}
		}
	}
	return matches
}

// pricerToday returns a previous position in today's market, and today's
// exchange rate over the previous one.
func (c *rollForward) pricerToday(position int32) (today pricer, fxRatio float64, ok bool) {
	p := &c.previous.Positions[position]
	underlying := c.quotes[p.Underlying]
	if underlying == market.NoQuote {
		return pricer{}, 0, false
	}
	q := &c.today.Quotes[underlying]
	return newPricer(p, q, c.today.AsOf, c.volToday(position, underlying)), q.FX / c.previous.Quotes[p.Underlying].FX, true
}

// volToday is the vol at which today's book holds the same option. One that is
// no longer held follows the market's vol if it did before, or keeps its own.
func (c *rollForward) volToday(position, underlying int32) float64 {
	p, q := &c.previous.Positions[position], &c.today.Quotes[underlying]
	if !p.Type.IsOption() || p.Expiry <= c.today.AsOf {
		return c.previous.vols[position] // a payoff does not depend on it
	}
	terms := termsOf(p, underlying)
	if vol, held := c.volsByID[heldOption{terms, p.ID}]; held {
		return vol
	}
	if vol, held := c.vols[terms]; held {
		return vol
	}
	if origin := c.previous.origins[position]; q.HasVol && (origin == marketVol || origin == fallbackVol) {
		return q.Vol
	}
	return c.previous.vols[position]
}

func (c *rollForward) warnings() (warnings diag.List) {
	unquoted := make([]int, len(c.quotes))
	expired := 0
	for i := range c.previous.Positions {
		switch p := &c.previous.Positions[i]; {
		case c.quotes[p.Underlying] == market.NoQuote:
			unquoted[p.Underlying]++
		case p.Expiry != 0 && p.Expiry < c.today.AsOf:
			expired++
		}
	}
	for underlying, count := range unquoted {
		if q := &c.previous.Quotes[underlying]; count > 0 {
			warnings.Add(q.Pos, "today's market has no row for %s with the same model, asset and currency, so P&L explain leaves out its previous positions (%d); add the row",
				diag.Quote(q.Underlying), count)
		}
	}
	if expired > 0 {
		warnings.Add(diag.Pos{}, "P&L explain settles the previous positions that expired before %s (%d) at today's spot, not at their settlement price", c.today.AsOf, expired)
	}
	return warnings
}
