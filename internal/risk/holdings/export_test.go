package holdings

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"testing"

	gocmp "github.com/google/go-cmp/cmp"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/market/symbol"
	"github.com/greekplot/greekplot/internal/testkit"
)

// exportCase is an export, loaded in the market that it states itself.
type exportCase struct {
	name, text string // with no text, name is a file of testdata/exports
	options    datafile.Options
	want       []string
	stated     string // the date, then each underlying's spot, currency and rate
	sums       string
	warnings   []string
	skipped    []string
}

func (c exportCase) content(t testing.TB) string {
	if c.text == "" {
		return sample(t, "exports/"+c.name)
	}
	return c.text
}

func ignoring(symbols ...string) (options datafile.Options) {
	for _, symbol := range symbols {
		options.Ignore = append(options.Ignore, datafile.Name{Text: symbol})
	}
	return options
}

func describeStated(e Export) string {
	var parts []string
	if e.Date != 0 {
		parts = append(parts, e.Date.String())
	}
	for _, u := range e.Underlyings {
		parts = append(parts, strings.Join(strings.Fields(fmt.Sprintf("%s %g %s %.6g", u.Name, u.Spot, u.Currency, u.FX)), " "))
	}
	return strings.Join(parts, "; ")
}

func describeSums(r Reconciliation) string {
	if !r.HasValues {
		return "none"
	}
	text := fmt.Sprintf("%s %.2f cash %.2f", r.Currency, r.Positions, r.Cash)
	for _, p := range r.PassedOver {
		text += fmt.Sprintf(", %s %s %.2f", p.Reason, p.Name, p.Value)
	}
	if r.HasTotal {
		text += fmt.Sprintf(", total %.2f", r.Total)
	}
	if r.Unreconciled() {
		text += fmt.Sprintf(", off by %.2f", r.Difference())
	}
	return strings.TrimSpace(text)
}

func marketOf(e Export) string {
	text := "underlying,spot,rate,currency,fx,asset\n"
	for _, u := range e.Underlyings {
		asset := "stock"
		if u.IsFuture {
			asset = "future"
		}
		text += fmt.Sprintf("%s,%g,0,%s,%g,%s\n", u.Name, cmp.Or(u.Spot, 1), u.Currency, cmp.Or(u.FX, 1), asset)
	}
	return text
}

func TestExports(t *testing.T) {
	for _, c := range exportCases {
		t.Run(c.name, func(t *testing.T) {
			text := c.content(t)
			surveyed, err := Survey(t.Context(), []datafile.Path{write(t, t.TempDir(), "p.csv", text)}, c.options)
			if err != nil || len(surveyed) != 1 {
				t.Fatal(surveyed, err)
			}
			if got := describeStated(surveyed[0]); got != c.stated {
				t.Errorf("states %q, want %q", got, c.stated)
			}
			c.options.SkipBadRows, c.options.Currency = true, surveyed[0].BaseCurrency
			if c.options.Currency == "" && strings.Contains(c.stated, "USD 0.8") {
				c.options.Currency = "CHF"
			}
			s, problems := load(t, text, marketOf(surveyed[0]), c.options)
			if problems != "" {
				t.Fatal(problems)
			}
			if diff := gocmp.Diff(c.want, describeAll(s)); diff != "" {
				t.Errorf("positions (-want +got):\n%s", diff)
			}
			if got := describeSums(s.Exports[0].Reconciliation); got != c.sums {
				t.Errorf("sums are %q, want %q", got, c.sums)
			}
			testkit.Lines(t, s.Warnings.Error(), c.warnings)
			testkit.Lines(t, s.Skipped.Error(), c.skipped)
		})
	}
}

func TestOlderLayoutsStateTheirDayAndReconcile(t *testing.T) {
	for name, want := range map[string]string{
		"plain.csv":          "0 -239464.00 cash 0.00",
		"schwab.csv":         "1 USD -239464.00 cash 5000.00, total -234464.00",
		"fidelity.csv":       "1 USD -239464.00 cash 5000.00",
		"ibkr-flex.csv":      "0 USD -239464.00 cash 0.00",
		"ibkr-statement.csv": "1 USD -239464.00 cash 0.00, total -239464.00",
		"tastytrade.csv":     "0 USD -239464.00 cash 0.00",
		"thinkorswim.csv":    "1 USD -239464.00 cash 0.00",
	} {
		s, _ := load(t, sample(t, name), sample(t, "market.csv"), datafile.Options{})
		e := s.Exports[0]
		isDated := want[0] == '1'
		if got := describeSums(e.Reconciliation); got != want[2:] || isDated != (e.Date == asOf) || e.Underlyings[2].Spot != 484.31 {
			t.Errorf("%s: sums are %q and it states %s", name, got, describeStated(e))
		}
	}
}

