package bsm

import (
	"math"
	"testing"
)

func americanOf(kind Type, rate, yield float64, dividends ...Dividend) Option {
	return Option{Type: kind, Exercise: American, Spot: math.NaN(), Strike: 100, Time: 1, Vol: 0.3, Rate: rate, Yield: yield, Dividends: dividends}
}

func TestTheBoundaryPartsALatticesNodes(t *testing.T) {
	for _, o := range []Option{
		americanOf(Put, 0.1, 0), americanOf(Put, 0.03, 0.06), americanOf(Call, 0.03, 0.07), americanOf(Put, -0.005, -0.06).with(Vol, 0.15),
		americanOf(Put, 0.1, 0, Dividend{0.5, 2}), americanOf(Call, 0.03, 0.07, Dividend{0.75, 1}), americanOf(Call, 0.03, 0, Dividend{0, 5}),
		americanOf(Call, 0.03, 0, Dividend{0, 6}, Dividend{0.5, 2}),
	} {
		boundary := o.ExerciseBoundary()
		o.Steps = 4000
		// A lattice exercises up to about one move too soon.
		for share, want := range map[float64]bool{0.001: true, -0.006: false} {
			o.Spot = boundary * (1 + o.Type.sign()*share)
			if exercised := o.Value()-o.PayoffNow() < 1e-10; exercised != want {
				t.Errorf("%s: the boundary is %v, and exercise here is %v", o.describe(), boundary, exercised)
			}
		}
	}
}

func TestTheBoundarysLimits(t *testing.T) {
	nan := math.NaN()
	for name, c := range map[string]struct {
		option Option
		want   float64
	}{
		"a put at expiry":        {americanOf(Put, 0.1, 0).with(Time, 0), 100},
		"one with a high yield":  {americanOf(Put, 0.03, 0.06).with(Time, 0), 50},
		"a call at expiry":       {americanOf(Call, 0.06, 0.03).with(Time, 0), 200},
		"no vol":                 {americanOf(Put, 0.03, 0.06).with(Vol, 0), 50},
		"no vol, and a dividend": {americanOf(Put, 0.1, 0, Dividend{0.5, 2}).with(Vol, 0), 100},
		"a perpetual put":        {americanOf(Put, 0.1, 0).with(Time, 200), 100 * 0.2 / (0.2 + 0.09)},
		"a vanishing dividend":   {americanOf(Put, 0.1, 0, Dividend{0.5, 1e-6}), americanOf(Put, 0.1, 0).ExerciseBoundary()},
		"the same for a call":    {americanOf(Call, 0.05, 0.04, Dividend{0.5, 1e-6}), americanOf(Call, 0.05, 0.04).ExerciseBoundary()},
		"a call with no income":  {americanOf(Call, 0.05, 0), nan},
		"a call between dates":   {americanOf(Call, 0.05, 0, Dividend{0.5, 5}), nan},
		"a dividend too small":   {americanOf(Call, 0.05, 0, Dividend{0, 1}), nan},
		"a put with no interest": {americanOf(Put, 0, 0), nan},
		"a put before a date":    {americanOf(Put, 0.1, 0, Dividend{0.1, 2}), nan},
		"a band that has closed": {americanOf(Put, -0.02, -0.025), nan},
	} {
		if got := c.option.ExerciseBoundary(); !within(got, c.want, 3e-4, 0) && !(math.IsNaN(got) && math.IsNaN(c.want)) {
			t.Errorf("%s: the boundary is %v, want %v", name, got, c.want)
		}
	}
}
