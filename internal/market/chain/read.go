package chain

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/market/symbol"
)

// reader holds what the steps of reading one file share.
type reader struct {
	*Chain
	Options
	header   *table.Header
	layout   layout
	sides    []sideReader
	title    title
	drafts   []draft
	problems diag.List
	// coin is set by the signs of a crypto exchange, and volsMarked by a % on a vol.
	coin, volsMarked bool
}

type sideReader struct {
	side
	numbers [columnCount]*table.NumberColumn
	dates   [columnCount]*table.DateColumn
}

// draft is a quote with the times of day that its Time is made from.
type draft struct {
	Quote
	expires, quoted moment
}

func isNumber(text string) bool {
	return text != "" && text[0] <= '9' && datafile.IsNumber(text)
}

func newReader(t *table.Table, options Options) *reader {
	r := &reader{Chain: &Chain{}, Options: options, header: t.Header, title: readTitle(t)}
	r.layout = readLayout(t.Header.Names, r.title.firstSide)
	for _, s := range r.layout.sides {
		r.settleByContent(&s)
		r.sides = append(r.sides, sideReader{side: s})
	}
	return r
}

// Traits is what a table's header and first rows show of it.
type Traits struct {
	BothSides bool // a row has a call and a put
	Symbols   bool // they give each option's type, strike and expiry
	Expiries  bool // in a column, a title or the file's name
	BidAndAsk bool
}

// Recognise looks at a table whose header was found with IsHeader.
func Recognise(t *table.Table) Traits {
	if !IsHeader(t.Header.Names) {
		return Traits{}
	}
	r := newReader(t, Options{})
	s := r.sides[0]
	return Traits{len(r.sides) == 2, s.has(symbolColumn), s.has(expiryColumn) || r.title.expiry != 0, s.has(bidColumn) && s.has(askColumn)}
}

// FromTable reads a table whose header was found with IsHeader.
func FromTable(t *table.Table, options Options) (*Chain, error) {
	r := newReader(t, options)
	if r.checkColumns(); len(r.problems) > 0 {
		return nil, r.problems.Err()
	}
	r.makeColumnReaders()
	file := datafile.File{Path: t.Name, Role: Role, SHA256: t.SHA256, Layout: "option chain"}
	r.drafts = make([]draft, 0, t.MaxRows()*len(r.sides))
	for row := range r.header.Rows() {
		switch before, kept := len(r.problems), len(r.drafts); {
		case r.header.IsNonData(row):
			file.NonData.Text++
			r.title.readSection(row)
		case !r.readRow(row) || len(r.problems) > before:
			file.Bad, r.drafts = file.Bad+1, r.drafts[:kept]
		case len(r.drafts) == kept:
			file.NonData.Text++
		default:
			file.Used++
		}
	}
	if r.SkipBadRows && len(r.drafts) > 0 {
		r.Skipped, r.problems = datafile.OnePerRow(r.problems.Sorted()), nil
	}
	if len(r.drafts) == 0 && len(r.problems) == 0 {
		r.problems.Add(r.header.Pos(-1), "there are no options below this header; download the chain again")
	}
	for _, step := range []func(){r.settleDates, r.settleSpots, r.settleCoinPrices, r.settleVolUnit, r.checkSides} {
		if len(r.problems) == 0 {
			step()
		}
	}
	if len(r.problems) > 0 {
		return nil, r.problems.Err()
	}
	r.Quotes = make([]Quote, len(r.drafts))
	for i := range r.drafts {
		r.Quotes[i] = r.drafts[i].Quote
	}
	r.summarise()
	file.Date = r.Chain.AsOf
	r.Files = []datafile.File{file}
	if options.Underlying == "" {
		return r.Chain, nil
	}
	if part := r.Of(options.Underlying); len(part.Quotes) > 0 {
		return part, nil
	}
	return nil, diag.Errorf(r.header.Pos(-1), "%s", diag.Unknown("underlying", options.Underlying, r.Underlyings()))
}

// sample returns the first cells of a column that are not empty.
func (r *reader) sample(index int) (cells []string) {
	const enough, mostRows = 40, 2000
	seen := 0
	for row := range r.header.Rows() {
		if seen++; index < 0 || len(cells) == enough || seen > mostRows {
			break
		}
		if text := row.Value(index); text != "" && !r.header.IsNonData(row) {
			cells = append(cells, text)
		}
	}
	return cells
}

