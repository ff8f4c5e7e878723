package scenario

import (
	"errors"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
)

// simulationKeys are the keys of a hedge and of sample paths.
type simulationKeys struct {
	seed, paths     yamldoc.At[int]
	drift, quantity yamldoc.At[float64]
	rebalances      yamldoc.At[[]int]
	panels          yamldoc.At[[]yamldoc.At[figure.HedgePart]]
}

func (k *simulationKeys) fields() []yamldoc.Field {
	part := yamldoc.OneOf("panel", figure.HedgeParts, func(p figure.HedgePart) string { return string(p) })
	written := yamldoc.Then(yamldoc.Number(quantity.Number), func(count float64) (float64, error) {
		if count < 1e-3 || count > 1e12 {
			return 0, errors.New("this is how many options are written; write a number from 0.001 to 1e12, such as 100000")
		}
		return count, nil
	})
	return []yamldoc.Field{
		yamldoc.Key("seed", &k.seed, yamldoc.Whole(0, math.MaxInt32), "Fixes the random paths (default 1)."),
		yamldoc.Key("paths", &k.paths, yamldoc.Whole(1, 10_000_000), "How many paths are followed (default 20, or 2000 in a hedge)."),
		yamldoc.Key("drift", &k.drift, rateRule("drift"), "The price's expected growth a year on those paths (default: risk-neutral)."),
		yamldoc.Key("rebalances", &k.rebalances, yamldoc.NonEmpty(yamldoc.Whole(1, 1_000_000)), "The numbers of trades that a hedge compares (default 13, 52 and 208)."),
		yamldoc.Key("panels", &k.panels, yamldoc.NonEmpty(yamldoc.Located(part)), "The parts of a hedge to show (default all but the ledger)."),
		yamldoc.Key("quantity", &k.quantity, written, "How many options a hedge's ledger has written (default 100,000)."),
	}
}

func (l *loader) simulation(spec *figure.Spec, k *simulationKeys) {
	spec.Simulation = figure.Simulation{Seed: uint64(k.seed.Or(1)), Paths: k.paths.Or(spec.Kind.Traits().Paths), Drift: k.drift.Pointer()}
	h := &spec.Hedging
	h.Rebalances, h.Quantity = slices.Compact(slices.Sorted(slices.Values(k.rebalances.Or([]int{13, 52, 208})))), k.quantity.Or(100_000)
	if !spec.Kind.Takes("panels") {
		return
	}
	for _, part := range k.panels.Value {
		if part.OK && h.Shows(part.Value) {
			l.Problems.Add(part.Pos, "the list has %s twice; keep one", part.Value)
		} else if part.OK {
			h.Parts = append(h.Parts, part.Value)
		}
	}
	if k.quantity.Given && !h.Shows(figure.HedgeLedger) && len(h.Parts) == len(k.panels.Value) && !k.panels.Bad() {
		l.Problems.Add(k.quantity.Pos, "quantity sizes the ledger, which is not shown; write panels: [ledger], or remove it")
	}
	if h.Parts == nil {
		h.Parts = figure.HedgeParts[:len(figure.HedgeParts)-1]
	}
	if k.paths.Given && !h.Shows(figure.HedgeErrors, figure.HedgeSpread) && k.paths.Value > 1 {
		l.Reader.Warnings.Add(k.paths.Pos, "these panels show only the first path; remove paths, and write another seed for another path")
	}
}
