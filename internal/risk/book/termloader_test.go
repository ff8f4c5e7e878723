package book

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// The reference values in this file are QuantLib 1.29's.

// terms are a day's files, each with its rows joined by "|".
type terms struct{ curve, dividends, forwards, chain string }

func (x terms) files(t *testing.T) (files TermFiles) {
	path := func(name, rows string) datafile.Path {
		if rows == "" {
			return datafile.Path{}
		}
		return datafile.Path{Name: write(t, name, strings.ReplaceAll(rows, "|", "\n")+"\n")}
	}
	files.Curve, files.Forwards = path("curve.csv", x.curve), path("forwards.csv", x.forwards)
	if x.dividends != "" {
		files.Dividends = []datafile.Path{path("dividends.csv", x.dividends)}
	}
	if x.chain != "" {
		files.Chains = []datafile.Path{path("chain.csv", x.chain)}
	}
	return files
}

func (n night) with(t *testing.T, today terms, before ...terms) Config {
	config := n.config(t)
	config.Terms, config.Options.HasExercise = today.files(t), true
	for _, x := range before {
		config.Previous.Terms = x.files(t)
	}
	return config
}

const (
	contracts    = "underlying,type,strike,expiry,quantity,exercise,vol,price|"
	dividendRows = "underlying,date,amount|"
	forwardRows  = "underlying,expiry,forward|"
	sloping      = "tenor,rate|30d,5.3%|1y,4%|3y,3%"
	oilMarket    = "underlying,spot,rate,asset|CL,%g,4%%,future"
)

func in(days int) holdings.Date { return asOf + holdings.Date(days) }

func within(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.12g, want %.12g", what, got, want)
	}
}

func TestDividendFourDaysAway(t *testing.T) {
	n := night{held: contracts + fmt.Sprintf("ACME,call,100,%s,-330,american,25%%,|ACME,put,100,%[1]s,1,american,25%%,", in(28)), market: "underlying,spot,rate|ACME,100,4%"}
	flat := analyse(t, n.with(t, terms{}))
	n.market = "underlying,spot,rate,yield|ACME,100,4%,5%"
	r := analyse(t, n.with(t, terms{dividends: dividendRows + "ACME,2026-12-22,1.3"}))
	within(t, "call", r.Holding(0).Value, 2.27725, 1e-3)
	within(t, "put", r.Holding(1).Value, 3.29247, 1e-3)
	within(t, "delta", r.Holding(0).Exposure[CashDelta]/-330e4, 0.46181, 1e-3)
	within(t, "the flat call's excess", flat.Holding(0).Value/r.Holding(0).Value-1, 0.28, 0.005)
	says(t, r.Warnings)
}

func TestCurve(t *testing.T) {
	n := night{held: contracts + fmt.Sprintf("ACME,call,100,%s,1,,25%%,|ACME,put,100,%[1]s,1,,25%%,|SAP,call,100,%[1]s,1,,25%%,", in(728)),
		market: "underlying,spot,rate,currency,fx|ACME,100,5.3%,USD,1|SAP,100,5.3%,EUR,1.1"}
	r := analyse(t, n.with(t, terms{curve: sloping}))
	within(t, "call", r.Holding(0).Value, 16.938703038783302, 1e-10)
	within(t, "put", r.Holding(1).Value, 10.658286796373112, 1e-10)
	within(t, "delta", r.Holding(0).Exposure[CashDelta], 6406.686017411224, 1e-7)
	within(t, "the call at the flat rate", r.Holding(2).Value, 18.910792168359887, 1e-10)
	says(t, r.Warnings, `no curve in the currency of "SAP"`)

	n.market = "underlying,spot,currency,fx|ACME,100,USD,1|SAP,100,EUR,1.1"
	r = analyse(t, n.with(t, terms{curve: "currency,tenor,rate|EUR,30d,5.3%|EUR,1y,4%|EUR,3y,3%|USD,1y,5.3%"}))
	within(t, "in euros", r.Holding(2).Value, 16.938703038783302, 1e-10)
	within(t, "in dollars", r.Holding(0).Value, 18.910792168359887, 1e-10)
	says(t, r.Warnings)

	// QuantLib discounts each dividend at its own date's rate.
	dividends := dividendRows
	for i := range 8 {
		dividends += fmt.Sprintf("ACME,%s,0.5|", in(49+91*i))
	}
	within(t, "with dividends", analyse(t, n.with(t, terms{curve: sloping, dividends: dividends})).Holding(0).Value, 14.548887954077415, 0.01)
}

