package book

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestStaleData(t *testing.T) {
	const put, dated = "ACME  270319P00095000,-100,", "date,underlying,spot,rate|"
	crude := func(front string) string { return futures + "CL,future,2027-01-20,1,1000," + front }
	for name, c := range map[string]struct{ sound, stale night }{
		"the market's date": {
			night{held: "ACME,1,", market: dated + "2026-12-18,ACME,100,4%|2026-11-02,IDLE,5,4%"},
			night{held: "ACME,1,", market: dated + "2026-11-02,ACME,100,4%"}},
		"one row's date": {
			night{held: "ACME,1,|SAP,1,", market: dated + "2026-12-18,ACME,100,4%|2026-12-17,SAP,200,4%"},
			night{held: "ACME,1,|SAP,1,", market: dated + "2026-12-18,ACME,100,4%|2026-12-16,SAP,200,4%"}},
		"the positions' date": {
			night{held: "report date,symbol,quantity|2026-12-18,ACME,5000", market: acme(100)},
			night{held: "report date,symbol,quantity|2026-11-02,ACME,5000", market: acme(100)}},
		"a share's mark": {night{held: "ACME,1,101.9", market: acme(100)}, night{held: "ACME,1,102.1", market: acme(100)}},
		"a cheap share":  {night{held: "ACME,1,1.25", market: acme(1.2)}, night{held: "ACME,1,1.27", market: acme(1.2)}},
		"the day's close": {
			night{held: "ACME,1,", market: acme(100), closes: closesOf(100, 98.1)},
			night{held: "ACME,1,", market: acme(100), closes: closesOf(100, 97.9)}},
		"before the close": {
			night{held: "ACME,1,", market: acme(100), closes: closesOf(100, 95), hoursLeft: 3},
			night{held: "ACME,1,", market: acme(100), closes: closesOf(100, 95)}},
		"adjusted closes": {
			night{held: "ACME,1,", heldBefore: "ACME,1,", marketBefore: acme(100), market: acme(102), closes: closesOf(95, 95, 96.9)},
			night{held: "ACME,1,", heldBefore: "ACME,1,", marketBefore: acme(100), market: acme(102), closes: closesOf(95, 100, 96.9)}},
		"a repeated spot": {
			night{held: "ACME,1,100.4", heldBefore: "ACME,1,100", market: acme(100)},
			night{held: "ACME,1,100.6", heldBefore: "ACME,1,100", market: acme(100)}},
		"options' marks": {
			night{held: put + "3.7", heldBefore: put + "3.3", market: acme(100)},
			night{held: put + "3.9", heldBefore: put + "3.3", market: acme(100)}},
		"vol moved and the spot did not": {
			night{held: put + "6.6|ACME,1,100", heldBefore: put + "3.3|ACME,1,100", market: acme(100)},
			night{held: put + "6.6", heldBefore: put + "3.3", market: acme(100)}},
		"a long weekend's decay": {
			night{held: "ACME  261221C00100000,1,1.10", heldBefore: "ACME  261221C00100000,1,1.70", daysBefore: 4, market: acme(100)},
			night{held: "ACME  261221C00100000,1,2.50", heldBefore: "ACME  261221C00100000,1,1.70", daysBefore: 4, market: acme(100)}},
		"the front month": {
			night{held: crude("70.1"), heldBefore: crude("70"), market: "CL,70,4%,"},
			night{held: crude("71"), heldBefore: crude("70"), market: "CL,70,4%,"}},
		"a flat history": {
			night{held: "ACME,1,", market: acme(100), closes: closesOf(90, slices.Repeat([]float64{100}, 9)...)},
			night{held: "ACME,1,", market: acme(100), closes: closesOf(90, slices.Repeat([]float64{100}, 10)...)}},
		"an old previous day": {
			night{held: "ACME,1,", heldBefore: "ACME,1,", daysBefore: 7, market: acme(100)},
			night{held: "ACME,1,", heldBefore: "ACME,1,", daysBefore: 8, market: acme(100)}},
	} {
		t.Run(name, func(t *testing.T) {
			raises(t, c.sound.run(t))
			raises(t, c.stale.run(t), Stale)
		})
	}
}

