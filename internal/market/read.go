package market

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

type marketReader struct {
	*Market
	problems, warnings                    *diag.List
	spot, rate, yield, vol, fx            *table.NumberColumn
	multiplier, beta                      *table.NumberColumn
	dates                                 *table.DateColumn
	multiplierAt, dateAt, proxyAt, betaAt int
	firstLines                            map[string]int
	firstSign                             string           // of a currency, on a spot
	spotless                              map[string]Quote // rows for names that are not themselves held
	rateSetting                           *float64
	rateless                              []diag.Pos
}

// Read makes a day's market from its file, if path names one, and from what the other
// files state. It returns an unusable market, not an error, when the input is bad,
// so that the position files' problems are reported in the same run.
func Read(l *datafile.Loader, path datafile.Path, stated Stated) (*Market, error) {
	m := Empty()
	m.Currency, m.stated = currencyCode(quantity.Trim(l.Options.Currency)), stated
	r := marketReader{Market: m, problems: &l.Problems, warnings: &l.Warnings, firstLines: map[string]int{}, spotless: map[string]Quote{}, rateSetting: l.Options.Rate}
	if path.Name == "" {
		m.Usable = true
		m.at, _ = l.MarketWords.Locate(nil)
		r.complete()
		return m, nil
	}
	t, err := l.Open(path, datafile.MarketFile, l.IsMarketHeader)
	if t == nil {
		return m, err
	}
	h, before := t.Header, len(l.Problems)
	m.File = datafile.File{Path: path.Name, Role: datafile.MarketFile, SHA256: t.SHA256, Layout: datafile.Plain, NonData: datafile.RowCounts{Text: 1}}
	m.header, m.separator = h, t.Separator()
	m.at = l.MarketWords.Check(h, &l.Problems, datafile.UnderlyingColumn)
	r.findExtras(l)
	// Spots may be left to the other files, unless a column that is not understood may hold them.
	if len(stated.Held) == 0 || r.hasUnknownColumn() {
		l.MarketWords.Check(h, &l.Problems, datafile.SpotColumn)
	}
	if m.Usable = len(l.Problems) == before; !m.Usable {
		return m, nil
	}
	l.NoteHeader(h, &m.at)
	l.MarketWords.WarnOfSlips(h, m.at, &l.Warnings)
	m.warnOfDividends(&l.Warnings)
	r.spot, r.rate, r.yield = l.Numbers(h, &m.at, datafile.SpotColumn), l.Numbers(h, &m.at, datafile.RateColumn), l.Numbers(h, &m.at, datafile.YieldColumn)
	r.vol, r.fx = l.Numbers(h, &m.at, datafile.VolColumn), l.Numbers(h, &m.at, datafile.FXColumn)
	for row := range t.Rows() {
		if row.Line < h.Line {
			m.File.NonData.Text++
		} else if row.Line > h.Line {
			r.readRow(row)
		}
	}
	m.rows = len(m.Quotes)
	r.complete()
	if len(r.rateless) > 0 && !l.Options.HasCurve {
		l.Warnings.Add(r.rateless[0], "no rate is given on %s, starting here, so 0 is used; write one such as 4%% under \"rate\", or set `rate: 4%%`", diag.Count(len(r.rateless), "row"))
	}
	return m, nil
}

// warnOfDividends points out a column that may hold the yield, or amounts that
// cannot be used, where the yield would otherwise be 0 in silence.
func (m *Market) warnOfDividends(warnings *diag.List) {
	i := slices.IndexFunc(m.header.Names, func(name string) bool {
		key := table.Key(name)
		return key == "div" || key == "divs" || strings.Contains(key, "dividend") || strings.Contains(key, "yield") || strings.Contains(key, "yld")
	})
	if i >= 0 && !m.at.Has(datafile.YieldColumn) && m.isUnread(i) {
		warnings.Add(m.header.Pos(i), "the column %s is not read, so every yield is 0; name it \"yield\" if it holds yields", diag.Quote(m.header.Names[i]))
	}
}

