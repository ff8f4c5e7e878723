package holdings

import (
	"github.com/greekplot/greekplot/bsm"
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
