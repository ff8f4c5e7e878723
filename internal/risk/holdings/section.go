package holdings

import (
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/table"
)

// section is a header of a position file, with readers for its columns.
type section struct {
	header *table.Header
	layout Layout
	at     places
	usable bool
	// "Position" may hold Long or Short when another column is the quantity.
	sideIsGuessed bool
	listsTrades   bool
	unread        []int // the columns of a plain file that are passed over, until one is warned of

	strike, quantity, multiplier, vol, price, value, spot *table.NumberColumn
	expiry                                                *table.DateColumn
	classes                                               map[string]class
}

// isPositionsHeader looks beyond the words, since "stock" and "shares" name
// columns but also fill the cells of holdings.
func (l *loader) isPositionsHeader(cells []string) bool {
	at, _ := l.positionWords.locate(cells)
	return at.has(quantityColumn) && (at.has(underlyingColumn) || at.has(symbolColumn)) && !slices.ContainsFunc(cells, isNumber)
}

// changesHeader reports whether row, below the first header, is another. One
// that makes sense under the header in force is a holding, good or bad.
func (r *positionReader) changesHeader(row *table.Row) bool {
	if r.hasQuantity(row) || !r.isPositionsHeader(row.Cells) {
		return false
	}
	if !r.usable || r.header.IsRepeatedBy(row) {
		return true
	}
	name := r.name(row)
	if _, namesColumn := r.positionWords.meaningOf(name); !namesColumn && (r.namesHolding(name) || r.layout == Plain && isUpperTicker(name)) {
		return false
	}
	return !r.hasClass(row, callClass, putClass, stockClass, futureClass)
}

// useHeader makes row the header of what follows. Stacked accounts repeat their
// header, and then share one section and its decimal mark and date order.
func (r *positionReader) useHeader(row *table.Row) {
	r.file.Ignored.Text++
	h := r.table.HeaderAt(row)
	key := strings.Join(h.Names, "\n")
	if r.sections[key] == nil {
		r.sections[key] = r.newSection(h)
	}
	r.section, r.passed = r.sections[key], passedText{lastLine: row.Line}
	if r.file.Layout == "" {
		r.file.Layout = r.layout
	}
}

func (r *positionReader) newSection(h *table.Header) *section {
	s := &section{header: h, layout: layoutOf(h.Names, r.title), classes: map[string]class{}}
	before := len(r.problems)
	s.at = r.positionWords.check(h, &r.problems, underlyingColumn, quantityColumn)
	if s.usable = len(r.problems) == before; !s.usable {
		return s
	}
	switch s.layout {
	case Plain:
		r.positionWords.warnOfSlips(h, s.at, &r.warnings)
	case IBKRStatement:
		s.at[valueColumn] = h.Index("Value") // elsewhere the word may mean a price
	case IBKRFlex:
		s.listsTrades = h.Index("TradePrice") >= 0 || h.Index("TradeDate") >= 0
	}
	if i := h.Index("Position"); !s.at.has(sideColumn) && i >= 0 && !slices.Contains(s.at[:], i) {
		s.at[sideColumn], s.sideIsGuessed = i, true
	}
	for i := range h.Names {
		if s.layout == Plain && !slices.Contains(s.at[:], i) {
			s.unread = append(s.unread, i)
		}
	}
	r.noteHeader(h, &s.at)
	numbers := func(c column) *table.NumberColumn { return r.numbers(h, &s.at, c) }
	s.strike, s.quantity, s.multiplier = numbers(strikeColumn), numbers(quantityColumn), numbers(multiplierColumn)
	s.vol, s.price, s.value, s.spot = numbers(volColumn), numbers(priceColumn), numbers(valueColumn), numbers(spotColumn)
	s.expiry = h.Dates(s.at[expiryColumn])
	return s
}

// nameColumn is the column that says what row holds.
func (s *section) nameColumn(row *table.Row) column {
	if !s.at.has(underlyingColumn) || row.Text(s.at[symbolColumn]) != "" {
		return symbolColumn
	}
	return underlyingColumn
}

func (s *section) states(row *table.Row, c column) bool {
	return s.at.has(c) && row.Value(s.at[c]) != ""
}

var classColumns = [...]column{classColumn, typeColumn, rightColumn}

func (s *section) classIn(row *table.Row, c column) class {
	if !s.at.has(c) {
		return unstated
	}
	word := row.Value(s.at[c])
	if word == "" || c == typeColumn && s.layout == Fidelity && isAccountType(word) {
		return unstated
	}
	if known := classOf(word); known != unknownClass {
		return known
	}
	known, ok := s.classes[word]
	if !ok {
		known = classOf(table.Key(word))
		s.classes[word] = known
	}
	return known
}

func (s *section) hasClass(row *table.Row, wanted ...class) bool {
	return slices.ContainsFunc(classColumns[:], func(c column) bool { return slices.Contains(wanted, s.classIn(row, c)) })
}

// mayOmit reports whether a row can stop before the cell at index without doubt
// over which cell it lacks: the column is not read, or only options use it.
func (s *section) mayOmit(row *table.Row, index int) bool {
	switch c := slices.Index(s.at[:], index); {
	case c < 0 || column(c) == descriptionColumn:
		return true
	case !s.hasClass(row, stockClass, futureClass):
		return false
	default:
		return slices.Contains([]column{strikeColumn, expiryColumn, rightColumn, volColumn, exerciseColumn, payoffColumn}, column(c))
	}
}
