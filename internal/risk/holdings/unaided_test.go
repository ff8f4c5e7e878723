package holdings

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/testkit"
)

func loadUnaided(t *testing.T, text string, options datafile.Options) (*Snapshot, string) {
	t.Helper()
	dir := t.TempDir()
	s, err := Load(t.Context(), Source{Positions: []datafile.Path{write(t, dir, "2026-12-18.csv", text)}}, options)
	return s, messages(t, err, dir)
}

const (
	flexColumns = "ClientAccountID,CurrencyPrimary,FXRateToBase,AssetClass,Symbol,UnderlyingSymbol,Multiplier,Strike,Expiry,Put/Call,Quantity,MarkPrice\n"
	noRate      = "no file gives an interest rate"
)

func TestExportsUnaided(t *testing.T) {
	esAndPut := []string{"1×50 /ESH7 future @6000", "-1×50 /ESH7 put 5800 2027-01-15 european @50"}
	for name, c := range map[string]struct {
		text           string
		want, warnings []string
	}{
		"Flex futures beside a share of the root's name": {flexColumns + "U1,USD,1,STK,ES,ES,1,,,,10,60\nU1,USD,1,FUT,ESH7,ES,50,,20270319,,1,6000\n" +
			"U1,USD,1,FOP,EW3F7 P5800,ESH7,50,5800,20270115,P,-1,50\nU1,USD,1,FUT,ESM7,ES,50,,20270617,,-1,6050\n",
			slices.Concat([]string{"10×1 ES stock @60"}, esAndPut, []string{"-1×50 /ESM7 future @6050"}), []string{noRate}},
		"Flex share with a venue's letter": {flexColumns + "U1,EUR,1,STK,BOLTd,BOLT,1,,,,10,60\nU1,EUR,1,OPT,C BOLT 20270115 60 M,BOLTd,100,60,20270115,C,-1,2\n",
			[]string{"10×1 BOLT stock @60", "-1×100 BOLT call 60 2027-01-15 american @2"}, []string{noRate}},
		"Flex adjusted option": {flexColumns + "U1,USD,1,STK,ACME,,1,,,,10,50\nU1,USD,1,OPT,ACME1 270115C00055000,ACME,100,55,20270115,C,-1,1\n",
			[]string{"10×1 ACME stock @50", "-1×100 ACME call 55 2027-01-15 american @1"}, []string{noRate, `"ACME1" is an adjusted option`}},
		"statement": {"Open Positions,Header,DataDiscriminator,Asset Category,Currency,Symbol,Quantity,Mult,Close Price\n" +
			"Open Positions,Data,Summary,Futures,USD,ESH7,1,50,6000\nOpen Positions,Data,Summary,Options On Futures,USD,ES 15JAN27 5800 P,-1,50,50\nOpen Positions,Total,,,USD,,,,\n",
			esAndPut, []string{noRate}},
		"workstation": {"Financial Instrument,Position,Market Price,Average Price,Security Type\nES Mar19'27 @CME,1,6000,1,FUT\n" +
			"ES FOP (EW3) Jan15’27 5800 PUT @CME,-1,50,1,FOP\n\nCash Balances\nCurrency,Amount\nUSD,1000\n", esAndPut, []string{noRate}},
		"thinkorswim statement": {strings.Replace(sample(t, "exports/thinkorswim-statement.csv"), "1000.00\n", "1000.00\n"+strings.Repeat("12/18/26,10:00:00,TRD,1,A trade,,,0.00,1000.00\n", 300), 1),
			slices.Concat([]string{"100×1 ACME stock @50", "-1×100 ACME call 55 2027-01-15 american @1.2"}, esAndPut), []string{noRate}},
		"a plan's funds below the trades": {"Account Number,Investment Name,Symbol,Shares,Share Price,Total Value\n1,ACME INC,ACME,10,50,500\n\n" +
			"Account Number,Trade Date,Transaction Type,Investment Name,Symbol,Shares,Share Price\n1,2026-12-01,Buy,ACME INC,ACME,10,49\n\n" +
			"Plan Number,Fund Name,Shares,Price,Total Value\n9,Target 2050,1000,60,60000\n\nPlan Number,Trade Date,Fund Name,Shares,Price\n",
			[]string{"10×1 ACME stock @50"}, []string{":7: the table that starts here"}},
	} {
		t.Run(name, func(t *testing.T) {
			s, problems := loadUnaided(t, c.text, datafile.Options{})
			if problems != "" {
				t.Fatal(problems)
			}
			if got := describeAll(s); !slices.Equal(got, c.want) || s.Exports[0].Reconciliation.Unreconciled() {
				t.Errorf("got %q, want %q; sums %s", got, c.want, describeSums(s.Exports[0].Reconciliation))
			}
			testkit.Lines(t, s.Warnings.Error(), c.warnings)
		})
	}
}

func TestAdviceToIgnoreWorksAsWritten(t *testing.T) {
	const export = "Symbol,Description,Qty (Quantity),Price,Market Value,Security Type\nACME,ACME INC,10,50,500,Equity\n" +
		"999999AB1,A NOTE,1000,99,990,Fixed Income\nnull,\"BILL, DUE: 2027\",1000,99,990,\n,POOLED TRUST,5,20,100,\n" +
		"ACME1 01/15/2027 55.00 C,CALL,1,1,100,Option\nACME 12/11/2026 55.00 C,CALL,1,0.01,1,Option\n"
	_, problems := loadUnaided(t, export, datafile.Options{})
	var names []string
	for _, m := range regexp.MustCompile("`ignore: \\[([^,:]+)]`").FindAllStringSubmatch(problems, -1) {
		names = append(names, m[1])
	}
	s, problems := loadUnaided(t, export, ignoring(names...))
	if problems != "" || len(names) != 5 {
		t.Fatalf("ignoring %q gives %s", names, problems)
	}
	if sums := describeSums(s.Exports[0].Reconciliation); len(s.Positions) != 1 || !strings.Contains(sums, "ignored BILL, DUE: 2027 990.00") {
		t.Errorf("got %q and %s", describeAll(s), sums)
	}
}

func TestAnAdjustedOptionTakesItsOwnMarketRow(t *testing.T) {
	run(t, []scenario{{positions: flexColumns + "U1,USD,1,OPT,ACME1 270115C00055000,ACME,100,55,20270115,C,-1,1\n",
		market: "underlying,spot,rate\nACME,500,4%\nACME1,50,4%\n", want: []string{"U1: -1×100 ACME1 call 55 2027-01-15 american @1"}}})
}

func TestStylesAtCME(t *testing.T) {
	for option, want := range map[string]bool{
		"/ESH7 2027-01-15": true, "/ESH7 2027-03-12": true, "/ESH7 2027-03-19": false, "/ESM7 2027-03-19": true, "/ESM7 2027-03-31": true,
		"/MNQM7 2027-06-17": false, "ES 2026-12-18": false, "ES 2026-12-31": true, "/6EH7 2027-03-05": true, "/CLG7 2027-01-14": false,
	} {
		future, day, _ := strings.Cut(option, " ")
		if expiry, _ := quantity.ParseDate(day, quantity.UnknownOrder); isEuropeanAtCME(future, expiry) != want {
			t.Errorf("%s: European is not %t", option, want)
		}
	}
}