func (r *marketReader) readRow(row *table.Row) {
	name, hasSpot := row.Text(r.at[datafile.UnderlyingColumn]), datafile.IsNumber(row.Value(r.at[datafile.SpotColumn]))
	if r.header.IsRepeatedBy(row) || !hasSpot && r.header.IsNote(row) {
		r.File.NonData.Text++
		return
	}
	// A quote mistaken for a total would be reported as missing, so none is lost.
	mayBeQuote := hasSpot && (IsUpperTicker(name) || row.Value(r.at[datafile.RateColumn]) != "")
	if _, first := row.Filled(); table.IsTotal(first) && (!mayBeQuote || first != name) {
		r.File.NonData.Totals++
		return
	}
	before, key := len(*r.problems), TickerKey(name)
	var quote Quote
	if r.header.CheckShape(row, r.isUnread, r.problems) {
		quote = r.readQuote(row)
	}
	if first, repeated := r.firstLines[key]; repeated && key != "" {
		r.problems.Add(row.Pos(r.at[datafile.UnderlyingColumn]), "duplicate row for %s, which is also on line %d; keep one of them", diag.Quote(name), first)
		return
	}
	r.firstLines[key] = row.Line
	if quote.From.Spot.Source == Unstated && len(*r.problems) == before {
		r.spotless[strings.TrimPrefix(key, "/")] = quote
		r.File.Used++
		return
	}
	index := BadQuote
	if len(*r.problems) == before {
		index, r.Quotes = int32(len(r.Quotes)), append(r.Quotes, quote)
		r.File.Used++
	}
	r.index(name, index)
}

func (m *Market) index(name string, index int32) {
	m.byTicker[TickerKey(name)] = index
	if _, shared := m.byRoot[RootKey(name)]; shared {
		index = NoQuote
	}
	m.byRoot[RootKey(name)] = index
}

func (r *marketReader) hasUnknownColumn() bool {
	for i := range r.header.Names {
		if r.isUnread(i) && i != r.multiplierAt && i != r.dateAt && i != r.proxyAt && i != r.betaAt {
			return true
		}
	}
	return false
}

func (m *Market) isUnread(index int) bool { return !slices.Contains(m.at[:], index) }

func (r *marketReader) readQuote(row *table.Row) Quote {
	complain := func(c datafile.Column, format string, args ...any) { r.problems.Add(row.Pos(r.at[c]), format, args...) }
	q := Quote{Underlying: strings.Clone(row.Text(r.at[datafile.UnderlyingColumn])), Pos: row.Pos(-1)}
	if TickerKey(q.Underlying) == "" {
		complain(datafile.UnderlyingColumn, "the row names no underlying; write its ticker")
	}
	q.Asset, _ = datafile.ReadTerm(row, &r.at, datafile.AssetColumn, r.problems, bsm.Stock, bsm.Currency, bsm.Future)
	q.Model, _ = datafile.ReadTerm(row, &r.at, datafile.ModelColumn, r.problems, bsm.Lognormal, bsm.Bachelier)
	q.Currency = strings.Clone(ReadCurrency(row, &r.at, r.problems))

	spot, ok := r.spot.Read(row, r.problems)
	q.Spot = spot.Number
	r.compareSigns(row)
	r.writesPoints = r.writesPoints || quantity.Evidence(row.Cell(r.at[datafile.SpotColumn])) == quantity.Point
	if row.Value(r.at[datafile.SpotColumn]) == "" {
		held, isHeld := r.stated.find(q.Underlying)
		if isHeld {
			q.Spot, q.From.Spot = r.stated.spotOf(held)
		}
		if ok = q.From.Spot.Source != Unstated; !ok && (isHeld || len(r.stated.Held) == 0) {
			complain(datafile.SpotColumn, "%s has no spot; write its price", diag.Quote(q.Underlying))
		}
	}
	if ok && q.Spot <= 0 && q.Model == bsm.Lognormal {
		complain(datafile.SpotColumn, "spot %g is not positive; write the price, or bachelier under \"model\"", q.Spot)
	}
	q.Rate, q.Yield = r.readRate(row, datafile.RateColumn, r.rate), r.readRate(row, datafile.YieldColumn, r.yield)
	if isEmpty := row.Value(r.at[datafile.RateColumn]) == ""; isEmpty && r.rateSetting != nil {
		q.Rate, q.From.Rate = *r.rateSetting, Origin{Source: FromSetting}
	} else if isEmpty {
		r.rateless = append(r.rateless, row.Pos(r.at[datafile.RateColumn]))
	}
	if q.Asset == bsm.Future && q.Yield != 0 {
		complain(datafile.YieldColumn, "a future has no yield; leave the cell empty")
	}
	if vol, ok := r.vol.Read(row, r.problems); ok {
		q.Vol, q.HasVol = vol.Number, true
		CheckVol(vol, &q, row.Pos(r.at[datafile.VolColumn]), r.problems, r.warnings)
	}
	fx, ok := r.fx.Read(row, r.problems)
	if q.FX = fx.Number; ok && q.FX <= 0 {
		complain(datafile.FXColumn, "fx %g is not positive; write the report currency's amount for one unit of this row's", q.FX)
	}
	r.readExtras(row, &q)
	return q
}

