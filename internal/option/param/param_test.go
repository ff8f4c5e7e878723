package param

import (
	"math"
	"slices"
	"testing"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

func TestEveryEntryIsCompleteAndHasItsOwnField(t *testing.T) {
	var at Point
	for id := range Count {
		at.Set(id, float64(id)+1)
	}
	for id := range Count {
		d := id.Def()
		if found, ok := Named(d.Name); !ok || found != id || d.Help == "" || d.Noun == "" {
			t.Errorf("entry %d is incomplete or repeats a name: %+v", id, d)
		}
		if _, err := quantity.Parse(d.Example, d.Dimension, quantity.Point); err != nil {
			t.Errorf("the example of %s: %v", d.Name, err)
		}
		if id.OfOption() == (d.Scope == Book) || id.OfOption() && at.Get(id) != float64(id)+1 {
			t.Errorf("%s does not keep its value in %+v", d.Name, at)
		}
	}
	o := at.Option
	if got := []float64{o.Spot, o.Strike, o.Time, o.Vol, o.Rate, o.Yield, at.Price, at.Elapsed}; !slices.Equal(got, []float64{1, 2, 3, 4, 5, 6, 7, 8}) {
		t.Errorf("the fields hold %v", got)
	}
}

func TestPassTime(t *testing.T) {
	const month = 1.0 / 12
	dividends := []bsm.Dividend{{Time: month, Amount: 1}, {Time: 2.5 * month, Amount: 2}}
	for _, c := range []struct {
		elapsed, left float64
		expired       bool
		dividends     int
	}{
		{0, 3 * month, false, 2},
		{month, 2 * month, false, 1},
		{math.Nextafter(3*month, 1), 0, false, 0},
		{1, 0, true, 0},
	} {
		at := Point{Option: bsm.Option{Time: 3 * month, Dividends: dividends}, Elapsed: c.elapsed}
		at.PassTime(nil)
		if math.Abs(at.Option.Time-c.left) > 1e-15 || at.Expired != c.expired || len(at.Option.Dividends) != c.dividends {
			t.Errorf("after %v: %+v", c.elapsed, at)
		}
	}
	if dividends[1].Time != 2.5*month {
		t.Error("the caller's dividends moved")
	}
}
