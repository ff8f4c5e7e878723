package book

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/risk/holdings"
	"github.com/greekplot/greekplot/sweep"
)

// The amounts with cents are QuantLib's, from testdata/stress.py.

const (
	withBeta = "underlying,spot,rate,vol,beta|"
	straddle = byVol + "ACME  270618C00100000,-100,30%|ACME  270618P00100000,-100,30%"
)

func TestNamesMovingApart(t *testing.T) {
	pair := night{held: "book,symbol,quantity|A,ACME,100000|A,BOLT,-200000|B,BOLT,50000|C,BOLT,-50000", market: acme(100) + "|BOLT,50,4%,30%",
		limits: []Limit{{Measure: WorstByUnderlying, Min: new(-3e6)}}}
	r := pair.run(t)
	near(t, "together and apart", []float64{r.Totals.WorstStress, r.Totals.WorstByUnderlying}, []float64{0, -4e6})
	near(t, "by book", []float64{r.ByBook[0].WorstByUnderlying, r.ByBook[1].WorstByUnderlying}, []float64{-4e6, -5e5})
	near(t, "where BOLT loses", r.ByUnderlying[1].Worst.Spot, 0.2)
	raises(t, r, Breach)
	near(t, "netted", []float64{r.Largest[CashDelta][1].Quantity, float64(r.Largest[CashDelta][1].Others), float64(r.Contracts)}, []float64{-200_000, 2, 2})

	pair.market = withBeta + acme(100) + ",1.5|BOLT,50,4%,30%,"
	pair.named = []Scenario{{Name: "Wipe-out", Shock: Shock{Spot: -0.8}}, {Name: "Bid", Shock: Shock{Spot: -0.1}, Underlyings: []Override{{Ticker: "bolt", Spot: new(0.3)}, {Ticker: "BLOT", Spot: new(0.3)}}}}
	r = pair.run(t)
	near(t, "beta delta", r.Totals.BetaDelta, 5e6)
	near(t, "grid and ladder", []float64{r.Stress.Grid[0][0], r.Totals.Ladder[0].PnL}, []float64{-1e6, -1e6})
	near(t, "named", []float64{r.Stress.Named[0].PnL, r.Stress.Named[1].PnL, r.ByUnderlying[1].StressPnL}, []float64{-10e6 + 8e6, -4.5e6, -3e6})
	says(t, r.Warnings, `holds nothing in "BLOT"`)

	row, err := open(t, pair.config(t)).Bind(sweep.Axis{Param: sweep.SpotShift, Values: []float64{-0.8, 0.1}}, []string{"pnl"})
	if err != nil {
		t.Fatal(err)
	}
	drawn := [][]float64{make([]float64, 2)}
	row(nil, drawn)
	near(t, "figure", drawn[0], []float64{-2e6, 5e5})
}

func TestTenorAndSkew(t *testing.T) {
	config := night{held: byVol + "ACME  261225C00100000,-100,30%|ACME  270115C00100000,-100,30%|ACME  270618C00100000,100,30%", market: acme(100),
		named: []Scenario{{Name: "Spike", Shock: Shock{Vol: 0.1}}}}.config(t)
	r := analyse(t, config)
	toTheCent(t, "calendar, in parallel", r.Stress.Named[0].PnL, 11_051.66)
	near(t, "unweighted", r.Totals.WeightedVega, r.Totals.Exposure[Vega])
	config.Stress.VolTenor = 30.0 / 365
	r = analyse(t, config)
	toTheCent(t, "calendar", r.Stress.Named[0].PnL, -11_232.46)
	toTheCent(t, "on the grid", r.Stress.Grid[4][4], -11_232.46)
	toTheCent(t, "weighted vega", r.Totals.WeightedVega, -1_123.25)

	r = night{held: byVol + "ACME  270319P00085000,-100,30%|ACME  270319C00115000,100,30%", market: acme(100),
		named: []Scenario{{Name: "Flat", Shock: Shock{Vol: 0.05}}, {Name: "Steep", Shock: Shock{Vol: 0.05, Skew: 0.02}}}}.run(t)
	toTheCent(t, "risk reversal, in parallel", r.Stress.Named[0].PnL, 2_516.06)
	toTheCent(t, "risk reversal", r.Stress.Named[1].PnL, -5_670.76)
	near(t, "vega by strike", r.Vegas, []VegaRow{{"1 to 3 months", []float64{0, r.Holding(0).Exposure[Vega], 0, 0, 0, r.Holding(1).Exposure[Vega], 0}}})
}

