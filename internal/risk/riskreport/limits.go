package riskreport

import (
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/risk/book"
)

func limitName(l book.LimitResult) string {
	if l.Per == book.Total {
		return l.Measure.Label()
	}
	return l.Measure.Label() + " per " + l.Per.String()
}

func limitGroup(l book.LimitResult) string {
	if l.Per == book.Total {
		return "Total"
	}
	return bookName(l.Group)
}

func limitUse(l book.LimitResult) string {
	if math.IsNaN(l.Use) || math.IsInf(l.Use, 0) {
		return words.Undefined
	}
	const mostShown = 99.99
	if l.Use > mostShown {
		return ">9,999%"
	}
	// Rounding never carries a limit across 100%.
	if l.Breached {
		return whole(max(100*l.Use, 101)) + "%"
	}
	return whole(math.Floor(100*l.Use+1e-9)) + "%"
}

// stated writes a bound as it was given: whole, or with its cents.
func stated(value float64) string { return strings.TrimSuffix(cents(value), ".00") }

func bound(l book.LimitResult) string {
	return [...]string{book.Min: "≥\u00a0", book.Max: "≤\u00a0", book.MaxAbs: "±"}[l.Kind] + stated(l.Bound)
}

func boundInWords(l book.LimitResult) string {
	return [...]string{book.Min: "a floor of ", book.Max: "a cap of ", book.MaxAbs: "a limit of ±"}[l.Kind] + stated(l.Bound)
}

func (c *composer) limitTable(limits []book.LimitResult) chart.Table {
	t := chart.Table{Keys: 2, Columns: slices.Concat(
		[]chart.Column{{Header: "Limit"}, {Header: "Applies to"}}, numeric("Value", "Bound", "Use"), []chart.Column{{Meter: true}, {Header: "Status"}})}
	for _, l := range limits {
		const nearlySpent = 0.9
		status := "Met"
		if l.Breached {
			status = "BREACH"
		} else if l.Use >= nearlySpent {
			status = "Near"
		}
		row := chart.TextRow(limitName(l), briefest(limitGroup(l)), whole(l.Value), bound(l), limitUse(l), "", status)
		if row.Alarm, row.Cells[5].Level = l.Breached, l.Use; l.Breached {
			row.Cells[5].Level = 1
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}
