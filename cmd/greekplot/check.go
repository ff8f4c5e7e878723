package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/greekplot/greekplot/internal/run"
	"github.com/greekplot/greekplot/internal/scenario"
)

// eachScenario loads every scenario and hands over the good ones, so that one
// bad file does not stop the others.
func (a *app) eachScenario(ctx context.Context, paths []string, flags scenarioFlags, use func(s *scenario.Scenario, allInputs []string) error) {
	scenarios, faults := scenario.LoadAll(paths, flags.overrides)
	for _, err := range faults {
		a.fail(err)
	}
	var allInputs []string
	for _, s := range scenarios {
		allInputs = append(allInputs, s.Inputs...)
	}
	for i := 0; i < len(scenarios) && ctx.Err() == nil; i++ {
		if err := use(scenarios[i], allInputs); err != nil {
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
		Example: `  greekplot check scenarios
  greekplot check desk.yaml --set book.positions=tonight.csv`,
	}
	cmd.Run = a.action(func(ctx context.Context, paths []string) error {
		a.eachScenario(ctx, paths, shared, func(s *scenario.Scenario, _ []string) error {
			meter, stop := a.progress(s.Name)
			job, err := run.Prepare(ctx, s, run.Options{Jobs: shared.jobs, Meter: meter})
			if stop(); err == nil {
				a.warn(job.InputWarnings())
				a.inform("%s is valid", s.Inputs[0])
			}
			return err
		})
		return nil
	})
	shared.define(cmd)
	cmd.Flags().BoolVarP(&a.quiet, "quiet", "q", false, "print only warnings and errors")
	return cmd
}
