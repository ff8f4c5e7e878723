package book

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// replaceStaleMarks finds a vol for each option whose mark admits none and whose
// market has none. It returns a problem for each that is left without.
func (d *day) replaceStaleMarks() (bad diag.List) {
	if !slices.Contains(d.origins, staleMark) {
		return nil
	}
	var lenders []int
	for i, origin := range d.origins {
		if origin != staleMark && origin != badRow && origin != noVol && d.vols[i] > 0 {
			lenders = append(lenders, i)
		}
	}
	slices.SortStableFunc(lenders, func(a, b int) int { return compareTerms(&d.Positions[a], &d.Positions[b]) })
	for i, origin := range d.origins {
		if origin != staleMark {
			continue
		}
		p := &d.Positions[i]
		q := &d.Quotes[p.Underlying]
		_, _, remark := resolveVol(p, q, d.now())
		reason, _, _ := strings.Cut(remark, ";")
		payoff := q.Spot - p.Strike
		if p.Type == holdings.Put {
			payoff = -payoff
		}
		lender, found := d.nearestOption(lenders, p)
		c := newPricer(p, q, d.now(), 0)
		var outcome string
		plain := p.Payoff == bsm.Vanilla && c.Knock == bsm.NoKnock
		switch {
		case plain && found && p.Price > payoff:
			d.vols[i] = d.vols[lender]
			outcome = fmt.Sprintf("it takes the vol of %s, the nearest option", diag.Quote(d.Positions[lender].ID))
		case plain && p.Price <= c.value():
			outcome = "it is valued at that bound, with a vol of 0"
		default:
			d.origins[i] = badRow
			bad.Add(d.Pos(p), "position %s: %s", diag.Quote(p.ID), remark)
			continue
		}
		d.Warnings.Add(d.Pos(p), "position %s: %s; %s; check the mark and the spot", diag.Quote(p.ID), reason, outcome)
	}
	return bad
}

func compareTerms(a, b *holdings.Position) int {
	return cmp.Or(cmp.Compare(a.Underlying, b.Underlying), cmp.Compare(a.Expiry, b.Expiry), cmp.Compare(a.Strike, b.Strike))
}

// nearestOption picks from positions in the order of compareTerms the one on p's
// underlying with the nearest expiry, and then the nearest strike.
func (d *day) nearestOption(sorted []int, p *holdings.Position) (position int, found bool) {
	around := func(terms holdings.Position, distance func(*holdings.Position) float64) (nearest int, found bool) {
		at, _ := slices.BinarySearchFunc(sorted, &terms, func(i int, terms *holdings.Position) int { return compareTerms(&d.Positions[i], terms) })
		least := math.Inf(1)
		for _, i := range sorted[max(at-1, 0):min(at+1, len(sorted))] {
			if other := &d.Positions[i]; other.Underlying == p.Underlying && distance(other) < least {
				nearest, least, found = i, distance(other), true
			}
		}
		return nearest, found
	}
	terms := *p
	if position, found = around(terms, func(o *holdings.Position) float64 { return math.Abs(float64(o.Expiry - p.Expiry)) }); !found {
		return 0, false
	}
	terms.Expiry = d.Positions[position].Expiry
	return around(terms, func(o *holdings.Position) float64 {
		if o.Expiry != terms.Expiry {
			return math.Inf(1)
		}
		return math.Abs(o.Strike - p.Strike)
	})
}
