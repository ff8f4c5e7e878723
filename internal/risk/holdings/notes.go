package holdings

import (
	"slices"
	"strings"
	"unicode"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market"
)

// isText reports whether row is a heading, a note or a disclaimer.
func (r *positionReader) isText(row *table.Row) bool {
	filled, first := row.Filled()
	if r.isEnvelope(row) {
		return true
	}
	if filled == 1 && isHeadingWord(first) && !r.namesHolding(first) {
		return true
	}
	if r.hasQuantity(row) || !r.header.IsNote(row) || r.statesTerms(row) ||
		slices.ContainsFunc(row.Cells, r.namesHolding) || r.describesHolding(row) || market.IsUpperTicker(r.name(row)) {
		return false
	}
	if r.followsHolding(row) && r.hasMistypedQuantity(row) {
		return false
	}
	// What starts with a ticker may be a row typed with spaces, or a symbol cut short.
	words := strings.Fields(first)
	if len(words) == 0 || !r.market.Lists(words[0]) {
		return true
	}
	numbers := len(slices.DeleteFunc(words, func(word string) bool { return !datafile.IsNumber(word) }))
	return first != strings.ToUpper(first) && numbers < 2
}

func (s *section) statesTerms(row *table.Row) bool {
	return slices.ContainsFunc([]datafile.Column{datafile.StrikeColumn, datafile.MultiplierColumn, datafile.VolColumn, datafile.PriceColumn}, func(c datafile.Column) bool { return datafile.IsNumber(row.Value(s.at[c])) })
}

func isHeadingWord(word string) bool {
	return slices.Contains([]string{"Options", "Stocks", "Equities", "Futures", "Calls", "Puts", "Notes", "Disclaimer", "End"}, word)
}

// hasMistypedQuantity tells "Apple Inc,ten" from a labelled value, and from a
// sentence split at its commas.
func (r *positionReader) hasMistypedQuantity(row *table.Row) bool {
	written := row.Value(r.at[datafile.QuantityColumn])
	_, notDate := quantity.ParseDate(written, quantity.UnknownOrder)
	return written != "" && (!strings.Contains(written, " ") || strings.Contains(digits, written[:1])) && notDate != nil && mayBeName(r.name(row))
}

func mayBeName(text string) bool {
	const mostWords = 4
	words := strings.Fields(strings.ToLower(text))
	return len(words) > 0 && len(words) <= mostWords && !strings.Contains(text, ":") &&
		!slices.Contains([]string{"end", "generated", "prepared", "exported", "printed", "created", "report", "page", "date", "as"}, words[0])
}

// passedText tracks the text below a header. "Apple Inc" alone on a row may be a
// heading or a holding that lost its cells, so it is passed over but named.
type passedText struct {
	lastLine int       // of the header, or of the latest holding below it
	since    diag.List // a warning for each row of text after that line
	adjoins  bool      // the first of them is on the next line, and may be a name
}

func (r *positionReader) followsHolding(row *table.Row) bool { return row.Line == r.passed.lastLine+1 }

func (r *positionReader) passOver(row *table.Row) {
	_, text := row.Filled()
	_, isTitle := accountIn(text)
	if isTitle || isHeadingWord(text) || r.isEnvelope(row) || strings.HasPrefix(text, "#") || !strings.ContainsFunc(text, unicode.IsLetter) {
		return
	}
	r.passed.adjoins = r.passed.adjoins || r.followsHolding(row) && mayBeName(text)
	r.passed.since.Add(row.Pos(-1), "%s is taken for a heading or a note and is not valued; if it is a holding, write its ticker and quantity", diag.Quote(text))
}

// warnOfTextAbove names the text that turns out to stand among the holdings.
func (r *positionReader) warnOfTextAbove(holding *table.Row) {
	r.Warnings = append(r.Warnings, r.passed.since...)
	r.passed = passedText{lastLine: holding.Line}
}

// warnOfLastText leaves a table's footer alone, unless it starts like one more holding.
func (r *positionReader) warnOfLastText() {
	if r.passed.adjoins {
		r.Warnings = append(r.Warnings, r.passed.since[0])
	}
	r.passed = passedText{}
}
