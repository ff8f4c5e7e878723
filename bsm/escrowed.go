package bsm

import (
	"cmp"
	"math"
	"slices"

	"github.com/greekplot/greekplot/bsm/internal/escrow"
	"github.com/greekplot/greekplot/internal/floats"
)

// An escrowed values an American vanilla that spans cash dividends, as a
// European one plus a premium. One solution serves all the spots of a ladder
// that lie within reach of each other.
type escrowed struct {
	european
	held  european // the option if it is held until the moment of expiry
	put   escrow.Put
	mesh  escrow.Mesh
	unit  float64 // the price that is 1 to the put
	today float64 // the dividend that is about to be paid

	spots      []float64 // those that will be asked for
	solved     []solvedRange
	volBumped  [3]*escrowed
	rateBumped *escrowed
}

type solvedRange struct {
	from, to float64
	*escrow.Solution
}

func newEscrowed(v valuation, spots []float64) *escrowed {
	a := &escrowed{european: v.european(), spots: spots, unit: v.Strike}
	if a.unit == 0 {
		a.unit = a.dividends
	}
	a.held = a.european
	var dates []escrow.Dividend
	for _, d := range slices.SortedFunc(slices.Values(v.Dividends), func(a, b Dividend) int { return cmp.Compare(a.Time, b.Time) }) {
		switch last := len(dates) - 1; {
		case !v.spans(d) || d.Amount == 0:
			continue
		case d.Time == 0:
			a.today += d.Amount
		case last >= 0 && dates[last].Time == d.Time:
			dates[last].Amount += d.Amount / a.unit
		default:
			dates = append(dates, escrow.Dividend{Time: d.Time, Amount: d.Amount / a.unit})
		}
		if d.Time == v.Time && v.Type == Call {
			a.held.Strike = max(0, a.held.Strike-d.Amount) // it is exercised just in time
		}
	}
	p := v.unitPut()
	a.put = escrow.Put{
		Time: p.Time, Vol: p.Vol, Rate: p.Rate, Yield: p.Yield, IsCall: v.Type == Call,
		Strike: v.Strike / a.unit, ExpiryStrike: a.held.Strike / a.unit, Interest: v.Rate, Dividends: dates,
	}
	a.mesh = a.put.Mesh()
	return a
}

// exDividend is the option once today's dividend, its only one, has been paid.
func (a *escrowed) exDividend() *american {
	paid := a.valuation
	paid.Dividends = nil
	return &american{european: paid.european()}
}

// logPrice is the put's, for a spot.
func (a *escrowed) logPrice(spot float64) float64 {
	return -a.sign * floats.LogRatio(spot-a.dividends, a.unit)
}

// deterministic reports whether the best time to exercise is as good as known
// today. Any closer to that, a grid's differences would be all rounding.
func (a *escrowed) deterministic(spot float64) bool {
	return a.width < 1e-5 || !(math.Abs(a.logPrice(spot)) < 100)
}

func (a *escrowed) solution(logPrice float64) *escrow.Solution {
	for _, s := range a.solved {
		if s.from <= logPrice && logPrice <= s.to {
			return s.Solution
		}
	}
	others := make([]float64, 0, len(a.spots))
	for _, spot := range a.spots {
		if !a.deterministic(spot) {
			others = append(others, a.logPrice(spot))
		}
	}
	slices.Sort(others)
	// Across a wider gap, two grids have fewer nodes than one.
	from, to, gap := logPrice, logPrice, 8*a.width
	for i, up := range others {
		if up > to && up < to+gap {
			to = up
		}
		if down := others[len(others)-1-i]; down < from && down > from-gap {
			from = down
		}
	}
	s := a.put.Solve(a.mesh, from, to)
	a.solved = append(a.solved, solvedRange{from, to, s})
	return s
}

// premium returns the premium's value, delta and gamma, and whether the option
// is exercised as soon as any dividend of today's has been paid.
func (a *escrowed) premium(spot float64) (g Greeks, exercised bool) {
	x, net := a.logPrice(spot), spot-a.dividends
	s := a.solution(x)
	value, slope, bend := s.Premium(x)
	low, high, ok := s.Exercised()
	exercised = ok && low <= x && x <= high
	if a.Type == Call {
		return Greeks{Value: net * value, Delta: value - slope, Gamma: (bend - slope) / net}, exercised
	}
	return Greeks{Value: a.unit * value, Delta: a.unit * slope / net, Gamma: a.unit * (bend - slope) / net / net}, exercised
}

// proceeds are what exercise gets now. A put waits for today's dividend.
func (a *escrowed) proceeds(spot float64) float64 {
	if a.Type == Put {
		return a.Strike - (spot - a.today)
	}
	return spot - a.Strike
}

func (a *escrowed) value(spot float64) float64 {
	switch {
	case len(a.put.Dividends) == 0:
		return max(a.exDividend().value(spot-a.today), a.proceeds(spot))
	case a.deterministic(spot):
		return a.deterministicGreeks(spot).Value
	}
	premium, exercised := a.premium(spot)
	if exercised {
		return a.proceeds(spot)
	}
	return max(a.held.value(spot)+max(premium.Value, 0), a.proceeds(spot))
}

