package riskreport_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/output"
	"github.com/greekplot/greekplot/internal/run"
	"github.com/greekplot/greekplot/internal/scenario"
	"github.com/greekplot/greekplot/internal/testkit"
)

func produce(t *testing.T, path string) (pages []string, files map[string][]byte) {
	t.Helper()
	s, err := scenario.Load(path, nil)
	if err != nil {
		t.Fatal(err)
	}
	job, err := run.Prepare(t.Context(), s, run.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var memory output.Memory
	outcome, err := job.Produce(t.Context(), &memory)
	if err != nil {
		t.Fatal(err)
	}
	for i, page := range outcome.Report.Pages() {
		for _, fault := range page.Collisions(20, 1.2) {
			t.Errorf("page %d: %s", i+1, fault)
		}
		pages = append(pages, strings.Join(page.Texts(), " "))
	}
	if len(pages) > 25 {
		t.Errorf("there are %d pages", len(pages))
	}
	return pages, memory.Files
}

func wantAll(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%q is missing from: %.1500s", want, text)
		}
	}
}

// invented writes a book of so many positions, in up to 300 underlyings and books.
func invented(t *testing.T, positions int, name, extraRows, settings string) string {
	folder := t.TempDir()
	var held, market strings.Builder
	held.WriteString("id,book,underlying,type,strike,expiry,quantity,vol\n")
	market.WriteString("underlying,spot,rate,beta\n")
	for i := range positions {
		fmt.Fprintf(&held, "%s%d,%[1]s%[3]d,%[1]s%[3]d,%s,%d,2026-12-%d,%d,0.3\n", name, i, i%300, []string{"call", "put"}[i/7%2], 90+i%21, 19+i%12, cmp.Or(i%9-5, 4)*1000)
	}
	for i := range 300 {
		fmt.Fprintf(&market, "%s%d,100,0.04,1.1\n", name, i)
	}
	testkit.Write(t, filepath.Join(folder, "p.csv"), []byte(held.String()+extraRows))
	testkit.Write(t, filepath.Join(folder, "m.csv"), []byte(market.String()))
	return testkit.Write(t, filepath.Join(folder, "s.yaml"), []byte("report: {page: letter}\nbook:\n  as_of: 2026-12-18\n  positions: p.csv\n  market: m.csv\n"+settings))
}

func TestReportAgreesWithTheSummaryToTheCent(t *testing.T) {
	pages, files := produce(t, "../../../scenarios/desk.yaml")
	var summary struct {
		Totals, Explain map[string]float64
		VaR             []struct{ VaR, Shortfall float64 }
		Inputs          []struct{ SHA256 string }
	}
	if err := json.Unmarshal(files["summary.json"], &summary); err != nil || len(summary.Totals) != 10 || len(summary.VaR) != 2 {
		t.Fatalf("%+v, %v", summary, err)
	}
	wantAll(t, pages[0], "18 December 2026", "All limits are met", "invented")
	for _, total := range summary.Totals {
		wantAll(t, pages[0], words.Fixed(total, 2))
	}
	all := strings.Join(pages, " ")
	for _, part := range summary.Explain {
		wantAll(t, all, words.Fixed(part, 0))
	}
	for _, input := range summary.Inputs {
		wantAll(t, all, input.SHA256)
	}
	wantAll(t, all, words.Fixed(summary.Explain["total"], 2), words.Fixed(summary.VaR[0].VaR, 2), words.Fixed(summary.VaR[1].Shortfall, 2), "at-the-money vol", "Likely assignments")
}

func TestFirstPageSaysWhatVaRLacks(t *testing.T) {
	path := invented(t, 1, "N", "far,,N0,call,100,2028-12-15,-100000,0.3\n", "  history: c.csv\n  limits: [{measure: shortfall, max: 1e12}]\n")
	testkit.Write(t, filepath.Join(filepath.Dir(path), "c.csv"), []byte("date,N0\n2026-12-17,100.1\n2026-12-18,100\n"))
	pages, files := produce(t, path)
	wantAll(t, pages[0], "spots only", "lacks past moves in the vol of N0", "1 LIMIT NOT CHECKED", "UNKNOWN")
	wantAll(t, string(files["summary.json"]), `"material": true`, `"unknown": "`, `"breached": true`)
}

func TestReconciliationAndSources(t *testing.T) {
	folder := t.TempDir()
	testkit.Write(t, filepath.Join(folder, "p.csv"), []byte(`"Positions for account Example ...000 as of 04:15 PM ET, 2026/12/18"
Symbol,Description,Qty (Quantity),Price,Mkt Val (Market Value),Asset Type
ACME,ACME INC,100,50,5000,Equity
ODD,ODD INC,7,10,70,Equity
Cash & Cash Investments,--,--,--,300,Cash and Money Market
Account Total,--,--,--,6570,--
`))
	pages, _ := produce(t, testkit.Write(t, filepath.Join(folder, "s.yaml"), []byte("book: {positions: p.csv, ignore: ODD, rate: 4%}")))
	wantAll(t, pages[0], "NOT RECONCILED", "5,000.00", "300.00", "70.00", "6,570.00", "+1,200.00", "The total has more than the rows", "ODD (ignored)")
	wantAll(t, strings.Join(pages, " "), "share’s mark, p.csv:3", "4.000%", "setting")
}

func TestAnySizeOfBook(t *testing.T) {
	for positions, want := range map[int]string{0: "The book has no positions", 1: "1 position", 200: "200 positions", 100_000: "100,000 positions"} {
		pages, _ := produce(t, invented(t, positions, "N", "", ""))
		wantAll(t, pages[0], want)
	}
}

func TestFirstPageHoldsEveryAlarm(t *testing.T) {
	name := "$x$ <b> 漢 " + strings.Repeat("A very long name ", 12) + strings.Repeat("W", 200)
	pages, _ := produce(t, invented(t, 600, name, strings.Repeat("id,,"+name+"1,call,high,2027-01-01,1,0.3\n", 500), `  skip_bad_rows: true
  previous: {as_of: 2026-12-01, positions: p.csv, market: m.csv}
  limits: [{measure: market_value, max_abs: 1e15}, {measure: cash_delta, per: underlying, max_abs: 1}]
  stress: {vol_tenor: 30d, named: [{name: "`+name+`", spot: -90%, skew: 1%, underlyings: {"`+name+`2": {spot: -99%, vol: 0%}}}]}
`))
	wantAll(t, pages[0], "STALE DATA", "17 days before `as_of`", "LIMITS BREACHED", "ROWS SKIPPED", "BREACH", "p.csv line 602, 603", "$x$ <b> 漢", "The lowest P&L", "more are listed under “Skipped rows")
}

func TestStressGridKeepsToOnePage(t *testing.T) {
	for names := 1; names <= 9; names += 2 {
		pages, _ := produce(t, invented(t, names, "N", "", "  stress: {spot: [-44%, -40%, -36%, -32%, -28%, -24%, -20%, -16%, -12%, -8%, -4%, 0%, 4%, 8%, 12%, 16%, 20%, 24%, 28%, 32%, 36%, 40%, 44%]}\n"))
		at := slices.IndexFunc(pages, func(page string) bool { return strings.Contains(page, "−44%") })
		wantAll(t, pages[at], "P&L over spot and volatility", "+36%", "+44%")
	}
}

func TestFuturesAreNamedByTheirMonth(t *testing.T) {
	pages, _ := produce(t, invented(t, 0, "N", "f,,N2,future,,2027-03-19,1,\n", ""))
	wantAll(t, strings.Join(pages, " "), "N2 19 Mar 2027 future")
}
