package book

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// An explain row has the parts by Cause, with the total in place of the remainder.
const (
	explainTotal = Unexplained
	explainWidth = int(explainTotal) + 1
)

// explain revalues the previous day's positions in today's market.
func (e engine) explain(ctx context.Context, previous *survey, carry *rollForward, into *PreviousDay) (diag.List, error) {
	rows, err := e.breakDown(ctx, previous, explainWidth, func() tally { return explainer{carry} })
	into.Explain = balance(rows.total.values())
	into.ByBook = explainGroups(rows.byBook, func(k int) string { return previous.day.Books[k] })
	into.ByUnderlying = explainGroups(rows.byUnderlying, func(k int) string { return previous.day.Quotes[k].Underlying })
	return carry.warnings(), err
}

func explainGroups(rows []sums, name func(key int) string) (groups []GroupExplain) {
	for k, row := range rows {
		if row != nil {
			groups = append(groups, GroupExplain{name(k), balance(row.values())})
		}
	}
	slices.SortFunc(groups, func(a, b GroupExplain) int { return strings.Compare(a.Name, b.Name) })
	return groups
}

type explainer struct{ *rollForward }

func (explainer) prepare(*market.Quote) {}

func (x explainer) add(before *member, row sums) {
	after, ok := x.carry(before.position)
	if !ok {
		return
	}
	base := *before.base
	value := base
	if after.linear || !sameMarket(&before.pricer, &after.pricer) {
		value = after.value()
	}
	p, exercised := &x.previous.Positions[before.position], false
	var dividends float64 // per unit
	if paid := x.paidSince(p.Underlying, 0); paid > 0 && before.exerciseGain() > 0 {
		// A call that was best exercised is taken to have been. One still held has forgone the dividend.
		exercised = true
		proceeds := after.Spot + paid - before.Strike
		if _, held := x.heldToday(p); held {
			dividends = value - proceeds
		} else {
			value = proceeds
		}
	} else if after.linear && p.Type != holdings.Future {
		dividends = after.slope * x.paidSince(p.Underlying, p.Expiry)
		value += dividends
	}

	// Everything but the currency part is at the previous exchange rate. What is
	// exposed to that rate is the value held today: for a future, only its gain.
	gain := before.size * (value - base)
	currency := (before.marketValue(base) + gain) * (after.fxRatio - 1)
	row[FromCurrency].add(currency)
	row[explainTotal].add(gain)
	row[explainTotal].add(currency)

	row[FromDividends].add(before.size * dividends)
	if before.linear || exercised {
		row[FromDelta].add(gain - before.size*dividends)
		return
	}
	spotMove := after.underlyingAt(after.lastSpot) - before.underlyingAt(before.Spot) + dividendDrop(&before.pricer, &after.pricer)
	if after.yieldImplied || before.yieldImplied { // the forward's own move
		spotMove += after.Spot * math.Expm1((before.Yield-after.Yield)*after.Time)
	}
	if after.linear { // the move since expiry of what it delivered
		row[FromDelta].add(before.size * after.slope * (after.Spot - after.lastSpot))
	}
	// A Greek with no finite value explains nothing, and leaves its part unexplained.
	volMove := after.Vol - before.Vol
	g := taylorOf(&before.pricer, volMove != 0)
	row[FromDelta].addFinite(before.size * g.Delta * spotMove)
	row[FromGamma].addFinite(before.size * g.Gamma * spotMove * spotMove / 2)
	row[FromVega].addFinite(before.size * g.Vega * volMove)
	row[FromVanna].addFinite(before.size * g.vanna * spotMove * volMove)
	row[FromVomma].addFinite(before.size * g.vomma * volMove * volMove / 2)
	row[FromTheta].addFinite(before.size * g.Theta * (before.Time - after.Time))
	row[FromRho].addFinite(before.size * g.Rho * (after.Rate - before.Rate))
}

func sameMarket(a, b *pricer) bool {
	return a.Spot == b.Spot && a.Time == b.Time && a.Vol == b.Vol && a.Rate == b.Rate && a.Yield == b.Yield &&
		a.underlyingAt(a.Spot) == b.underlyingAt(b.Spot) && slices.Equal(a.Dividends, b.Dividends)
}

type taylor struct {
	bsm.Greeks
	vanna, vomma float64
}

// taylorOf works out the costly terms in vol only when they are needed.
func taylorOf(c *pricer, volMoved bool) taylor {
	if !volMoved {
		return taylor{Greeks: c.option().Greeks()}
	}
	d := c.option().Derivatives()
	return taylor{
		Greeks: bsm.Greeks{
			Delta: d.Partial(bsm.Spot), Gamma: d.Partial(bsm.Spot, bsm.Spot),
			Theta: -d.Partial(bsm.Time), Vega: d.Partial(bsm.Vol), Rho: d.Partial(bsm.Rate),
		},
		vanna: d.Partial(bsm.Spot, bsm.Vol), vomma: d.Partial(bsm.Vol, bsm.Vol),
	}
}

// balance works out the remainder of an explain row. It first rounds away each
// amount's last few bits, after which adding them is exact in any order.
func balance(row []float64) Explain {
	gross := 0.0
	for _, amount := range row {
		gross += math.Abs(amount)
	}
	_, exponent := math.Frexp(gross)
	const bitsKept = 51
	round := func(amount float64) float64 {
		return math.Ldexp(math.Round(math.Ldexp(amount, bitsKept-exponent)), exponent-bitsKept) + 0
	}
	explain := Explain{Total: round(row[explainTotal])}
	explain.Parts[Unexplained] = explain.Total
	for cause := range Unexplained {
		explain.Parts[cause] = round(row[cause])
		explain.Parts[Unexplained] -= explain.Parts[cause]
	}
	return explain
}
