package holdings

import (
	"context"
	"slices"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market"
)

// positionReader sorts the rows of one position file.
type positionReader struct {
	*builder
	*section // the one in force
	table    *table.Table
	file     datafile.File
	sections map[string]*section
	faults   diag.List // of the row being read

	title   string     // the last broker's title
	account string     // the book of rows that name none
	heading *table.Row // a row of one cell, which the next row will explain
	sums    quantitySums
	lots    lotLedger
	group   instrumentGroup
	passed  passedText
	// The last holding, until a total follows it.
	untotalled       diag.Pos
	lastLine         int             // of the row before the one being read
	other            *otherTable     // the one being passed over, if any
	lastDays         map[string]Date // by account
	inAccountSummary bool            // above E*Trade's positions
	inBalances       bool            // below the workstation's positions
	lastTotal        amount          // of a statement, until it is restated in the base currency

	lastSymbol       parsedSymbol
	facts            statedFacts
	ledger           ledger
	holdsOtherAssets bool // than what Flex calls stocks and options

	isAsListed                                   []bool // by quote: its options have their listed style
	hasIDs, warnedOfExercise, warnedOfSettlement bool
}

func (b *builder) readPositions(ctx context.Context, path datafile.Path) error {
	t, err := b.OpenWithXML(path, datafile.PositionsFile, b.startsPositions, flexXML)
	if t == nil {
		return err
	}
	s := b.snapshot
	if !b.isSurvey {
		s.Positions = slices.Grow(s.Positions, t.MaxRows())
	}
	r := &positionReader{builder: b, table: t, sections: map[string]*section{}, file: datafile.File{Path: path.Name, Role: datafile.PositionsFile, SHA256: t.SHA256}}
	r.isAsListed = make([]bool, len(b.market.Quotes))
	r.facts = statedFacts{Export: Export{Path: path.Name}, byName: map[string]int{}, byRoot: map[string]int{},
		isNoted: make([]bool, len(b.market.Quotes)), rates: map[string]statedRate{}}
	read := r.readRow
	if own := layoutOf(t.Header.Names, "").readFileRow; own != nil {
		read = func(row *table.Row) { own(r, row) }
	}
	const rowsPerCheck = 4096
	rows := 0
	for row := range t.Rows() {
		if rows++; rows%rowsPerCheck == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		read(row)
		r.lastLine = row.Line
	}
	r.endFile()
	s.Exports = append(s.Exports, r.export())
	s.Files = append(s.Files, r.file)
	return ctx.Err()
}

func (b *builder) startsPositions(cells []string) bool {
	return isStatementHeader(cells) || isCashBalanceHeader(cells) || b.isPositionsHeader(cells)
}

func (b *builder) isPositionsHeader(cells []string) bool {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return b.IsPositionsHeader(cells) || len(cells) > 1 && b.IsPositionsHeader(layoutOf(cells, "").usualNames(cells, b.PositionWords))
}

func (r *positionReader) endFile() {
	if r.section == nil && r.other != nil {
		r.Problems.Add(r.other.header.Pos(-1), "this table lists trades, and the file has none of positions; export the open positions")
		return
	} else if r.section == nil {
		r.Problems.Add(diag.Pos{File: r.file.Path}, "the statement has no \"Open Positions\" section; download an activity statement in English that includes it")
		return
	}
	r.settleHeading()
	r.closeGroup()
	r.warnOfLastText()
	if r.readOrphanLots() {
		all := r.snapshot.Positions
		slices.SortStableFunc(all[len(all)-r.file.Used:], func(a, b Position) int { return int(a.Line - b.Line) })
	}
	if elements := r.table.Elements(); elements != nil {
		r.readFlexElements(elements)
	}
	if all := r.snapshot.Positions; r.hasIDs {
		r.warnOfRepeatedIDs(all[len(all)-r.file.Used:])
	}
	if r.untotalled.Line > 0 && r.layout.endsWithTotal != nil && r.layout.endsWithTotal(r.title) {
		r.Warnings.Add(r.untotalled, "no total row follows this holding, as one does in a complete %s export; check that the file is not cut off", r.layout.name)
	}
	for _, other := range r.snapshot.Files {
		if other.SHA256 == r.file.SHA256 && r.file.Used > 0 {
			r.Warnings.Add(diag.Pos{File: r.file.Path}, "the file is a copy of %s, so its positions count twice; remove one if that is not meant", other.Path)
		}
	}
}

