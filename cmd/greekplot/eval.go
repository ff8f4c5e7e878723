package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/greekplot/greekplot/cmd/greekplot/internal/evaluate"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/internal/scenario"
	"github.com/greekplot/greekplot/internal/work"
)

const unitsUsage = "the `units`: raw, per year and per 1.00, or market, per day and per point (default raw)"

func (a *app) evalCommand() *cobra.Command {
	var request evaluate.Request
	var units, format, decimal, asOf, dateOrder string
	source := evaluate.Source{Stdin: a.stdin}
	cmd := &cobra.Command{
		Use:   "eval",
		Short: "Compute measures of one option, or of each row of a table",
		Long: `Compute measures of one option from flags, or of each row of a CSV or XLSX file.
A file's columns have the flags' names, and flags fill in what it lacks. With a
price and no vol, every measure is taken at the implied vol. An option chain is
read as it was downloaded.`,
		Example: `  greekplot eval --spot 1200 --strike 1250 --time 6m --vol 20% --rate 5% --yield 2% --units market
  greekplot eval --spot 100 --strike 100 --time 1y --price 12.50 --measures implied_vol,vanna
  greekplot eval --input quotes.csv --rate 4% --measures implied_vol,delta --output json`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 0 {
				return fmt.Errorf("eval takes only flags; if %s is a table, write --input before it", diag.Quote(args[0]))
			}
			return nil
		},
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	for _, d := range terms.OfOption {
		termFlag(cmd, d)
	}
	flags.StringSliceVar(&request.Measures, "measures", measure.Usual, "a `list` from \"greekplot measures\"")
	choiceFlag(cmd, &units, "units", unitsUsage, "raw", "market")
	choiceFlag(cmd, &format, "output", "the `format` to print: table, csv or json (default table, or csv with --input)", "table", "csv", "json")
	flags.StringVar(&source.Path, "input", "", "read options from `FILE`; - is standard input")
	flags.StringVar(&asOf, "as-of", "", "the `date` of an option chain's quotes, if its file does not say")
	choiceFlag(cmd, &decimal, "decimal", "the decimal `mark` of a number such as 1,200: point or comma", "point", "comma")
	choiceFlag(cmd, &dateOrder, "date-order", "the `order` of a date such as 03/04/2027 in a chain: dmy or mdy", "dmy", "mdy")
	flags.StringSliceVar(&source.Percent, "percent", nil, "a `list` of columns whose plain numbers are percentages")
	flags.StringSliceVar(&source.Copied, "copy", nil, "a `list` of columns that are only to be copied, though they seem to decide type, side or size")
	flags.StringVar(&source.Sheet, "sheet", "", "the `name` of the sheet to read, in a workbook with several")
	flags.BoolVar(&source.SkipBadRows, "skip-bad-rows", false, "leave a bad row's measures empty, and exit with 3")
	jobsFlag(cmd, &request.Jobs)
	complete(cmd, "measures", completeList(func() []string { return measure.Names(slices.Concat(measure.Named(), measure.Partials())) }))

	cmd.Run = a.action(func(ctx context.Context, _ []string) (err error) {
		request.Market = units == "market"
		source.Decimal = map[string]quantity.Decimal{"point": quantity.Point, "comma": quantity.Comma}[decimal]
		source.DateOrder = map[string]quantity.DateOrder{"dmy": quantity.DayFirst, "mdy": quantity.MonthFirst}[dateOrder]
		defer func() { err = inTermsOfFlags(err) }()
		if request.Terms, err = termsFrom(cmd, source.Decimal); err != nil {
			return err
		}
		if asOf != "" {
			if source.AsOf, err = quantity.ParseDate(asOf, quantity.UnknownOrder); err != nil {
				return diag.Errorf(diag.Pos{File: "--as-of"}, "%s is not a clear date; write one such as 2026-12-18", diag.Quote(asOf))
			} else if source.Path == "" {
				return diag.Errorf(diag.Pos{File: "--as-of"}, "this dates a chain; write --input FILE, or leave it out")
			}
		}
		var result *evaluate.Result
		if source.Path == "" {
			result, err = request.One(ctx)
		} else {
			format = cmp.Or(format, "csv")
			observer, erase := a.observe(source.Path)
			var stop func()
			request.Meter, stop = work.Watch(request.Jobs, observer)
			// Standard input may never end, and a row may be slow.
			result, err = work.Abandon(ctx, func() (*evaluate.Result, error) { return request.Rows(ctx, source) })
			stop()
			erase()
		}
		if err != nil {
			return err
		}
		inTermsOfFlags(result.Warnings)
		if a.warn(located(result.Warnings)); len(result.Skipped) > 0 {
			a.printError(result.Skipped)
			a.status = needsAttention
		}
		switch format {
		case "csv":
			return result.WriteCSV(a.stdout)
		case "json":
			return result.WriteJSON(a.stdout)
		}
		return result.WriteTable(a.stdout)
	})
	return cmd
}

// inTermsOfFlags rewords advice that names a scenario's settings.
func inTermsOfFlags(err error) error {
	var problems diag.List
	errors.As(err, &problems)
	for i := range problems {
		problems[i].Message = scenario.InTermsOfFlags(problems[i].Message)
	}
	return err
}

func termFlag(cmd *cobra.Command, d *terms.Def) {
	usage := d.Help
	switch d {
	case terms.Payoff:
		usage += `, or an expression such as "max(S^2 - strike, 0)"`
	case terms.Dividends:
		usage = `cash dividends as time:amount, such as "3m:2 9m:2"`
	}
	if d.Words != nil {
		usage += " (default " + d.Words[0] + ")"
	}
	cmd.Flags().String(d.Name, "", usage)
	complete(cmd, d.Name, cobra.FixedCompletions(d.Words, cobra.ShellCompDirectiveNoFileComp))
}

func termsFrom(cmd *cobra.Command, mark quantity.Decimal) (terms.List, error) {
	var list terms.List
	var problems diag.List
	for _, d := range terms.OfOption {
		if flag := cmd.Flags().Lookup(d.Name); flag.Changed {
			t, err := evaluate.ParseTerm(d, strings.TrimSpace(flag.Value.String()), mark)
			if t.Pos = (diag.Pos{File: "--" + d.Name}); err != nil {
				problems.Add(t.Pos, "%v", err)
			}
			list = append(list, t)
		}
	}
	return list, problems.Err()
}

func (a *app) measuresCommand() *cobra.Command {
	var units string
	cmd := &cobra.Command{
		Use:     "measures",
		Short:   "List the measures with their symbols, definitions and units",
		Example: "  greekplot measures\n  greekplot measures --units market",
		Args:    cobra.NoArgs, ValidArgsFunction: cobra.NoFileCompletions,
		Run: a.action(func(context.Context, []string) error {
			return measure.List(a.stdout, measure.Units{Market: units == "market"})
		}),
	}
	choiceFlag(cmd, &units, "units", unitsUsage, "raw", "market")
	return cmd
}