func TestDates(t *testing.T) {
	const tastytrade, plain = "Symbol,Quantity,Underlying Last Price\nACME,1,50\n", "symbol,quantity\nACME,1\n"
	const fidelity = "Symbol,Quantity,Current Value\nACME,1,50\n\nDate downloaded "
	for _, c := range []struct {
		name, text   string
		want, inFile Date
	}{
		{"Portfolio_Positions_Dec-18-2026.csv", plain, asOf, 0},
		{"Individual-Positions-2026-12-18-161500.csv", plain, asOf, 0},
		{"portfolio.20261218.csv", plain, asOf, 0},
		{"tastytrade_positions_x0001_261218.csv", tastytrade, asOf, 0},
		{"account_261218.csv", plain, 0, 0},
		{"03-04-2027.csv", plain, 0, 0},
		{"2026-12-01.csv", "Book as of 17 Dec 2026\n" + plain, asOf - 1, asOf - 1},
		{"p.csv", "symbol,quantity,as of,trade date\nACME,1,2026-12-18,2026-01-05\n", asOf, asOf},
		{"overnight.csv", "Generated 2026-12-21 02:00\n" + plain, asOf + 3, asOf},
		{"saturday.csv", fidelity + "Dec-19-2026 11:15 a.m ET\n", asOf, asOf},
		{"monday-early.csv", fidelity + "12/21/2026 7:15 AM ET\n", asOf + 3, asOf},
		{"monday.csv", fidelity + "12/21/2026 11:15 AM ET\n", asOf + 3, asOf + 3},
	} {
		dir := t.TempDir()
		s, err := Load(t.Context(), Source{AsOf: asOf, Positions: []datafile.Path{write(t, dir, c.name, c.text)}, Market: write(t, dir, "m.csv", "underlying,spot\nACME,50\n")}, datafile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got, inFile := s.Exports[0].Date, s.Files[0].Date; got != c.want || inFile != c.inFile {
			t.Errorf("%s is of %s and shows %s, want %s and %s", c.name, got, inFile, c.want, c.inFile)
		}
	}
}

func TestPricesInTicks(t *testing.T) {
	for _, c := range []struct {
		text, future string
		isOption     bool
		want         float64
	}{{"450'2", "/ZCH7", false, 450.25}, {"110'165", "/ZNH7", false, 110 + 16.5/32}, {"104'012", "/ZT", false, 104 + 1.25/32},
		{`-0"25`, "/ZBH7", true, -25.0 / 64}, {"1'10", "/ZNH7", true, 1 + 10.0/64}} {
		if got, ok := parseTicks(c.text, c.future, c.isOption); !ok || math.Abs(got-c.want) > 1e-12 {
			t.Errorf("%s of %s is %g, want %g", c.text, c.future, got, c.want)
		}
	}
}

func TestRulesForEveryFile(t *testing.T) {
	const options = "symbol,quantity\nSPX   281215P07000000,-1\nACME  281215P00060000,-1\n"
	const flex = "<FlexQueryResponse>%s</FlexQueryResponse>"
	listed := []string{"-1×100 SPX put 7000 2028-12-15 european", "-1×100 ACME put 60 2028-12-15 american"}
	run(t, []scenario{
		{name: "listed exercise", positions: options, options: datafile.Options{ListedExercise: true}, want: listed},
		{name: "European by default", positions: options, want: []string{listed[0], "-1×100 ACME put 60 2028-12-15 european"},
			warnings: []string{`p.csv:3: options on "ACME" are valued as european, but listed ones are american`}},
		{name: "American throughout", positions: options, options: datafile.Options{HasExercise: true, Exercise: bsm.American},
			want: []string{"-1×100 SPX put 7000 2028-12-15 american", listed[1]}, warnings: []string{`p.csv:2: options on "SPX" are valued as american`}},
		{name: "a mark of 0 gives way to a vol", positions: "symbol,quantity,price\nACME  270319C00085000,-1,0.00\nBOLT  270319C00900000,1,0\nACME,5,0\n",
			want: []string{"-1×100 ACME call 85 2027-03-19 european", "1×100 BOLT call 900 2027-03-19 european @0", "5×1 ACME stock"}},
		{name: "repeated ids", positions: "id,book,symbol,quantity\nB,Rates,ACME,1\nA,rates,ACME,2\nB,Rates,ACME,3\n",
			want:     []string{"Rates: 1×1 ACME stock", "rates: 2×1 ACME stock", "Rates: 3×1 ACME stock"},
			warnings: []string{`p.csv:4: the id "B" is also on line 2`}},
		{name: "an expired row that has a value", positions: "symbol,quantity,price\nACME  261211C00045000,1,5\n", problems: []string{"expired on 2026-12-11"}},
		{name: "the market sets a contract's size", positions: "Symbol,Quantity,Underlying Last Price,Mark\n/ESH7,1,6000,6000\n./QQH7 QQF7 270115C10,1,9,2\n",
			market: "underlying,spot,rate,asset,multiplier\nES,6000,0,future,25\n/QQH7,9,0,future,7\n",
			want:   []string{"1×25 ES future @6000", "1×7 /QQH7 call 10 2027-01-15 american @2"}},
		{name: "trades alone", positions: "Trade Date,Investment Name,Symbol,Shares\n2026-01-05,ACME CORP,ACME,5\n", problems: []string{"p.csv:1: this table lists trades"}},
		{name: "an unknown header is quoted", positions: "Titel,Stück,,Kurs\nACME,100,USD,50,5000\n", problems: []string{`p.csv:1: no "underlying" column among "Titel"`, "p.csv:1: "}},
		{name: "XML with entities", positions: `<!DOCTYPE r [<!ENTITY a "b">]>` + fmt.Sprintf(flex, "&a;"), problems: []string{"declares a document type or entities"}},
		{name: "XML nested deeply", positions: fmt.Sprintf(flex, strings.Repeat("<a>", 200)), problems: []string{"nested over 100 deep"}},
		{name: "XML cut off", positions: "<FlexQueryResponse>\n<OpenPositions>\n<OpenPosition symbol=\"ACME\" position=\"1\"/>", problems: []string{"line 3: unexpected EOF"}},
		{name: "XML with no positions section", positions: fmt.Sprintf(flex, "<Trades/>"), problems: []string{"has no OpenPositions"}},
		{name: "XML of an empty account", positions: fmt.Sprintf(flex, "<OpenPositions/>")},
		{name: "XML in a code page", positions: `<?xml version="1.0" encoding="windows-1251"?>` +
			fmt.Sprintf(flex, "<OpenPositions><OpenPosition accountId=\"\xc4\xee\xec\" symbol=\"ACME\" position=\"1\" conid=\"1\"/></OpenPositions>"), want: []string{"Дом: 1×1 ACME stock"}},
	})
}

func TestSettlement(t *testing.T) {
	s, _ := load(t, "symbol,quantity,settlement\nACME270115C55,1,Cash\nSPX270115C6000,1,physical\nACME270115C60,1,T+1\n", usualMarket, datafile.Options{})
	for i, want := range []Settlement{CashSettled, PhysicallySettled, UsualSettlement} {
		if got := s.Positions[i].Settlement; got != want {
			t.Errorf("row %d settles as %q, want %q", i+2, got, want)
		}
	}
	testkit.Lines(t, s.Warnings.Error(), []string{`settlement "T+1" is not read`})
}

func TestMonthlyIndianExpiry(t *testing.T) {
	for _, c := range []struct {
		root string
		want Date
	}{{"NIFTY", quantity.DateOf(2025, 8, 28)}, {"NIFTY", quantity.DateOf(2025, 9, 30)}, {"SENSEX", quantity.DateOf(2026, 12, 31)}} {
		if got, _ := symbol.ParseIndian(c.root + strings.ToUpper(c.want.Time().Format("06Jan")) + "FUT"); got.Expiry != c.want {
			t.Errorf("%s expires on %s, want %s", c.root, got.Expiry, c.want)
		}
	}
}