func (r *positionReader) readRow(row *table.Row) {
	switch line := r.table.Header.Line; {
	case row.Line < line:
		r.readTitle(row)
	case row.Line == line, r.other != nil && r.isPositionsHeader(row.Cells), r.other == nil && r.changesHeader(row):
		if is, isOwn := r.listsEvents(r.table.HeaderAt(row)); is {
			r.startOtherTable(row, isOwn)
		} else {
			r.startSection(row)
		}
	case r.other != nil && r.headsOtherHoldings(row):
		r.startOtherTable(row, false)
	case r.other != nil && !r.resumesPositions(row):
		r.readOtherRow(row)
	case !r.usable:
	case r.other == nil && r.headsOtherTable(row):
		r.startOtherTable(row, false)
	default:
		r.other = nil
		r.settleHeading()
		if !r.hasQuantity(row) && r.mayHeadSection(row) {
			r.heading = row.Clone()
		} else {
			r.sortRow(row)
		}
	}
}

func (r *positionReader) hasQuantity(row *table.Row) bool {
	return r.usable && datafile.IsNumber(row.Value(r.at[datafile.QuantityColumn]))
}

// readTitle takes a row above the first header, where a sort may have put holdings.
func (r *positionReader) readTitle(row *table.Row) {
	at, _ := r.PositionWords.Locate(r.table.Header.Names)
	_, isOption := parseOptionSymbol(row.Text(at[datafile.SymbolColumn]))
	name := row.Text(max(at[datafile.UnderlyingColumn], at[datafile.SymbolColumn]))
	filled, first := row.Filled()
	if datafile.IsNumber(row.Value(at[datafile.QuantityColumn])) && name != "" && (isOption || r.market.Lists(name) || filled > 2 && 2*filled >= len(r.table.Header.Names) && market.IsUpperTicker(name)) {
		r.reject(row.Pos(-1), "this holding stands above the header, which is on line %d; move it below", r.table.Header.Line)
		return
	}
	r.file.NonData.Text++
	r.noteTitle(first)
	r.noteDatedText(row)
	if r.inAccountSummary && datafile.IsNumber(row.Cell(1)) {
		r.account = first
	}
	r.inAccountSummary = isAccountSummary(row.Cells)
	if r.heading = nil; filled == 1 {
		r.heading = row.Clone()
	}
}

func (r *positionReader) noteTitle(text string) {
	if account, ok := accountIn(text); ok {
		r.title, r.account = text, account
	}
}

func (r *positionReader) mayHeadSection(row *table.Row) bool {
	filled, text := row.Filled()
	return filled == 1 && !r.namesHolding(text) && r.header.CheckQuotes(row, new(diag.List))
}

// settleHeading sorts a row of one cell that no header turned out to follow.
func (r *positionReader) settleHeading() {
	if row := r.heading; row != nil {
		r.heading = nil
		r.sortRow(row)
	}
}

func (r *positionReader) startSection(row *table.Row) {
	heading := ""
	if r.other != nil {
		heading, r.other = r.other.lastHeading, nil
	} else if r.heading != nil {
		r.noteDatedText(r.heading)
		_, heading = r.heading.Filled()
		if r.section != nil { // else counted among the titles
			r.file.NonData.Text++
		}
		r.heading = nil
		r.noteTitle(heading)
	}
	_, isTitle := accountIn(heading)
	isTitled := isTitle || r.section == nil && hasPrefixFold(r.title, oneAccountTitle)
	r.closeGroup()
	r.warnOfLastText()
	r.useHeader(row)
	if r.layout.headsAccounts && heading != "" && !isTitled {
		r.account = heading
	}
}

// sortRow makes row a position, a recognised non-position or a bad row.
func (r *positionReader) sortRow(row *table.Row) {
	switch {
	case !r.header.CheckQuotes(row, &r.faults):
		r.rejectRow()
	case r.layout.readRow != nil:
		r.layout.readRow(r, row)
	case r.isLotByDate(row):
		r.file.NonData.Lots++
	case !r.skipNonPosition(row):
		r.readHolding(row, implied{})
	}
}

func (r *positionReader) reject(pos diag.Pos, format string, args ...any) {
	r.faults.Add(pos, format, args...)
	r.rejectRow()
}

// rejectHolding refuses a holding for what follows its name, unless it is ignored.
func (r *positionReader) rejectHolding(row *table.Row, name, complaint string) {
	if r.isIgnored(row, name) {
		r.passOverHolding(row, name, Ignored)
		return
	}
	r.passOverHolding(row, name, BadRow)
	r.reject(row.Pos(r.at[datafile.SymbolColumn]), "%s %s", diag.Quote(name), complaint)
}

func (r *positionReader) rejectRow() {
	r.snapshot.Skipped = append(r.snapshot.Skipped, r.faults...)
	r.faults = r.faults[:0]
	r.file.Bad++
}

// fault adds a problem with a cell of the row being read.
func (r *positionReader) fault(row *table.Row, c datafile.Column, format string, args ...any) {
	r.faults.Add(row.Pos(r.at[c]), format, args...)
}