func TestDatedCurve(t *testing.T) {
	const header, call = "Date,1 Mo,6 Mo,1 Yr|", byVol + "ACME270618C00050000,1,30%"
	n := night{held: call, heldBefore: call, market: acme(50)}
	r := analyse(t, n.with(t, terms{curve: header + "12/21/2026,9,9,9|12/18/2026,4.3,4,3.9|12/17/2026,4.2,3.9,3.8"}))
	within(t, "rho", r.Previous.Explain.Parts[FromRho], 0.098*r.Previous.Totals.Exposure[Rho], 0.01)
	says(t, r.Warnings)
	raises(t, analyse(t, n.with(t, terms{curve: header + "11/18/2026,4.3,4,3.9"})), Stale)
	says(t, refusal(n.with(t, terms{curve: header + "12/21/2026,4.3,4,3.9"})), "curve.csv:2: the earliest curve is of 2026-12-21")
}

func TestVIXOnItsFuture(t *testing.T) {
	const options = "VIX,call,20,2027-02-17,1,,,2.3075283013580496|VIX,put,20,2027-02-17,1,,,2.8041969828286297|VIX,put,18,2027-02-17,1,,80%,"
	n := night{held: contracts + options, market: "VIX,15,4%,90%", named: []Scenario{{Name: "Up", Shock: Shock{Spot: 0.2}}}}
	listed := n.with(t, terms{forwards: forwardRows + "VIX,2027-03-17,21|VIX,2027-01-20,17|VIX,2027-02-17,19.5"})
	if vol := analyse(t, n.with(t, terms{})).Holding(0).VolUsed; vol < 1.3 {
		t.Errorf("on the spot the call's vol is %g, so the case shows nothing", vol)
	}
	n.held += "|VIX,future,,2027-02-17,1,,,19.5"
	for _, config := range []Config{listed, n.with(t, terms{})} {
		r := analyse(t, config)
		within(t, "the call's vol", r.Holding(0).VolUsed, 0.8, 1e-10)
		within(t, "the put's vol", r.Holding(1).VolUsed, 0.8, 1e-10)
		put := r.Holding(2)
		near(t, "put", []float64{put.Value, put.Exposure[CashDelta], put.Exposure[CashGamma], put.Exposure[Vega], put.Exposure[Rho]},
			[]float64{1.745677748457362, -0.3392630774855956 * 1950, 0.05717012337531819 * 19.5 * 19.5, 2.9064664202111783, -61.0 / 365 * 1.745677748457362})
		if text := fmt.Sprint(r.Warnings); strings.Contains(text, "valued on spot") {
			t.Error(text)
		}
	}
}

func TestOptionsOnFutures(t *testing.T) {
	put := fmt.Sprintf("CL,put,80,%s,1,american,35%%,", in(150))
	n := night{held: contracts + put + "|CL,future,,2027-05-20,1,,,73|CL,future,,2027-06-21,1,,,", market: fmt.Sprintf(oilMarket, 80.0)}
	r := analyse(t, n.with(t, terms{forwards: forwardRows + "CL,2027-05-20,74|CL,2027-06-22,72"}))
	within(t, "American put", r.Holding(0).Value, 10.158110227579282, 2e-5)
	near(t, "futures", []float64{r.Holding(1).Value, r.Holding(2).Value}, []float64{74, 72})

	// The month moves while the spot stands still, and then its future is sold.
	n.heldBefore, n.held = contracts+put+"|CL,future,,2027-05-20,1,,,74", contracts+put+"|CL,future,,2027-05-20,1,,,74.5"
	e := analyse(t, n.with(t, terms{})).Previous.Explain
	within(t, "unexplained", e.Parts[Unexplained], 0, 0.002*math.Abs(e.Total))
	n.held = contracts + put
	e = analyse(t, n.with(t, terms{})).Previous.Explain
	within(t, "a day's P&L with no move", e.Total, e.Parts[FromTheta], 0.01)

	n = night{held: contracts + "CL,call,70,2026-12-18,1,,30%,|CL,future,,2027-01-20,-100,,,74", market: fmt.Sprintf(oilMarket, 80.0)}
	r = analyse(t, n.with(t, terms{}))
	near(t, "an expiring call against its future", []float64{r.Holding(0).Value, r.Totals.Exposure[CashDelta]}, []float64{4, 0})

	n = night{held: contracts + "CL,call,1,2027-03-19,1,,5,", market: "underlying,spot,rate,asset,model|CL,3,4%,future,bachelier"}
	within(t, "Bachelier", analyse(t, n.with(t, terms{forwards: forwardRows + "CL,2027-03-22,-2"})).Holding(0).Value, 0.1382061369208411, 1e-12)
}

