package riskdata

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/risk/book"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

const header = "id,underlying,type,strike,expiry,quantity\n"

var asOf = quantity.DateOf(2026, 12, 18)

func sourceIn(folder string, date holdings.Date) holdings.Source {
	return holdings.Source{
		AsOf: date, Positions: []datafile.Path{{Name: filepath.Join(folder, "positions.csv")}},
		Market: datafile.Path{Name: filepath.Join(folder, "market.csv")},
	}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func analyse(t testing.TB, config book.Config) *book.Risk {
	t.Helper()
	b, err := book.Open(t.Context(), config, 0, nil)
	check(t, err)
	r, err := b.Analyse(t.Context(), 0, nil)
	check(t, err)
	return r
}

func desk(t testing.TB) *book.Risk {
	const folder = "../../../scenarios/desk"
	return analyse(t, book.Config{
		Source: sourceIn(folder, asOf), Options: datafile.Options{Currency: "USD", Rate: new(0.04)},
		Previous: &book.Previous{Source: sourceIn(folder+"/previous", asOf-1)},
		History:  []datafile.Path{{Name: folder + "/closes.csv"}},
		Limits:   []book.Limit{{Measure: book.Vega, Per: book.PerBook, MaxAbs: new(80_000.0)}},
	})
}

// riskOf values positions in ACME and FLAT, which stand at 100 with no interest; FLAT has no vol.
func riskOf(t testing.TB, positions string) *book.Risk {
	folder := t.TempDir()
	check(t, os.WriteFile(filepath.Join(folder, "positions.csv"), []byte(positions), 0o666))
	check(t, os.WriteFile(filepath.Join(folder, "market.csv"), []byte("underlying,spot,rate,vol,asset\nACME,100,0,25%,stock\nFLAT,100,0,0,future\n"), 0o666))
	return analyse(t, book.Config{
		Source: sourceIn(folder, asOf), Options: datafile.Options{SkipBadRows: true},
		Limits: []book.Limit{{Measure: book.CashDelta, Max: new(0.0)}},
	})
}

func manyOptions(count int) string {
	var text strings.Builder
	text.WriteString(header)
	for i := range count {
		fmt.Fprintf(&text, "P%d,ACME,put,%d,%s,%d\n", i, 70+i%60, asOf+holdings.Date(1+i%700), 2*(i%50)-49)
	}
	return text.String()
}

func written(t testing.TB, r *book.Risk, write func(io.Writer, *book.Risk) error) []byte {
	t.Helper()
	var out bytes.Buffer
	check(t, write(&out, r))
	return out.Bytes()
}

func positionsOn(jobs int) func(io.Writer, *book.Risk) error {
	return func(w io.Writer, r *book.Risk) error { return WritePositions(w, r, jobs) }
}

var writers = map[string]func(io.Writer, *book.Risk) error{
	PositionsFile: positionsOn(0), StressFile: WriteStress, SummaryFile: WriteSummary, WorkbookFile: WriteWorkbook,
}

func csvRows(t *testing.T, r *book.Risk, file string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(written(t, r, writers[file]))).ReadAll()
	check(t, err)
	return rows
}

func parse(t *testing.T, cell string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(cell, 64)
	check(t, err)
	return x
}

