package archive

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/market"
	"github.com/greekplot/greekplot/internal/risk/book"
	"github.com/greekplot/greekplot/internal/risk/holdings"
	"github.com/greekplot/greekplot/internal/testkit"
	"github.com/greekplot/greekplot/internal/testkit/property"
)

var monday = quantity.DateOf(2026, 12, 7)

// desk holds 100 shares, in a folder with an archive.
type desk struct {
	testing.TB
	folder  string
	archive datafile.Path
	history []datafile.Path
	held    string // rows of book, symbol and quantity, in place of those shares
	splits  []book.StockSplit
	limits  []book.Limit
}

func newDesk(t testing.TB) *desk {
	folder := t.TempDir()
	return &desk{TB: t, folder: folder, archive: datafile.Path{Name: filepath.Join(folder, "nights")}}
}

func (d *desk) write(name, content string) datafile.Path {
	return datafile.Path{Name: testkit.Write(d, filepath.Join(d.folder, name), []byte(content))}
}

func (d *desk) analyse(date quantity.Date, spot float64) (*book.Risk, error) {
	source := holdings.Source{AsOf: date, Positions: []datafile.Path{d.write("p.csv", "underlying,type,quantity\nACME,stock,100\n")},
		Market: d.write("m.csv", fmt.Sprintf("underlying,spot,rate\nACME,%g,4%%\n", spot))}
	if d.held != "" {
		d.write("p.csv", "book,symbol,quantity\n"+d.held)
		d.write("m.csv", fmt.Sprintf("underlying,spot,rate\nACME,%g,4%%\nBOLT,20,4%%\nCOIL,30,4%%\n", spot))
	}
	b, err := book.Open(d.Context(), book.Config{Source: source, History: d.history, Splits: d.splits, Limits: d.limits, Archive: &d.archive, Recall: Recall}, 0, nil)
	if err != nil {
		return nil, err
	}
	return b.Analyse(d.Context(), 0, nil)
}

func (d *desk) keep(risk *book.Risk, rename func(from, to string) error) error {
	w, err := Begin(d.Context(), d.archive)
	testkit.Must(d, err)
	defer w.Close()
	testkit.Must(d, w.Stage(risk))
	w.rename = rename
	return w.Commit()
}

func (d *desk) run(date quantity.Date, spot float64) *book.Risk {
	d.Helper()
	risk, err := d.analyse(date, spot)
	testkit.Must(d, err)
	testkit.Must(d, d.keep(risk, os.Rename))
	return risk
}

func (d *desk) file(date quantity.Date, name string) string {
	return filepath.Join(d.archive.Name, date.String(), name)
}

// fill gives every field of a struct a drawn value, so that one with no column is missed.
func fill(t *rapid.T, v reflect.Value) {
	for i := range v.NumField() {
		switch field, name := v.Field(i), v.Type().Field(i).Name; field.Kind() {
		case reflect.Struct:
			if barrier, ok := field.Addr().Interface().(*holdings.Barrier); ok {
				var terms holdings.BarrierTerms
				fill(t, reflect.ValueOf(&terms).Elem())
				*barrier = terms.Barrier()
				continue
			}
			fill(t, field)
		case reflect.Pointer: // a term structure has files of its own
		case reflect.String:
			field.SetString(rapid.StringMatching(`[-=' ",\nδA-C0-9]{0,5}`).Draw(t, name))
		case reflect.Float64:
			field.SetFloat(rapid.Float64().Draw(t, name))
		case reflect.Bool:
			field.SetBool(true)
		case reflect.Int32:
			field.SetInt(rapid.Int64Range(0, 30000).Draw(t, name))
		case reflect.Int:
			field.SetInt(rapid.Int64Range(0, 1).Draw(t, name))
		case reflect.Uint8, reflect.Uint16:
			field.SetUint(rapid.Uint64Range(0, 1).Draw(t, name))
		default:
			t.Fatalf("%s is a %s; give it a column, and draw it here", name, field.Kind())
		}
	}
}

