package riskreport

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/report"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/risk/book"
)

func toneOf(amount float64) chart.Tone {
	if amount < 0 {
		return chart.Loss
	}
	return chart.Gain
}

func (c *composer) explain() {
	if c.Previous == nil {
		return
	}
	const halfWidth = 0.33
	explain := c.Previous.Explain
	panel, bars := chart.Panel{Y: c.moneyAxis()}, chart.Bars{Linked: true}
	add := func(name string, base, amount float64, tone chart.Tone) {
		at := float64(len(bars.Bars))
		panel.X.Categories = append(panel.X.Categories, name)
		bars.Bars = append(bars.Bars, chart.Bar{
			X: chart.Interval{Low: at - halfWidth, High: at + halfWidth}, Base: base, Value: base + amount, Tone: tone, Text: signed(whole(amount)),
		})
	}
	running := 0.0
	for cause, amount := range explain.Parts {
		if !explain.Shows(book.Cause(cause)) {
			continue
		}
		add(words.UpperFirst(book.Cause(cause).String()), running, amount, toneOf(amount))
		running += amount
	}
	add("Total", 0, explain.Total, chart.Neutral)
	panel.Plot = bars

	c.section("Profit and loss explained")
	c.figure("From "+day(c.Previous.AsOf)+" to "+day(c.AsOf), fmt.Sprintf(
		"The previous day’s positions, revalued in today’s market, changed by %s, of which the Greeks and exchange rates leave %s unexplained. Today’s trades are not included.",
		signed(cents(explain.Total)), signed(cents(explain.Parts[book.Unexplained]))), 1, 0.36, panel)
	c.explainByGroup()
}

func (c *composer) valueAtRisk() {
	if c.VaR == nil || c.Totals.Positions == 0 {
		return
	}
	days := c.VaR.Days
	c.section("Value at risk")
	c.add(report.Paragraph{Leads: true, Text: fmt.Sprintf(
		"Today’s book is revalued in full under each of %s, from %s to %s. %s",
		counted(len(days), "daily move in spot", "daily moves in spot"), day(days[0].Date), day(days[len(days)-1].Date), c.volsInVaR())})

	t := chart.Table{Keys: 1, Columns: labelled("Confidence", numeric("Value at risk", "Expected shortfall", "Days in the tail")...)}
	for _, tail := range c.VaR.Levels {
		t.Rows = append(t.Rows, chart.TextRow(percent(tail.Level), cents(tail.VaR), cents(tail.Shortfall), whole(float64(tail.Rank))))
	}
	c.table("One-day losses", "", t)

	const named = 3
	var worst []string
	for _, d := range c.VaR.Worst[:min(len(c.VaR.Worst), named)] {
		worst = append(worst, day(d.Date)+" ("+whole(d.PnL)+")")
	}
	c.figure("The days’ profits and losses", "Days at or beyond the line are dark. Worst: "+strings.Join(worst, ", ")+".", 1, 0.32, c.histogram())
	c.varByGroup()
}

func (c *composer) volsInVaR() string {
	switch {
	case c.VolMoves.Moved == nil && !slices.ContainsFunc(c.Inputs, func(f datafile.File) bool { return f.Role == datafile.VolHistoryFile }):
		return "Vols, rates and exchange rates are held fixed."
	case c.VolMoves.Fixed == nil:
		return "Each option’s vol moves by that day’s change in its underlying’s at-the-money vol. Rates and exchange rates are held fixed."
	}
	return "Each option’s vol moves by that day’s change in its underlying’s at-the-money vol, where that is known. The history " + c.fixedVols() + ". Rates and exchange rates are held fixed."
}

func (c *composer) fixedVols() string {
	const named = 3
	var names []string
	for _, name := range c.VolMoves.Fixed[:min(len(c.VolMoves.Fixed), named)] {
		names = append(names, briefest(name))
	}
	if more := len(c.VolMoves.Fixed) - named; more > 0 {
		names = append(names, counted(more, "other", "others"))
	}
	return "lacks past moves in the vol of " + diag.And(names)
}

// histogram has a bin boundary at the first VaR, so that the tail is whole bins.
func (c *composer) histogram() chart.Panel {
	const bins = 60
	first := c.VaR.Levels[0]
	var beyond []float64 // how much worse than the VaR each day is
	for _, d := range c.VaR.Days {
		beyond = append(beyond, -d.PnL-first.VaR)
	}
	extremes := chart.Extremes(beyond)
	width := math.Max((extremes.High-extremes.Low)/bins, 1)
	counts, start := chart.Histogram(beyond, width)
	var bars chart.Bars
	for i, count := range counts {
		right, tone := -first.VaR-start-float64(i)*width, chart.Gain
		if right < -first.VaR+width/2 {
			tone = chart.Loss
		}
		bars.Bars = append(bars.Bars, chart.Bar{X: chart.Interval{Low: right - 0.94*width, High: right - 0.06*width}, Value: count, Tone: tone})
	}
	x := c.moneyAxis()
	x.Label = strings.TrimSuffix("Profit and loss, "+x.Label, ", ")
	return chart.Panel{
		X: x, Y: chart.Axis{Label: "days"}, Plot: bars,
		Marks: []chart.Mark{{Kind: chart.Line, At: -first.VaR, Label: "VaR, " + percent(first.Level)}},
	}
}
