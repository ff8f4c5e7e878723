// Package symbol reads the names that exchanges and brokers give to options.
package symbol

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/market"
)

const digits = "0123456789"

// Option is what an option's symbol says.
type Option struct {
	Root   string
	Type   bsm.Type
	Strike float64
	Expiry quantity.Date
}

// Parse reads the OCC's symbols and those of the brokers. Where it fails, text
// may be a ticker.
func Parse(text string) (Option, bool) {
	const shortest = len("A270115C5")
	if len(text) < shortest {
		return Option{}, false
	}
	text = strings.ToUpper(text)
	c, ok := parseCompact(text)
	if !ok {
		c, ok = parseSpaced(text)
	}
	// Fidelity leads with a dash, thinkorswim with a point, data vendors with "O:".
	c.Root = strings.TrimPrefix(strings.TrimLeftFunc(quantity.Trim(c.Root), isLead), "O:")
	// Options on futures start with a slash, and their roots are not tickers.
	return c, ok && c.Strike > 0 && c.Root != "" && c.Root[0] != '/' && market.LooksLikeTicker(c.Root)
}

func isLead(r rune) bool {
	return r == '-' || r == '−' || r == '+' || r == '.' || r == '\'' || r == ' '
}

var coinForm = regexp.MustCompile(`^([A-Z0-9_]+)(?:-USD)?-(\d{1,2}[A-Z]{3}\d\d|\d{6})-(\d+(?:[.D]\d+)?)-([CP])(?:-USD[CT])?$`)

// ParseCoin reads the symbols of the crypto exchanges, such as
// "BTC-15JAN27-9000-P" and "XRP_USDC-270115-0d625-C". It is apart from Parse
// because these contracts are sized and paid in ways of their own.
func ParseCoin(text string) (c Option, ok bool) {
	if strings.Count(text, "-") < 3 {
		return c, false
	}
	parts := coinForm.FindStringSubmatch(strings.ToUpper(text))
	if parts == nil {
		return c, false
	}
	date := parts[2]
	if strings.Trim(date, digits) == "" {
		date = "20" + date
	}
	expiry, err := quantity.ParseDate(date, quantity.UnknownOrder)
	c.Root, c.Expiry = parts[1], expiry
	c.Type, _ = TypeOf(parts[4])
	c.Strike, ok = parseStrike(strings.Replace(parts[3], "D", ".", 1))
	return c, ok && err == nil && c.Strike > 0
}

var letteredForm = regexp.MustCompile(`^([A-Z]+\d?)(\d\d)(\d\d)([A-X])(\d+(?:\.\d+)?)(?:-\w+)?$`)

// ParseLettered reads CBOE's "ACME2715A55-E": the year, the day, a letter for
// the month (A to L for calls, M to X for puts), the strike and any exchange.
func ParseLettered(text string) (c Option, ok bool) {
	parts := letteredForm.FindStringSubmatch(text)
	if parts == nil {
		return c, false
	}
	letter := parts[4][0] - 'A'
	expiry, err := quantity.ParseDate(fmt.Sprintf("20%s-%02d-%s", parts[2], 1+letter%12, parts[3]), quantity.UnknownOrder)
	c.Root, c.Expiry, c.Type = parts[1], expiry, [...]bsm.Type{bsm.Call, bsm.Put}[letter/12]
	c.Strike, ok = parseStrike(parts[5])
	return c, ok && err == nil && c.Strike > 0
}

// parseCompact reads "ACME  270115C00055000" and "-ACME270115C55".
func parseCompact(text string) (c Option, ok bool) {
	head := strings.TrimRightFunc(text, func(r rune) bool { return '0' <= r && r <= '9' || r == '.' || r == ',' })
	strike, dateAt := text[len(head):], len(head)-len("270115C")
	if dateAt < 1 || strike == "" {
		return c, false
	}
	c.Root = head[:dateAt]
	if c.Type, ok = TypeOf(head[len(head)-1:]); !ok {
		return c, false
	}
	if c.Expiry, ok = quantity.ParseYYMMDD(head[dateAt : len(head)-1]); !ok {
		return c, false
	}
	c.Strike, ok = parseStrike(strike)
	switch whole := !strings.Contains(strike, ".") && !strings.Contains(strike, ","); {
	case whole && len(strike) == 8:
		c.Strike /= 1000
	case whole && (len(strike) > 5 || strike[0] == '0'):
		return c, false // thousandths with digits lost, not a price
	}
	return c, ok
}

// parseSpaced reads "ACME 01/15/2027 55.00 C", "ACME 15JAN27 55 C" and
// "ACME JAN 15 2027 $55 CALL".
func parseSpaced(text string) (c Option, ok bool) {
	words := slices.AppendSeq(make([]string, 0, 8), strings.FieldsSeq(text))
	strikeAt := len(words) - 2
	if strikeAt < 2 {
		return c, false
	}
	if c.Type, ok = TypeOf(words[strikeAt+1]); !ok {
		return c, false
	}
	if c.Strike, ok = parseStrike(words[strikeAt]); !ok {
		return c, false
	}
	for _, dateAt := range [...]int{strikeAt - 1, strikeAt - 3} {
		if dateAt < 1 || dateAt == strikeAt-1 && len(words[dateAt]) < len("1/5/27") {
			continue
		}
		// The brokers that write dates in symbols with numbers put the month first.
		order := quantity.MonthFirst
		if slices.ContainsFunc(words[dateAt:strikeAt], func(word string) bool { return strings.Count(word, ".") == 2 }) {
			order = quantity.DayFirst
		}
		if expiry, err := quantity.ParseDate(strings.Join(words[dateAt:strikeAt], " "), order); err == nil {
			c.Root, c.Expiry = strings.Join(words[:dateAt], " "), expiry
			return c, true
		}
	}
	return c, false
}

// TypeOf reads the word for a call or a put, in capitals.
func TypeOf(word string) (bsm.Type, bool) {
	switch word {
	case "C", "CALL":
		return bsm.Call, true
	case "P", "PUT":
		return bsm.Put, true
	}
	return 0, false
}

func parseStrike(text string) (float64, bool) {
	strike, err := quantity.Parse(text, quantity.Number, quantity.Undecided)
	return strike.Number, err == nil
}
