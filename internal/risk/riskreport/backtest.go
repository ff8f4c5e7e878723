package riskreport

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/report"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/risk/book"
)

func (c *composer) backtest() {
	if c.Trend == nil || len(c.Trend.Backtests) == 0 {
		return
	}
	first := c.Trend.Backtests[0]
	c.section("Backtest of value at risk")
	lead := "Each night’s VaR is set against the next day’s profit and loss on the same positions. An exception is a loss greater than the VaR. " +
		"The chance is that of at least so many if the VaR is right; under 5% is reason to doubt it."
	if first.Untested > 0 {
		lead += fmt.Sprintf(" Left out: %s whose next result may not be of one day, or predates a rerun.", counted(first.Untested, "night", "nights"))
	}
	t := chart.Table{Keys: 1, Columns: labelled("Confidence", numeric("Days tested", "Exceptions", "Expected", "Chance")...)}
	for _, test := range c.Trend.Backtests {
		chance := "<0.1%"
		if p := test.Chance(); p >= 0.001 {
			chance = words.Fixed(100*p, 1) + "%"
		}
		t.Rows = append(t.Rows, chart.TextRow(percent(test.Level), whole(float64(len(test.Days))), whole(float64(len(test.Exceptions()))), cents(test.Expected()), chance))
	}
	start := len(c.blocks) - 1
	c.add(report.Paragraph{Leads: true, Text: lead})
	c.table("Exceptions", "", t)
	c.figure("Each day’s profit and loss, against VaR at "+percent(first.Level), describeExceptions(first), 1, 0.34, c.backtestPanel(first))
	c.blocks = append(c.blocks[:start], report.Group(slices.Clone(c.blocks[start:])))
}

func describeExceptions(test book.Backtest) string {
	const named = 3
	caption := "The line is the loss that the night before gave as its VaR."
	exceptions := test.Exceptions()
	if len(exceptions) == 0 {
		return caption + " No day passed it."
	}
	slices.SortStableFunc(exceptions, func(a, b book.TestedDay) int { return cmp.Compare(a.PnL+a.VaR, b.PnL+b.VaR) })
	var days []string
	for _, d := range exceptions[:min(len(exceptions), named)] {
		days = append(days, fmt.Sprintf("%s (%s against %s)", day(d.Date), whole(d.PnL), whole(-d.VaR)))
	}
	if len(exceptions) > named {
		return caption + " Exceptions are dark. Furthest past it: " + strings.Join(days, ", ") + "."
	}
	return caption + " Exceptions are dark: " + strings.Join(days, ", ") + "."
}

func (c *composer) backtestPanel(test book.Backtest) chart.Panel {
	const halfBar, fewestDays = 0.36, 10
	bars := chart.Bars{Bound: chart.Curve{Label: []string{"VaR, " + percent(test.Level)}}}
	for i, d := range test.Days {
		x, tone := float64(d.Date), chart.Gain
		if d.IsException() {
			tone = chart.Loss
		}
		bars.Bars = append(bars.Bars, chart.Bar{X: chart.Interval{Low: x - halfBar, High: x + halfBar}, Value: d.PnL, Tone: tone})
		// The steps meet halfway across a weekend.
		from, to := x-0.5, x+0.5
		if i > 0 {
			from = bars.Bound.X[2*i-1]
		}
		if i+1 < len(test.Days) {
			to = (x + float64(test.Days[i+1].Date)) / 2
		}
		bars.Bound.X, bars.Bound.Y = append(bars.Bound.X, from, to), append(bars.Bound.Y, -d.VaR, -d.VaR)
	}
	dates := chart.Extremes(bars.Bound.X)
	dates.Low, dates.High = min(dates.Low, dates.High-fewestDays)-0.3, dates.High+0.3
	return chart.Panel{X: chart.Axis{Dates: true, Range: &dates}, Y: c.moneyAxis(), Plot: bars}
}
