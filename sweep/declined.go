package sweep

import (
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/option/measure"
)

// declined is the points of one row that its compiled form leaves to package
// bsm: the edges, the extremes and the invalid.
type declined struct {
	locator
	x         Axis
	defs      []measure.Def
	evaluator *measure.Evaluator

	fixed   []Setting
	out     [][]float64
	columns []int
}

func (d *declined) add(column int) { d.columns = append(d.columns, column) }

func (d *declined) evaluate() {
	if len(d.columns) > 0 && d.evaluator == nil {
		d.evaluator = measure.NewEvaluator(d.defs, d.base.Units == Market, 1)
	}
	slices.Sort(d.columns)
	for rest := d.columns; len(rest) > 0; {
		run := 1
		for run < len(rest) && rest[run] == rest[0]+run {
			run++
		}
		first, last := rest[0], rest[run-1]
		if rest = rest[run:]; first == last {
			d.at(first)
		} else {
			d.between(first, last, d.at(first), d.at(last))
		}
	}
}

// at evaluates a point, and reports whether it is a valid option past its expiry.
func (d *declined) at(column int) (expired bool) {
	at := d.point(d.fixed, Setting{d.x.Param, d.x.Values[column]})
	d.evaluator.At(at, d.out, column)
	return at.Expired && at.Option.Validate() == nil
}

// between fills the columns between two that have been evaluated.
//
// Past expiry half of a map may be at the money, where limits are slow to find.
// With spot and strike held, each moves only one way with any other parameter,
// so one that is the same at both ends is the same throughout.
func (d *declined) between(first, last int, firstExpired, lastExpired bool) {
	if last-first < 2 {
		return
	}
	low, high := min(d.x.Values[first], d.x.Values[last]), max(d.x.Values[first], d.x.Values[last])
	differs := func(row []float64) bool {
		return row[first] != row[last] && !(math.IsNaN(row[first]) && math.IsNaN(row[last]))
	}
	outside := func(x float64) bool { return !(x >= low && x <= high) }
	if !firstExpired || !lastExpired || d.x.Param == Spot || d.x.Param == Strike ||
		slices.ContainsFunc(d.out, differs) || slices.ContainsFunc(d.x.Values[first:last], outside) {
		middle := (first + last) / 2
		expired := d.at(middle)
		d.between(first, middle, firstExpired, expired)
		d.between(middle, last, expired, lastExpired)
		return
	}
	for _, row := range d.out {
		for j := first + 1; j < last; j++ {
			row[j] = row[first]
		}
	}
}