func isSymbol(text string) bool {
	_, _, ok := parseSymbol(text)
	return ok
}

func isFraction(text string) bool {
	value, err := quantity.Parse(text, quantity.Time, quantity.Undecided)
	return err != nil && strings.Contains(text, "%") || err == nil && (value.Marked || value.Number != math.Trunc(value.Number))
}

// settleByContent decides the columns whose names have two meanings.
func (r *reader) settleByContent(s *side) {
	move := func(from, to column) {
		if !s.has(to) {
			s.at[to] = s.at[from]
		}
		s.at[from] = -1
	}
	holds := func(c column, test func(string) bool) bool { return slices.ContainsFunc(r.sample(s.at[c]), test) }
	if !holds(symbolColumn, isSymbol) {
		s.at[symbolColumn] = -1
	}
	for _, i := range s.cells {
		switch h := r.layout.headings[i]; {
		case !h.known || i == s.at[symbolColumn]:
		case h.column == volColumn && table.Key(h.bare) == "vol" && s.has(bidColumn) && !strings.Contains(h.bare, "%") && !slices.ContainsFunc(r.sample(i), isFraction) &&
			!slices.Contains(r.Percent, "vol"):
			if s.at[volColumn] == i {
				s.at[volColumn] = -1
			}
			s.at[volumeColumn] = i
		case h.column != symbolColumn:
		case !s.has(symbolColumn) && slices.ContainsFunc(r.sample(i), isSymbol):
			s.at[symbolColumn] = i
		case !s.has(underlyingColumn) && !h.sided && slices.Contains([]string{"symbol", "ticker"}, table.Key(h.bare)) &&
			!slices.ContainsFunc(r.sample(i), func(text string) bool { return !market.LooksLikeTicker(text) }):
			s.at[underlyingColumn] = i
		}
	}
	if holds(underlyingColumn, isNumber) && holds(underlyingColumn, isFraction) {
		move(underlyingColumn, spotColumn)
	}
	if holds(timeColumn, func(text string) bool { return strings.ContainsAny(text, ":/") || strings.Count(text, "-") > 1 }) {
		move(timeColumn, tradedColumn)
	}
	if holds(expiryColumn, func(text string) bool {
		value, err := quantity.Parse(text, quantity.Time, quantity.Undecided)
		return err == nil && value.Number < 100
	}) {
		move(expiryColumn, timeColumn)
	}
	if !holds(exerciseColumn, func(text string) bool { return exerciseOf(text) != Unstated }) {
		s.at[exerciseColumn] = -1
	}
}

func (r *reader) checkColumns() {
	s, pos := r.sides[0], r.header.Pos(-1)
	if !s.has(strikeColumn) && !s.has(symbolColumn) {
		r.problems.Add(pos, "there is no strike column, nor one of option symbols; add one")
	}
	if !s.hasQuotes() {
		r.problems.Add(pos, "there are no prices or vols; add bid and ask, price or iv")
	}
	for i, h := range r.layout.headings {
		if at := s.at[h.column]; len(r.sides) == 1 && h.known && h.column >= strikeColumn && at >= 0 && i != at && strings.EqualFold(r.header.Names[at], r.header.Names[i]) {
			r.problems.Add(r.header.Pos(i), "there are two columns for %s; rename or remove one", h.bare)
		}
	}
}

func (r *reader) makeColumnReaders() {
	for i := range r.sides {
		s := &r.sides[i]
		for c := strikeColumn; c < columnCount; c++ {
			dimension := quantity.Number
			switch c {
			case timeColumn:
				dimension = quantity.Time
			case volColumn, bidVolColumn, askVolColumn, rateColumn:
				dimension = quantity.Ratio
			}
			percent := slices.ContainsFunc(r.Percent, func(name string) bool {
				m, ok := lookUp(name)
				return ok && (m.column == c || m.column == volColumn && c.isQuote())
			})
			s.numbers[c] = r.header.Numbers(s.at[c], dimension, percent)
		}
		for c := expiryColumn; c < strikeColumn; c++ {
			s.dates[c] = r.header.Dates(s.at[c])
		}
		r.coin = r.coin || s.has(indexColumn)
	}
	for _, i := range r.sides[0].cells {
		r.Columns = append(r.Columns, r.layout.headings[i].bare)
	}
	// A quote's cells line up with the call's, though a put's may be mirrored.
	if len(r.sides) == 2 {
		put := &r.sides[1]
		own := put.cells
		put.cells = nil
		for _, name := range r.Columns {
			at := slices.IndexFunc(own, func(i int) bool { return isRepeat(name, r.layout.headings[i].bare) })
			if put.cells = append(put.cells, -1); at >= 0 {
				put.cells[len(put.cells)-1] = own[at]
			}
		}
	}
}

