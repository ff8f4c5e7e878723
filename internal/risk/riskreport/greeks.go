package riskreport

import (
	"fmt"
	"math"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/risk/book"
)

// mostGroups is the length of a table of books or underlyings.
const mostGroups = 30

func (c *composer) greeks() {
	if c.Totals.Positions == 1 {
		return // its rows would repeat the totals
	}
	c.section("Greeks")
	if len(c.ByBook) > 1 || c.ByBook[0].Name != "" {
		c.groupTable("By book", "Book", "books", groupsOf(c.ByBook))
	}
	c.groupTable("By underlying", "Underlying", "underlyings", groupsOf(c.ByUnderlying))
	c.groupTable("By expiry", "Expires", "buckets", c.ByExpiry)
}

func groupsOf(segments []book.Segment) (groups []book.Group) {
	for _, s := range segments {
		groups = append(groups, s.Group)
	}
	return groups
}

func (c *composer) groupTable(title, header, plural string, groups []book.Group) {
	subtitle := ""
	if len(groups) > mostGroups {
		groups = ranked(groups, func(g book.Group) float64 { return math.Abs(g.StressPnL) })
		rest := book.Group{Name: fmt.Sprintf("%s other %s", whole(float64(len(groups)-mostGroups+1)), plural)}
		for _, g := range groups[mostGroups-1:] {
			rest.Positions, rest.StressPnL = rest.Positions+g.Positions, rest.StressPnL+g.StressPnL
			for m, amount := range g.Exposure {
				rest.Exposure[m] += amount
			}
		}
		groups = append(groups[:mostGroups-1], rest)
		subtitle = fmt.Sprintf("The %d %s that move most in the worst stress, then the rest together.", mostGroups-1, plural)
	}

	t := chart.Table{Keys: 1, Columns: labelled(header, numeric("Positions")...)}
	for m := book.MarketValue; m < book.WorstStress; m++ {
		t.Columns = append(t.Columns, chart.Column{Header: m.Label(), Unit: m.Unit(), Numeric: true})
	}
	t.Columns = append(t.Columns, chart.Column{Header: "Stress P&L", Unit: "in the worst", Numeric: true})
	row := func(name string, g book.Group) chart.Row {
		cells := []string{name, whole(float64(g.Positions))}
		for _, amount := range g.Exposure {
			cells = append(cells, whole(amount))
		}
		return chart.TextRow(append(cells, whole(g.StressPnL))...)
	}
	for _, g := range groups {
		t.Rows = append(t.Rows, row(brief(bookName(g.Name)), g))
	}
	total := row("Total", c.Totals.Group)
	total.Total = true
	t.Rows = append(t.Rows, total)
	c.table(title, subtitle, t)
}
