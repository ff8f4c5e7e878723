package market

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
)

// MissingQuotes gathers the underlyings that are held but not in the market file.
type MissingQuotes struct {
	wanted []WantedQuote
	byRoot map[string]int
	Rows   diag.List // one for each holding, for when bad rows are skipped
}

// WantedQuote is as much of a market row as the position files reveal.
type WantedQuote struct {
	Underlying, Spot, Currency string
	FX                         float64 // base currency for one unit of Currency; 0 unless stated
	IsFuture                   bool
	HeldAt                     diag.Pos
}

// Add notes one holding that lacks a quote.
func (m *MissingQuotes) Add(q WantedQuote, marketPath string) {
	m.Rows.Add(q.HeldAt, "%s is not in the market file; add a row for it to %s", diag.Quote(q.Underlying), marketPath)
	key := RootKey(q.Underlying)
	i, ok := m.byRoot[key]
	if !ok {
		if m.byRoot == nil {
			m.byRoot = map[string]int{}
		}
		m.byRoot[key], m.wanted = len(m.wanted), append(m.wanted, q)
		return
	}
	known := &m.wanted[i]
	known.Spot, known.Currency = cmp.Or(known.Spot, q.Spot), cmp.Or(known.Currency, q.Currency)
	// A row for BRK.B serves options on BRKB, but not the other way round.
	if len(TickerKey(q.Underlying)) > len(TickerKey(known.Underlying)) {
		known.Underlying = q.Underlying
	}
}

// AsOneProblem lists them as rows in the market file's own columns.
func (m *MissingQuotes) AsOneProblem(in *Market) diag.List {
	if len(m.wanted) == 0 {
		return nil
	}
	headers, at := slices.Clone(in.header.Names), in.at
	require := func(c datafile.Column) {
		if !at.Has(c) {
			at[c], headers = len(headers), append(headers, c.String())
		}
	}
	isForeign := func(q WantedQuote) bool { return q.Currency != "" && in.Currency != "" && q.Currency != in.Currency }
	require(datafile.RateColumn)
	if slices.ContainsFunc(m.wanted, isForeign) {
		require(datafile.CurrencyColumn)
		require(datafile.FXColumn)
	}
	if slices.ContainsFunc(m.wanted, func(q WantedQuote) bool { return q.IsFuture }) {
		require(datafile.AssetColumn)
	}
	records := [][]string{headers}
	for _, q := range m.wanted {
		record := make([]string, len(headers))
		record[at[datafile.UnderlyingColumn]], record[at[datafile.SpotColumn]] = printable(q.Underlying), q.Spot
		if in.separator == ';' && !in.writesPoints {
			record[at[datafile.SpotColumn]] = strings.Replace(q.Spot, ".", ",", 1)
		}
		if at.Has(datafile.CurrencyColumn) {
			record[at[datafile.CurrencyColumn]] = q.Currency
		}
		if q.IsFuture {
			record[at[datafile.AssetColumn]] = "future"
		}
		records = append(records, record)
	}
	var text strings.Builder
	fmt.Fprintf(&text, "no row for %s that the book holds, the first at %s; add these rows and fill them in:\n",
		datafile.Count(len(m.wanted), "underlying"), m.wanted[0].HeldAt)
	w := csv.NewWriter(&text)
	if strings.IndexByte(";|\t", in.separator) >= 0 {
		w.Comma = rune(in.separator)
	}
	_ = w.WriteAll(records) // a strings.Builder cannot fail
	return diag.List{{Pos: diag.Pos{File: in.File.Path}, Message: strings.TrimSuffix(text.String(), "\n")}}
}

// printable keeps a file's control characters off the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