func (a *escrowed) greeks(spot float64) americanGreeks {
	var g americanGreeks
	switch {
	case len(a.put.Dividends) == 0:
		g = a.exDividend().greeks(spot - a.today)
		g.Theta -= a.Rate * a.today * g.Delta
	case a.deterministic(spot):
		return a.deterministicGreeks(spot)
	default:
		g = a.heldGreeks(spot)
	}
	if payoff := a.proceeds(spot); payoff > 0 && payoff >= g.Value {
		g = americanGreeks{Greeks: Greeks{Value: payoff, Delta: a.sign}}
		if a.Type == Put && a.today > 0 {
			g.Theta = a.Rate*a.Strike - a.Yield*(spot-a.dividends) // as it is while the put waits
		}
	}
	return g
}

// heldGreeks takes delta and gamma from the grid, theta from the pricing
// equation, and the rest from differences of the premium alone. They are all 0
// where the option is exercised.
func (a *escrowed) heldGreeks(spot float64) americanGreeks {
	premium, exercised := a.premium(spot)
	if exercised {
		return americanGreeks{}
	}
	g := a.held.europeanGreeks(spot)
	g.Value += max(premium.Value, 0)
	g.Delta += premium.Delta
	g.Gamma = max(0, g.Gamma+premium.Gamma)
	g.Theta += a.theta(spot, premium)

	// Both steps shrink the exercise region, so that none straddles its edge.
	// They are long enough to drown what ripple the grid leaves.
	volStep, rateStep := 0.025*a.Vol, a.sign*1e-4*min(1, 10*a.width)/max(1, a.Time)
	if a.rateBumped == nil {
		a.rateBumped = a.bumped(0, rateStep)
		for i := range a.volBumped {
			a.volBumped[i] = a.bumped(float64(i+1)*volStep, 0)
		}
	}
	for i, bumped := range a.volBumped {
		moved, _ := bumped.premium(spot)
		g.addVolDifference(i, volStep, moved.Value-premium.Value, moved.Delta-premium.Delta)
	}
	// The net spot stays put, and what the rate does to it is added exactly.
	moved, _ := a.rateBumped.premium(spot)
	g.Rho += (moved.Value-premium.Value)/rateStep + a.duration*premium.Delta
	return g
}

func (a *escrowed) bumped(vol, rate float64) *escrowed {
	v := a.valuation
	v.Vol, v.Rate = v.Vol+vol, v.Rate+rate
	b := newEscrowed(v, a.spots)
	b.mesh, b.dividends = a.mesh, a.dividends
	return b
}

// theta is what the pricing equation asks of a value, delta and gamma.
func (a *escrowed) theta(spot float64, g Greeks) float64 {
	net := spot - a.dividends
	return a.Rate*g.Value - (a.carry()*net+a.Rate*a.dividends)*g.Delta - a.Vol*net*g.Gamma*a.Vol*net/2
}

// deterministicGreeks picks the best of the dates on which exercise can be
// best: now, either side of an ex-date, expiry, and when interest and yield balance.
func (a *escrowed) deterministicGreeks(spot float64) americanGreeks {
	best, net := a.held.europeanGreeks(spot), spot-a.dividends
	try := func(wait float64, cum bool) bool {
		shares, loan := math.Exp(-a.Yield*wait), a.Strike*a.discountFactor(wait)
		g := Greeks{Value: net*shares - loan, Delta: a.sign * shares, Rho: a.duration*shares + wait*loan}
		for _, d := range a.Dividends {
			if a.spans(d) && (d.Time > wait || cum && d.Time == wait) {
				present := d.Amount * a.discountFactor(d.Time)
				g.Value, g.Rho = g.Value+present, g.Rho-d.Time*present
			}
		}
		g.Value, g.Rho = a.sign*g.Value, a.sign*g.Rho
		g.Theta = a.theta(spot, g)
		if wait == 0 && (cum || a.today == 0) {
			g = Greeks{Value: a.sign * (spot - a.Strike), Delta: a.sign}
		}
		if g.Value <= best.Value {
			return false
		}
		best = americanGreeks{Greeks: g}
		return true
	}
	try(0, a.Type == Call)
	for _, d := range a.put.Dividends {
		try(d.Time, a.Type == Call)
	}
	if turn := math.Log(a.Rate*a.Strike/(a.Yield*net)) / a.carry(); turn > 0 && turn < a.Time && try(turn, false) {
		best.Gamma = math.Abs(a.Yield*best.Delta/a.carry()) / net
		best.vomma = turn * net * net * best.Gamma
	}
	return best
}

// ceiling is the limit of the value as vol grows. The net spot then falls to
// nothing at once, but for a vanishing chance that carries all of its worth.
func (a *escrowed) ceiling(spot float64) float64 {
	worthless := a.deterministicGreeks(a.dividends).Value
	if a.Type == Put {
		return worthless
	}
	return worthless + (spot-a.dividends)*max(1, a.assetDiscount)
}
