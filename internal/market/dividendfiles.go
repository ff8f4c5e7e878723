package market

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

var (
	exDateNames   = synonyms{"exdate", "exeffdate", "exdividenddate", "exdivdate", "exdividend", "date"}
	amountNames   = synonyms{"amount", "cashamount", "dividends", "dividend", "dividendamount", "dividendpershare", "dps"}
	dividendWords = regexp.MustCompile(`(?i)dividends?|\bdivs?\b|_divs?\b`)
	specialWords  = regexp.MustCompile(`(?i)special|extra|supplement|one.?(off|time)|^sc$`)
	inKindWords   = regexp.MustCompile(`(?i)^(stock|split|scrip|spin)`)
)

// DividendRecord is what the files list for one underlying.
type DividendRecord struct {
	Dividends  []Dividend // in order of ex-date; never empty
	IsDownload bool       // a vendor's history, as opposed to a table of the user's own
	Adjusted   bool       // its past amounts are restated for splits, as Yahoo's are
}

type dividendReader struct {
	*datafile.Loader
	quotes  []Quote
	tickers *Market
	names   historyLoader
	sole    int32 // the only share that is held, or NoQuote
	records map[int32]*DividendRecord
	files   []datafile.File
	strays  strays
}

// ReadDividends reads tables, downloads and folders of them, and gives each quote's
// record by its index. Bad input is added to l's problems.
func ReadDividends(l *datafile.Loader, paths []datafile.Path, quotes, held []Quote) (map[int32]*DividendRecord, []datafile.File, error) {
	r := dividendReader{Loader: l, quotes: quotes, tickers: indexed(quotes), sole: NoQuote, strays: strays{}, records: map[int32]*DividendRecord{}}
	r.names.wanted = map[string]Quote{}
	for _, q := range quotes {
		r.names.wanted[TickerKey(q.Underlying)] = q
	}
	if shares := slices.DeleteFunc(slices.Clone(held), func(q Quote) bool { return q.Asset != bsm.Stock }); len(shares) == 1 {
		r.sole = r.tickers.Find(shares[0].Underlying, false)
	}
	for _, path := range paths {
		files, isFolder, err := tablesAt(path)
		if err != nil {
			return nil, nil, err
		}
		before := len(l.Problems) + len(l.Warnings)
		for _, file := range files {
			if err := r.readFile(file, isFolder); err != nil {
				return nil, nil, err
			}
		}
		if len(r.records) == 0 && len(l.Problems)+len(l.Warnings) == before && len(paths) == 1 {
			l.Warnings.Add(diag.Pos{File: path.Name}, "there are no dividends here for any underlying of the book; check the tickers, and name each download after its own")
		}
	}
	r.strays.warn(&l.Warnings, slices.DeleteFunc(slices.Clone(held), func(q Quote) bool {
		return q.Asset != bsm.Stock || r.records[r.tickers.Find(q.Underlying, false)] != nil
	}), len(r.records))
	for _, record := range r.records {
		slices.SortStableFunc(record.Dividends, func(a, b Dividend) int { return cmp.Compare(a.ExDate, b.ExDate) })
	}
	return r.records, r.files, nil
}

func isDividendHeader(cells []string) bool {
	return exDateNames.in(cells) >= 0 && amountNames.in(cells) >= 0
}

// owner finds whose download a file is. It is NoQuote for one of a name that is not in the book.
func (r *dividendReader) owner(path string, inFolder bool) int32 {
	key, _ := r.names.nameInFile(path)
	namesOther := false
	if key == "" {
		key, namesOther = r.names.nameInFile(dividendWords.ReplaceAllString(filepath.Base(path), " data "))
	}
	switch pos := (diag.Pos{File: path}); {
	case key != "":
		return r.tickers.Find(key, false)
	case namesOther && !inFolder:
		r.Warnings.Add(pos, "the file is not read, as its name is that of no underlying of the book")
	case namesOther:
		stem := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
		r.strays[strings.Trim(dividendWords.ReplaceAllString(stem, ""), " _-")] = pos
	case r.sole == NoQuote:
		r.Problems.Add(pos, "nothing says whose dividends these are; name the file after its ticker, or add an \"underlying\" column")
	default:
		r.Warnings.Add(pos, "the file names no ticker, so these are taken for the dividends of %s; name it after its ticker", diag.Quote(r.quotes[r.sole].Underlying))
		return r.sole
	}
	return NoQuote
}