// readRow reports whether the row's cells lie under their headers.
func (r *reader) readRow(row *table.Row) bool {
	if IsHeader(row.Cells) {
		r.problems.Add(row.Pos(-1), "this header differs from the one on line %d; give every row the same columns, or split the file", r.header.Line)
		return false
	}
	if !r.header.CheckShape(row, nil, &r.problems) {
		return false
	}
	for i := range r.sides {
		if d, ok := r.readOption(row, &r.sides[i]); ok {
			r.drafts = append(r.drafts, d)
		}
	}
	return true
}

// number is NaN for an empty cell, and for a bad one, which adds a problem.
func (r *reader) number(row *table.Row, s *sideReader, c column) float64 {
	if !s.has(c) || strings.EqualFold(row.Cell(s.at[c]), "nan") {
		return math.NaN()
	}
	problems := &r.problems
	if c == volumeColumn {
		problems = new(diag.List) // it decides too little to refuse "1.2K" for
	}
	value, ok := s.numbers[c].Read(row, problems)
	switch {
	case !ok:
		return math.NaN()
	case value.Number < 0 && c != rateColumn && c != timeColumn && c != daysColumn:
		if value.Number != -1 || !c.isQuote() { // brokers write −1 for no quote
			problems.Add(row.Pos(s.at[c]), "%s is negative; correct it, or leave the cell empty", r.header.Names[s.at[c]])
		}
		return math.NaN()
	case c == volColumn && value.Marked:
		r.volsMarked = true
	case c == rateColumn:
		if err := quantity.CheckRate("rate", value); err != nil {
			problems.Add(row.Pos(s.at[c]), "%v", err)
		}
	}
	return value.Number
}

// readOption is not ok for a side that is not listed, or a row that is no option.
func (r *reader) readOption(row *table.Row, s *sideReader) (d draft, ok bool) {
	number := func(c column) float64 { return r.number(row, s, c) }
	d.Quote = Quote{
		Underlying: market.IndexOf(row.Text(s.at[underlyingColumn])), Strike: number(strikeColumn), Time: number(timeColumn),
		Bid: number(bidColumn), Ask: number(askColumn), Mark: number(markColumn), Last: number(lastColumn), Volume: number(volumeColumn),
		Vol: number(volColumn), BidVol: number(bidVolColumn), AskVol: number(askVolColumn),
		Spot: number(spotColumn), Forward: number(forwardColumn), Rate: number(rateColumn),
		Exercise: exerciseOf(row.Value(s.at[exerciseColumn])), Pos: row.Pos(-1),
	}
	if math.IsNaN(d.Spot) {
		d.Spot = (number(spotBidColumn) + number(spotAskColumn)) / 2
	}
	if math.IsNaN(d.Time) {
		d.Time = number(daysColumn) / daysInYear
	}
	if len(r.sides) == 2 && !slices.ContainsFunc(s.at[bidColumn:askVolColumn+1], func(i int) bool { return row.Value(i) != "" }) {
		return d, false
	}
	d.expires, d.quoted = r.moment(row, s, expiryColumn, &r.problems), r.moment(row, s, dateColumn, &r.problems)
	d.Traded = r.moment(row, s, tradedColumn, new(diag.List)).date // it may be a bare time of day
	if !r.readContract(row, s, &d) {
		return d, false
	}
	if r.coin && math.IsNaN(d.Forward) {
		d.Forward = d.Spot
	}
	if index := number(indexColumn); index > 0 {
		d.Spot = index
	}
	if r.KeepCells {
		for _, i := range s.cells {
			if d.Cells = append(d.Cells, row.Cell(i)); i >= 0 && i == s.at[strikeColumn] {
				d.Cells[len(d.Cells)-1] = strconv.FormatFloat(d.Strike, 'f', -1, 64)
			}
		}
	}
	return d, true
}

