package riskreport

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/report"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/risk/book"
)

// What the first page has room for.
const (
	limitsOnFirstPage   = 8
	problemsOnFirstPage = 4
	alarmsOnFirstPage   = 3
)

func (c *composer) firstPage() {
	c.add(c.verdict())
	c.listAlarms(alarmsOnFirstPage, 260)
	c.add(c.headlines())
	if c.VolMoves.Material {
		c.note("Value at risk may understate the risk: the history %s, with vega of %s a point.", c.fixedVols(), whole(c.VolMoves.FixedVega))
	}
	c.add(report.Heading{Text: "Totals", Unlisted: true}, report.Table{Table: c.totals()})
	if c.Previous != nil {
		c.note("The changes include trades and expiries. The profit and loss above is that of the previous day’s positions.")
	}
	if limits := c.HeadlineLimits(); len(limits) > 0 {
		c.add(report.Heading{Text: "Limits", Unlisted: true}, report.Table{Table: c.limitTable(limits[:min(len(limits), limitsOnFirstPage)])})
		if len(limits) > limitsOnFirstPage {
			c.note("%s more are listed under “All limits”.", whole(float64(len(limits)-limitsOnFirstPage)))
		}
	}
	c.worstStress()
	c.dataWarnings()
}

func (c *composer) verdict() report.Banner {
	var alarms, details []string
	for _, a := range c.dataAlarms() {
		if alarm := alarmWords[a.Reason]; !slices.Contains(alarms, alarm) {
			alarms = append(alarms, alarm)
		}
	}
	if alarms != nil {
		details = append(details, "The numbers may mislead, for the reasons below.")
	}
	unchecked := 0
	for _, l := range c.Limits {
		if l.Unknown != "" {
			unchecked++
		}
	}
	if breaches := c.Breaches() - unchecked; breaches > 0 {
		alarms = append(alarms, counted(breaches, "LIMIT BREACHED", "LIMITS BREACHED"))
	}
	if unchecked > 0 {
		alarms = append(alarms, counted(unchecked, "LIMIT NOT CHECKED", "LIMITS NOT CHECKED"))
	}
	if len(c.Skipped) > 0 {
		alarms = append(alarms, counted(len(c.Skipped), "ROW SKIPPED", "ROWS SKIPPED"))
		details = append(details, "The numbers below leave out the skipped rows, named under “Data”.")
	}
	details = append(c.limitSentences(), details...)
	if len(c.Warnings) > 0 {
		details = append(details, "The data raised "+counted(len(c.Warnings), "warning", "warnings")+".")
	}
	banner := report.Banner{Verdict: strings.Join(alarms, " · "), Detail: strings.Join(details, " "), Alarm: alarms != nil}
	switch {
	case banner.Alarm:
	case c.Totals.Positions == 0:
		banner.Verdict = "The book has no positions"
	case len(c.Limits) == 0:
		banner.Verdict = "No limits are set"
	default:
		banner.Verdict = "All limits are met"
	}
	return banner
}

func (c *composer) headlines() report.Tiles {
	tile := func(m book.Measure) report.Tile {
		return report.Tile{Label: m.Label(), Value: whole(c.Totals.Measure(m)), Note: c.unit(m)}
	}
	first, last := tile(book.CashDelta), tile(book.Vega)
	if c.Previous != nil {
		first = report.Tile{Label: "Profit and loss", Value: signed(whole(c.Previous.Explain.Total)), Note: "since " + day(c.Previous.AsOf)}
	}
	if c.VaR != nil {
		tail := c.VaR.Levels[0]
		last = report.Tile{Label: "Value at risk, " + percent(tail.Level), Value: whole(tail.VaR), Note: "one-day loss, historical"}
		if c.VolMoves.Material && c.VolMoves.Moved == nil {
			last.Note = "one-day loss, spots only"
		}
	}
	worst := tile(book.WorstStress)
	worst.Note = outcomeName(c.Stress.Worst)
	return report.Tiles{tile(book.MarketValue), first, worst, last}
}

// totalsShown leaves out the measures that merely repeat another.
func (c *composer) totalsShown() []book.Measure {
	repeats := map[book.Measure]bool{book.BetaDelta: !c.hasBetas, book.WeightedVega: c.VolTenor == 0, book.WorstByUnderlying: len(c.ByUnderlying) < 2}
	return slices.DeleteFunc([]book.Measure{
		book.MarketValue, book.CashDelta, book.BetaDelta, book.CashGamma, book.Vega, book.WeightedVega, book.Theta, book.Rho, book.WorstStress, book.WorstByUnderlying,
	}, func(m book.Measure) bool { return repeats[m] })
}

func (c *composer) totals() chart.Table {
	t := chart.Table{Keys: 1, Columns: slices.Concat([]chart.Column{{Header: "Measure"}, {Header: "Unit"}}, numeric(day(c.AsOf)))}
	if c.Previous != nil {
		t.Columns = append(t.Columns, numeric(day(c.Previous.AsOf), "Change")...)
	}
	for _, m := range c.totalsShown() {
		now := c.Totals.Measure(m)
		cells := []string{m.Label(), c.unit(m), cents(now)}
		if c.Previous != nil {
			// The change is that of the printed figures, so the row adds up.
			before := c.Previous.Totals.Measure(m)
			cells = append(cells, cents(before), signed(cents((math.Round(100*now)-math.Round(100*before))/100)))
		}
		t.Rows = append(t.Rows, chart.TextRow(cells...))
	}
	return t
}

func (c *composer) worstStress() {
	const named = 3
	if c.Totals.Positions == 0 {
		return
	}
	worst := c.Stress.Worst
	where := "at " + describeShock(worst.Shock)
	if worst.Name != "" {
		where = "in “" + briefest(worst.Name) + "” (" + describeOutcome(worst, 1) + ")"
	}
	sentence := fmt.Sprintf("The lowest P&L is %s, %s.", whole(worst.PnL), where)
	var losers []string
	for _, s := range ranked(c.ByUnderlying, func(s book.Segment) float64 { return -s.StressPnL }) {
		if s.StressPnL <= -0.5 && len(losers) < named {
			losers = append(losers, briefest(s.Name)+" ("+whole(s.StressPnL)+")")
		}
	}
	if len(losers) > 0 && len(c.ByUnderlying) > 1 {
		sentence += " The largest losses there are on " + diag.And(losers) + "."
	}
	c.add(report.Heading{Text: "Worst stress", Unlisted: true}, report.Paragraph{Text: sentence})
}

// ranked returns items by falling size, and in their own order where that ties.
func ranked[T any](items []T, size func(T) float64) []T {
	// Items may be large, so their places are sorted.
	places, sizes := make([]int, len(items)), make([]float64, len(items))
	for i, item := range items {
		places[i], sizes[i] = i, size(item)
	}
	slices.SortFunc(places, func(a, b int) int { return cmp.Or(cmp.Compare(sizes[b], sizes[a]), a-b) })
	sorted := make([]T, len(items))
	for i, place := range places {
		sorted[i] = items[place]
	}
	return sorted
}
