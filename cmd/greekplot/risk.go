package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/greekplot/greekplot"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/scenario"
)

func (a *app) riskCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "risk FILE...",
		Short: "Write a risk report on a broker's export, with no scenario",
		Long: `Write a risk report on position files, plain or as a broker exports them, into
DIR/risk. The date, spots, currencies and exchange rates are those that the files
state; an error lists what they lack.

The exit status is 3 if the report needs attention, as for a breached limit or
stale data. "attention" in summary.json says why.`,
		Example: `  greekplot risk Positions.csv --rate 4%
  greekplot risk ibkr.xml --history prices/ --archive nights/
  greekplot risk book.xlsx --as-of 2026-12-18 --market market.csv --set 'book.limits=[{measure: vega, min: -50000}]'`,
	}
	cmd.Flags().SortFlags = false
	given := make([][]string, len(scenario.BookFlags))
	for i, f := range scenario.BookFlags {
		defineBookFlag(cmd, f, &given[i])
	}
	var flags renderFlags
	flags.define(cmd, &a.quiet)
	cmd.ValidArgsFunction = nil
	cmd.Args = func(_ *cobra.Command, paths []string) error {
		if len(paths) == 0 {
			return errors.New(`name a file of positions, as in "greekplot risk Positions.csv"`)
		}
		if i := slices.IndexFunc(paths, func(path string) bool { return filepath.Ext(path) == ".yaml" || filepath.Ext(path) == ".yml" }); i >= 0 {
			return fmt.Errorf(`%s is a scenario; run "greekplot render %[1]s"`, paths[i])
		}
		return nil
	}
	cmd.Run = a.action(func(ctx context.Context, paths []string) error {
		options, err := flags.options()
		if err != nil {
			return err
		}
		var settings []string
		a.flagOf = map[string]string{cmd.CommandPath(): cmd.CommandPath()} // which has no lines
		for i, f := range scenario.BookFlags {
			for _, setting := range settingsOf(f, given[i]) {
				settings, a.flagOf["--set "+setting] = append(settings, setting), "--"+f.Name()
			}
		}
		s, err := greekplot.LoadBook(paths, append(settings, flags.settings...)...)
		if err != nil {
			return err
		}
		return a.render(ctx, s, flags.folder, options)
	})
	return cmd
}

func defineBookFlag(cmd *cobra.Command, f scenario.BookFlag, given *[]string) {
	if f.Takes == scenario.NoValue {
		cmd.Flags().BoolFunc(f.Name(), f.Usage, func(text string) error { *given = []string{text}; return nil })
		return
	}
	cmd.Flags().Func(f.Name(), f.Usage, func(text string) error {
		values := []string{text}
		if _, err := os.Stat(text); f.Takes == scenario.WordList || f.Takes == scenario.Pairs || f.Takes == scenario.FileList && err != nil {
			values = strings.Split(text, ",")
		}
		for _, value := range values {
			switch {
			case strings.TrimSpace(value) == "": // most often a shell variable that was never set
				return errors.New("the value is empty; write one, or leave the flag out")
			case f.Takes == scenario.Pairs && !strings.Contains(value, "="):
				return fmt.Errorf("%s is not a column with its header; write one such as quantity=Nominal", diag.Quote(value))
			case f.Takes == scenario.OneFile && len(*given) > 0:
				return errors.New("it takes one file; join them, or leave one out")
			}
		}
		*given = append(*given, values...)
		return nil
	})
	if f.Takes != scenario.OneFile && f.Takes != scenario.FileList {
		complete(cmd, f.Name(), cobra.NoFileCompletions)
	}
}

// settingsOf words a flag's values as for --set.
func settingsOf(f scenario.BookFlag, values []string) (settings []string) {
	key := "book." + f.Key
	var quoted []string
	for _, value := range values {
		quoted = append(quoted, strconv.QuoteToASCII(value))
		if name, header, _ := strings.Cut(value, "="); f.Takes == scenario.Pairs {
			settings = append(settings, key+"."+name+"="+strconv.QuoteToASCII(header))
		}
	}
	switch {
	case len(values) == 0 || f.Takes == scenario.Pairs:
		return settings
	case f.Takes == scenario.FileList || f.Takes == scenario.WordList:
		return []string{key + "=[" + strings.Join(quoted, ", ") + "]"}
	}
	return []string{key + "=" + quoted[len(quoted)-1]}
}
