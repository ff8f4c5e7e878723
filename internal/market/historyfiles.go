package market

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

// WantedCloses says whose closes to read, and up to which day.
type WantedCloses struct {
	Held       []Quote
	HeldBefore []Quote // read where they are found, and not aligned
	AsOf       quantity.Date
	Vols       bool // the files hold at-the-money vols, not prices
}

// LoadHistory reads the closes of the held underlyings and their proxies from
// files and folders, and aligns them. Bad input comes back as a
// diag.List. Under SkipBadRows a bad close is left out and listed.
func LoadHistory(ctx context.Context, paths []datafile.Path, wanted WantedCloses, options datafile.Options) (*History, error) {
	held, asOf := wanted.Held, wanted.AsOf
	h, err := ReadCloses(ctx, paths, wanted, options)
	if err != nil {
		return nil, err
	}
	if len(h.series) == 0 && len(held) > 0 {
		var names []string
		for _, q := range held[:min(len(held), 12)] {
			names = append(names, diag.Quote(q.Underlying))
		}
		return nil, diag.Errorf(diag.Pos{File: paths[0].Name}, "no %s up to %s for %s, which the book holds; head a column with each ticker, or name each download after its own, as in %s.csv",
			noun(wanted.Vols), asOf, diag.And(names), printable(strings.TrimLeft(held[0].Underlying, "/")))
	}
	if !wanted.Vols {
		h.Align(held)
	}
	return h, nil
}

// ReadCloses is LoadHistory for a caller who can do without any closes. It does not align them.
func ReadCloses(ctx context.Context, paths []datafile.Path, wanted WantedCloses, options datafile.Options) (*History, error) {
	l := &historyLoader{Loader: datafile.NewLoader(options), asOf: wanted.AsOf, vols: wanted.Vols, wanted: map[string]Quote{}, found: map[string][]*Series{}}
	held := wanted.Held
	for _, q := range slices.Concat(wanted.HeldBefore, held) {
		l.wanted[TickerKey(q.Underlying)] = q
	}
	for _, q := range held {
		if key := TickerKey(q.standIn()); key != "" {
			l.wanted[key] = Quote{Underlying: cmp.Or(l.wanted[key].Underlying, q.standIn())} // its returns need positive closes
		}
	}
	for _, path := range paths {
		files, isFolder, err := tablesAt(path)
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			if err := l.readFile(ctx, file, isFolder); err != nil {
				return nil, err
			}
		}
	}
	if err := l.readUnnamed(ctx, held); err != nil {
		return nil, err
	}
	return l.finish(held)
}

// historyLoader gathers the series of several files.
type historyLoader struct {
	*datafile.Loader
	asOf    quantity.Date
	vols    bool
	wanted  map[string]Quote     // by TickerKey
	found   map[string][]*Series // likewise, one from each file
	unnamed []*historyReader     // downloads that say nowhere whose they are
	files   []datafile.File
	bad     diag.List
}

// tablesAt lists the file at path, or those directly in the folder.
func tablesAt(path datafile.Path) (files []datafile.Path, isFolder bool, err error) {
	if info, err := os.Stat(path.Name); err != nil || !info.IsDir() {
		return []datafile.Path{path}, false, nil // opening it says what is wrong
	}
	entries, err := os.ReadDir(path.Name)
	for _, entry := range entries {
		isTable := slices.Contains([]string{".csv", ".tsv", ".txt", ".xlsx"}, strings.ToLower(filepath.Ext(entry.Name())))
		if isTable && !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") && !strings.HasPrefix(entry.Name(), "~$") {
			files = append(files, datafile.Path{Name: filepath.Join(path.Name, entry.Name()), Pos: path.Pos})
		}
	}
	return files, true, err
}

// keyOf returns the key of the wanted name that a vendor's ticker stands for, or "".
func (l *historyLoader) keyOf(ticker string) string {
	key := TickerKey(ticker)
	spellings := []string{key, strings.TrimSuffix(key, ".US")}
	if key == "GSPC" { // Yahoo's name for the index
		spellings = append(spellings, "SPX")
	}
	if root, isFuture := strings.CutSuffix(key, "=F"); isFuture { // Yahoo's too
		spellings = append(spellings, "/"+root)
		if l.wanted[root].Asset == bsm.Future {
			spellings = append(spellings, root)
		}
	}
	for _, spelling := range spellings {
		if _, ok := l.wanted[spelling]; ok {
			return spelling
		}
	}
	// A file's name cannot hold a future's slash, and an option's root drops the dot.
	for _, spelling := range []string{"/" + key, RootKey(spellings[1])} {
		if _, ok := l.wanted[spelling]; ok {
			return spelling
		}
	}
	return ""
}

