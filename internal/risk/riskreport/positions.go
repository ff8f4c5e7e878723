package riskreport

import (
	"fmt"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/report"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/risk/book"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

func contract(h book.Holding) string {
	name := brief(h.Quote.Underlying)
	if !h.Type.IsOption() {
		if h.Type == holdings.Future && h.Expiry != 0 {
			name += " " + day(h.Expiry)
		}
		return name + " " + h.Type.String()
	}
	kind := h.Type.String()
	if h.Payoff != bsm.Vanilla {
		kind = h.Payoff.String() + " " + kind
	}
	if b := h.Barrier.Terms(); h.Barrier.Exists() {
		kind = fmt.Sprintf("%s, %s at %s", kind, b.Knock, words.Brief(b.Level, 8))
	}
	return fmt.Sprintf("%s %s %s %s", name, day(h.Expiry), words.Brief(h.Strike, 8), kind)
}

// holdingTable lists positions with some of their measures.
func (c *composer) holdingTable(all []book.Holding, withSpot bool, measures ...book.Measure) chart.Table {
	t := chart.Table{Keys: 2, Columns: slices.Concat([]chart.Column{{Header: "ID"}, {Header: "Contract"}}, numeric("Quantity"))}
	if withSpot {
		t.Columns = append(t.Columns, numeric("Spot")...)
	}
	for _, m := range measures {
		header := m.Label()
		if m == book.WorstStress {
			header = "Stress P&L"
		}
		t.Columns = append(t.Columns, numeric(header)...)
	}
	for _, h := range all {
		id := brief(h.ID)
		if h.Others > 0 {
			id += " and " + whole(float64(h.Others)) + " more"
		}
		cells := []string{id, contract(h), words.Brief(h.Quantity, 8)}
		if withSpot {
			cells = append(cells, words.Steady([]float64{min(10*h.Quote.Spot, 100)}, 1)(h.Quote.Spot))
		}
		for _, m := range measures {
			if m == book.WorstStress {
				cells = append(cells, whole(h.StressPnL))
			} else {
				cells = append(cells, whole(h.Exposure[m]))
			}
		}
		t.Rows = append(t.Rows, chart.TextRow(cells...))
	}
	return t
}

func (c *composer) contributors() {
	const shown = 5
	c.section("Largest contributors")
	if c.Contracts < c.Totals.Positions {
		c.add(report.Paragraph{Leads: true, Text: "Positions in the same contract are netted, across books."})
	}
	table := func(title string, m book.Measure, count int) {
		if largest := c.Largest[m]; len(largest) > 0 {
			c.table(title, "", c.holdingTable(largest[:min(len(largest), count)], false, book.CashDelta, book.CashGamma, book.Vega, book.WorstStress))
		}
	}
	// In a small book one table shows every contract.
	if c.Contracts <= 2*shown {
		table("Contracts, by size of cash delta", book.CashDelta, 2*shown)
		return
	}
	table("Largest losses in the worst stress", book.WorstStress, 2*shown)
	table("Largest cash delta", book.CashDelta, shown)
	table("Largest cash gamma", book.CashGamma, shown)
	table("Largest vega", book.Vega, shown)
}

func (c *composer) expiring() {
	c.section("Expiring near the money")
	criterion := fmt.Sprintf("within %d days with the spot within %s of the strike", book.ExpiringDays, percent(book.NearMoney))
	if c.Expiring.Count == 0 {
		c.add(report.Paragraph{Text: "No option expires " + criterion + "."})
		return
	}
	subtitle := counted(c.Expiring.Count, "option expires", "options expire") + " " + criterion + "."
	if listed := len(c.Expiring.Holdings); listed < c.Expiring.Count {
		subtitle += fmt.Sprintf(" The %d that expire today or have the most gamma are shown.", listed)
	}
	c.table("Options to watch", subtitle, c.holdingTable(c.Expiring.Holdings, true, book.CashDelta, book.CashGamma, book.Theta))
}

func (c *composer) assignments() {
	const most = 25
	likely := c.Assignments()
	if len(likely) == 0 {
		return
	}
	t := chart.Table{Keys: 2, Columns: slices.Concat([]chart.Column{{Header: "ID"}, {Header: "Contract"}}, numeric("Quantity", "Ex-date", "Dividend", "Time value", "Owed"))}
	for _, a := range likely[:min(len(likely), most)] {
		date := day(a.Dividend.ExDate)
		if a.Dividend.Projected {
			date = "about " + date
		}
		t.Rows = append(t.Rows, chart.TextRow(brief(a.ID), contract(a.Holding), words.Brief(a.Quantity, 8), date, words.Fixed(a.Dividend.Amount, 3), words.Fixed(a.TimeValue, 3), whole(a.Owed)))
	}
	subtitle := "At today’s spot, each keeps less time value after the ex-date than the dividend. Both are per share; what is owed is on all of them."
	if len(likely) > most {
		subtitle += fmt.Sprintf(" These are the first %d of %s.", most, whole(float64(len(likely))))
	}
	c.section("Likely assignments")
	c.table("Short American calls before a dividend", subtitle, t)
}
