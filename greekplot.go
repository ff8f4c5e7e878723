// Package greekplot runs scenario files from Go, as the greekplot command does:
// it loads one, gives any of its figures as gonum plots, and renders it into a
// folder.
package greekplot

import (
	"context"
	"os"
	"slices"
	"time"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
	"github.com/greekplot/greekplot/internal/run"
	"github.com/greekplot/greekplot/internal/scenario"
	"github.com/greekplot/greekplot/internal/work"
	"github.com/greekplot/greekplot/render"
)

// Scenario is a scenario file that has been read and checked. A book's data
// files are read each time that they are needed. It is safe for concurrent use.
type Scenario struct {
	plan *scenario.Scenario
	// spared are the inputs of the scenarios loaded with it, which its outputs must not replace.
	spared []string
}

// Load reads a scenario file. Each setting is a key=value that overrides the
// file, as for the command's --set. Bad input gives an error of type [Problems].
func Load(path string, settings ...string) (*Scenario, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, Problems{{File: path, Message: "this is a folder; name a scenario in it, or call LoadAll"}}
	}
	scenarios, faults := LoadAll([]string{path}, settings...)
	if len(faults) > 0 {
		return nil, faults[0]
	}
	return scenarios[0], nil
}

// LoadAll reads scenario files, and every *.yaml and *.yml directly in a folder.
// It returns the good ones, with an error for each of the others. A setting
// for a book or a figure applies to the scenarios that have it.
func LoadAll(paths []string, settings ...string) (scenarios []*Scenario, faults []error) {
	overrides, err := parseSettings(settings)
	if err != nil {
		return nil, []error{err}
	}
	plans, faults := scenario.LoadAll(paths, overrides)
	for i, err := range faults {
		faults[i] = exported(err)
	}
	var inputs []string
	for _, plan := range plans {
		inputs = append(inputs, plan.Inputs...)
	}
	for _, plan := range plans {
		scenarios = append(scenarios, &Scenario{plan, inputs})
	}
	return scenarios, faults
}

// LoadBook makes the scenario that the risk command runs: a report, named "risk", on
// position files. Settings such as "book.history=prices" give any other key. Paths are
// relative to the working folder, and messages advise that command's flags.
func LoadBook(positions []string, settings ...string) (*Scenario, error) {
	overrides, err := parseSettings(settings)
	if err != nil {
		return nil, err
	}
	plan, err := scenario.ForBook(positions, overrides)
	if err != nil {
		return nil, exported(err)
	}
	return &Scenario{plan: plan}, nil
}

func parseSettings(settings []string) (overrides []yamldoc.Override, err error) {
	overrides = make([]yamldoc.Override, len(settings))
	for i, setting := range settings {
		if overrides[i], err = yamldoc.ParseOverride(setting); err != nil {
			return nil, Problems{{File: "--set", Message: err.Error()}}
		}
	}
	return overrides, nil
}

// Name is the file's name without its ending, which its output folder takes.
func (s *Scenario) Name() string { return s.plan.Name }

// Path is the file that the scenario was read from.
func (s *Scenario) Path() string { return s.plan.Inputs[0] }

// Figures lists the names of the scenario's figures.
func (s *Scenario) Figures() []string {
	names := make([]string, len(s.plan.Figures))
	for i, spec := range s.plan.Figures {
		names[i] = spec.Name
	}
	return names
}

// Figure evaluates one figure, of any kind, in its first theme.
func (s *Scenario) Figure(ctx context.Context, name string) (*render.Figure, error) {
	i := slices.Index(s.Figures(), name)
	if i < 0 {
		return nil, Problems{{File: s.Path(), Message: diag.Unknown("figure", name, s.Figures())}}
	}
	result, err := run.Evaluate(ctx, s.plan, s.plan.Figures[i])
	if err != nil {
		return nil, exported(err)
	}
	return render.Compose(result.Chart), nil
}

// Validate reads and checks the scenario's data files, and returns the warnings
// that its inputs earn. Of the options it uses Jobs, Progress and Estimate.
func (s *Scenario) Validate(ctx context.Context, options Options) (warnings []Problem, err error) {
	meter, stop := options.watch()
	defer stop()
	job, err := run.Prepare(ctx, s.plan, run.Options{Jobs: options.Jobs, Meter: meter})
	if err != nil {
		return nil, exported(err)
	}
	return problems(job.InputWarnings()), nil
}

// Options say what [Scenario.Render] makes, and how. Any may be left zero.
type Options struct {
	Formats  []string  // as for --format; png and svg by default
	NoReport bool      // leaves out report.pdf
	Check    bool      // writes nothing, and lists in Result.Stale what differs from the folder
	Jobs     int       // how many cores to use, all by default; the bytes are the same
	Date     time.Time // of a PDF with no book; 1 January 2000 by default
	// Progress is told the share of the work that is done, ten times a second,
	// from another goroutine.
	Progress func(done float64)
	// Estimate is told the time left, from that same goroutine, once the work
	// promises to take over half a minute, and again if that proves far off.
	Estimate func(left time.Duration)
}

func (o Options) watch() (meter *work.Meter, stop func()) {
	return work.Watch(o.Jobs, work.Observer{Progress: o.Progress, Estimate: o.Estimate})
}

// Render writes the scenario's files into a folder of its name within dir. They
// appear together, and after an error the earlier ones are as they were.
func (s *Scenario) Render(ctx context.Context, dir string, options Options) (*Result, error) {
	chosen := run.Options{NoReport: options.NoReport, Jobs: options.Jobs, Date: options.Date}
	for _, name := range options.Formats {
		format, err := run.ParseFormat(name)
		if err != nil {
			return nil, Problems{{Message: err.Error()}}
		}
		chosen.Formats = append(chosen.Formats, format)
	}
	if chosen.Formats == nil {
		chosen.Formats = []run.Format{run.PNG, run.SVG}
	}
	var stop func()
	chosen.Meter, stop = options.watch()
	defer stop()
	delivery, err := run.Render(ctx, s.plan, chosen, run.Target{Parent: dir, Inputs: s.spared, CheckOnly: options.Check})
	if err != nil {
		return nil, exported(err)
	}
	return resultOf(delivery), nil
}
