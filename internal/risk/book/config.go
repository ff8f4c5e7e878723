// Package book turns a day's positions and market into the numbers of the risk
// report: cash Greeks, stress, limits, P&L explain and value at risk.
//
// [Open] loads and checks the inputs, and [Book.Analyse] does the work. Money is
// in the report currency, and no result depends on the number of jobs.
package book

import (
	"cmp"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// Config is the book section of a scenario. Only Source is required.
type Config struct {
	Source     holdings.Source
	Terms      TermFiles
	Options    datafile.Options
	Stress     StressConfig
	Limits     []Limit
	Splits     []StockSplit
	Previous   *Previous
	History    []datafile.Path // files and folders
	VolHistory []datafile.Path // likewise, of at-the-money vols
	Levels     Numbers         // of VaR; 99% and 97.5% when empty

	Archive *datafile.Path // a folder of earlier nights
	Recall  Recall         // reads it; required with Archive

	// Reword, if set, is applied to every message, for callers who have no scenario to edit.
	Reword func(string) string

	HoursLeftPos diag.Pos // of Source.HoursLeft
}

// Numbers is a list from a scenario, with its place.
type Numbers struct {
	Values []float64
	Pos    diag.Pos
}

// Previous names the files of the day that the report compares with.
type Previous struct {
	Source holdings.Source
	Terms  TermFiles
	Pos    diag.Pos // of its date
}

// StressConfig lists the markets to revalue the book in.
type StressConfig struct {
	Spot  Numbers // -20% to 20% in steps of 5% when empty
	Vol   Numbers // -10% to 10% in steps of 5% when empty
	Named []Scenario

	VolTenor VolTenor
}

// A Limit bounds a measure. It has at least one of Min, Max and MaxAbs.
type Limit struct {
	Measure          Measure
	Per              Scope
	Underlying       string  // if set, only its positions count
	Level            float64 // of VaR or shortfall; the first of Config.Levels when 0
	Min, Max, MaxAbs *float64
	Pos              diag.Pos
}

// Scope says which sums a limit applies to.
type Scope uint8

const (
	Total Scope = iota
	PerUnderlying
	PerBook
)

// ScopeNames returns the words for the scopes, in order.
func ScopeNames() []string { return []string{"total", "underlying", "book"} }

func (s Scope) String() string { return ScopeNames()[s] }

// These keep a mistyped range from exhausting time or memory.
const (
	maxShifts    = 201 // on either side of the stress grid
	maxScenarios = 1000
	maxRateShift = 1
)

func (c Config) withDefaults() Config {
	c.Stress.Spot.fill(-0.2, -0.15, -0.1, -0.05, 0, 0.05, 0.1, 0.15, 0.2)
	c.Stress.Vol.fill(-0.1, -0.05, 0, 0.05, 0.1)
	c.Levels.fill(0.99, 0.975)
	c.Limits = slices.Clone(c.Limits)
	for i := range c.Limits {
		l := &c.Limits[i]
		if l.Underlying != "" && l.Per == Total {
			l.Per = PerUnderlying
		}
		if !l.Measure.IsTail() {
			continue
		}
		if l.Level = cmp.Or(l.Level, c.Levels.Values[0]); isLevel(l.Level) && !slices.Contains(c.Levels.Values, l.Level) {
			c.Levels.Values = append(slices.Clip(c.Levels.Values), l.Level)
		}
	}
	return c
}

func (n *Numbers) fill(defaults ...float64) {
	if len(n.Values) == 0 {
		n.Values = defaults
	}
}

// check finds what is wrong without reading a file.
func (c Config) check() (problems diag.List) {
	c.Stress.check(&problems)
	if hours := c.Source.HoursLeft; !(hours >= 0 && hours <= hoursPerDay) {
		problems.Add(c.HoursLeftPos, "hours_left is %g; write the hours to the close, from 0 to 24, such as 6.5", hours)
	}
	checkSplits(c.Splits, &problems)
	for _, limit := range c.Limits {
		limit.check(&problems)
	}
	for _, level := range c.Levels.Values {
		if !isLevel(level) {
			problems.Add(c.Levels.Pos, "VaR level %g is not from 50%% to below 100%%; write a confidence such as 99%%", level)
		}
	}
	return problems
}

func (s StressConfig) check(problems *diag.List) {
	for _, side := range []Numbers{s.Spot, s.Vol} {
		if len(side.Values) > maxShifts {
			problems.Add(side.Pos, "the stress grid has %d shifts on one side; write at most %d", len(side.Values), maxShifts)
		}
	}
	for _, shift := range s.Spot.Values {
		Shock{Spot: shift}.check(s.Spot.Pos, problems)
	}
	for _, shift := range s.Vol.Values {
		Shock{Vol: shift}.check(s.Vol.Pos, problems)
	}
	if len(s.Named) > maxScenarios {
		problems.Add(s.Named[maxScenarios].Pos, "there are %d named scenarios; write at most %d", len(s.Named), maxScenarios)
	}
	named := map[string]bool{}
	for _, scenario := range s.Named {
		switch {
		case scenario.Name == "":
			problems.Add(scenario.Pos, "the scenario has no name; write one such as name: Crash")
		case named[scenario.Name]:
			problems.Add(scenario.Pos, "there is already a scenario named %s; write another name", diag.Quote(scenario.Name))
		}
		named[scenario.Name] = true
		scenario.check(scenario.Pos, problems)
		for i, o := range scenario.Underlyings {
			o.Apply(Shock{}).check(o.Pos, problems)
			if slices.ContainsFunc(scenario.Underlyings[:i], func(other Override) bool { return isNamed(&market.Quote{Underlying: other.Ticker}, o.Ticker) }) {
				problems.Add(o.Pos, "the scenario already has shifts for %s; keep one set", diag.Quote(o.Ticker))
			}
		}
	}
}

func (s Shock) check(pos diag.Pos, problems *diag.List) {
	if !floats.Finite(s.Spot + s.Vol + s.Skew + s.Rate + s.Elapsed) {
		problems.Add(pos, "a shift is not a finite number; write one such as -10%%")
	}
	if s.Spot < -1 {
		problems.Add(pos, "a spot shift of %.6g%% takes prices past zero; write -100%% or more, with the %% sign", 100*s.Spot)
	}
	if math.Abs(s.Rate) > maxRateShift {
		problems.Add(pos, "a rate shift of %.6g%% is most likely a slip; write one such as -50bp or 1%%", 100*s.Rate)
	}
	if s.Elapsed < 0 {
		problems.Add(pos, "elapsed is negative; write the time that passes, such as 1d")
	}
}

func isLevel(level float64) bool { return level >= 0.5 && level < 1 }

func (l Limit) check(problems *diag.List) {
	if l.Level != 0 && !l.Measure.IsTail() {
		problems.Add(l.Pos, "%s has no level; remove it, or limit var or shortfall", l.Measure)
	} else if l.Level != 0 && !isLevel(l.Level) {
		problems.Add(l.Pos, "level %g is not from 50%% to below 100%%; write a confidence such as 99%%", l.Level)
	}
	switch {
	case l.Min == nil && l.Max == nil && l.MaxAbs == nil:
		problems.Add(l.Pos, "the limit on %s has no bound; write min, max or max_abs", l.Measure)
	case l.MaxAbs != nil && *l.MaxAbs < 0:
		problems.Add(l.Pos, "max_abs %.10g is negative, so nothing can meet it; write its size, or use min", *l.MaxAbs)
	case l.Min != nil && l.Max != nil && *l.Min > *l.Max:
		problems.Add(l.Pos, "min %.10g is above max %.10g, so nothing can meet both; swap them", *l.Min, *l.Max)
	}
}
