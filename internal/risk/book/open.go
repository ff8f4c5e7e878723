package book

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
	"github.com/greekplot/greekplot/internal/work"
)

// A Book is a checked set of inputs. It never changes, so goroutines may share it.
type Book struct {
	config     Config
	today      *day
	previous   *day              // or nil
	history    *market.History   // or nil
	volHistory *market.History   // or nil
	attention  AttentionList     // raised by reading the files
	past       Past              // from the archive
	calendar   calendar          // of the history's files
	oddities   diag.List         // warnings from holding the inputs against each other
	restated   map[int32]float64 // the ratio of the split applied to a previous quote

	unshiftedValues func() []float64 // per unit; worked out when a figure first needs them
}

// Open reads and checks all of a book's files, and finds each option's vol. Bad
// input comes back as one diag.List; any other error is the environment's.
func Open(ctx context.Context, config Config, jobs int, meter *work.Meter) (*Book, error) {
	b := &Book{config: config.withDefaults()}
	problems := b.config.check()
	// gather keeps going after bad input, so that one run lists all of it.
	gather := func(err error) error {
		if list, ok := errors.AsType[diag.List](err); ok {
			problems = append(problems, list...)
			return nil
		}
		return err
	}
	var err error
	if b.today, err = loadDay(ctx, config.Source, b.termLoader(config.Terms, nil, jobs), jobs, meter); gather(err) != nil {
		return nil, err
	}
	// Without today's chains, the previous day's options would all seem to lack a vol.
	if config.Previous != nil && (b.today != nil || config.Terms.Chains == nil) {
		if b.previous, err = loadDay(ctx, config.Previous.Source, b.termLoader(config.Previous.Terms, b.today, jobs), jobs, meter); gather(err) != nil {
			return nil, err
		}
	}
	if config.Archive != nil && b.today != nil {
		if err := gather(b.recall(ctx, jobs, meter)); err != nil {
			return nil, err
		}
	}
	if len(config.History) > 0 && b.today != nil {
		wanted := market.WantedCloses{Held: b.today.HeldQuotes(), AsOf: b.today.AsOf}
		if b.previous != nil {
			wanted.HeldBefore = b.previous.HeldQuotes()
		}
		if b.history, err = market.LoadHistory(ctx, config.History, wanted, config.Options); gather(err) != nil {
			return nil, err
		}
	}
	if err := gather(b.loadVolHistory(ctx)); err != nil {
		return nil, err
	}
	if b.today != nil && b.previous != nil && config.Previous != nil {
		if b.previous.AsOf > b.today.AsOf {
			problems.Add(config.Previous.Pos, "the previous day %s is after `as_of` %s; write an earlier date", b.previous.AsOf, b.today.AsOf)
		}
		if now, then := b.today.Currency, b.previous.Currency; now != "" && then != "" && now != then {
			problems.Add(config.Previous.Pos, "the previous day is in %s and today in %s; set `currency: %[2]s`, and give fx in both market files", then, now)
		}
	}
	if err := config.reworded(problems).Err(); err != nil {
		return nil, err
	}
	b.extendHistory()
	b.reconcile()
	b.review()
	b.unshiftedValues = sync.OnceValue(b.today.unshiftedValues)
	return b, nil
}

// AsOf is the day of the report.
func (b *Book) AsOf() holdings.Date { return b.today.AsOf }

// Positions counts today's positions.
func (b *Book) Positions() int { return len(b.today.Positions) }

// Cost is the work of valuing today's positions once, in the units of a work.Meter.
func (b *Book) Cost() int { return b.today.cost }

// Currency is that of the report, or empty when no input names one.
func (b *Book) Currency() string { return b.today.Currency }

func (b *Book) days() []*day {
	if b.previous == nil {
		return []*day{b.today}
	}
	return []*day{b.today, b.previous}
}

func (b *Book) histories() []*market.History {
	return slices.DeleteFunc([]*market.History{b.history, b.volHistory}, func(h *market.History) bool { return h == nil })
}

// Inputs lists the files read: today's, the previous day's, then the history.
func (b *Book) Inputs() []datafile.File {
	var files []datafile.File
	for _, d := range b.days() {
		files = append(files, d.Files...)
	}
	for _, h := range b.histories() {
		files = append(files, h.Files...)
	}
	return files
}

// Skipped lists the bad rows of either day, and of the history, that were passed over.
func (b *Book) Skipped() diag.List {
	var skipped diag.List
	for _, d := range b.days() {
		skipped = append(skipped, d.Skipped...)
	}
	for _, h := range b.histories() {
		skipped = append(skipped, h.Skipped...)
	}
	return b.config.reworded(skipped.Sorted())
}

// Warnings lists those that reading the files raised. Those of [Risk]
// include them.
func (b *Book) Warnings() diag.List {
	warnings := slices.Clone(b.oddities)
	if b.history != nil {
		warnings = append(warnings, historyWarnings(b.history, b.today.Snapshot, b.config.Levels.Values)...)
	}
	for _, h := range b.histories() {
		warnings = append(warnings, h.Warnings...)
	}
	for _, d := range b.days() {
		warnings = append(warnings, d.Warnings...)
	}
	return b.config.reworded(append(warnings, b.past.Warnings...))
}
