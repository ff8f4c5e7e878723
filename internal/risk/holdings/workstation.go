package holdings

import (
	"regexp"
	"strings"

	"github.com/greekplot/greekplot/internal/input/table"
)

const balancesHeading = "Cash Balances"

var (
	bracketedSymbol = regexp.MustCompile(`\[(.+) ([\d.]+)\]`)
	classOrExchange = regexp.MustCompile(` FOP\b| \([A-Z0-9]+\)| ?@\S+$`)
	datedFuture     = regexp.MustCompile(`^([A-Z0-9]+) +([A-Za-z]{3}) ?(?:\d\d ?')?(\d\d|\d{4})$`)
	undatedFuture   = regexp.MustCompile(`^[A-Z0-9]{1,3}[` + monthCodes + `]\d$`)
	balanceTotal    = regexp.MustCompile(`^Total \(in ([A-Z]{3})\)`)
)

// readWorkstationRow reads the portfolio that Trader Workstation exports, where an option
// is "ACME JAN2027 55 C [ACME  270115C00055000 100]" or "ACME Jan15'27 55 CALL".
func (r *positionReader) readWorkstationRow(row *table.Row) {
	filled, first := row.Filled()
	if strings.EqualFold(first, balancesHeading) {
		r.inBalances = true
	}
	if r.inBalances && filled <= 4 {
		r.readBalance(row, filled)
		return
	}
	if r.skipNonPosition(row) {
		return
	}
	name := r.name(row)
	given := implied{symbol: classOrExchange.ReplaceAllString(strings.ReplaceAll(name, "’", "'"), "")}
	if m := bracketedSymbol.FindStringSubmatch(name); m != nil {
		if _, isOption := parseOptionSymbol(m[1]); isOption {
			given.symbol = m[1]
			given.multiplier, _ = parseAmount(m[2])
		}
	} else if m := datedFuture.FindStringSubmatch(given.symbol); m != nil {
		given.future, _ = contractOf(m[1], m[2], m[3])
	} else if r.hasClass(row, futureClass) && undatedFuture.MatchString(given.symbol) {
		given.future = "/" + given.symbol
	}
	r.readHolding(row, given)
}

// readBalance takes only the sum of the balances, as the export gives no exchange rates.
func (r *positionReader) readBalance(row *table.Row, filled int) {
	if filled == 1 {
		r.file.NonData.Text++
		return
	}
	r.file.NonData.Cash++
	for i, cell := range row.Cells {
		if m := balanceTotal.FindStringSubmatch(cell); m != nil {
			r.facts.BaseCurrency = m[1]
			r.ledger.addBalance(amount{m[1], r.numberAt(row, i+1)})
		}
	}
}
