package holdings

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/greekplot/greekplot/internal/input/diag"
)

// missingQuotes gathers the underlyings that are held but not in the market file.
type missingQuotes struct {
	wanted []wantedQuote
	byRoot map[string]int
	rows   diag.List // one for each holding, for when bad rows are skipped
}

// wantedQuote is as much of a market row as the position files reveal.
type wantedQuote struct {
	underlying, spot, currency string
	isFuture                   bool
	heldAt                     diag.Pos
}

func (m *missingQuotes) add(q wantedQuote, marketPath string) {
	m.rows.Add(q.heldAt, "%s is not in the market file; add a row for it to %s", diag.Quote(q.underlying), marketPath)
	key := rootKey(q.underlying)
	i, ok := m.byRoot[key]
	if !ok {
		if m.byRoot == nil {
			m.byRoot = map[string]int{}
		}
		m.byRoot[key], m.wanted = len(m.wanted), append(m.wanted, q)
		return
	}
	known := &m.wanted[i]
	known.spot, known.currency = cmp.Or(known.spot, q.spot), cmp.Or(known.currency, q.currency)
	// A row for BRK.B serves options on BRKB, but not the other way round.
	if len(tickerKey(q.underlying)) > len(tickerKey(known.underlying)) {
		known.underlying = q.underlying
	}
}

// asOneProblem lists them as rows in the market file's own columns.
func (m *missingQuotes) asOneProblem(in *market) diag.List {
	if len(m.wanted) == 0 {
		return nil
	}
	headers, at := slices.Clone(in.header.Names), in.at
	require := func(c column) {
		if !at.has(c) {
			at[c], headers = len(headers), append(headers, c.String())
		}
	}
	isForeign := func(q wantedQuote) bool { return q.currency != "" && in.currency != "" && q.currency != in.currency }
	require(rateColumn)
	if slices.ContainsFunc(m.wanted, isForeign) {
		require(currencyColumn)
		require(fxColumn)
	}
	if slices.ContainsFunc(m.wanted, func(q wantedQuote) bool { return q.isFuture }) {
		require(assetColumn)
	}
	records := [][]string{headers}
	for _, q := range m.wanted {
		record := make([]string, len(headers))
		record[at[underlyingColumn]], record[at[spotColumn]] = printable(q.underlying), q.spot
		if in.separator == ';' && !in.writesPoints {
			record[at[spotColumn]] = strings.Replace(q.spot, ".", ",", 1)
		}
		if at.has(currencyColumn) {
			record[at[currencyColumn]] = q.currency
		}
		if q.isFuture {
			record[at[assetColumn]] = "future"
		}
		records = append(records, record)
	}
	var text strings.Builder
	fmt.Fprintf(&text, "no row for %s that the book holds, the first at %s; add these rows and fill them in:\n",
		count(len(m.wanted), "underlying"), m.wanted[0].heldAt)
	w := csv.NewWriter(&text)
	if strings.IndexByte(";|\t", in.separator) >= 0 {
		w.Comma = rune(in.separator)
	}
	_ = w.WriteAll(records) // a strings.Builder cannot fail
	return diag.List{{Pos: diag.Pos{File: in.file.Path}, Message: strings.TrimSuffix(text.String(), "\n")}}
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
