package holdings

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/market"
)

// pointValues gives the dollars that a CME Group contract gains when its quoted price
// rises by 1. Grains and livestock are quoted in cents.
var pointValues = map[string]float64{
	"ES": 50, "MES": 5, "NQ": 20, "MNQ": 2, "RTY": 50, "M2K": 5, "YM": 5, "MYM": 0.5, "EMD": 100, "NKD": 5,
	"CL": 1000, "MCL": 100, "QM": 500, "BZ": 1000, "NG": 10_000, "MNG": 1000, "QG": 2500, "RB": 42_000, "HO": 42_000,
	"GC": 100, "MGC": 10, "SI": 5000, "SIL": 1000, "HG": 25_000, "MHG": 2500, "PL": 50, "PA": 100,
	"ZT": 2000, "ZF": 1000, "ZN": 1000, "TN": 1000, "ZB": 1000, "UB": 1000, "SR3": 2500,
	"ZC": 50, "ZS": 50, "ZW": 50, "KE": 50, "ZO": 50, "ZM": 100, "ZL": 600, "LE": 400, "HE": 400, "GF": 500,
	"6E": 125_000, "6B": 62_500, "6J": 12_500_000, "6A": 100_000, "6C": 100_000, "6N": 100_000, "6S": 125_000, "6M": 500_000,
	"M6E": 12_500, "M6B": 6250, "M6A": 10_000, "BTC": 5, "MBT": 0.1, "ETH": 50, "MET": 0.1,
}

const monthCodes = "FGHJKMNQUVXZ"

var (
	contractSymbol = regexp.MustCompile(`^/([A-Z0-9]{1,3})([` + monthCodes + `])\d?(\d)(?::[A-Z]+)?$`)
	// The future is padded to six characters, so no space follows a long one.
	futuresOptionSymbol = regexp.MustCompile(`^\.(/[A-Z0-9]{1,3}?[` + monthCodes + `]\d) *[A-Z0-9]+ *(\d{6}[CP])([\d.]+)$`)
	priceInTicks        = regexp.MustCompile(`^([-+]?)(\d*)['"](\d{1,3})$`)
)

// splitContract reads "/ESH7" or "/ESH27:XCME" as the contract /ESH7 of the root /ES.
// Any other name is its own contract and root.
func splitContract(name string) (contract, root string) {
	if strings.HasPrefix(name, "/") {
		if m := contractSymbol.FindStringSubmatch(strings.ToUpper(name)); m != nil {
			return "/" + m[1] + m[2] + m[3], "/" + m[1]
		}
		name, _, _ = strings.Cut(name, ":")
	}
	return name, name
}

// contractOf names root's contract for a month such as "Mar" and a year such as "27".
func contractOf(root, month, year string) (string, bool) {
	parsed, err := time.Parse("Jan", month)
	if err != nil {
		return "", false
	}
	return "/" + strings.TrimPrefix(root, "/") + string(monthCodes[parsed.Month()-1]) + year[len(year)-1:], true
}

var (
	equityIndexRoots = []string{"/ES", "/MES", "/NQ", "/MNQ", "/RTY", "/M2K", "/YM", "/MYM"}
	currencyRoots    = []string{"/6E", "/6B", "/6J", "/6A", "/6C", "/6S"}
)

// quarterlyExpiry is the first day, from a date on, on which an equity index future expires.
func quarterlyExpiry(from Date) Date {
	for month := (from.Time().Month() + 2) / 3 * 3; ; month += 3 {
		fifteenth := quantity.DateOf(time.Date(from.Time().Year(), month, 15, 0, 0, 0, 0, time.UTC).Date())
		friday := fifteenth + Date(time.Friday+7-fifteenth.Time().Weekday())%7
		if t := friday.Time(); t.Month() == time.June && (t.Day() == 19 || t.Day() == 18) {
			friday-- // Juneteenth, or the day that is kept for it
		}
		if friday >= from {
			return friday
		}
	}
}

// indexContractOn names the equity index future that an option of some expiry delivers.
func indexContractOn(root string, expiry Date) string {
	day := quarterlyExpiry(expiry).Time()
	contract, _ := contractOf(root, day.Format("Jan"), day.Format("06"))
	return contract
}

