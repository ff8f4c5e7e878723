// Invent makes the data of scenarios/nightly.yaml from a seed, and runs it night
// after night to fill its archive. Run it from the top of the repository.
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"time"

	"github.com/greekplot/greekplot"
	"github.com/greekplot/greekplot/bsm"
)

const (
	folder = "scenarios/nightly"
	rate   = 0.04
)

func date(year int, month time.Month, day int) time.Time {
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

var (
	firstClose, firstNight, lastNight = date(2025, 9, 15), date(2026, 11, 9), date(2026, 12, 18)
	holiday, sellOff, roll            = date(2026, 11, 26), date(2026, 12, 2), date(2026, 12, 9)
)

type underlying struct {
	name                     string
	spot, vol, usualVol, lot float64 // strikes are multiples of lot
	options                  []option
}

type option struct {
	book, kind       string
	quantity, strike float64
	expiry           time.Time
}

// move takes the underlying one day on. Vol rises as the market falls, and drifts back.
func (u *underlying) move(random *rand.Rand, market float64) {
	const correlation = 0.75
	shock := market
	if u.name != "ATLX" {
		shock = correlation*market + math.Sqrt(1-correlation*correlation)*random.NormFloat64()
	}
	u.spot = math.Round(100*u.spot*math.Exp(0.0004+0.9*u.usualVol/math.Sqrt(252)*shock)) / 100
	u.vol = math.Round(1e4*(u.vol*(1-0.025*shock)+0.12*(u.usualVol-u.vol))) / 1e4
}

// strangle trades a put and a call on either side of the spot.
func (u *underlying) strangle(book string, quantity float64, expiry time.Time) {
	strike := func(share float64) float64 { return u.lot * math.Round(share*u.spot/u.lot) }
	u.options = append(u.options, option{book, "put", quantity, strike(0.95), expiry}, option{book, "call", quantity, strike(1.04), expiry})
}

// positions lists the options, at a skew, and the shares that hedge most of their delta.
func (u *underlying) positions(today time.Time) (rows string) {
	delta := 0.0
	for _, o := range u.options {
		priced := bsm.Option{Spot: u.spot, Strike: o.strike, Time: o.expiry.Sub(today).Hours() / 24 / 365, Rate: rate, Vol: u.vol * (1 - 1.2*math.Log(o.strike/u.spot))}
		if o.kind == "put" {
			priced.Type = bsm.Put
		}
		delta += 100 * o.quantity * priced.Greeks().Delta
		rows += fmt.Sprintf("%[1]s %[4]s %[3]g %[2]s,%[5]s,%[1]s,%[2]s,%[3]g,%[6]s,%[7]g,100,%.2[8]f\n",
			u.name, o.kind, o.strike, o.expiry.Format("Jan06"), o.book, o.expiry.Format(time.DateOnly), o.quantity, priced.Greeks().Value)
	}
	return rows + fmt.Sprintf("%s,Hedges,%[1]s,stock,,,%g,1,\n", u.name, 100*math.Round(-0.6*delta/100)+0)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func write(name, content string) {
	check(os.WriteFile(filepath.Join(folder, name), []byte(content), 0o666))
}

func main() {
	random := rand.New(rand.NewPCG(11, 2026))
	index := &underlying{name: "ATLX", spot: 480, vol: 0.17, usualVol: 0.17, lot: 5}
	all := []*underlying{index, {name: "BRYN", spot: 120, vol: 0.3, usualVol: 0.3, lot: 5}, {name: "CORV", spot: 64, vol: 0.38, usualVol: 0.38, lot: 1}}
	reports, err := os.MkdirTemp("", "reports")
	check(err)
	defer os.RemoveAll(reports)
	check(os.RemoveAll(filepath.Join(folder, "nights")))

	closes := "date,ATLX,BRYN,CORV"
	for today := firstClose; !today.After(lastNight); today = today.AddDate(0, 0, 1) {
		if today.Weekday() == time.Saturday || today.Weekday() == time.Sunday || today.Equal(holiday) {
			continue
		}
		market := random.NormFloat64()
		if today.Equal(sellOff) {
			market = -3.4
		}
		closes += "\n" + today.Format(time.DateOnly)
		for _, u := range all {
			u.move(random, market)
			closes += fmt.Sprintf(",%.2f", u.spot)
		}
		switch {
		case today.Before(firstNight):
			write("closes.csv", closes+"\n")
			continue
		case today.Equal(firstNight):
			index.strangle("Index", -90, date(2026, 12, 18))
			index.strangle("Index", -80, date(2027, 3, 19))
			all[1].strangle("Stocks", 120, date(2027, 2, 19))
			all[2].strangle("Stocks", 200, date(2027, 3, 19))
		case today.Equal(roll):
			index.options = index.options[2:]
			index.strangle("Index", -110, date(2027, 1, 15))
		}
		report(today, all, reports)
	}
}

func report(today time.Time, all []*underlying, reports string) {
	positions, market := "id,book,underlying,type,strike,expiry,quantity,multiplier,price\n", "underlying,spot,rate,vol\n"
	for _, u := range all {
		positions += u.positions(today)
		market += fmt.Sprintf("%s,%.2f,%g,%.4f\n", u.name, u.spot, rate, u.vol)
	}
	write("positions.csv", positions)
	write("market.csv", market)
	scenario, err := greekplot.Load(folder+".yaml", "book.as_of="+today.Format(time.DateOnly))
	check(err)
	_, err = scenario.Render(context.Background(), reports, greekplot.Options{})
	check(err)
}
