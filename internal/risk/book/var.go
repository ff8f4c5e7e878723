package book

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/market"
)

const worstDaysListed = 10

func returnCount(history *market.History) int {
	if history == nil {
		return 0
	}
	return max(0, len(history.Dates)-1)
}

// pastMoves is what VaR replays.
type pastMoves struct {
	*market.History
	volChanges map[string][]float64 // by underlying, for those that have any
	levels     []float64
	isPatchy   bool // some name lacks most days
}

// replay gives the survey its P&L on each past day.
func (e engine) replay(ctx context.Context, s *survey, past *pastMoves) (err error) {
	days := returnCount(past.History)
	s.past = past
	s.replayed, err = e.breakDown(ctx, s, days, func() tally {
		return &replayer{revaluer: newRevaluer(days, 0), history: past, scratch: [2][]float64{make([]float64, days), make([]float64, days)}}
	})
	if err == nil {
		s.tail = worstFirst(s.replayed.total.values())[:tailRank(days, past.levels[0])]
	}
	return err
}

// A replayer applies each past day's moves to today's spots and vols.
type replayer struct {
	revaluer
	history   *pastMoves
	ladder    ladder
	movesVols bool
	sides     [3]volDays
	scratch   [2][]float64
}

func (r *replayer) prepare(q *market.Quote) {
	closes := r.history.Closes[q.Underlying]
	spots := make([]float64, len(closes)-1)
	for i := range spots {
		if q.Model == bsm.Bachelier {
			// A ratio means nothing for a price that can pass through zero.
			spots[i] = q.Spot + (closes[i+1] - closes[i])
		} else {
			spots[i] = q.Spot * (closes[i+1] / closes[i])
		}
	}
	changes := r.history.volChanges[q.Underlying]
	if r.ladder, r.movesVols = newLadder(spots), changes != nil; r.movesVols {
		r.sides = splitByVolChange(spots, changes)
	}
}

func (r *replayer) add(m *member, row sums) {
	if !r.movesVols || m.linear {
		r.revalue(m, Shock{}, r.ladder, row)
		return
	}
	for k := range r.sides {
		side := &r.sides[k]
		if len(side.days) == 0 {
			continue
		}
		values := r.values[:len(side.days)]
		m.valuesOn(side, values, r.scratch)
		for i, day := range side.days {
			if side.changes[i] != 0 || side.spots.spots[i] != m.Spot {
				row[day].add(m.size * (values[i] - *m.base))
			}
		}
	}
}

// worstFirst orders the days by their P&L.
func worstFirst(pnls []float64) []int {
	days := make([]int, len(pnls))
	for i := range days {
		days[i] = i
	}
	slices.SortStableFunc(days, func(a, b int) int { return cmp.Compare(pnls[a], pnls[b]) })
	return days
}

func (s *survey) valueAtRisk() *VaR {
	pnls := s.replayed.total.values()
	result := &VaR{Days: make([]DayPnL, len(pnls))}
	for i, pnl := range pnls {
		result.Days[i] = DayPnL{Date: s.past.Dates[i+1], PnL: pnl}
	}
	for _, day := range worstFirst(pnls)[:min(worstDaysListed, len(pnls))] {
		result.Worst = append(result.Worst, result.Days[day])
	}
	result.Levels = tailsOf(pnls, s.past.levels)
	return result
}

// tailsOf sorts pnls. A day that is undefined makes every tail so.
func tailsOf(pnls, levels []float64) (tails []Tail) {
	slices.Sort(pnls)
	for _, level := range levels {
		rank := tailRank(len(pnls), level)
		var losses sum
		for _, pnl := range pnls[:rank] {
			losses.add(-pnl)
		}
		tail := Tail{Level: level, Rank: rank, VaR: 0 - pnls[rank-1], Shortfall: losses.value() / float64(rank)}
		if math.IsNaN(pnls[0]) {
			tail.VaR = math.NaN()
		}
		tails = append(tails, tail)
	}
	return tails
}

// tailShare is a group's mean loss on the days of the whole book's first shortfall.
func (s *survey) tailShare(row sums) float64 {
	var losses sum
	for _, day := range s.tail {
		losses.add(-row[day].value())
	}
	return losses.value() / float64(len(s.tail))
}

// unseen names the largest of a group's underlyings that have returns for under
// half of the days, if together they are a material part of it.
func (s *survey) unseen(holds func(*block) bool) (name string) {
	lacking := map[string]float64{}
	var total, lacked float64
	for i := range s.day.blocks {
		if b := &s.day.blocks[i]; holds(b) {
			size, underlying := s.sizeOf(b), s.day.Quotes[b.underlying].Underlying
			if total += size; s.past.lacks(underlying) {
				if lacking[underlying], lacked = lacking[underlying]+size, lacked+size; lacking[underlying] > lacking[name] {
					name = underlying
				}
			}
		}
	}
	if lacked < materialShare*total {
		return ""
	}
	return name
}

func (p *pastMoves) lacks(underlying string) bool {
	covered := p.Coverage[underlying]
	return 2*(covered.Own+covered.Proxied) < returnCount(p.History)
}

// sizeOf is about what a block's positions, unnetted, make or lose on a move of 10%.
func (s *survey) sizeOf(b *block) float64 {
	var size sum
	for i := b.start; i < b.end; i++ {
		exposure := &s.valuations[s.day.legs[i].position].exposure
		size.addFinite(math.Abs(exposure[CashDelta])/10 + math.Abs(exposure[CashGamma])/2)
	}
	return size.value()
}

// tailDays is days × (1 - level), with level as the decimal that was written.
// In floating point 500 × (1 - 0.99) is just above 5, and would round up to 6.
func tailDays(days int, level float64) *big.Rat {
	written, _ := new(big.Rat).SetString(strconv.FormatFloat(level, 'f', 14, 64))
	share := new(big.Rat).Sub(big.NewRat(1, 1), written)
	return share.Mul(share, big.NewRat(int64(days), 1))
}

// tailRank is tailDays rounded up, and at least 1.
func tailRank(days int, level float64) int {
	tail := tailDays(days, level)
	rank := int(new(big.Int).Quo(tail.Num(), tail.Denom()).Int64())
	if !tail.IsInt() {
		rank++
	}
	return max(1, rank)
}
