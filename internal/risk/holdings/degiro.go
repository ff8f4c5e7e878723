package holdings

import (
	"math"
	"regexp"
	"strings"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

// degiroColumns goes by place, since the portfolio has one shape in every language:
// product, symbol or ISIN, amount, close, local value, and value in the base currency.
// The local value is one cell, "USD 5000.00", or two, of which the second has no header.
func degiroColumns(names []string) []string {
	if len(names) < 6 || len(names) > 7 || len(names) == 7 && names[5] != "" || !strings.HasSuffix(table.Key(names[1]), "isin") || degiroBase(names) == "" {
		return nil
	}
	return []string{"description", "symbol", "quantity", "price", "currency", "market_value", "base value"}[:len(names)]
}

func degiroBase(names []string) string {
	words := strings.Fields(names[len(names)-1])
	if len(words) < 2 || !quantity.IsCurrency(words[len(words)-1]) {
		return ""
	}
	return words[len(words)-1]
}

var degiroOption = regexp.MustCompile(`^(\S+) ([CP]) ?([\d.,]+) (\d\d[A-Z]{3}\d\d)$`)

func (r *positionReader) readDegiroRow(row *table.Row) {
	names := r.header.Names
	if !r.header.CheckShape(row, func(int) bool { return false }, &r.faults) {
		if r.isText(row) {
			r.faults = r.faults[:0]
			r.skipNonPosition(row)
		} else {
			r.rejectRow()
		}
		return
	}
	inBase, _ := r.parseNumber(row.Cell(len(names) - 1))
	given := implied{id: row.Text(r.at[datafile.DescriptionColumn]), isShaped: true}
	if valueAt := r.at[datafile.ValueColumn]; valueAt == len(names)-1 {
		// The local value takes the place of the one in the base currency.
		currency, written, _ := strings.Cut(row.Cell(r.at[datafile.CurrencyColumn]), " ")
		local, _ := r.parseNumber(written)
		row = row.WithNumber(valueAt, local)
		row.Cells[r.at[datafile.CurrencyColumn]] = currency
	}
	local := statedNumber(r.value, row)
	r.facts.BaseCurrency = degiroBase(names)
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
	} else if math.Abs(local) >= 1 && (isHundredth || size > 1.5) {
		r.rejectHolding(row, given.id, "is not valued at amount × price, so it is a bond or a derivative that cannot be valued; "+orSkip)
		return
	}
	if !r.skipNonPosition(row) {
		r.readHolding(row, given)
	}
}

// parseNumber reads a cell that belongs to no column of numbers.
func (r *positionReader) parseNumber(text string) (float64, bool) {
	value, err := quantity.Parse(text, quantity.Number, r.Options.Decimal)
	return value.Number, err == nil
}
