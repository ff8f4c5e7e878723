package book

import (
	"cmp"
	"context"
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

func (e engine) valueAtRisk(ctx context.Context, s *survey, history *market.History, levels []float64) (*VaR, error) {
	total := make(sums, returnCount(history))
	newTally := func() tally { return &replayer{revaluer: newRevaluer(len(total)), history: history} }
	if err := e.run(ctx, s, len(total), newTally, func(_ *block, row sums) { total.merge(row) }); err != nil {
		return nil, err
	}
	days := make([]DayPnL, len(total))
	for i := range days {
		days[i] = DayPnL{Date: history.Dates[i+1], PnL: total[i].value()}
	}
	return summariseDays(days, levels), nil
}

// A replayer applies each past day's move to today's spots.
type replayer struct {
	revaluer
	history *market.History
	ladder  ladder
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
	r.ladder = newLadder(spots)
}

func (r *replayer) add(m *member, row sums) {
	r.revalue(m, Shock{}, r.ladder, row)
}

func summariseDays(days []DayPnL, levels []float64) *VaR {
	ranked := slices.Clone(days)
	slices.SortStableFunc(ranked, func(a, b DayPnL) int { return cmp.Compare(a.PnL, b.PnL) })
	result := &VaR{Days: days, Worst: ranked[:min(worstDaysListed, len(ranked))]}
	for _, level := range levels {
		rank := tailRank(len(days), level)
		var losses sum
		for _, day := range ranked[:rank] {
			losses.add(-day.PnL)
		}
		result.Levels = append(result.Levels, Tail{Level: level, Rank: rank, VaR: 0 - ranked[rank-1].PnL, Shortfall: losses.value() / float64(rank)})
	}
	return result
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
