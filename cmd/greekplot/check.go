package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/greekplot/greekplot"
)

// eachScenario loads every scenario and hands over the good ones, so that one
// bad file does not stop the others.
func (a *app) eachScenario(ctx context.Context, paths []string, flags scenarioFlags, use func(*greekplot.Scenario) error) {
	scenarios, faults := greekplot.LoadAll(paths, flags.settings...)
	for _, err := range faults {
		a.fail(err)
	}
	for i := 0; i < len(scenarios) && ctx.Err() == nil; i++ {
		if err := use(scenarios[i]); err != nil {
			a.fail(err)
		}
	}
	if ctx.Err() != nil {
		a.fail(context.Canceled)
	}
}

func (a *app) checkCommand() *cobra.Command {
	var shared scenarioFlags
	cmd := &cobra.Command{
		Use:   "check PATH...",
		Short: "Validate scenarios and their data files, and write nothing",
		Long: `Validate scenarios and their data files, and write nothing. To test whether
outputs are up to date, use "greekplot render --check".`,
		Example: `  greekplot check scenarios
  greekplot check desk.yaml --set book.positions=tonight.csv`,
	}
	cmd.Run = a.action(func(ctx context.Context, paths []string) error {
		a.eachScenario(ctx, paths, shared, func(s *greekplot.Scenario) error {
			observer, erase := a.observe(s.Name())
			warnings, err := s.Validate(ctx, greekplot.Options{Jobs: shared.jobs, Progress: observer.Progress, Estimate: observer.Estimate})
			if erase(); err == nil {
				a.warn(warnings)
				a.inform("%s is valid", s.Path())
			}
			return err
		})
		return nil
	})
	shared.define(cmd)
	cmd.Flags().BoolVarP(&a.quiet, "quiet", "q", false, "print only warnings and errors")
	return cmd
}
