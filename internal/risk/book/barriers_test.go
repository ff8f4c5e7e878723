package book

import (
	"testing"

	"github.com/greekplot/greekplot/bsm"
)

const withBarrier = "symbol,quantity,knock,barrier,rebate|"

func barrierCall(spot float64, days int, knock bsm.Knock, barrier float64) float64 {
	return 100 * bsm.Option{Spot: spot, Strike: 100, Time: float64(days) / 365, Vol: 0.3, Rate: 0.04, Knock: knock, Barrier: barrier, Rebate: 2}.Value()
}

func TestAStressThatCrossesABarrierHasHitIt(t *testing.T) {
	moves := []Scenario{{Name: "Fall", Shock: Shock{Spot: -0.15}}, {Name: "Rise", Shock: Shock{Spot: 0.15}}}
	out, in := barrierCall(100, 28, bsm.DownAndOut, 90), barrierCall(100, 28, bsm.DownAndIn, 90)
	vanilla := func(spot float64) float64 { return barrierCall(spot, 28, bsm.NoKnock, 0) }
	for terms, c := range map[string]struct {
		value, fall, rise float64
		warnings          []string
	}{
		"down-and-out,90,2":  {out, 200, barrierCall(115, 28, bsm.DownAndOut, 90), nil},
		"Down and In,90,2":   {in, vanilla(85), barrierCall(115, 28, bsm.DownAndIn, 90), nil},
		"down-and-out,105,2": {200, 200, 200, []string{"has hit its barrier"}},
		"up-and-in,95,2":     {vanilla(100), vanilla(85), vanilla(115), []string{"has hit its barrier"}},
		",90,":               {vanilla(100), vanilla(85), vanilla(115), []string{"has no effect"}},
	} {
		r := night{held: withBarrier + "ACME  270115C00100000,1," + terms, market: acme(100), named: moves}.run(t)
		near(t, terms, []float64{r.Totals.Exposure[MarketValue], r.Stress.Named[0].PnL, r.Stress.Named[1].PnL}, []float64{c.value, c.fall - c.value, c.rise - c.value})
		says(t, r.Warnings, c.warnings...)
	}
}

func TestVaRCountsAHit(t *testing.T) {
	r := night{held: withBarrier + "ACME  270115C00100000,1,down-and-out,99.5,", market: acme(100), closes: closesOf(100)}.run(t)
	near(t, "VaR", r.VaR.Levels[0].VaR, r.Totals.Exposure[MarketValue])
}

func TestWhatAnExpiredBarrierOptionLeaves(t *testing.T) {
	for terms, want := range map[string]Exposure{
		"up-and-out,110,2": {MarketValue: 500, CashDelta: 10_000},
		"up-and-out,99,2":  {MarketValue: 200},
		"up-and-in,110,2":  {MarketValue: 200},
		"up-and-in,99,2":   {MarketValue: 500, CashDelta: 10_000},
	} {
		r := night{held: withBarrier + "ACME  261218C00095000,1," + terms, market: acme(100)}.run(t)
		near(t, terms, r.Totals.Exposure, want)
	}
}

func TestAHitLastsOvernight(t *testing.T) {
	held := withBarrier + "ACME  270115C00100000,1,down-and-out,90,2"
	n := night{held: held, market: acme(89), heldBefore: held, marketBefore: acme(95)}
	near(t, "the day of the hit", n.run(t).Previous.Explain.Total, 200-barrierCall(95, 29, bsm.DownAndOut, 90))

	n.market, n.marketBefore = acme(95), acme(89)
	r := n.run(t)
	near(t, "the day after", r.Previous.Explain.Total, 0)
	raises(t, r, Stale)
}

func TestBarriersAreContractsOfTheirOwn(t *testing.T) {
	r := night{held: withBarrier + "ACME  270115C00100000,1,down-and-out,90,|ACME  270115C00100000,1,down-and-out,80,|ACME  270115C00100000,-1,,,", market: acme(100)}.run(t)
	near(t, "contracts", r.Contracts, 3)

	n := night{held: withBarrier + "ACME  270115C00050000,2,down-and-out,45,1", market: acme(50), splits: []StockSplit{{Underlying: "ACME", Date: asOf, Ratio: 2}},
		heldBefore: withBarrier + "ACME  270115C00100000,1,down-and-out,90,2", marketBefore: acme(100)}
	near(t, "P&L across a split", n.run(t).Previous.Explain.Total, barrierCall(100, 28, bsm.DownAndOut, 90)-barrierCall(100, 29, bsm.DownAndOut, 90))
}

func TestBadBarrierRows(t *testing.T) {
	for row, phrase := range map[string]string{
		"down-and-out,,,": "has no barrier",
		"sideways,90,,|ACME  270115C00100000,1,up-and-in,120,,": "unknown knock",
		"down-and-out,90,-1,":       "rebate -1 is negative",
		"down-and-out,90,,american": "European exercise only",
	} {
		says(t, refusal(night{held: "symbol,quantity,knock,barrier,rebate,exercise|ACME  270115C00100000,1," + row, market: acme(100)}.config(t)), phrase)
	}
	says(t, refusal(night{held: withBarrier + "ACME,1,down-and-out,90,", market: acme(100)}.config(t)), "only an option")
}

// QuantLib's analytic engine gave the value, at the yield that leaves the same forward.
func TestABarrierTakesCashDividendsAsAYield(t *testing.T) {
	value := func(knock string) *Risk {
		n := night{held: withBarrier + "ACME  271218C00100000,1," + knock, market: acme(100), named: []Scenario{{Name: "Fall", Shock: Shock{Spot: -0.2}}}}
		return analyse(t, n.with(t, terms{dividends: dividendRows + "ACME,2027-03-19,3"}))
	}
	out, in, vanilla := value("down-and-out,85,"), value("down-and-in,85,"), value(",,")
	within(t, "the knock-out", out.Holding(0).Value, 9.89658558464573, 1e-9)
	within(t, "in and out", out.Holding(0).Value+in.Holding(0).Value, vanilla.Holding(0).Value, 1e-9)
	near(t, "a fall through the barrier", out.Stress.Named[0].PnL, -out.Totals.Exposure[MarketValue])
	says(t, out.Warnings, "spread as a yield")
}
