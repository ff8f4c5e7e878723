package market

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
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
	NeedsVol                   bool // an option on it has no vol or price of its own
	IsFuture                   bool
	HeldAt                     diag.Pos
}

// Add notes one holding that lacks a quote.
func (m *MissingQuotes) Add(q WantedQuote, marketPath string) {
	if marketPath == "" {
		m.Rows.Add(q.HeldAt, "no file gives the %s of %s; add a row for it to a market file, and name that with `market`", lacks([]WantedQuote{q}), diag.Quote(q.Underlying))
	} else {
		m.Rows.Add(q.HeldAt, "%s is not in the market file; add a row for it to %s", diag.Quote(q.Underlying), marketPath)
	}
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
	known.NeedsVol = known.NeedsVol || q.NeedsVol
	// A row for BRK.B serves options on BRKB, but not the other way round.
	if len(TickerKey(q.Underlying)) > len(TickerKey(known.Underlying)) {
		known.Underlying = q.Underlying
	}
}

// AsOneProblem lists them as rows in the market file's own columns, with all that is
// known filled in. The key is the setting that names the file.
func (m *MissingQuotes) AsOneProblem(in *Market, key string) diag.List {
	if len(m.wanted) == 0 {
		return nil
	}
	headers, at := m.columns(in)
	number := func(text string) string {
		if in.separator == ';' && !in.writesPoints {
			return strings.Replace(text, ".", ",", 1)
		}
		return text
	}
	records := [][]string{headers}
	for _, q := range m.wanted {
		record := make([]string, len(headers))
		fill := func(c datafile.Column, text string) {
			if at.Has(c) {
				record[at[c]] = text
			}
		}
		fill(datafile.UnderlyingColumn, printable(q.Underlying))
		fill(datafile.SpotColumn, number(q.Spot))
		fill(datafile.CurrencyColumn, q.Currency)
		if fx, _ := in.exchangeRate(q.Currency); fx > 0 && q.Currency != "" {
			fill(datafile.FXColumn, number(strconv.FormatFloat(fx, 'f', -1, 64)))
		}
		if q.IsFuture {
			fill(datafile.AssetColumn, "future")
		}
		records = append(records, record)
	}
	var text strings.Builder
	count, first := diag.Count(len(m.wanted), "underlying"), m.wanted[0].HeldAt
	pos := diag.Pos{File: in.File.Path}
	if in.header == nil {
		pos = first
		fmt.Fprintf(&text, "no file gives the %s of %s that the book holds, starting here; fill in these rows, save them as %s and set `%s: %[3]s`:\n",
			lacks(m.wanted), count, strings.ReplaceAll(key, ".", "-")+".csv", key)
	} else {
		fmt.Fprintf(&text, "no row for %s that the book holds, the first at %s; add these rows and fill them in:\n", count, first)
	}
	w := csv.NewWriter(&text)
	if strings.IndexByte(";|\t", in.separator) >= 0 {
		w.Comma = rune(in.separator)
	}
	_ = w.WriteAll(records) // a strings.Builder cannot fail
	return diag.List{{Pos: pos, Message: strings.TrimSuffix(text.String(), "\n")}}
}

// lacks words what keeps the underlyings from having quotes.
func lacks(wanted []WantedQuote) string {
	var names []string
	for _, q := range wanted {
		if q.Spot == "" {
			names = append(names, "spot")
		}
		if q.NeedsVol {
			names = append(names, "vol")
		}
		if q.Spot != "" && !q.NeedsVol && q.Currency != "" {
			names = append(names, "exchange rate")
		}
	}
	slices.Sort(names)
	return cmp.Or(strings.Join(slices.Compact(names), " or "), "spot")
}

// columns are the market file's, then the others that the rows need.
func (m *MissingQuotes) columns(in *Market) (headers []string, at datafile.Places) {
	if at = in.at; in.header != nil {
		headers = slices.Clone(in.header.Names)
	}
	require := func(needs func(WantedQuote) bool, columns ...datafile.Column) {
		for _, c := range columns {
			if !at.Has(c) && slices.ContainsFunc(m.wanted, needs) {
				at[c], headers = len(headers), append(headers, c.String())
			}
		}
	}
	require(func(WantedQuote) bool { return true }, datafile.UnderlyingColumn, datafile.SpotColumn, datafile.RateColumn)
	require(func(q WantedQuote) bool { return q.NeedsVol }, datafile.VolColumn)
	require(func(q WantedQuote) bool { return q.Currency != "" && in.Currency != "" && q.Currency != in.Currency }, datafile.CurrencyColumn, datafile.FXColumn)
	require(func(q WantedQuote) bool { return q.IsFuture }, datafile.AssetColumn)
	return headers, at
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
