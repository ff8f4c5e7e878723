package book

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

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
	config.History = &datafile.Path{Name: write(t, "closes.csv", closes)}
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
	for seed := range uint64(20) {
		r := analyse(t, withPast(t, randomConfig(t, seed, 80, 5, 0.03), seed, 5))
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
			near(t, fmt.Sprintf("seed %d, by %s", seed, key), total, r.Totals.Group)
		}
		if unmoved := r.Stress.Grid[4][2]; unmoved != 0 {
			t.Errorf("seed %d: no move makes %g", seed, unmoved)
		}
		if worst := slices.Min(slices.Concat(r.Stress.Grid...)); worst != r.Totals.WorstStress {
			t.Errorf("seed %d: worst stress is %g, but the grid has %g", seed, r.Totals.WorstStress, worst)
		}
		explain, forwards, backwards := r.Previous.Explain, 0.0, 0.0
		for i := range explain.Parts {
			forwards += explain.Parts[i]
			backwards += explain.Parts[len(explain.Parts)-1-i]
		}
		if forwards != explain.Total || backwards != explain.Total {
			t.Errorf("seed %d: the parts add up to %v and %v, not %v", seed, forwards, backwards, explain.Total)
		}
	}
}

func TestOrderOfRowsDoesNotMatter(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 0))
	market, rows := randomMarket(rng, 4), randomRows(rng, 3000, 4, 0)
	first := analyse(t, configOf(t, randomHeader+strings.Join(rows, ""), market))
	rng.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	second := analyse(t, configOf(t, randomHeader+strings.Join(rows, ""), market))
	near(t, "books", second.ByBook, first.ByBook)
	near(t, "stress", second.Stress, first.Stress)
}

// Greeks and full revaluation take separate routes, and meet for small moves.
func TestGreeksPredictSmallShocks(t *testing.T) {
	const step, spotStep = 1e-6, 2e-5
	for seed := range uint64(10) {
		config := randomConfig(t, seed, 40, 3, 0)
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
				t.Errorf("seed %d: %s is %g, but revaluing gives %g", seed, m, want, slope)
			}
		}
	}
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