var (
	stooqEnding = regexp.MustCompile(`(?i)(_[a-z]{2})?_d$`)
	copyNumber  = regexp.MustCompile(`\s*\(\d+\)$`)
	fileDates   = regexp.MustCompile(`\d{4}-\d\d-\d\d|\d\d-\d\d-\d{4}|\d{8,}`)
	fillerWords = regexp.MustCompile(`(?i)^(historical|history|hist|data|prices?|quotes?|closes?|daily|eod|download|export|chart|stock|table|vols?|iv|atm|implied|volatility|yahoo|yfinance|nasdaq|stooq|\d+(y|mo?|d)|max)+$`)
	exchange    = regexp.MustCompile(`\.[A-Z]{2}$`)
)

// nameInFile finds whose download a file is by its name. It gives the key of a
// wanted ticker, else "" and whether the name is that of some other.
func (l *historyLoader) nameInFile(path string) (key string, namesOther bool) {
	stem := copyNumber.ReplaceAllString(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), "")
	if key := l.keyOf(stem); key != "" {
		return key, false
	}
	words := strings.Split(TickerKey(fileDates.ReplaceAllString(stooqEnding.ReplaceAllString(stem, ""), "")), ".")
	count := len(words)
	words = slices.DeleteFunc(words, fillerWords.MatchString)
	name := strings.Join(words, ".")
	if key := cmp.Or(l.keyOf(name), l.keyOf(exchange.ReplaceAllString(name, ""))); key != "" {
		return key, false
	}
	isSerial := len(words) < count && strings.Trim(name, "0123456789.") == ""
	return "", name != "" && !isSerial
}

// readUnnamed gives a download with no name to the one ticker that can be meant.
func (l *historyLoader) readUnnamed(ctx context.Context, held []Quote) error {
	var lacking []string
	for _, q := range held {
		for _, key := range [...]string{TickerKey(q.Underlying), TickerKey(q.Proxy)} {
			if key != "" && l.found[key] == nil && !slices.Contains(lacking, key) {
				lacking = append(lacking, key)
			}
		}
	}
	for _, r := range l.unnamed {
		switch pos := (diag.Pos{File: r.file.Path}); {
		case len(lacking) == 0:
			l.Warnings.Add(pos, "the file is not read, as nothing says whose closes these are; name it after its ticker")
		case len(lacking) == 1 && len(l.unnamed) == 1:
			r.columns[0].key = lacking[0]
			return r.read(ctx)
		default:
			l.Problems.Add(pos, "nothing says whose closes these are; name the file after its ticker, as in %s.csv", printable(strings.TrimLeft(lacking[0], "/")))
		}
	}
	return nil
}

func (l *historyLoader) finish(held []Quote) (*History, error) {
	if len(l.Problems) > 0 || len(l.bad) > 0 && !l.Options.SkipBadRows {
		return nil, append(l.Problems, l.bad...).Err()
	}
	h := &History{Files: l.files, Warnings: l.Warnings}
	for _, problem := range datafile.OnePerRow(l.bad.Sorted()) {
		h.Skipped.Add(problem.Pos, "close left out: %s", problem.Message)
	}
	for key, parts := range l.found {
		// The latest download has the latest adjustments, so the others are scaled to meet it.
		slices.SortStableFunc(parts, func(a, b *Series) int { return cmp.Compare(b.Dates[len(b.Dates)-1], a.Dates[len(a.Dates)-1]) })
		for _, part := range parts {
			scale := 1.0
			if !l.vols {
				scale = h.series[key].scaleOf(part)
			}
			h.join(key, part, scale)
		}
	}
	for _, q := range held {
		if q.Proxy != "" && !l.vols && h.Of(q.Proxy) == nil {
			h.Warnings.Add(q.Pos, "the history has no closes for %s, the proxy of %s; add them", diag.Quote(q.Proxy), diag.Quote(q.Underlying))
		}
	}
	return h, nil
}

// scaleOf is the factor that makes other agree with s on their first common day.
func (s *Series) scaleOf(other *Series) float64 {
	for i := 0; s != nil && i < len(s.Dates); i++ {
		if j, found := slices.BinarySearch(other.Dates, s.Dates[i]); found && s.Closes[i] > 0 && other.Closes[j] > 0 {
			return s.Closes[i] / other.Closes[j]
		}
	}
	return 1
}
