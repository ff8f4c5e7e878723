package holdings

import (
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/table"
)

// layoutOf recognises a broker by headers that only it writes, whatever their
// order and whichever others are there, or by the title above them.
func layoutOf(headers []string, title string) Layout {
	keys := make([]string, len(headers))
	for i, header := range headers {
		keys[i] = table.Key(header)
	}
	has := func(anyOf ...string) bool {
		return slices.ContainsFunc(anyOf, func(key string) bool { return slices.Contains(keys, key) })
	}
	// Only Flex runs these words together; a plain file may well have "asset_class".
	runTogether := slices.ContainsFunc(headers, func(header string) bool {
		return slices.Contains([]string{"assetclass", "markprice", "underlyingsymbol", "positionvalue"}, strings.ToLower(header))
	})
	switch {
	case isStatementHeader(headers):
		return IBKRStatement
	case has("instrument") && has("qty", "quantity") && !has("symbol", "underlying", "strike") &&
		(hasPrefixFold(title, thinkorswimTitle) || has("days", "tradeprice", "mrkchng", "netliq", "bpeffect", "plopen", "plday")):
		return Thinkorswim
	case has("currencyprimary", "levelofdetail", "clientaccountid", "fxratetobase", "conid"), runTogether && has("symbol", "putcall"):
		return IBKRFlex
	case !has("symbol"):
		return Plain
	case has("underlyinglastprice"), has("callput") && has("type") && (has("dte") || has("expdate") && has("strikeprice") && has("account")):
		return Tastytrade
	case has("currentvalue"), has("accountnumber", "accountname", "accountnamenumber") && has("lastprice"):
		return Fidelity
	case hasPrefixFold(title, schwabTitle), has("qtyquantity", "mktvalmarketvalue"),
		has("description") && has("marketvalue") && has("securitytype", "assettype", "costbasis"):
		return Schwab
	}
	return Plain
}

const (
	schwabTitle      = "Positions for "
	thinkorswimTitle = "Position Statement"
)

func hasPrefixFold(text, prefix string) bool {
	return len(text) >= len(prefix) && strings.EqualFold(text[:len(prefix)], prefix)
}

// accountIn returns the account that a broker's title names, if it is one.
func accountIn(title string) (string, bool) {
	for _, form := range [...]struct{ before, after string }{
		{schwabTitle + "account ", " as of "},
		{schwabTitle, " as of "},
		{thinkorswimTitle + " for ", " on "},
	} {
		if hasPrefixFold(title, form.before) {
			account, _, _ := strings.Cut(title[len(form.before):], form.after)
			return strings.Join(strings.Fields(account), " "), true
		}
	}
	return "", false
}
