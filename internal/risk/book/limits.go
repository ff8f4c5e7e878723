package book

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// Breaches counts the limit results that are breached.
func (r *Risk) Breaches() int {
	if met := slices.IndexFunc(r.Limits, func(l LimitResult) bool { return !l.Breached }); met >= 0 {
		return met
	}
	return len(r.Limits)
}

// HeadlineLimits returns the results that a reader needs: every breach, and the
// tightest group of each limit that is met.
func (r *Risk) HeadlineLimits() []LimitResult {
	return slices.DeleteFunc(slices.Clone(r.Limits), func(l LimitResult) bool { return !l.Breached && !l.Tightest })
}

func (e engine) applyLimits(ctx context.Context, b *Book, today *survey, r *Risk) ([]LimitResult, error) {
	var results []LimitResult
	for _, limit := range b.config.Limits {
		segments, err := e.segmentsUnder(ctx, limit, today, r)
		if err != nil {
			return nil, err
		}
		var own []LimitResult
		for i := range segments {
			own = append(own, limit.applyTo(&segments[i], r.VaR))
		}
		if own == nil {
			own = append(own, b.applyToNothing(limit))
		}
		slices.SortStableFunc(own, tighterFirst)
		own[0].Tightest = true
		results = append(results, own...)
	}
	slices.SortStableFunc(results, tighterFirst)
	return results, nil
}

func (l Limit) applyTo(s *Segment, v *VaR) LimitResult {
	group, value := s.Name, math.NaN()
	if l.Per == Total {
		group = ""
	}
	if at := slices.IndexFunc(s.Tails, func(t Tail) bool { return t.Level == l.Level }); !l.Measure.IsTail() {
		value = s.Measure(l.Measure)
	} else if at >= 0 && l.Measure == Shortfall {
		value = s.Tails[at].Shortfall
	} else if at >= 0 {
		value = s.Tails[at].VaR
	}
	result := l.apply(group, value)
	// What is known may be enough for a breach.
	if why := l.whyUnknown(s, v); why != "" && (!result.Breached || math.IsNaN(value)) {
		result = l.apply(group, math.NaN())
		result.Unknown = why
	}
	return result
}

func (l Limit) apply(group string, value float64) LimitResult {
	var results []LimitResult
	for kind, bound := range [...]*float64{Min: l.Min, Max: l.Max, MaxAbs: l.MaxAbs} {
		if bound == nil {
			continue
		}
		result := LimitResult{Measure: l.Measure, Per: l.Per, Underlying: l.Underlying, Level: l.Level, Group: group, Value: value, Kind: BoundKind(kind), Bound: *bound}
		amount, ceiling := result.asCeiling()
		result.Use, result.Breached = use(amount, ceiling), !(amount <= ceiling) // NaN breaches
		results = append(results, result)
	}
	return slices.MinFunc(results, tighterFirst)
}

// asCeiling restates the comparison as amount ≤ ceiling.
func (l LimitResult) asCeiling() (amount, ceiling float64) {
	switch l.Kind {
	case Min:
		return -l.Value, -l.Bound
	case MaxAbs:
		return math.Abs(l.Value), l.Bound
	}
	return l.Value, l.Bound
}

// use rises with amount and is 1 at the ceiling, whichever side of 0 that is.
func use(amount, ceiling float64) float64 {
	switch {
	case math.IsNaN(amount):
		return amount
	case ceiling > 0:
		return max(0, amount/ceiling)
	case amount < 0:
		return math.Abs(ceiling / amount)
	case amount <= ceiling:
		return 1 // both are 0
	}
	return math.Inf(1)
}

func tighterFirst(a, b LimitResult) int {
	if a.Breached != b.Breached {
		if a.Breached {
			return -1
		}
		return 1
	}
	// cmp puts NaN first.
	return cmp.Or(cmp.Compare(-a.Use, -b.Use), cmp.Compare(a.headroom(), b.headroom()))
}

func (l LimitResult) headroom() float64 {
	amount, ceiling := l.asCeiling()
	return ceiling - amount
}
