package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/greekplot/greekplot/cmd/greekplot/internal/preview"
	"github.com/greekplot/greekplot/cmd/greekplot/internal/starter"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/scenario"
)

func (a *app) initCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init [TEMPLATE]",
		Short: "Write a commented starter scenario into this folder",
		Long: `Write a commented starter scenario into this folder, with its data files and the
schema that editors complete from. It replaces none of your files.

Templates: textbook (the default), strategy and risk.`,
		Example: "  greekplot init && greekplot render .\n  greekplot init risk",
		Args:    cobra.MaximumNArgs(1), ValidArgs: starter.Names,
		Run: a.action(func(_ context.Context, args []string) error {
			name := strings.ToLower(append(args, starter.Names[0])[0])
			written, err := starter.Write(name, ".")
			if err == nil {
				a.inform("wrote %s\nnext: greekplot render %s.yaml", diag.And(written), name)
			}
			return err
		}),
	}
}

func (a *app) schemaCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "schema",
		Short: "Print the JSON Schema of scenario files, for editors",
		Long: `Print the JSON Schema of scenario files. An editor with the YAML language server
completes and checks a scenario whose first line is

  # yaml-language-server: $schema=greekplot.schema.json`,
		Example: "  greekplot schema > greekplot.schema.json",
		Args:    cobra.NoArgs, ValidArgsFunction: cobra.NoFileCompletions,
		Run: a.action(func(context.Context, []string) error {
			_, err := a.stdout.Write(scenario.Schema())
			return err
		}),
	}
}

func (a *app) serveCommand() *cobra.Command {
	const usualPort, lastPort = 8350, 65535
	var shared scenarioFlags
	var port int
	cmd := &cobra.Command{
		Use:   "serve PATH...",
		Short: "Preview scenarios in a browser, redrawn on each save",
		Long: `Preview scenarios on a page that only this machine can reach. Saving a scenario or
its data redraws it; an error shows in place, above the last good figures.
Nothing is written to disk. Ctrl-C stops it.`,
		Example: "  greekplot serve chapter.yaml\n  greekplot serve scenarios --port 9000",
	}
	cmd.Run = a.action(func(ctx context.Context, paths []string) error {
		if port < 0 || port > lastPort {
			return diag.Errorf(diag.Pos{File: "--port"}, "%d is not a port; write one from 0 to %d", port, lastPort)
		}
		for _, path := range paths {
			if _, err := os.Stat(path); errors.Is(err, os.ErrNotExist) {
				return diag.Errorf(diag.Pos{File: path}, "there is no such file or folder; check its name")
			}
		}
		server := &preview.Server{Paths: paths, Overrides: shared.overrides, Jobs: shared.jobs}
		if err := server.CheckOverrides(); err != nil {
			return err
		}
		listener, err := preview.Listen(port)
		if err != nil && !cmd.Flags().Changed("port") {
			listener, err = preview.Listen(0)
		}
		if err != nil {
			return fmt.Errorf("%w; choose another --port", err)
		}
		a.inform("previewing at http://%s/ (Ctrl-C stops it)", listener.Addr())
		return server.Serve(ctx, listener)
	})
	shared.define(cmd)
	cmd.Flags().IntVar(&port, "port", usualPort, "listen on this `port` of 127.0.0.1; 0 picks a free one")
	return cmd
}
