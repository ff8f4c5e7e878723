package market

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

// History holds daily closes.
type History struct {
	Dates []quantity.Date // ascending, none after the as-of date
	// Closes has an entry for each underlying that a position holds, under its
	// Quote.Underlying, with one finite close per date: positive unless the
	// quote's model is Bachelier.
	Closes  map[string][]float64
	File    datafile.File
	Skipped diag.List // one problem per bad day passed over under SkipBadRows
}

// LoadHistory reads the closes of the held underlyings, up to asOf. Bad input
// comes back as a diag.List. Under SkipBadRows a bad day is left out and listed.
func LoadHistory(ctx context.Context, path datafile.Path, held []Quote, asOf quantity.Date, options datafile.Options) (*History, error) {
	r := historyReader{Loader: datafile.NewLoader(options), held: held, asOf: asOf}
	t, err := r.Open(path, datafile.HistoryFile, r.isHeader)
	if t == nil {
		return nil, cmp.Or(err, r.Problems.Err())
	}
	r.file = datafile.File{Path: path.Name, Role: datafile.HistoryFile, SHA256: t.SHA256, Layout: datafile.Plain}
	if r.findColumns(t.Header); len(r.Problems) > 0 {
		return nil, r.Problems.Err()
	}
	for row := range t.Rows() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		r.readRow(row)
	}
	return r.finish()
}

type historyReader struct {
	*datafile.Loader
	held []Quote
	asOf quantity.Date
	file datafile.File

	header  *table.Header
	dateAt  int
	dates   *table.DateColumn
	closeAt []int // in the order of held
	closes  []*table.NumberColumn
	days    []tradingDay
	bad     diag.List
}

type tradingDay struct {
	date   quantity.Date
	pos    diag.Pos
	closes []float64
}

// seriesKey is the TickerKey of a header such as "ACME" or "ACME Close".
func seriesKey(header string) string { return strings.TrimSuffix(TickerKey(header), ".CLOSE") }

func (r *historyReader) isHeld(header string) bool {
	key := seriesKey(header)
	return slices.ContainsFunc(r.held, func(q Quote) bool { return TickerKey(q.Underlying) == key })
}

// dateIndex also takes a first column with no name, as data frames are saved.
func (r *historyReader) dateIndex(headers []string) int {
	at, _ := r.HistoryWords.Locate(headers)
	if !at.Has(datafile.DateColumn) && len(headers) > 1 && headers[0] == "" && slices.ContainsFunc(headers[1:], r.isHeld) {
		return 0
	}
	return at[datafile.DateColumn]
}

func (r *historyReader) isHeader(cells []string) bool {
	isDate := func(cell string) bool {
		_, err := quantity.ParseDate(cell, quantity.DayFirst)
		return err == nil && !datafile.IsNumber(cell)
	}
	return r.dateIndex(cells) >= 0 && !slices.ContainsFunc(cells, isDate) && !r.IsPositionsHeader(cells) && !r.IsMarketHeader(cells)
}

func (r *historyReader) findColumns(h *table.Header) {
	r.header, r.dateAt = h, r.dateIndex(h.Names)
	if r.dateAt < 0 {
		r.HistoryWords.Check(h, &r.Problems, datafile.DateColumn)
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
			r.Problems.Add(h.Pos(found[1]), "the column %s appears twice; remove or rename one", diag.Quote(h.Names[found[1]]))
		}
	}
	if len(missing) > 0 {
		r.Problems.Add(h.Pos(-1), "no closes for %s, which the book holds; add a column for each, headed by its ticker", diag.And(missing))
	}
}

// isNonData keeps a row with either a date or a close, so that a day with a slip
// in the other is not lost.
func (r *historyReader) isNonData(row *table.Row) bool {
	label := row.Cell(r.dateAt)
	if table.IsTotal(label) || r.header.IsRepeatedBy(row) {
		return true
	}
	_, notDate := quantity.ParseDate(label, quantity.DayFirst)
	hasClose := slices.ContainsFunc(r.closeAt, func(i int) bool { return datafile.IsNumber(row.Value(i)) })
	return notDate != nil && (!hasClose || strings.HasSuffix(label, ":")) && r.header.IsNonData(row)
}

func (r *historyReader) readRow(row *table.Row) {
	if row.Line <= r.header.Line || r.isNonData(row) {
		r.file.NonData.Text++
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
			r.file.NonData.Text++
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
			r.Problems.Add(day.pos, "duplicate row for %s, which is also on line %d; keep one of them", day.date, earlier.pos.Line)
		}
	}
	if len(r.days) < 2 && len(r.held) > 0 && (len(r.bad) == 0 || r.Options.SkipBadRows) {
		r.Problems.Add(diag.Pos{File: r.file.Path}, "the history has %s up to %s; a return needs at least two", datafile.Count(len(r.days), "day"), r.asOf)
	}
	if len(r.Problems) > 0 || len(r.bad) > 0 && !r.Options.SkipBadRows {
		return nil, append(r.Problems, r.bad...).Err()
	}
	r.file.Used = len(r.days)
	h := &History{Closes: make(map[string][]float64, len(r.held)), File: r.file}
	for _, problem := range datafile.OnePerRow(r.bad.Sorted()) {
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
