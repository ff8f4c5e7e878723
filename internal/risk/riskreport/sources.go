package riskreport

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/market"
)

// marketData lists each number that the book is valued on, with where it came from.
func (c *composer) marketData() {
	const most = 120
	quotes := c.quotes
	if len(quotes) == 0 {
		return
	}
	size := map[string]float64{}
	for _, s := range c.ByUnderlying {
		size[s.Name] = math.Abs(s.StressPnL)
	}
	shown := ranked(quotes, func(q market.Quote) float64 { return size[q.Underlying] })[:min(len(quotes), most)]
	slices.SortFunc(shown, func(a, b market.Quote) int { return strings.Compare(a.Underlying, b.Underlying) })

	from := chart.Column{Header: "From"}
	t := chart.Table{Keys: 1, Columns: labelled("Underlying", slices.Concat(numeric("Spot"), []chart.Column{from}, numeric("Rate"), []chart.Column{from}, numeric("Yield"), []chart.Column{from})...)}
	rates := chart.Table{Keys: 1, Columns: labelled("Currency", chart.Column{Header: strings.TrimSpace(text(c.Currency) + " for one"), Numeric: true}, from)}
	listed, implied := map[string]bool{}, c.ImpliedYields()
	for _, q := range shown {
		name := briefest(q.Underlying)
		if q.Currency != c.Currency {
			name += " (" + text(q.Currency) + ")"
		}
		yield, yieldFrom := flat(q.Yield, q.From.Yield), c.briefOrigin(q.From.Yield)
		if implied[q.Underlying] && q.From.Yield.Source != market.FromDividends {
			yield, yieldFrom = "implied", "forwards"
			if len(q.Term.Forwards) == 0 {
				yieldFrom = "chain"
			}
		}
		t.Rows = append(t.Rows, chart.TextRow(name, price(q.Spot), c.origin(q.From.Spot),
			flat(q.Rate, q.From.Rate), c.briefOrigin(q.From.Rate), yield, yieldFrom))
	}
	for _, q := range quotes {
		if key := fmt.Sprint(q.Currency, q.FX); q.From.FX.Source != market.Unstated && (q.FX != 1 || q.Currency != c.Currency) && !listed[key] && len(rates.Rows) < most {
			currency := q.Currency
			if currency == c.Currency { // the row gives a rate and names no currency
				currency = "that of " + q.Underlying
			}
			listed[key], rates.Rows = true, append(rates.Rows, chart.TextRow(briefest(currency), price(q.FX), c.origin(q.From.FX)))
		}
	}
	if c.hasBetas {
		t.Columns = append(t.Columns, numeric("Beta")...)
		for i, q := range shown {
			t.Rows[i].Cells = append(t.Rows[i].Cells, chart.Cell{Text: words.Fixed(q.BetaOrOne(), 2)})
		}
	}
	c.section("Market data")
	c.table("Spots, rates and yields", "", t)
	if len(quotes) > most {
		c.note("%s more, which move least in the worst stress, are left out.", whole(float64(len(quotes)-most)))
	}
	if len(rates.Rows) > 0 {
		c.table("Exchange rates", "", rates)
	}
	c.termStructures(shown)
}

// price keeps the digits that a quote has, from two places to six.
func price(x float64) string {
	_, fraction, _ := strings.Cut(strconv.FormatFloat(x, 'f', 6, 64), ".")
	return words.Fixed(x, max(2, len(strings.TrimRight(fraction, "0"))))
}

func (c *composer) origin(o market.Origin) string {
	switch {
	case o.Source == market.FromHistory:
		return "close in " + c.place(o.Pos)
	case o.Detail != "":
		return strings.ReplaceAll(o.Detail, "'", "’") + ", " + c.place(o.Pos)
	case o.Pos.File != "":
		return c.place(o.Pos)
	}
	return c.briefOrigin(o)
}

func (c *composer) briefOrigin(o market.Origin) string {
	return map[market.Source]string{market.Unstated: "not stated", market.FromMarketFile: "market file", market.FromExport: "export",
		market.FromHistory: "history", market.FromSetting: "setting", market.FromCurve: "curve", market.FromDividends: "dividends"}[o.Source]
}

// place names a line by its file alone; the table of inputs has the folder.
func (c *composer) place(pos diag.Pos) string {
	name := briefest(filepath.Base(pos.File))
	if pos.Line == 0 {
		return name
	}
	return fmt.Sprintf("%s:%d", name, pos.Line)
}