func TestEveryFieldReadsBackExactly(t *testing.T) {
	property.Check(t, 100, func(t *rapid.T) {
		var p holdings.Position
		var q market.Quote
		fill(t, reflect.ValueOf(&p).Elem())
		fill(t, reflect.ValueOf(&q).Elem())
		p.Underlying, p.Book = 0, 0
		want := &holdings.Snapshot{Positions: []holdings.Position{p}, Quotes: []market.Quote{q}, Books: []string{"=" + p.ID}}
		var n night
		if err := n.readMarket("m", writeMarket(want, nil)); err != nil {
			t.Fatal(err)
		}
		got := &holdings.Snapshot{Quotes: n.Quotes}
		if err := readPositions("p", writePositions(want), got); err != nil {
			t.Fatal(err)
		}
		if difference := cmp.Diff(want, got, cmpopts.IgnoreFields(p, "Line", "File"), cmpopts.IgnoreFields(q, "Pos", "From")); difference != "" {
			t.Fatalf("a field needs a column in columns.go (-written +read):\n%s", difference)
		}
	})
}

func TestARerunReplacesItsOwnNightOnly(t *testing.T) {
	d := newDesk(t)
	if first := d.run(monday, 100); first.Previous != nil || first.Trend != nil {
		t.Fatal("the first night has nothing to compare with")
	}
	d.run(monday+1, 101)
	d.run(monday+2, 103)
	notes, later := testkit.Write(t, d.file(monday+1, "notes.txt"), []byte("mine")), testkit.Read(t, d.file(monday+2, summaryFile))
	if again := d.run(monday+1, 102).Previous; again.AsOf != monday || again.Explain.Total != 200 {
		t.Errorf("the rerun compares with %+v", again)
	}
	if string(testkit.Read(t, notes)) != "mine" || !bytes.Equal(later, testkit.Read(t, d.file(monday+2, summaryFile))) {
		t.Error("the rerun changed what is not its own")
	}
	risk, err := d.analyse(monday+1, 102)
	testkit.Must(t, err)
	testkit.Must(t, d.keep(risk, func(string, string) error { return errors.New("an identical night is left untouched") }))
	if nights := d.run(monday+3, 104).Trend.Nights; nights[1].Figures.Since != monday || nights[2].Figures.Since != 0 {
		t.Error("the P&L that rests on the replaced night should be given up, and no other")
	}
}

func TestEachLimitHasItsOwnTrend(t *testing.T) {
	d := newDesk(t)
	d.held = "A,ACME,10\nA,BOLT,10\n"
	for _, name := range []string{"ACME", "BOLT"} {
		d.limits = append(d.limits, book.Limit{Measure: book.CashDelta, Underlying: name, MaxAbs: new(2000.0)})
	}
	d.run(monday, 100)
	var uses []string
	for _, night := range d.run(monday+1, 110).Trend.Nights {
		for _, l := range night.Figures.Limits {
			uses = append(uses, fmt.Sprint(l.Underlying, " ", l.Use))
		}
	}
	if got, want := fmt.Sprint(uses), "[ACME 0.5 BOLT 0.1 ACME 0.55 BOLT 0.1]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAReplacementThatStopsLosesNoNight(t *testing.T) {
	for name, refuse := range map[string]func(step int) bool{
		"stepping aside": func(step int) bool { return step == 0 }, "moving in": func(step int) bool { return step == 1 }, "killed between": func(step int) bool { return step >= 1 },
	} {
		d := newDesk(t)
		d.run(monday, 100)
		risk, err := d.analyse(monday, 50)
		testkit.Must(t, err)
		step := -1
		if err := d.keep(risk, func(from, to string) error {
			if step++; refuse(step) {
				return &os.LinkError{Err: fs.ErrPermission}
			}
			return os.Rename(from, to)
		}); !errors.Is(err, fs.ErrPermission) {
			t.Errorf("%s: got %v", name, err)
		}
		next := d.run(monday+1, 101)
		if left, _ := os.ReadDir(d.archive.Name); next.Previous.Explain.Total != 100 || len(left) != 2 || !exists(d.file(monday, indexFile)) {
			t.Errorf("%s: the P&L is %g, and the archive holds %v", name, next.Previous.Explain.Total, left)
		}
	}
}

