package market

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/table"
)

// ReadCurrency returns a row's currency code, or "".
func ReadCurrency(row *table.Row, at *datafile.Places, problems *diag.List) string {
	written := row.Value(at[datafile.CurrencyColumn])
	code := currencyCode(written)
	if code != "" && (len(code) < 3 || len(code) > 4 || strings.Trim(code, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") != "") {
		problems.Add(row.Pos(at[datafile.CurrencyColumn]), "%s is not a currency code; write one such as USD or EUR", diag.Quote(written))
		return ""
	}
	return code
}

func currencyCode(written string) string {
	if written == "GBp" { // pence, which must not pass for pounds
		return "GBX"
	}
	return strings.ToUpper(written)
}

// settleCurrencies checks each fx, which is 0 so far where the row gave none.
// With no setting, the report's currency is the first that needs no conversion.
func (r *marketReader) settleCurrencies() {
	for _, unconverted := range [...]float64{1, 0} {
		if unconverted == 0 && !slices.ContainsFunc(r.Quotes, func(q Quote) bool { return q.FX != 0 }) && r.stated.BaseCurrency != "" {
			r.Currency = cmp.Or(r.Currency, r.statedCurrency())
		}
		for _, q := range r.Quotes {
			if r.Currency == "" && q.FX == unconverted {
				r.Currency = q.Currency
			}
		}
	}
	r.Currency = cmp.Or(r.Currency, r.statedCurrency())
	for i := range r.Quotes {
		q := &r.Quotes[i]
		if q.FX == 0 && len(r.stated.Held) > 0 {
			q.FX, q.From.FX = r.exchangeRate(q.Currency)
		}
		pos := diag.Pos{File: q.Pos.File, Line: q.Pos.Line, Column: r.at[datafile.FXColumn] + 1}
		switch {
		case q.Currency == "":
		case q.Currency != r.Currency && q.FX == 0:
			r.problems.Add(pos, "%s is in %s and the report in %s; write under \"fx\" how many %[3]s make one %[2]s, or set `currency`", diag.Quote(q.Underlying), q.Currency, r.Currency)
		case q.Currency == r.Currency && q.FX != 0 && q.FX != 1:
			r.problems.Add(pos, "fx is %g, but %s is the report's own currency; write 1, or set `currency`", q.FX, q.Currency)
		}
		q.FX = cmp.Or(q.FX, 1)
	}
	r.compareExchangeRates()
}

// compareExchangeRates catches a rate that is stale, or upside down, on some rows.
func (r *marketReader) compareExchangeRates() {
	const usualGap = 0.01
	firsts := map[string]Quote{}
	for _, q := range r.Quotes {
		if first, seen := firsts[q.Currency]; !seen {
			firsts[q.Currency] = q
		} else if q.Currency != "" && math.Abs(q.FX/first.FX-1) > usualGap {
			r.warnings.Add(q.Pos, "fx for %s is %g here but %g on line %d; write one rate for each currency", q.Currency, q.FX, first.FX, first.Pos.Line)
		}
	}
}

// compareSigns warns when only their signs tell that spots are in different currencies.
func (r *marketReader) compareSigns(row *table.Row) {
	spot := row.Cell(r.at[datafile.SpotColumn])
	sign := strings.TrimFunc(spot, func(c rune) bool { return !unicode.Is(unicode.Sc, c) })
	if sign == "" || row.Value(r.at[datafile.CurrencyColumn]) != "" || row.Value(r.at[datafile.FXColumn]) != "" {
		return
	}
	if r.firstSign = cmp.Or(r.firstSign, sign); sign != r.firstSign {
		r.warnings.Add(row.Pos(r.at[datafile.SpotColumn]), "%s is summed as if it were in %s, like the spots above; write each row's \"currency\" and \"fx\"", diag.Quote(spot), r.firstSign)
	}
}
