package market

import (
	"cmp"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

// The roles of the files that make a term structure.
const (
	CurveFile     datafile.Role = "curve"
	DividendsFile datafile.Role = "dividends"
	ForwardsFile  datafile.Role = "forwards"
)

// synonyms are the keys of a column's names, the best first.
type synonyms []string

var (
	underlyingNames = synonyms{"underlying", "ticker", "symbol", "root", "underlyingsymbol"}
	currencyNames   = synonyms{"currency", "ccy"}
	asOfNames       = synonyms{"asof", "date", "asofdate", "tradedate", "observationdate"}
)

func (s synonyms) in(cells []string) int {
	for _, key := range s {
		if i := slices.IndexFunc(cells, func(cell string) bool { return table.Key(cell) == key }); i >= 0 {
			return i
		}
	}
	return -1
}

// A termFile is an open table of rates, dividends or forwards.
type termFile struct {
	*datafile.Loader
	*table.Header
	file    datafile.File
	used    []int           // columns
	unknown map[string]bool // tickers
	strays  strays          // those of them that got no warning
}

// openTermFile gives nil for bad input, which it adds to the problems.
func openTermFile(l *datafile.Loader, path datafile.Path, role datafile.Role, isHeader func([]string) bool) (*termFile, error) {
	t, err := l.Open(path, role, isHeader)
	if t == nil {
		return nil, err
	}
	return &termFile{Loader: l, Header: t.Header, unknown: map[string]bool{}, strays: strays{}, file: datafile.File{Path: path.Name, Role: role, SHA256: t.SHA256, Layout: datafile.Plain}}, nil
}

// column finds a column, or gives -1.
func (f *termFile) column(names synonyms) int {
	at := names.in(f.Names)
	if at < 0 {
		return at
	}
	if again := (synonyms{table.Key(f.Names[at])}).in(f.Names[at+1:]); again >= 0 {
		f.Problems.Add(f.Pos(at+1+again), "there are two columns named %s; rename or remove one", diag.Quote(f.Names[at]))
	}
	f.used = append(f.used, at)
	return at
}

// require reports whether every column was found, and adds a problem if not.
func (f *termFile) require(advice string, columns ...int) bool {
	if slices.Contains(columns, -1) {
		f.Problems.Add(f.Pos(-1), "this is no header of a %s file; %s", f.file.Role, advice)
		return false
	}
	return true
}

// eachRow visits the sound rows of data.
func (f *termFile) eachRow(visit func(*table.Row)) {
	isUnused := func(column int) bool { return !slices.Contains(f.used, column) }
	for row := range f.Rows() {
		if f.IsRepeatedBy(row) || f.IsNote(row) && !slices.ContainsFunc(row.Cells, isDatum) {
			f.file.NonData.Text++
		} else if f.CheckShape(row, isUnused, &f.Problems) {
			visit(row)
		}
	}
}

func isDatum(cell string) bool { return datafile.IsNumber(cell) || isDate(cell) }

// number reads a cell that must not be empty.
func (f *termFile) number(row *table.Row, at int, from *table.NumberColumn) (quantity.Value, bool) {
	f.checkFilled(row, at)
	return from.Read(row, &f.Problems)
}

func (f *termFile) checkFilled(row *table.Row, at int) bool {
	if row.Value(at) == "" {
		f.Problems.Add(row.Pos(at), "there is nothing under %s; fill it in, or remove the row", diag.Quote(f.Names[at]))
	}
	return row.Value(at) != ""
}

// quoteOf finds a row's underlying, or gives NoQuote. A file may cover far more
// than the book, so only a name that looks like a slip gets a warning.
func (f *termFile) quoteOf(row *table.Row, at int, tickers *Market) int32 {
	const shortest = 4 // any shorter ticker is a letter away from many others
	name := row.Text(at)
	index := tickers.Find(name, true)
	if index == NoQuote {
		index = tickers.Find("/"+name, false)
	}
	if name == "" {
		f.Problems.Add(row.Pos(at), "the row names no underlying; write its ticker")
	} else if index == NoQuote && !f.unknown[name] {
		f.unknown[strings.Clone(name)] = true
		var known []string
		for _, q := range tickers.Quotes {
			known = append(known, q.Underlying)
		}
		if near, ok := diag.Nearest(name, known); ok && len(name) >= shortest && lettersLacking(near, name) <= 1 {
			f.Warnings.Add(row.Pos(at), "%s is not in the market, so its rows are passed over; did you mean %s?", diag.Quote(name), diag.Quote(near))
		} else if !LooksLikeTicker(name) || strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || r > '~' }) {
			f.Warnings.Add(row.Pos(at), "%s is not in the market, so its rows are passed over; write the ticker", diag.Quote(name))
		} else {
			f.strays[strings.Clone(name)] = row.Pos(at)
		}
	}
	return index
}

func lettersLacking(ticker, name string) (count int) {
	for _, letter := range RootKey(name) {
		if !strings.ContainsRune(RootKey(ticker), letter) {
			count++
		}
	}
	return count
}

// americanDates reads a column that its publisher writes month first, unless a spreadsheet has plainly turned it round.
func (f *termFile) americanDates(at int) func(*table.Row, *diag.List) (quantity.Date, bool) {
	var order quantity.DateOrder
	for row := range f.Rows() {
		order = cmp.Or(order, quantity.OrderEvidence(row.DateText(at)))
	}
	return func(row *table.Row, problems *diag.List) (quantity.Date, bool) {
		text, order := row.DateText(at), order
		if strings.Contains(text, "/") {
			order = cmp.Or(order, quantity.MonthFirst)
		}
		date, err := quantity.ParseDate(text, order)
		if err != nil && text != "" {
			problems.Add(row.Pos(at), "%v", err)
		}
		return date, err == nil
	}
}

// indexed is a market in which to find quotes by ticker.
func indexed(quotes []Quote) *Market {
	m := Empty()
	m.Quotes = quotes
	for i, q := range quotes {
		m.index(q.Underlying, int32(i))
	}
	return m
}