func TestDamageIsLocated(t *testing.T) {
	for _, c := range []struct{ file, old, new, want string }{
		{marketFile, "ACME,101", "ACME,1O1", `market.csv:2: the night of 2026-12-08 is damaged`},
		{marketFile, "ACME,101", "ACME,111", "changed or cut short"},
		{marketFile, "spot", "spit", "market.csv:1: "},
		{positionsFile, "stock,", "", "positions.csv:2: "},
		{summaryFile, `"as_of"`, "", "summary.json:3: "},
		{indexFile, "12-08", "12-01", "unlike its folder"},
	} {
		d := newDesk(t)
		d.run(monday, 100)
		d.run(monday+1, 101)
		d.run(monday+2, 102)
		path := d.file(monday+1, c.file)
		testkit.Write(t, path, bytes.Replace(testkit.Read(t, path), []byte(c.old), []byte(c.new), 1))
		if _, err := d.analyse(monday+2, 102); !errors.As(err, new(diag.List)) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("as the previous night, got %v; want %s", err, c.want)
		}
		if got := d.run(monday+3, 103).Warnings; c.file != positionsFile && (len(got) != 1 || !strings.Contains(got[0].String(), c.want)) {
			t.Errorf("as an older night, got %v; want %s", got, c.want)
		}
		d.run(monday+1, 101)
		if got := d.run(monday+2, 102).Warnings; len(got) > 0 {
			t.Errorf("a rerun should mend it: %v", got)
		}
	}
}

func TestWhatIsNotOursIsLeftAlone(t *testing.T) {
	d := newDesk(t)
	d.run(monday, 100)
	for _, name := range []string{indexFile, positionsFile, marketFile, summaryFile} { // as Git checks them out on Windows
		testkit.Write(t, d.file(monday, name), bytes.ReplaceAll(testkit.Read(t, d.file(monday, name)), []byte("\n"), []byte("\r\n")))
	}
	d.write("nights/README.md", "")
	d.write("nights/2026-12-07 copy/night.json", "")
	if got := d.run(monday+1, 101).Warnings; len(got) != 1 || !strings.Contains(got[0].String(), "2026-12-07 copy: this is not a night") {
		t.Errorf("got %v", got)
	}
	d.write("nights/2026-12-09/positions.csv", "a download")
	if _, err := d.analyse(monday+2, 102); err == nil || !strings.Contains(err.Error(), "will not replace it") {
		t.Errorf("got %v", err)
	}
	d.write("nights/2026-12-07/night.json", `{"version": 2, "files": []}`)
	for _, date := range []quantity.Date{monday, monday + 1} {
		if _, err := d.analyse(date, 102); err == nil || !strings.Contains(err.Error(), "archive format 2") {
			t.Errorf("got %v", err)
		}
	}
}

func TestRunsTakeTurns(t *testing.T) {
	d := newDesk(t)
	first, err := Begin(t.Context(), d.archive)
	testkit.Must(t, err)
	defer first.Close()
	impatient, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := Begin(impatient, d.archive); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("a second run began with %v", err)
	}
}

