package figure

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/figure/hedge"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/option/terms"
)

func (b *builder) addLedger(l hedge.Ledger, unit terms.Unit) {
	b.Chart.Table, b.WriteCSV = ledgerTable(l, b.context(nil), unit), ledgerCSV(l)
	if b.Chart.Panels == nil {
		b.Chart.Subtitle = words.UpperFirst(held(-l.Options, words.LowerFirst(b.Chart.Subtitle)))
	} else {
		b.Chart.Subtitle += "; ledger: " + held(-l.Options, "option")
	}
	b.Result.Caption = strings.TrimSpace(fmt.Sprintf("%s The ledger ends with a hedging error of %s for each option. Its entries are rounded only as they are printed.",
		b.Result.Caption, words.Brief(l.Gain()/l.Options, 3)))
}

// ledgerTable has a row for each date, and then those that close the accounts.
func ledgerTable(l hedge.Ledger, o bsm.Option, unit terms.Unit) *chart.Table {
	// Whole shares and money, unless that would leave too few digits.
	shareDecimals := min(max(4-words.Magnitude(l.Options), 0), 8)
	moneyDecimals := min(max(5-words.Magnitude(l.Options*max(math.Abs(o.Spot), math.Abs(o.Strike), 1e-9)), 0), 8)
	moneyDecimals += moneyDecimals % 2 // cents, or hundredths of them
	money := func(amount float64) string { return words.Fixed(amount, moneyDecimals) }
	price := func(spot float64) string { return words.Fixed(spot, priceDecimals(o.Spot)) }
	// Holdings are rounded, and not trades, so that the column adds up.
	scale := math.Pow10(shareDecimals)
	holding := func(delta float64) float64 { return math.Round(l.Options*delta*scale) / scale }

	bought, cost, income := "Shares bought", "Cost", "Dividends received"
	switch o.Asset {
	case bsm.Currency:
		bought, cost, income = "Currency bought", "Cost", "Foreign interest"
	case bsm.Future:
		bought, cost = "Futures bought", "Cost, as margin"
	}
	t := &chart.Table{Keys: 1}
	for _, header := range []string{words.UpperFirst(strings.TrimSuffix(unit.Name, "s")), terms.Spot.Noun(o), "Delta", bought, cost, income, "Cumulative cost", "Interest"} {
		t.Columns = append(t.Columns, chart.Column{Header: header, Numeric: true})
	}
	date, position := evenFormat(unit.Factor*l.Entries[1].Elapsed), 0.0
	for _, e := range l.Entries {
		t.Rows = append(t.Rows, chart.TextRow(date(unit.Factor*e.Elapsed), price(e.Spot), words.Fixed(e.Delta, 3),
			words.Fixed(holding(e.Delta)-position, shareDecimals), money(e.Cost), money(e.Income), money(e.Cumulative), money(e.Interest)))
		position = holding(e.Delta)
	}
	const incomeColumn, interestColumn = 5, 7
	t.Rows[len(t.Rows)-1].Cells[interestColumn].Text = ""

	end := l.Entries[len(l.Entries)-1]
	owed := end.Cumulative
	closing := func(name, spot, shares string, cost float64) {
		owed += cost
		t.Rows = append(t.Rows, chart.TextRow(name, spot, "", shares, money(cost), "", money(owed), ""))
	}
	if l.Held != 0 {
		closing("Unwind", price(end.Spot), words.Fixed(-position, shareDecimals), -l.Sale)
	}
	closing("Payoff", "", "", l.Payoff)
	closing("Premium", "", "", -l.Premium)
	closing("Its interest", "", "", -l.PremiumInterest)
	t.Rows[len(l.Entries)].Ruled = true
	result := chart.TextRow("Net gain", "", "", "", "", "", money(math.Abs(l.Gain())), "")
	if result.Total = true; l.Gain() < 0 {
		result.Cells[0].Text = "Net loss"
	}
	t.Rows = append(t.Rows, result)

	if o.Yield == 0 || o.Asset == bsm.Future {
		t.Columns = slices.Delete(t.Columns, incomeColumn, incomeColumn+1)
		for i, row := range t.Rows {
			t.Rows[i].Cells = slices.Delete(row.Cells, incomeColumn, incomeColumn+1)
		}
	}
	return t
}

func ledgerCSV(l hedge.Ledger) func(context.Context, io.Writer) error {
	return func(_ context.Context, w io.Writer) error {
		out := csv.NewWriter(w)
		row := []string{"time", "spot", "delta", "bought", "cost", "income", "cumulative_cost", "interest", "value", "portfolio", "error"}
		out.Write(row) // Error reports any error
		for _, e := range l.Entries {
			for i, value := range []float64{
				e.Elapsed, e.Spot, e.Delta, e.Bought, e.Cost, e.Income, e.Cumulative, e.Interest, l.Options * e.Option, l.Options * e.Portfolio, l.Options * e.HedgingError(),
			} {
				row[i] = quantity.Format(value + 0) // clears the sign of -0
			}
			out.Write(row)
		}
		out.Flush()
		return out.Error()
	}
}
