package holdings

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market"
)

// isIgnored matches the ignore setting with the row's symbol, id or description.
func (r *positionReader) isIgnored(row *table.Row, symbol string) bool {
	if r.ignored == nil {
		r.ignored = map[string]bool{}
		for _, listed := range r.Options.Ignore {
			r.ignored[ignoreKey(listed.Text)] = true
		}
		delete(r.ignored, "")
	}
	names := [...]string{symbol, r.name(row), row.Text(r.at[datafile.IDColumn]), row.Text(r.at[datafile.DescriptionColumn])}
	return slices.ContainsFunc(names[:], func(name string) bool { return r.ignored[ignoreKey(name)] })
}

// listPunctuation would need quoting in a list, so ignore does without it.
var listPunctuation = strings.NewReplacer(",", " ", ":", " ", "#", " ", "[", " ", "]", " ", "{", " ", "}", " ", "`", " ", `"`, " ", "*", " ")

func ignoreKey(name string) string { return market.TickerKey(listPunctuation.Replace(name)) }

// orLeaveOut ends the advice on a row that cannot be valued.
func (r *positionReader) orLeaveOut(row *table.Row) string {
	const longest = 100
	for _, name := range [...]string{r.name(row), row.Text(r.at[datafile.DescriptionColumn])} {
		// A ticker that is held would take its sound rows with it.
		isShared := r.findQuote(name, true) != market.NoQuote
		if name != "null" && ignoreKey(name) != "" && len(name) <= longest && !isShared && !strings.ContainsFunc(name, unicode.IsControl) {
			return "or set `ignore: [" + strings.Join(strings.Fields(strings.TrimLeft(listPunctuation.Replace(name), "- ")), " ") + "]` to leave it out"
		}
	}
	return "or set `skip_bad_rows: true`"
}

// hasLapsed reports whether p has expired and the file shows it to be worthless. A plain
// file must say so, lest a wrong as_of empty the book.
func (r *positionReader) hasLapsed(row *table.Row, p *Position) bool {
	if p.Expiry == 0 || p.Expiry >= r.snapshot.AsOf {
		return false
	}
	for _, c := range [...]datafile.Column{datafile.ValueColumn, datafile.PriceColumn} {
		if r.states(row, c) {
			written := row.Cell(r.at[c])
			return strings.Contains(written, "0") && !strings.ContainsAny(written, "123456789")
		}
	}
	return r.layout != plain && (r.at.Has(datafile.ValueColumn) || r.at.Has(datafile.PriceColumn))
}

// passOverHolding lists a holding that stays out of the book.
func (r *positionReader) passOverHolding(row *table.Row, name string, reason PassReason) {
	value, ok := r.value.Read(row, new(diag.List))
	if r.isSurvey && reason == BadRow { // as every row is, with no market
		r.ledger.addPosition(amount{r.currencyOf(row), value.Number})
		return
	}
	if name = cmp.Or(name, r.name(row)); name == "null" {
		name = ""
	}
	name = cmp.Or(name, row.Text(r.at[datafile.DescriptionColumn]), "unnamed")
	r.ledger.addPassedOver(PassedOver{strings.Clone(name), reason, value.Number, ok, row.Pos(-1)}, r.currencyOf(row))
	if reason != BadRow {
		r.file.NonData.PassedOver++
	}
}