func (r *dividendReader) readFile(path datafile.Path, inFolder bool) error {
	f, err := openTermFile(r.Loader, path, DividendsFile, isDividendHeader)
	if f == nil {
		return err
	}
	f.strays = r.strays
	if inFolder && exDateNames.in(f.Names) < 0 && amountNames.in(f.Names) < 0 || inFolder && amountNames.in(f.Names) < 0 && f.Index("close") >= 0 {
		return nil // some other table
	}
	nameAt, dateAt, amountAt := f.column(underlyingNames), f.column(exDateNames), f.column(amountNames)
	if !f.require("write underlying,date,amount by ex-date, or use a download of one ticker's dividends", dateAt, amountAt) {
		return nil
	}
	typeAt, currencyAt, owner := synonyms{"type", "dividendtype", "kind"}.in(f.Names), currencyNames.in(f.Names), NoQuote
	if nameAt < 0 {
		if owner, f.file.Layout = r.owner(path.Name, inFolder), "download"; owner == NoQuote {
			return nil
		}
	}
	isNasdaq, isYahoo := table.Key(f.Names[dateAt]) == "exeffdate", nameAt < 0 && table.Key(f.Names[amountAt]) == "dividends"
	dateOf, amounts := f.Dates(dateAt).Read, f.Header.Numbers(amountAt, quantity.Number, false)
	if isNasdaq {
		dateOf = f.americanDates(dateAt)
	}
	hasEveryDay := f.Index("close") >= 0 || f.Index("stock splits") >= 0
	f.eachRow(func(row *table.Row) {
		if inKindWords.MatchString(row.Text(typeAt)) || hasEveryDay && row.Value(amountAt) == "" {
			return
		}
		if isNasdaq && row.Value(dateAt) == "" {
			r.Warnings.Add(row.Pos(dateAt), "the dividend has no ex-date, so it is left out")
			return
		}
		at := owner
		if nameAt >= 0 {
			at = f.quoteOf(row, nameAt, r.tickers)
		}
		f.checkFilled(row, dateAt)
		date, hasDate := dateOf(row, &r.Problems)
		amount, hasAmount := f.number(row, amountAt, amounts)
		switch currency := currencyCode(row.Value(currencyAt)); {
		case amount.Number < 0:
			r.Problems.Add(row.Pos(amountAt), "a dividend of %g is negative; write the cash paid on one share", amount.Number)
		case at < 0 || !hasDate || !hasAmount || hasEveryDay && amount.Number == 0:
		case r.quotes[at].Asset != bsm.Stock:
			r.Problems.Add(row.Pos(nameAt), "the market file has %s as a %s, which pays no dividends; remove the row", diag.Quote(r.quotes[at].Underlying), r.quotes[at].Asset)
		case currency != "" && r.quotes[at].Currency != "" && currency != r.quotes[at].Currency:
			r.Problems.Add(row.Pos(currencyAt), "the dividend is in %s but %s is quoted in %s; convert it", currency, diag.Quote(r.quotes[at].Underlying), r.quotes[at].Currency)
		default:
			if r.records[at] == nil {
				r.records[at] = &DividendRecord{}
			}
			record := r.records[at]
			record.IsDownload, record.Adjusted = record.IsDownload || nameAt < 0, record.Adjusted || isYahoo
			r.add(record, Dividend{ExDate: date, Amount: amount.Number, Special: specialWords.MatchString(row.Text(typeAt)), Pos: row.Pos(-1)})
			f.file.Used++
		}
	})
	r.files = append(r.files, f.file)
	return nil
}

// add lets one file list two dividends on a day, as a special beside a regular one.
func (r *dividendReader) add(record *DividendRecord, d Dividend) {
	for _, other := range record.Dividends {
		switch sameFile := strings.EqualFold(other.Pos.File, d.Pos.File); {
		case other.ExDate != d.ExDate || sameFile && (other.Amount != d.Amount || other.Special != d.Special):
			continue
		case sameFile || other.Amount != d.Amount:
			r.Warnings.Add(d.Pos, "the dividend of %s is also at %s, and only that one counts", d.ExDate, other.Pos)
		}
		return
	}
	record.Dividends = append(record.Dividends, d)
}
