// Command bench times greekplot beside the scripts that it replaces, as whole
// processes taking turns, and prints the results as Markdown.
//
//	go run ./bench
//	go run ./bench -jobs book,american -rounds 3
//
// The peers need Debian's python3-matplotlib, python3-scipy, python3-pandas,
// quantlib-python and gnuplot-nox, or their equivalents. A full run takes about a
// quarter of an hour, most of it QuantLib's. The exit status is 1 when a run
// fails or the results disagree; a missed target is only reported.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"strings"
)

// A setup is where things are, and how much to run.
type setup struct {
	root      string // of the repository
	scratch   string
	greekplot string
	python    string
	rounds    int
	scale     float64 // of the books' sizes
}

func main() {
	s := setup{python: "python3"}
	// Debian's packages are for this interpreter, which need not be first on the PATH.
	if _, err := os.Stat("/usr/bin/python3"); err == nil && runtime.GOOS == "linux" {
		s.python = "/usr/bin/python3"
	}
	names := flag.String("jobs", strings.Join(jobNames(), ","), "the jobs to run")
	flag.IntVar(&s.rounds, "rounds", 5, "timed runs of each program, after one to warm up")
	flag.Float64Var(&s.scale, "scale", 1, "multiplies the number of positions, for a quick trial")
	flag.StringVar(&s.python, "python", s.python, "the interpreter that runs the peers")
	flag.StringVar(&s.greekplot, "greekplot", "", "a binary to time, instead of building one")
	flag.StringVar(&s.scratch, "keep", "", "a folder in which to leave the inputs and outputs")
	flag.Parse()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, s, strings.Split(*names, ","), os.Stdout, os.Stderr)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, s setup, names []string, out, progress io.Writer) (err error) {
	if s.rounds < 1 || !(s.scale > 0) {
		return errors.New("-rounds and -scale must be above 0")
	}
	if s.scratch == "" {
		if s.scratch, err = os.MkdirTemp("", "greekplot-bench-"); err != nil {
			return err
		}
		defer os.RemoveAll(s.scratch)
	}
	if err := s.locate(ctx); err != nil {
		return err
	}
	jobs, err := s.jobsNamed(names)
	if err != nil {
		return err
	}
	var results []result
	for _, j := range jobs {
		r, err := j.measure(ctx, s.rounds, progress)
		if err != nil {
			return fmt.Errorf("%s: %w", j.name, err)
		}
		results = append(results, r)
	}
	fmt.Fprintf(out, "Medians of %d runs on %s/%s with %d cores.\n\n", s.rounds, runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	writeReport(out, results)
	return disagreements(results)
}

// locate makes every path absolute, as each program runs in its own output
// folder, and builds greekplot unless one was given.
func (s *setup) locate(ctx context.Context) error {
	module, err := exec.CommandContext(ctx, "go", "env", "GOMOD").Output()
	if err != nil {
		return fmt.Errorf("finding the repository: %w", err)
	}
	s.root = filepath.Dir(strings.TrimSpace(string(module)))
	if s.scratch, err = filepath.Abs(s.scratch); err != nil {
		return err
	}
	if s.python, err = absoluteProgram(s.python); err != nil {
		return err
	}
	if s.greekplot != "" {
		s.greekplot, err = absoluteProgram(s.greekplot)
		return err
	}
	s.greekplot = filepath.Join(s.scratch, "greekplot")
	if runtime.GOOS == "windows" {
		s.greekplot += ".exe"
	}
	_, err = execute(ctx, s.root, []string{"go", "build", "-o", s.greekplot, "./cmd/greekplot"})
	return err
}

func absoluteProgram(name string) (string, error) {
	path, err := exec.LookPath(name)
	if err != nil {
		return "", err
	}
	return filepath.Abs(path)
}
