package book

import (
	"slices"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

func (t *termLoader) attachDividends() error {
	paths, knownOn := t.own.Dividends, t.AsOf
	if paths == nil && t.lender != nil {
		paths, knownOn = t.config.Terms.Dividends, t.lender.AsOf
	}
	if paths == nil {
		return nil
	}
	before := len(t.Loader.Warnings)
	records, files, err := market.ReadDividends(t.Loader, paths, t.Quotes, t.HeldQuotes())
	t.record(files...)
	for at := range int32(len(t.Quotes)) {
		if record := records[at]; record != nil {
			t.schedule(at, record, knownOn)
		}
	}
	if t.own.Dividends == nil {
		t.Loader.Warnings = t.Loader.Warnings[:before] // today has them
	}
	return err
}

// schedule gives a quote its dividends as they were known on a day, and in the snapshot's own shares.
func (t *termLoader) schedule(at int32, record *market.DividendRecord, knownOn holdings.Date) {
	const (
		kept  = 400 // days of past dividends
		large = 0.25
	)
	q, asOf, lastExpiry := &t.Quotes[at], t.AsOf, t.lastExpiry[at]
	name, last := diag.Quote(q.Underlying), record.Dividends[len(record.Dividends)-1]
	t.restateDividends(q, record, knownOn)
	dividends, outlook := record.Project(knownOn, min(max(lastExpiry, knownOn+kept), knownOn+100*daysPerYear))
	dividends = slices.DeleteFunc(slices.Clone(dividends), func(d market.Dividend) bool { return d.ExDate < asOf-kept || d.Amount == 0 })
	yield := q.Yield
	q.Amend().Dividends = market.ScaleDividends(dividends, t.config.sharesFor(q.Underlying, asOf, knownOn))
	q.Yield, q.From.Yield = 0, market.Origin{Source: market.FromDividends, Pos: last.Pos}
	if lastExpiry == 0 {
		return
	}
	upcoming, warned := q.Dividends(asOf, lastExpiry), len(t.Loader.Warnings)
	for _, d := range upcoming {
		if d.Amount >= q.Spot && q.Spot > 0 {
			t.Problems.Add(d.Pos, "a dividend of %.10g is no less than the spot of %s, %.10g; write the cash on one share, in the spot's unit", d.Amount, name, q.Spot)
			return
		} else if d.Amount > large*q.Spot {
			t.warn(d.Pos, "a dividend of %.10g is over a quarter of the spot of %s; check that both are in one unit", d.Amount, name)
			break
		}
	}
	inAYear := 0.0
	for _, d := range q.Dividends(asOf, asOf+daysPerYear) {
		inAYear += d.Amount
	}
	if inAYear > large*q.Spot && len(upcoming) > 0 && len(t.Loader.Warnings) == warned {
		t.warn(last.Pos, "the dividends of %s come to %.0f%% of its spot in a year; check that both are in one unit, and of the same shares", name, 100*inAYear/q.Spot)
	}
	lost := ""
	if yield != 0 {
		lost = ", and no yield"
	}
	switch all := record.Dividends; {
	case outlook == market.Overdue:
		t.warn(last.Pos, "a dividend of %s was due after this one of %s and is not listed, and they are taken to go on; bring the file up to date", name, last.ExDate)
	case outlook == market.Stopped:
		t.warn(last.Pos, "%s has paid nothing since %s, so it is taken to have stopped and its options assume no dividends%s; if it has not, bring the file up to date", name, last.ExDate, lost)
	case outlook == market.NoRhythm && last.ExDate < lastExpiry:
		t.warn(last.Pos, "the dividends of %s show no rhythm, so its options assume none after %s%s; list those that you expect", name, last.ExDate, lost)
	case outlook == market.AsListed && last.Amount > 0 && len(all) > 1 && lastExpiry-last.ExDate > max(week, last.ExDate-all[len(all)-2].ExDate)*5/4:
		t.warn(last.Pos, "the dividends of %s end on %s, but its options run to %s and assume no more; list the rest, or end with an amount of 0", name, last.ExDate, lastExpiry)
	}
}

// restateDividends puts a record in the shares of a day. Amounts are as paid, on the
// shares of their ex-dates, unless the vendor has adjusted them or those after a split show that it has.
func (t *termLoader) restateDividends(q *market.Quote, record *market.DividendRecord, day holdings.Date) {
	all := record.Dividends
	for _, s := range t.config.Splits {
		if !s.isOf(q.Underlying) || !(s.Ratio > 0) {
			continue
		}
		first, _ := slices.BinarySearchFunc(all, s.Date, func(d market.Dividend, date holdings.Date) int { return int(d.ExDate - date) })
		adjusted, restated, factor := record.Adjusted, all[:first], 1/s.Ratio
		switch {
		case s.Date > day && record.Adjusted:
			continue
		case s.Date > day:
			adjusted, restated, factor = false, all[first:], s.Ratio
		case first > 0 && first < len(all):
			adjusted = logGap(all[first-1].Amount, all[first].Amount) < logGap(all[first-1].Amount/s.Ratio, all[first].Amount)
		case first > 0 && adjusted:
			t.warn(all[first-1].Pos, "the dividends of %s are taken to be adjusted for its split of %s; download them again if the file is older", diag.Quote(q.Underlying), s.Date)
		}
		if !adjusted {
			copy(restated, market.ScaleDividends(restated, factor))
		}
	}
}
