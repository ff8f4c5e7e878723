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
	config          *StressConfig
	shifts          rungShifts
	valuations      []valuation // by position
	bases           []float64   // their values again, by leg
	ladders, stress *breakdown
}

func (s *survey) segment(name string, g *groupSum, ladder, stress sums) Segment {
	return Segment{Group: g.group(name), WorstStress: s.config.worst(stress).PnL, Ladder: s.shifts.rungs(ladder)}
}

func (s *survey) totals() Segment {
	var total groupSum
	for i := range s.valuations {
		total.add(&s.valuations[i])
	}
	return s.segment("Total", &total, s.ladders.total, s.stress.total)
}

func (s *survey) byBook() []Segment {
	return s.segments(s.ladders.byBook, s.stress.byBook,
		func(p *holdings.Position) int32 { return p.Book },
		func(book int) string { return s.day.Books[book] })
}

func (s *survey) byUnderlying() []Segment {
	return s.segments(s.ladders.byUnderlying, s.stress.byUnderlying,
		func(p *holdings.Position) int32 { return p.Underlying },
		func(underlying int) string { return s.day.Quotes[underlying].Underlying })
}

func (s *survey) segments(ladders, stress []sums, key func(*holdings.Position) int32, name func(key int) string) []Segment {
	groups := make([]groupSum, len(stress))
	for i := range s.valuations {
		groups[key(&s.day.Positions[i])].add(&s.valuations[i])
	}
	var segments []Segment
	for k := range groups {
		if groups[k].positions > 0 {
			segments = append(segments, s.segment(name(k), &groups[k], ladders[k], stress[k]))
		}
	}
	slices.SortFunc(segments, func(a, b Segment) int { return cmp.Compare(a.Name, b.Name) })
	return segments
}

func (s *survey) byExpiry() []Group {
	var buckets [len(expiryBuckets)]groupSum
	for i := range s.valuations {
		buckets[expiryBucket(&s.day.Positions[i], s.day.AsOf)].add(&s.valuations[i])
	}
	var groups []Group
	for k := range buckets {
		if buckets[k].positions > 0 {
			groups = append(groups, buckets[k].group(expiryBuckets[k].name))
		}
	}
	return groups
}
