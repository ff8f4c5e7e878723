package chain

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market"
)

// title is what a file says outside its table: above it, and in its name.
type title struct {
	underlying   string
	spot         float64 // 0 for none
	date, expiry quantity.Date
	european     bool
	firstSide    bsm.Type  // the left one of two
	section      *bsm.Type // of the rows under a heading such as "Puts"

	namedType *bsm.Type
	named     []quantity.Date // with no word to say what they are
}

const (
	monthName = `(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*`
	amount    = `\$?(\d[\d,]*(?:\.\d+)?)`
)

var (
	datePattern = regexp.MustCompile(`(?i)\d{4}[-_/.年]\d\d?[-_/.月]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?[-_ ]?` + monthName + `[-_ ]?(?:\d{4}|\d\d\b)|` +
		monthName + `[-_ .]+\d\d?,?[-_ ]+\d{4}|20\d{6}`)
	spotPattern = regexp.MustCompile(`(?i)\b(?:last(?: price)?|spot(?: price)?|underlying(?: price| value| index| stock)?)(?:\s*[:=,]\s*(?:[A-Z&]+ )?|\s+)` + amount)
	// CBOE's older first line is "ACME (ACME CORP),50.00,-0.25".
	tickerAndSpot = regexp.MustCompile(`^\^?([A-Z.]+) \(.*\), ` + amount)
	expiryWord    = regexp.MustCompile(`(?i)\b(?:exp|expiry|expires|expiration|expiring)\b(?: date| on)?\W*(?:[a-z]{3}\W+)?$`)
	dateWord      = regexp.MustCompile(`(?i)(?:(?:^|, )(?:quote |trade )?date|\bas o[fn])\W*(?:[a-z]{3}\W+)?$`)
	nseName       = regexp.MustCompile(`(?i)^option-chain-[A-Z]{2,3}-(.+)-\d\d?-` + monthName)
	wordPattern   = regexp.MustCompile(`[a-z]+`)
)

func readTitle(t *table.Table) (found title) {
	for row := range t.Rows() {
		if row.Line >= t.Header.Line {
			break
		}
		found.readSection(row)
		found.readLine(strings.Join(slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return cell == "" }), ", "))
	}
	name := strings.TrimSuffix(filepath.Base(t.Name), filepath.Ext(t.Name))
	if parts := nseName.FindStringSubmatch(name); parts != nil {
		found.underlying, found.european = parts[1], true
	}
	for _, text := range datePattern.FindAllString(name, -1) {
		if date, err := quantity.ParseDate(strings.ReplaceAll(text, "_", "-"), quantity.UnknownOrder); err == nil {
			found.named = append(found.named, date)
		}
	}
	if types := typesIn(name); len(types) == 1 {
		found.namedType = &types[0]
	}
	return found
}

// typesIn lists the sides that a text names, in order.
func typesIn(text string) (types []bsm.Type) {
	for _, word := range wordPattern.FindAllString(strings.ToLower(text), -1) {
		if t, ok := sideWords[word]; ok && len(word) > 2 && !slices.Contains(types, t) {
			types = append(types, t)
		}
	}
	return types
}

// readSection notes a row that says whose rows follow.
func (t *title) readSection(row *table.Row) {
	if filled, text := row.Filled(); filled == 1 && len(strings.Fields(text)) <= 2 {
		if types := typesIn(text); len(types) == 1 {
			t.section = &types[0]
		}
	}
}

func (t *title) readLine(line string) {
	if types := typesIn(line); len(types) == 2 {
		t.firstSide = types[0]
	}
	price := ""
	if parts := tickerAndSpot.FindStringSubmatch(line); parts != nil {
		t.underlying, price = market.IndexOf(parts[1]), parts[2]
	} else if parts := spotPattern.FindStringSubmatch(line); parts != nil {
		price = parts[1]
	}
	price = strings.TrimSuffix(price, ",")
	if spot, err := quantity.Parse(price, quantity.Number, cmp.Or(quantity.Evidence(price), quantity.Point)); err == nil && t.spot == 0 {
		t.spot = spot.Number
	}
	for _, at := range datePattern.FindAllStringIndex(line, -1) {
		switch date, err := quantity.ParseDate(line[at[0]:at[1]], quantity.UnknownOrder); {
		case err != nil:
		case expiryWord.MatchString(line[:at[0]]):
			t.expiry = cmp.Or(t.expiry, date)
		case dateWord.MatchString(line[:at[0]]) || strings.HasPrefix(line[at[1]:], " @"):
			t.date = cmp.Or(t.date, date)
		default:
			t.named = append(t.named, date)
		}
	}
}

// namedDates reads the bare dates of the title and the file's name, given the expiries and the
// date that are known without it.
func (t *title) namedDates(expiries []quantity.Date, known quantity.Date) (expiry, date quantity.Date) {
	if len(t.named) == 0 {
		return 0, 0
	}
	if t.expiry != 0 {
		expiries = append(slices.Clip(expiries), t.expiry)
	}
	if latest := slices.Max(t.named); len(expiries) == 0 && latest != known {
		expiry, expiries = latest, []quantity.Date{latest}
	}
	if earliest := slices.Min(t.named); len(expiries) > 0 && earliest < slices.Max(expiries) && earliest <= slices.Min(expiries) {
		date = earliest
	}
	return expiry, date
}