func parseSymbol(text string) (option symbol.Option, coin, ok bool) {
	if option, ok = symbol.ParseCoin(text); ok {
		return option, true, true
	}
	// CBOE's older files put the symbol in brackets after a description.
	if _, inner, found := strings.Cut(text, "("); found {
		text = strings.TrimSuffix(inner, ")")
	}
	option, ok = symbol.Parse(text)
	return option, false, ok
}

// readContract finds the type, strike and expiry, and refuses a row whose
// symbol and cells disagree.
func (r *reader) readContract(row *table.Row, s *sideReader, d *draft) bool {
	word := strings.ToUpper(row.Value(s.at[typeColumn]))
	stated, typed := sideWords[strings.ToLower(word)]
	switch {
	case word == "XX" || strings.HasPrefix(word, "FUT"), word == "" && s.has(typeColumn) && len(r.sides) == 1 && !(d.Strike > 0) && !s.has(symbolColumn):
		return false // a future, listed among the options
	case !typed && len(r.sides) == 2:
		stated, typed = s.Type, true
	case !typed && word != "" && !s.has(symbolColumn):
		r.problems.Add(row.Pos(s.at[typeColumn]), "%s is not a type of option; write call or put", diag.Quote(row.Cell(s.at[typeColumn])))
		return false
	}
	d.Type = stated
	if text := row.Value(s.at[symbolColumn]); text != "" {
		option, coin, ok := parseSymbol(text)
		pos := row.Pos(s.at[symbolColumn])
		switch {
		case !ok && (!typed || math.IsNaN(d.Strike)):
			r.problems.Add(pos, "%s is not an option's symbol; write one such as ACME270115C00055000", diag.Quote(text))
			return false
		case !ok:
		case typed && option.Type != stated:
			r.problems.Add(pos, "%s is a %s, but is listed as a %s; correct one of them", text, option.Type, stated)
		case math.Abs(option.Strike-d.Strike) > 0.006:
			r.problems.Add(pos, "%s has the strike %g, but its row has %g; correct one of them", text, option.Strike, d.Strike)
		case d.expires.date != 0 && max(d.expires.date-option.Expiry, option.Expiry-d.expires.date) > 1:
			r.problems.Add(pos, "%s expires on %s, but its row has %s; correct one of them", text, option.Expiry, d.expires.date)
		default:
			typed = true
			r.applySymbol(d, option, coin)
		}
	}
	if !typed {
		if fallback := cmp.Or(r.title.section, r.Options.Type, r.title.namedType); fallback != nil {
			d.Type = *fallback
		} else if s.has(typeColumn) || s.has(symbolColumn) {
			r.problems.Add(row.Pos(max(s.at[typeColumn], s.at[symbolColumn])), "the type is empty; write call or put")
		} else {
			r.problems.Add(r.header.Pos(-1), "nothing says which options are calls and which are puts; add a type column")
		}
	}
	if !(d.Strike > 0) && !slices.ContainsFunc(r.problems, func(p diag.Problem) bool { return p.Pos.Line == row.Line }) {
		r.problems.Add(row.Pos(s.at[strikeColumn]), "there is no strike; write one above 0")
	}
	if d.Exercise == Unstated && (word == "CE" || word == "PE" || r.title.european || market.HasEuropeanOptions(d.Underlying)) {
		d.Exercise = European
	}
	return true
}

func (r *reader) applySymbol(d *draft, option symbol.Option, coin bool) {
	d.Type, d.Strike, d.Underlying = option.Type, option.Strike, cmp.Or(d.Underlying, market.IndexOf(option.Root))
	if d.expires.date == 0 {
		d.expires.date = option.Expiry
	}
	switch {
	case coin:
		r.coin, d.Exercise = true, European
		if !d.expires.timed {
			d.expires.timed, d.expires.day = true, coinExpiryHour/24.0
		}
	case d.Exercise == Unstated && !r.title.european && !market.HasEuropeanOptions(d.Underlying):
		d.Exercise = ProbablyAmerican
	}
}

func exerciseOf(word string) Exercise {
	switch strings.ToLower(word) {
	case "a", bsm.American.String():
		return American
	case "e", bsm.European.String():
		return European
	}
	return Unstated
}
