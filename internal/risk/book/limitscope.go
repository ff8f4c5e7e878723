package book

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
)

// segmentsUnder finds the groups that a limit applies to.
func (e engine) segmentsUnder(ctx context.Context, limit Limit, whole *survey, r *Risk) ([]Segment, error) {
	if limit.Underlying == "" {
		return [...][]Segment{Total: {r.Totals}, PerUnderlying: r.ByUnderlying, PerBook: r.ByBook}[limit.Per], nil
	}
	meant, count, name := make([]bool, len(whole.day.Quotes)), 0, ""
	for i := range meant {
		if q := &whole.day.Quotes[i]; whole.stress.byUnderlying[i] != nil && isMeant(q, limit.Underlying) {
			meant[i], count, name = true, count+1, q.Underlying
		}
	}
	switch {
	case count == 0:
		return nil, nil
	case count == 1 && limit.Per != PerBook:
		at := slices.IndexFunc(r.ByUnderlying, func(s Segment) bool { return s.Name == name })
		return r.ByUnderlying[at : at+1], nil
	}
	// A future's months together, or one name in each book, are sums that the report lacks.
	d := *whole.day
	d.blocks = slices.DeleteFunc(slices.Clone(d.blocks), func(b block) bool { return !meant[b.underlying] })
	e.meter = nil
	part, err := e.survey(ctx, &d, whole.config)
	if err == nil && whole.past != nil && limit.Measure.IsTail() {
		err = e.replay(ctx, part, whole.past)
	}
	if err != nil {
		return nil, err
	}
	if part.only = meant; limit.Per == PerBook {
		return part.byBook(), nil
	}
	total := part.totals()
	total.Name = limit.Underlying
	return []Segment{total}, nil
}

// whyUnknown says why a limit on a group cannot be taken as met, or is empty.
func (l Limit) whyUnknown(s *Segment, v *VaR) string {
	switch {
	case !l.Measure.IsTail():
	case v == nil:
		return "there is no history of closes; name one with `history`"
	case tailDays(len(v.Days), l.Level).Cmp(big.NewRat(1, 1)) < 0:
		return fmt.Sprintf("the history is too short for that level (daily returns: %d); add earlier closes", len(v.Days))
	case s.Unseen != "":
		return diag.Quote(s.Unseen) + " lacks most of its history; add its closes, or name a `proxy` in the market file"
	}
	return ""
}

// applyToNothing keeps a limit in view when it has no group. A ticker that no
// day's market knows is more likely a slip than a position that was closed.
func (b *Book) applyToNothing(l Limit) LimitResult {
	isKnown := func(quotes []market.Quote) bool {
		return slices.ContainsFunc(quotes, func(q market.Quote) bool { return isMeant(&q, l.Underlying) })
	}
	group := l.Underlying
	if l.Per == PerBook {
		group = ""
	}
	if l.Underlying == "" || slices.ContainsFunc(b.days(), func(d *day) bool { return isKnown(d.Quotes) }) ||
		slices.ContainsFunc(b.past.Nights, func(n Night) bool { return isKnown(n.Quotes) }) {
		return l.apply(group, 0)
	}
	result := l.apply(group, math.NaN())
	result.Unknown = "neither the book nor its market has that ticker; correct it, or give it a row in the market file"
	return result
}
