package market

import (
	"math"
	"sort"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

// Curve is one currency's zero rates.
type Curve struct {
	Currency string        // "" for the report's
	Pillars  []Pillar      // in order of time; never empty
	Date     quantity.Date // 0 unless stated
	FromPar  bool          // it was bootstrapped from par yields
	Pos      diag.Pos
}

// Pillar is a continuously compounded zero rate, to a time above 0.
type Pillar struct{ Years, Rate float64 }

// ZeroRate interpolates the logarithm of the discount factor linearly in time,
// and is flat beyond the ends.
func (c *Curve) ZeroRate(years float64) float64 {
	i := sort.Search(len(c.Pillars), func(i int) bool { return c.Pillars[i].Years >= years })
	if i == 0 || i == len(c.Pillars) {
		return c.Pillars[max(0, i-1)].Rate
	}
	before, after := c.Pillars[i-1], c.Pillars[i]
	share := (years - before.Years) / (after.Years - before.Years)
	return ((1-share)*before.Rate*before.Years + share*after.Rate*after.Years) / years
}

// DiscountFactor is the present value of 1 paid after some years.
func (c *Curve) DiscountFactor(years float64) float64 { return math.Exp(-c.ZeroRate(years) * years) }

// addPar adds the pillar at which a Treasury of the given yield is worth par. Up to
// six months it is a bill, at simple interest; a longer one pays a coupon every
// half year. It fails if no positive discount factor will do.
func (c *Curve) addPar(years, yield float64) bool {
	const period = 0.5
	c.Pillars = append(c.Pillars, Pillar{years, math.Log1p(yield*years) / years})
	last := &c.Pillars[len(c.Pillars)-1]
	if years <= period {
		return !math.IsNaN(last.Rate)
	}
	price := func(rate float64) float64 {
		last.Rate = rate
		sum := c.DiscountFactor(years)
		for due := years; due > 1e-9; due -= period {
			sum += yield * min(period, due) * c.DiscountFactor(due)
		}
		return sum
	}
	low, high := -0.5, 2.0
	if !(price(low) > 1 && price(high) < 1) {
		return false
	}
	for range 60 {
		if middle := (low + high) / 2; price(middle) > 1 {
			low = middle
		} else {
			high = middle
		}
	}
	return true
}
