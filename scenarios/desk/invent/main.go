// Invent makes the data of scenarios/desk.yaml from a seed. Run it from the top of the repository.
package main

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"time"
)

const folder = "scenarios/desk"

func date(year int, month time.Month, day int) time.Time {
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

func iso(day time.Time) string { return day.Format(time.DateOnly) }

var (
	today, yesterday = date(2026, 12, 18), date(2026, 12, 17)
	expiries         = []time.Time{date(2026, 12, 24), date(2027, 1, 15), date(2027, 2, 19), date(2027, 3, 19), date(2027, 6, 18), date(2027, 12, 17)}
)

func main() {
	random := rand.New(rand.NewPCG(2026, 12))
	names := underlyings()
	writeHistory(random, names)
	writeCurveAndDividends(names)
	trades := slices.Concat(indexFlow(random, names), singleStocks(random, names), dispersion(names), tailHedges(names))
	trades = append(trades, hedges(trades)...)
	number(trades)
	writeDay("", today, names, trades)
	for _, u := range names {
		u.spot, u.vol = u.spotBefore, u.volBefore
	}
	// Every fortieth trade was done today.
	var before []trade
	for i, t := range trades {
		if i%40 != 7 {
			before = append(before, t)
		}
	}
	writeDay("previous", yesterday, names, before)
}

// writeHistory walks back from today, on a sell-off. Moves are fat-tailed and
// share a market factor, and vols rise as the market falls.
func writeHistory(random *rand.Rand, names []*underlying) {
	const days = 501
	header, spots, vols := "date", make([]float64, len(names)), make([]float64, len(names))
	for i, u := range names {
		header, spots[i], vols[i] = header+","+u.name, u.spot, u.vol
	}
	var closeRows, volRows string
	for day, count := today, 0; count < days; day = day.AddDate(0, 0, -1) {
		if day.Weekday() == time.Saturday || day.Weekday() == time.Sunday {
			continue
		}
		market := 0.009 * random.NormFloat64()
		if random.IntN(30) == 0 {
			market *= 2.5
		}
		if count++; day.Equal(today) {
			market = -0.012
		}
		closeRow, volRow := iso(day), iso(day)
		for i, u := range names {
			spot, vol := math.Round(100*spots[i])/100, math.Round(1e4*vols[i])/1e4
			if day.Equal(yesterday) {
				u.spotBefore, u.volBefore = spot, vol
			}
			closeRow, volRow = closeRow+fmt.Sprintf(",%.2f", spot), volRow+fmt.Sprintf(",%.2f%%", 100*vol)
			spots[i] /= math.Exp(u.beta*(market+0.0003) + u.ownVol/math.Sqrt(252)*random.NormFloat64())
			if u.isFuture {
				spots[i] += 0.03 * (u.spot - spots[i])
			}
			vols[i] = vols[i]*math.Exp(math.Sqrt(0.17/u.vol)*3.5*market+0.015*random.NormFloat64()) + 0.04*(0.95*u.vol-vols[i])
		}
		closeRows, volRows = closeRow+"\n"+closeRows, volRow+"\n"+volRows
	}
	write("closes.csv", header+"\n"+closeRows)
	write("vols.csv", header+"\n"+volRows)
}

func writeCurveAndDividends(names []*underlying) {
	curve := "currency,tenor,rate\n"
	for _, currency := range []string{"USD", "EUR", "GBP"} {
		for _, months := range []int{1, 3, 6, 12, 24} {
			curve += fmt.Sprintf("%s,%dm,%.3f%%\n", currency, months, 100*zeroRate(currency, float64(months)/12))
		}
	}
	write("curve.csv", curve)
	dividends := "underlying,date,amount\n"
	for _, u := range names {
		for _, exDate := range u.exDates() {
			dividends += fmt.Sprintf("%s,%s,%.2f\n", u.name, iso(exDate), u.dividend)
		}
	}
	write("dividends.csv", dividends)
}

func writeDay(subfolder string, day time.Time, names []*underlying, trades []trade) {
	market, forwards := "underlying,spot,yield,vol,beta,asset,currency,fx\n", "underlying,expiry,forward\n"
	for _, u := range names {
		fx, asset, yield := map[string]float64{"USD": 1, "EUR": 1.0842, "GBP": 1.2705}[u.currency], "", ""
		if day.Equal(yesterday) && fx != 1 {
			fx += 0.0031
		}
		if u.isFuture {
			asset = "future"
		}
		if u.yield > 0 {
			yield = fmt.Sprintf("%.1f%%", 100*u.yield)
		}
		market += fmt.Sprintf("%s,%.2f,%s,%.2f%%,%g,%s,%s,%.5g\n", u.name, u.spot, yield, 100*u.vol, u.beta, asset, u.currency, fx)
		for _, expiry := range expiries {
			if u.isFuture || u.isIndex() && !u.hasChain {
				forwards += fmt.Sprintf("%s,%s,%.2f\n", u.name, iso(expiry), u.forward(day, expiry))
			}
		}
		if u.hasChain {
			write(filepath.Join(subfolder, "chain.csv"), u.chain(day))
		}
	}
	positions := "id,book,symbol,type,expiry,quantity,multiplier,exercise,vol,price\n"
	for _, t := range trades {
		positions += t.row(day)
	}
	write(filepath.Join(subfolder, "market.csv"), market)
	write(filepath.Join(subfolder, "forwards.csv"), forwards)
	write(filepath.Join(subfolder, "positions.csv"), positions)
}

func write(name, text string) {
	if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
		log.Fatal(err)
	}
}
