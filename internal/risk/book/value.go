package book

import (
	"context"
	"math"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
)

// A valuation is one position's results.
type valuation struct {
	value     float64 // per unit
	exposure  Exposure
	stressPnL float64
}

// The report's spot ladder has today's spot on its middle rung, so one call
// gives both a position's Greeks and its ladder, and an American option finds
// its boundaries once.
const (
	middleRung = 10
	rungCount  = 2*middleRung + 1

	// A ladder row has a P&L and a cash delta for each rung, then these.
	betaDeltaAt    = 2 * rungCount
	weightedVegaAt = betaDeltaAt + 1
	ladderWidth    = weightedVegaAt + 1
)

type rungShifts [rungCount]float64

// ladderShifts spans the stress grid's spot shifts on both sides.
func ladderShifts(grid []float64) (shifts rungShifts) {
	reach := 0.0
	for _, shift := range grid {
		reach = min(1, max(reach, math.Abs(shift)))
	}
	if reach == 0 {
		reach = 0.2
	}
	for i := range shifts {
		shifts[i] = math.Round(reach*float64(i-middleRung)/middleRung*1e12) / 1e12
	}
	return shifts
}

func (shifts *rungShifts) rungs(row sums) []Rung {
	rungs := make([]Rung, rungCount)
	for i, shift := range shifts {
		rungs[i] = Rung{SpotShift: shift, PnL: row[i].value(), CashDelta: row[rungCount+i].value()}
	}
	return rungs
}

// value values every position, and sums the spot ladders on the way.
func (e engine) value(ctx context.Context, s *survey) (*breakdown, error) {
	return e.breakDown(ctx, s, ladderWidth, func() tally { return &valuer{survey: s} })
}

type valuer struct {
	*survey
	ladder ladder
	beta   float64
	greeks [rungCount]bsm.Greeks
}

func (v *valuer) prepare(q *market.Quote) {
	v.ladder, v.beta = betaLadder(q, v.shifts[:]), q.BetaOrOne()
}

func (v *valuer) add(m *member, row sums) {
	m.greeksAt(v.ladder, v.greeks[:])
	now := &v.greeks[middleRung]
	*m.base = now.Value
	exposure := m.exposure(now, m.Spot)
	v.valuations[m.position] = valuation{value: now.Value, exposure: exposure}
	row[betaDeltaAt].addFinite(exposure[CashDelta] * v.beta)
	row[weightedVegaAt].addFinite(exposure[Vega] * v.config.VolTenor.weight(m.Time))
	for i := range v.greeks {
		g := &v.greeks[i]
		row[i].add(m.size * (g.Value - now.Value))
		row[rungCount+i].addFinite(m.size * g.Delta * v.ladder.spots[i])
	}
}

// unboundedWarnings names the positions that have a Greek which sums leave out.
func unboundedWarnings(d *day, valuations []valuation) (warnings diag.List) {
	for i := range valuations {
		var names []string
		for m, amount := range &valuations[i].exposure {
			if !floats.Finite(amount) {
				names = append(names, Measure(m).String())
			}
		}
		if names == nil {
			continue
		}
		p := &d.Positions[i]
		warnings.Add(d.Pos(p), "position %s is exactly at the money with no volatility, so it has no finite %s; totals and limits leave that out, and the stress tests cover it in full",
			diag.Quote(p.ID), diag.Or(names))
	}
	return warnings
}
