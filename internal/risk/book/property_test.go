package book

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/internal/testkit/property"

	"github.com/greekplot/greekplot/internal/input/datafile"
)

// withPast gives a book a previous day of the same positions in another market,
// and a history.
func withPast(t testing.TB, config Config, seed uint64, underlyings int) Config {
	rng := rand.New(rand.NewPCG(seed, 1))
	previous := config.Source
	previous.AsOf -= 3
	previous.Market.Name = write(t, "market.csv", randomMarket(rng, underlyings))
	config.Previous = &Previous{Source: previous}

	closes := "date"
	for i := range underlyings {
		closes += fmt.Sprintf(",U%d", i)
	}
	for day := asOf - 40; day <= asOf; day++ {
		closes += "\n" + day.String()
		for range underlyings {
			closes += fmt.Sprintf(",%.2f", 100+2*rng.NormFloat64())
		}
	}
	config.History = []datafile.Path{{Name: write(t, "closes.csv", closes)}}
	return config
}

func TestResultsDoNotDependOnJobs(t *testing.T) {
	// Enough blocks for several waves.
	b := open(t, withPast(t, randomConfig(t, 1, 12_000, 600, 0.002), 1, 600))
	if waveLength := waveSums / ladderWidth; len(b.today.blocks) <= waveLength {
		t.Fatalf("%d blocks fit in one wave of %d", len(b.today.blocks), waveLength)
	}
	one, _ := b.Analyse(t.Context(), 1, nil)
	for _, jobs := range []int{2, 4} {
		if many, _ := b.Analyse(t.Context(), jobs, nil); !reflect.DeepEqual(one, many) {
			t.Errorf("%d jobs give other results than one", jobs)
		}
	}
}

func TestPartsAddUp(t *testing.T) {
	property.Check(t, 20, func(rt *rapid.T) {
		seed := rapid.Uint64().Draw(rt, "seed")
		r := analyse(t, withPast(t, randomConfig(t, seed, rapid.IntRange(1, 80).Draw(rt, "positions"), 5, 0.03), seed, 5))
		groups := map[string][]Group{"expiry": r.ByExpiry}
		for key, segments := range map[string][]Segment{"book": r.ByBook, "underlying": r.ByUnderlying} {
			for _, s := range segments {
				groups[key] = append(groups[key], s.Group)
			}
		}
		for key, list := range groups {
			total := Group{Name: "Total"}
			for _, g := range list {
				total.Positions += g.Positions
				total.StressPnL += g.StressPnL
				for m := range total.Exposure {
					total.Exposure[m] += g.Exposure[m]
				}
			}
			near(rt, "by "+key, total, r.Totals.Group)
		}
		if unmoved := r.Stress.Grid[4][2]; unmoved != 0 {
			rt.Errorf("no move makes %g", unmoved)
		}
		if worst := slices.Min(slices.Concat(r.Stress.Grid...)); worst != r.Totals.WorstStress {
			rt.Errorf("worst stress is %g, but the grid has %g", r.Totals.WorstStress, worst)
		}
		explain, forwards, backwards := r.Previous.Explain, 0.0, 0.0
		for i := range explain.Parts {
			forwards += explain.Parts[i]
			backwards += explain.Parts[len(explain.Parts)-1-i]
		}
		if forwards != explain.Total || backwards != explain.Total {
			rt.Errorf("the parts add up to %v and %v, not %v", forwards, backwards, explain.Total)
		}
	})
}

func TestOrderOfRowsDoesNotMatter(t *testing.T) {
	property.Check(t, 3, func(rt *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(rt, "seed"), 0))
		market, rows := randomMarket(rng, 4), randomRows(rng, 3000, 4, 0) // enough for many blocks
		first := analyse(t, configOf(t, randomHeader+strings.Join(rows, ""), market))
		second := analyse(t, configOf(t, randomHeader+strings.Join(rapid.Permutation(rows).Draw(rt, "order"), ""), market))
		near(rt, "books", second.ByBook, first.ByBook)
		near(rt, "stress", second.Stress, first.Stress)
	})
}

// Greeks and full revaluation take separate routes, and meet for small moves.
func TestGreeksPredictSmallShocks(t *testing.T) {
	const step, spotStep = 1e-6, 2e-5
	property.Check(t, 40, func(rt *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(rt, "seed"), 0))
		market, rows := randomMarket(rng, 3), randomRows(rng, 40, 3, 0)
		rows = append(rows, fmt.Sprintf("today,Desk 0,U0,put,%d,%s,50,european,0.3\n", 70+rng.IntN(60), asOf))
		config := configOf(t, randomHeader+strings.Join(rows, ""), market)
		for i, s := range []Shock{{Spot: spotStep}, {Spot: -spotStep}, {Vol: step}, {Rate: step}, {Elapsed: step}} {
			config.Stress.Named = append(config.Stress.Named, Scenario{Name: fmt.Sprint(i), Shock: s})
		}
		r := analyse(t, config)
		named := r.Stress.Named
		for m, slope := range map[Measure]float64{
			CashDelta: (named[0].PnL - named[1].PnL) / (2 * spotStep), CashGamma: (named[0].PnL + named[1].PnL) / (spotStep * spotStep) / 100,
			Vega: named[2].PnL / step / 100, Rho: named[3].PnL / step / 100, Theta: named[4].PnL / step / 365,
		} {
			if want := r.Totals.Exposure[m]; !(math.Abs(slope-want) < 1e-3*math.Abs(r.Largest[m][0].Exposure[m])) {
				rt.Errorf("%s is %g, but revaluing gives %g", m, want, slope)
			}
		}
	})
}

func TestAllocationsDoNotGrowWithPositions(t *testing.T) {
	allocations := func(positions int) float64 {
		b := open(t, randomConfig(t, 1, positions, 3, 0))
		return testing.AllocsPerRun(1, func() { _, _ = b.Analyse(t.Context(), 1, nil) })
	}
	if few, many := allocations(1000), allocations(10_000); many > few+100 {
		t.Errorf("%v allocations for 1,000 positions and %v for 10,000", few, many)
	}
}

func BenchmarkAnalyse(b *testing.B) {
	for _, c := range []struct {
		name      string
		positions int
		american  float64
	}{{"european", 100_000, 0}, {"american", 500, 1}} {
		b.Run(c.name, func(b *testing.B) {
			config := randomConfig(b, 1, c.positions, 200, c.american)
			config.Stress.Spot.Values = []float64{-0.25, -0.2, -0.15, -0.1, -0.05, 0, 0.05, 0.1, 0.15, 0.2, 0.25}
			config.Stress.Vol.Values = []float64{-0.09, -0.06, -0.03, 0, 0.03, 0.06, 0.09}
			book := open(b, config)
			b.ReportAllocs()
			for b.Loop() {
				if _, err := book.Analyse(b.Context(), 0, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
