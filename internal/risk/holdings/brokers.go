package holdings

import (
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

// brokerLayouts has an entry for each export. The first that matches a header is taken.
var brokerLayouts []*layout

// The table is filled here because the row readers that it names consult it.
func init() {
	brokerLayouts = []*layout{{
		name:             "Interactive Brokers statement",
		matches:          func(c headerClues) bool { return isStatementHeader(c.names) },
		readFileRow:      (*positionReader).readStatementRow,
		adjustColumns:    func(s *section) { s.at[datafile.ValueColumn] = s.header.Index("Value") },
		endsWithTotal:    func(string) bool { return true },
		hasBareContracts: true,
	}, {
		name:      "Degiro",
		matches:   func(c headerClues) bool { return degiroColumns(c.names) != nil },
		rename:    degiroColumns,
		readRow:   (*positionReader).readDegiroRow,
		dateOrder: quantity.DayFirst,
	}, {
		name: "Zerodha",
		matches: func(c headerClues) bool {
			return c.has("instrument") && c.has("ltp") && c.has("avg", "avgcost", "curval", "product") || c.has("symbol") && c.has("quantityavailable")
		},
		aliases: map[string]datafile.Column{"ltp": datafile.PriceColumn, "curval": datafile.ValueColumn,
			"quantityavailable": datafile.QuantityColumn, "previousclosingprice": datafile.PriceColumn},
		readRow:  (*positionReader).readZerodhaRow,
		currency: "INR", dateOrder: quantity.DayFirst,
	}, {
		name: "Interactive Brokers workstation",
		matches: func(c headerClues) bool {
			return c.has("financialinstrumentdescription") || c.has("financialinstrument") && c.has("position") && c.has("avgprice", "averageprice", "unrealizedpl", "dailypl")
		},
		aliases:          map[string]datafile.Column{"financialinstrumentdescription": datafile.SymbolColumn},
		readRow:          (*positionReader).readWorkstationRow,
		hasBareContracts: true,
	}, {
		name: "E*Trade",
		matches: func(c headerClues) bool {
			return c.has("symbol") && (c.spells("last price $", "price paid $", "day's gain $", "qty #") || c.spells("value $") && c.has("lastprice", "totalgain"))
		},
		aliases:     map[string]datafile.Column{"value": datafile.ValueColumn},
		listsTrades: func(c headerClues) bool { return c.has("transactiontype", "activitytype") },
		listsLots:   true, pricesAreTrades: true,
		currency: "USD", dateOrder: quantity.MonthFirst,
	}, {
		name: "Vanguard",
		matches: func(c headerClues) bool {
			return c.has("symbol") && c.has("shares") && (c.has("investmentname") || c.has("shareprice") && c.has("totalvalue"))
		},
		aliases:     map[string]datafile.Column{"investmentname": datafile.DescriptionColumn, "shareprice": datafile.PriceColumn, "totalvalue": datafile.ValueColumn},
		listsTrades: func(c headerClues) bool { return c.has("tradedate", "transactiontype") },
		currency:    "USD", dateOrder: quantity.MonthFirst,
	}, {
		name:     "thinkorswim",
		currency: "USD", dateOrder: quantity.MonthFirst,
		matches: func(c headerClues) bool {
			return c.has("instrument") && c.has("qty", "quantity") && !c.has("symbol", "underlying", "strike") &&
				(c.titled("Position Statement") || c.has("days", "tradeprice", "mrkchng", "netliq", "bpeffect", "plopen", "plday"))
		},
		titles:  []accountTitle{{"Position Statement for ", " on "}},
		readRow: (*positionReader).readGroupedRow,
	}, {
		name:     "thinkorswim statement",
		currency: "USD", dateOrder: quantity.MonthFirst,
		matches: func(c headerClues) bool {
			return isCashBalanceHeader(c.names) || c.has("symbol") && c.has("qty") && (c.has("poseffect") && c.has("exectime", "timeplaced") || c.has("tradeprice") && (c.has("optioncode", "spc") || c.has("description") && c.has("markvalue")) ||
				c.titled("Account Statement for ") && c.has("tradeprice", "exectime", "timeplaced"))
		},
		titles:        []accountTitle{{"Account Statement for ", " since "}},
		listsTrades:   func(c headerClues) bool { return c.has("poseffect", "exectime", "timeplaced", "miscfees") },
		adjustColumns: useOptionCode,
		readRow:       (*positionReader).readAccountStatementRow,
	}, {
		name: "Interactive Brokers Flex",
		matches: func(c headerClues) bool {
			// Only Flex runs these words together; a plain file may well have "asset_class".
			return c.has("currencyprimary", "levelofdetail", "clientaccountid", "fxratetobase", "conid") ||
				c.spells("assetclass", "markprice", "underlyingsymbol", "positionvalue") && c.has("symbol", "putcall")
		},
		listsTrades:     func(c headerClues) bool { return c.has("tradeprice", "tradedate", "activitycode") },
		envelope:        []string{"BOF", "BOA", "BOS", "EOS", "EOA", "EOF"},
		mayRepeatAsLots: true, hasBareContracts: true,
	}, {
		name: "tastytrade",
		matches: func(c headerClues) bool {
			return c.has("symbol") && (c.has("underlyinglastprice") ||
				c.has("callput") && c.has("type") && (c.has("dte") || c.has("expdate") && c.has("strikeprice") && c.has("account")))
		},
		signsEveryPrice: true, shortDateInName: true,
		currency: "USD", dateOrder: quantity.MonthFirst,
	}, {
		name: "Fidelity",
		matches: func(c headerClues) bool {
			return c.has("symbol") && (c.has("currentvalue") || c.has("accountnumber", "accountname", "accountnamenumber") && c.has("lastprice"))
		},
		cashSuffix:     "**",
		typeIsAccount:  true,
		sharesGoByRoot: true,
		currency:       "USD", dateOrder: quantity.MonthFirst,
	}, {
		name: "Schwab",
		matches: func(c headerClues) bool {
			return c.has("symbol") && (c.titled("Positions for ") || c.has("qtyquantity", "mktvalmarketvalue") ||
				c.has("description") && c.has("marketvalue") && c.has("securitytype", "assettype", "costbasis"))
		},
		titles:        []accountTitle{{oneAccountTitle, " as of "}, {"Positions for ", " as of "}},
		endsWithTotal: func(title string) bool { return title != "" },
		headsAccounts: true,
		currency:      "USD", dateOrder: quantity.MonthFirst,
	}}
}

// oneAccountTitle starts the title of an export in which no accounts are stacked.
const oneAccountTitle = "Positions for account "
