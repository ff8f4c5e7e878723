package holdings

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

// degiroColumns goes by place, since the portfolio has one shape in every language:
// product, symbol or ISIN, amount, close, local value, and value in the base currency.
// The local value is one cell, "USD 5000.00", or two, of which the second has no header.
func degiroColumns(names []string) []string {
	isinAt := slices.IndexFunc(names, func(name string) bool {
		return strings.HasSuffix(strings.ReplaceAll(strings.ToLower(name), " ", ""), "/isin")
	})
	baseAt, _ := degiroBase(names)
	if width := baseAt - isinAt; isinAt < 1 || width != 4 && (width != 5 || names[baseAt-1] != "") {
		return nil
	}
	usual := make([]string, len(names))
	copy(usual[isinAt-1:baseAt+1], []string{"description", "symbol", "quantity", "price", "currency", "market_value"})
	return usual
}

// degiroBase finds the header that names the base currency, such as "Value in EUR".
func degiroBase(names []string) (index int, currency string) {
	for i, name := range names {
		if words := strings.Fields(name); len(words) > 1 && quantity.IsCurrency(words[len(words)-1]) {
			return i, words[len(words)-1]
		}
	}
	return -1, ""
}

var degiroOption = regexp.MustCompile(`^(\S+) ([CP]) ?([\d.,]+) (\d\d[A-Z]{3}\d\d)$`)

func (r *positionReader) readDegiroRow(row *table.Row) {
	baseAt, base := degiroBase(r.header.Names)
	if !r.header.CheckShape(row, func(int) bool { return false }, &r.faults) {
		if r.isText(row) {
			r.faults = r.faults[:0]
			r.skipNonPosition(row)
		} else {
			r.rejectRow()
		}
		return
	}
	inBase := r.numberAt(row, baseAt)
	given := implied{id: row.Text(r.at[datafile.DescriptionColumn]), isShaped: true}
	if valueAt := r.at[datafile.ValueColumn]; valueAt == baseAt {
		// The local value takes the place of the one in the base currency.
		currency, written, _ := strings.Cut(row.Cell(r.at[datafile.CurrencyColumn]), " ")
		local, _ := parseAmount(written)
		if quantity.Evidence(written) == quantity.Comma {
			value, _ := quantity.Parse(written, quantity.Number, quantity.Comma)
			local = value.Number
		}
		row = row.WithNumber(valueAt, local)
		row.Cells[r.at[datafile.CurrencyColumn]] = currency
	}
	local := statedNumber(r.value, row)
	r.facts.BaseCurrency = base
	r.facts.noteRate(r.currencyOf(row), inBase/local, math.Abs(local))
	if !r.states(row, datafile.QuantityColumn) && r.name(row) == "" && r.states(row, datafile.ValueColumn) {
		r.file.NonData.Cash++
		r.ledger.addCash(amount{"", inBase})
		return
	}
	size := local / (statedNumber(r.quantity, row) * statedNumber(r.price, row))
	if m := degiroOption.FindStringSubmatch(given.id); m != nil {
		if given.symbol = strings.Join([]string{m[1], m[4], m[3], m[2]}, " "); size >= 0.5 && !math.IsInf(size, 0) {
			given.multiplier = math.Round(size)
		}
	} else if isHundredth := math.Abs(size-0.01) < 0.0005; isHundredth && r.currencyOf(row) == "GBP" {
		row = row.WithNumber(r.at[datafile.PriceColumn], statedNumber(r.price, row)/100) // quoted in pence
	} else if math.Abs(local) >= 1 && !math.IsInf(size, 0) && (isHundredth || size > 1.5) {
		r.rejectHolding(row, given.id, "is not valued at amount × price, so it is a bond or a derivative that cannot be valued; remove the row, "+r.orLeaveOut(row))
		return
	}
	if !r.skipNonPosition(row) {
		r.readHolding(row, given)
	}
}