// isEuropeanAtCME knows that options on the main currencies are, and those on equity
// indexes but for the quarterly ones, which expire with their future.
func isEuropeanAtCME(future string, expiry Date) bool {
	contract, root := splitContract("/" + strings.TrimPrefix(strings.ToUpper(future), "/"))
	if slices.Contains(equityIndexRoots, root) {
		return expiry != quarterlyExpiry(expiry) || contract != root && contract != indexContractOn(root, expiry)
	}
	return slices.Contains(currencyRoots, root)
}

// parseFuturesOptionSymbol reads "./ZCH7 OZCG7 270122C470": the future, the series, and the terms.
func parseFuturesOptionSymbol(text string) (c symbolTerms, ok bool) {
	m := futuresOptionSymbol.FindStringSubmatch(text)
	if m == nil {
		return c, false
	}
	if c, ok = parseOptionSymbol("F" + m[2] + "1"); ok {
		c.root = m[1]
		c.strike, ok = parseAmount(m[3])
	}
	return c, ok && c.strike > 0
}

// findQuote serves a futures contract with its root's quote when it has none of its own.
func (r *positionReader) findQuote(name string, isRoot bool) int32 {
	index := r.market.Find(name, isRoot)
	if index == market.NoQuote && strings.HasPrefix(name, "/") {
		contract, root := splitContract(name)
		if index = r.market.Find(contract, false); index == market.NoQuote {
			index = r.market.Find(root, false)
		}
	}
	return index
}

func pointValue(name string) float64 {
	_, root := splitContract(name)
	return pointValues[strings.TrimPrefix(strings.ToUpper(root), "/")]
}

// marketMultiplier is the contract size that the market file gives a future or its root, or 0.
func (r *positionReader) marketMultiplier(p *Position, name string) float64 {
	if p.Type == Stock || p.Underlying < 0 || p.Type.IsOption() && r.market.Quotes[p.Underlying].Asset != bsm.Future {
		return 0
	}
	_, root := splitContract(name)
	for _, index := range [...]int32{p.Underlying, r.market.Find(root, false)} {
		if index >= 0 && r.market.Quotes[index].Multiplier > 0 {
			return r.market.Quotes[index].Multiplier
		}
	}
	return 0
}

// inDecimals rewrites the prices of a row on a future that is quoted in fractions.
// Left alone, the apostrophe of 110'165 would pass for a separator of thousands.
func (r *positionReader) inDecimals(row *table.Row, in instrument) *table.Row {
	for _, c := range [...]datafile.Column{datafile.PriceColumn, datafile.SpotColumn} {
		if price, ok := parseTicks(row.Cell(r.at[c]), in.root, c == datafile.PriceColumn && in.kind.IsOption()); ok {
			row = row.WithNumber(r.at[c], price)
		}
	}
	return row
}

// parseTicks reads eighths for grains (450'2), 32nds for Treasury futures (110'165),
// and 64ths for their options (0'25).
func parseTicks(text, future string, isOption bool) (price float64, ok bool) {
	m := priceInTicks.FindStringSubmatch(strings.Replace(text, "''", `"`, 1))
	if m == nil {
		return 0, false
	}
	number := func(digits string) float64 { x, _ := strconv.ParseFloat(digits, 64); return x }
	_, root := splitContract(future)
	switch ticks := m[3]; strings.TrimPrefix(root, "/") {
	case "ZC", "ZS", "ZW", "KE", "ZO":
		price, ok = number(ticks)/8, len(ticks) == 1
	case "ZT", "ZF", "ZN", "TN", "ZB", "UB":
		if price, ok = number(ticks), len(ticks) > 1; len(ticks) == 3 {
			// The third digit is the first decimal of so many eighths of a tick.
			eighths := strings.IndexByte("01235678", ticks[2])
			price, ok = number(ticks[:2])+float64(eighths)/8, eighths >= 0
		}
		if price /= 32; isOption {
			price /= 2
		}
	}
	if price += number(m[2]); m[1] == "-" {
		price = -price
	}
	return price, ok
}
