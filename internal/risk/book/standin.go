package book

import (
	"regexp"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/market"
)

// quoteToday is today's quote for a previous one, its stand-in, or nil.
func (c *rollForward) quoteToday(underlying int32) *market.Quote {
	if at := c.quotes[underlying]; at != market.NoQuote {
		return &c.today.Quotes[at]
	}
	return c.standIns[underlying]
}

// findStandIns quotes what was sold or rolled out of an export, and so has no
// row today: at the history's close, or else moved as another month of its future.
func (c *rollForward) findStandIns() {
	c.standIns = map[int32]*market.Quote{}
	moves, rates := map[string]float64{}, map[string]float64{}
	for i, at := range c.quotes {
		if then := &c.previous.Quotes[i]; at != market.NoQuote && then.Asset == bsm.Future {
			if _, known := moves[productOf(then)]; !known {
				moves[productOf(then)] = c.today.Quotes[at].Spot - then.Spot
			}
		}
	}
	for _, q := range c.today.Quotes {
		rates[q.Currency] = q.FX
	}
	for i, at := range c.quotes {
		if at != market.NoQuote {
			continue
		}
		q := c.previous.Quotes[i]
		if price, ok := c.closeOn(q.Underlying, c.today.AsOf); ok {
			q.Spot = price
		} else if move, ok := moves[productOf(&q)]; ok && q.Asset == bsm.Future {
			q.Spot += move
		} else {
			continue
		}
		if fx, ok := rates[q.Currency]; ok && q.Currency != "" {
			q.FX = fx
		}
		q.MoveForwards(c.previous.Quotes[i].Spot)
		c.standIns[int32(i)] = &q
	}
}

var contractMonth = regexp.MustCompile(`[FGHJKMNQUVXZ]\d{1,2}$`)

// productOf is a future's ticker without its month: ES for /ESH7.
func productOf(q *market.Quote) string {
	return contractMonth.ReplaceAllString(strings.TrimPrefix(market.TickerKey(q.Underlying), "/"), "")
}
