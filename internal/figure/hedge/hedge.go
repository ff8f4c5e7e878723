// Package hedge simulates the self-financing replication of a European option.
package hedge

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/figure/diffusion"
	"github.com/greekplot/greekplot/internal/work"
)

// Experiment is an option and the ways to hedge it.
type Experiment struct {
	Option     bsm.Option
	Seed       uint64
	Paths      int
	Drift      *float64 // of the price, a year; nil for the risk-neutral one
	Rebalances []int    // each is a number of evenly spaced trades
}

// Check explains why an option cannot be simulated, or returns nil.
func Check(o bsm.Option) error {
	switch {
	case o.Exercise == bsm.American:
		return errors.New("a hedge is simulated to expiry; write exercise: european")
	case o.Knock != bsm.NoKnock:
		return errors.New("a simulated path is seen only at its trades, and a barrier is watched continuously; write knock: none")
	case o.Steps != 0:
		return errors.New("a hedge trades on the exact delta; write steps: none, and rebalances for the number of trades")
	case o.Custom != nil:
		return errors.New("a hedge needs a delta in closed form; write payoff: vanilla, digital or asset-digital")
	case len(o.Dividends) > 0:
		return errors.New("a hedge cannot be simulated with cash dividends; write a yield in their place")
	case !(o.Time > 0):
		return errors.New("there is nothing to hedge at expiry; write a time above 0")
	}
	return nil
}

// State is a hedge at a trade or at expiry.
type State struct{ Elapsed, Spot, Option, Delta, Portfolio float64 }

// HedgingError is what the portfolio has over the option.
func (m State) HedgingError() float64 { return m.Portfolio - m.Option }

// Run is all the paths at one number of rebalances.
type Run struct {
	Rebalances int
	Example    []State   // the first path
	Errors     []float64 // of each path at expiry
	Spread     float64   // standard deviation of the final error
}

// Result is the outcome of an Experiment.
type Result struct {
	Runs []Run
	// MeanPayoff is the discounted mean payoff under the risk-neutral drift.
	MeanPayoff, StandardError float64
}

// TradeCost is the work of one trade, in the units of a work.Meter.
const TradeCost = 16

// Work is the number of prices that the experiment computes.
func (e Experiment) Work() (prices float64) {
	for _, count := range e.Rebalances {
		prices += float64(count) * float64(e.Paths)
	}
	return prices
}

// Simulate runs the experiment. Each path has its own random stream, so the
// result does not depend on jobs.
func (e Experiment) Simulate(ctx context.Context, jobs int, meter *work.Meter) (*Result, error) {
	result := &Result{}
	for _, count := range e.Rebalances {
		run := Run{Rebalances: count, Errors: make([]float64, e.Paths)}
		err := work.Each(ctx, jobs, e.Paths, func(_, path int) error {
			run.Errors[path] = e.follow(count, path, func(m State) {
				if path == 0 {
					run.Example = append(run.Example, m)
				}
			}).HedgingError()
			meter.Advance(TradeCost * count)
			return nil
		})
		if err != nil {
			return nil, err
		}
		run.Spread = stat.StdDev(run.Errors, nil)
		result.Runs = append(result.Runs, run)
	}

	random, step := diffusion.Stream(e.Seed, 0, 0), diffusion.Of(e.Option, nil).Stepper(e.Option.Time)
	payoffs, final := make([]float64, e.Paths), e.Option
	for i := range payoffs {
		final.Spot = step(e.Option.Spot, random.NormFloat64())
		payoffs[i] = math.Exp(-e.Option.Rate*e.Option.Time) * final.PayoffNow()
	}
	mean, spread := stat.MeanStdDev(payoffs, nil)
	result.MeanPayoff, result.StandardError = mean, stat.StdErr(spread, float64(e.Paths))
	return result, nil
}

// Finals follows paths again, from first on, and sets finals to their states at expiry.
func (e Experiment) Finals(ctx context.Context, jobs, rebalances, first int, finals []State) error {
	return work.Each(ctx, jobs, len(finals), func(_, i int) error {
		finals[i] = e.follow(rebalances, first+i, func(State) {})
		return nil
	})
}

// follow hedges one path and returns its last state.
func (e Experiment) follow(count, path int, record func(State)) State {
	option, period := e.Option, e.Option.Time/float64(count)
	random, step := diffusion.Stream(e.Seed, count, path), diffusion.Of(e.Option, e.Drift).Stepper(period)
	interest, income := math.Exp(option.Rate*period), math.Exp(option.Yield*period)
	portfolio := option.Value()
	for trade := 0; ; trade++ {
		option.Time = e.Option.Time * float64(count-trade) / float64(count)
		greeks := option.Greeks()
		now := State{e.Option.Time - option.Time, option.Spot, greeks.Value, greeks.Delta, portfolio}
		if record(now); trade == count {
			return now
		}
		next := step(option.Spot, random.NormFloat64())
		if option.Asset == bsm.Future {
			// A future costs nothing to hold and pays its change in price.
			portfolio = portfolio*interest + greeks.Delta*(next-option.Spot)
		} else {
			portfolio = (portfolio-greeks.Delta*option.Spot)*interest + greeks.Delta*income*next
		}
		option.Spot = next
	}
}
