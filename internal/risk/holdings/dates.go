package holdings

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

// reportDateHeaders leave out a bare "date", which may be that of a trade.
var reportDateHeaders = []string{"reportdate", "asof", "asofdate", "valuationdate", "positiondate", "businessdate", "statementdate", "cobdate", "todate"}

const monthName = `(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*`

var (
	datingPhrase = regexp.MustCompile(`(?i)\b(as of|as on|as at)\b|\b(downloaded|generated|exported|position statement|account statement for)\b`)
	dateInText   = regexp.MustCompile(`(?i)(?:^|[^\d])(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)|` +
		monthName + `[-. ]+\d\d?[-, ]+\d{4}|\d\d?[- ]?` + monthName + `[-, ]*\d{4}|20\d{6})(?:$|[^\d])`)
	shortDateInName = regexp.MustCompile(`-(\d{6})(?:$|[^\d])`)
	timeOfDay       = regexp.MustCompile(`\d:\d\d`)
)

// noteDatedText keeps a title or a footer that may say what day the file is of.
func (r *positionReader) noteDatedText(row *table.Row) {
	const longest = 200 // more is legal prose, whose dates are not the file's
	if text := strings.Trim(strings.Join(row.Cells, ", "), ", "); len(text) <= longest && datingPhrase.MatchString(text) {
		r.facts.datedTexts = append(r.facts.datedTexts, text)
	}
}

func (f *statedFacts) noteDate(date Date, source DateSource) {
	if source > f.DateSource || source == f.DateSource && date > f.Date {
		f.Date, f.DateSource = date, source
	}
}

// lastDateIn takes the last, so that a period gives its end.
func lastDateIn(text string, order quantity.DateOrder) (date Date, ok bool) {
	for _, m := range dateInText.FindAllStringSubmatch(text, -1) {
		if found, err := quantity.ParseDate(m[1], order); err == nil {
			date, ok = found, true
		}
	}
	return date, ok
}

func (r *positionReader) reportDateOf(row *table.Row) (Date, bool) {
	return r.reportDate.Read(row, new(diag.List))
}

func (r *positionReader) settleDate() {
	f, order := &r.facts, cmp.Or(r.layout.dateOrder, r.Options.DateOrder)
	for _, text := range f.datedTexts {
		source := DateOfReport
		if datingPhrase.FindStringSubmatch(text)[1] == "" || timeOfDay.MatchString(text) {
			source = DateOfDownload
		}
		if date, ok := lastDateIn(text, order); ok {
			f.noteDate(date, source)
		}
	}
	r.file.Date = f.Date
	if asOf := r.snapshot.AsOf; f.DateSource == DateOfDownload && showsCloseOf(asOf, f.Date, r.mayPrecedeOpen()) {
		r.file.Date = asOf
	}
	name := strings.ReplaceAll(filepath.Base(r.file.Path), "_", "-")
	if r.layout.shortDateInName {
		name = shortDateInName.ReplaceAllString(name, "-20$1-")
	}
	if date, ok := lastDateIn(name, order); ok {
		f.noteDate(date, DateInFileName)
	}
	// What is downloaded at a weekend shows Friday's close.
	for r.layout != plain && f.DateSource != NoDate && f.DateSource != DateOfReport && f.Date.IsWeekend() {
		f.Date--
	}
}

var beforeTheOpen = regexp.MustCompile(`(?i)(?:^|[^\d:])(?:(?:12|0?[1-8]):\d\d|0?9:[0-2]\d)(?::\d\d)? ?a\.?m\.? ET`)

// mayPrecedeOpen reports whether the file was made early in the day, as a desk's own
// systems commonly make theirs.
func (r *positionReader) mayPrecedeOpen() bool {
	return r.layout == plain || slices.ContainsFunc(r.facts.datedTexts, beforeTheOpen.MatchString)
}

// showsCloseOf reports whether no session opened between that day's close and a download.
func showsCloseOf(day, downloaded Date, isEarly bool) bool {
	last := downloaded
	if isEarly {
		last--
	}
	for last > day && last.IsWeekend() {
		last--
	}
	return last == day
}

// isOfEarlierDay recognises the rows of a Flex query that is broken out by day, all but
// whose last day would repeat the account's positions.
func (r *positionReader) isOfEarlierDay(row *table.Row) bool {
	date, ok := r.reportDateOf(row)
	if !ok {
		return false
	}
	r.facts.noteDate(date, DateOfReport)
	if !r.layout.mayRepeatAsLots {
		return false
	}
	if r.lastDays == nil {
		r.lastDays = map[string]Date{}
		for other := range r.header.Rows() {
			if day, ok := r.reportDateOf(other); ok && r.hasQuantity(other) {
				account := other.Text(r.at[datafile.BookColumn])
				r.lastDays[account] = max(r.lastDays[account], day)
			}
		}
	}
	last := r.lastDays[row.Text(r.at[datafile.BookColumn])]
	if date < last {
		r.Warnings.Add(diag.Pos{File: r.file.Path}, "the file holds several days; only the positions of %s are read", last)
	}
	return date < last
}
