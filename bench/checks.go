package main

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// A check compares the outputs of a job's last round.
type check func() (finding, error)

type finding struct {
	subject, measured, target string
	met                       bool
	correctness               bool // a miss means that the timings compare different work
}

func pngChecks(ours, theirs string, names ...string) (checks []check) {
	for _, name := range names {
		checks = append(checks, func() (finding, error) {
			var sizes [2]int64
			for i, folder := range [...]string{ours, theirs} {
				info, err := os.Stat(filepath.Join(folder, name))
				if err != nil {
					return finding{}, err
				}
				sizes[i] = info.Size()
			}
			return finding{
				subject: "size of " + name, measured: fmt.Sprintf("%.0f KB", float64(sizes[0])/1000),
				target: fmt.Sprintf("at most Matplotlib's %.0f KB", float64(sizes[1])/1000), met: sizes[0] <= sizes[1],
			}, nil
		})
	}
	return checks
}

func bookChecks(ours, theirs string, valueTolerance, greekTolerance float64) []check {
	agree := func(file string, tolerance float64, columns ...string) check {
		return func() (finding, error) {
			gap, err := largestGap(filepath.Join(ours, file), filepath.Join(theirs, file), columns)
			return finding{
				subject:  fmt.Sprintf("%s: %s", file, strings.Join(columns, ", ")),
				measured: fmt.Sprintf("within %.1e of the peer", gap), target: fmt.Sprintf("%.0e", tolerance),
				met: gap <= tolerance, correctness: true,
			}, err
		}
	}
	return []check{
		agree("stress.csv", valueTolerance, "spot_shift", "vol_shift", "pnl"),
		agree("positions.csv", valueTolerance, "value", "market_value"),
		agree("positions.csv", greekTolerance, "vol", "cash_delta", "vega", "rho"),
	}
}

// largestGap compares two tables row by row. It returns the largest difference
// in the named columns, as a share of the largest number in that column of theirs.
func largestGap(ours, theirs string, columns []string) (float64, error) {
	a, err := openColumns(ours, columns)
	if err != nil {
		return 0, err
	}
	defer a.file.Close()
	b, err := openColumns(theirs, columns)
	if err != nil {
		return 0, err
	}
	defer b.file.Close()

	gaps, scales := make([]float64, len(columns)), make([]float64, len(columns))
	for rows := 0; ; rows++ {
		errA, errB := a.next(), b.next()
		if errA == io.EOF && errB == io.EOF && rows > 0 {
			break
		}
		if errA == io.EOF || errB == io.EOF {
			return 0, fmt.Errorf("%s or %s ends early, after %d rows", ours, theirs, rows)
		}
		if err := cmp.Or(errA, errB); err != nil {
			return 0, err
		}
		for i := range columns {
			gaps[i], scales[i] = max(gaps[i], math.Abs(a.values[i]-b.values[i])), max(scales[i], math.Abs(b.values[i]))
		}
	}
	largest := 0.0
	for i, gap := range gaps {
		if gap != 0 {
			largest = max(largest, gap/scales[i])
		}
	}
	return largest, nil
}

// A columnReader reads some columns of numbers, a row at a time.
type columnReader struct {
	file    *os.File
	rows    *csv.Reader
	indexes []int
	values  []float64
}

func openColumns(path string, columns []string) (*columnReader, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	r := &columnReader{file: file, rows: csv.NewReader(file), values: make([]float64, len(columns))}
	r.rows.ReuseRecord = true
	header, _ := r.rows.Read() // an unreadable header lacks the columns
	for _, name := range columns {
		at := slices.Index(header, name)
		if at < 0 {
			file.Close()
			return nil, fmt.Errorf("%s has no column %s", path, name)
		}
		r.indexes = append(r.indexes, at)
	}
	return r, nil
}

func (r *columnReader) next() error {
	row, err := r.rows.Read()
	if err != nil {
		return err
	}
	for i, at := range r.indexes {
		if r.values[i], err = strconv.ParseFloat(row[at], 64); err != nil {
			return fmt.Errorf("%s: %w", r.file.Name(), err)
		}
	}
	return nil
}