func TestIndexForward(t *testing.T) {
	n := night{held: contracts + "SPX,call,6000,2027-03-19,1,,20%,", market: "SPX,6000,4%,", named: []Scenario{{Name: "Down", Shock: Shock{Spot: -0.1}}}}
	r := analyse(t, n.with(t, terms{forwards: forwardRows + "SPX,2027-03-19,6050"}))
	near(t, "call", []float64{r.Holding(0).Value, r.Holding(0).Exposure[CashDelta]}, []float64{263.1236879365821, 0.54742990538271 * 605000})
	black := bsm.Option{Asset: bsm.Future, Spot: 0.9 * 6050, Strike: 6000, Time: 91.0 / 365, Vol: 0.2, Rate: 0.04}
	toTheCent(t, "stress", r.Stress.Named[0].PnL, 100*(black.Value()-263.1236879365821))
	says(t, analyse(t, n.with(t, terms{forwards: forwardRows + "SPX,2027-01-15,6020"})).Warnings, "no forward on or after 2027-03-19")
	says(t, analyse(t, n.with(t, terms{forwards: forwardRows + "SPX,2027-06-18,6100"})).Warnings, "with the carry in between")

	n.heldBefore, n.marketBefore = n.held, "SPX,5990,4%,"
	for _, before := range []terms{{}, {forwards: forwardRows + "SPX,2027-03-19,6030"}} {
		e := analyse(t, n.with(t, terms{forwards: forwardRows + "SPX,2027-03-19,6050"}, before)).Previous.Explain
		within(t, "unexplained", e.Parts[Unexplained], 0, 0.005*e.Total)
	}
}

func TestExDateNight(t *testing.T) {
	const stock, call = "ACME,stock,,,1000,,,|", "ACME,call,80,2027-01-15,-10,american,25%,"
	paid := terms{dividends: dividendRows + "ACME,2026-12-18,3|ACME,2027-03-19,3"}
	held := contracts + stock + "ACME,call,100,2027-03-12,10,,25%,|ACME,put,100,2027-03-12,10,american,25%,"
	r := analyse(t, night{held: held, heldBefore: held, market: acme(97), marketBefore: acme(100), closes: closesOf(100, 100, 97)}.with(t, paid))
	e := r.Previous.Explain
	toTheCent(t, "dividends", e.Parts[FromDividends], 3000)
	within(t, "total", e.Total, e.Parts[FromTheta], 5)
	within(t, "unexplained", e.Parts[Unexplained], 0, 5)
	raises(t, r)
	says(t, r.Warnings)

	// A covered call is called away, unless today's book shows that it was not.
	n := night{held: contracts + "ACME,stock,,,1,,,", heldBefore: contracts + stock + call, market: acme(97), marketBefore: acme(100)}
	within(t, "assigned", analyse(t, n.with(t, paid)).Previous.Explain.Total, 0, 10)
	n.held = n.heldBefore
	e = analyse(t, n.with(t, paid)).Previous.Explain
	within(t, "not assigned", e.Total, 2760, 20)
	toTheCent(t, "unexplained", e.Parts[Unexplained], 0)
}

