package book

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
	"github.com/greekplot/greekplot/internal/work"
)

// volOrigin says where a position's vol came from.
type volOrigin uint8

const (
	noVol volOrigin = iota // a stock, a future, or an option that has settled
	ownVol
	impliedVol
	marketVol
	chainVol
	fallbackVol
	staleMark // its price admits no vol, and the market has none
	badRow
)

const (
	// impliedCost is about how many prices of a ladder an implied vol takes.
	impliedCost = 40
	// usualWidth is about how often a report values each position.
	usualWidth = 100
	// maxNotional is far above any real position, and far enough below the
	// largest float64 that no measure or sum overflows.
	maxNotional = 1e30
)

// resolveVols sets each position's vol and origin, adds a warning for each
// doubtful price, and returns a problem for each position that is bad.
func (d *day) resolveVols(ctx context.Context, jobs int, meter *work.Meter) (diag.List, error) {
	d.vols, d.origins = make([]float64, len(d.Positions)), make([]volOrigin, len(d.Positions))
	planned, valuing := 0, 0
	for i := range d.Positions {
		p := &d.Positions[i]
		planned, valuing = planned+resolveCost(p), valuing+priceCost(p.Type, p.Exercise)
	}
	meter.Plan(planned)
	meter.Expect(valuing * usualWidth)
	runs := runCount(len(d.Positions))
	bad, warnings := make([]diag.List, runs), make([]diag.List, runs)
	err := work.Each(ctx, jobs, runs, func(_, run int) error {
		spent := 0
		for i, end := runBounds(run, len(d.Positions)); i < end; i++ {
			p := &d.Positions[i]
			var remark string
			d.vols[i], d.origins[i], remark = resolveVol(p, &d.Quotes[p.Underlying], d.now())
			switch {
			case d.origins[i] == badRow:
				bad[run].Add(d.Pos(p), "position %s: %s", diag.Quote(p.ID), remark)
			case remark != "" && d.origins[i] != staleMark:
				warnings[run].Add(d.Pos(p), "position %s: %s", diag.Quote(p.ID), remark)
			}
			spent += resolveCost(p)
		}
		meter.Advance(spent)
		return nil
	})
	d.Warnings = append(d.Warnings, slices.Concat(warnings...)...)
	if err != nil {
		return nil, err
	}
	return append(slices.Concat(bad...), d.replaceStaleMarks()...), nil
}

func resolveCost(p *holdings.Position) int {
	if p.HasPrice && !p.HasVol {
		return impliedCost * priceCost(p.Type, p.Exercise)
	}
	return 0
}

// resolveVol takes the position's own vol, else the one its price implies, else
// the chain's or the market's. The remark says why a row is bad or doubtful.
func resolveVol(p *holdings.Position, q *market.Quote, now moment) (vol float64, origin volOrigin, remark string) {
	vol, quoted := p.Vol, false
	if !p.HasVol && p.Type.IsOption() {
		vol, quoted = q.VolAt(p.Expiry, p.Strike)
	}
	c := newPricer(p, q, now, vol)
	if !(math.Abs(c.size)*max(1, math.Abs(q.Spot), math.Abs(p.Strike)) < maxNotional) {
		return 0, badRow, fmt.Sprintf("its notional is beyond %g; check the quantity, multiplier, strike, spot and fx", maxNotional)
	}
	if !p.Type.IsOption() {
		return 0, noVol, ""
	}
	option := c.option()
	if err := option.Validate(); err != nil {
		return 0, badRow, err.Error()
	}
	switch {
	case p.HasVol:
		return vol, ownVol, ""
	case c.Time == 0:
		return vol, noVol, "" // worth its payoff, whatever its mark
	case !p.HasPrice && q.HasSmile():
		return vol, chainVol, ""
	case !p.HasPrice:
		return vol, marketVol, ""
	}
	implied, err := option.ImpliedVol(p.Price)
	switch {
	case err == nil && implied == 0:
		return 0, impliedVol, fmt.Sprintf("price %.10g holds no time value, so its vol is 0 and it shows no gamma or vega; write a vol if the mark is stale", p.Price)
	case err == nil:
		return implied, impliedVol, ""
	case !quoted:
		return 0, staleMark, fmt.Sprintf("%v, or give %s a vol in the market file", err, diag.Quote(q.Underlying))
	}
	reason, _, _ := strings.Cut(err.Error(), ";")
	return vol, fallbackVol, reason + "; the market vol is used"
}

func (d *day) volCounts() VolCounts {
	var counts [badRow]int
	for _, origin := range d.origins {
		counts[origin]++
	}
	return VolCounts{Own: counts[ownVol], Implied: counts[impliedVol], Chain: counts[chainVol], Market: counts[marketVol], Fallback: counts[fallbackVol], Stale: counts[staleMark]}
}