func TestYesterdaysMarketFile(t *testing.T) {
	const sap = "|SAP,200,2%,25%"
	n := night{
		heldBefore: "ACME,5000,100|SAP,1000,|ACME  270319P00095000,-100,3.3", marketBefore: acme(100) + sap,
		held: "ACME,5000,92|SAP,1000,|ACME  270319P00095000,-100,6.6", market: acme(100) + sap, closes: "testdata/closes/fall.csv",
	}
	raises(t, n.run(t), Stale)
	n.market = acme(92) + sap
	r := n.run(t)
	raises(t, r)
	toTheCent(t, "P&L", r.Previous.Explain.Total, -73_000)
}

func TestABookThatEmpties(t *testing.T) {
	raises(t, night{heldBefore: "ACME,1,", market: acme(100)}.run(t), Empty)
}

func TestSplits(t *testing.T) {
	const before = "ACME,12000,100|ACME  270319P00100000,-120,5.50"
	for _, ratio := range []float64{2, 3, 1.5, 1.25, 7.0 / 3, 20, 0.5, 0.1, 1.0 / 15} {
		t.Run(fmt.Sprint(ratio), func(t *testing.T) {
			spot := 101 / ratio
			n := night{
				heldBefore: before, marketBefore: acme(100), market: acme(spot), closes: closesOf(100, 100, spot),
				held: fmt.Sprintf("ACME,%.0f,%g|ACME  270319P%07.0f0,%.0f,%g", 12000*ratio, spot, 1e4/ratio, -120*ratio, 5/ratio),
			}
			r := n.run(t)
			raises(t, r, Split)
			if want := fmt.Sprintf("ratio: %.10g}", ratio); !strings.Contains(fmt.Sprint(r.Attention), want) {
				t.Errorf("%v does not offer %s", r.Attention, want)
			}

			n.splits = []StockSplit{{Underlying: "acme", Date: asOf, Ratio: ratio}, {Underlying: "ACME", Date: asOf + 1, Ratio: 4}}
			r = n.run(t)
			raises(t, r)
			says(t, r.Warnings, "exercise: listed", "exercise: listed")
			toTheCent(t, "previous value", r.Previous.Totals.Exposure[MarketValue], 1_134_000)
			// A strike rounded to the cent is worth a little more or less.
			if pnl := r.Previous.Explain.Total; math.Abs(pnl-18_000) > 0.005*12_000*ratio {
				t.Errorf("P&L is %.2f, want 18,000", pnl)
			}
			n.closes = closesOf(100/ratio, 100/ratio, spot)
			near(t, "VaR on adjusted closes", n.run(t).VaR.Levels, r.VaR.Levels)
		})
	}
}