func TestAssignments(t *testing.T) {
	n := night{market: acme(100), held: contracts + "ACME,call,80,2027-01-15,-10,american,25%,|ACME,call,99,2027-01-15,-10,american,25%,|" +
		"ACME,call,80,2027-01-15,10,american,25%,|ACME,call,80,2027-01-15,-10,european,25%,|ACME,call,80,2026-12-21,-10,american,25%,"}
	likely := analyse(t, n.with(t, terms{dividends: dividendRows + "ACME,2026-12-22,1"})).Assignments()
	if len(likely) != 1 {
		t.Fatalf("got %d assignments, want 1", len(likely))
	}
	near(t, "assignment", []float64{likely[0].Strike, likely[0].Shares, likely[0].Owed}, []float64{80, 1000, 1000})
	within(t, "time value", likely[0].TimeValue, 80*0.04*24/365, 0.002)
}

func TestStressAcrossADividend(t *testing.T) {
	value := func(spot, days float64) float64 {
		return bsm.Option{Type: bsm.Put, Spot: spot, Strike: 100, Time: days / 365, Vol: 0.25, Rate: 0.04}.Value()
	}
	n := night{held: contracts + "ACME,stock,,,100,,,|ACME,put,100,2027-01-15,1,,25%,", market: acme(100),
		named: []Scenario{{Name: "Week", Shock: Shock{Elapsed: 7.0 / 365}}, {Name: "Ruin", Shock: Shock{Spot: -1}}, {Name: "Year", Shock: Shock{Elapsed: 1}}}}
	r := analyse(t, n.with(t, terms{dividends: dividendRows + "ACME,2026-12-22,2"}))
	base := value(100-2*math.Exp(-0.04*4/365), 28)
	toTheCent(t, "a week on", r.Stress.Named[0].PnL, 100*(value(98, 21)-base))
	toTheCent(t, "at a spot of 0", r.Stress.Named[1].PnL, 100*(value(0, 28)-base-100))
	toTheCent(t, "past expiry", r.Stress.Named[2].PnL, 100*(2-base))
}

func TestDividendsAcrossASplit(t *testing.T) {
	n := night{held: byVol + "ACME270618C00050000,2,30%", heldBefore: byVol + "ACME270618C00100000,1,30%", market: acme(50), marketBefore: acme(100),
		splits: []StockSplit{{Underlying: "ACME", Date: asOf, Ratio: 2}}}
	for _, dividends := range []string{
		dividendRows + "ACME,2026-08-07,1|ACME,2026-11-06,1", "Date,Dividends|2026-08-07,0.5|2026-11-06,0.5", dividendRows + "ACME,2027-02-05,0.5|ACME,2027-05-07,0.5",
	} {
		r := analyse(t, n.with(t, terms{dividends: dividends}))
		near(t, "next dividend", r.Quotes()[0].Dividends(asOf, in(60))[0].Amount, 0.5)
		within(t, "P&L", r.Previous.Explain.Total, r.Previous.Explain.Parts[FromTheta], 0.02)
	}
}

// skewedChain quotes ACME at 100 with a yield of 2%, and a vol that is level at the money.
func skewedChain(level float64) (rows string, priceOf func(bsm.Type, float64, int) float64) {
	priceOf = func(side bsm.Type, strike float64, days int) float64 {
		k := math.Log(strike / 100)
		return bsm.Option{Type: side, Spot: 100, Strike: strike, Time: float64(days) / 365, Vol: level - 0.2*k + 0.3*k*k, Rate: 0.04, Yield: 0.02}.Value()
	}
	rows = "type,strike,expiry,bid,ask,exercise,spot"
	for _, days := range []int{91, 182} {
		for strike := 80.0; strike <= 120; strike += 2.5 {
			for _, side := range []bsm.Type{bsm.Call, bsm.Put} {
				price := priceOf(side, strike, days)
				rows += fmt.Sprintf("|%s,%g,%s,%.4f,%.4f,european,100", side, strike, in(days), price-0.01, price+0.01)
			}
		}
	}
	return rows + fmt.Sprintf("|call,125,%s,0,0.05,european,100", in(91)), priceOf
}

