package book

import (
	"context"
	"errors"
	"testing"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/work"
)

func TestVolIsOwnThenImpliedThenMarket(t *testing.T) {
	r := analyse(t, configOf(t, header+
		"own,ACME,put,95,2027-03-19,1,40%,3.5\n"+
		"implied,ACME,put,95,2027-03-19,1,,3.5\n"+
		"market,ACME,put,95,2027-03-19,1,,\n"+
		"low,ACME,call,50,2027-12-18,1,,40\n"+
		"high,ACME,call,50,2027-12-18,1,,120\n"+
		"worthless,ACME,call,200,2027-01-15,1,,0\n", acmeMarket))
	var vols []float64
	for i := range r.Totals.Positions {
		vols = append(vols, r.Holding(i).VolUsed)
	}
	near(t, "vols", vols, []float64{0.4, 0.306870922992, 0.25, 0.25, 0.25, 0.25})
	near(t, "counts", r.Vols, VolCounts{Own: 1, Implied: 1, Market: 2, Fallback: 2})
	// The bounds are 100·e^-0.01 - 50·e^-0.04 and 100·e^-0.01.
	says(t, r.Warnings, "exercise: listed", `:5: position "low": price 40 is below the no-arbitrage lower bound of 50.9655`, "upper bound of 99.0049")
	if r.NeedsAttention() {
		t.Error("a warning alone needs attention")
	}
}

func TestRowsThatCannotBeValued(t *testing.T) {
	config := configOf(t, header+
		"no vol,BOLT,call,50,2027-12-18,1,,400\n"+
		"good,ACME,put,95,2027-03-19,2,,3.5\n"+
		"unreadable,ACME,call,50,2027-12-18,lots,20%,\n"+
		"huge,ACME,stock,,,1e300,,\n", "underlying,spot,rate,yield\nACME,100,4%,1%\nBOLT,100,4%,1%\n")
	phrases := []string{`:2: position "no vol": price 400 is not below`, "positions.csv:4", `:5: position "huge"`}
	says(t, refusal(config), phrases...)

	config.Options.SkipBadRows = true
	r := analyse(t, config)
	says(t, r.Skipped, phrases...)
	near(t, "market value", r.Totals.Exposure[MarketValue], 700)
	near(t, "rows used and bad", [...]int{r.Totals.Positions, r.Inputs[0].Used, r.Inputs[0].Bad}, [...]int{1, 1, 3})
	if !r.NeedsAttention() {
		t.Error("skipped rows need no attention")
	}
}

func TestBadSettingsAreAllListed(t *testing.T) {
	at := func(line int) diag.Pos { return diag.Pos{File: "book.yaml", Line: line} }
	config := configOf(t, header, acmeMarket)
	config.Stress = StressConfig{
		Spot: Numbers{[]float64{-20, 0}, at(1)},
		Vol:  Numbers{make([]float64, 202), at(2)},
		Named: []Scenario{
			{"A", Shock{Rate: 50}, nil, at(3)}, {"A", Shock{}, nil, at(4)}, {"", Shock{}, nil, at(5)}, {"B", Shock{Elapsed: -1}, nil, at(6)},
		},
	}
	config.Limits = []Limit{{Pos: at(7)}, {MaxAbs: new(-1.0), Pos: at(8)}, {Min: new(2.0), Max: new(1.0), Pos: at(9)}}
	config.Levels = Numbers{[]float64{99}, at(10)}
	config.Previous = &Previous{Source: sourceOf(t, asOf+1, header, acmeMarket), Pos: at(11)}
	says(t, refusal(config), ":1: a spot shift of -2000%", ":2: the stress grid has 202", ":3: a rate shift", ":4: there is already",
		":5: the scenario has no name", ":6: elapsed", ":7: the limit on market_value has no bound", ":8: max_abs", ":9: min 2", ":10: VaR level 99", ":11: the previous day")
}

func TestDaysInDifferentCurrenciesAreRefused(t *testing.T) {
	market := "underlying,spot,rate,currency\nACME,100,4%,"
	says(t, refusal(Config{
		Source:   sourceOf(t, asOf, header, market+"USD\n"),
		Previous: &Previous{Source: sourceOf(t, asOf-1, header, market+"EUR\n")},
	}), "the previous day is in EUR and today in USD")
}

func TestMeterEndsFull(t *testing.T) {
	var meter work.Meter
	b, err := Open(t.Context(), mixedConfig(), 0, &meter)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := b.Analyse(t.Context(), 0, &meter); err != nil {
		t.Fatal(err)
	}
	meter.Plan(1) // shows an overshoot, which Fraction would hide
	if f := meter.Fraction(); f < 0.99 || f == 1 {
		t.Errorf("the meter stands at %g", f)
	}
}

func TestAnalyseStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := open(t, mixedConfig()).Analyse(ctx, 0, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// The values in the next two tests are QuantLib's.
func TestAMarkOfZeroIsNoMark(t *testing.T) {
	for _, mark := range []string{"0.00", "0", ""} {
		r := night{held: "ACME  270319P00085000,-1000," + mark, market: acme(100), named: []Scenario{{Name: "Down", Shock: Shock{Spot: -0.15}}}}.run(t)
		toTheCent(t, "P&L at -15%", r.Stress.Named[0].PnL, -378_984.51)
		toTheCent(t, "cash delta", r.Totals.Exposure[CashDelta], 1_100_204.73)
	}
}

func TestListedExerciseInAPlainFile(t *testing.T) {
	config := night{held: "SPX   281215P07000000,-100,|AAPL  281215P00260000,-100,", market: "underlying,spot,rate,yield,vol|SPX,6000,4%,1.3%,18%|AAPL,200,4%,0,25%"}.config(t)
	says(t, analyse(t, config).Warnings, "listed")
	config.Options.HasExercise, config.Options.Exercise = true, bsm.American
	says(t, analyse(t, config).Warnings, "listed")
	config.Options.HasExercise, config.Options.ListedExercise = false, true
	r := analyse(t, config)
	says(t, r.Warnings)
	toTheCent(t, "the index put", r.Holding(0).Value, 978.44)
	toTheCent(t, "the stock put", r.Holding(1).Value, 62.44)
}
