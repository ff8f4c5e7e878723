package book

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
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

// checkSpotsAgainstOptions calls attention to a spot that no share's mark or close bears out, when most of the calls or the
// puts that it puts in the money are marked far under their least value. One stale mark must be further off.
func (b *Book) checkSpotsAgainstOptions() {
	const loneGap = 0.1
	type side struct {
		underlying int32
		isPut      bool
	}
	type evidence struct {
		marked, under int
		worst         *holdings.Position
		least, gap    float64 // of the worst, with the gap as a share of the spot
	}
	d, sides := b.today, map[side]*evidence{}
	var suspects []*evidence
	for i := range d.Positions {
		p := &d.Positions[i]
		if !p.HasPrice || p.Price <= 0 || !p.Type.IsOption() || p.Payoff != bsm.Vanilla || p.Barrier.Exists() {
			continue
		}
		q := &d.Quotes[p.Underlying]
		key, payoff := side{p.Underlying, p.Type == holdings.Put}, q.Spot-p.Strike
		if key.isPut {
			payoff = -payoff
		}
		if payoff <= usualGap*q.Spot || q.Model != bsm.Lognormal {
			continue
		}
		e := sides[key]
		if e == nil {
			e = &evidence{}
			sides[key] = e
		}
		if e.marked++; p.Price >= payoff || p.Expiry <= d.AsOf || market.IsVolatilityIndex(q.Underlying) {
			continue
		}
		c := newPricer(p, q, d.now(), 0)
		if least := c.value(); least > p.Price && differs(q.Spot, q.Spot+least-p.Price, usualGap) {
			if e.under++; e.under == 1 {
				suspects = append(suspects, e)
			}
			if gap := (least - p.Price) / q.Spot; gap > e.gap {
				e.worst, e.least, e.gap = p, least, gap
			}
		}
	}
	if suspects == nil {
		return
	}
	shares := d.shareMarks()
	for _, e := range suspects {
		p := e.worst
		q := &d.Quotes[p.Underlying]
		if _, closed := b.closeOn(q.Underlying, d.AsOf); closed || shares[p.Underlying] != nil || 2*e.under <= e.marked || e.under == 1 && e.gap < loneGap {
			continue
		}
		b.attention.Add(Stale, d.Pos(p), "at a spot of %.10g for %s, option %s is worth at least %.6g, but it is marked at %.10g (such marks: %d); check that the spot and the marks are of one day and in one unit",
			q.Spot, diag.Quote(q.Underlying), diag.Quote(p.ID), e.least, p.Price, e.under)
	}
}
