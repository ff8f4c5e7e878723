package figure

import (
	"cmp"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/figure/hedge"
	"github.com/greekplot/greekplot/internal/option/terms"
)

func (b *builder) hedgePanel(part HedgePart, runs []hedge.Run, example hedge.Run, elapsed chart.Axis) (p chart.Panel) {
	along := func(look chart.Look, value func(hedge.State) float64) chart.Curve {
		// Only the errors have a legend, so no other panel takes their colours.
		c := chart.Curve{Look: look, Neutral: look.Index == 0}
		for _, m := range example.Example {
			c.X, c.Y = append(c.X, m.Elapsed), append(c.Y, value(m))
		}
		return c
	}
	option, prices, shown := b.context(nil), chart.Axis{Label: "price units"}, ""
	switch part {
	case HedgePath:
		price := along(chart.Look{}, func(m hedge.State) float64 { return m.Spot })
		p, shown = chart.Panel{
			Title: terms.Spot.Noun(option) + " on one path", X: elapsed, Y: prices, Plot: chart.Lines{Curves: []chart.Curve{price}},
			Marks: []chart.Mark{{Kind: chart.Guide, Horizontal: true, At: option.Strike}},
		}, terms.Spot.Heading(option)
	case HedgeReplication:
		value := along(chart.Look{}, func(m hedge.State) float64 { return m.Option })
		portfolio := along(chart.Look{Index: 1, Dash: "dashed"}, func(m hedge.State) float64 { return m.Portfolio })
		p, shown = chart.Panel{
			Title: "Option and hedge, " + trades(example), Remarks: []string{"Dashed: hedge"}, X: elapsed, Y: prices, Plot: chart.Lines{Curves: []chart.Curve{value, portfolio}},
		}, "Value, "+trades(example)
	case HedgeErrors:
		p, shown = errorPanel(runs), "Probability density"
	case HedgeSpread:
		p, shown = spreadPanel(runs), "Standard deviation of the error"
		// "Its" needs the errors just before.
		if i := slices.Index(b.Hedging.Parts, part); i == 0 || b.Hedging.Parts[i-1] != HedgeErrors {
			p.Title, p.Remarks = shown, []string{`Line: $1/\sqrt{n}$`}
		}
	}
	if b.Bare {
		p.Title, p.Y.Label = "", shown
	}
	if b.NoGuides {
		p.NoZeroLine, p.Marks = true, slices.DeleteFunc(p.Marks, func(m chart.Mark) bool { return m.Kind == chart.Guide })
	}
	return p
}

func trades(run hedge.Run) string { return "$n$ = " + words.Fixed(float64(run.Rebalances), 0) }

func errorPanel(runs []hedge.Run) chart.Panel {
	const spreadsShown = 3
	reach := spreadsShown * slices.MaxFunc(runs, func(a, b hedge.Run) int { return cmp.Compare(a.Spread, b.Spread) }).Spread
	if !(reach > 0) {
		reach = 1
	}
	var plot chart.Lines
	for i, run := range runs {
		// Scott's rule, for a line through the tops of the bins.
		width := max(2.15*run.Spread*math.Pow(float64(len(run.Errors)), -0.2), reach/200)
		errors := slices.DeleteFunc(slices.Clone(run.Errors), func(e float64) bool { return math.Abs(e) > 2*reach })
		for j := range errors {
			errors[j] += width / 2 // centres a bin on zero
		}
		counts, start := chart.Histogram(errors, width)
		rank := len(runs) - 1 - i
		c := chart.Curve{Label: []string{trades(run)}, Look: chart.Look{Index: rank, Ordered: true, Shade: float64(rank) / float64(max(1, len(runs)-1))}}
		for bin, count := range slices.Concat([]float64{0}, counts, []float64{0}) {
			c.X, c.Y = append(c.X, start+float64(bin-1)*width), append(c.Y, count/width/float64(len(run.Errors)))
		}
		plot.Curves = append(plot.Curves, c)
	}
	return chart.Panel{
		Title: "Distribution of the final error", Plot: plot,
		X: chart.Axis{Label: "Portfolio less payoff (price units)", Range: &chart.Interval{Low: -reach, High: reach}}, Y: chart.Axis{Label: "probability density"},
	}
}

func spreadPanel(runs []hedge.Run) chart.Panel {
	squareRoot, last := chart.Curve{Neutral: true}, runs[len(runs)-1]
	for _, count := range []float64{float64(runs[0].Rebalances) / 1.6, float64(last.Rebalances) * 1.6} {
		squareRoot.X, squareRoot.Y = append(squareRoot.X, count), append(squareRoot.Y, last.Spread*math.Sqrt(float64(last.Rebalances)/count))
	}
	var simulated []chart.Mark
	for _, run := range runs {
		if run.Spread > 0 {
			simulated = append(simulated, chart.Mark{Kind: chart.Dot, At: float64(run.Rebalances), Y: run.Spread, Label: words.Brief(run.Spread, 3)})
		}
	}
	return chart.Panel{
		Title: `Its standard deviation, and a $1/\sqrt{n}$ line`, Plot: chart.Lines{Curves: []chart.Curve{squareRoot}}, Marks: simulated,
		X: chart.Axis{Label: "Rebalances, $n$", Log: true}, Y: chart.Axis{Label: "price units", Log: true},
	}
}