func TestChain(t *testing.T) {
	quotes, priceOf := skewedChain(0.25)
	n := night{held: contracts + "ACME,put,91,2027-03-19,1,,,|ACME,call,111,2027-06-18,1,,,|ACME,call,150,2027-06-18,1,,,|ACME,call,100,2027-06-18,1,,40%,", market: "ACME,,4%,"}
	r := analyse(t, n.with(t, terms{chain: quotes}))
	within(t, "put", r.Holding(0).Value, priceOf(bsm.Put, 91, 91), 0.005)
	within(t, "call", r.Holding(1).Value, priceOf(bsm.Call, 111, 182), 0.005)
	fit := r.ChainFits()[0]
	near(t, "own vol, spot and counts", []float64{r.Holding(3).VolUsed, r.Quotes()[0].Spot, float64(fit.Served), float64(fit.Beyond), float64(fit.LeftOut.ZeroBid)}, []float64{0.4, 100, 3, 1, 1})
	within(t, "vol at the money", r.ATMVols()["ACME"], 0.249, 0.001)
	says(t, r.Warnings)

	n.market, n.heldBefore = "ACME,100,4%,", n.held
	says(t, analyse(t, n.with(t, terms{chain: quotes})).Warnings, "the previous day has no chains of its own")
	lower, _ := skewedChain(0.24)
	if e := analyse(t, n.with(t, terms{chain: quotes}, terms{chain: lower})).Previous.Explain; e.Parts[FromVega] < 30 || math.Abs(e.Parts[Unexplained]) > 1 {
		t.Errorf("a point of vol is explained as %v", e)
	}
	n.market, n.heldBefore = "ACME,110,4%,", ""
	raises(t, analyse(t, n.with(t, terms{chain: quotes})), Stale)
}

func TestDoubtfulDividends(t *testing.T) {
	n := night{held: byVol + "ACME271217C00050000,1,30%", market: acme(50)}
	for rows, want := range map[string]string{
		dividendRows + "ACNE,2027-02-05,0.25|GLOBEX,2027-02-05,1":  `did you mean "ACME"`,
		dividendRows + "GLOBEX,2027-02-05,1":                       "no dividends here for any underlying",
		"date,amount|2027-02-05,0.25":                              `taken for the dividends of "ACME"`,
		dividendRows + "ACME,2027-02-05,25":                        "over a quarter of the spot",
		dividendRows + "ACME,2026-11-06,0.25|ACME,2027-02-05,0.25": "its options run to 2027-12-17",
		dividendRows + "ACME,2024-11-06,0.25|ACME,2025-02-05,0.25": "taken to have stopped",
	} {
		says(t, analyse(t, n.with(t, terms{dividends: rows})).Warnings, want)
	}
}

func TestDoubtfulTerms(t *testing.T) {
	const quotes = "underlying,spot,rate,asset|KO,50,4%,|VIX,17,4%,|CL,70,4%,future"
	const share, oil, vix = "KO,call,50,2027-06-18,1,,30%,", "CL,put,70,2027-01-14,1,,30%,", "VIX,call,20,2027-01-20,1,,90%,"
	chain, _ := skewedChain(0.25)
	for _, c := range []struct {
		held  string
		files terms
		want  []string
	}{
		{share, terms{dividends: dividendRows + "K0,2027-02-05,0.25|ACME,2027-02-05,1"}, []string{`did you mean "KO", which has none`}},
		{share, terms{dividends: dividendRows + "KO,2027-06-05,0.25|KR,2027-02-05,1"}, nil},
		{share, terms{dividends: dividendRows + "KO,2026-08-07,5|KO,2026-11-06,5"}, []string{"40% of its spot in a year"}},
		{share, terms{forwards: forwardRows + "KO,2027-06-18,60"}, []string{"implies a yield of -33%"}},
		{share, terms{forwards: forwardRows + "KO,2027-06-18,48"}, nil},
		{oil, terms{forwards: forwardRows + "LC,2027-01-20,71|VIX,2027-01-20,18"}, []string{`did you mean "CL"`}},
		{oil, terms{forwards: forwardRows + "CL,2027-12-20,60"}, []string{"hardly its own month"}},
		{oil, terms{forwards: forwardRows + "CL,2027-03-22,69"}, nil},
		{vix, terms{forwards: forwardRows + "VIX,2027-03-17,20"}, []string{"hardly its own month"}},
		{"ACME,put,90,2028-12-15,1,,,", terms{chain: chain}, []string{"nearest expiry in the chain of \"ACME\" is 2027-06-18"}},
		{"ACME,put,90,2027-01-15,1,,,", terms{chain: chain}, []string{"is 2027-03-19, so its vol is a guess"}},
		{"ACME,put,90,2027-07-16,1,,,", terms{chain: chain}, nil},
	} {
		n := night{held: contracts + c.held, market: quotes + "|ACME,100,4%,"}
		says(t, slices.DeleteFunc(analyse(t, n.with(t, c.files)).Warnings, func(p diag.Problem) bool { return strings.Contains(p.Message, "stress") }), c.want...)
	}
}

