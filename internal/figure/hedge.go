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
	"github.com/greekplot/greekplot/internal/figure/diffusion"
	"github.com/greekplot/greekplot/internal/figure/hedge"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/option/terms"
)

// HedgePart is a panel of a hedge, or its ledger.
type HedgePart string

// The parts of a hedge.
const (
	HedgePath        HedgePart = "path"
	HedgeReplication HedgePart = "replication"
	HedgeErrors      HedgePart = "errors"
	HedgeSpread      HedgePart = "spread"
	HedgeLedger      HedgePart = "ledger"
)

// HedgeParts lists every part. By default a hedge shows all but the last.
var HedgeParts = []HedgePart{HedgePath, HedgeReplication, HedgeErrors, HedgeSpread, HedgeLedger}

// Hedging says how a hedge trades, and what is shown of it.
type Hedging struct {
	Rebalances []int // ascending
	Parts      []HedgePart
	Quantity   float64 // of options in the ledger
}

// Shows reports whether any of some parts is shown.
func (h Hedging) Shows(parts ...HedgePart) bool {
	return slices.ContainsFunc(parts, func(p HedgePart) bool { return slices.Contains(h.Parts, p) })
}

// example is the count of trades on the one path that is shown. The middle one
// has a path that is detailed and an error that shows.
func (h Hedging) example() int { return h.Rebalances[(len(h.Rebalances)-1)/2] }

func hedgePanels(s *Spec) int {
	if s.Hedging.Shows(HedgeLedger) {
		return len(s.Hedging.Parts) - 1
	}
	return len(s.Hedging.Parts)
}

// LedgerRows is the number of trades in the ledger, or 0 if there is none.
func (h Hedging) LedgerRows() int {
	if h.Shows(HedgeLedger) {
		return h.example()
	}
	return 0
}

// experiment is as much as the parts need simulated.
func (s *Spec) experiment() hedge.Experiment {
	e := hedge.Experiment{Option: s.context(nil), Seed: s.Simulation.Seed, Paths: s.Simulation.Paths, Drift: s.Simulation.Drift, Rebalances: s.Hedging.Rebalances}
	if !s.Hedging.Shows(HedgeErrors, HedgeSpread) {
		e.Paths, e.Rebalances = 1, []int{s.Hedging.example()}
	}
	return e
}

func checkHedge(s *Spec) *Fault {
	e := s.experiment()
	switch err := hedge.Check(e.Option); {
	case e.Work() > MostValues:
		return fault("paths rebalances", "paths × rebalances is %s and the limit is 200 million; write fewer", words.Fixed(e.Work(), 0))
	case len(e.Rebalances) > MostSeries:
		return fault("rebalances", "the list has more than the limit of %d series; shorten it", MostSeries)
	case s.Hedging.LedgerRows() > MostTableRows:
		return fault("rebalances", "the ledger has %s rows and the limit is 2,000; write fewer rebalances", whole(s.Hedging.LedgerRows()))
	case e.Paths < 2 && s.Hedging.Shows(HedgeErrors, HedgeSpread):
		return fault("paths", "the errors of one path have no spread; write 2 or more, or panels: [path, replication]")
	case err != nil:
		return fault("kind", "%v", err)
	case !s.Base.Has(terms.Vol) || s.Base.Has(terms.Elapsed):
		return fault("kind", "a hedge starts today from a known vol; write vol in base, and no elapsed")
	}
	return nil
}

