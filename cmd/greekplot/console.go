package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/greekplot/greekplot"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/work"
)

// console is standard error: everything that is not data.
type console struct {
	stderr          io.Writer
	terminal, color bool
	quiet           bool
	flagOf          map[string]string // the flag that the user wrote, by the place of the setting made of it
}

func newConsole(stderr io.Writer) console {
	file, ok := stderr.(*os.File)
	terminal := ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
	return console{stderr: stderr, terminal: terminal, color: terminal && os.Getenv("NO_COLOR") == ""}
}

const red, yellow = "31", "33"

func (c *console) paint(color, text string) string {
	if !c.color {
		return text
	}
	return "\x1b[1;" + color + "m" + text + "\x1b[0m"
}

func (c *console) printf(format string, args ...any) { fmt.Fprintf(c.stderr, format, args...) }

// inform prints what --quiet leaves out.
func (c *console) inform(format string, args ...any) {
	if !c.quiet {
		c.printf(format+"\n", args...)
	}
}

func (c *console) printProblem(color, place, message string) {
	c.printf("%s %s\n", c.paint(color, cmp.Or(place, "greekplot")+":"), message)
}

func (c *console) place(p greekplot.Problem) string { return cmp.Or(c.flagOf[p.File], p.Place()) }

// problemsOf returns the faults of bad input, or nil for any other error.
func problemsOf(err error) greekplot.Problems {
	if list, ok := errors.AsType[diag.List](err); ok {
		return located(list)
	}
	problems, _ := errors.AsType[greekplot.Problems](err)
	return problems
}

func located(list diag.List) (problems []greekplot.Problem) {
	for _, p := range list {
		problems = append(problems, greekplot.Problem{File: p.Pos.File, Line: p.Pos.Line, Column: p.Pos.Column, Message: p.Message})
	}
	return problems
}

func (c *console) printError(err error) {
	problems := problemsOf(err)
	if problems == nil {
		c.printProblem(red, "", err.Error())
	}
	for _, p := range problems {
		c.printProblem(red, c.place(p), p.Message)
	}
}

// warn prints even under --quiet, but stops before it buries everything else.
func (c *console) warn(warnings []greekplot.Problem) {
	const mostPrinted = 100
	for _, w := range warnings[:min(len(warnings), mostPrinted)] {
		c.printProblem(yellow, c.place(w), "warning: "+w.Message)
	}
	if len(warnings) > mostPrinted {
		c.printProblem(yellow, "", fmt.Sprintf("%d more warnings", len(warnings)-mostPrinted))
	}
}

// observe returns what tells of long work: an estimate, and on a terminal a bar,
// once the work has lasted long enough to need one. Erase takes the bar away.
func (c *console) observe(name string) (o work.Observer, erase func()) {
	const delay, steps = 400 * time.Millisecond, 1000
	erase = func() {}
	if c.quiet {
		return o, erase
	}
	if c.terminal {
		bar := progressbar.NewOptions(steps, progressbar.OptionSetWriter(c.stderr), progressbar.OptionSetDescription(name),
			progressbar.OptionSetWidth(30), progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(true))
		start, shown := time.Now(), false
		// A bar that cannot be drawn is no reason to stop the work.
		o.Progress = func(done float64) {
			if shown = time.Since(start) >= delay; shown {
				_ = bar.Set(int(done * (steps - 1)))
			}
		}
		erase = func() {
			if shown {
				_ = bar.Clear()
			}
		}
	}
	kind := "estimate"
	o.Estimate = func(left time.Duration) {
		erase()
		c.printf("%s: about %s to go (%s)\n", name, roughly(left), kind)
		kind = "revised estimate"
	}
	return o, erase
}

// roughly words a time no more exactly than an estimate deserves.
func roughly(d time.Duration) string {
	switch {
	case d < 100*time.Second:
		return fmt.Sprintf("%.0f seconds", max(d.Round(5*time.Second).Seconds(), 5))
	case d < 100*time.Minute:
		return fmt.Sprintf("%.0f minutes", d.Minutes())
	case d < 48*time.Hour:
		return fmt.Sprintf("%.0f hours", d.Hours())
	}
	return fmt.Sprintf("%.0f days", d.Hours()/24)
}