func TestSplitOrCrash(t *testing.T) {
	const put100, put50 = "ACME  270319P00100000,", "ACME  270319P00050000,"
	two := []StockSplit{{Underlying: "ACME", Date: asOf, Ratio: 2}}
	for name, c := range map[string]struct {
		night
		want []Reason
	}{
		"crash":                   {night{heldBefore: "ACME,100,", held: "ACME,100,", closes: closesOf(100, 100, 50)}, nil},
		"crash and a purchase":    {night{heldBefore: "ACME,100,", held: "ACME,180,"}, nil},
		"crash and a roll":        {night{heldBefore: put100 + "1,", held: put50 + "1,"}, nil},
		"doubled, strikes remain": {night{heldBefore: "ACME,100,|" + put100 + "1,", held: "ACME,200,|" + put100 + "1,"}, nil},
		"shares alone":            {night{heldBefore: "ACME,100,", held: "ACME,200,"}, []Reason{Split}},
		"with a small trade":      {night{heldBefore: "ACME,100,", held: "ACME,205,"}, []Reason{Split}},
		"options alone":           {night{heldBefore: put100 + "1,", held: put50 + "2,"}, []Reason{Split}},
		"seen in the history":     {night{heldBefore: "ACME,100,", held: "ACME,70,", closes: closesOf(50, 50, 50)}, []Reason{Split}},
		"listed upside down":      {night{heldBefore: "ACME,100,", held: "ACME,200,", splits: []StockSplit{{Underlying: "ACME", Date: asOf, Ratio: 0.5}}}, []Reason{Split}},
		"positions lag":           {night{heldBefore: "ACME,100,", held: "ACME,100,", splits: two}, []Reason{Stale}},
	} {
		t.Run(name, func(t *testing.T) {
			c.marketBefore, c.market = acme(100), acme(50)
			raises(t, c.run(t), c.want...)
		})
	}

	r := night{heldBefore: "ACME,200,", marketBefore: acme(50), held: "ACME,200,", market: acme(51), splits: two}.run(t)
	toTheCent(t, "P&L from a day that was adjusted by hand", r.Previous.Explain.Total, 200)
	says(t, r.Warnings, "taken as it stands")
	says(t, refusal(night{market: acme(50), splits: append(two, StockSplit{Underlying: "ACME", Date: asOf})}.config(t)), "no ratio", "listed twice")
}

func TestShortHistory(t *testing.T) {
	n := night{held: "SPX,2000,|NEWCO,10,", market: spx + "|NEWCO,40,4%,60%", closes: "testdata/closes/new-listing.csv"}
	r := n.run(t)
	raises(t, r)
	says(t, r.Warnings, `"NEWCO" has returns for 4 of the history's 300 days`)
	toTheCent(t, "VaR", r.VaR.Levels[0].VaR, 431_245.37)
	n.held = "SPX,2000,|NEWCO,6000,"
	raises(t, n.run(t))
	n.held = "SPX,2000,|NEWCO,6200,"
	raises(t, n.run(t), ShortHistory)
	n.market = "underlying,spot,rate,proxy|SPX,6000,4%,|NEWCO,40,4%,SPX"
	raises(t, n.run(t))
	r = night{held: "ACME,1,", market: acme(100), closes: "date,ACME|2026-12-17,99|2026-12-18,100"}.run(t)
	raises(t, r) // no proxy would help
	says(t, r.Warnings, "too short for VaR")
}

func TestOddities(t *testing.T) {
	limited := func(l Limit) *Risk { return night{held: "ACME,100000,", market: acme(100), limits: []Limit{l}}.run(t) }
	says(t, limited(Limit{Measure: WorstStress, Max: new(1e5)}).Warnings, "can never bind, as a loss is negative; write min: -100000")
	says(t, limited(Limit{Measure: WorstStress, Per: PerUnderlying, Max: new(0.0)}).Warnings, "can never bind")
	says(t, limited(Limit{Measure: WorstStress, Min: new(-1e7), Max: new(0.0)}).Warnings)
	says(t, limited(Limit{Measure: CashDelta, Max: new(1e8)}).Warnings)

	const vols = "VIX,15,4%,90%|UVXY,20,4%,|" + spx
	r := night{held: byVol + "VIX   270120C00020000,-1000,100%", market: vols, named: []Scenario{{Name: "Crash", Shock: Shock{Spot: -0.2, Vol: 0.2}}}}.run(t)
	says(t, r.Warnings, `is valued on spot "VIX"`, `"VIX" follows volatility`)
	toTheCent(t, "crash", r.Stress.Named[0].PnL, 27_757.08)
	says(t, night{held: "UVXY,1,", market: vols}.run(t).Warnings, `"UVXY" follows volatility`)
	says(t, night{held: "SPX,1,", market: vols}.run(t).Warnings)

	says(t, night{held: "book,symbol,quantity|Flow,ACME,1|FLOW,ACME,2", market: acme(100)}.run(t).Warnings, "only in letter case")
}
