package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/run"
	"github.com/greekplot/greekplot/internal/scenario"
)

func formatNames() (names []string) {
	for _, format := range run.Formats {
		names = append(names, string(format))
	}
	return names
}

func (a *app) renderCommand() *cobra.Command {
	var shared scenarioFlags
	var options run.Options
	var folder string
	var checkOnly bool
	cmd := &cobra.Command{
		Use:   "render PATH...",
		Short: "Render scenario files, or those in a folder",
		Long: `Render scenario files, or every *.yaml and *.yml directly in a folder.
For NAME.yaml the figures, report.pdf and index.md go into DIR/NAME.`,
		Example: `  greekplot render scenarios
  greekplot render chapter.yaml --format pdf --set style.theme=print
  greekplot render desk.yaml --quiet --set book.as_of=2026-12-18 -o /srv/risk
  greekplot render docs/figures.yaml -o docs --format svg --no-report --check`,
	}
	cmd.Run = a.action(func(ctx context.Context, paths []string) (err error) {
		if options.Formats == nil {
			options.Formats = []run.Format{run.PNG, run.SVG}
		}
		if options.Date, err = sourceDate(); err != nil {
			return err
		}
		options.Jobs = shared.jobs
		a.eachScenario(ctx, paths, shared, func(s *scenario.Scenario, allInputs []string) error {
			var stop func()
			options.Meter, stop = a.progress(s.Name)
			outcome, err := run.Render(ctx, s, options, run.Target{Parent: folder, Inputs: allInputs, CheckOnly: checkOnly})
			if stop(); err == nil {
				a.reportOutcome(s, outcome, checkOnly)
			}
			return err
		})
		return nil
	})
	shared.define(cmd)
	flags := cmd.Flags()
	flags.StringVarP(&folder, "output", "o", "out", "write into `DIR`")
	flags.Func("format", "a `list` of png, svg, pdf, csv and, for a book, xlsx (default png,svg)", func(list string) error {
		for name := range strings.SplitSeq(list, ",") {
			format := run.Format(strings.ToLower(strings.TrimSpace(name)))
			if !slices.Contains(run.Formats, format) {
				return errors.New(diag.Unknown("format", name, formatNames()))
			}
			options.Formats = append(options.Formats, format)
		}
		return nil
	})
	flags.BoolVar(&options.NoReport, "no-report", false, "leave out report.pdf")
	flags.BoolVarP(&a.quiet, "quiet", "q", false, "print only warnings and errors")
	flags.BoolVar(&checkOnly, "check", false, "write nothing; list missing and stale outputs, and exit with 4 if there are any")
	complete(cmd, "format", completeList(formatNames))
	complete(cmd, "output", cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs))
	return cmd
}

// sourceDate reads the date that reproducible builds agree on, if one is set.
func sourceDate() (time.Time, error) {
	const name, year10000 = "SOURCE_DATE_EPOCH", 253402300800
	text := os.Getenv(name)
	if text == "" {
		return time.Time{}, nil
	}
	seconds, err := strconv.ParseInt(text, 10, 64)
	if err != nil || seconds < 0 || seconds >= year10000 {
		return time.Time{}, diag.Errorf(diag.Pos{File: name}, "%s is not a date; write whole seconds since 1970, or unset it", diag.Quote(text))
	}
	return time.Unix(seconds, 0), nil
}

func (a *app) reportOutcome(s *scenario.Scenario, outcome *run.Delivery, checkOnly bool) {
	a.warn(outcome.Warnings)
	for _, finding := range outcome.Findings {
		fmt.Fprintf(a.stdout, "%s: %s\n", finding.State, finding.Path)
		a.status = graver(a.status, stale)
	}
	if checkOnly {
		if len(outcome.Findings) == 0 {
			a.inform("%s is up to date", outcome.Folder)
		}
		return
	}
	if outcome.Removed > 0 {
		a.inform("removed %s from %s, made from earlier inputs", files(outcome.Removed), outcome.Folder)
	}
	a.inform("wrote %s to %s", files(outcome.Written), outcome.Folder)
	for _, line := range outcome.Attention() {
		a.printProblem(red, diag.Problem{Pos: diag.Pos{File: s.Inputs[0]}, Message: line})
		a.status = graver(a.status, needsAttention)
	}
}

func files(count int) string {
	if count == 1 {
		return "1 file"
	}
	return fmt.Sprint(count, " files")
}
