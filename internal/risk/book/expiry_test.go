package book

import (
	"cmp"
	"testing"

	"github.com/greekplot/greekplot/sweep"
)

// Values of living options in these tests are QuantLib's.

const spx = "SPX,6000,4%,16%"

func TestWhatAnExpiredOptionLeaves(t *testing.T) {
	const settled = "symbol,quantity,settlement|"
	for name, c := range map[string]struct {
		held, market string
		value, delta float64
	}{
		"index call":          {"SPX   261218C05900000,100,", spx, 1e6, 0},
		"weekly index put":    {"SPXW  261218P06100000,-1,", spx, -1e4, 0},
		"call":                {"ACME  261218C00095000,2,", acme(100), 1000, 20_000},
		"assigned put":        {"ACME  261218P00103000,-1,", acme(100), -300, 10_000},
		"out of the money":    {"ACME  261218P00099000,5,", acme(100), 0, 0},
		"at the money":        {"ACME  261218C00100000,-10,", acme(100), 0, 0},
		"stated as cash":      {settled + "ACME  261218C00095000,2,cash", acme(100), 1000, 0},
		"stated as delivered": {settled + "SPX   261218C05900000,1,physical", spx, 1e4, 6e5},
		"digital":             {"symbol,quantity,payoff|ACME  261218C00095000,2,digital", acme(100), 200, 0},
		"on a future":         {"underlying,type,strike,expiry,quantity,multiplier|CL,put,72,2026-12-18,1,1000", "underlying,spot,rate,vol,asset|CL,70,4%,30%,future", 2000, -70_000},
	} {
		t.Run(name, func(t *testing.T) {
			n := night{held: c.held, market: c.market, named: []Scenario{{Name: "Later", Shock: Shock{Spot: -0.1, Vol: 0.2, Rate: 0.01, Elapsed: 0.1}}}}
			r := n.run(t)
			near(t, "totals", r.Totals.Exposure, Exposure{MarketValue: c.value, CashDelta: c.delta})
			near(t, "stress", []float64{r.Stress.Grid[0][0], r.Stress.Grid[8][4], r.Stress.Named[0].PnL}, []float64{-0.2 * c.delta, 0.2 * c.delta, -0.1 * c.delta})
			figure := sweepOf(t, open(t, n.config(t)), sweep.Plan{X: axis(sweep.SpotShift, -0.3, 0.3)}, nil, "pnl")
			near(t, "figure", figure.Values(0, 0), []float64{-0.3 * c.delta, 0.3 * c.delta})
			says(t, r.Warnings)
		})
	}
}

func TestAnExpiredHedgeHidesNoRisk(t *testing.T) {
	r := night{held: "SPX   261218P05900000,100,|SPX   270115P05900000,-100,", market: spx, limits: []Limit{{Measure: WorstStress, Min: new(-3e6)}}}.run(t)
	toTheCent(t, "worst stress", r.Totals.WorstStress, -10_258_212.44)
	raises(t, r, Breach)

	alone := night{held: "ACME,1000,", market: acme(100), closes: closesOf(100)}
	hedged := alone
	hedged.held += "|ACME  261218P00099900,10,"
	near(t, "VaR", hedged.run(t).VaR.Levels, alone.run(t).VaR.Levels)
	hedged.held = "ACME,1000,|ACME  261218P00100100,10,"
	toTheCent(t, "VaR of shares that were put", hedged.run(t).VaR.Levels[0].VaR, 0)
}

func TestBeforeAndAfterTheClose(t *testing.T) {
	n := night{held: "SPXW  261218P05990000,-100,8.60|SPXW  261218C06010000,-100,8.60", market: spx}
	r := n.run(t)
	near(t, "worst stress", r.Totals.WorstStress, 0)
	says(t, r.Warnings, "payoff of 0, but is marked at 8.6", "`hours_left`")
	says(t, night{held: "ACME  261218C00101000,1,0.05|ACME  261218C00090000,1,10.20", market: acme(100)}.run(t).Warnings)

	n.hoursLeft = 6.5
	r = n.run(t)
	toTheCent(t, "value at the marks", r.Totals.Exposure[MarketValue], -172_000)
	says(t, r.Warnings)
	n.held = byVol + "SPXW  261218P05990000,-100,20%|SPXW  261218C06010000,-100,20%"
	r = n.run(t)
	toTheCent(t, "value", r.Totals.Exposure[MarketValue], -172_923.58)
	toTheCent(t, "gamma", r.Totals.Exposure[CashGamma], -83_853_254.25)
	toTheCent(t, "Monday's put", night{held: "ACME  261221P00100000,1,", market: acme(100), hoursLeft: 6.5}.run(t).Totals.Exposure[MarketValue], 111.49)

	n.hoursLeft = 390
	says(t, refusal(n.config(t)), "from 0 to 24")
}

