package holdings

import (
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/market"
)

// contract is what an option's symbol says.
type symbolTerms struct {
	root   string
	kind   SecurityType
	strike float64
	expiry Date
}

// parseOptionSymbol reads the OCC's symbols and those of the brokers. Where it
// fails, text may be a ticker.
func parseOptionSymbol(text string) (symbolTerms, bool) {
	const shortest = len("A270115C5")
	if len(text) < shortest {
		return symbolTerms{}, false
	}
	text = strings.ToUpper(text)
	c, ok := parseCompactSymbol(text)
	if !ok {
		c, ok = parseSpacedSymbol(text)
	}
	// Fidelity leads with a dash, thinkorswim with a point, data vendors with "O:".
	c.root = strings.TrimPrefix(strings.TrimLeft(quantity.Trim(c.root), "-−+.' "), "O:")
	// Options on futures start with a slash, and their roots are not tickers.
	return c, ok && c.strike > 0 && c.root != "" && c.root[0] != '/' && market.LooksLikeTicker(c.root)
}

// parseCompactSymbol reads "ACME  270115C00055000" and "-ACME270115C55".
func parseCompactSymbol(text string) (c symbolTerms, ok bool) {
	head := strings.TrimRight(text, digits+".,")
	strike, dateAt := text[len(head):], len(head)-len("270115C")
	if dateAt < 1 || strike == "" {
		return c, false
	}
	c.root = head[:dateAt]
	if c.kind, ok = rightOf(head[len(head)-1:]); !ok || strings.Trim(head[dateAt:len(head)-1], digits) != "" {
		return c, false
	}
	var err error
	if c.expiry, err = quantity.ParseDate("20"+head[dateAt:dateAt+2]+"-"+head[dateAt+2:dateAt+4]+"-"+head[dateAt+4:dateAt+6], quantity.UnknownOrder); err != nil {
		return c, false
	}
	c.strike, ok = parseStrike(strike)
	switch whole := !strings.ContainsAny(strike, ".,"); {
	case whole && len(strike) == 8:
		c.strike /= 1000
	case whole && (len(strike) > 5 || strike[0] == '0'):
		return c, false // thousandths with digits lost, not a price
	}
	return c, ok
}

// parseSpacedSymbol reads "ACME 01/15/2027 55.00 C", "ACME 15JAN27 55 C" and
// "ACME JAN 15 2027 $55 CALL".
func parseSpacedSymbol(text string) (c symbolTerms, ok bool) {
	words := strings.Fields(text)
	strikeAt := len(words) - 2
	if strikeAt < 2 {
		return c, false
	}
	if c.kind, ok = rightOf(words[strikeAt+1]); !ok {
		return c, false
	}
	if c.strike, ok = parseStrike(words[strikeAt]); !ok {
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
			c.root, c.expiry = strings.Join(words[:dateAt], " "), expiry
			return c, true
		}
	}
	return c, false
}

func rightOf(word string) (SecurityType, bool) {
	switch word {
	case "C", "CALL":
		return Call, true
	case "P", "PUT":
		return Put, true
	}
	return 0, false
}

func parseStrike(text string) (float64, bool) {
	strike, err := quantity.Parse(text, quantity.Number, quantity.Undecided)
	return strike.Number, err == nil
}
