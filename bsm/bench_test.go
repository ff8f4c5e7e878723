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
	american, custom, expiring := benchOption, benchOption, benchOption.with(Time, 0).with(Strike, 100)
	american.Exercise = American
	custom.Custom = func(final, strike float64) float64 { return max(strike-final, 0) }
	for _, c := range []struct {
		name string
		Option
	}{{"european", benchOption}, {"american", american}, {"custom", custom}, {"expiring", expiring}} {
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

// BenchmarkAmericanBook is the work of a risk report, with 77 stress cells, on
// calls and puts of up to two years whose vols are implied from marks.
func BenchmarkAmericanBook(b *testing.B) {
	stress, profile := NewLadder(spotsBetween(75, 125, 11)), NewLadder(spotsBetween(75, 125, 21))
	values, greeks := make([]float64, 11), make([]Greeks, 21)
	for _, income := range []string{"none", "yield", "dividends"} {
		var book []Option
		var marks []float64
		for i := range 90 {
			days := []float64{7, 21, 35, 63, 91, 182, 273, 365, 730}[i%9]
			o := Option{Exercise: American, Type: Type(i % 2), Spot: 100, Strike: float64(90 + 5*(i%5)), Time: days / 365, Vol: 0.2 + 0.04*float64(i%7), Rate: 0.04}
			switch income {
			case "yield":
				o.Yield = 0.024
			case "dividends":
				o.Dividends = quarterly(float64(1+i*37%91)/365, 0.6, 2)
			}
			book, marks = append(book, o), append(marks, o.Value())
		}
		b.Run(income, func(b *testing.B) {
			for b.Loop() {
				for i, o := range book {
					vol, err := o.ImpliedVol(marks[i])
					if err != nil {
						b.Fatal(err)
					}
					o.with(Vol, vol).GreeksAt(profile, greeks)
					for _, shift := range spotsBetween(-0.09, 0.09, 7) {
						o.with(Vol, max(0, vol+shift)).ValuesAt(stress, values)
					}
				}
			}
			reportPerPoint(b, len(book))
		})
	}
}