func same[T any](t *testing.T, what string, got, want T, options ...cmp.Option) {
	t.Helper()
	if diff := cmp.Diff(want, got, options...); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

// readSummary is summary.json as a script would take it.
type readSummary struct {
	Version int
	AsOf    string `json:"as_of"`
	Totals  map[string]float64
	Explain map[string]float64
	VaR     []map[string]float64
	Limits  []struct {
		Group    *string
		Value    float64
		Use      *float64
		Breached bool
	}
	Warnings []string
}

func summaryOf(t *testing.T, r *book.Risk) (s readSummary) {
	t.Helper()
	check(t, json.Unmarshal(written(t, r, WriteSummary), &s))
	return s
}

func TestPositionsCSV(t *testing.T) {
	r := riskOf(t, header+`"a, ""b""",ACME,stock,,,20000.5`+"\n=1+1,ACME,future,,2027-03-19,-2\npin,FLAT,call,100,2027-12-18,-1\n")
	same(t, PositionsFile, string(written(t, r, positionsOn(0))),
		"id,underlying,type,strike,expiry,quantity,multiplier,vol,value,market_value,cash_delta,cash_gamma,vega,theta,rho,book,exercise,currency,beta_delta,weighted_vega,knock,barrier,rebate\n"+
			`"a, ""b""",ACME,stock,,,20000.5,1,,100,2000050,2000050,0,0,0,0,,,,2000050,0,,,`+"\n"+
			"'=1+1,ACME,future,,2027-03-19,-2,1,,100,0,-200,0,0,0,0,,,,-200,0,,,\n"+
			"pin,FLAT,call,100,2027-12-18,-1,100,0,0,0,-5000,-inf,-39.89422804014327,0,0,,european,,-5000,-39.89422804014327,,,\n")
}

func TestSummaryAgreesWithTheCSVFiles(t *testing.T) {
	r := desk(t)
	s, totals := summaryOf(t, r), map[string]float64{}
	positions := csvRows(t, r, PositionsFile)
	for _, row := range positions[1:] {
		for column, name := range positions[0] {
			if _, isTotal := s.Totals[name]; isTotal {
				totals[name] += parse(t, row[column])
			}
		}
	}
	for _, segment := range r.ByUnderlying {
		totals["worst_by_underlying"] += segment.WorstByUnderlying
	}
	stress := csvRows(t, r, StressFile)
	same(t, "stress.csv", [][]string{stress[0], stress[2][:2], stress[23]}, [][]string{{"spot_shift", "vol_shift", "pnl"}, {"-0.2", "-0.05"}, {"0", "0", "0"}})
	for _, row := range stress[1:] {
		totals["worst_stress"] = min(totals["worst_stress"], parse(t, row[2]))
	}
	same(t, "totals", s.Totals, totals, cmpopts.EquateApprox(0, 1e-6))

	parts := 0.0
	for _, name := range strings.Fields("delta gamma vega vanna vomma theta rho currency unexplained") {
		parts += s.Explain[name]
	}
	same(t, "explain", []float64{parts, s.Explain["total"]}, []float64{r.Previous.Explain.Total, r.Previous.Explain.Total})
	same(t, "VaR", s.VaR[1], map[string]float64{"level": 0.975, "var": r.VaR.Levels[1].VaR, "shortfall": r.VaR.Levels[1].Shortfall})
	if s.Version != 1 || s.AsOf != "2026-12-18" || *s.Limits[0].Group != "Index flow" || !s.Limits[0].Breached || len(s.Warnings) > 0 {
		t.Errorf("got %+v", s)
	}
}

func TestSummaryOfATroubledBook(t *testing.T) {
	s := summaryOf(t, riskOf(t, header+"long,ACME,stock,,,1\nbad,ACME,stock,,,many\n"))
	if l := s.Limits[0]; l.Use != nil || l.Group != nil || !l.Breached {
		t.Errorf("an infinite use of a total limit reads back as %+v", l)
	}
	if s.Explain != nil || s.VaR == nil {
		t.Errorf("explain is %v and var %v; want null and []", s.Explain, s.VaR)
	}
	if len(s.Warnings) != 1 || !strings.Contains(s.Warnings[0], "positions.csv:3:6: skipped: ") {
		t.Errorf("the warnings are %q", s.Warnings)
	}
}

func TestBytesRepeat(t *testing.T) {
	r := desk(t)
	for name, write := range writers {
		first := written(t, r, write)
		for range 3 {
			if !bytes.Equal(first, written(t, r, write)) {
				t.Fatalf("%s differs from run to run", name)
			}
		}
	}
}

func TestPositionsKeepTheirOrderOnAnyJobs(t *testing.T) {
	r := riskOf(t, manyOptions(9*batchRows+5))
	rows := csvRows(t, r, PositionsFile)[1:]
	same(t, "rows", len(rows), r.Totals.Positions)
	for i, row := range rows {
		if row[0] != fmt.Sprint("P", i) {
			t.Fatalf("row %d is %s", i, row[0])
		}
	}
	if !bytes.Equal(written(t, r, positionsOn(1)), written(t, r, positionsOn(4))) {
		t.Error("four jobs give other bytes than one")
	}
}

var errFull = errors.New("disk full")

// A disk takes as many bytes as it has room for.
type disk struct{ room int }

func (d *disk) Write(b []byte) (int, error) {
	if d.room -= len(b); d.room < 0 {
		return 0, errFull
	}
	return len(b), nil
}

func TestAFullDiskIsReported(t *testing.T) {
	r := riskOf(t, manyOptions(5*batchRows))
	for name, write := range writers {
		if err := write(&disk{room: 200}, r); !errors.Is(err, errFull) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	r := riskOf(b, manyOptions(100_000))
	for _, name := range []string{PositionsFile, WorkbookFile} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				check(b, writers[name](io.Discard, r))
			}
		})
	}
}
