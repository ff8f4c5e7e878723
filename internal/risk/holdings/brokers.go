package holdings

import "github.com/greekplot/greekplot/internal/input/datafile"

// brokerLayouts has an entry for each export. The first that matches a header is taken.
var brokerLayouts []*layout

// The table is filled here because the row readers that it names consult it.
func init() {
	brokerLayouts = []*layout{{
		name:          "Interactive Brokers statement",
		matches:       func(c headerClues) bool { return isStatementHeader(c.names) },
		readFileRow:   (*positionReader).readStatementRow,
		adjustColumns: func(s *section) { s.at[datafile.ValueColumn] = s.header.Index("Value") },
		endsWithTotal: func(string) bool { return true },
	}, {
		name: "thinkorswim",
		matches: func(c headerClues) bool {
			return c.has("instrument") && c.has("qty", "quantity") && !c.has("symbol", "underlying", "strike") &&
				(c.titled("Position Statement") || c.has("days", "tradeprice", "mrkchng", "netliq", "bpeffect", "plopen", "plday"))
		},
		titles:  []accountTitle{{"Position Statement for ", " on "}},
		readRow: (*positionReader).readGroupedRow,
	}, {
		name: "Interactive Brokers Flex",
		matches: func(c headerClues) bool {
			// Only Flex runs these words together; a plain file may well have "asset_class".
			return c.has("currencyprimary", "levelofdetail", "clientaccountid", "fxratetobase", "conid") ||
				c.spells("assetclass", "markprice", "underlyingsymbol", "positionvalue") && c.has("symbol", "putcall")
		},
		adjustColumns: func(s *section) {
			s.listsTrades = s.header.Index("TradePrice") >= 0 || s.header.Index("TradeDate") >= 0
		},
		envelope:        []string{"BOF", "BOA", "BOS", "EOS", "EOA", "EOF"},
		mayRepeatAsLots: true,
	}, {
		name: "tastytrade",
		matches: func(c headerClues) bool {
			return c.has("symbol") && (c.has("underlyinglastprice") ||
				c.has("callput") && c.has("type") && (c.has("dte") || c.has("expdate") && c.has("strikeprice") && c.has("account")))
		},
		signsEveryPrice: true,
	}, {
		name: "Fidelity",
		matches: func(c headerClues) bool {
			return c.has("symbol") && (c.has("currentvalue") || c.has("accountnumber", "accountname", "accountnamenumber") && c.has("lastprice"))
		},
		cashSuffix:     "**",
		typeIsAccount:  true,
		sharesGoByRoot: true,
	}, {
		name: "Schwab",
		matches: func(c headerClues) bool {
			return c.has("symbol") && (c.titled("Positions for ") || c.has("qtyquantity", "mktvalmarketvalue") ||
				c.has("description") && c.has("marketvalue") && c.has("securitytype", "assettype", "costbasis"))
		},
		titles:        []accountTitle{{oneAccountTitle, " as of "}, {"Positions for ", " as of "}},
		endsWithTotal: func(title string) bool { return title != "" },
		headsAccounts: true,
	}}
}

// oneAccountTitle starts the title of an export in which no accounts are stacked.
const oneAccountTitle = "Positions for account "
