package main

import (
	"fmt"
	"math"
	"time"

	"github.com/greekplot/greekplot/bsm"
)

type underlying struct {
	name, currency        string
	spot, vol             float64
	beta, ownVol          float64 // ownVol is that of the moves which the market does not explain
	lot                   float64 // strikes are multiples of it
	yield, dividend       float64 // an index's, and a stock's each quarter
	firstExDay            int     // days from today
	isFuture, hasChain    bool
	spotBefore, volBefore float64
}

// underlyings has two indexes, a future on the first one's volatility, and then the stocks.
func underlyings() []*underlying {
	return []*underlying{
		{name: "ATLX", currency: "USD", spot: 5271.05, vol: 0.175, beta: 1, lot: 25, yield: 0.014, hasChain: true},
		{name: "MERX", currency: "EUR", spot: 4328.5, vol: 0.185, beta: 0.9, ownVol: 0.09, lot: 25, yield: 0.028},
		{name: "ATLV", currency: "USD", spot: 18.4, vol: 0.85, beta: -3.5, ownVol: 0.35, lot: 1, isFuture: true},
		{name: "ARVOX", currency: "USD", spot: 185.25, vol: 0.31, beta: 1.2, ownVol: 0.22, lot: 5, dividend: 0.28, firstExDay: 53},
		{name: "BELTRA", currency: "USD", spot: 62.01, vol: 0.23, beta: 0.6, ownVol: 0.18, lot: 1, dividend: 0.48, firstExDay: 4},
		{name: "CYNDR", currency: "USD", spot: 410.25, vol: 0.44, beta: 1.6, ownVol: 0.32, lot: 10},
		{name: "DOVRA", currency: "USD", spot: 96.94, vol: 0.26, beta: 0.9, ownVol: 0.19, lot: 2.5, dividend: 0.53, firstExDay: 39},
		{name: "ELMIQ", currency: "USD", spot: 37.81, vol: 0.52, beta: 1.4, ownVol: 0.42, lot: 1},
		{name: "GALTOR", currency: "USD", spot: 130.11, vol: 0.29, beta: 0.8, ownVol: 0.23, lot: 5, dividend: 1.14, firstExDay: 18},
		{name: "HALDRA", currency: "EUR", spot: 73.48, vol: 0.25, beta: 0.7, ownVol: 0.2, lot: 2, dividend: 0.6, firstExDay: 74},
		{name: "KELVOR", currency: "GBP", spot: 26.92, vol: 0.24, beta: 0.5, ownVol: 0.2, lot: 0.5, dividend: 0.27, firstExDay: 48},
	}
}

const firstStock = 3

func (u *underlying) isIndex() bool { return u.yield > 0 }

func years(from, to time.Time) float64 { return to.Sub(from).Hours() / 24 / 365 }

func zeroRate(currency string, years float64) float64 {
	ends := map[string][2]float64{"USD": {0.041, 0.034}, "EUR": {0.021, 0.024}, "GBP": {0.039, 0.036}}[currency]
	return ends[1] + (ends[0]-ends[1])*math.Exp(-years)
}

func (u *underlying) exDates() (dates []time.Time) {
	for quarter := 0; u.dividend > 0 && quarter < 5; quarter++ {
		dates = append(dates, today.AddDate(0, 0, u.firstExDay+91*quarter))
	}
	return dates
}

// forward leaves out cash dividends. The volatility future's months rise with their distance.
func (u *underlying) forward(day, expiry time.Time) float64 {
	t := years(day, expiry)
	if u.isFuture {
		return u.spot + (21-u.spot)*(1-math.Exp(-2.5*t))
	}
	return u.spot * math.Exp((zeroRate(u.currency, t)-u.yield)*t)
}

// volAt is Gatheral and Jacquier's SSVI surface, which has no arbitrage.
func (u *underlying) volAt(day, expiry time.Time, strike float64) float64 {
	tilt, curvature := -0.35, 0.7
	if u.isIndex() {
		tilt, curvature = -0.65, 1
	} else if u.isFuture {
		tilt = 0.6
	}
	t := years(day, expiry)
	variance := u.vol * u.vol * t
	k := curvature / math.Sqrt(variance*(1+variance)) * math.Log(strike/u.forward(day, expiry))
	return math.Sqrt(variance / 2 * (1 + tilt*k + math.Hypot(k+tilt, math.Sqrt(1-tilt*tilt))) / t)
}

func (u *underlying) option(day, expiry time.Time, kind bsm.Type, strike float64) bsm.Option {
	t := years(day, expiry)
	o := bsm.Option{Type: kind, Spot: u.spot, Strike: strike, Time: t, Rate: zeroRate(u.currency, t), Yield: u.yield, Vol: u.volAt(day, expiry, strike)}
	if u.isFuture {
		o.Asset, o.Spot = bsm.Future, u.forward(day, expiry)
	} else if !u.isIndex() {
		o.Exercise = bsm.American
	}
	for _, exDate := range u.exDates() {
		if !exDate.After(expiry) {
			o.Dividends = append(o.Dividends, bsm.Dividend{Time: years(day, exDate), Amount: u.dividend})
		}
	}
	return o
}

func (u *underlying) strikeAt(share float64) float64 { return u.lot * math.Round(share*u.spot/u.lot) }

func (u *underlying) chain(day time.Time) string {
	rows := "date,underlying,spot,expiry,type,strike,bid,ask\n"
	for _, expiry := range expiries {
		for step := -12.0; step <= 6; step++ {
			strike := u.strikeAt(math.Exp(0.3 * step * u.vol * math.Sqrt(years(day, expiry))))
			for _, kind := range []bsm.Type{bsm.Call, bsm.Put} {
				value := u.option(day, expiry, kind, strike).Value()
				spread := 0.1 + 0.004*value
				rows += fmt.Sprintf("%s,%s,%.2f,%s,%s,%g,%.2f,%.2f\n", iso(day), u.name, u.spot, iso(expiry), kind, strike, max(0, value-spread), value+spread)
			}
		}
	}
	return rows
}
