package figure

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/figure/hedge"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/option/terms"
)

const hedgePanels = 4

func (b *builder) hedge(ctx context.Context) error {
	experiment := b.Hedge
	experiment.Option = b.context(nil)
	result, err := experiment.Simulate(ctx, b.Jobs, b.Meter)
	if err != nil {
		return err
	}
	runs := slices.SortedFunc(slices.Values(result.Runs), func(a, b hedge.Run) int { return a.Rebalances - b.Rebalances })
	// The middle count has a path that is detailed and an error that shows.
	example := runs[(len(runs)-1)/2]
	along := func(look int, value func(hedge.State) float64) chart.Curve {
		c := chart.Curve{Look: chart.Look{Index: look}}
		for _, m := range example.Example {
			c.X, c.Y = append(c.X, m.Elapsed), append(c.Y, value(m))
		}
		return c
	}
	option := experiment.Option
	term, _ := b.Base.Find(terms.Time)
	elapsed, prices := terms.Elapsed.Axis(option, term.Unit), chart.Axis{Label: "price units"}
	// Only the errors have a legend, so no other panel takes their colours.
	price, value := along(0, func(m hedge.State) float64 { return m.Spot }), along(0, func(m hedge.State) float64 { return m.Option })
	portfolio := along(1, func(m hedge.State) float64 { return m.Portfolio })
	price.Neutral, value.Neutral, portfolio.Look.Dash = true, true, "dashed"
	b.Chart.Panels = []chart.Panel{
		{
			Title: terms.Spot.Noun(option) + " on one path", X: elapsed, Y: prices, Plot: chart.Lines{Curves: []chart.Curve{price}},
			Marks: []chart.Mark{{Kind: chart.Guide, Horizontal: true, At: option.Strike}},
		},
		{Title: "Option and hedge, " + trades(example), Remarks: []string{"Dashed: hedge"}, X: elapsed, Y: prices, Plot: chart.Lines{Curves: []chart.Curve{value, portfolio}}},
		errorPanel(runs), spreadPanel(runs),
	}
	quantities := []string{terms.Spot.Heading(option), "Value, " + trades(example), "Probability density", "Standard deviation of the error"}
	for i := range b.Chart.Panels {
		p := &b.Chart.Panels[i]
		if b.Bare {
			p.Title, p.Y.Label = "", quantities[i]
		}
		if b.NoGuides {
			p.NoZeroLine, p.Marks = true, slices.DeleteFunc(p.Marks, func(m chart.Mark) bool { return m.Kind == chart.Guide })
		}
	}
	if b.Subtitle == nil {
		b.Chart.Subtitle += fmt.Sprintf("; drift\u00a0%s%%, %s\u00a0paths, seed\u00a0%d", words.Brief(100*experiment.Growth(), terms.Digits), words.Fixed(float64(experiment.Paths), 0), experiment.Seed)
	}
	write := words.Steady([]float64{10 * option.Value()}, 1)
	b.Result.Caption = strings.TrimSpace(fmt.Sprintf(
		"%s Under the risk-neutral drift the discounted mean payoff is %s, with a standard error of %s; the formula gives %s.",
		b.Result.Caption, write(result.MeanPayoff), write(result.StandardError), write(option.Value())))
	b.WriteCSV = func(_ context.Context, w io.Writer) error { return writeHedgeCSV(w, result) }
	return nil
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
		width := max(2.15*run.Spread*math.Pow(float64(len(run.Finals)), -0.2), reach/200)
		errors := slices.DeleteFunc(run.Errors(), func(e float64) bool { return math.Abs(e) > 2*reach })
		for j := range errors {
			errors[j] += width / 2 // centres a bin on zero
		}
		counts, start := chart.Histogram(errors, width)
		rank := len(runs) - 1 - i
		c := chart.Curve{Label: []string{trades(run)}, Look: chart.Look{Index: rank, Ordered: true, Shade: float64(rank) / float64(max(1, len(runs)-1))}}
		for bin, count := range slices.Concat([]float64{0}, counts, []float64{0}) {
			c.X, c.Y = append(c.X, start+float64(bin-1)*width), append(c.Y, count/width/float64(len(run.Finals)))
		}
		plot.Curves = append(plot.Curves, c)
	}
	return chart.Panel{
		Title: "Distribution of the final error", Plot: plot,
		X: chart.Axis{Label: "Portfolio less payoff (price units)", Range: &chart.Interval{Low: -reach, High: reach}}, Y: chart.Axis{Label: "probability density"},
	}
}

func spreadPanel(runs []hedge.Run) chart.Panel {
	law, last := chart.Curve{Neutral: true}, runs[len(runs)-1]
	for _, count := range []float64{float64(runs[0].Rebalances) / 1.6, float64(last.Rebalances) * 1.6} {
		law.X, law.Y = append(law.X, count), append(law.Y, last.Spread*math.Sqrt(float64(last.Rebalances)/count))
	}
	var simulated []chart.Mark
	for _, run := range runs {
		if run.Spread > 0 {
			simulated = append(simulated, chart.Mark{Kind: chart.Dot, At: float64(run.Rebalances), Y: run.Spread, Label: words.Brief(run.Spread, 3)})
		}
	}
	return chart.Panel{
		Title: `Its standard deviation, and a $1/\sqrt{n}$ line`, Plot: chart.Lines{Curves: []chart.Curve{law}}, Marks: simulated,
		X: chart.Axis{Label: "Rebalances, $n$", Log: true}, Y: chart.Axis{Label: "price units", Log: true},
	}
}

func writeHedgeCSV(w io.Writer, result *hedge.Result) error {
	out := bufio.NewWriter(w)
	out.WriteString("rebalances,path,spot,payoff,portfolio,error\n") // Flush reports any error
	for _, run := range result.Runs {
		for path, m := range run.Finals {
			line := []byte(strconv.Itoa(run.Rebalances) + "," + strconv.Itoa(path+1))
			for _, value := range []float64{m.Spot, m.Option, m.Portfolio, m.HedgingError()} {
				line = quantity.Append(append(line, ','), value)
			}
			out.Write(append(line, '\n'))
		}
	}
	return out.Flush()
}
