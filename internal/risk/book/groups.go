package book

import (
	"cmp"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/risk/holdings"
)

type groupSum struct {
	positions int
	exposure  [len(Exposure{})]sum
	stressPnL sum
}

func (g *groupSum) add(v *valuation) {
	g.positions++
	for m, amount := range &v.exposure {
		g.exposure[m].addFinite(amount)
	}
	g.stressPnL.add(v.stressPnL)
}

func (g *groupSum) group(name string) Group {
	return Group{Name: name, Positions: g.positions, Exposure: Exposure(sums(g.exposure[:]).values()), StressPnL: g.stressPnL.value()}
}

var expiryBuckets = [...]struct {
	name    string
	lastDay holdings.Date
}{
	{"Up to 1 week", 7},
	{"1 week to 1 month", 31},
	{"1 to 3 months", 92},
	{"3 to 6 months", 184},
	{"6 months to 1 year", 366},
	{"1 to 2 years", 731},
	{"Over 2 years", math.MaxInt32},
	{name: "No expiry"},
}

func expiryBucket(p *holdings.Position, asOf holdings.Date) int {
	if p.Expiry == 0 {
		return len(expiryBuckets) - 1
	}
	bucket := 0
	for p.Expiry-asOf > expiryBuckets[bucket].lastDay {
		bucket++
	}
	return bucket
}

// A survey is a day valued and stressed.
type survey struct {
	day             *day
	only            []bool // by underlying, if the day's blocks are those of a few
	config          *StressConfig
	shifts          rungShifts
	valuations      []valuation // by position
	bases           []float64   // their values again, by leg
	ladders, stress *breakdown
	worstCells      []sum // by book: each underlying's own, added up

	// These are set if the past has been replayed.
	past     *pastMoves
	replayed *breakdown
	tail     []int // the days of the first shortfall
}

func (s *survey) segment(name string, g *groupSum, of part, holds func(*block) bool, worstCells float64) Segment {
	ladder, worst := of(s.ladders), s.config.worst(of(s.stress))
	segment := Segment{
		Group: g.group(name), WorstStress: worst.PnL, Worst: worst, WorstByUnderlying: worstCells, Ladder: s.shifts.rungs(ladder),
		BetaDelta: ladder[betaDeltaAt].value(), WeightedVega: ladder[weightedVegaAt].value(),
	}
	if s.past != nil {
		segment.Tails, segment.TailShare = tailsOf(of(s.replayed).values(), s.past.levels), s.tailShare(of(s.replayed))
		if s.past.isPatchy {
			segment.Unseen = s.unseen(holds)
		}
	}
	return segment
}

// groupSums adds up the positions by a key below count.
func (s *survey) groupSums(count int, key func(*holdings.Position) int32) []groupSum {
	groups := make([]groupSum, count)
	for i := range s.valuations {
		if p := &s.day.Positions[i]; s.only == nil || s.only[p.Underlying] {
			groups[key(p)].add(&s.valuations[i])
		}
	}
	return groups
}

func (s *survey) totals() Segment {
	var worstCells sum
	for _, row := range s.stress.byUnderlying {
		if row != nil {
			worstCells.add(s.config.worstCell(row))
		}
	}
	total := s.groupSums(1, func(*holdings.Position) int32 { return 0 })
	return s.segment("Total", &total[0], wholeBook, func(*block) bool { return true }, worstCells.value())
}

func (s *survey) byBook() []Segment {
	groups := s.groupSums(len(s.day.Books), func(p *holdings.Position) int32 { return p.Book })
	return segments(groups, func(k int) Segment {
		return s.segment(s.day.Books[k], &groups[k], ofBook(k), func(b *block) bool { return int(b.book) == k }, s.worstCells[k].value())
	})
}

func (s *survey) byUnderlying() []Segment {
	groups := s.groupSums(len(s.day.Quotes), func(p *holdings.Position) int32 { return p.Underlying })
	return segments(groups, func(k int) Segment {
		holds := func(b *block) bool { return int(b.underlying) == k }
		return s.segment(s.day.Quotes[k].Underlying, &groups[k], ofUnderlying(k), holds, s.config.worstCell(s.stress.byUnderlying[k]))
	})
}

func segments(groups []groupSum, segment func(key int) Segment) (segments []Segment) {
	for k := range groups {
		if groups[k].positions > 0 {
			segments = append(segments, segment(k))
		}
	}
	slices.SortFunc(segments, func(a, b Segment) int { return cmp.Compare(a.Name, b.Name) })
	return segments
}

// moneynessEdges divide the strikes, as shares of the spot. A strike on an edge goes toward the money.
var moneynessEdges = [...]float64{0.8, 0.9, 0.97, 1.03, 1.1, 1.2}

// MoneynessNames names the buckets of a VegaRow, by the strike as a share of the spot.
func MoneynessNames() []string {
	return []string{"Under 80%", "80–90%", "90–97%", "97–103%", "103–110%", "110–120%", "Over 120%"}
}

func moneynessBucket(strike, spot float64) (bucket int) {
	share := 1 + (strike-spot)/math.Abs(spot)
	share -= math.Copysign(1e-12, share-1)
	for bucket < len(moneynessEdges) && share > moneynessEdges[bucket] {
		bucket++
	}
	return bucket
}

func (s *survey) byExpiry() (groups []Group, vegas []VegaRow) {
	var buckets [len(expiryBuckets)]groupSum
	var byStrike [len(expiryBuckets)][len(moneynessEdges) + 1]sum
	for i := range s.valuations {
		p, v := &s.day.Positions[i], &s.valuations[i]
		k := expiryBucket(p, s.day.AsOf)
		if buckets[k].add(v); v.exposure[Vega] != 0 {
			byStrike[k][moneynessBucket(p.Strike, s.day.Quotes[p.Underlying].Spot)].addFinite(v.exposure[Vega])
		}
	}
	for k := range buckets {
		if buckets[k].positions > 0 {
			groups = append(groups, buckets[k].group(expiryBuckets[k].name))
		}
		if byStrike[k] != [len(moneynessEdges) + 1]sum{} {
			vegas = append(vegas, VegaRow{expiryBuckets[k].name, sums(byStrike[k][:]).values()})
		}
	}
	return groups, vegas
}
