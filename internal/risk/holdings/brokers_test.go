package holdings

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
)

var samples = []struct {
	name    string
	layout  string
	nonData datafile.RowCounts
}{
	{"plain.csv", "plain", datafile.RowCounts{Text: 1}},
	{"schwab.csv", "Schwab", datafile.RowCounts{Text: 2, Cash: 1, Totals: 1}},
	{"fidelity.csv", "Fidelity", datafile.RowCounts{Text: 3, Cash: 1}},
	{"ibkr-flex.csv", "Interactive Brokers Flex", datafile.RowCounts{Text: 1, Lots: 12}},
	{"ibkr-statement.csv", "Interactive Brokers statement", datafile.RowCounts{Text: 9, Totals: 2}},
	{"tastytrade.csv", "tastytrade", datafile.RowCounts{Text: 1}},
	{"thinkorswim.csv", "thinkorswim", datafile.RowCounts{Text: 3, Totals: 5}},
}

func TestEveryLayoutGivesThePlainBook(t *testing.T) {
	market := sample(t, "market.csv")
	plain, _ := load(t, sample(t, "plain.csv"), market, datafile.Options{})
	want := describeAll(plain)
	if len(want) != 12 || want[1] != "-2×100 BOLT call 240 2027-12-10 american @51.62" {
		t.Fatalf("plain.csv gives %q", want)
	}
	slices.Sort(want)
	for _, c := range samples {
		t.Run(c.name, func(t *testing.T) {
			s, problems := load(t, sample(t, c.name), market, datafile.Options{})
			if problems != "" {
				t.Fatal(problems)
			}
			if diff := cmp.Diff(want, slices.Sorted(slices.Values(describeAll(s)))); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
			if f := s.Files[0]; f.Layout != c.layout || f.NonData != c.nonData || f.Used != 12 || len(s.Warnings) > 0 {
				t.Errorf("got %+v with warnings %v", f, s.Warnings)
			}
		})
	}
}

// A file cut off inside a row is refused, or warned of, or has lost no part of
// what it still lists.
func TestNoCutMisreadsAPosition(t *testing.T) {
	market := sample(t, "market.csv")
	for _, c := range samples[1:] {
		text := sample(t, c.name)
		whole, _ := load(t, text, market, datafile.Options{})
		want := describeAll(whole)
		for cut := len(text) / 2; cut < len(text); cut += 3 {
			s, _ := load(t, text[:cut], market, datafile.Options{})
			if s == nil || len(s.Warnings) > 0 {
				continue
			}
			lastLine := 1 + len(slices.DeleteFunc([]byte(text[:cut-1]), func(c byte) bool { return c != '\n' }))
			listed := len(slices.DeleteFunc(slices.Clone(whole.Positions), func(p Position) bool { return int(p.Line) > lastLine }))
			if got := describeAll(s); !slices.Equal(got, want[:listed]) {
				t.Errorf("%s cut after %q gives %q", c.name, text[cut-30:cut], got)
			}
		}
	}
}

const flexHeader = "ClientAccountID,CurrencyPrimary,AssetClass,Symbol,UnderlyingSymbol,Multiplier,Strike,Expiry,Put/Call,Quantity,MarkPrice,LevelOfDetail\n"

