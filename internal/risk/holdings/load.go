package holdings

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

// Load reads one day's positions and market. Bad input, a missing file
// included, comes back as a diag.List; any other error is the environment's.
// SkipBadRows passes over rows of positions only, never of the market.
func Load(ctx context.Context, source Source, options Options) (*Snapshot, error) {
	l := newLoader(options)
	if len(source.Positions) > math.MaxUint16 {
		l.problems.Add(source.Positions[0].Pos, "there are over 65,535 position files; join some of them")
	}
	if err := l.problems.Err(); err != nil {
		return nil, err
	}
	m, err := l.readMarket(source.Market)
	if err != nil {
		return nil, err
	}
	b := newBuilder(l, m, source.AsOf)
	for i, path := range source.Positions {
		if slices.ContainsFunc(source.Positions[:i], func(p Path) bool { return filepath.Clean(p.Name) == filepath.Clean(path.Name) }) {
			l.problems.Add(path.Pos, "%q is listed twice, which would double its positions; list it once", path.Name)
		} else if err := b.readPositions(ctx, path); err != nil {
			return nil, err
		}
	}
	if len(l.problems) == 0 {
		l.checkSettingsUsed()
	}
	return b.finish()
}

// loader holds what the files of one call share.
type loader struct {
	options                    Options
	positionWords, marketWords vocabulary
	problems, warnings         diag.List
	headers                    []string // every one met
	ratioNames                 []string // the names and headers of the columns that percent can list
}

func newLoader(options Options) *loader {
	l := &loader{options: options,
		positionWords: newVocabulary(&positionSynonyms, options.Columns),
		marketWords:   newVocabulary(&marketSynonyms, options.Columns),
		ratioNames:    []string{volColumn.String(), rateColumn.String(), yieldColumn.String()}}
	for _, m := range options.Columns {
		if _, ok := columnNamed(m.Column.Text); ok {
			continue
		}
		if c, reversed := columnNamed(m.Header.Text); reversed {
			l.problems.Add(m.Column.Pos, "unknown column %s; put the file's header on the right, as in `%s: %s`", diag.Quote(m.Column.Text), c, m.Column.Text)
		} else {
			l.problems.Add(m.Column.Pos, "%s", diag.Unknown("column", m.Column.Text, ColumnNames()))
		}
	}
	return l
}

// open returns no table and no error for bad input, which it adds to the problems.
func (l *loader) open(path Path, role Role, isHeader func([]string) bool) (*table.Table, error) {
	t, err := table.Open(path.Name, table.Options{
		IsHeader: isHeader, Decimal: l.options.Decimal, DateOrder: l.options.DateOrder, Pos: path.Pos,
		Sheet: l.options.Sheet.Text, SheetIsHint: role != PositionsFile,
	})
	if bad, ok := errors.AsType[diag.List](err); ok {
		l.problems = append(l.problems, bad...)
		return nil, nil
	}
	return t, err
}

func (l *loader) numbers(h *table.Header, at *places, c column) *table.NumberColumn {
	if !c.isRatio() || !at.has(c) {
		return h.Numbers(at[c], quantity.Number, false)
	}
	percent := slices.ContainsFunc(l.options.Percent, func(listed Name) bool {
		return hasKey([]string{c.String(), h.Names[at[c]]}, listed.Text)
	})
	return h.Numbers(at[c], quantity.Ratio, percent)
}

func hasKey(names []string, name string) bool {
	key := table.Key(name)
	return slices.ContainsFunc(names, func(other string) bool { return table.Key(other) == key })
}

func (l *loader) noteHeader(h *table.Header, at *places) {
	l.headers = append(l.headers, h.Names...)
	for c := range columnCount {
		if c.isRatio() && at.has(c) && !hasKey(l.ratioNames, h.Names[at[c]]) {
			l.ratioNames = append(l.ratioNames, h.Names[at[c]])
		}
	}
}

// checkSettingsUsed refuses a setting that matched nothing, since the column
// that it was meant for has then been passed over or read in the wrong unit.
func (l *loader) checkSettingsUsed() {
	for _, m := range l.options.Columns {
		if c, _ := columnNamed(m.Column.Text); c != dateColumn && !hasKey(l.headers, m.Header.Text) {
			l.problems.Add(m.Header.Pos, "%s", diag.Unknown("header", m.Header.Text, l.headers))
		}
	}
	for _, listed := range l.options.Percent {
		if !hasKey(l.ratioNames, listed.Text) {
			l.problems.Add(listed.Pos, "%s", diag.Unknown("percent column", listed.Text, l.ratioNames))
		}
	}
}

// builder gathers the position files into a snapshot.
type builder struct {
	*loader
	snapshot *Snapshot
	market   *market
	books    map[string]int32
	ids      idStore
	missing  missingQuotes
}

func newBuilder(l *loader, m *market, asOf Date) *builder {
	return &builder{loader: l, market: m, snapshot: &Snapshot{AsOf: asOf}, books: map[string]int32{}}
}

func (b *builder) finish() (*Snapshot, error) {
	s := b.snapshot
	if len(b.problems) > 0 || !b.options.SkipBadRows {
		problems := slices.Concat(b.problems, s.Skipped, b.missing.asOneProblem(b.market))
		if err := problems.Err(); err != nil {
			return nil, err
		}
	}
	s.Skipped = onePerRow(append(s.Skipped, b.missing.rows...).Sorted())
	s.Currency, s.Quotes, s.Files = b.market.currency, b.market.quotes, append(s.Files, b.market.file)
	for i := range s.Quotes {
		s.Quotes[i].Currency = cmp.Or(s.Quotes[i].Currency, s.Currency)
	}
	s.Warnings = b.warnings.Sorted()
	return s, nil
}

// onePerRow keeps the first of a row's problems, so that a count is of rows.
func onePerRow(sorted diag.List) diag.List {
	return slices.CompactFunc(sorted, func(a, b diag.Problem) bool { return a.Pos.File == b.Pos.File && a.Pos.Line == b.Pos.Line })
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// isNumber reports whether text is a number under either decimal mark.
func isNumber(text string) bool {
	if text == "" {
		return false
	}
	_, err := quantity.Parse(text, quantity.Number, quantity.Undecided)
	return err == nil || quantity.Ambiguous(text)
}