func TestVolIndexRisesInACrash(t *testing.T) {
	for _, c := range []struct {
		beta string
		own  []Override
		want float64
	}{
		{"", []Override{{Ticker: "^VIX", Spot: new(1.2)}}, -1_293_186.31},
		{"-4", nil, -751_998.07},
		{"-4", []Override{{Ticker: "VIX", Spot: new(1.2), Vol: new(0.6)}}, -1_351_415.54},
	} {
		r := night{held: byVol + "VIX   270120C00020000,-1000,100%", market: withBeta + "VIX,15,4%,90%," + c.beta,
			named: []Scenario{{Name: "Crash", Shock: Shock{Spot: -0.2, Vol: 0.2}, Underlyings: c.own}}}.run(t)
		toTheCent(t, "crash", r.Stress.Named[0].PnL, c.want)
		if strings.Contains(r.Warnings.Error(), "follows volatility") {
			t.Error(r.Warnings)
		}
	}
}

func withVols(t *testing.T, held, vols string) Config {
	config := night{held: held, market: acme(100), closes: "testdata/straddle/closes.csv"}.config(t)
	config.VolHistory = []datafile.Path{{Name: vols}}
	return config
}

func TestVaRMovesVols(t *testing.T) {
	r := analyse(t, withVols(t, straddle, "testdata/straddle/vols.csv"))
	toTheCent(t, "VaR", r.VaR.Levels[0].VaR, 16_423.36)
	toTheCent(t, "shortfall", r.VaR.Levels[0].Shortfall, 33_186.82)
	near(t, "vols", r.VolMoves, VolMoves{Moved: []string{"ACME"}})

	spotsOnly := night{held: straddle, market: acme(100), closes: "testdata/straddle/closes.csv"}.run(t)
	passed := func(limit float64) int {
		return len(slices.DeleteFunc(slices.Clone(r.VaR.Days), func(d DayPnL) bool { return -d.PnL <= limit }))
	}
	if with, without := passed(r.VaR.Levels[0].VaR), passed(spotsOnly.VaR.Levels[0].VaR); with != 4 || without < 50 || !spotsOnly.VolMoves.Material {
		t.Errorf("VaR is passed on %d days with vols and %d without, of which the report says %+v", with, without, spotsOnly.VolMoves)
	}

	r = analyse(t, withVols(t, "symbol,quantity,vol,exercise|ACME  270618P00115000,-100,30%,american", "testdata/straddle/vols.csv"))
	if tail := r.VaR.Levels[0]; math.Abs(tail.VaR-25_281.45) > 2 || math.Abs(tail.Shortfall-29_503.35) > 2 {
		t.Errorf("an American put has %+v", tail)
	}
}

func TestAmericanVolMovesAreNearAFullSolve(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	spots, changes := make([]float64, 12), make([]float64, 12)
	for i := range spots {
		spots[i], changes[i] = 100*math.Exp(0.03*rng.NormFloat64()), -0.08+0.23*float64(i)/11
	}
	d := open(t, randomConfig(t, 3, 60, 1, 1)).today
	worst, scratch := 0.0, [2][]float64{make([]float64, 12), make([]float64, 12)}
	for i := range d.legs {
		var c pricer
		c.set(&d.legs[i], &d.Quotes[0], d.now())
		for _, side := range splitByVolChange(spots, changes) {
			got := make([]float64, len(side.days))
			c.valuesOn(&side, got, scratch)
			for j, change := range side.changes {
				full, want := c, []float64{0}
				full.Vol += change
				full.valuesAt(newLadder(side.spots.spots[j:j+1]), want)
				worst = max(worst, math.Abs(got[j]-want[0]))
			}
		}
	}
	if !(worst < 0.005) {
		t.Errorf("a value is off by %g", worst)
	}
}

func TestVolHistoryLayouts(t *testing.T) {
	data, err := os.ReadFile("testdata/straddle/vols.csv")
	if err != nil {
		t.Fatal(err)
	}
	rewritten := func(name, header, format string, scale float64) string {
		for _, line := range strings.Fields(string(data))[1:] {
			var vol float64
			if _, err := fmt.Sscan(line[11:], &vol); err != nil {
				t.Fatal(err)
			}
			header += fmt.Sprintf("\n%s,"+format, line[:10], scale*vol)
		}
		return write(t, name, header)
	}
	for _, path := range []string{
		rewritten("v.csv", "date,ACME", "%.2f%%", 100),
		rewritten("v.csv", "date,ACME (%)", "%.2f", 100),
		rewritten("v.csv", "date,ACME IV", "%.4f", 1),
		rewritten("v.csv", "date,underlying,close,atm_vol", "ACME,99,%.4f", 1),
		rewritten("ACME-vol.csv", "DATE,OPEN,HIGH,LOW,CLOSE", "1,1,1,%.2f", 100),
	} {
		toTheCent(t, path, analyse(t, withVols(t, straddle, path)).VaR.Levels[0].VaR, 16_423.36)
	}
	says(t, refusal(withVols(t, straddle, write(t, "v.csv", "date,ACME\n2026-12-15,0.3\n2026-12-16,31\n2026-12-17,0.3\n2026-12-18,0\n"))), "v.csv:3: the vol", "v.csv:5:2: the vol")
	says(t, refusal(withVols(t, straddle, write(t, "v.csv", "date,BOLT\n2026-12-15,0.3\n"))), "no vols up to")
}

