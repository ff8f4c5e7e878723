package chain

import (
	"cmp"
	"math"
	"slices"

	"github.com/greekplot/greekplot/bsm"
)

func (r *reader) settleSpots() {
	for i := range r.drafts {
		d := &r.drafts[i]
		d.Underlying = cmp.Or(d.Underlying, r.title.underlying)
		if spot := cmp.Or(r.title.spot, r.Options.Spot); !(d.Spot > 0) && spot > 0 {
			d.Spot = spot
		} else if !(d.Spot > 0) {
			d.Spot = math.NaN()
		}
	}
}

// Reference is the price that the quote's own vols were worked out from, or NaN.
func (q *Quote) Reference() float64 {
	if q.Forward > 0 {
		return q.Forward
	}
	return q.Spot
}

// settleCoinPrices converts the prices of an exchange that quotes options in
// their underlying. No call is then worth more than 1, and no put more than
// strike ÷ price, which on a dear coin no chain in dollars could satisfy.
func (r *reader) settleCoinPrices() {
	const cheapestCoin = 20
	if !r.coin {
		return
	}
	highest := map[string]float64{} // as a share of the bound, by underlying
	for i := range r.drafts {
		if d := &r.drafts[i]; d.Price() > 0 {
			bound := 1.0
			if d.Type == bsm.Put && d.Strike > d.Reference() {
				bound = d.Strike / d.Reference()
			}
			highest[d.Underlying] = max(highest[d.Underlying], d.Price()/bound)
		}
	}
	for i := range r.drafts {
		d := &r.drafts[i]
		switch price := d.Reference(); {
		case highest[d.Underlying] > 1 || d.Strike < cheapestCoin && !(price >= cheapestCoin) || price < cheapestCoin:
		case math.IsNaN(price):
			r.problems.Add(d.Pos, "the prices are in coin, and nothing gives the coin's price; add an underlying_price column")
			return
		default:
			d.Bid, d.Ask, d.Mark, d.Last = d.Bid*price, d.Ask*price, d.Mark*price, d.Last*price
		}
	}
}

// settleVolUnit reads the file's vols as percentages or as fractions, all
// alike: one above 5 is no proof, as deep in the money a fraction may be that.
func (r *reader) settleVolUnit() {
	scale := 1.0
	if !r.volsMarked && r.volsArePercentages() {
		scale = 100
	}
	// Vendors write 0 or 0.00001 where they found no vol.
	const leastVol = 1e-4
	for i := range r.drafts {
		d := &r.drafts[i]
		for _, vol := range []*float64{&d.Vol, &d.BidVol, &d.AskVol} {
			if *vol /= scale; *vol < leastVol {
				*vol = math.NaN()
			}
		}
	}
}

// volsArePercentages asks the prices, and without them goes by size.
func (r *reader) volsArePercentages() bool {
	const mostAsked, highestUsualVol = 60, 3
	var vols []float64
	votes := 0
	for i := range r.drafts {
		d := &r.drafts[i]
		vol := d.Vol
		if !(vol > 0) {
			vol = d.AskVol
		}
		if !(vol > 1e-3) {
			continue
		}
		if vols = append(vols, vol); i%(1+len(r.drafts)/mostAsked) != 0 {
			continue
		}
		option := bsm.Option{Type: d.Type, Spot: d.Reference(), Strike: d.Strike, Time: d.Time}
		if implied, err := option.ImpliedVol(d.Price()); err == nil && implied > 0 && vol > 30*implied {
			votes++
		} else if err == nil && implied > 0 && vol < 3*implied {
			votes--
		}
	}
	slices.Sort(vols)
	return votes > 0 || votes == 0 && len(vols) > 0 && vols[(len(vols)-1)/4] > highestUsualVol
}

// checkSides refuses sides that were told apart by their order alone, if the
// prices say that the order is the other one.
func (r *reader) checkSides() {
	if !r.layout.byPosition {
		return
	}
	right, wrong := 0, 0
	var previous [2]*draft
	for i := range r.drafts {
		d := &r.drafts[i]
		if p := previous[d.Type]; p != nil && p.Time == d.Time {
			if slope := (d.Price() - p.Price()) * (d.Strike - p.Strike); slope > 0 && d.Type == bsm.Put || slope < 0 && d.Type == bsm.Call {
				right++
			} else if slope > 0 || slope < 0 {
				wrong++
			}
		}
		previous[d.Type] = d
	}
	if wrong > 2*right {
		r.problems.Add(r.header.Pos(-1), "the side taken for calls grows dearer with the strike, as puts do; name the columns call_bid, put_bid and so on")
	}
}
