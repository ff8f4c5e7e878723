package holdings

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market"
)

// Each row of an Interactive Brokers statement starts with the name of its
// section and its own role, such as "Open Positions,Header".
func isStatementHeader(cells []string) bool {
	return len(cells) > 3 && cells[0] != "" && strings.EqualFold(cells[1], "Header") && cells[2] != ""
}

func (r *positionReader) readStatementRow(row *table.Row) {
	name, role := table.Key(row.Cell(0)), table.Key(row.Cell(1))
	isOpen := strings.HasSuffix(name, "openpositions") // some statements part long from short
	switch {
	case !isOpen:
		r.readOtherSection(row, name, role)
	case role == "header":
		r.useHeader(row)
	case r.section == nil:
		r.reject(row.Pos(-1), "this row comes before its section's header; download the statement again")
	case !r.usable:
	case !r.header.CheckQuotes(row, &r.faults):
		r.rejectRow()
	case role == "total", role == "subtotal", role == "data" && table.Key(row.Cell(r.at[datafile.DetailColumn])) == "total" && r.name(row) == "":
		r.readStatementTotal(row, role == "subtotal")
		r.untotalled = diag.Pos{}
	case role == "notes":
		r.file.NonData.Text++
	default:
		r.readHolding(row, implied{})
	}
}

// readStatementTotal learns an exchange rate where a total is given again in the base currency.
func (r *positionReader) readStatementTotal(row *table.Row, isSubtotal bool) {
	total := amount{r.currencyOf(row), statedNumber(r.value, row)}
	switch last := r.lastTotal; {
	case isSubtotal:
	case !r.states(row, datafile.ValueColumn):
		r.ledger.closeWithoutTotal()
	case r.ledger.openRows > 0:
		r.ledger.addTotal(total, row.Pos(r.at[datafile.ValueColumn]))
		r.lastTotal = total
	case last.currency != "" && last.currency != total.currency:
		r.facts.BaseCurrency, r.lastTotal = cmp.Or(r.facts.BaseCurrency, total.currency), amount{}
		r.facts.noteRate(last.currency, total.value/last.value, math.Abs(last.value))
	}
	r.file.NonData.Totals++
}

func (r *positionReader) readOtherSection(row *table.Row, name, role string) {
	switch field := table.Key(row.Cell(2)); {
	case role != "data":
	case name == "accountinformation" && field == "account":
		r.account = row.Cell(3)
	case name == "accountinformation" && field == "basecurrency" && quantity.IsCurrency(row.Cell(3)):
		r.facts.BaseCurrency = row.Cell(3)
	case name == "statement" && field == "period":
		if date, ok := lastDateIn(strings.Join(row.Cells[2:], ", "), r.Options.DateOrder); ok {
			r.facts.noteDate(date, DateOfReport)
		}
	case name == "basecurrencyexchangerate":
		fx, _ := parseAmount(row.Cell(3))
		r.facts.noteRate(row.Cell(2), fx, math.MaxFloat64)
	case name == "cashreport" && field == "endingcash" && table.Key(row.Cell(3)) == "basecurrencysummary":
		cash, _ := parseAmount(row.Cell(4))
		r.ledger.addBalance(amount{"", cash})
	}
	hidesPositions := slices.ContainsFunc(row.Cells, func(cell string) bool {
		return strings.Contains(strings.ToLower(cell), "open positions"+string(r.table.Separator())+"data")
	})
	isSummary := role == "data" && table.Key(row.Cell(2)) == "summary" && r.untotalled.Line > 0
	hasRole := slices.Contains([]string{"header", "data", "total", "subtotal", "notes", "metainfo"}, role)
	if hidesPositions || isSummary || !hasRole && r.untotalled.Line > 0 {
		r.reject(row.Pos(0), "this row is damaged and may hide a position; download the statement again")
		return
	}
	r.file.NonData.Text++
}

// interactiveBrokersRoot gives a future and its options one name, which the broker does
// not: ESH7 is on ES, and its options on ESH7 or ES. Likewise a share may or may not have
// its venue's letter, as in SAPd. A market row under the name as written comes first.
func (r *positionReader) interactiveBrokersRoot(in instrument, symbol string) string {
	last := len(in.root) - 1
	switch index := r.market.Find(in.root, true); {
	case index != market.NoQuote && r.market.HasRow(index):
	case in.kind == Future && undatedFuture.MatchString(symbol):
		return "/" + symbol
	case in.onFuture && undatedFuture.MatchString(in.root):
		return "/" + in.root
	case in.onFuture && slices.Contains(equityIndexRoots, "/"+in.root):
		return indexContractOn(in.root, in.expiry)
	case last > 1 && unicode.IsLower(rune(in.root[last])) && market.IsUpperTicker(in.root[:last]):
		return in.root[:last]
	}
	return in.root
}
