package book

import (
	"math"
	"testing"

	"github.com/greekplot/greekplot/internal/input/datafile"
)

// The mixed book has a stock, a future, an option on it, a digital, a foreign
// option, an implied vol and a Bachelier option on a negative price. Its numbers
// here come from the textbook formulas in mpmath at 40 digits, with the Greeks
// by numerical differentiation.
func mixedConfig() Config {
	const folder = "testdata/mixed/"
	return Config{
		Source:   sourceAt(asOf, folder+"positions.csv", folder+"market.csv"),
		Options:  datafile.Options{Currency: "USD"},
		Previous: &Previous{Source: sourceAt(asOf-2, folder+"previous-positions.csv", folder+"previous-market.csv")},
		History:  []datafile.Path{{Name: folder + "closes.csv"}},
		Levels:   Numbers{Values: []float64{0.75, 0.5}},
		Stress: StressConfig{
			Spot:  Numbers{Values: []float64{-0.2, 0, 0.1}},
			Vol:   Numbers{Values: []float64{-0.05, 0, 0.1}},
			Named: []Scenario{{Name: "Crash", Shock: Shock{Spot: -0.3, Vol: 0.15, Rate: -0.005, Elapsed: 7.0 / 365}}},
		},
	}
}

func TestPositionsMatchReference(t *testing.T) {
	type result struct {
		Vol, Value float64
		Exposure   Exposure
	}
	want := map[string]result{
		"call":      {0.3, 6.934203400603, Exposure{6934.203400603, 47617.4787719, 1871.138628904, 279.9018332552, -26.22268508822, 202.8590717144}},
		"implied":   {0.306870922992, 3.5, Exposure{-7000, 64377.72919581, -4672.423747381, -357.475670973, 54.21567139384, 177.9554344334}},
		"shares":    {0, 100, Exposure{-80000, -80000, 0, 0, 0, 0}},
		"digital":   {0.25, 0.2679633905199, Exposure{1339.816952599, 51365.43388071, 9397.078700285, 38.61813164501, -84.52942815537, 8.223389084073}},
		"euro":      {0.04, 0.4782644193702, Exposure{1578.272583922, -49450.22779207, 11684.8883641, 699.1724982794, -3.829391494165, -763.3304439807}},
		"future":    {0, 480, Exposure{0, -72000, 0, 0, 0, 0}},
		"on future": {0.22, 9.545560513559, Exposure{3818.224205423, 65638.55234722, 7679.997725426, 291.6295026696, -50.5010014447, -6.590359587443}},
		"normal":    {9, 2.555273756822, Exposure{-10221.09502729, -13672.00893853, -108.2721123386, -882.4918745408, 32.25142147124, 33.32357008897}},
	}
	r, got := analyse(t, mixedConfig()), map[string]result{}
	var total Exposure
	for i := range r.Totals.Positions {
		h := r.Holding(i)
		got[h.ID] = result{h.VolUsed, h.Value, h.Exposure}
		for m := range total {
			total[m] += want[h.ID].Exposure[m]
		}
	}
	near(t, "positions", got, want)
	near(t, "totals", r.Totals.Exposure, total)
	near(t, "vols", r.Vols, VolCounts{Own: 2, Implied: 1, Market: 3})
	near(t, "notes", len(r.Notes), 3)
	near(t, "inputs", len(r.Inputs), 5)
}

func TestStressMatchesReference(t *testing.T) {
	r := analyse(t, mixedConfig())
	near(t, "grid", r.Stress.Grid, [][]float64{
		{26348.62899074, 25746.95963036, 26135.56466313},
		{-2595.739705055, 0, 9554.777519391},
		{4621.14477452, 5998.796018955, 12542.32027331},
	})
	near(t, "named", r.Stress.Named[0].PnL, 40553.55550081)
	near(t, "worst", r.Stress.Worst, Outcome{Shock: Shock{Vol: -0.05}, PnL: -2595.739705055})

	worst := map[string]float64{}
	for _, s := range append(r.ByBook, r.ByUnderlying...) {
		worst[s.Name] = s.WorstStress
	}
	near(t, "each segment's own worst", worst, map[string]float64{
		"North": -26176.38077598, "South": -2730.261619202,
		"ACME": -26176.38077598, "BERG": -1578.272583922, "CORN": -1416.563825299, "SPRD": -1936.513662932,
	})
	ladder := r.Totals.Ladder
	near(t, "lowest rung", [2]float64{ladder[0].SpotShift, ladder[0].PnL}, [2]float64{-0.2, 25746.95963036})
	near(t, "middle rung", ladder[10], Rung{CashDelta: r.Totals.Exposure[CashDelta]})
	near(t, "rung at +10%", ladder[15].PnL, 5998.796018955)
}

func TestExplainMatchesReference(t *testing.T) {
	previous := analyse(t, mixedConfig()).Previous
	near(t, "market value", previous.Totals.Exposure[MarketValue], -34131.26326953)
	near(t, "explain", previous.Explain, Explain{Total: 193.2906449372, Parts: [...]float64{
		FromDelta: -353.3371784233, FromGamma: 139.308411948, FromVega: 539.9754920767,
		FromVanna: -48.75459998564, FromVomma: 0.8638233224683, FromTheta: -174.8631240749,
		FromRho: -33.74113051644, FromCurrency: 130.1949504455, Unexplained: -6.355999855164,
	}})
}

func TestVaRMatchesReference(t *testing.T) {
	r := analyse(t, mixedConfig())
	// The file's last row is after as_of.
	days := []DayPnL{{asOf - 4, -765.5431293136}, {asOf - 3, -804.0698454546}, {asOf - 2, 8217.52429184}, {asOf, -24090.41524781}}
	near(t, "VaR", r.VaR, &VaR{
		Levels: []Tail{{0.75, 1, 24090.41524781, 24090.41524781}, {0.5, 2, 804.0698454546, (24090.41524781 + 804.0698454546) / 2}},
		Days:   days, Worst: []DayPnL{days[3], days[1], days[0], days[2]},
	})
}

// The reference is QuantLib's QdFpAmericanEngine with its high-precision scheme.
func TestAmericanMatchesQuantLib(t *testing.T) {
	config := configOf(t, "underlying,type,strike,expiry,quantity,exercise,price\nACME,put,110,2027-12-17,1,american,15\n", acmeMarket)
	config.Stress = StressConfig{Spot: Numbers{Values: []float64{-0.2}}, Vol: Numbers{Values: []float64{0.1}}}
	r := analyse(t, config)
	h := r.Holding(0)
	for name, pair := range map[string][2]float64{
		"vol":    {h.VolUsed, 0.26341963},
		"value":  {h.Exposure[MarketValue], 1500},
		"delta":  {h.Exposure[CashDelta], -5774.766},
		"gamma":  {h.Exposure[CashGamma], 169.9398},
		"theta":  {h.Exposure[Theta], -356.3623 / 365},
		"vega":   {h.Exposure[Vega], 37.86775},
		"rho":    {h.Exposure[Rho], -45.14155},
		"stress": {r.Totals.WorstStress, 3175.5852 - 1500},
	} {
		if !(math.Abs(pair[0]/pair[1]-1) < 1e-4) {
			t.Errorf("%s is %.8g, want %.8g", name, pair[0], pair[1])
		}
	}
}
