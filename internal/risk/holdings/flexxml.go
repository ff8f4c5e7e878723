package holdings

import (
	"slices"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

// flexXML makes a Flex query in XML the table that it is in CSV.
var flexXML = &table.XMLShape{
	Root: "FlexQueryResponse", Record: "OpenPosition",
	Inherited: []string{"accountId", "toDate"},
	Kept:      []string{"FlexQueryResponse", "FlexStatement", "AccountInformation", "OpenPositions", "CashReportCurrency", "EquitySummaryByReportDateInBase"},
	Columns:   []string{"symbol", "position", "conid"},
}

// readFlexElements takes what stands beside the positions: the date, the base
// currency, and each account's cash and value.
func (r *positionReader) readFlexElements(elements []table.Element) {
	if !slices.ContainsFunc(elements, func(e table.Element) bool { return e.Name == "OpenPositions" }) {
		r.Problems.Add(diag.Pos{File: r.file.Path}, "the Flex query has no OpenPositions; add the Open Positions section to it")
	}
	type balances struct {
		cash, securities float64
		hasSummary       bool
	}
	var accounts []string
	latest := map[string]*balances{}
	account := new(balances)
	var summaryPos diag.Pos
	for _, e := range elements {
		pos := diag.Pos{File: r.file.Path, Line: e.Line}
		number := func(name string) float64 { x, _ := parseAmount(e.Attribute(name)); return x }
		switch e.Name {
		case "FlexStatement":
			id := e.Attribute("accountId")
			if latest[id] == nil {
				accounts = append(accounts, id)
			}
			account = new(balances)
			latest[id] = account
			if date, err := quantity.ParseDate(e.Attribute("toDate"), r.Options.DateOrder); err == nil && r.facts.DateSource < DateOfReport {
				r.facts.noteDate(date, DateOfReport)
			}
		case "AccountInformation":
			if currency := e.Attribute("currency"); quantity.IsCurrency(currency) {
				r.facts.BaseCurrency = currency
			}
		case "CashReportCurrency":
			if e.Attribute("currency") == "BASE_SUMMARY" && e.Attribute("endingCash") != "" {
				account.cash = number("endingCash")
			}
		case "EquitySummaryByReportDateInBase": // one for each day, the last day's last
			if e.Attribute("cash") != "" {
				account.cash = number("cash")
			}
			account.securities, summaryPos = number("stock")+number("options"), pos
			account.hasSummary = e.Attribute("stock") != "" && e.Attribute("options") != ""
		}
	}
	total, isComplete := 0.0, len(accounts) > 0 && !r.holdsOtherAssets
	for _, id := range accounts {
		r.ledger.addBalance(amount{"", latest[id].cash})
		total, isComplete = total+latest[id].securities, isComplete && latest[id].hasSummary
	}
	if isComplete && len(r.facts.rates) > 0 {
		r.ledger.closeWith(amount{"", total}, summaryPos)
	}
}
