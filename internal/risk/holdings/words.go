package holdings

import (
	"strings"

	"github.com/greekplot/greekplot/internal/input/table"
)

// class is what a type, call_put or asset_class cell says a holding is.
type class uint8

const (
	unstated class = iota
	unknownClass
	callClass
	putClass
	optionClass
	futuresOptionClass
	stockClass
	futureClass
	cashClass
	moneyMarketClass
	unvaluedClass
)

// classOf takes the table.Key of a word.
func classOf(key string) class {
	switch key {
	case "call", "calls", "c", "calloption":
		return callClass
	case "put", "puts", "p", "putoption":
		return putClass
	case "option", "options", "opt", "equityoption", "indexoption", "equityandindexoptions":
		return optionClass
	case "fop", "fsfop", "futureoption", "futuresoption", "futuresoptions", "optionsonfutures":
		return futuresOptionClass
	case "stock", "stocks", "stk", "share", "shares", "equity", "equities", "commonstock", "adr", "reit",
		"etf", "etfs", "etfsclosedendfunds", "fund", "mutualfund", "mutualfunds":
		return stockClass
	case "future", "futures", "fut":
		return futureClass
	case "cash":
		return cashClass
	case "cashandmoneymarket", "cashmoneymarket", "moneymarket":
		return moneyMarketClass
	case "bond", "bonds", "fixedincome", "bill", "treasurybills", "cd", "war", "warrant", "warrants", "cfd", "cfds",
		"crypto", "cryptocurrency", "forex", "cmdty", "commodities", "swap", "iopt", "structuredproducts":
		return unvaluedClass
	}
	return unknownClass
}

func (c class) isOption() bool { return callClass <= c && c <= futuresOptionClass }

// isAccountType recognises what Fidelity writes under "Type".
func isAccountType(word string) bool {
	switch strings.ToLower(word) {
	case "cash", "margin", "short", "financing", "shares":
		return true
	}
	return false
}

// signOf reads a side as +1 or -1, and anything else as 0.
func signOf(side string) float64 {
	switch table.Key(side) {
	case "long", "l", "buy", "b", "bought", "buytoopen", "bto":
		return 1
	case "short", "s", "sell", "sold", "written", "selltoopen", "sto":
		return -1
	}
	return 0
}

const (
	capitals = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	digits   = "0123456789"
)
