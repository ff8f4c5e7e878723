// Greekplot draws option values and Greeks from YAML scenarios, and writes risk
// reports on option books. Run "greekplot --help" for its commands.
package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"

	"github.com/spf13/cobra"

	"github.com/greekplot/greekplot/cmd/greekplot/internal/memory"
	"github.com/greekplot/greekplot/internal/output"
)

func main() {
	os.Exit(memory.Guard(func() int { return int(execute(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }, outOfMemory))
}

func outOfMemory(shortage memory.Shortage) int {
	if shortage.Folder != "" {
		output.Tidy(shortage.Folder)
	}
	console := newConsole(os.Stderr)
	console.printError(shortage)
	return int(environment)
}

// status is an exit status.
type status int

const (
	done           status = 0
	environment    status = 1
	badInput       status = 2
	needsAttention status = 3
	stale          status = 4
	interrupted    status = 130
)

// graver returns the status that a scheduler most needs to hear of.
func graver(a, b status) status {
	order := []status{done, needsAttention, stale, badInput, environment, interrupted}
	return order[max(slices.Index(order, a), slices.Index(order, b))]
}

func statusOf(err error) status {
	switch {
	case errors.Is(err, context.Canceled):
		return interrupted
	case problemsOf(err) != nil:
		return badInput
	}
	return environment
}

// app is one run of the program.
type app struct {
	console
	stdin  io.Reader
	stdout io.Writer
	status status
}

// fail reports an error and lets the run go on.
func (a *app) fail(err error) {
	if a.status = graver(a.status, statusOf(err)); a.status != interrupted {
		a.printError(err)
	}
}

// action adapts a command's work, so that whatever cobra itself returns is an
// error of usage.
func (a *app) action(work func(ctx context.Context, args []string) error) func(*cobra.Command, []string) {
	return func(cmd *cobra.Command, args []string) {
		if err := work(cmd.Context(), args); err != nil {
			a.fail(err)
		}
	}
}

func execute(args []string, stdin io.Reader, stdout, stderr io.Writer) status {
	ctx, stop := signal.NotifyContext(context.Background(), memory.Interruptions...)
	defer stop()
	// After the first signal a second one ends the program at once.
	context.AfterFunc(ctx, stop)

	a := &app{console: newConsole(stderr), stdin: stdin, stdout: stdout}
	root := &cobra.Command{
		Use:   "greekplot",
		Short: "Figures of option values and Greeks, and risk reports",
		Long: `greekplot turns YAML scenarios into print-quality figures of option values and
Greeks, and position files into a risk report.

Exit status: 0 done; 1 the environment failed; 2 bad usage or input; 3 written,
but the report needs attention; 4 --check found something stale.`,
		Example: `  greekplot init && greekplot render .
  greekplot risk Positions.csv --rate 4%
  greekplot eval --spot 100 --strike 105 --time 6m --vol 25% --rate 4%`,
		Version: version(), SilenceErrors: true, SilenceUsage: true,
	}
	root.AddCommand(a.renderCommand(), a.riskCommand(), a.evalCommand(), a.checkCommand(), a.measuresCommand(), a.initCommand(), a.schemaCommand(), a.serveCommand())
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	root.SetVersionTemplate("greekplot {{.Version}}\n")
	root.SetFlagErrorFunc(explainFlagError)
	describeCompletion(root)
	if cmd, err := root.ExecuteContextC(ctx); err != nil {
		a.printError(err)
		a.printf("Run \"%s --help\" for examples.\n", cmd.CommandPath())
		return badInput
	}
	if a.status == interrupted {
		a.printf("greekplot: interrupted\n")
	}
	return a.status
}

// release is set by the linker in a release build.
var release string

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && release == "" {
		return info.Main.Version
	}
	return release
}
