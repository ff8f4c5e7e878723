package book

import (
	"context"
	"fmt"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
	"github.com/greekplot/greekplot/internal/work"
)

// work is what Analyse does, in the units of a work.Meter.
func (b *Book) work() int {
	common := ladderWidth + b.config.Stress.width()
	total := b.today.cost * (common + 1 + returnCount(b.history))
	if b.previous != nil {
		total += b.previous.cost * (common + explainWidth)
	}
	return total
}

// Analyse works out the report's numbers. It fails only when ctx ends.
func (b *Book) Analyse(ctx context.Context, jobs int, meter *work.Meter) (*Risk, error) {
	e, stress := engine{jobs, meter}, &b.config.Stress
	meter.Plan(b.work())
	meter.Expect(0)
	today, err := e.survey(ctx, b.today, stress)
	if err != nil {
		return nil, err
	}
	r := &Risk{
		AsOf: b.today.AsOf, Currency: b.today.Currency, Stress: stress.results(today.stress.total),
		NonPositions: b.today.NonPositions(), Skipped: b.Skipped(), Inputs: b.Inputs(),
		VolTenor: stress.VolTenor, day: b.today, valuations: today.valuations,
	}
	if err := e.attribute(ctx, today, r.Stress.Worst); err != nil {
		return nil, err
	}
	var vols map[string]float64
	if b.volHistory != nil {
		vols = r.ATMVols()
	}
	var volDays map[string]int
	if returnCount(b.history) > 0 {
		past := &pastMoves{History: b.history, levels: b.config.Levels.Values}
		past.volChanges, volDays = b.volChanges(vols)
		past.isPatchy = slices.ContainsFunc(b.today.HeldQuotes(), func(q market.Quote) bool { return past.lacks(q.Underlying) })
		if err := e.replay(ctx, today, past); err != nil {
			return nil, err
		}
		r.VaR = today.valueAtRisk()
	}
	if err := r.findLargest(ctx, jobs); err != nil {
		return nil, err
	}
	var unbounded diag.List
	summaries := []func(){
		func() { r.Totals = today.totals() },
		func() { r.ByBook = today.byBook() },
		func() { r.ByUnderlying = today.byUnderlying() },
		func() { r.ByExpiry, r.Vegas = today.byExpiry() },
		func() { r.Expiring = r.expiring() },
		func() { r.Vols, r.Notes = b.today.volCounts(), b.today.notes() },
		func() { unbounded = unboundedWarnings(b.today, today.valuations) },
	}
	if err := work.Each(ctx, jobs, len(summaries), func(_, i int) error { summaries[i](); return nil }); err != nil {
		return nil, err
	}
	r.Totals.StressPnL = r.Stress.Worst.PnL // the same sum, to the last bit
	if r.VaR != nil {
		r.VolMoves = r.volMoves(volDays)
	}
	if r.Limits, err = e.applyLimits(ctx, b, today, r); err != nil {
		return nil, err
	}

	if b.previous != nil {
		if r.Previous, r.Warnings, err = e.compare(ctx, b); err != nil {
			return nil, err
		}
	}
	r.Trend = b.trend(r)
	if r.Totals.Positions == 0 {
		r.Warnings.Add(diag.Pos{}, "the book has no positions")
	}
	ofHistory, short := b.checkHistories(r)
	r.Warnings = slices.Concat(r.Warnings, unbounded, short, b.volHistoryWarnings(vols), b.Warnings())
	r.Attention = b.gatherAttention(r, ofHistory)
	b.config.reword(r)
	return r, nil
}

func (e engine) survey(ctx context.Context, d *day, config *StressConfig) (s *survey, err error) {
	s = &survey{day: d, config: config, shifts: ladderShifts(config.Spot.Values)}
	s.valuations, s.bases = make([]valuation, len(d.legs)), make([]float64, len(d.legs))
	if s.ladders, err = e.value(ctx, s); err != nil {
		return nil, err
	}
	return s, e.stress(ctx, s)
}

func (e engine) compare(ctx context.Context, b *Book) (*PreviousDay, diag.List, error) {
	then, err := e.survey(ctx, b.previous, &b.config.Stress)
	if err != nil {
		return nil, nil, err
	}
	previous := &PreviousDay{AsOf: b.previous.AsOf, Totals: then.totals()}
	previous.Totals.StressPnL = previous.Totals.WorstStress
	warnings, err := e.explain(ctx, then, b.newRollForward(), previous)
	return previous, warnings, err
}

// notes states the conventions that matter for what this book holds.
func (d *day) notes() (notes []string) {
	var futures, expiring, bachelier, foreign bool
	for i := range d.Positions {
		p := &d.Positions[i]
		q := &d.Quotes[p.Underlying]
		futures = futures || p.Type == holdings.Future
		expiring = expiring || d.now().hasSettled(&p.Contract)
		bachelier = bachelier || q.Model == bsm.Bachelier
		foreign = foreign || q.FX != 1
	}
	if futures {
		notes = append(notes, "A future has no market value. It is priced at its month's forward or mark, or else at the spot, and a shock moves every month by the same share as the spot.")
	}
	if expiring {
		notes = append(notes, "An option that expires today is worth its payoff and has no optionality left. It counts as cash or, if it is settled by delivery and in the money, as what it delivers at the strike.")
	}
	if d.HoursLeft > 0 {
		notes = append(notes, fmt.Sprintf("The report is as of %g hours before the close, which every option has left on top of its whole days.", d.HoursLeft))
	}
	if bachelier {
		notes = append(notes, "Under the Bachelier model vega is per price unit of vol, a vol shift is scaled by the size of the spot, and VaR applies past price changes instead of returns.")
	}
	if foreign {
		notes = append(notes, "Foreign positions are converted at the day's exchange rates, which stress and VaR hold fixed.")
	}
	return notes
}