func (b *builder) hedge(ctx context.Context) error {
	experiment, h := b.experiment(), b.Hedging
	result, err := experiment.Simulate(ctx, b.Jobs, b.Meter)
	if err != nil {
		return err
	}
	option, example := experiment.Option, result.Runs[slices.Index(experiment.Rebalances, h.example())]
	term, _ := b.Base.Find(terms.Time)
	for _, part := range h.Parts {
		if part != HedgeLedger {
			b.Chart.Panels = append(b.Chart.Panels, b.hedgePanel(part, result.Runs, example, terms.Elapsed.Axis(option, term.Unit)))
		}
	}

	stated := []string{driftWording(diffusion.Of(option, experiment.Drift))}
	if h.Shows(HedgePath, HedgeLedger) && !h.Shows(HedgeReplication) {
		stated = append(stated, counted(example.Rebalances, "rebalance"))
	} else if len(result.Runs) == 1 && h.Shows(HedgeErrors) && !h.Shows(HedgeReplication, HedgeSpread) {
		stated = append(stated, trades(example)) // a lone curve has no label
	}
	if h.Shows(HedgeErrors, HedgeSpread) {
		stated = append(stated, counted(experiment.Paths, "path"))
		write := words.Steady([]float64{10 * option.Value()}, 1)
		b.Result.Caption = strings.TrimSpace(fmt.Sprintf(
			"%s Under the risk-neutral drift the discounted mean payoff is %s, with a standard error of %s; the formula gives %s.",
			b.Result.Caption, write(result.MeanPayoff), write(result.StandardError), write(option.Value())))
		b.WriteCSV = b.writeHedgeCSV
	}
	b.Chart.Subtitle = fmt.Sprintf("%s; %s, seed\u00a0%d", b.Chart.Subtitle, strings.Join(stated, ", "), experiment.Seed)
	if h.Shows(HedgeLedger) {
		b.addLedger(experiment.Ledger(example.Example, h.Quantity), cmp.Or(term.Unit, terms.Years))
	} else if b.WriteCSV == nil {
		b.WriteCSV = ledgerCSV(experiment.Ledger(example.Example, 1))
	}
	b.Chart.Subtitle = own(b.Subtitle, b.Chart.Subtitle)
	return nil
}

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

func hedgeNoun(s *Spec) string {
	if slices.Equal(s.Hedging.Parts, HedgeParts[:len(HedgeParts)-1]) {
		return "A simulated delta hedge: one path, and the spread of the final error as rebalancing grows more frequent"
	}
	nouns := map[HedgePart]string{
		HedgePath: "one path of the price", HedgeReplication: "the option beside the portfolio that copies it", HedgeErrors: "the distribution of the final error",
		HedgeSpread: "the spread of the error against the number of trades", HedgeLedger: "a table of the trades and their cost",
	}
	var shown []string
	for _, part := range s.Hedging.Parts {
		shown = append(shown, nouns[part])
	}
	return "A simulated delta hedge: " + diag.And(shown)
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

// writeHedgeCSV follows the paths again, a batch at a time, as only their errors were kept.
func (b *builder) writeHedgeCSV(ctx context.Context, w io.Writer) error {
	const batch = 4096
	e, out := b.experiment(), bufio.NewWriterSize(w, 1<<16)
	out.WriteString("rebalances,path,spot,payoff,portfolio,error\n") // Flush reports any error
	var line []byte
	for _, count := range e.Rebalances {
		for first := 0; first < e.Paths; first += batch {
			finals := make([]hedge.State, min(batch, e.Paths-first))
			if err := e.Finals(ctx, b.Jobs, count, first, finals); err != nil {
				return err
			}
			for i, m := range finals {
				line = append(line[:0], strconv.Itoa(count)+","+strconv.Itoa(first+i+1)...)
				for _, value := range []float64{m.Spot, m.Option, m.Portfolio, m.HedgingError()} {
					line = quantity.Append(append(line, ','), value)
				}
				line = append(line, '\n')
				out.Write(line)
			}
			b.Meter.Advance(len(finals) * (hedge.TradeCost*count + rowCost(hedgeColumns, b.Jobs)))
		}
	}
	return out.Flush()
}

const hedgeColumns = 5

func hedgeWork(s *Spec, csv bool, jobs int) int {
	e := s.experiment()
	total := hedge.TradeCost * int(e.Work())
	if csv {
		total += total + e.Paths*len(e.Rebalances)*rowCost(hedgeColumns, jobs)
	}
	return total
}