func TestNightsExtendTheHistoryAndTestVaR(t *testing.T) {
	d := newDesk(t)
	d.history = []datafile.Path{d.write("closes.csv", "date,ACME\n2026-12-02,100\n2026-12-03,98\n2026-12-04,100\n")}
	d.run(monday, 100)       // VaR is the worst day: 2% of 10,000
	d.run(monday+1, 99)      // within it
	d.run(monday+2, 90)      // an exception
	d.run(monday+4, 72)      // after a missed run
	r := d.run(monday+7, 73) // after a weekend
	test := r.Trend.Backtests[0]
	want := []book.TestedDay{{Date: monday + 1, PnL: -100, VaR: 200}, {Date: monday + 2, PnL: -900, VaR: 198}, {Date: monday + 7, PnL: 100, VaR: 1440}}
	if difference := cmp.Diff(want, test.Days, cmpopts.EquateApprox(0, 1e-9)); difference != "" || test.Untested != 1 || len(test.Exceptions()) != 1 || len(r.VaR.Days) != 7 {
		t.Errorf("got %+v over %d days\n%s", test, len(r.VaR.Days), difference)
	}
	testkit.Near(t, "expected exceptions", test.Expected(), 0.03, 1e-12)
	testkit.Near(t, "the chance", test.Chance(), 1-0.99*0.99*0.99, 1e-12)

	testkit.Near(t, "VaR after a month away", d.run(monday+35, 50).VaR.Levels[0].VaR, 0.2*5000, 1e-9)

	d.history = []datafile.Path{d.write("closes.csv", "date,ACME\n2026-12-08,99\n2026-12-09,90\n2026-12-11,72\n")}
	if test := d.run(monday+7, 73).Trend.Backtests[0]; test.Untested != 0 {
		t.Errorf("a holiday that the history shows is no missed run: %+v", test)
	}
}

func BenchmarkTenYearsOfNights(b *testing.B) {
	const nights = 2500
	d := newDesk(b)
	d.run(monday, 100)
	for date := monday + 1; date < monday+nights; date++ {
		for _, name := range []string{indexFile, positionsFile, marketFile, summaryFile} {
			content := testkit.Read(b, d.file(monday, name))
			if name == indexFile {
				content = bytes.Replace(content, []byte(monday.String()), []byte(date.String()), 1)
			}
			testkit.Write(b, d.file(date, name), content)
		}
	}
	for b.Loop() {
		if r, err := d.analyse(monday+nights, 101); err != nil || len(r.VaR.Days) != nights {
			b.Fatal(err)
		}
	}
}

func TestTwoBooksInOneArchive(t *testing.T) {
	const first = "A,ACME,100\nA,BOLT,5\n"
	for rows, isOther := range map[string]bool{
		"A,COIL,7\n":             false,
		"Renamed,ACME,100\n":     false,
		",ACME,3\n":              false,
		"B,ACME,30\nB,BOLT,-2\n": true,
		",COIL,7\n":              true,
	} {
		d := newDesk(t)
		d.held = first
		d.run(monday, 100)
		d.held = rows
		if _, err := d.analyse(monday, 100); (err != nil) != isOther || isOther && !strings.Contains(err.Error(), "another book") {
			t.Errorf("%q on the same night gives %v", rows, err)
		}
		if got := d.run(monday+1, 101).Attention; (len(got) > 0) != isOther || isOther && got[0].Reason != book.Stale {
			t.Errorf("%q on the next night gives %v", rows, got)
		}
	}
}

func TestASplitNeedsAttentionWhileItIsInVaR(t *testing.T) {
	d := newDesk(t)
	d.history = []datafile.Path{d.write("h.csv", "date,ACME\n2026-12-03,99\n2026-12-04,101\n")}
	d.run(monday, 100)
	d.held = ",ACME,1000\n"
	d.run(monday+1, 10.1)
	if got := d.run(monday+2, 10.2).Attention; len(got) != 1 || got[0].Reason != book.Split || !strings.Contains(got[0].Message, "date: 2026-12-08, ratio: 10}") {
		t.Errorf("the night after gives %v", got)
	}
	for _, ratio := range []float64{10, 1} {
		d.splits = []book.StockSplit{{Underlying: "ACME", Date: monday + 1, Ratio: ratio}}
		if r := d.run(monday+3, 10.3); r.NeedsAttention() || (r.VaR.Levels[0].VaR < 200) != (ratio == 10) {
			t.Errorf("a ratio of %g gives %v and %v", ratio, r.Attention, r.VaR.Levels)
		}
	}
}
