package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/greekplot/greekplot/internal/floats"
)

// A usage is what a process took.
type usage struct {
	seconds float64
	peak    float64 // resident bytes; 0 where the system does not say
}

// A result is a job with its measurements.
type result struct {
	job
	usages   []usage // ours, then each rival's
	findings []finding
}

// measure runs the programs in turns, so that a machine that speeds up or slows
// down affects them all alike. The first round fills the caches and is not counted.
func (j job) measure(ctx context.Context, rounds int, progress io.Writer) (result, error) {
	for _, command := range j.prepare {
		if _, err := execute(ctx, "", command); err != nil {
			return result{}, err
		}
	}
	programs := []program{j.ours}
	for _, r := range j.rivals {
		programs = append(programs, r.program)
	}
	runs := make([][]usage, len(programs))
	for round := range rounds + 1 {
		for i, p := range programs {
			u, err := p.run(ctx)
			if err != nil {
				return result{}, err
			}
			label := "warm-up"
			if round > 0 {
				label = fmt.Sprintf("round %d of %d", round, rounds)
				runs[i] = append(runs[i], u)
			}
			fmt.Fprintf(progress, "%s, %s: %s took %s\n", j.name, label, p.name, formatSeconds(u.seconds))
		}
	}
	r := result{job: j}
	for _, usages := range runs {
		r.usages = append(r.usages, summarise(usages))
	}
	for _, c := range j.checks {
		f, err := c()
		if err != nil {
			return result{}, err
		}
		r.findings = append(r.findings, f)
	}
	return r, nil
}

// run starts from an empty folder, so that no run gains from the one before.
func (p program) run(ctx context.Context) (usage, error) {
	if err := os.RemoveAll(p.folder); err != nil {
		return usage{}, err
	}
	if err := os.MkdirAll(p.folder, 0o777); err != nil {
		return usage{}, err
	}
	return execute(ctx, p.folder, p.command)
}

func execute(ctx context.Context, folder string, command []string) (usage, error) {
	var output bytes.Buffer
	process := exec.CommandContext(ctx, command[0], command[1:]...)
	process.Dir, process.Stdout, process.Stderr = folder, &output, &output
	start := time.Now()
	if err := process.Run(); err != nil {
		return usage{}, fmt.Errorf("%s: %w\n%s", strings.Join(command, " "), err, &output)
	}
	return usage{time.Since(start).Seconds(), peakMemory(process.ProcessState)}, nil
}

// summarise takes the median time and the highest peak.
func summarise(runs []usage) (summary usage) {
	var times []float64
	for _, u := range runs {
		times = append(times, u.seconds)
		summary.peak = max(summary.peak, u.peak)
	}
	summary.seconds = floats.Median(times)
	return summary
}