func TestCboeSettlementPricesServeVIX(t *testing.T) {
	const settled = "Product,Symbol,Expiration Date,Price|VX,VX/F7,2027-01-20,18.6|VX,VX/G7,2027-02-17,19.4|VXM,VXM/F7,2027-01-20,18.6"
	want := bsm.Option{Asset: bsm.Future, Spot: 19.4, Strike: 20, Time: 61.0 / 365, Vol: 0.9, Rate: 0.04}.Value()
	for _, future := range []string{"", "|/VX,18.6,4%,future"} {
		n := night{held: contracts + "VIX,call,20,2027-02-17,1,,90%,", market: "underlying,spot,rate,asset|VIX,17,4%," + future}
		within(t, "call", analyse(t, n.with(t, terms{forwards: settled})).Holding(0).Value, want, 1e-12)
	}
}

func TestOneSidedChainLacksOnlyASpot(t *testing.T) {
	n := night{held: contracts + "ACME,call,100,2027-03-19,1,,,", market: "underlying,spot,rate|BOLT,1,4%"}
	problems := refusal(n.with(t, terms{chain: "expiry,type,strike,bid,ask|2027-03-19,call,100,5,5.2"}))
	if says(t, problems, "ACME,"); strings.Contains(problems[0].Message, "vol") {
		t.Errorf("a vol is asked for: %v", problems)
	}
}

func TestBadTermFiles(t *testing.T) {
	n := night{held: byVol + "ACME270618C00050000,1,30%", market: acme(50)}
	for want, files := range map[string]terms{
		"curve.csv:1: this is no header":           {curve: "a,b|1,2"},
		"curve.csv:1: there are no rates":          {curve: "tenor,rate"},
		"curve.csv:2:2: ":                          {curve: "tenor,rate|1y,4.2"},
		"curve.csv:2:1: a tenor of 365":            {curve: "tenor,rate|365,4%"},
		"curve.csv:3:1: the tenor":                 {curve: "tenor,rate|1y,4%|12m,4%"},
		"curve.csv:3:2: there is nothing":          {curve: "tenor,rate|1y,4%|2y,"},
		"curve.csv:2:3: a par yield of 400%":       {curve: "Date,1 Mo,1 Yr|12/18/2026,4,400"},
		"curve.csv:2: these yields look like":      {curve: "Date,1 Mo,1 Yr|12/18/2026,0.043,0.0385"},
		"curve.csv:2: the shortest yield":          {curve: "Date,5 YR,7 YR|12/18/2026,2,2"},
		"dividends.csv:2:3: a dividend of -1":      {dividends: dividendRows + "ACME,2027-01-05,-1"},
		"dividends.csv:2:2: ":                      {dividends: dividendRows + "ACME,soon,1"},
		"dividends.csv:2: a dividend of 75":        {dividends: dividendRows + "ACME,2027-01-05,75"},
		"dividends.csv:1: this is no header":       {dividends: "underlying,pay date,amount|ACME,2027-01-05,1"},
		"forwards.csv:2:3: forward 0":              {forwards: forwardRows + "ACME,2027-06-18,0"},
		"forwards.csv:3:2: \"ACME\" already has":   {forwards: forwardRows + "ACME,2027-06-18,51|acme,2027-06-18,52"},
		"chain.csv:2: none of the chain's quotes ": {chain: "type,strike,expiry,bid,ask|call,50,2027-06-18,0,1"},
	} {
		t.Run(want, func(t *testing.T) { says(t, refusal(n.with(t, files)), want) })
	}
}
