package market

import (
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

// The table.Key of the headers in price downloads. Of the closes, the better comes first.
var (
	adjustedWords = strings.Fields("adjclose adjustedclose closeadj closeadjusted adjusted adjcloseprice")
	closeWords    = strings.Fields("close closelast closeprice closingprice zamkniecie zamknięcie schlusskurs schluss settle settlement pxlast last lastprice price spot value")
	barWords      = strings.Fields("high volume najwyzszy wolumen")
	dateWords     = strings.Fields("data datum fecha")
	tickerWords   = strings.Fields("ticker symbol underlying tic stock name")
	levelWords    = []string{"", "price", "ticker", "attributes", "symbols"} // what a data frame calls the rows of its header
)

// closeColumns says where one name's closes are.
type closeColumns struct {
	key              string // of the name; "" where each row gives it
	adjusted, traded int    // -1 for none
}

func indexOfAny(headers, words []string) int {
	for _, word := range words {
		if i := slices.IndexFunc(headers, func(header string) bool { return table.Key(header) == word && !strings.Contains(header, "%") }); i >= 0 {
			return i
		}
	}
	return -1
}

func hasCloses(headers []string) bool {
	return indexOfAny(headers, adjustedWords) >= 0 || indexOfAny(headers, closeWords) >= 0
}

// hasBars tells a day's open, low and close from the tickers OPEN, LOW and SPOT.
func hasBars(headers []string) bool { return indexOfAny(headers, barWords) >= 0 && hasCloses(headers) }

// seriesIn splits a header such as "ACME", "ACME Close" or "ACME.Adjusted".
func (l *historyLoader) seriesIn(header string) (key, field string) {
	if key := l.keyOf(header); key != "" {
		return key, "close"
	}
	endings := []string{".ADJ.CLOSE", ".ADJUSTED", ".CLOSE"}
	if l.vols {
		if key := l.keyOf(strings.TrimRight(header, " (%)")); key != "" {
			return key, "close"
		}
		for _, ending := range []string{".ATM.VOL", ".VOL", ".IV"} {
			if name, ok := strings.CutSuffix(TickerKey(header), ending); ok {
				return l.keyOf(name), "close"
			}
		}
	}
	for _, ending := range endings {
		if name, ok := strings.CutSuffix(TickerKey(header), ending); ok {
			return l.keyOf(name), ending
		}
	}
	return "", ""
}

func (l *historyLoader) namesWanted(header string) bool {
	key, _ := l.seriesIn(header)
	return key != ""
}

// dateIndex also takes a first column that is not named for its dates, as data frames are saved.
func (l *historyLoader) dateIndex(headers []string) int {
	if at, _ := l.HistoryWords.Locate(headers); at.Has(datafile.DateColumn) {
		return at[datafile.DateColumn]
	}
	if i := indexOfAny(headers, dateWords); i >= 0 || len(headers) < 2 {
		return i
	}
	if first, rest := table.Key(headers[0]), headers[1:]; slices.Contains(levelWords, first) &&
		(hasBars(rest) || first != "ticker" && hasCloses(rest) || slices.ContainsFunc(rest, l.namesWanted)) {
		return 0
	}
	return -1
}

func isDate(cell string) bool {
	_, err := quantity.ParseDate(cell, quantity.DayFirst)
	if err != nil {
		_, err = quantity.ParseDate(cell, quantity.MonthFirst)
	}
	return err == nil
}

func (l *historyLoader) isHeader(cells []string) bool {
	return l.dateIndex(cells) >= 0 && !l.IsPositionsHeader(cells) &&
		!slices.ContainsFunc(cells, func(cell string) bool { return isDate(cell) && !datafile.IsNumber(cell) })
}

// isHeaderBesideMarket is for workbooks, where a market with a date column is no long history.
func (l *historyLoader) isHeaderBesideMarket(cells []string) bool {
	return l.isHeader(cells) && !l.IsMarketHeader(cells)
}

// findColumns tells the file's shape, and reports whether it has any known one.
func (r *historyReader) findColumns() bool {
	names := slices.Clone(r.header.Names)
	if r.dateAt < len(names) {
		names[r.dateAt] = ""
	}
	if r.vols {
		r.takeVolsForCloses(names)
	}
	tickers, fields := r.stackedHeader(names)
	if tickers == nil && !hasBars(names) && slices.ContainsFunc(names, r.namesWanted) {
		tickers, fields = make([]string, len(names)), make([]string, len(names))
		for i, name := range names {
			tickers[i], fields[i] = r.seriesIn(name)
		}
	}
	if tickers != nil {
		r.findNamedColumns(tickers, fields)
		return true
	}
	c := closeColumns{adjusted: indexOfAny(names, adjustedWords), traded: indexOfAny(names, closeWords)}
	r.tickerAt = indexOfAny(names, tickerWords)
	if !hasCloses(names) || r.tickerAt < 0 && c.adjusted < 0 && names[c.traded] == "SPOT" && len(names) > 2 {
		return false
	}
	r.columns = []closeColumns{c}
	return true
}

// stackedHeader reads a header of two rows, one of tickers and one of fields, in either order.
func (r *historyReader) stackedHeader(names []string) (tickers, fields []string) {
	for row := range r.header.Rows() {
		if filled, _ := row.Filled(); r.dateAt != 0 || filled == 0 || !slices.Contains(levelWords, table.Key(row.Cell(0))) || slices.ContainsFunc(row.Cells, r.isPrice) {
			break
		}
		below := make([]string, len(names))
		copy(below[1:], row.Cells[1:])
		switch {
		case hasCloses(below) && !hasBars(names) && table.Key(r.header.Names[0]) != "price":
			tickers, fields = names, below
		case hasCloses(names):
			tickers, fields = below, names
		default:
			return nil, nil
		}
		r.lastHeaderLine = row.Line
		return tickers, fields
	}
	return nil, nil
}

// isPrice tells a number from a ticker of digits.
func (r *historyReader) isPrice(cell string) bool {
	return datafile.IsNumber(cell) && r.keyOf(cell) == ""
}

func (r *historyReader) findNamedColumns(tickers, fields []string) {
	fieldsOf := map[string][]string{}
	var keys []string
	for i, ticker := range tickers {
		key := r.keyOf(ticker)
		if key == "" {
			continue
		}
		if fieldsOf[key] == nil {
			keys, fieldsOf[key] = append(keys, key), make([]string, len(fields))
		}
		if slices.Contains(fieldsOf[key][:i], fields[i]) && fields[i] != "" {
			r.Problems.Add(r.header.Pos(i), "the column %s appears twice; remove or rename one", diag.Quote(r.header.Names[i]))
		}
		fieldsOf[key][i] = fields[i]
	}
	for _, key := range keys {
		r.columns = append(r.columns, closeColumns{key, indexOfAny(fieldsOf[key], adjustedWords), indexOfAny(fieldsOf[key], closeWords)})
	}
}
