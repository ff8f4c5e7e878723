package book

import (
	"context"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/market"
)

// A stress row has the grid one vol shift after another, then the named scenarios.

func (s *StressConfig) gridSize() int { return len(s.Spot.Values) * len(s.Vol.Values) }

func (s *StressConfig) width() int { return s.gridSize() + len(s.Named) }

// outcome describes the i-th entry of a stress row.
func (s *StressConfig) outcome(row sums, i int) Outcome {
	if i >= s.gridSize() {
		scenario := s.Named[i-s.gridSize()]
		return Outcome{Name: scenario.Name, Shock: scenario.Shock, Underlyings: scenario.Underlyings, PnL: row[i].value()}
	}
	spots := len(s.Spot.Values)
	return Outcome{Shock: Shock{Spot: s.Spot.Values[i%spots], Vol: s.Vol.Values[i/spots]}, PnL: row[i].value()}
}

// worst finds the lowest P&L. One that is undefined counts as lowest, so that it
// cannot hide behind the others.
func (s *StressConfig) worst(row sums) Outcome {
	at := 0
	for i := range row {
		if pnl := row[i].value(); pnl < row[at].value() || math.IsNaN(pnl) {
			at = i
		}
	}
	return s.outcome(row, at)
}

func (s *StressConfig) results(row sums) Stress {
	stress := Stress{SpotShifts: s.Spot.Values, VolShifts: s.Vol.Values, Worst: s.worst(row)}
	for i := range s.Spot.Values {
		byVol := make([]float64, len(s.Vol.Values))
		for j := range byVol {
			byVol[j] = row[j*len(s.Spot.Values)+i].value()
		}
		stress.Grid = append(stress.Grid, byVol)
	}
	for i := s.gridSize(); i < len(row); i++ {
		stress.Named = append(stress.Named, s.outcome(row, i))
	}
	return stress
}

func (s *StressConfig) worstCell(row sums) float64 { return s.worst(row[:s.gridSize()]).PnL }

// stress fills in the survey's stress and worstCells.
func (e engine) stress(ctx context.Context, s *survey) error {
	config := s.config
	newTally := func() tally {
		return &stresser{revaluer: newRevaluer(config.width(), config.VolTenor), config: config, named: make([]localShock, len(config.Named))}
	}
	s.stress, s.worstCells = newBreakdown(s.day, config.width()), make([]sum, len(s.day.Books))
	// The blocks of one underlying in one book come together.
	pair, next := make(sums, config.width()), s.day.blocks
	return e.run(ctx, s, config.width(), newTally, func(b *block, row sums) {
		s.stress.collect(b, row)
		pair.merge(row)
		if next = next[1:]; len(next) == 0 || next[0].underlying != b.underlying || next[0].book != b.book {
			s.worstCells[b.book].add(config.worstCell(pair))
			clear(pair)
		}
	})
}

type stresser struct {
	revaluer
	config *StressConfig
	spots  ladder
	grid   ladder // those spots again for each vol shift
	named  []localShock
}

func (s *stresser) prepare(q *market.Quote) {
	s.spots = betaLadder(q, s.config.Spot.Values)
	s.grid = newLadder(slices.Repeat(s.spots.spots, len(s.config.Vol.Values)))
	for i, scenario := range s.config.Named {
		s.named[i] = newLocalShock(q, scenario.Shock, scenario.Underlyings)
	}
}

func (s *stresser) add(m *member, row sums) {
	shifts, spots, weight := s.config.Vol.Values, len(s.spots.spots), s.tenor.weight(m.Time)
	for j, shift := range shifts {
		vol, vols := m.volAfter(shift*weight), s.vols[j*spots:][:spots]
		for i := range vols {
			vols[i] = vol
		}
	}
	m.valuesAtVols(s.grid, s.vols, s.values)
	values := s.values[:len(s.grid.spots)]
	for j, shift := range shifts {
		if shift*weight == 0 {
			m.holdStill(*m.base, s.spots, values[j*spots:])
		}
	}
	row.addGains(m.size, *m.base, values)
	row = row[len(values):]
	for i := range s.named {
		s.revalue(m, s.named[i].Shock, s.named[i].ladder, row[i:])
	}
}

// attribute records each position's P&L in one outcome in its valuation.
func (e engine) attribute(ctx context.Context, s *survey, outcome Outcome) error {
	newTally := func() tally {
		return &attributor{revaluer: newRevaluer(1, s.config.VolTenor), valuations: s.valuations, outcome: outcome}
	}
	return e.run(ctx, s, 1, newTally, func(*block, sums) {})
}

type attributor struct {
	revaluer
	valuations []valuation
	outcome    Outcome
	shock      localShock
}

func (a *attributor) prepare(q *market.Quote) {
	a.shock = newLocalShock(q, a.outcome.Shock, a.outcome.Underlyings)
}

func (a *attributor) add(m *member, _ sums) {
	var pnl [1]sum
	a.revalue(m, a.shock.Shock, a.shock.ladder, pnl[:])
	a.valuations[m.position].stressPnL = pnl[0].value()
}