func TestProfitAndLoss(t *testing.T) {
	const (
		crude     = "underlying,spot,rate,asset|CL,"
		jan, feb  = "CL,future,2027-01-20,", "CL,future,2027-02-22,"
		nov       = "CL,future,2027-11-19,"
		put, near = "ACME  270319P00100000,-1000,", "ACME  270319P00095000,-1000,"
		noVol     = "ACME,100,4%,"
	)
	at70, at71 := crude+"70,4%,future", crude+"71,4%,future"
	for name, c := range map[string]struct {
		night
		want float64
	}{
		"expired yesterday, worthless": {night{heldBefore: "ACME  261217P00095000,1,", marketBefore: acme(100), market: acme(90)}, 0},
		"expired yesterday, delivered": {night{heldBefore: "ACME  261217C00095000,1,", marketBefore: acme(100), market: acme(90)}, -1000},
		"expired yesterday, in cash":   {night{heldBefore: "SPX   261217C05900000,1,", marketBefore: spx, market: "SPX,5000,4%,16%|" + acme(1)}, 0},
		"expires today":                {night{heldBefore: "ACME  261218C00095000,1,5.25", marketBefore: acme(100), market: acme(102)}, 175},
		"expired between, worthless":   {night{heldBefore: "ACME  261216P00095000,1,0.5", daysBefore: 3, marketBefore: acme(100), market: acme(90), closes: closesOf(100, 100, 97, 93, 90)}, -50},
		"expired between, delivered":   {night{heldBefore: "ACME  261216C00095000,1,5.5", daysBefore: 3, marketBefore: acme(100), market: acme(90), closes: closesOf(100, 100, 97, 93, 90)}, -1050},
		"expired between, in cash":     {night{heldBefore: "SPX   261216C05900000,1,120", daysBefore: 3, marketBefore: spx, market: acme(90), closes: "date,SPX|2026-12-15,6000|2026-12-16,6050"}, 3000},

		"calendar spread":                {night{heldBefore: futures + jan + "100,1000,70|" + nov + "-100,1000,64", held: futures + jan + "100,1000,70|" + nov + "-100,1000,66", market: at70}, -200_000},
		"roll":                           {night{heldBefore: futures + jan + "1,1000,70.5", held: futures + feb + "1,1000,75", marketBefore: at70, market: at71}, 1000},
		"end of a roll":                  {night{heldBefore: futures + jan + "1,1000,70|" + feb + "1,1000,72", held: futures + feb + "2,1000,72.5", marketBefore: at70, market: crude + "72.5,4%,future"}, 1000},
		"months quoted apart":            {night{heldBefore: futures + "CLF7,future,,1,1000,70", held: futures + "CLG7,future,,1,1000,73", marketBefore: "underlying,spot,rate,asset|CLF7,70,4%,future|CLG7,72,4%,future", market: "underlying,spot,rate,asset|CLG7,73,4%,future"}, 1000},
		"sold, and in the history alone": {night{heldBefore: "SAP,10,", marketBefore: "SAP,200,4%,", market: acme(100), closes: "date,SAP|2026-12-17,200|2026-12-18,204"}, 40},
		"future with a mark":             {night{heldBefore: futures + nov + "1,1000,", held: futures + nov + "1,1000,64", marketBefore: at70, market: at71}, 1000},

		"closed, by the market's vol": {night{heldBefore: byVol + put + "30%", held: byVol + near + "46%", marketBefore: acme(100), market: "ACME,100,4%,45%"}, -292_860.42},
		"closed, by those still held": {night{heldBefore: byVol + put + "30%|ACME  270618C00150000,1e-9,20%", held: byVol + "ACME  270618C00150000,1,25%", market: noVol}, -95_894.04},
		"closed, by its successor":    {night{heldBefore: byVol + put + "30%", held: byVol + near + "46%", market: noVol}, -312_534.67},
		"closed, and not by skew":     {night{heldBefore: byVol + put + "30%", held: byVol + "ACME  270319P00070000,-1000,46%", market: noVol}, 2695.63},
		"a day of theta":              {night{heldBefore: byVol + "ACME  270115P00100000,-1000,30%", held: byVol + "ACME  270115P00100000,-1000,30%", market: acme(100)}, 5300.82},
	} {
		t.Run(name, func(t *testing.T) {
			c.held = cmp.Or(c.held, "symbol,quantity|ACME,1")
			r := c.run(t)
			toTheCent(t, "P&L", r.Previous.Explain.Total, c.want)
			if c.closes == "" {
				raises(t, r)
			}
		})
	}
}

func TestFuturesAreValuedAtTheirOwnMarks(t *testing.T) {
	const crude = "underlying,spot,rate,asset|CL,70,4%,future"
	r := night{held: futures + "CL,future,2027-01-20,100,1000,70|CL,future,2027-11-19,-60,1000,66|CL,future,2027-11-19,-40,1000,", market: crude}.run(t)
	near(t, "totals", r.Totals.Exposure, Exposure{CashDelta: 400_000})
	near(t, "worst stress", r.Totals.WorstStress, -80_000)
	near(t, "the row with no mark", r.Holding(2).Value, 66)
	says(t, r.Warnings)
	says(t, night{held: futures + "CL,future,2027-01-20,1,1000,7000", market: crude}.run(t).Warnings, "one unit")
	says(t, night{heldBefore: futures + "CL,future,2027-01-20,1,1000,68", marketBefore: "underlying,spot,rate,asset|CL,68,4%,future",
		held: futures + "CL,future,2027-02-22,1,1000,70", market: crude}.run(t).Warnings, "the spread between them")
}