func TestArchiveExtendsVolsWithoutAFalseMove(t *testing.T) {
	b := open(t, withVols(t, straddle, write(t, "v.csv", "date,ACME\n2026-12-01,10%\n2026-12-14,20%\n2026-12-16,21%\n")))
	for back, vol := range []float64{0.33, 0.35} {
		b.past.Nights = append(b.past.Nights, Night{AsOf: asOf - holdings.Date(2-back), ATMVols: map[string]float64{"ACME": vol}})
	}
	changes, known := b.volChanges(map[string]float64{"ACME": 0.3})
	near(t, "changes", changes["ACME"][495:], []float64{0, 0, 0.01, 0.02, -0.05})
	near(t, "days known", known["ACME"], 4)
}

func TestLimitsOnTailsAndNames(t *testing.T) {
	n := night{held: "book,symbol,quantity|A,ACME,1000|B,ACME,-400|B,BOLT,1000", market: acme(100) + "|BOLT,50,4%,30%|IDLE,5,4%,", closes: "testdata/straddle/closes.csv"}
	of := func(l Limit) (values []float64) {
		l.MaxAbs = new(1e9)
		n.limits = []Limit{l}
		for _, result := range n.run(t).Limits {
			if values = append(values, result.Value); result.Breached != (result.Unknown != "") {
				t.Errorf("%+v gives %+v", l, result)
			}
		}
		return values
	}
	unknown := []float64{math.NaN()}
	near(t, "one name", of(Limit{Measure: CashDelta, Underlying: "acme"}), []float64{60_000})
	near(t, "one name in each book", of(Limit{Measure: CashDelta, Underlying: "ACME", Per: PerBook}), []float64{100_000, -40_000})
	near(t, "a name not held", of(Limit{Measure: CashDelta, Underlying: "IDLE"}), []float64{0})
	near(t, "a slip", of(Limit{Measure: CashDelta, Underlying: "ACEM"}), unknown)

	days := night{held: "ACME,600,", market: acme(100), closes: n.closes}.run(t).VaR.Days
	slices.SortFunc(days, func(a, b DayPnL) int { return int(math.Copysign(1, a.PnL-b.PnL)) })
	near(t, "at its own level", of(Limit{Measure: ValueAtRisk, Underlying: "ACME", Level: 0.95}), []float64{-days[24].PnL})
	near(t, "shortfall", of(Limit{Measure: Shortfall, Underlying: "ACME", Level: 0.996}), []float64{-(days[0].PnL + days[1].PnL) / 2})
	near(t, "a book that holds a name with no closes", of(Limit{Measure: ValueAtRisk, Per: PerBook}), []float64{math.NaN(), -days[4].PnL / 0.6})
	near(t, "too few days", of(Limit{Measure: ValueAtRisk, Underlying: "ACME", Level: 0.999}), unknown)
	n.closes = ""
	near(t, "no history", of(Limit{Measure: ValueAtRisk}), unknown)
}

func TestGroupsAddUp(t *testing.T) {
	r := analyse(t, mixedConfig())
	for _, segments := range [][]Segment{r.ByBook, r.ByUnderlying} {
		total := 0.0
		for _, s := range segments {
			total += s.TailShare
		}
		near(t, "shares of shortfall", total, r.VaR.Levels[0].Shortfall)
	}
	for _, groups := range [][]GroupExplain{r.Previous.ByBook, r.Previous.ByUnderlying} {
		var all Explain
		for _, g := range groups {
			all.Total += g.Total
			for cause, part := range g.Parts {
				all.Parts[cause] += part
			}
		}
		near(t, "explain", all, r.Previous.Explain)
	}
}

func TestOneNamesGapLeavesTheOthersTheirDays(t *testing.T) {
	for missing, phrases := range map[int][]string{3: nil, 30: {`"BOLT" has no close between 2026-09-08 and 2026-10-09`}} {
		closes := "date,ACME,BOLT"
		for back := range 300 {
			closes += fmt.Sprintf("|%s,%g,", asOf-holdings.Date(back), 100+math.Sin(float64(back)))
			if back > 100 || back <= 100-missing {
				closes += fmt.Sprint(50 + math.Sin(float64(2*back)))
			}
		}
		both := night{held: "ACME,100,|BOLT,100,", market: acme(100) + "|BOLT,50,4%,", closes: closes}.run(t)
		alone := night{held: "ACME,100,", market: acme(100), closes: closes}.run(t)
		near(t, "ACME's own VaR", both.ByUnderlying[0].Tails, alone.VaR.Levels)
		says(t, both.Warnings, phrases...)
	}
}
