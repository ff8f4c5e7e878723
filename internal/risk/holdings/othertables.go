package holdings

import (
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market"
)

// otherTable is a table of trades, lots or balances in a position file.
type otherTable struct {
	header      *table.Header
	isOwn       bool   // the broker is known to write it, so it needs no warning
	lastHeading string // its latest row, if that has one cell
}

// eventHeaders are the keys of columns that tell of something done on some day.
var eventHeaders = []string{"tradedate", "transactiondate", "transactiontype", "transaction", "activity", "activitytype", "rundate",
	"settlementdate", "settledate", "exectime", "tradetime", "datetime", "date", "netamount", "principalamount", "proceeds", "commission", "commissions",
	"acquired", "dateacquired", "acquisitiondate", "purchasedate", "opendate", "lot", "lotid", "datesold"}

// listsEvents reports whether a header that would do for positions is of trades or lots.
func (r *positionReader) listsEvents(h *table.Header) (is, isOwn bool) {
	l, clues := layoutOf(h.Names, r.title), cluesOf(h.Names, r.title)
	if l.listsTrades != nil && l.listsTrades(clues) {
		return true, true
	}
	if r.section == nil || !r.usable {
		return false, false
	}
	first := cluesOf(r.header.Names, "")
	at, _ := r.PositionWords.Locate(h.Names)
	addsOptions := at.Has(datafile.StrikeColumn) && !r.at.Has(datafile.StrikeColumn)
	isDated := slices.ContainsFunc(eventHeaders, func(key string) bool { return clues.has(key) && !first.has(key) })
	isValued := at.Has(datafile.ValueColumn) && l != plain
	return isDated && !isValued && !(addsOptions && r.layout == plain), false
}

// headsOtherTable recognises a row of column names, set apart from the holdings above it.
func (r *positionReader) headsOtherTable(row *table.Row) bool {
	if row.Line == r.lastLine+1 && r.heading == nil || r.hasQuantity(row) {
		return false
	}
	if filled, _ := row.Filled(); filled < 2 || r.header.IsNote(row) || r.hasClass(row, callClass, putClass, optionClass, futuresOptionClass, stockClass, futureClass, unvaluedClass) {
		return false
	}
	if r.inBalances || r.heading != nil && r.layout.readRow != nil && strings.EqualFold(r.heading.Cell(0), balancesHeading) {
		return false
	}
	namesColumn := false
	for _, cell := range row.Cells {
		_, notDate := quantity.ParseDate(cell, quantity.DayFirst)
		if datafile.IsNumber(cell) || notDate == nil || r.namesHolding(cell) || table.IsTotal(cell) || market.IsUpperTicker(cell) && cell == r.name(row) {
			return false
		}
		_, known := r.PositionWords.MeaningOf(cell)
		key := table.Key(cell)
		namesColumn = namesColumn || known || slices.ContainsFunc([]string{"date", "amount", "balance", "value"}, func(word string) bool { return strings.HasSuffix(key, word) })
	}
	return namesColumn
}

// headsOtherHoldings recognises, below a table that is not read, one of holdings with no
// symbols, such as a pension plan's, which the first table's excuse does not cover.
func (r *positionReader) headsOtherHoldings(row *table.Row) bool {
	if row.Line == r.lastLine+1 && r.other.lastHeading == "" {
		return false
	}
	at, _ := r.PositionWords.Locate(row.Cells)
	clues := cluesOf(row.Cells, "")
	return at.Has(datafile.QuantityColumn) && (at.Has(datafile.PriceColumn) || at.Has(datafile.ValueColumn)) && !clues.has(eventHeaders...)
}

func (r *positionReader) startOtherTable(row *table.Row, isOwn bool) {
	if r.heading != nil && r.section != nil {
		r.file.NonData.Text++
	}
	if r.heading = nil; r.section != nil {
		r.closeGroup()
	}
	r.file.NonData.Text++
	h := r.table.HeaderAt(row)
	r.other = &otherTable{header: h, isOwn: isOwn || isAccountSummary(h.Names) || cluesOf(h.Names, "").has("plytd")}
}

func (r *positionReader) readOtherRow(row *table.Row) {
	r.file.NonData.Text++
	r.noteDatedText(row)
	filled, first := row.Filled()
	if r.other.lastHeading = ""; filled == 1 {
		r.noteTitle(first)
		r.other.lastHeading = first
		return
	}
	if isAccountSummary(r.other.header.Names) && datafile.IsNumber(row.Cell(1)) {
		r.account = first
	}
	if !r.other.isOwn {
		r.other.isOwn = true
		r.Warnings.Add(r.other.header.Pos(-1), "the table that starts here has other columns than the positions above and is not read; if it holds positions, move it to a file of its own")
	}
}

// isAccountSummary recognises the table that names an E*Trade account.
func isAccountSummary(headers []string) bool {
	return len(headers) > 1 && table.Key(headers[0]) == "account" && table.Key(headers[1]) == "netaccountvalue"
}

// resumesPositions recognises a holding below a table that has another shape.
func (r *positionReader) resumesPositions(row *table.Row) bool {
	if r.section == nil || !r.hasQuantity(row) || !r.namesHolding(r.name(row)) {
		return false
	}
	filled, _ := row.Filled()
	return len(row.Cells) == len(r.header.Names) && filled > len(r.other.header.Names)
}
