package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/greekplot/greekplot/bsm"
)

// A trade with no strike is a hedge: shares, or an index's future.
type trade struct {
	*underlying
	id, book         string
	kind             bsm.Type
	expiry           time.Time
	strike, quantity float64
}

func (u *underlying) trade(book string, quantity float64, expiry time.Time, kind bsm.Type, share float64) trade {
	return trade{underlying: u, book: book, kind: kind, expiry: expiry, strike: u.strikeAt(share), quantity: math.Round(quantity)}
}

// indexFlow sells puts and calls near the money to clients, and buys back some of the wings.
func indexFlow(random *rand.Rand, names []*underlying) (trades []trade) {
	for i, u := range names[:2] {
		for _, expiry := range expiries {
			width := u.vol * math.Sqrt(years(today, expiry))
			for _, leg := range []struct {
				kind            bsm.Type
				quantity, score float64
			}{{bsm.Put, 14, -2.2}, {bsm.Put, -16, -0.8}, {bsm.Call, -8, 0.5}, {bsm.Call, 6, 1.3}} {
				trades = append(trades, u.trade("Index flow", leg.quantity*(0.6+0.8*random.Float64())/float64(1+i), expiry, leg.kind, math.Exp(leg.score*width)))
			}
		}
	}
	return trades
}

func singleStocks(random *rand.Rand, names []*underlying) (trades []trade) {
	const book = "Single stocks"
	for _, u := range names[firstStock:] {
		for _, expiry := range expiries[1:5] {
			kind, share := bsm.Call, 1+0.12*random.Float64()
			if random.IntN(2) == 0 {
				kind, share = bsm.Put, 2-share
			}
			size := 5 * math.Round((2+4*random.Float64())*1000/u.spot)
			trades = append(trades, u.trade(book, []float64{-size, -size, size}[random.IntN(3)], expiry, kind, share))
		}
		// Calls that were written long ago are deep in the money as a dividend nears.
		if u.dividend > 0 && u.firstExDay < 20 {
			trades = append(trades, u.trade("Dispersion", -120, expiries[1], bsm.Call, 0.86))
		}
	}
	return trades
}

// dispersion owns the dollar stocks' straddles against the index's.
func dispersion(names []*underlying) (trades []trade) {
	for _, u := range append(names[:1:1], names[firstStock:firstStock+6]...) {
		quantity := 5 * math.Round(5000/u.spot)
		if u.isIndex() {
			quantity = -25
		}
		trades = append(trades, u.trade("Dispersion", quantity, expiries[3], bsm.Call, 1), u.trade("Dispersion", quantity, expiries[3], bsm.Put, 1))
	}
	return trades
}

func tailHedges(names []*underlying) []trade {
	const book = "Tail hedges"
	index, volatility := names[0], names[2]
	return []trade{
		index.trade(book, 12, expiries[3], bsm.Put, 0.85), index.trade(book, 10, expiries[4], bsm.Put, 0.8),
		volatility.trade(book, 600, expiries[1], bsm.Call, 1.35), volatility.trade(book, 500, expiries[2], bsm.Call, 1.6), volatility.trade(book, -500, expiries[2], bsm.Call, 2.4),
	}
}

const futureSize = 50

// hedges take off most of each trading book's delta in each name.
func hedges(trades []trade) (all []trade) {
	for _, t := range trades {
		if t.book == "Tail hedges" {
			continue
		}
		at := slices.IndexFunc(all, func(h trade) bool { return h.book == t.book && h.underlying == t.underlying })
		if at < 0 {
			at, all = len(all), append(all, trade{underlying: t.underlying, book: t.book, expiry: expiries[3]})
		}
		all[at].quantity -= 0.9 * 100 * t.quantity * t.option(today, t.expiry, t.kind, t.strike).Greeks().Delta
	}
	for i := range all {
		if h := &all[i]; h.isIndex() {
			h.quantity = math.Round(h.quantity / futureSize)
		} else {
			h.quantity = 100 * math.Round(h.quantity/100)
		}
	}
	return slices.DeleteFunc(all, func(h trade) bool { return h.quantity == 0 })
}

// number sorts the trades by book, and gives each an ID.
func number(trades []trade) {
	slices.SortStableFunc(trades, func(a, b trade) int { return strings.Compare(a.book, b.book) })
	counts := map[string]int{}
	for i, t := range trades {
		counts[t.book]++
		trades[i].id = fmt.Sprintf("%s-%03d", strings.ToUpper(t.book[:2]), counts[t.book])
	}
}

// row gives the single stocks a mark, leaves the vol to the chain where there is one, and states the rest.
func (t trade) row(day time.Time) string {
	switch {
	case t.strike == 0 && t.isIndex():
		return fmt.Sprintf("%s,%s,%s,future,%s,%g,%d,,,%.2f\n", t.id, t.book, t.name, iso(t.expiry), t.quantity, futureSize, t.forward(day, t.expiry))
	case t.strike == 0:
		return fmt.Sprintf("%s,%s,%s,stock,,%g,1,,,\n", t.id, t.book, t.name, t.quantity)
	}
	o := t.option(day, t.expiry, t.kind, t.strike)
	quote := fmt.Sprintf("%.2f%%,", 100*o.Vol)
	if t.hasChain {
		quote = ","
	} else if t.book == "Single stocks" {
		quote = fmt.Sprintf(",%.2f", o.Value())
	}
	symbol := fmt.Sprintf("%-6s%s%s%08.0f", t.name, t.expiry.Format("060102"), strings.ToUpper(t.kind.String()[:1]), 1000*t.strike)
	return fmt.Sprintf("%s,%s,%s,,,%g,100,%s,%s\n", t.id, t.book, symbol, t.quantity, o.Exercise, quote)
}
