package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/work"
)

// console is standard error: everything that is not data.
type console struct {
	stderr          io.Writer
	terminal, color bool
	quiet           bool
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

func (c *console) printProblem(color string, p diag.Problem) {
	place := "greekplot"
	if p.Pos.File != "" {
		place = p.Pos.String()
	}
	c.printf("%s %s\n", c.paint(color, place+":"), p.Message)
}

func (c *console) printError(err error) {
	problems := diag.List{{Message: err.Error()}}
	errors.As(err, &problems)
	for _, p := range problems {
		c.printProblem(red, p)
	}
}

// warn prints even under --quiet, but stops before it buries everything else.
func (c *console) warn(warnings diag.List) {
	const mostPrinted = 100
	for _, w := range warnings[:min(len(warnings), mostPrinted)] {
		c.printProblem(yellow, diag.Problem{Pos: w.Pos, Message: "warning: " + w.Message})
	}
	if len(warnings) > mostPrinted {
		c.printProblem(yellow, diag.Problem{Message: fmt.Sprintf("%d more warnings", len(warnings)-mostPrinted)})
	}
}

// progress shows a bar on a terminal once work has lasted long enough to need
// one. Calling stop removes it.
func (c *console) progress(name string) (meter *work.Meter, stop func()) {
	const delay, pace, steps = 400 * time.Millisecond, 100 * time.Millisecond, 1000
	if !c.terminal || c.quiet {
		return nil, func() {}
	}
	meter = &work.Meter{}
	stopping, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		bar := progressbar.NewOptions(steps, progressbar.OptionSetWriter(c.stderr), progressbar.OptionSetDescription(name),
			progressbar.OptionSetWidth(30), progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(true))
		// A bar that cannot be drawn is no reason to stop the work.
		for wait := delay; ; wait = pace {
			select {
			case <-stopping:
				if wait != delay {
					_ = bar.Clear()
				}
				return
			case <-time.After(wait):
				_ = bar.Set(int(meter.Fraction() * (steps - 1)))
			}
		}
	}()
	return meter, func() { close(stopping); <-stopped }
}
