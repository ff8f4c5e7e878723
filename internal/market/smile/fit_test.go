package smile

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/market/chain"
	"github.com/greekplot/greekplot/internal/testkit"
	"github.com/greekplot/greekplot/internal/testkit/property"
)

const spot, rate, yield = 100, 0.05, 0.02

var nan = math.NaN()

func trueForward(years float64) float64 { return spot * math.Exp((rate-yield)*years) }

// trueVol is a surface of SVI curves with no arbitrage, after Gatheral and Jacquier.
func trueVol(years, strike float64) float64 {
	const rho = -0.6
	theta := 0.0625 * years
	k := math.Log(strike/trueForward(years)) * 0.9 / math.Sqrt(theta*(1+theta))
	return math.Sqrt(theta / 2 * (1 + rho*k + math.Sqrt((k+rho)*(k+rho)+1-rho*rho)) / years)
}

// exact has marks on the true surface, from 3 deviations below the money to 2 above.
func exact(strikes int, exercise bsm.Exercise, times ...float64) *chain.Chain {
	c := &chain.Chain{Spot: spot}
	for _, years := range times {
		for i := range strikes {
			strike := trueForward(years) * math.Exp((5*(float64(i)+0.5)/float64(strikes)-3)*0.25*math.Sqrt(years))
			for _, side := range []bsm.Type{bsm.Call, bsm.Put} {
				o := bsm.Option{Type: side, Exercise: exercise, Spot: spot, Strike: strike, Time: years, Vol: trueVol(years, strike), Rate: rate, Yield: yield}
				c.Quotes = append(c.Quotes, chain.Quote{
					Type: side, Strike: strike, Time: years, Mark: o.Value(), Vol: o.Vol,
					Bid: nan, Ask: nan, Last: nan, BidVol: nan, AskVol: nan, Volume: nan, Spot: spot, Forward: nan,
				})
			}
		}
	}
	return c
}

// quoted puts a market in cents around each mark, with its middle off by up to half of its half spread.
func quoted(c *chain.Chain, seed uint64) *chain.Chain {
	random := rand.New(rand.NewPCG(seed, 1))
	for i := range c.Quotes {
		q := &c.Quotes[i]
		half := 0.01 + 0.01*q.Mark
		mid := q.Mark + half*(random.Float64()-0.5)
		q.Bid, q.Ask, q.Mark = max(0, math.Round(100*(mid-half))/100), math.Round(100*(mid+half))/100, nan
	}
	return c
}

