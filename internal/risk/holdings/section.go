package holdings

import (
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market"
)

// section is a header of a position file, with readers for its columns.
type section struct {
	header *table.Header
	layout *layout
	at     datafile.Places
	usable bool
	// "Position" may hold Long or Short when another column is the quantity.
	sideIsGuessed      bool
	reportDateAt, fxAt int   // or -1
	unread             []int // the columns of a plain file that are passed over, until one is warned of

	strike, quantity, multiplier, vol, price, value, spot, fx *table.NumberColumn
	barrier, rebate                                           *table.NumberColumn
	expiry, reportDate                                        *table.DateColumn
	otherNumbers                                              map[int]*table.NumberColumn
	lastWord                                                  string
	lastClass                                                 class
	classes                                                   map[string]class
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
	if _, namesColumn := r.PositionWords.MeaningOf(name); !namesColumn && (r.namesHolding(name) || r.layout == plain && market.IsUpperTicker(name)) {
		return false
	}
	return !r.hasClass(row, callClass, putClass, stockClass, futureClass)
}

// useHeader makes row the header of what follows. Stacked accounts repeat their
// header, and then share one section and its decimal mark and date order.
func (r *positionReader) useHeader(row *table.Row) {
	r.file.NonData.Text++
	h := r.table.HeaderAt(row)
	key := strings.Join(h.Names, "\n")
	if r.sections[key] == nil {
		r.sections[key] = r.newSection(h)
	}
	r.section, r.passed = r.sections[key], passedText{lastLine: row.Line}
	if r.file.Layout == "" {
		r.file.Layout = r.layout.name
	}
}

func (r *positionReader) newSection(h *table.Header) *section {
	s := &section{header: h, layout: layoutOf(h.Names, r.title), classes: map[string]class{}, otherNumbers: map[int]*table.NumberColumn{}}
	before := len(r.Problems)
	renamed := *h
	renamed.Names = r.withoutNamesakes(h, s.layout.usualNames(h.Names, r.PositionWords))
	s.at = r.PositionWords.Check(&renamed, &r.Problems, datafile.UnderlyingColumn, datafile.QuantityColumn)
	if s.usable = len(r.Problems) == before; !s.usable {
		return s
	}
	if s.layout == plain {
		r.PositionWords.WarnOfSlips(h, s.at, &r.Warnings)
	} else if s.layout.adjustColumns != nil {
		s.layout.adjustColumns(s)
	}
	if i := h.Index("Position"); !s.at.Has(datafile.SideColumn) && i >= 0 && !slices.Contains(s.at[:], i) {
		s.at[datafile.SideColumn], s.sideIsGuessed = i, true
	}
	for i := range h.Names {
		if s.layout == plain && !slices.Contains(s.at[:], i) {
			s.unread = append(s.unread, i)
		}
	}
	r.NoteHeader(h, &s.at)
	numbers := func(c datafile.Column) *table.NumberColumn { return r.Numbers(h, &s.at, c) }
	s.strike, s.quantity, s.multiplier = numbers(datafile.StrikeColumn), numbers(datafile.QuantityColumn), numbers(datafile.MultiplierColumn)
	s.vol, s.price, s.value, s.spot = numbers(datafile.VolColumn), numbers(datafile.PriceColumn), numbers(datafile.ValueColumn), numbers(datafile.SpotColumn)
	s.barrier, s.rebate = numbers(datafile.BarrierColumn), numbers(datafile.RebateColumn)
	s.reportDateAt, s.fxAt = firstIndex(h, reportDateHeaders...), firstIndex(h, "fxratetobase", "fxrate", "exchangerate", "fx")
	s.expiry, s.reportDate, s.fx = h.Dates(s.at[datafile.ExpiryColumn]), h.Dates(s.reportDateAt), h.Numbers(s.fxAt, quantity.Number, false)
	return s
}

func firstIndex(h *table.Header, names ...string) int {
	for _, name := range names {
		if i := h.Index(name); i >= 0 {
			return i
		}
	}
	return -1
}

// numberAt reads a column that has no meaning of its own, under the file's decimal mark.
func (s *section) numberAt(row *table.Row, index int) float64 {
	if index >= len(s.header.Names) {
		return 0
	}
	if s.otherNumbers[index] == nil {
		s.otherNumbers[index] = s.header.Numbers(index, quantity.Number, false)
	}
	return statedNumber(s.otherNumbers[index], row)
}

// nameColumn is the column that says what row holds.
func (s *section) nameColumn(row *table.Row) datafile.Column {
	if !s.at.Has(datafile.UnderlyingColumn) || row.Text(s.at[datafile.SymbolColumn]) != "" {
		return datafile.SymbolColumn
	}
	return datafile.UnderlyingColumn
}

func (s *section) states(row *table.Row, c datafile.Column) bool {
	return s.at.Has(c) && row.Value(s.at[c]) != ""
}

var classColumns = [...]datafile.Column{datafile.ClassColumn, datafile.TypeColumn, datafile.RightColumn}

func (s *section) classIn(row *table.Row, c datafile.Column) class {
	if !s.at.Has(c) {
		return unstated
	}
	word := row.Value(s.at[c])
	if word == "" || c == datafile.TypeColumn && s.layout.typeIsAccount && isAccountType(word) {
		return unstated
	}
	if word == s.lastWord { // each row's class is asked for several times
		return s.lastClass
	}
	s.lastWord, s.lastClass = word, s.classOfWord(word)
	return s.lastClass
}

func (s *section) classOfWord(word string) class {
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
	return slices.ContainsFunc(classColumns[:], func(c datafile.Column) bool { return slices.Contains(wanted, s.classIn(row, c)) })
}

// mayOmit reports whether a row can stop before the cell at index without doubt
// over which cell it lacks: the column is not read, or only options use it.
func (s *section) mayOmit(row *table.Row, index int) bool {
	switch c := slices.Index(s.at[:], index); {
	case c < 0 || slices.Contains([]datafile.Column{datafile.DescriptionColumn, datafile.SettlementColumn, datafile.KnockColumn, datafile.BarrierColumn, datafile.RebateColumn}, datafile.Column(c)):
		return true
	case !s.hasClass(row, stockClass, futureClass):
		return false
	default:
		return slices.Contains([]datafile.Column{datafile.StrikeColumn, datafile.ExpiryColumn, datafile.RightColumn, datafile.VolColumn, datafile.ExerciseColumn, datafile.PayoffColumn}, datafile.Column(c))
	}
}
