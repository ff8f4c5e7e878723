// Invent writes the chain of scenarios/smile.yaml from a seed, laid out as
// CBOE's downloads are. Run it from the top of the repository.
package main

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"time"

	"github.com/greekplot/greekplot/bsm"
)

const spot, rate, yield = 100, 0.04, 0.015

var today = time.Date(2026, 12, 18, 0, 0, 0, 0, time.UTC)

// vol is a stock's skew that flattens with time, by Gatheral and Jacquier's SSVI.
func vol(years, strike float64) float64 {
	const rho = -0.55
	theta := 0.075*years - 0.03*0.4*(1-math.Exp(-years/0.4))
	k := (math.Log(strike/spot) - (rate-yield)*years) * 0.85 / math.Sqrt(theta*(1+theta))
	return math.Sqrt(theta / 2 * (1 + rho*k + math.Sqrt((k+rho)*(k+rho)+1-rho*rho)) / years)
}

// side is one option's cells. A few are crossed, or left over from another day.
func side(o bsm.Option, expiry time.Time, random *rand.Rand) string {
	greeks := o.Greeks()
	half := 0.015 + 0.006*greeks.Value + 0.003*greeks.Vega
	mid := greeks.Value + half*(random.Float64()-0.5)
	switch random.IntN(90) {
	case 0, 2:
		half = -half
	case 1:
		mid *= 1.5
	}
	letter := map[bsm.Type]string{bsm.Call: "C", bsm.Put: "P"}[o.Type]
	return fmt.Sprintf("ACME%s%s%08.0f,%.2f,%.2f,%.2f,%d,%.4f", expiry.Format("060102"), letter, 1000*o.Strike,
		greeks.Value, max(0, mid-half), max(0.01, mid+half), random.IntN(400), o.Vol)
}

func main() {
	random := rand.New(rand.NewPCG(2026, 12))
	text := fmt.Sprintf("Acme Corp,Last: %d.00,Change: 0.35\n\"Date: %s at 4:15 PM EST\"\n", spot, today.Format("January 2, 2006"))
	text += "Expiration Date,Calls,Last Sale,Bid,Ask,Volume,IV,Strike,Puts,Last Sale,Bid,Ask,Volume,IV\n"
	for _, listed := range []struct {
		days            int
		low, high, step float64
	}{{28, 78, 116, 1}, {63, 66, 126, 2}, {91, 60, 130, 2.5}, {182, 50, 150, 2.5}, {364, 40, 180, 5}, {728, 30, 220, 10}} {
		years, expiry := float64(listed.days)/365, today.AddDate(0, 0, listed.days)
		for strike := listed.low; strike <= listed.high; strike += listed.step {
			call := bsm.Option{Exercise: bsm.American, Spot: spot, Strike: strike, Time: years, Vol: vol(years, strike), Rate: rate, Yield: yield}
			put := call
			put.Type = bsm.Put
			text += fmt.Sprintf("%s,%s,%.2f,%s\n", expiry.Format("Mon Jan 02 2006"), side(call, expiry, random), strike, side(put, expiry, random))
		}
	}
	if err := os.WriteFile("scenarios/smile/chain.csv", []byte(text), 0o644); err != nil {
		log.Fatal(err)
	}
}
