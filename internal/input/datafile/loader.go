package datafile

import (
	"errors"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

// Loader holds what the files of one call share.
type Loader struct {
	Options                    Options
	PositionWords, MarketWords Vocabulary
	HistoryWords               Vocabulary
	Problems, Warnings         diag.List
	headers                    []string // every one met
	ratioNames                 []string // the names and headers of the columns that percent can list
}

// NewLoader starts with a problem for each bad entry of the columns setting.
func NewLoader(options Options) *Loader {
	l := &Loader{Options: options,
		PositionWords: newVocabulary(&positionSynonyms, options.Columns),
		MarketWords:   newVocabulary(&marketSynonyms, options.Columns),
		HistoryWords:  newVocabulary(&historySynonyms, options.Columns),
		ratioNames:    []string{VolColumn.String(), RateColumn.String(), YieldColumn.String()}}
	for _, m := range options.Columns {
		if _, ok := columnNamed(m.Column.Text); ok {
			continue
		}
		if c, reversed := columnNamed(m.Header.Text); reversed {
			l.Problems.Add(m.Column.Pos, "unknown column %s; put the file's header on the right, as in `%s: %s`", diag.Quote(m.Column.Text), c, m.Column.Text)
		} else {
			l.Problems.Add(m.Column.Pos, "%s", diag.Unknown("column", m.Column.Text, ColumnNames()))
		}
	}
	return l
}

// Open returns no table and no error for bad input, which it adds to the problems.
func (l *Loader) Open(path Path, role Role, isHeader func([]string) bool) (*table.Table, error) {
	return l.OpenWithXML(path, role, isHeader, nil)
}

// OpenWithXML is Open for a file that may also be an XML document of the given shape.
func (l *Loader) OpenWithXML(path Path, role Role, isHeader func([]string) bool, shape *table.XMLShape) (*table.Table, error) {
	t, err := table.Open(path.Name, table.Options{
		XML: shape, Likeness: l.headerLikeness,
		IsHeader: isHeader, Decimal: l.Options.Decimal, DateOrder: l.Options.DateOrder, Pos: path.Pos,
		Sheet: l.Options.Sheet.Text, SheetIsHint: role != PositionsFile,
	})
	if bad, ok := errors.AsType[diag.List](err); ok {
		l.Problems = append(l.Problems, bad...)
		return nil, nil
	}
	return t, err
}

// headerLikeness counts a known name for a row's being the header, and a number against it.
func (l *Loader) headerLikeness(cell string) int {
	_, ofPositions := l.PositionWords.MeaningOf(cell)
	if _, ofMarket := l.MarketWords.MeaningOf(cell); ofPositions || ofMarket {
		return 2
	} else if IsNumber(cell) {
		return -1
	}
	return 0
}

// Numbers returns a reader for a column, in the unit that the settings give it.
func (l *Loader) Numbers(h *table.Header, at *Places, c Column) *table.NumberColumn {
	if !c.isRatio() || !at.Has(c) {
		return h.Numbers(at[c], quantity.Number, false)
	}
	percent := slices.ContainsFunc(l.Options.Percent, func(listed Name) bool {
		return hasKey([]string{c.String(), h.Names[at[c]]}, listed.Text)
	})
	return h.Numbers(at[c], quantity.Ratio, percent)
}

func hasKey(names []string, name string) bool {
	key := table.Key(name)
	return slices.ContainsFunc(names, func(other string) bool { return table.Key(other) == key })
}

// NoteHeader records a header for CheckSettingsUsed.
func (l *Loader) NoteHeader(h *table.Header, at *Places) {
	l.headers = append(l.headers, h.Names...)
	for c := range columnCount {
		if c.isRatio() && at.Has(c) && !hasKey(l.ratioNames, h.Names[at[c]]) {
			l.ratioNames = append(l.ratioNames, h.Names[at[c]])
		}
	}
}

// CheckSettingsUsed refuses a setting that matched nothing, since the column
// that it was meant for has then been passed over or read in the wrong unit.
func (l *Loader) CheckSettingsUsed() {
	for _, m := range l.Options.Columns {
		if c, _ := columnNamed(m.Column.Text); c != DateColumn && !hasKey(l.headers, m.Header.Text) {
			l.Problems.Add(m.Header.Pos, "%s", diag.Unknown("header", m.Header.Text, l.headers))
		}
	}
	for _, listed := range l.Options.Percent {
		if !hasKey(l.ratioNames, listed.Text) {
			l.Problems.Add(listed.Pos, "%s", diag.Unknown("percent column", listed.Text, l.ratioNames))
		}
	}
}

// IsPositionsHeader looks beyond the words, since "stock" and "shares" name
// columns but also fill the cells of holdings.
func (l *Loader) IsPositionsHeader(cells []string) bool {
	at, _ := l.PositionWords.Locate(cells)
	return at.Has(QuantityColumn) && (at.Has(UnderlyingColumn) || at.Has(SymbolColumn)) && !slices.ContainsFunc(cells, IsNumber)
}

// IsMarketHeader reports whether cells name an underlying and its spot, and no quantity.
func (l *Loader) IsMarketHeader(cells []string) bool {
	at, _ := l.MarketWords.Locate(cells)
	return at.Has(UnderlyingColumn) && at.Has(SpotColumn) && !l.IsPositionsHeader(cells)
}

// OnePerRow keeps the first of a row's problems, so that a count is of rows.
func OnePerRow(sorted diag.List) diag.List {
	return slices.CompactFunc(sorted, func(a, b diag.Problem) bool { return a.Pos.File == b.Pos.File && a.Pos.Line == b.Pos.Line })
}

// IsNumber reports whether text is a number under either decimal mark.
func IsNumber(text string) bool {
	if text == "" {
		return false
	}
	if isSmallInteger(text) { // as most quantities are, and each is asked about several times
		return true
	}
	_, err := quantity.Parse(text, quantity.Number, quantity.Undecided)
	return err == nil || quantity.Ambiguous(text)
}

func isSmallInteger(text string) bool {
	text = strings.TrimPrefix(text, "-")
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return 0 < len(text) && len(text) < 16
}
