package riskreport

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/internal/risk/book"
)

func limitName(l book.LimitResult) string {
	name := l.Measure.Label()
	if l.Level != 0 {
		name += " at " + percent(l.Level)
	}
	switch {
	case l.Underlying != "" && l.Per == book.PerBook:
		return name + " in " + briefest(l.Underlying) + " per book"
	case l.Underlying != "" || l.Per == book.Total:
		return name
	}
	return name + " per " + l.Per.String()
}

// limitSentences names the tightest limit, and the first that cannot be checked.
func (c *composer) limitSentences() (sentences []string) {
	subject := func(l book.LimitResult) string {
		name := words.LowerFirst(limitName(book.LimitResult{Measure: l.Measure, Level: l.Level}))
		if l.Per != book.Total {
			name += " of " + briefest(bookName(l.Group))
		}
		if l.Underlying != "" && l.Per == book.PerBook {
			name += " in " + briefest(l.Underlying)
		}
		return name
	}
	if i := slices.IndexFunc(c.Limits, func(l book.LimitResult) bool { return l.Unknown == "" }); i >= 0 {
		l, lead := c.Limits[i], "Closest to its limit is "
		if l.Breached {
			lead = "Furthest over its limit is "
		}
		sentences = append(sentences, fmt.Sprintf("%s%s, at %s against %s.", lead, subject(l), whole(l.Value), boundInWords(l)))
	}
	if i := slices.IndexFunc(c.Limits, func(l book.LimitResult) bool { return l.Unknown != "" }); i >= 0 {
		cause, _, _ := strings.Cut(c.Limits[i].Unknown, ";")
		sentences = append(sentences, fmt.Sprintf("The limit on %s cannot be checked, as %s.", subject(c.Limits[i]), text(cause)))
	}
	return sentences
}

func limitGroup(l book.LimitResult) string {
	if l.Per == book.Total {
		return "Total"
	}
	return bookName(l.Group)
}

func limitUse(l book.LimitResult) string {
	if !floats.Finite(l.Use) {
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
		if l.Unknown != "" {
			status = "UNKNOWN"
		} else if l.Breached {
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
