package holdings

import (
	"regexp"
	"strings"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market/symbol"
)

// These are held in lots, and expire on days of their own.
var indianCommodity = regexp.MustCompile(`^(CRUDEOILM?|NATURALGAS|NATGASMINI|GOLD(M|TEN|GUINEA|PETAL)?|SILVER(M|MIC)?|COPPER|ZINC(MINI)?|LEAD(MINI)?|ALUMINI(UM)?|NICKEL|(USD|EUR|GBP|JPY)INR)$`)

// readZerodhaRow reads NIFTY27JAN24000CE, NIFTY2710524000CE and NIFTY27JANFUT,
// whose quantities are in units and not in contracts.
func (r *positionReader) readZerodhaRow(row *table.Row) {
	if r.skipNonPosition(row) {
		return
	}
	name := strings.ToUpper(r.name(row))
	given := implied{id: name, multiplier: 1, isEuropean: true}
	switch c, ok := symbol.ParseIndian(name); {
	case !ok:
		given.id, row = "", r.withPledged(row)
	case c.Expiry == 0:
		r.rejectHolding(row, name, "names a day that does not exist; correct it")
		return
	case indianCommodity.MatchString(c.Root):
		r.rejectHolding(row, name, "is a commodity or currency contract, whose size and expiry the export does not give; move it to a plain file, remove the row, "+r.orLeaveOut(row))
		return
	case c.IsFuture:
		given.future, given.expiry = c.Root, c.Expiry
	default:
		given.symbol = strings.Join([]string{c.Root, c.Expiry.String(), plainNumber(c.Strike), c.Type.String()}, " ")
		if strings.Contains(c.Root, "NIFTY") || symbol.IsBombayIndex(c.Root) {
			given.settlement = CashSettled
		}
	}
	r.readHolding(row, given)
}

// withPledged adds the shares that the holdings statement lists apart from those free to sell.
func (r *positionReader) withPledged(row *table.Row) *table.Row {
	for i, header := range r.header.Names {
		if key := table.Key(header); r.hasQuantity(row) && (strings.HasPrefix(key, "quantitypledged") || key == "quantitydiscrepant") {
			row = row.WithNumber(r.at[datafile.QuantityColumn], statedNumber(r.quantity, row)+r.numberAt(row, i))
		}
	}
	return row
}
