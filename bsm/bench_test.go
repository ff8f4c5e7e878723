package bsm

import "testing"

var benchOption = Option{Type: Put, Spot: 100, Strike: 105, Time: 0.8, Vol: 0.3, Rate: 0.04, Yield: 0.015}

func spotsBetween(low, high float64, count int) []float64 {
	spots := make([]float64, count)
	for i := range spots {
		spots[i] = low + (high-low)*float64(i)/float64(count-1)
	}
	return spots
}

func reportPerPoint(b *testing.B, points int) {
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*points), "ns/point")
}

func BenchmarkValuesAt(b *testing.B) {
	ladder, out := NewLadder(spotsBetween(75, 125, 11)), make([]float64, 11)
	for b.Loop() {
		benchOption.ValuesAt(ladder, out)
	}
	reportPerPoint(b, len(out))
}

func BenchmarkGreeksAt(b *testing.B) {
	ladder, out := NewLadder(spotsBetween(50, 150, 2000)), make([]Greeks, 2000)
	for b.Loop() {
		benchOption.GreeksAt(ladder, out)
	}
	reportPerPoint(b, len(out))
}

func BenchmarkOneOption(b *testing.B) {
	american, custom := benchOption, benchOption
	american.Exercise = American
	custom.Custom = func(final, strike float64) float64 { return max(strike-final, 0) }
	for _, c := range []struct {
		name string
		Option
	}{{"european", benchOption}, {"american", american}, {"custom", custom}} {
		run := func(name string, f func()) {
			b.Run(c.name+"/"+name, func(b *testing.B) {
				for b.Loop() {
					f()
				}
			})
		}
		run("Value", func() { c.Value() })
		run("Greeks", func() { c.Greeks() })
		run("Derivatives", func() { c.Derivatives() })
		if price := c.Value(); c.Custom == nil {
			run("ImpliedVol", func() { c.ImpliedVol(price) })
		}
	}
}

// BenchmarkAmericanPosition is the work of a risk report on one position.
func BenchmarkAmericanPosition(b *testing.B) {
	stress, profile := NewLadder(spotsBetween(75, 125, 11)), NewLadder(spotsBetween(70, 130, 21))
	out := make([]float64, 21)
	for b.Loop() {
		o := benchOption
		o.Exercise = American
		vol, err := o.ImpliedVol(12.5)
		if err != nil {
			b.Fatal(err)
		}
		o.Vol = vol
		o.Greeks()
		o.ValuesAt(profile, out)
		for _, shift := range spotsBetween(-0.09, 0.09, 7) {
			o.Vol = vol + shift
			o.ValuesAt(stress, out)
		}
	}
}
