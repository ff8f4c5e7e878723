package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/greekplot/greekplot"
	"github.com/greekplot/greekplot/cmd/greekplot/internal/memory"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/run"
)

func (a *app) renderCommand() *cobra.Command {
	var flags renderFlags
	cmd := &cobra.Command{
		Use:   "render PATH...",
		Short: "Render scenario files, or those in a folder",
		Long: `Render scenario files, or every *.yaml and *.yml directly in a folder.
For NAME.yaml the figures, report.pdf and index.md go into DIR/NAME. A scenario
with a book also writes positions.csv, stress.csv and summary.json.`,
		Example: `  greekplot render scenarios
  greekplot render chapter.yaml --format pdf --set style.theme=print
  greekplot render desk.yaml --quiet --set book.as_of=2026-12-18 -o /srv/risk
  greekplot render docs/figures.yaml -o docs --format svg --no-report --check`,
	}
	cmd.Run = a.action(func(ctx context.Context, paths []string) error {
		options, err := flags.options()
		if err == nil {
			a.eachScenario(ctx, paths, flags.scenarioFlags, func(s *greekplot.Scenario) error { return a.render(ctx, s, flags.folder, options) })
		}
		return err
	})
	flags.define(cmd, &a.quiet)
	return cmd
}

// renderFlags are what the commands that write a folder share.
type renderFlags struct {
	scenarioFlags
	chosen greekplot.Options
	folder string
}

func (f *renderFlags) options() (options greekplot.Options, err error) {
	options = f.chosen
	options.Jobs = f.jobs
	options.Date, err = sourceDate()
	return options, err
}

func (f *renderFlags) define(cmd *cobra.Command, quiet *bool) {
	f.scenarioFlags.define(cmd)
	flags, options := cmd.Flags(), &f.chosen
	flags.StringVarP(&f.folder, "output", "o", "out", "write into `DIR`")
	flags.Func("format", "a `list` of png, svg, pdf, tex, eps, gif, html, csv and, for a book, xlsx (default png,svg)", func(list string) error {
		for name := range strings.SplitSeq(list, ",") {
			if _, err := run.ParseFormat(name); err != nil {
				return err
			}
			options.Formats = append(options.Formats, name)
		}
		return nil
	})
	flags.BoolVar(&options.NoReport, "no-report", false, "leave out report.pdf")
	flags.BoolVarP(quiet, "quiet", "q", false, "print only warnings and errors")
	flags.BoolVar(&options.Check, "check", false, "write nothing; list missing, stale and obsolete outputs, and exit with 4 if there are any")
	complete(cmd, "format", completeList(run.FormatNames))
	complete(cmd, "output", cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs))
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

// render renders a scenario and says what came of it.
func (a *app) render(ctx context.Context, s *greekplot.Scenario, folder string, options greekplot.Options) error {
	if !options.Check {
		memory.Writing(filepath.Join(folder, s.Name()))
	}
	observer, erase := a.observe(s.Name())
	options.Progress, options.Estimate = observer.Progress, observer.Estimate
	result, err := s.Render(ctx, folder, options)
	if erase(); err != nil {
		return err
	}
	a.warn(result.Warnings)
	for _, file := range result.Stale {
		fmt.Fprintf(a.stdout, "%s: %s\n", file.State, file.Path)
		a.status = graver(a.status, stale)
	}
	if options.Check {
		if len(result.Stale) == 0 {
			a.inform("%s is up to date", result.Folder)
		}
		return nil
	}
	if result.Removed > 0 {
		a.inform("removed %s from %s, made from earlier inputs", diag.Count(result.Removed, "file"), result.Folder)
	}
	a.inform("wrote %s to %s", diag.Count(len(result.Files), "file"), result.Folder)
	for i := 0; result.Risk != nil && i < len(result.Risk.Attention); i++ {
		attention := result.Risk.Attention[i]
		a.printProblem(red, cmp.Or(a.flagOf[attention.Place], attention.Place, s.Path()), strings.TrimPrefix(attention.Message, attention.Place+": "))
		a.status = graver(a.status, needsAttention)
	}
	return nil
}