// findExtras locates the columns that go by the same names as in other files.
func (r *marketReader) findExtras(l *datafile.Loader) {
	asPositions, _ := l.PositionWords.Locate(r.header.Names)
	asHistory, _ := l.HistoryWords.Locate(r.header.Names)
	r.multiplierAt, r.dateAt, r.proxyAt = asPositions[datafile.MultiplierColumn], asHistory[datafile.DateColumn], r.header.Index("proxy")
	r.betaAt, r.dates = r.header.Index("beta"), r.header.Dates(r.dateAt)
	numbers := func(column int) *table.NumberColumn {
		if r.header.PassesOver(column, datafile.IsNumber, "numbers", r.warnings) {
			column = -1
		}
		return r.header.Numbers(column, quantity.Number, false)
	}
	r.multiplier, r.beta = numbers(r.multiplierAt), numbers(r.betaAt)
}

// readExtras only warns of a bad cell, since a quote can do without any of them.
func (r *marketReader) readExtras(row *table.Row, q *Quote) {
	q.Proxy = strings.Clone(row.Text(r.proxyAt))
	if beta, ok := r.beta.Read(row, r.warnings); ok {
		const largestUsual = 20
		if q.Beta, q.HasBeta = beta.Number, true; math.Abs(q.Beta) > largestUsual {
			r.warnings.Add(row.Pos(r.betaAt), "a beta of %g multiplies every spot shift by as much; check it, as 1 moves with the market", q.Beta)
		}
	}
	if size, ok := r.multiplier.Read(row, r.warnings); ok && size.Number > 0 {
		q.Multiplier = size.Number
	} else if ok {
		r.warnings.Add(row.Pos(r.multiplierAt), "multiplier %g is not positive, and is ignored; write the units in one contract", size.Number)
	}
	// A column named "time" or "day" may hold no dates at all.
	if isDate(row.DateText(r.dateAt)) {
		if date, ok := r.dates.Read(row, r.warnings); ok {
			q.Date, r.File.Date = date, max(r.File.Date, date)
		}
	}
	origin := func(c datafile.Column) (o Origin) {
		if row.Value(r.at[c]) != "" {
			o = Origin{Source: FromMarketFile, Pos: q.Pos}
		}
		return o
	}
	q.From = Origins{cmp.Or(q.From.Spot, origin(datafile.SpotColumn)), cmp.Or(q.From.Rate, origin(datafile.RateColumn)), origin(datafile.YieldColumn), origin(datafile.FXColumn)}
}

const percentSettings = ", put % in the header, or list the column under `percent`"

func (r *marketReader) readRate(row *table.Row, c datafile.Column, from *table.NumberColumn) float64 {
	rate, _ := from.Read(row, r.problems)
	if err := quantity.CheckRate(c.String(), rate); err != nil {
		r.problems.Add(row.Pos(r.at[c]), "%v%s", err, percentSettings)
	}
	return rate.Number
}

// CheckVol refuses a vol that cannot be meant for quote, and warns of an unlikely one.
func CheckVol(vol quantity.Value, quote *Quote, pos diag.Pos, problems, warnings *diag.List) {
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
