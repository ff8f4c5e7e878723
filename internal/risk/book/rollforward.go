package book

import (
	"cmp"
	"math"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// A rollForward finds the previous day's positions in today's market.
type rollForward struct {
	*Book
	quotes []int32 // today's index for each previous quote, or market.NoQuote
	// Today's options. One may be held twice at two vols, so a position is
	// looked for under its own id first.
	heldByID map[heldOption]int32
	held     map[optionTerms]int32

	standIns    map[int32]*market.Quote // by previous quote
	volChanges  []float64               // by previous quote
	settlements map[lapse]settlement
}

type optionTerms struct {
	holdings.Contract
	underlying int32 // today's index
}

type heldOption struct {
	optionTerms
	id string
}

// A lapse is an expiry before today, of contracts on one of the previous quotes.
type lapse struct {
	underlying int32
	date       holdings.Date
}

type settlement struct {
	spot  float64
	known bool
}

func termsOf(p *holdings.Position, underlying int32) optionTerms {
	terms := optionTerms{p.Contract, underlying}
	terms.Settlement = holdings.UsualSettlement // one day's file may state it and the other's not
	return terms
}

func (b *Book) newRollForward() *rollForward {
	today := b.today
	c := &rollForward{
		Book: b, quotes: matchQuotes(b.previous.Quotes, today.Quotes), settlements: map[lapse]settlement{},
		heldByID: map[heldOption]int32{}, held: make(map[optionTerms]int32, len(today.Positions)),
	}
	for i := range today.Positions {
		p := &today.Positions[i]
		if !p.Type.IsOption() {
			continue
		}
		terms := termsOf(p, p.Underlying)
		if first, held := c.held[terms]; !held {
			c.held[terms] = int32(i)
		} else if today.vols[first] != today.vols[i] {
			c.heldByID[heldOption{terms, p.ID}] = int32(i)
		}
	}
	for i := range b.previous.Positions {
		p := &b.previous.Positions[i]
		if !c.hasLapsed(p) {
			continue
		}
		if _, seen := c.settlements[lapse{p.Underlying, p.Expiry}]; !seen {
			spot, known := b.spotOn(&b.previous.Quotes[p.Underlying], p.Expiry)
			c.settlements[lapse{p.Underlying, p.Expiry}] = settlement{spot, known}
		}
	}
	c.findStandIns()
	c.findVolChanges()
	return c
}

func (c *rollForward) hasLapsed(p *holdings.Position) bool {
	return p.Expiry != 0 && p.Expiry < c.today.AsOf
}

// settlementOf is unknown for a contract that has not lapsed.
func (c *rollForward) settlementOf(p *holdings.Position) settlement {
	if !c.hasLapsed(p) {
		return settlement{}
	}
	return c.settlements[lapse{p.Underlying, p.Expiry}]
}

// matchQuotes pairs quotes by name, where their numbers mean the same thing.
func matchQuotes(previous, today []market.Quote) []int32 {
	index := make(map[string]int32, len(today))
	for i, q := range today {
		index[market.TickerKey(q.Underlying)] = int32(i)
	}
	matches := make([]int32, len(previous))
	for i, then := range previous {
		matches[i] = market.NoQuote
		if at, ok := index[market.TickerKey(then.Underlying)]; ok {
			now := &today[at]
			sameCurrency := now.Currency == then.Currency || now.Currency == "" || then.Currency == ""
			if now.Model == then.Model && now.Asset == then.Asset && sameCurrency {
				matches[i] = at
			}
		}
	}
	return matches
}

// A carried position is one of the previous day's, in today's market.
type carried struct {
	pricer
	fxRatio  float64 // today's exchange rate over the previous one
	lastSpot float64 // the last while it was an option: today's, or that at its expiry
}

// carry fails where today's value needs a quote that the market lacks.
func (c *rollForward) carry(position int32) (today carried, ok bool) {
	p := &c.previous.Positions[position]
	then, settled := &c.previous.Quotes[p.Underlying], c.settlementOf(p)
	q := c.quoteToday(p.Underlying)
	if q == nil && !settled.known {
		return today, false
	}
	quoted := q != nil
	q = cmp.Or(q, then)
	today = carried{newPricer(c.previous.asLeft(p), q, c.today.now(), c.volToday(position)), q.FX / then.FX, q.Spot}
	if p.Type.IsOption() && (q.Asset == bsm.Future || !today.linear) {
		c.keepMonth(&today.pricer, p, q)
	}
	switch {
	case p.Type == holdings.Future:
		today.level, today.slope = c.futureToday(p, q), 0
	case settled.known:
		today.settle(settled.spot, settlesInCash(&p.Contract, q))
		today.lastSpot = settled.spot
	}
	return today, quoted || today.slope == 0
}

// keepMonth keeps an option on the futures month that it had, whichever months are
// held today, unless today's mark has set its vol on another.
func (c *rollForward) keepMonth(today *pricer, p *holdings.Position, q *market.Quote) {
	then := &c.previous.Quotes[p.Underlying]
	month, had := then.Forward(p.Expiry)
	now, has := q.Forward(p.Expiry)
	if !had && !has || then.HasCarry() || has && (had && now.Expiry == month.Expiry || now.From.Source != market.FromExport) && c.quotes[p.Underlying] != market.NoQuote {
		return
	}
	if at, held := c.heldToday(p); held && c.today.origins[at] == impliedVol {
		return
	}
	price := q.Spot
	if had {
		price = c.monthToday(p.Underlying, month.Expiry, month.Price, q.Spot)
	}
	if price > 0 || q.Model == bsm.Bachelier {
		if today.writeOn(price); today.linear {
			today.settle(q.Spot, settlesInCash(&p.Contract, q))
		}
	}
}

// futureToday is a month's own mark. One that is no longer held moves as the
// nearest month that is marked on both days, or else as the spot.
func (c *rollForward) futureToday(p *holdings.Position, q *market.Quote) float64 {
	spot, spotThen := q.Spot, c.previous.Quotes[p.Underlying].Spot
	settled := c.settlementOf(p)
	if settled.known {
		spot = settled.spot
	}
	mark := c.previous.futureMark(p)
	if mark == 0 {
		return spot
	}
	if settled.known {
		return spot + (mark - spotThen)
	}
	return c.monthToday(p.Underlying, p.Expiry, mark, spot)
}

// monthToday moves a month's previous price to today, given today's spot.
func (c *rollForward) monthToday(underlying int32, expiry holdings.Date, price, spot float64) float64 {
	then, now := c.previous.strips[underlying], c.today.strips[c.quotes[underlying]]
	if month, ok := then.nearestShared(now, expiry); ok {
		return now[month] + (price - then[month])
	}
	return spot + (price - c.previous.Quotes[underlying].Spot)
}

// heldToday finds a previous option among today's positions.
func (c *rollForward) heldToday(p *holdings.Position) (position int32, held bool) {
	terms := termsOf(p, c.quotes[p.Underlying])
	if position, held = c.heldByID[heldOption{terms, p.ID}]; held {
		return position, true
	}
	if position, held = c.held[terms]; !held && c.restated[p.Underlying] != 0 {
		terms.Strike = math.Round(100*terms.Strike) / 100 // as exchanges adjust it
		position, held = c.held[terms]
	}
	return position, held
}

func (c *rollForward) warnings() (warnings diag.List) {
	unquoted := make([]int, len(c.quotes))
	unsettled := 0
	for i := range c.previous.Positions {
		switch p := &c.previous.Positions[i]; {
		case c.quoteToday(p.Underlying) == nil:
			if _, ok := c.carry(int32(i)); !ok {
				unquoted[p.Underlying]++
			}
		case c.hasLapsed(p) && !c.settlementOf(p).known:
			unsettled++
		}
	}
	for underlying, count := range unquoted {
		q := &c.previous.Quotes[underlying]
		if count > 0 {
			warnings.Add(q.Pos, "today's market has no row for %s with the same model, asset and currency, so P&L explain leaves out its previous positions (%d); add the row",
				diag.Quote(q.Underlying), count)
		} else if c.spotChangedMonth(int32(underlying)) {
			warnings.Add(q.Pos, "the spot of %s is one futures month on the previous day and another today, so P&L explain takes the spread between them for a move; give each month its own market row",
				diag.Quote(q.Underlying))
		}
	}
	if unsettled > 0 {
		warnings.Add(diag.Pos{}, "P&L explain settles the previous positions that expired before %s (%d) at today's spot, as no file has their own day's; add its closes to `history`", c.today.AsOf, unsettled)
	}
	return warnings
}

// spotChangedMonth reports a roll in which the spot rolled too.
func (c *rollForward) spotChangedMonth(underlying int32) bool {
	at := c.quotes[underlying]
	then, now := c.previous.strips[underlying], c.today.strips[at]
	_, shared := then.nearestShared(now, 0)
	return at != market.NoQuote && !shared && then.hasMark(c.previous.Quotes[underlying].Spot) && now.hasMark(c.today.Quotes[at].Spot)
}
