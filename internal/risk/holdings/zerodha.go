package holdings

import (
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

var (
	monthlyIndianSymbol = regexp.MustCompile(`^(.+?)([23]\d(?:JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC))(?:FUT|([\d.]+)([CP])E)$`)
	weeklyIndianSymbol  = regexp.MustCompile(`^(.+?)([23]\d)([1-9OND])([0-3]\d)([\d.]+)([CP])E$`)
	// These are held in lots, and expire on days of their own.
	indianCommodity = regexp.MustCompile(`^(CRUDEOILM?|NATURALGAS|NATGASMINI|GOLD(M|TEN|GUINEA|PETAL)?|SILVER(M|MIC)?|COPPER|ZINC(MINI)?|LEAD(MINI)?|ALUMINI(UM)?|NICKEL|(USD|EUR|GBP|JPY)INR)$`)
)

// readZerodhaRow reads NIFTY27JAN24000CE, NIFTY2710524000CE and NIFTY27JANFUT,
// whose quantities are in units and not in contracts.
func (r *positionReader) readZerodhaRow(row *table.Row) {
	if r.skipNonPosition(row) {
		return
	}
	name := strings.ToUpper(r.name(row))
	given := implied{id: name, multiplier: 1, isEuropean: true}
	var root, strike, right string
	var expiry Date
	if m := monthlyIndianSymbol.FindStringSubmatch(name); m != nil {
		month, _ := time.Parse("06Jan", m[2])
		root, expiry, strike, right = m[1], monthlyIndianExpiry(m[1], month), m[3], m[4]
	} else if m := weeklyIndianSymbol.FindStringSubmatch(name); m != nil {
		var err error
		if expiry, err = quantity.ParseDate(fmt.Sprintf("20%s-%02d-%s", m[2], 1+strings.Index("123456789OND", m[3]), m[4]), quantity.UnknownOrder); err != nil {
			r.rejectHolding(row, name, "names a day that does not exist; correct it")
			return
		}
		root, strike, right = m[1], m[5], m[6]
	}
	switch {
	case root == "":
		given.id, row = "", r.withPledged(row)
	case indianCommodity.MatchString(root):
		r.rejectHolding(row, name, "is a commodity or currency contract, whose size and expiry the export does not give; move it to a plain file, remove the row, "+r.orLeaveOut(row))
		return
	case right == "":
		given.future, given.expiry = root, expiry
	default:
		given.symbol = strings.Join([]string{root, expiry.String(), strike, right}, " ")
		if strings.Contains(root, "NIFTY") || isBombayIndex(root) {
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

func isBombayIndex(root string) bool { return strings.HasPrefix(root, "SENSEX") || root == "BANKEX" }

// monthlyIndianExpiry is the month's last Tuesday on the NSE and its last Thursday
// on the BSE. The two exchanged days in September 2025. Holidays are not known.
func monthlyIndianExpiry(root string, month time.Time) Date {
	weekday := time.Tuesday
	if isBombayIndex(root) != month.Before(time.Date(2025, time.September, 1, 0, 0, 0, 0, time.UTC)) {
		weekday = time.Thursday
	}
	last := quantity.DateOf(month.Year(), month.Month()+1, 0)
	return last - Date((last.Time().Weekday()-weekday+7)%7)
}