func fit(t testing.TB, c *chain.Chain) *Surface {
	t.Helper()
	s, err := Fit(t.Context(), c, Market{Discount: FlatRate(rate)})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// checkAgainst compares the vols at the strikes that were fitted, and the forwards.
func checkAgainst(t *testing.T, s *Surface, truth func(years, strike float64) float64, typical, worst, forward float64) {
	t.Helper()
	var squares, worstVol, worstForward float64
	for _, slice := range s.Slices {
		worstForward = max(worstForward, math.Abs(slice.Forward/trueForward(slice.Time)-1))
		for _, p := range slice.Points {
			off := s.Vol(slice.Time, p.Strike) - truth(slice.Time, p.Strike)
			squares, worstVol = squares+off*off, max(worstVol, math.Abs(off))
		}
	}
	rms := math.Sqrt(squares / float64(s.Used()))
	t.Logf("vols within %.3f points (rms %.3f), forwards within %.1f bp; left out: %s", 100*worstVol, 100*rms, 1e4*worstForward, s.LeftOut)
	if !(rms < typical && worstVol < worst && worstForward < forward) || len(s.Warnings) > 0 {
		t.Errorf("that is too far off, or there are warnings: %v", s.Warnings)
	}
}

var usualTimes = []float64{14.0 / 365, 0.1, 0.25, 0.5, 1, 2}

func TestRecoversAKnownSurface(t *testing.T) {
	t.Run("exact marks", func(t *testing.T) {
		checkAgainst(t, fit(t, exact(30, bsm.European, usualTimes...)), trueVol, 1e-5, 1e-4, 1e-12)
	})
	t.Run("noisy markets", func(t *testing.T) {
		checkAgainst(t, fit(t, quoted(exact(30, bsm.European, usualTimes...), 1)), trueVol, 1e-3, 6e-3, 5e-4)
	})
	t.Run("only vols", func(t *testing.T) {
		c := exact(30, bsm.European, usualTimes...)
		for i := range c.Quotes {
			c.Quotes[i].Mark = nan
		}
		s, err := Fit(t.Context(), c, Market{Discount: FlatRate(rate), Yield: yield})
		if err != nil {
			t.Fatal(err)
		}
		checkAgainst(t, s, trueVol, 1e-5, 1e-4, 1e-12)
	})
	t.Run("one quote in twelve is wrong", func(t *testing.T) {
		c, random := quoted(exact(40, bsm.European, usualTimes...), 2), rand.New(rand.NewPCG(3, 4))
		for i := range c.Quotes {
			if q, factor := &c.Quotes[i], []float64{0.6, 1.5, 3}[i%3]; random.IntN(12) == 0 {
				q.Bid, q.Ask = factor*q.Bid, factor*q.Ask
			}
		}
		checkAgainst(t, fit(t, c), trueVol, 2e-3, 0.015, 1e-3)
	})
}

func TestRecoversQuantLibsHeston(t *testing.T) {
	for name, exercise := range map[string]bsm.Exercise{"heston": bsm.European, "american": bsm.American} {
		t.Run(name, func(t *testing.T) {
			c, err := chain.Read([]datafile.Path{{Name: "testdata/" + name + ".csv"}}, chain.Options{Spot: spot})
			if err != nil {
				t.Fatal(err)
			}
			vols := map[[2]float64]float64{}
			for _, q := range c.Quotes {
				vols[[2]float64{q.Time, q.Strike}] = q.Vol
			}
			s := fit(t, quoted(c, 5))
			if s.Exercise != exercise {
				t.Errorf("the prices were taken for %s", s.Exercise)
			}
			checkAgainst(t, s, func(years, strike float64) float64 { return vols[[2]float64{years, strike}] }, 1.5e-3, 6e-3, 1e-3)
		})
	}
}

func TestContractsKeepWithinTheirMarkets(t *testing.T) {
	// A crash of 20% has a chance of 2%, which gives a wing that bends the other way from SVI's.
	const years, chance, fall = 28.0 / 365, 0.02, 0.2
	c := exact(1, bsm.European, years)
	blank := c.Quotes[0]
	c.Quotes = nil
	for strike := 70.0; strike <= 110; strike++ {
		for _, side := range []bsm.Type{bsm.Call, bsm.Put} {
			calm := bsm.Option{Type: side, Spot: spot / (1 - chance*fall), Strike: strike, Time: years, Vol: 0.13, Rate: rate, Yield: yield}
			crash, q := calm, blank
			crash.Spot, crash.Vol = calm.Spot*(1-fall), 0.4
			price := (1-chance)*calm.Value() + chance*crash.Value()
			q.Type, q.Strike, q.Bid, q.Ask, q.Mark, q.Vol = side, strike, 0.995*price-0.001, 1.005*price+0.001, nan, nan
			c.Quotes = append(c.Quotes, q)
		}
	}
	s := fit(t, c)
	var fitted, kept float64
	for _, p := range s.Slices[0].all {
		outside := func(vol float64) float64 { return max(0, vol-p.Ask, p.Bid-vol) }
		fitted, kept = max(fitted, outside(s.Vol(years, p.Strike))), max(kept, outside(s.ContractVol(years, p.Strike)))
	}
	if t.Logf("the fit is %.2f points outside a market, and a contract %.2f", 100*fitted, 100*kept); fitted < 0.03 || kept > 0.005 {
		t.Error("want over 3 and under 0.5")
	}

	c = quoted(exact(30, bsm.European, 0.25), 1)
	wrong := &c.Quotes[21]
	wrong.Bid, wrong.Ask = 2*wrong.Bid, 2*wrong.Ask
	testkit.Near(t, "vol at a bad quote", fit(t, c).ContractVol(0.25, wrong.Strike), trueVol(0.25, wrong.Strike), 0.003)
}

func TestThinExpiriesFollowTheirNeighbours(t *testing.T) {
	for _, strikes := range []int{1, 3} {
		c := exact(30, bsm.European, 0.25, 1)
		c.Quotes = append(c.Quotes, exact(strikes, bsm.European, 0.5).Quotes...)
		s := fit(t, quoted(c, 6))
		for _, strike := range []float64{75, 90, 100, 120} {
			testkit.Near(t, fmt.Sprint(strikes, " quotes, strike ", strike), s.Vol(0.5, strike), trueVol(0.5, strike), 0.01)
		}
	}
	alone := fit(t, exact(1, bsm.European, 0.5))
	testkit.Near(t, "one quote is a flat smile", alone.Vol(2, 500), alone.Slices[0].Points[0].Mid, 1e-12)
}

func TestBadQuotesAreCounted(t *testing.T) {
	c := quoted(exact(12, bsm.European, 1), 7)
	c.AsOf = quantity.DateOf(2026, 12, 18)
	c.Quotes[1].Bid = c.Quotes[1].Ask + 0.1
	c.Quotes[3].Bid = 0
	c.Quotes[5].Date = c.AsOf - 1
	c.Quotes[7].Bid, c.Quotes[7].Ask, c.Quotes[7].Last = nan, nan, 3
	c.Quotes[9].Time = 0
	c.Quotes[11].Strike, c.Quotes[11].Bid, c.Quotes[11].Ask = 1, 0.01, 0.02
	c.Quotes[22].Bid, c.Quotes[22].Ask = 500, 501
	if got, want := fit(t, c).LeftOut, (Counts{Crossed: 1, ZeroBid: 1, Stale: 2, Expired: 1, NoVol: 1, Remote: 1}); got != want {
		t.Errorf("got %+v", got)
	}
}

func TestWhatIsWrongIsSaid(t *testing.T) {
	inverted := exact(20, bsm.European, 0.5, 1)
	for i := range inverted.Quotes {
		if q := &inverted.Quotes[i]; q.Time == 1 {
			q.Mark = bsm.Option{Type: q.Type, Spot: spot, Strike: q.Strike, Time: 1, Vol: 0.15, Rate: rate, Yield: yield}.Value()
		}
	}
	if s := fit(t, inverted); len(s.Arbitrage) != 1 || !strings.Contains(s.Warnings.Error(), "calendar arbitrage between 0.5y and 1y") {
		t.Errorf("got %v", s.Warnings)
	}
	// Axel Vogt's curve, the usual example of a negative density.
	vogt := &Slice{Time: 1, Forward: 1, Points: []Point{{k: -1.5}, {k: 1.5}}, curve: svi{-0.041, 0.1331, 0.1331 * 0.306, 0.3586, 0.4153}}
	if found := findArbitrage([]*Slice{vogt}); len(found) != 1 || found[0].Low > math.Exp(0.7) || found[0].High < math.Exp(1.2) {
		t.Errorf("got %v", found)
	}
	s, err := Fit(t.Context(), quoted(exact(30, bsm.European, 1), 8), Market{Discount: FlatRate(0)})
	if err != nil || !strings.Contains(s.Warnings.Error(), "implies a rate of about") {
		t.Errorf("with no rate: %v, %v", s.Warnings, err)
	}
	puts := exact(9, bsm.European, 1)
	puts.Spot, puts.Quotes = nan, slices.DeleteFunc(puts.Quotes, func(q chain.Quote) bool { return q.Type == bsm.Call })
	for want, c := range map[string]*chain.Chain{"no spot": puts, "(18 expiring or expired)": exact(9, bsm.European, 0)} {
		if _, err := Fit(t.Context(), c, Market{Discount: FlatRate(0)}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}

func TestDensityIsThePricesCurvature(t *testing.T) {
	s := fit(t, quoted(exact(30, bsm.European, usualTimes...), 9))
	for _, years := range []float64{0.01, 0.25, 0.7, 5} {
		forward := s.Forward(years)
		call := func(strike float64) bsm.Option {
			return bsm.Option{Spot: forward, Strike: strike, Time: years, Vol: s.Vol(years, strike)}
		}
		density := func(strike float64) float64 {
			return call(strike).Density() * s.At(years, strike).DensityFactor(forward, strike, years)
		}
		const step = 1e-3
		var mass, mean float64
		for k := -19.0; k < 8; k += step {
			strike := forward * math.Exp(k)
			if density(strike) < 0 {
				t.Fatalf("the density is negative at %g in %g years", strike, years)
			}
			mass, mean = mass+density(strike)*strike*step, mean+density(strike)*strike*strike*step
		}
		testkit.Near(t, "mass", mass, 1, 1e-6)
		testkit.Near(t, "mean", mean/forward, 1, 1e-6)
		const strike, h = 97, 0.01
		low, high := call(strike-h).Value(), call(strike+h).Value()
		testkit.Near(t, "density", density(strike), (low-2*call(strike).Value()+high)/h/h, 1e-5)
		testkit.Near(t, "probability", call(strike).ProbITM()-s.At(years, strike).ExtraBelow(forward, strike, years), (low-high)/2/h, 1e-5)
	}
}

func TestAnyChainGivesASteadySurface(t *testing.T) {
	property.Check(t, 60, func(r *rapid.T) {
		c := &chain.Chain{Spot: spot}
		for _, years := range usualTimes[:rapid.IntRange(1, 4).Draw(r, "expiries")] {
			c.Quotes = append(c.Quotes, exact(rapid.IntRange(1, 25).Draw(r, "strikes"), bsm.European, years).Quotes...)
		}
		first := fit(t, quoted(c, rapid.Uint64().Draw(r, "seed")))
		alone, _ := Fit(t.Context(), c, Market{Discount: FlatRate(rate), Jobs: 1})
		for i := range c.Quotes {
			c.Quotes[i].Ask = math.Nextafter(c.Quotes[i].Ask, float64(i%2)*1e9)
		}
		slices.Reverse(c.Quotes)
		nudged := fit(t, c)
		for _, years := range []float64{0, 0.01, 0.2, 3} {
			for _, strike := range []float64{80, 100, 115} {
				if vol := first.Vol(years, strike); vol != alone.Vol(years, strike) || !(vol > 0.05 && vol < 2) || math.Abs(vol-nudged.Vol(years, strike)) > 1e-5 {
					r.Fatalf("at %g, %g: %v, on one core %v, nudged %v", years, strike, vol, alone.Vol(years, strike), nudged.Vol(years, strike))
				}
			}
		}
	})
}

func BenchmarkReadAndFit10000Quotes(b *testing.B) {
	var times []float64
	for i := range 40 {
		times = append(times, float64(7+i*i/2+3*i)/365)
	}
	for _, exercise := range []bsm.Exercise{bsm.European, bsm.American} {
		b.Run(exercise.String(), func(b *testing.B) {
			text := []byte("date,expiry,type,strike,bid,ask,spot\n")
			today := quantity.DateOf(2026, 12, 18)
			for _, q := range quoted(exact(125, exercise, times...), 1).Quotes {
				text = fmt.Appendf(text, "%s,%s,%s,%.4f,%g,%g,100\n", today, today+quantity.Date(math.Round(365*q.Time)), q.Type, q.Strike, q.Bid, q.Ask)
			}
			path := testkit.Write(b, b.TempDir()+"/chain.csv", text)
			for b.Loop() {
				c, err := chain.Read([]datafile.Path{{Name: path}}, chain.Options{})
				if err != nil {
					b.Fatal(err)
				}
				if s := fit(b, c); s.Exercise != exercise || s.Error() > 0.005 {
					b.Fatalf("%s, off by %g", s.Exercise, s.Error())
				}
			}
		})
	}
}
