package book

import (
	"slices"

	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// areDifferentBooks tells the plain cases: no account's name is shared, and either
// both name theirs and most holdings differ, or no underlying of several is shared.
func areDifferentBooks(a, b *holdings.Snapshot) bool {
	if len(a.Positions) == 0 || len(b.Positions) == 0 {
		return false
	}
	names := map[string]bool{}
	for _, name := range a.Books {
		names[name] = name != ""
	}
	if slices.ContainsFunc(b.Books, func(name string) bool { return names[name] }) {
		return false
	}
	underlyings := map[string]bool{}
	for _, q := range a.HeldQuotes() {
		underlyings[market.RootKey(q.Underlying)] = true
	}
	if held := b.HeldQuotes(); !slices.ContainsFunc(held, func(q market.Quote) bool { return underlyings[market.RootKey(q.Underlying)] }) && len(held)+len(underlyings) > 2 {
		return true
	}
	// An account that was renamed still holds what it did.
	return !slices.Contains(a.Books, "") && !slices.Contains(b.Books, "") && 2*sharedHoldings(a, b) < min(len(a.Positions), len(b.Positions))
}

// sharedHoldings counts b's positions that a has too, in the same quantity.
func sharedHoldings(a, b *holdings.Snapshot) (count int) {
	type holding struct {
		underlying string
		lot
	}
	holdingOf := func(s *holdings.Snapshot, p *holdings.Position) holding {
		return holding{s.Quotes[p.Underlying].Underlying, lot{p.Type, p.Expiry, p.Strike, p.Quantity * p.Multiplier}}
	}
	held := map[holding]bool{}
	for i := range a.Positions {
		held[holdingOf(a, &a.Positions[i])] = true
	}
	for i := range b.Positions {
		if held[holdingOf(b, &b.Positions[i])] {
			count++
		}
	}
	return count
}
