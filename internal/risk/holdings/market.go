package holdings

import (
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

// market is a market file: its quotes, and the means to find one by ticker.
type market struct {
	quotes   []Quote
	currency string // of the report
	file     File
	usable   bool // the file has the columns that it needs

	header       *table.Header
	at           places
	separator    byte
	writesPoints bool // in its spots

	byTicker map[string]int32
	byRoot   map[string]int32
	// Past answers of find, by the name as written.
	foundForRoots, foundForOthers map[string]int32
}

const (
	noQuote  int32 = -1
	badQuote int32 = -2 // the row is there but is bad, and has been complained of
)

// find returns the index of an underlying's quote, noQuote or badQuote. A root,
// as in an option's symbol, may lack the ticker's separator.
func (m *market) find(name string, isRoot bool) int32 {
	found := m.foundForOthers
	if isRoot {
		found = m.foundForRoots
	}
	index, ok := found[name]
	if !ok {
		index = m.search(name, isRoot)
		found[name] = index
	}
	return index
}

func (m *market) search(name string, isRoot bool) int32 {
	key := tickerKey(name)
	if index, ok := m.byTicker[key]; ok {
		return index
	}
	if index, ok := m.byTicker[strings.TrimPrefix(key, "/")]; ok && (index < 0 || m.quotes[index].Asset == bsm.Future) {
		return index
	}
	if index, ok := m.byRoot[rootKey(indexOf(name))]; ok && isRoot {
		return index
	}
	return noQuote
}

func (m *market) lists(name string) bool { return name != "" && m.search(name, true) != noQuote }

type marketReader struct {
	*market
	problems, warnings         *diag.List
	spot, rate, yield, vol, fx *table.NumberColumn
	firstLines                 map[string]int
	firstSign                  string // of a currency, on a spot
	rateless                   []diag.Pos
}

// readMarket returns an unusable market, not an error, when the input is bad, so
// that the position files' problems are reported in the same run.
func (l *loader) readMarket(path Path) (*market, error) {
	m := &market{currency: currencyCode(quantity.Trim(l.options.Currency)),
		byTicker: map[string]int32{}, byRoot: map[string]int32{}, foundForRoots: map[string]int32{}, foundForOthers: map[string]int32{}}
	t, err := l.open(path, MarketFile, l.isMarketHeader)
	if t == nil {
		return m, err
	}
	h, before := t.Header, len(l.problems)
	m.file = File{Path: path.Name, Role: MarketFile, SHA256: t.SHA256, Layout: Plain, Ignored: Ignored{Text: 1}}
	m.header, m.separator = h, t.Separator()
	m.at = l.marketWords.check(h, &l.problems, underlyingColumn, spotColumn)
	if m.usable = len(l.problems) == before; !m.usable {
		return m, nil
	}
	l.noteHeader(h, &m.at)
	l.marketWords.warnOfSlips(h, m.at, &l.warnings)
	m.warnOfDividends(&l.warnings)
	r := marketReader{market: m, problems: &l.problems, warnings: &l.warnings, firstLines: map[string]int{},
		spot: l.numbers(h, &m.at, spotColumn), rate: l.numbers(h, &m.at, rateColumn), yield: l.numbers(h, &m.at, yieldColumn),
		vol: l.numbers(h, &m.at, volColumn), fx: l.numbers(h, &m.at, fxColumn)}
	for row := range t.Rows() {
		if row.Line < h.Line {
			m.file.Ignored.Text++
		} else if row.Line > h.Line {
			r.readRow(row)
		}
	}
	r.settleCurrencies()
	if len(r.rateless) > 0 {
		l.warnings.Add(r.rateless[0], "no rate is given on %s, starting here, so 0 is used; write one such as 4%% under \"rate\"", count(len(r.rateless), "row"))
	}
	return m, nil
}

// warnOfDividends points out a column that may hold the yield, or amounts that
// cannot be used, where the yield would otherwise be 0 in silence.
func (m *market) warnOfDividends(warnings *diag.List) {
	i := slices.IndexFunc(m.header.Names, func(name string) bool {
		key := table.Key(name)
		return key == "div" || key == "divs" || strings.Contains(key, "dividend") || strings.Contains(key, "yield") || strings.Contains(key, "yld")
	})
	if i >= 0 && !m.at.has(yieldColumn) && m.isUnread(i) {
		warnings.Add(m.header.Pos(i), "the column %s is not read, so every yield is 0; name it \"yield\" if it holds yields", diag.Quote(m.header.Names[i]))
	}
}

func (l *loader) isMarketHeader(cells []string) bool {
	at, _ := l.marketWords.locate(cells)
	return at.has(underlyingColumn) && at.has(spotColumn) && !l.isPositionsHeader(cells)
}

func (r *marketReader) readRow(row *table.Row) {
	name, hasSpot := row.Text(r.at[underlyingColumn]), isNumber(row.Value(r.at[spotColumn]))
	if r.header.IsRepeatedBy(row) || !hasSpot && r.header.IsNote(row) {
		r.file.Ignored.Text++
		return
	}
	// A quote mistaken for a total would be reported as missing, so none is lost.
	mayBeQuote := hasSpot && (isUpperTicker(name) || row.Value(r.at[rateColumn]) != "")
	if _, first := row.Filled(); table.IsTotal(first) && (!mayBeQuote || first != name) {
		r.file.Ignored.Totals++
		return
	}
	before, key := len(*r.problems), tickerKey(name)
	var quote Quote
	if r.header.CheckShape(row, r.isUnread, r.problems) {
		quote = r.readQuote(row)
	}
	if first, repeated := r.firstLines[key]; repeated && key != "" {
		r.problems.Add(row.Pos(r.at[underlyingColumn]), "duplicate row for %s, which is also on line %d; keep one of them", diag.Quote(name), first)
		return
	}
	r.firstLines[key] = row.Line
	index := badQuote
	if len(*r.problems) == before {
		index, r.quotes = int32(len(r.quotes)), append(r.quotes, quote)
		r.file.Used++
	}
	r.byTicker[key] = index
	if _, shared := r.byRoot[rootKey(name)]; shared {
		index = noQuote
	}
	r.byRoot[rootKey(name)] = index
}

func (m *market) isUnread(index int) bool { return !slices.Contains(m.at[:], index) }

func (r *marketReader) readQuote(row *table.Row) Quote {
	complain := func(c column, format string, args ...any) { r.problems.Add(row.Pos(r.at[c]), format, args...) }
	q := Quote{Underlying: strings.Clone(row.Text(r.at[underlyingColumn])), Pos: row.Pos(-1)}
	if tickerKey(q.Underlying) == "" {
		complain(underlyingColumn, "the row names no underlying; write its ticker")
	}
	q.Asset, _ = readTerm(row, &r.at, assetColumn, r.problems, bsm.Stock, bsm.Currency, bsm.Future)
	q.Model, _ = readTerm(row, &r.at, modelColumn, r.problems, bsm.Lognormal, bsm.Bachelier)
	q.Currency = strings.Clone(readCurrency(row, &r.at, r.problems))

	spot, ok := r.spot.Read(row, r.problems)
	q.Spot = spot.Number
	r.compareSigns(row)
	r.writesPoints = r.writesPoints || quantity.Evidence(row.Cell(r.at[spotColumn])) == quantity.Point
	if row.Value(r.at[spotColumn]) == "" {
		complain(spotColumn, "%s has no spot; write its price", diag.Quote(q.Underlying))
	} else if ok && q.Spot <= 0 && q.Model == bsm.Lognormal {
		complain(spotColumn, "spot %g is not positive; write the price, or bachelier under \"model\"", q.Spot)
	}
	q.Rate, q.Yield = r.readRate(row, rateColumn, r.rate), r.readRate(row, yieldColumn, r.yield)
	if row.Value(r.at[rateColumn]) == "" {
		r.rateless = append(r.rateless, row.Pos(r.at[rateColumn]))
	}
	if q.Asset == bsm.Future && q.Yield != 0 {
		complain(yieldColumn, "a future has no yield; leave the cell empty")
	}
	if vol, ok := r.vol.Read(row, r.problems); ok {
		q.Vol, q.HasVol = vol.Number, true
		checkVol(vol, &q, row.Pos(r.at[volColumn]), r.problems, r.warnings)
	}
	fx, ok := r.fx.Read(row, r.problems)
	if q.FX = fx.Number; ok && q.FX <= 0 {
		complain(fxColumn, "fx %g is not positive; write the report currency's amount for one unit of this row's", q.FX)
	}
	return q
}

const percentSettings = ", put % in the header, or list the column under `percent`"

func (r *marketReader) readRate(row *table.Row, c column, from *table.NumberColumn) float64 {
	rate, _ := from.Read(row, r.problems)
	if err := quantity.CheckRate(c.String(), rate); err != nil {
		r.problems.Add(row.Pos(r.at[c]), "%v%s", err, percentSettings)
	}
	return rate.Number
}

func checkVol(vol quantity.Value, quote *Quote, pos diag.Pos, problems, warnings *diag.List) {
	// Below this, a stock's vol stands for a missing one or was divided by 100 twice.
	const lowestUsual = 0.01
	if vol.Number < 0 {
		problems.Add(pos, "vol %g is negative; write one such as 30%%", vol.Number)
	} else if err := quantity.CheckVol(vol); err != nil && quote.Model == bsm.Lognormal {
		problems.Add(pos, "%v%s", err, percentSettings)
	} else if vol.Number < lowestUsual && quote.Model == bsm.Lognormal && quote.Asset == bsm.Stock {
		warnings.Add(pos, "a vol of %.10g%% leaves an option next to no time value; check its unit, or empty the cell if the vol is unknown", 100*vol.Number)
	}
}