func TestRealExports(t *testing.T) {
	run(t, []scenario{{
		name: "Schwab with older headers and stacked accounts",
		positions: `"Positions for All-Accounts as of 09:13 PM ET, 12/18/2026"

"Joint ...111"
"Symbol","Description","Quantity","Price","Price Change %","Market Value","Security Type"
"BRK/B","BERKSHIRE","1,200.5","$480.00","1%","$576,240.00","Equity"
"SWVXX","PRIME MONEY","900","$1.00","0%","$900.00","Cash and Money Market"
"Account Total","--","--","--","--","$577,140.00","--"

"Roth ...222"
"Symbol","Description","Quantity","Price","Price Change %","Market Value","Security Type"
"SPXW 01/05/2027 6000.00 P","PUT S&P 500","-1","$50.00","1%","-$5,000.00","Option"
"BRKB 01/15/2027 500.00 C","CALL BERKSHIRE","2","$3.00","1%","$600.00","Option"
"Cash & Money Market","--","--","--","--","$5.00","--"
"Account Total","--","--","--","--","-$4,395.00","--"
`,
		want: []string{"Joint ...111: 1200.5×1 BRK.B stock @480", "Roth ...222: -1×100 SPX put 6000 2027-01-05 european @50",
			"Roth ...222: 2×100 BRK.B call 500 2027-01-15 american @3"},
	}, {
		name: "Schwab with a bond",
		positions: `Symbol,Description,Qty (Quantity),Price,Asset Type
912828YK0,US TREASURY,1000,99.1,Fixed Income
`,
		problems: []string{`p.csv:2:5: "912828YK0" is of type "Fixed Income"`},
	}, {
		name: "Schwab without its total, with an adjusted contract",
		positions: `"Positions for account A as of 04:15 PM ET, 2026/12/18"
Symbol,Qty (Quantity),Price,Mkt Val (Market Value)
ACME 01/15/2027 55.00 C,2,3.00,$900.00
`,
		options:  datafile.Options{Exercise: bsm.European, HasExercise: true},
		want:     []string{"A: 2×100 ACME call 55 2027-01-15 european @3"},
		warnings: []string{"cut off", "is 900.00, but quantity 2 × multiplier 100 × price 3 is 600.00"},
	}, {
		name: "Fidelity with shares in a cash account and trailing commas",
		positions: `Account Number,Account Name,Symbol,Description,Quantity,Last Price,Current Value,Type
Z1,Own,FCASH**,HELD IN FCASH,100,$1.00,$100.00,Cash,
Z1,Own,NA,NANO LABS,10.125,$100.00,$1012.50,Cash,
Z2,Own,Pending activity,,,,-$25.00,,
Z2,Own, -ACME270115C55.5,ACME JAN 15 2027 $55.50 CALL,1,$2.00,$200.00,Cash,

"The data is for your use only, and is not a statement."
`,
		want: []string{"Z1: 10.125×1 NA stock @100", "Z2: 1×100 ACME call 55.5 2027-01-15 american @2"},
	}, {
		name:      "Fidelity with a class of shares",
		positions: "Symbol,Quantity,Current Value,Type\nBRKB,-2,-$960.00,Short\n",
		want:      []string{"-2×1 BRK.B stock @480"},
	}, {
		name:      "Fidelity with a short holding that lost its sign",
		positions: "Symbol,Quantity,Current Value,Type\nACME,2,$100.00,Short\n",
		problems:  []string{"p.csv:2:4: the holding is of type Short"},
	}, {
		name: "Fidelity with a bond and a holding without quantity",
		positions: `Account Number,Symbol,Description,Quantity,Last Price,Current Value,Type
Z1,912828YK0,TREASURY NOTE,1000,$99.10,$991.00,Cash
Z1,ACME,ACME INC,,,$500.00,Cash
`,
		problems: []string{`p.csv:2:2: "912828YK0" ("TREASURY NOTE")`, "p.csv:3:4: the row has no quantity"},
	}, {
		name: "Flex with currencies, futures and lots that have no summary",
		positions: flexHeader + `U1,USD,STK,ACME,,1,,,,60,50,LOT
U1,EUR,STK,SAP,,1,,,,5,200,LOT
U1,EUR,STK,SAP,,1,,,,5,200,SUMMARY
U1,USD,FUT,ESH7,ES,50,,20270319,,-1,6000,SUMMARY
U1,USD,FOP,ESH7 C6100,ES,50,6100,20270319,C,1,80,SUMMARY
` + flexHeader + `U2,USD,STK,BRK B,,1,,,,3,480,SUMMARY
U2,USD,STK,ACME,,1,,,,40,50,LOT
`,
		options: datafile.Options{Currency: "usd"},
		want: []string{"U1: 60×1 ACME stock @50", "U1: 5×1 SAP stock @200", "U1: -1×50 ES future @6000",
			"U1: 1×50 ES call 6100 2027-03-19 american @80", "U2: 3×1 BRK.B stock @480", "U2: 40×1 ACME stock @50"},
	}, {
		name:      "Flex in a currency that the market file does not give",
		positions: flexHeader + "U1,USD,STK,ACME,,1,,,,1,50,SUMMARY\nU1,CAD,STK,NA,,1,,,,1,100,SUMMARY\n",
		problems:  []string{`p.csv:3:2: the holding is in CAD but "NA" is taken to be quoted in USD`},
	}, {
		name:      "Flex with a value and no mark",
		positions: "Symbol,Quantity,PositionValue\nBOLT  270115C00240000,-2,-1050\n",
		want:      []string{"-2×100 BOLT call 240 2027-01-15 american @5.25"},
	}, {
		name:      "Flex with a section of trades",
		positions: "Symbol,AssetClass,Quantity\nACME,STK,5\nSymbol,AssetClass,Quantity,TradePrice\nACME,STK,5,49\n",
		want:      []string{"5×1 ACME stock"},
	}, {
		name: "statement with lots, trades and an account",
		positions: `Statement,Header,Field Name,Field Value
Account Information,Data,Account,U7
Long Open Positions,Header,DataDiscriminator,Asset Category,Currency,Symbol,Open,Quantity,Mult,Close Price,Value
Long Open Positions,Data,Summary,Stocks,USD,ACME,-,"1,500",1,50.5,75750
Long Open Positions,Data,Lot,Stocks,USD,ACME,"2026-07-07, 15:39:46","1,500",,50.5,75750
Long Open Positions,Total,,Stocks,USD,,,,,,75750
Trades,Header,DataDiscriminator,Asset Category,Currency,Symbol,Quantity
Trades,Data,Order,Stocks,USD,BOLT,10
`,
		want: []string{"U7: 1500×1 ACME stock @50.5"},
	}, {
		name:      "statement without positions",
		positions: "Statement,Header,Field Name,Field Value\nStatement,Data,Title,Activity Statement\n",
		problems:  []string{`no "Open Positions" section`},
	}, {
		name: "tastytrade with futures",
		positions: `Account,Symbol,Type,Quantity,Call/Put,DTE,Mark
5W,./ESH7 EW4F7 270122C6000,FUTURES_OPTION,1,Call,35d,80
5W,/ESH7,FUTURE,1,,,6000
`,
		market: usualMarket + "/ESH7,6000,4%,,,,future\n",
		want:   []string{"5W: 1×50 /ESH7 call 6000 2027-01-22 european @80", "5W: 1×50 /ESH7 future @6000"},
	}, {
		name:      "tastytrade with a future of unknown size",
		positions: "Symbol,Quantity,Underlying Last Price\n/QQH7,1,9\n",
		problems:  []string{"p.csv:2:1: the export does not give the contract size"},
	}, {
		name: "thinkorswim with groups, collapsed shares and small contracts",
		positions: `Group "Income"
Instrument,Qty,Days,Trade Price,Mark,Net Liq
NA,+200,,90,100,"$20,000.00"
SPX,,,,,"($5,000.00)"
100 (Quarterlys) 31 MAR 27 [AM] 6000 PUT,-1,103,60,50,"($5,000.00)"
Subtotals:,,,,,"$15,000.00"

Equities and Equity Options
Instrument,Qty,Days,Trade Price,Mark,Net Liq
ACME,,,,,$520.00
TOTAL SE,+10,,1,50,$500.00
10 (Mini) 15 JAN 27 55 CALL,+1,28,1,2,$20.00

Cash & Sweep Vehicle,"$1,000.00"
OVERALL P/L YTD,($5.00)
`,
		want: []string{"200×1 NA stock @100", "-1×100 SPX put 6000 2027-03-31 european @50", "10×1 ACME stock @50", "1×10 ACME call 55 2027-01-15 american @2"},
	}, {
		name: "thinkorswim with rows that cannot be placed",
		positions: `Instrument,Qty,Days,Mark,Net Liq
100 15 JAN 27 55 CALL,1,28,2,$200.00
BOLT,,,,$900.00
ACME,,,,$700.00
ACME INC COM,10,,50,$500.00
100/10 15 JAN 27 55 CALL,1,28,2,$200.00
BOLT INC COM,1,,240,$240.00
`,
		problems: []string{"p.csv:2:1: ", `p.csv:3:2: "BOLT" has no quantity and no rows below it`, "p.csv:6:1: ", "p.csv:7:1: "},
	}})
}
