package riskreport

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/risk/book"
)

// mostSplit is the length of a table that splits one result by book or by underlying.
const mostSplit = 12

// A split is the book divided one way.
type split struct {
	header, plural string
	segments       []book.Segment
}

// splits leaves out a division that has only one part.
func (c *composer) splits() []split {
	return slices.DeleteFunc([]split{{"Book", "books", c.ByBook}, {"Underlying", "underlyings", c.ByUnderlying}}, func(s split) bool { return len(s.segments) < 2 })
}

// leading returns the largest items, and the rest.
func leading[T any](items []T, size func(T) float64) (first, rest []T) {
	items = ranked(items, size)
	if len(items) <= mostSplit {
		return items, nil
	}
	return items[:mostSplit-1], items[mostSplit-1:]
}

func (s split) others(count int) string { return whole(float64(count)) + " other " + s.plural }

func totalRow(cells ...string) chart.Row {
	row := chart.TextRow(append([]string{"Total"}, cells...)...)
	row.Total = true
	return row
}

func (c *composer) ownWorst() {
	for _, s := range c.splits() {
		t := chart.Table{Keys: 1, Columns: labelled(s.header, chart.Column{Header: "Where"}, chart.Column{Header: "Own worst", Numeric: true},
			chart.Column{Header: "Worst by underlying", Numeric: true}, chart.Column{Header: "In the overall worst", Numeric: true})}
		subtitle := "Worst by underlying takes each name’s own worst cell of the grid, so that no name offsets another."
		if s.header == "Underlying" {
			t.Columns[3].Header, subtitle = "Own worst cell", ""
		}
		first, rest := leading(s.segments, func(g book.Segment) float64 { return -g.WorstStress })
		for _, g := range first {
			t.Rows = append(t.Rows, chart.TextRow(brief(bookName(g.Name)), outcomeName(g.Worst), whole(g.WorstStress), whole(g.WorstByUnderlying), whole(g.StressPnL)))
		}
		if rest != nil {
			t.Rows = append(t.Rows, chart.TextRow(s.others(len(rest)), "", "",
				whole(sumOf(rest, func(g book.Segment) float64 { return g.WorstByUnderlying })), whole(sumOf(rest, func(g book.Segment) float64 { return g.StressPnL }))))
		}
		all := totalRow(outcomeName(c.Stress.Worst), whole(c.Totals.WorstStress), whole(c.Totals.WorstByUnderlying), whole(c.Totals.StressPnL))
		all.Cells[0].Text = "All together"
		t.Rows = append(t.Rows, all)
		c.table("Each "+strings.ToLower(s.header)+"’s own worst stress", subtitle, t)
	}
}

func sumOf[T any](items []T, amount func(T) float64) (total float64) {
	for _, item := range items {
		total += amount(item)
	}
	return total
}

func (c *composer) varByGroup() {
	overall := c.VaR.Levels[0]
	subtitle := "Each one’s value at risk and shortfall are its own. Its share is its mean loss on the days in the overall tail, so the shares add up."
	for _, s := range c.splits() {
		t := chart.Table{Keys: 1, Columns: labelled(s.header, numeric("Value at risk", "Expected shortfall", "Share of the shortfall")...)}
		first, rest := leading(s.segments, func(g book.Segment) float64 { return g.Tails[0].VaR })
		for _, g := range first {
			name := brief(bookName(g.Name))
			if g.Unseen != "" {
				name += " (lacks history)"
			}
			t.Rows = append(t.Rows, chart.TextRow(name, whole(g.Tails[0].VaR), whole(g.Tails[0].Shortfall), whole(g.TailShare)))
		}
		if rest != nil {
			t.Rows = append(t.Rows, chart.TextRow(s.others(len(rest)), "", "", whole(sumOf(rest, func(g book.Segment) float64 { return g.TailShare }))))
		}
		all := totalRow(whole(overall.VaR), whole(overall.Shortfall), whole(overall.Shortfall))
		all.Cells[0].Text = "All together"
		t.Rows = append(t.Rows, all)
		c.table("Losses at "+percent(overall.Level)+", by "+strings.ToLower(s.header), subtitle, t)
		subtitle = ""
	}
}

func (c *composer) explainByGroup() {
	c.explainTable(split{header: "Book", plural: "books"}, c.Previous.ByBook)
	c.explainTable(split{header: "Underlying", plural: "underlyings"}, c.Previous.ByUnderlying)
}

func (c *composer) explainTable(s split, groups []book.GroupExplain) {
	if len(groups) < 2 {
		return
	}
	shown := []book.Cause{book.FromDelta, book.FromGamma, book.FromVega, book.FromTheta}
	t := chart.Table{Keys: 1, Columns: labelled(s.header, numeric("Delta", "Gamma", "Vega", "Theta", "Other parts", "Unexplained", "Total")...)}
	amounts := func(groups ...book.GroupExplain) (cells []string) {
		part := func(cause book.Cause) float64 {
			return sumOf(groups, func(g book.GroupExplain) float64 { return g.Parts[cause] })
		}
		for _, cause := range shown {
			cells = append(cells, whole(part(cause)))
		}
		total, unexplained := sumOf(groups, func(g book.GroupExplain) float64 { return g.Total }), part(book.Unexplained)
		return append(cells, whole(total-unexplained-sumOf(shown, part)), whole(unexplained), whole(total))
	}
	first, rest := leading(groups, func(g book.GroupExplain) float64 { return math.Abs(g.Total) })
	for _, g := range first {
		t.Rows = append(t.Rows, chart.TextRow(append([]string{brief(bookName(g.Name))}, amounts(g)...)...))
	}
	if rest != nil {
		t.Rows = append(t.Rows, chart.TextRow(append([]string{s.others(len(rest))}, amounts(rest...)...)...))
	}
	t.Rows = append(t.Rows, totalRow(amounts(book.GroupExplain{Explain: c.Previous.Explain})...))
	c.table("Profit and loss by "+strings.ToLower(s.header), "", t)
}

func (c *composer) vegaGrid() {
	names, size, filled := book.MoneynessNames(), 1.0, 0
	totals := make([]float64, len(names))
	for _, row := range c.Vegas {
		for k, vega := range row.ByStrike {
			if size, totals[k] = max(size, math.Abs(vega)), totals[k]+vega; vega != 0 {
				filled++
			}
		}
	}
	if filled < 2 {
		return
	}
	t := chart.Table{Keys: 1, Columns: labelled("Expires", numeric(append(names, "Total")...)...)}
	for _, v := range c.Vegas {
		row := chart.TextRow(v.Expiry)
		for _, vega := range v.ByStrike {
			cell := chart.Cell{}
			if vega != 0 {
				cell = chart.Cell{Text: whole(vega), Level: vega / size}
			}
			row.Cells = append(row.Cells, cell)
		}
		row.Cells = append(row.Cells, chart.Cell{Text: whole(floats.Sum(v.ByStrike))})
		t.Rows = append(t.Rows, row)
	}
	var cells []string
	for _, total := range append(totals, c.Totals.Exposure[book.Vega]) {
		cells = append(cells, whole(total))
	}
	t.Rows = append(t.Rows, totalRow(cells...))
	c.table("Vega by expiry and moneyness", "Per point of vol. The columns are the strike as a share of the spot.", t)
}
