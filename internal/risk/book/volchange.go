package book

import (
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/market"
)

// volToday is the vol at which today's book holds the same option. One that is
// no longer held takes its underlying's change in vol.
func (c *rollForward) volToday(position int32) float64 {
	p, vol := &c.previous.Positions[position], c.previous.vols[position]
	if !p.Type.IsOption() || c.today.now().hasSettled(&p.Contract) {
		return vol // a payoff does not depend on it
	}
	if at, held := c.heldToday(p); held {
		return c.today.vols[at]
	}
	q := c.quoteToday(p.Underlying)
	origin := c.previous.origins[position]
	if quoted, ok := q.VolAt(p.Expiry, p.Strike); ok && (origin == marketVol || origin == fallbackVol || origin == chainVol && q.HasSmile()) {
		return quoted
	}
	return max(0, vol+c.volChanges[p.Underlying])
}

// findVolChanges takes each underlying's change from the market files, else from
// the options held on both days, else from those nearest the money on each.
func (c *rollForward) findVolChanges() {
	c.volChanges = make([]float64, len(c.quotes))
	unstated := map[int32][]float64{}
	for i, at := range c.quotes {
		if at == market.NoQuote {
			continue
		}
		if then, now := &c.previous.Quotes[i], &c.today.Quotes[at]; then.HasVol && now.HasVol {
			c.volChanges[i] = now.Vol - then.Vol
		} else {
			unstated[int32(i)] = nil
		}
	}
	if len(unstated) == 0 {
		return
	}
	for i := range c.previous.Positions {
		p := &c.previous.Positions[i]
		if changes, wanted := unstated[p.Underlying]; wanted && c.previous.showsVol(i) {
			if at, held := c.heldToday(p); held && c.today.showsVol(int(at)) {
				unstated[p.Underlying] = append(changes, c.today.vols[at]-c.previous.vols[i])
			}
		}
	}
	then, now := c.previous.nearestTheMoney(), c.today.nearestTheMoney()
	for underlying, changes := range unstated {
		before, wasHeld := then[underlying]
		after, isHeld := now[c.quotes[underlying]]
		if n := len(changes); n > 0 {
			slices.Sort(changes)
			c.volChanges[underlying] = (changes[n/2] + changes[(n-1)/2]) / 2
		} else if wasHeld && isHeld {
			c.volChanges[underlying] = c.today.vols[after] - c.previous.vols[before]
		}
	}
}

// showsVol reports whether a position's vol tells of its underlying's. In an
// option's last week it is mostly noise.
func (d *day) showsVol(i int) bool {
	return d.Positions[i].Expiry-d.AsOf > week && d.vols[i] > 0 && d.origins[i] != staleMark
}

// nearestTheMoney picks an option on each underlying, if one is so near that skew matters little.
func (d *day) nearestTheMoney() map[int32]int {
	const reach = 0.1 // of the spot
	distance := func(i int) float64 {
		return math.Abs(d.Positions[i].Strike/d.Quotes[d.Positions[i].Underlying].Spot - 1)
	}
	nearest := map[int32]int{}
	for i := range d.Positions {
		if !d.showsVol(i) || !(distance(i) <= reach) {
			continue
		}
		if best, found := nearest[d.Positions[i].Underlying]; !found || distance(i) < distance(best) {
			nearest[d.Positions[i].Underlying] = i
		}
	}
	return nearest
}
