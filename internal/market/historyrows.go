package market

import (
	"cmp"
	"context"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

// historyReader reads one file of closes.
type historyReader struct {
	*historyLoader
	file           datafile.File
	header         *table.Header
	lastHeaderLine int
	dateAt         int
	tickerAt       int // -1 unless each row names its ticker
	columns        []closeColumns

	dates   *table.DateColumn
	numbers map[int]*table.NumberColumn
	closes  map[string][]dailyClose
}

type dailyClose struct {
	date             quantity.Date
	line             int
	adjusted, traded float64
	marked           bool // with a % sign
}

// readFile passes over a table of something else, if it merely shares a folder with the closes.
func (l *historyLoader) readFile(ctx context.Context, path datafile.Path, inFolder bool) error {
	t, err := l.open(path)
	key, namesOther := l.nameInFile(path.Name)
	if t == nil {
		return err
	}
	h := t.Header
	r := &historyReader{historyLoader: l, header: h, lastHeaderLine: h.Line, dateAt: l.dateIndex(h.Names), tickerAt: -1,
		file: datafile.File{Path: path.Name, Role: datafile.HistoryFile, SHA256: t.SHA256, Layout: datafile.Plain}}
	if l.vols {
		r.file.Role = datafile.VolHistoryFile
	}
	isKnown := r.dateAt >= 0 && !l.IsPositionsHeader(h.Names) && r.findColumns()
	switch {
	case !isKnown && inFolder && key == "":
	case r.dateAt < 0:
		l.HistoryWords.Check(h, &l.Problems, datafile.DateColumn)
	case !isKnown && key != "":
		l.Problems.Add(h.Pos(-1), "no column holds the closes of %s; head one \"close\"", diag.Quote(l.wanted[key].Underlying))
	case len(r.columns) == 0:
	case r.columns[0].key != "" || r.tickerAt >= 0:
		return r.read(ctx)
	case key != "":
		r.columns[0].key = key
		return r.read(ctx)
	case !namesOther:
		l.unnamed = append(l.unnamed, r)
	}
	return nil
}

// open prefers, in a workbook, the sheet that cannot be the market's.
func (l *historyLoader) open(path datafile.Path) (*table.Table, error) {
	if strings.HasPrefix(strings.ToLower(filepath.Ext(path.Name)), ".xls") {
		if t, err := l.Open(path, datafile.HistoryFile, l.isHeaderBesideMarket); t == nil || l.isHeaderBesideMarket(t.Header.Names) {
			return t, err
		}
	}
	return l.Open(path, datafile.HistoryFile, l.isHeader)
}

func (r *historyReader) read(ctx context.Context) error {
	r.dates, r.numbers, r.closes = r.header.Dates(r.dateAt), map[int]*table.NumberColumn{}, map[string][]dailyClose{}
	dimension := quantity.Number
	if r.vols {
		dimension = quantity.Ratio
	}
	for _, c := range r.columns {
		for _, i := range [...]int{c.adjusted, c.traded} {
			r.numbers[i] = r.header.Numbers(i, dimension, false)
		}
	}
	r.file.NonData.Text++
	for row := range r.header.Rows() {
		if err := ctx.Err(); err != nil {
			return err
		}
		before := len(r.bad)
		switch used := r.readRow(row); {
		case len(r.bad) > before:
			r.file.Bad++
		case used:
			r.file.Used++
		default:
			r.file.NonData.Text++
		}
	}
	for _, key := range slices.Sorted(maps.Keys(r.closes)) {
		if r.vols {
			r.closes[key] = r.settleVols(key)
		}
		r.found[key] = append(r.found[key], r.seriesOf(r.closes[key]))
	}
	r.files = append(r.files, r.file)
	return nil
}

// isNonData keeps a row with either a date or a close, so that a day with a slip
// in the other is not lost.
func (r *historyReader) isNonData(row *table.Row) bool {
	label := row.Cell(r.dateAt)
	if row.Line <= r.lastHeaderLine || table.IsTotal(label) || r.header.IsRepeatedBy(row) {
		return true
	}
	if isDate(label) {
		return false
	}
	hasClose := slices.ContainsFunc(r.columns, func(c closeColumns) bool {
		return datafile.IsNumber(row.Value(c.adjusted)) || datafile.IsNumber(row.Value(c.traded)) || r.vols && strings.HasSuffix(row.Value(c.traded), "%")
	})
	filled, _ := row.Filled()
	return (!hasClose || strings.HasSuffix(label, ":")) && r.header.IsNonData(row) || filled == 1 && r.dateIndex([]string{label}) == 0
}

func (r *historyReader) readRow(row *table.Row) (used bool) {
	if r.isNonData(row) || !r.header.CheckShape(row, nil, &r.bad) {
		return false
	}
	rowKey := ""
	if r.tickerAt >= 0 {
		if row.Text(r.tickerAt) == "" {
			r.bad.Add(row.Pos(r.tickerAt), "the row names no ticker; write one, or remove the row")
		}
		if rowKey = r.keyOf(row.Text(r.tickerAt)); rowKey == "" {
			return false
		}
	}
	if row.Value(r.dateAt) == "" {
		r.bad.Add(row.Pos(r.dateAt), "the row has no date; write one such as 2027-01-15, or remove the row")
	}
	date, ok := r.dates.Read(row, &r.bad)
	if !ok || date > r.asOf {
		return false
	}
	for _, c := range r.columns {
		key := cmp.Or(c.key, rowKey)
		// Where there are adjusted closes, one that is not adjusted would make a false move.
		best := c.adjusted
		if best < 0 {
			best = c.traded
		}
		if price, ok := r.readClose(row, best, key); ok {
			day := dailyClose{date, row.Line, price.Number, price.Number, price.Marked}
			if best != c.traded {
				if traded, ok := r.numbers[c.traded].Read(row, new(diag.List)); ok && traded.Number > 0 {
					day.traded = traded.Number
				}
			}
			r.closes[key], used = append(r.closes[key], day), true
		}
	}
	return used
}

func (r *historyReader) readClose(row *table.Row, column int, key string) (quantity.Value, bool) {
	if text := row.Value(column); strings.EqualFold(text, "nan") || text == "#N/A" {
		return quantity.Value{}, false
	}
	price, ok := r.numbers[column].Read(row, &r.bad)
	if q := r.wanted[key]; ok && price.Number <= 0 && r.vols {
		r.bad.Add(row.Pos(column), "the vol of %s is %g; write a positive one, or empty the cell", diag.Quote(q.Underlying), price.Number)
		return price, false
	} else if ok && price.Number <= 0 && q.Model == bsm.Lognormal {
		r.bad.Add(row.Pos(column), "the close of %s is %g, which gives no return; write a positive price, or empty the cell", diag.Quote(q.Underlying), price.Number)
		return price, false
	}
	return price, ok
}

func (r *historyReader) seriesOf(days []dailyClose) *Series {
	slices.SortStableFunc(days, func(a, b dailyClose) int { return cmp.Compare(a.date, b.date) })
	s := &Series{Pos: diag.Pos{File: r.file.Path}}
	for i, day := range days {
		if i == 0 || day.date != days[i-1].date {
			s.Dates, s.Closes, s.traded = append(s.Dates, day.date), append(s.Closes, day.adjusted), append(s.traded, day.traded)
		} else if day.adjusted != days[i-1].adjusted {
			r.Problems.Add(diag.Pos{File: r.file.Path, Line: day.line, Column: r.dateAt + 1}, "duplicate row for %s, which is also on line %d; keep one of them", day.date, days[i-1].line)
		}
	}
	return s
}
