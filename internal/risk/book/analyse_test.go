package book

import (
	"fmt"
	"math"
	"testing"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

func ids(list []Holding) (ids []string) {
	for _, h := range list {
		ids = append(ids, h.ID)
	}
	return ids
}

func TestEmptyBook(t *testing.T) {
	config := configOf(t, header, acmeMarket)
	config.Previous = &Previous{Source: sourceOf(t, asOf-1, header, acmeMarket)}
	config.Limits = []Limit{{Measure: Vega, Per: PerUnderlying, MaxAbs: new(1.0)}}
	r := analyse(t, config)
	near(t, "totals", r.Totals.Group, Group{Name: "Total"})
	near(t, "sizes", [...]int{len(r.Stress.Grid), len(r.Stress.Grid[0]), len(r.Limits), len(r.ByBook), len(r.ByExpiry)}, [...]int{9, 5, 1, 0, 0})
	near(t, "explain", r.Previous.Explain, Explain{})
	says(t, r.Warnings, "no positions")
	if r.NeedsAttention() {
		t.Error("an empty book needs attention")
	}
}

func TestInfiniteGreeksAreLeftOutOfTotals(t *testing.T) {
	r := analyse(t, configOf(t, header+"pinned,ACME,call,100,2027-01-15,-10,0,\n", "underlying,spot,rate,asset\nACME,100,0,future\n"))
	if pinned := r.Holding(0).Exposure; !math.IsInf(pinned[CashGamma], -1) {
		t.Errorf("the position hides its infinite gamma: %v", pinned)
	}
	near(t, "gamma", r.Totals.Exposure[CashGamma], 0)
	says(t, r.Warnings, `"pinned" is exactly at the money with no volatility, so it has no finite cash_gamma`)
}

func TestSumsAreCompensated(t *testing.T) {
	r := analyse(t, configOf(t, header+"a,ACME,stock,,,1e17,,\nb,ACME,stock,,,1,,\nc,ACME,stock,,,-1e17,,\n", acmeMarket))
	near(t, "market value", r.Totals.Exposure[MarketValue], 100)
	near(t, "worst stress", r.Totals.WorstStress, -20)
}

func TestExpiryBuckets(t *testing.T) {
	positions := header + "stock,ACME,stock,,,1,,\n"
	for _, days := range []holdings.Date{0, 7, 8, 31, 32, 366, 732} {
		positions += fmt.Sprintf("d%d,ACME,call,90,%s,1,,\n", days, asOf+days)
	}
	var got []string
	for _, g := range analyse(t, configOf(t, positions, acmeMarket)).ByExpiry {
		got = append(got, fmt.Sprintf("%s: %d", g.Name, g.Positions))
	}
	near(t, "buckets", got, []string{"Up to 1 week: 2", "1 week to 1 month: 2", "1 to 3 months: 1", "6 months to 1 year: 1", "Over 2 years: 1", "No expiry: 1"})
}

func TestLargest(t *testing.T) {
	positions := header
	for i, quantity := range []int{3, -12, 5, 1, 9, -2, 11, 7, 5, 20, -6, 8} {
		positions += fmt.Sprintf("%c,ACME,future,,%s,%d,,\n", 'a'+i, asOf+holdings.Date(30+i), quantity)
	}
	r := analyse(t, configOf(t, positions, acmeMarket))
	near(t, "by size", ids(r.Largest[CashDelta]), []string{"j", "b", "g", "e", "l", "h", "k", "c", "i", "a"})
	near(t, "by loss", ids(r.Largest[WorstStress]), []string{"j", "g", "e", "l", "h", "c", "i", "a", "d"})
	near(t, "with no vega", ids(r.Largest[Vega]), nil)
}

func TestExpiringIsSoonAndNearTheMoney(t *testing.T) {
	r := analyse(t, configOf(t, header+
		"week,ACME,call,105,2026-12-25,100,,\n"+
		"later,ACME,call,100,2026-12-26,1,,\n"+
		"far,ACME,put,94,2026-12-21,1,,\n"+
		"monday,ACME,put,96,2026-12-21,-1,,\n"+
		"future,ACME,future,,2026-12-21,1,,\n", acmeMarket))
	near(t, "listed", ids(r.Expiring.Holdings), []string{"monday", "week"})
	near(t, "count", r.Expiring.Count, 2)
}

func TestUndefinedStressIsTheWorst(t *testing.T) {
	config := StressConfig{Spot: Numbers{Values: []float64{-0.1, 0, 0.1}}, Vol: Numbers{Values: []float64{0}}}
	near(t, "worst", config.worst(sums{{high: -1}, {high: math.NaN()}, {high: -2}}), Outcome{PnL: math.NaN()})
}

func TestExplainOfPositionsThatAreGone(t *testing.T) {
	config := configOf(t, header, acmeMarket)
	config.Previous = &Previous{Source: sourceOf(t, asOf-3, header+
		"expired,ACME,call,95,2026-12-16,2,,3.25\n"+
		"delisted,GONE,stock,,,100,,\n", "underlying,spot,rate\nACME,98,4%\nGONE,7,4%\n")}
	r := analyse(t, config)
	near(t, "total", r.Previous.Explain.Total, 200*(5-3.25))
	near(t, "previous market value", r.Previous.Totals.Exposure[MarketValue], 650+700)
	says(t, r.Warnings, `no row for "GONE"`, "expired before 2026-12-18 (1)", "no positions")
}

func TestExplainFollowsEachPositionsOwnVol(t *testing.T) {
	twice := func(first, second string) string {
		return header + "a,ACME,call,100,2027-06-18,10," + first + ",\nb,ACME,call,100,2027-06-18,-3," + second + ",\n"
	}
	config := configOf(t, twice("21%", "45%"), acmeMarket)
	config.Previous = &Previous{Source: sourceOf(t, asOf-1, twice("20%", "40%"), acmeMarket)}
	r := analyse(t, config)
	near(t, "total", r.Previous.Explain.Total, r.Totals.Exposure[MarketValue]-r.Previous.Totals.Exposure[MarketValue])
}

func TestForeignFutureIsExposedToCurrencyOnItsGainAlone(t *testing.T) {
	positions, market := header+"f,BUND,future,,,10,,\n", "underlying,spot,rate,asset,currency,fx\nBUND,%d,2%%,future,EUR,%g\n"
	config := configOf(t, positions, fmt.Sprintf(market, 132, 1.25))
	config.Previous = &Previous{Source: sourceOf(t, asOf-1, positions, fmt.Sprintf(market, 130, 1.1))}
	want := Explain{Total: 25}
	want.Parts[FromDelta], want.Parts[FromCurrency] = 22, 3
	near(t, "explain", analyse(t, config).Previous.Explain, want)
}

func TestTailRankIsExact(t *testing.T) {
	for _, c := range []struct {
		days  int
		level float64
		want  int
	}{{500, 0.99, 5}, {501, 0.99, 6}, {1000, 0.975, 25}, {500, 0.975, 13}, {100, 0.95, 5}, {1000, math.Nextafter(0.999, 0), 1}, {3, 0.99, 1}} {
		if got := tailRank(c.days, c.level); got != c.want {
			t.Errorf("%d days at %v: got %d, want %d", c.days, c.level, got, c.want)
		}
	}
}

func TestHistoryWarnings(t *testing.T) {
	warnings := func(closes int, last holdings.Date, phrases ...string) {
		text := "date,ACME\n"
		for i := range closes {
			text += fmt.Sprintf("%s,%d\n", last-holdings.Date(i), 100+i%3)
		}
		config := configOf(t, header+"s,ACME,stock,,,1,,\n", acmeMarket)
		config.History = []datafile.Path{{Name: write(t, "closes.csv", text)}}
		says(t, analyse(t, config).Warnings, phrases...)
	}
	warnings(100, asOf, "too short for VaR at 99%")
	warnings(101, asOf, "shorter than a year")
	warnings(251, asOf)
	warnings(251, asOf-30, "ends on 2026-11-18")
}

func TestDoubtfulHistory(t *testing.T) {
	config := configOf(t, header+"s,ACME,stock,,,1,,\n", acmeMarket)
	config.History = []datafile.Path{{Name: write(t, "closes.csv", "date,ACME\n2026-11-02,200\n2026-12-14,204\n2026-12-15,x\n2026-12-16,103\n")}}
	config.Options.SkipBadRows = true
	r := analyse(t, config)
	says(t, r.Warnings, "too short", "gaps: 1, the first after 2026-11-02", `"ACME" goes from 204 to 103 on 2026-12-16`)
	says(t, r.Skipped, "closes.csv:4:2: close left out")
	if !r.NeedsAttention() {
		t.Error("a skipped day needs no attention")
	}
}
