package holdings

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

// LoadHistory reads the closes of the underlyings that book holds, up to its
// as-of date. Its errors are those of Load. Under SkipBadRows a bad day is left
// out and listed.
func LoadHistory(ctx context.Context, path Path, book *Snapshot, options Options) (*History, error) {
	r := historyReader{loader: newLoader(options), words: newVocabulary(&historySynonyms, options.Columns), held: heldQuotes(book), asOf: book.AsOf}
	t, err := r.open(path, HistoryFile, r.isHeader)
	if t == nil {
		return nil, cmp.Or(err, r.problems.Err())
	}
	r.file = File{Path: path.Name, Role: HistoryFile, SHA256: t.SHA256, Layout: Plain}
	if r.findColumns(t.Header); len(r.problems) > 0 {
		return nil, r.problems.Err()
	}
	for row := range t.Rows() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		r.readRow(row)
	}
	return r.finish()
}

func heldQuotes(book *Snapshot) []Quote {
	isHeld := make([]bool, len(book.Quotes))
	for i := range book.Positions {
		isHeld[book.Positions[i].Underlying] = true
	}
	var held []Quote
	for i, q := range book.Quotes {
		if isHeld[i] {
			held = append(held, q)
		}
	}
	return held
}

type historyReader struct {
	*loader
	words vocabulary
	held  []Quote
	asOf  Date
	file  File

	header  *table.Header
	dateAt  int
	dates   *table.DateColumn
	closeAt []int // in the order of held
	closes  []*table.NumberColumn
	days    []tradingDay
	bad     diag.List
}

type tradingDay struct {
	date   Date
	pos    diag.Pos
	closes []float64
}

// seriesKey is the tickerKey of a header such as "ACME" or "ACME Close".
func seriesKey(header string) string { return strings.TrimSuffix(tickerKey(header), ".CLOSE") }

func (r *historyReader) isHeld(header string) bool {
	key := seriesKey(header)
	return slices.ContainsFunc(r.held, func(q Quote) bool { return tickerKey(q.Underlying) == key })
}

// dateIndex also takes a first column with no name, as data frames are saved.
func (r *historyReader) dateIndex(headers []string) int {
	at, _ := r.words.locate(headers)
	if !at.has(dateColumn) && len(headers) > 1 && headers[0] == "" && slices.ContainsFunc(headers[1:], r.isHeld) {
		return 0
	}
	return at[dateColumn]
}

func (r *historyReader) isHeader(cells []string) bool {
	isDate := func(cell string) bool {
		_, err := quantity.ParseDate(cell, quantity.DayFirst)
		return err == nil && !isNumber(cell)
	}
	return r.dateIndex(cells) >= 0 && !slices.ContainsFunc(cells, isDate) && !r.isPositionsHeader(cells) && !r.isMarketHeader(cells)
}

func (r *historyReader) findColumns(h *table.Header) {
	r.header, r.dateAt = h, r.dateIndex(h.Names)
	if r.dateAt < 0 {
		r.words.check(h, &r.problems, dateColumn)
		return
	}
	r.dates = h.Dates(r.dateAt)
	columns := map[string][]int{}
	for i, name := range h.Names {
		if i != r.dateAt {
			columns[seriesKey(name)] = append(columns[seriesKey(name)], i)
		}
	}
	var missing []string
	for _, q := range r.held {
		switch found := columns[seriesKey(q.Underlying)]; len(found) {
		case 0:
			missing = append(missing, diag.Quote(q.Underlying))
		case 1:
			r.closeAt, r.closes = append(r.closeAt, found[0]), append(r.closes, h.Numbers(found[0], quantity.Number, false))
		default:
			r.problems.Add(h.Pos(found[1]), "the column %s appears twice; remove or rename one", diag.Quote(h.Names[found[1]]))
		}
	}
	if len(missing) > 0 {
		r.problems.Add(h.Pos(-1), "no closes for %s, which the book holds; add a column for each, headed by its ticker", diag.And(missing))
	}
}

// isAside keeps a row with either a date or a close, so that a day with a slip
// in the other is not lost.
func (r *historyReader) isAside(row *table.Row) bool {
	label := row.Cell(r.dateAt)
	if table.IsTotal(label) || r.header.IsRepeatedBy(row) {
		return true
	}
	_, notDate := quantity.ParseDate(label, quantity.DayFirst)
	hasClose := slices.ContainsFunc(r.closeAt, func(i int) bool { return isNumber(row.Value(i)) })
	return notDate != nil && (!hasClose || strings.HasSuffix(label, ":")) && r.header.IsAside(row)
}

func (r *historyReader) readRow(row *table.Row) {
	if row.Line <= r.header.Line || r.isAside(row) {
		r.file.Ignored.Text++
		return
	}
	before := len(r.bad)
	day := tradingDay{pos: row.Pos(r.dateAt)}
	if r.header.CheckShape(row, nil, &r.bad) {
		if row.Value(r.dateAt) == "" {
			r.bad.Add(day.pos, "the row has no date; write one such as 2027-01-15, or remove the row")
		}
		var ok bool
		if day.date, ok = r.dates.Read(row, &r.bad); ok && day.date > r.asOf {
			r.file.Ignored.Text++
			return
		}
		day.closes = r.readCloses(row)
	}
	if len(r.bad) > before {
		r.file.Bad++
		return
	}
	r.days = append(r.days, day)
}

func (r *historyReader) readCloses(row *table.Row) []float64 {
	closes := make([]float64, len(r.held))
	for i, q := range r.held {
		price, ok := r.closes[i].Read(row, &r.bad)
		closes[i] = price.Number
		if pos := row.Pos(r.closeAt[i]); row.Value(r.closeAt[i]) == "" {
			r.bad.Add(pos, "%s has no close on this day; write one, repeating the last over a holiday, or remove the row", diag.Quote(q.Underlying))
		} else if ok && price.Number <= 0 && q.Model == bsm.Lognormal {
			r.bad.Add(pos, "the close of %s is %g, which gives no return; write a positive price", diag.Quote(q.Underlying), price.Number)
		}
	}
	return closes
}

func (r *historyReader) finish() (*History, error) {
	slices.SortStableFunc(r.days, func(a, b tradingDay) int { return cmp.Compare(a.date, b.date) })
	for i := 1; i < len(r.days); i++ {
		if day, earlier := r.days[i], r.days[i-1]; day.date == earlier.date {
			r.problems.Add(day.pos, "duplicate row for %s, which is also on line %d; keep one of them", day.date, earlier.pos.Line)
		}
	}
	if len(r.days) < 2 && len(r.held) > 0 && (len(r.bad) == 0 || r.options.SkipBadRows) {
		r.problems.Add(diag.Pos{File: r.file.Path}, "the history has %s up to %s; a return needs at least two", count(len(r.days), "day"), r.asOf)
	}
	if len(r.problems) > 0 || len(r.bad) > 0 && !r.options.SkipBadRows {
		return nil, append(r.problems, r.bad...).Err()
	}
	r.file.Used = len(r.days)
	h := &History{Closes: make(map[string][]float64, len(r.held)), File: r.file}
	for _, problem := range onePerRow(r.bad.Sorted()) {
		h.Skipped.Add(problem.Pos, "day left out: %s", problem.Message)
	}
	for _, day := range r.days {
		h.Dates = append(h.Dates, day.date)
	}
	for i, q := range r.held {
		series := make([]float64, len(r.days))
		for d, day := range r.days {
			series[d] = day.closes[i]
		}
		h.Closes[q.Underlying] = series
	}
	return h, nil
}
