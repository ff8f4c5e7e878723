package figure

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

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
