package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
)

// choiceFlag defines a flag that takes one of some words, in any case.
func choiceFlag(cmd *cobra.Command, into *string, name, usage string, words ...string) {
	cmd.Flags().Func(name, usage, func(text string) error {
		if *into = strings.ToLower(text); !slices.Contains(words, *into) {
			return errors.New(diag.Unknown(name, text, words))
		}
		return nil
	})
	complete(cmd, name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}

func complete(cmd *cobra.Command, flag string, completions cobra.CompletionFunc) {
	_ = cmd.RegisterFlagCompletionFunc(flag, completions) // fails only for a flag that is not defined
}

// completeList completes the last word of a list with commas.
func completeList(words func() []string) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) (found []string, _ cobra.ShellCompDirective) {
		earlier := typed[:strings.LastIndex(typed, ",")+1]
		for _, word := range words() {
			if strings.HasPrefix(earlier+word, typed) {
				found = append(found, earlier+word)
			}
		}
		return found, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
	}
}

// explainFlagError adds the nearest flag to the error for an unknown one.
func explainFlagError(cmd *cobra.Command, err error) error {
	if invalid := (*pflag.InvalidValueError)(nil); errors.As(err, &invalid) {
		cause := invalid.Unwrap()
		if kind := invalid.GetFlag().Value.Type(); kind != "func" {
			cause = fmt.Errorf("%s is not %s", diag.Quote(invalid.GetValue()), map[string]string{"int": "a whole number", "bool": "true or false"}[kind])
		}
		return diag.Errorf(diag.Pos{File: "--" + invalid.GetFlag().Name}, "%v", cause)
	}
	if unknown := (*pflag.NotExistError)(nil); errors.As(err, &unknown) {
		var names []string
		cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
		if nearest, ok := diag.Nearest(unknown.GetSpecifiedName(), names); ok {
			return fmt.Errorf("%w; did you mean --%s?", err, nearest)
		}
	}
	return err
}

// scenarioFlags are what the commands that read scenarios share.
type scenarioFlags struct {
	settings  []string
	overrides []yamldoc.Override // the same, parsed
	jobs      int
}

func (f *scenarioFlags) define(cmd *cobra.Command) {
	cmd.Flags().Func("set", "override a key of the scenario, as `KEY=VALUE` with a dotted path; repeatable", func(text string) error {
		override, err := yamldoc.ParseOverride(text)
		f.settings, f.overrides = append(f.settings, text), append(f.overrides, override)
		return err
	})
	complete(cmd, "set", cobra.NoFileCompletions)
	jobsFlag(cmd, &f.jobs)
	cmd.Args = func(cmd *cobra.Command, paths []string) error {
		if len(paths) == 0 {
			return fmt.Errorf(`name a scenario file or a folder of them, as in "%s ."`, cmd.CommandPath())
		}
		return nil
	}
	cmd.ValidArgsFunction = cobra.FixedCompletions([]string{"yaml", "yml"}, cobra.ShellCompDirectiveFilterFileExt)
}

func jobsFlag(cmd *cobra.Command, jobs *int) {
	cmd.Flags().Func("jobs", "use `N` cores (default all); the output is the same", func(text string) error {
		if _, err := fmt.Sscanf(text+"\n", "%d\n", jobs); err != nil || *jobs < 0 {
			return fmt.Errorf("%s is not a number of cores; write 1 or more", diag.Quote(text))
		}
		return nil
	})
}

// describeCompletion gives cobra's own command examples like the others'.
func describeCompletion(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	if completion, _, err := root.Find([]string{"completion"}); err == nil {
		completion.Short = "Print a script that completes commands, flags and measure names"
		completion.Long = completion.Short + ".\nEach shell's --help says where to put it."
		completion.Example = "  source <(greekplot completion bash)\n  greekplot completion fish > ~/.config/fish/completions/greekplot.fish"
	}
}
