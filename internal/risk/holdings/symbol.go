package holdings

import (
	"regexp"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/market/symbol"
)

// symbolTerms is what an option's symbol says.
type symbolTerms struct {
	root   string
	kind   SecurityType
	strike float64
	expiry Date
}

// parseOptionSymbol reads the OCC's symbols and those of the brokers. Where it
// fails, text may be a ticker.
func parseOptionSymbol(text string) (symbolTerms, bool) {
	option, ok := symbol.Parse(text)
	return symbolTerms{option.Root, rights[option.Type], option.Strike, option.Expiry}, ok
}

var rights = [...]SecurityType{bsm.Call: Call, bsm.Put: Put}

func rightOf(word string) (SecurityType, bool) {
	right, ok := symbol.TypeOf(word)
	return rights[right], ok
}

var vanguardSymbol = regexp.MustCompile(`^([A-Z0-9./]+) +(\d\d)(\d\d)(\d\d) ([CP]) ([\d.]+)$`)

// parseAnyOption adds options on futures, and "ACME 270115 C 55.00", to the usual symbols.
func parseAnyOption(text string) (symbolTerms, bool) {
	if len(text) < len("A270115C5") {
		return symbolTerms{}, false
	} else if strings.HasPrefix(text, "./") {
		return parseFuturesOptionSymbol(strings.ToUpper(text))
	}
	c, ok := parseOptionSymbol(text)
	if !ok && strings.Count(text, " ") >= 3 {
		return parseOptionSymbol(vanguardSymbol.ReplaceAllString(text, "$1 20$2-$3-$4 $6 $5"))
	}
	return c, ok
}

// parsedSymbol is what parseAnyOption made of a text.
type parsedSymbol struct {
	text     string
	terms    symbolTerms
	isOption bool
}

// optionNamed is parseAnyOption for a row's name, which is asked about several times.
func (r *positionReader) optionNamed(text string) (symbolTerms, bool) {
	last := &r.lastSymbol
	if text != last.text {
		last.text = text
		last.terms, last.isOption = parseAnyOption(text)
	}
	return last.terms, last.isOption
}

func parseAmount(text string) (float64, bool) {
	amount, err := quantity.Parse(text, quantity.Number, quantity.Point)
	return amount.Number, err == nil
}
