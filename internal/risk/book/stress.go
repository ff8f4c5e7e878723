package book

import (
	"context"
	"math"

	"github.com/greekplot/greekplot/internal/market"
)

// A stress row has the grid one vol shift after another, then the named scenarios.

func (s *StressConfig) gridSize() int { return len(s.Spot.Values) * len(s.Vol.Values) }

func (s *StressConfig) width() int { return s.gridSize() + len(s.Named) }

// outcome describes the i-th entry of a stress row.
func (s *StressConfig) outcome(row sums, i int) Outcome {
	if i >= s.gridSize() {
		scenario := s.Named[i-s.gridSize()]
		return Outcome{Name: scenario.Name, Shock: scenario.Shock, PnL: row[i].value()}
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

func (e engine) stress(ctx context.Context, s *survey) (*breakdown, error) {
	config := s.config
	return e.breakDown(ctx, s, config.width(), func() tally {
		return &stresser{
			revaluer: newRevaluer(len(config.Spot.Values)),
			config:   config,
			named:    make([]ladder, len(config.Named)),
		}
	})
}

type stresser struct {
	revaluer
	config *StressConfig
	grid   ladder
	named  []ladder
}

func (s *stresser) prepare(q *market.Quote) {
	s.grid = shiftedLadder(q.Spot, s.config.Spot.Values...)
	for i, scenario := range s.config.Named {
		s.named[i] = shiftedLadder(q.Spot, scenario.Spot)
	}
}

func (s *stresser) add(m *member, row sums) {
	for _, shift := range s.config.Vol.Values {
		s.revalue(m, Shock{Vol: shift}, s.grid, row)
		row = row[len(s.grid.spots):]
	}
	for i := range s.named {
		s.revalue(m, s.config.Named[i].Shock, s.named[i], row[i:])
	}
}

// attribute records each position's P&L under one shock in its valuation.
func (e engine) attribute(ctx context.Context, s *survey, shock Shock) error {
	newTally := func() tally { return &attributor{revaluer: newRevaluer(1), valuations: s.valuations, shock: shock} }
	return e.run(ctx, s, 1, newTally, func(*block, sums) {})
}

type attributor struct {
	revaluer
	valuations []valuation
	shock      Shock
	ladder     ladder
}

func (a *attributor) prepare(q *market.Quote) { a.ladder = shiftedLadder(q.Spot, a.shock.Spot) }

func (a *attributor) add(m *member, _ sums) {
	var pnl [1]sum
	a.revalue(m, a.shock, a.ladder, pnl[:])
	a.valuations[m.position].stressPnL = pnl[0].value()
}
