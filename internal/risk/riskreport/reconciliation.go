package riskreport

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/report"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/risk/book"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// What the first page has room for.
const (
	exportsOnFirstPage    = 2
	passedOverOnFirstPage = 4
)

// reconcilable lists the files that have more than their positions to account for,
// those that miss their totals first.
func (c *composer) reconcilable() []holdings.Export {
	exports := slices.DeleteFunc(slices.Clone(c.Exports()), func(e holdings.Export) bool {
		r := &e.Reconciliation
		return !r.HasValues || !r.HasTotal && c.Vols.Stale == 0 && r.Cash == 0 && r.PassedOverValue() == 0
	})
	return ranked(exports, func(e holdings.Export) float64 {
		if e.Reconciliation.Unreconciled() {
			return 1
		}
		return 0
	})
}

// passedOver leaves out bad rows, which are listed with their faults.
func (c *composer) passedOver() (rows []holdings.PassedOver) {
	for _, e := range c.Exports() {
		rows = append(rows, e.Reconciliation.PassedOver...)
	}
	return slices.DeleteFunc(rows, func(p holdings.PassedOver) bool { return p.Reason == holdings.BadRow })
}

// reconciliation is the first page's account of the position files.
func (c *composer) reconciliation() {
	var notes []string
	if exports := c.reconcilable(); len(exports) > 0 {
		shown := exports[:min(len(exports), exportsOnFirstPage)]
		c.add(report.Table{Table: c.reconciliationTable(shown)})
		notes = c.explainDifferences(exports)
		if len(exports) > len(shown) {
			notes = append(notes, fmt.Sprintf("All %d files are under “Reconciliation”.", len(exports)))
		}
	}
	if rows := c.passedOver(); len(rows) > 0 {
		var names []string
		for _, p := range rows[:min(len(rows), passedOverOnFirstPage)] {
			names = append(names, briefest(p.Name)+" ("+p.Reason.String()+")")
		}
		if more := len(rows) - len(names); more > 0 {
			names = append(names, whole(float64(more))+" more under “Reconciliation”")
		}
		notes = append(notes, "Passed over: "+diag.And(names)+".")
	}
	if len(notes) > 0 {
		c.note("%s", strings.Join(notes, " "))
	}
}

func (c *composer) reconciliationTable(exports []holdings.Export) chart.Table {
	hasOutside := slices.ContainsFunc(exports, func(e holdings.Export) bool { return outsideTotal(&e.Reconciliation) != 0 })
	headers := []string{"Positions", "Cash", "Passed over", "Its own total", "Difference"}
	if hasOutside {
		headers = slices.Insert(headers, 3, "Not in total")
	}
	t := chart.Table{Keys: 1, Columns: labelled("As the file states", numeric(headers...)...)}
	for _, e := range exports {
		r := &e.Reconciliation
		name := briefest(filepath.Base(e.Path))
		if r.Currency != "" && r.Currency != c.Currency {
			name += ", in " + text(r.Currency)
		}
		cells := []string{name, cents(r.Positions), cents(r.Cash), cents(r.PassedOverValue())}
		if hasOutside {
			cells = append(cells, cents(-outsideTotal(r)))
		}
		if r.HasTotal {
			cells = append(cells, cents(r.Total), signed(cents(r.Difference())))
		} else {
			cells = append(cells, "none", "–")
		}
		t.Rows = append(t.Rows, chart.TextRow(cells...))
	}
	return t
}

func outsideTotal(r *holdings.Reconciliation) float64 {
	if !r.HasTotal {
		return 0
	}
	return r.OutsideTotal
}

// explainDifferences accounts for the files' own totals, and for the gap between
// their positions and the report's market value.
func (c *composer) explainDifferences(exports []holdings.Export) (sentences []string) {
	const cent = 0.005
	switch first := &exports[0].Reconciliation; {
	case first.Unreconciled() && first.Difference() > 0:
		sentences = append(sentences, "The total has more than the rows: a holding or a balance may be missing from the file, or misread.")
	case first.Unreconciled():
		sentences = append(sentences, "The rows have more than the total: a holding may be counted twice, or a short or a debit missing.")
	case slices.ContainsFunc(exports, func(e holdings.Export) bool { return math.Abs(e.Reconciliation.Difference()) >= cent }):
		sentences = append(sentences, "The difference is within the rounding of the rows.")
	}
	stated := 0.0
	for _, e := range c.Exports() {
		r := &e.Reconciliation
		if stated += r.Positions; !r.HasValues || r.Currency != "" && r.Currency != c.Currency {
			return sentences
		}
	}
	if gap := c.Totals.Measure(book.MarketValue) - stated; math.Abs(gap) >= cent {
		why := "takes shares at the spot, an option with a vol at that vol, and a future at 0."
		if c.Vols.Stale+c.Vols.Fallback > 0 {
			why = "replaces each mark that admits no vol, and " + why
		}
		sentences = append(sentences, "Market value differs from these positions by "+signed(cents(gap))+": the report "+why)
	}
	return sentences
}

// fullReconciliation lists what the first page had no room for.
func (c *composer) fullReconciliation() {
	const most = 60
	exports, rows := c.reconcilable(), c.passedOver()
	if len(exports) <= exportsOnFirstPage && len(rows) <= passedOverOnFirstPage {
		return
	}
	c.section("Reconciliation")
	if len(exports) > exportsOnFirstPage {
		c.table("Each file beside its own total", "", c.reconciliationTable(exports[:min(len(exports), most)]))
	}
	if len(rows) > passedOverOnFirstPage {
		t := chart.Table{Keys: 1, Columns: labelled("Holding", chart.Column{Header: "Why"}, chart.Column{Header: "Row"}, chart.Column{Header: "Stated value", Numeric: true})}
		for _, p := range rows[:min(len(rows), most)] {
			value := "–"
			if p.HasValue {
				value = cents(p.Value)
			}
			t.Rows = append(t.Rows, chart.TextRow(brief(p.Name), p.Reason.String(), c.place(p.Pos), value))
		}
		c.table("Holdings passed over", "", t)
	}
	if more := max(len(exports)-most, 0) + max(len(rows)-most, 0); more > 0 {
		c.note("%s more are left out.", whole(float64(more)))
	}
}
