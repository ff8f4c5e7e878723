package main

import (
	"errors"
	"fmt"
	"io"
	"strings"
)

func writeReport(w io.Writer, results []result) {
	writeHeader(w, "job", "greekplot", "peak", "against", "its time", "its peak", "ratio", "target", "met")
	var findings [][]string
	for _, r := range results {
		ours := r.usages[0]
		for i, rival := range r.rivals {
			theirs := r.usages[1+i]
			v := judge(ours, theirs, rival, r.maxPeak)
			writeRow(w, r.title, formatSeconds(ours.seconds), formatPeak(ours.peak), rival.name,
				formatSeconds(theirs.seconds), formatPeak(theirs.peak), strings.Join(v.ratios, ", "), strings.Join(v.targets, ", "), v.String())
		}
		for _, f := range r.findings {
			findings = append(findings, []string{r.name, f.subject, f.measured, f.target, verdict{missed: !f.met}.String()})
		}
	}
	if len(findings) == 0 {
		return
	}
	fmt.Fprint(w, "\nA difference is a share of the largest number in its column.\n\n")
	writeHeader(w, "job", "output", "greekplot", "target", "met")
	for _, cells := range findings {
		writeRow(w, cells...)
	}
}

// A verdict sets one comparison against its targets.
type verdict struct {
	ratios, targets []string
	missed          bool
	unknownPeak     bool // a target for memory could not be checked
}

func (v verdict) String() string {
	switch {
	case v.missed:
		return "**no**"
	case v.unknownPeak:
		return "yes, memory not measured"
	}
	return "yes"
}

func (v *verdict) require(met bool, target string, bound float64) {
	v.targets = append(v.targets, fmt.Sprintf(target, bound))
	v.missed = v.missed || !met
}

func judge(ours, theirs usage, r rival, maxPeak float64) (v verdict) {
	if speedup := theirs.seconds / ours.seconds; r.minSpeedup > 0 {
		v.ratios = append(v.ratios, fmt.Sprintf("%.1f× as fast", speedup))
		v.require(speedup >= r.minSpeedup, "%g× as fast", r.minSpeedup)
	}
	if slowdown := ours.seconds / theirs.seconds; r.maxSlowdown > 0 {
		v.ratios = append(v.ratios, fmt.Sprintf("%.1f× the time", slowdown))
		v.require(slowdown <= r.maxSlowdown, "at most %g× the time", r.maxSlowdown)
	}
	if r.maxGrowth > 0 {
		if theirs.peak > 0 {
			v.ratios = append(v.ratios, fmt.Sprintf("%.1f× the memory", ours.peak/theirs.peak))
		}
		v.require(ours.peak <= r.maxGrowth*theirs.peak, "at most %g× the memory", r.maxGrowth)
	}
	if maxPeak > 0 {
		v.require(ours.peak < maxPeak, "under %g MB", maxPeak/megabyte)
	}
	v.unknownPeak = ours.peak == 0 && (r.maxGrowth > 0 || maxPeak > 0)
	return v
}

func disagreements(results []result) (err error) {
	for _, r := range results {
		for _, f := range r.findings {
			if f.correctness && !f.met {
				err = errors.Join(err, fmt.Errorf("%s disagrees with its peer on %s", r.name, f.subject))
			}
		}
	}
	return err
}

func writeHeader(w io.Writer, titles ...string) {
	writeRow(w, titles...)
	fmt.Fprintf(w, "|%s\n", strings.Repeat(" --- |", len(titles)))
}

func writeRow(w io.Writer, cells ...string) { fmt.Fprintf(w, "| %s |\n", strings.Join(cells, " | ")) }

func formatSeconds(seconds float64) string {
	if seconds < 1 {
		return fmt.Sprintf("%.0f ms", 1000*seconds)
	}
	return fmt.Sprintf("%.2f s", seconds)
}

func formatPeak(bytes float64) string {
	if bytes == 0 {
		return "n/a"
	}
	return fmt.Sprintf("%.0f MB", bytes/megabyte)
}
