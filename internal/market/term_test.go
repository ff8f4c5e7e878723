package market

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/testkit"
	"github.com/greekplot/greekplot/internal/testkit/property"
)

var reportDay = quantity.DateOf(2026, 12, 18)

func saveIn(t *testing.T, folder, name, rows string) datafile.Path {
	t.Helper()
	return datafile.Path{Name: testkit.Write(t, filepath.Join(folder, name), []byte(strings.ReplaceAll(rows, "|", "\n")+"\n"))}
}

func TestParYieldsMatchQuantLib(t *testing.T) {
	l := datafile.NewLoader(datafile.Options{DateOrder: quantity.DayFirst})
	curves, _, err := ReadCurves(l, saveIn(t, t.TempDir(), "rates.csv", `Date,"1 Mo","1.5 Month","2 Mo","3 Mo","4 Mo","6 Mo","1 Yr","2 Yr","3 Yr","5 Yr","7 Yr","10 Yr","20 Yr","30 Yr"|`+
		"12/09/2026,,,,,,,,,,,,,,|12/08/2026,4.30,N/A,4.25,4.20,4.15,4.00,3.90,3.80,3.80,3.90,4.00,4.10,4.40,4.50|12/07/2026,1,1,1,1,1,1,1,1,1,1,1,1,1,1"), quantity.DateOf(2026, 12, 9))
	if err != nil || len(l.Problems) > 0 {
		t.Fatal(err, l.Problems)
	}
	for years, want := range map[float64]float64{
		0.1: 0.9957359015290959, 0.5: 0.9803921568627305, 0.75: 0.9712136098952171, 1.5: 0.944662481126189, 2: 0.9275207684008292,
		4: 0.8580189921153663, 8.5: 0.7093925925769826, 15: 0.5225289747792399, 30: 0.25273732980545077, 60: 0.25273732980545077 * 0.25273732980545077,
	} {
		if got := curves[0].DiscountFactor(years); math.Abs(got-want) > 1e-10 {
			t.Errorf("at %g years the discount factor is %.12f, want %.12f", years, got, want)
		}
	}
}

func TestFREDGivesTheTreasurysCurve(t *testing.T) {
	read := func(rows string) *Curve {
		l := datafile.NewLoader(datafile.Options{})
		curves, _, err := ReadCurves(l, saveIn(t, t.TempDir(), "rates.csv", rows), reportDay)
		if err != nil || len(l.Problems) > 0 {
			t.Fatal(err, l.Problems)
		}
		return curves[0]
	}
	got := read("observation_date,DGS1,DGS1MO,DGS2,DGS3MO|2026-12-17,0.05,0.03,0.11,.|2026-12-18,.,.,.,.")
	if want := read("Date,1 Mo,1 Yr,2 Yr|12/17/2026,0.03,0.05,0.11"); got.Date != want.Date || !slices.Equal(got.Pillars, want.Pillars) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestMisnamedDownloads(t *testing.T) {
	for names, want := range map[string]int{"KOO_dividends": 1, "OK": 1, "KO KR": 0, "PEP": 0, "KR KMB T PG XOM": 0} {
		folder, quotes, l := t.TempDir(), []Quote{{Underlying: "KO"}, {Underlying: "ACME"}}, datafile.NewLoader(datafile.Options{})
		for _, name := range strings.Fields(names + " ACME") {
			saveIn(t, folder, name+".csv", "Date,Dividends|2026-11-06,0.25")
		}
		if _, _, err := ReadDividends(l, []datafile.Path{{Name: folder}}, quotes, quotes); err != nil || len(l.Warnings) != want {
			t.Errorf("%s gives %v, %v", names, l.Warnings, err)
		}
	}
}

func TestFlatParYieldsGiveAFlatCurve(t *testing.T) {
	property.Check(t, 50, func(t *rapid.T) {
		yield, c, years := rapid.Float64Range(-0.01, 0.2).Draw(t, "yield"), Curve{}, 0.5
		for range 6 {
			if !c.addPar(years, yield) {
				t.Fatalf("no pillar at %g", years)
			}
			years += 0.5 * float64(rapid.IntRange(1, 10).Draw(t, "gap"))
		}
		if got, want := c.ZeroRate(rapid.Float64Range(0, 40).Draw(t, "years")), 2*math.Log1p(yield/2); math.Abs(got-want) > 1e-12 {
			t.Errorf("got %g, want %g", got, want)
		}
	})
}

func TestDividendsAreCarriedForward(t *testing.T) {
	const yahoo, nasdaq, plain = "Date,Dividends|", "Ex/EFF Date,Type,Cash Amount,Declaration Date,Record Date,Payment Date|", "underlying,date,amount|"
	const year = "2026-02-06,0.24|2026-05-08,0.24|2026-08-07,0.25|2026-11-06,0.25"
	const quarterly = "2027-02-05 0.25 2027-05-07 0.25"
	for name, c := range map[string]struct {
		rows, want string
		outlook    Outlook
	}{
		"quarterly":             {yahoo + year, quarterly, Continued},
		"two only":              {plain + "ACME,2026-08-07,0.25|ACME,2026-11-06,0.25", quarterly, Continued},
		"large special":         {yahoo + year + "|2026-12-10,5", quarterly, Continued},
		"small special":         {yahoo + year + "|2026-12-04,0.1", quarterly, Continued},
		"special in mid-year":   {yahoo + year + "|2026-06-19,0.4", quarterly, Continued},
		"special with the last": {yahoo + "2025-11-07,0.25|2026-02-06,0.25|2026-05-08,0.25|2026-08-07,0.25|2026-11-06,3.25", quarterly, Continued},
		"raised":                {yahoo + "2026-02-06,0.04|2026-05-08,0.04|2026-08-07,0.25|2026-11-06,0.25", quarterly, Continued},
		"declared":              {nasdaq + "02/05/2027,Cash,$0.26,N/A,N/A,N/A|11/06/2026,Cash,$0.25,N/A,N/A,N/A|08/07/2026,Cash,$0.25,N/A,N/A,N/A", "2027-02-05 0.26 2027-05-07 0.26", Continued},
		"interim and final":     {yahoo + "2025-04-24,0.9|2025-08-21,0.3|2026-04-23,1|2026-08-20,0.35", "2027-04-22 1", Continued},
		"annual":                {yahoo + "2025-05-15,2|2026-05-14,2.2", "2027-05-13 2.2", Continued},
		"a few days late":       {yahoo + "2026-03-17,0.5|2026-06-16,0.5|2026-09-15,0.5", "2026-12-21 0.5 2027-03-16 0.5 2027-06-15 0.5", Overdue},
		"one missing":           {yahoo + "2026-02-06,0.25|2026-05-08,0.25|2026-08-07,0.25", quarterly, Overdue},
		"stopped":               {yahoo + "2025-11-07,0.25|2026-02-06,0.25|2026-05-08,0.25", "", Stopped},
		"stopped long ago":      {yahoo + "2019-11-08,0.25|2020-02-07,0.25", "", Stopped},
		"one only":              {yahoo + "2026-11-06,0.25", "", NoRhythm},
		"looks ahead":           {plain + "ACME,2026-08-07,0.25|ACME,2026-11-06,0.25|ACME,2027-02-01,0.3", "2027-02-01 0.3", AsListed},
	} {
		folder, quotes, l := t.TempDir(), []Quote{{Underlying: "OTHER"}, {Underlying: "ACME"}}, datafile.NewLoader(datafile.Options{})
		saveIn(t, folder, "acme-dividend-history (1).csv", c.rows)
		saveIn(t, folder, "UNHELD_dividends.csv", yahoo+year)
		records, _, err := ReadDividends(l, []datafile.Path{{Name: folder}}, quotes, quotes)
		if err != nil || len(l.Problems)+len(l.Warnings) > 0 || len(records) != 1 {
			t.Fatal(name, err, l.Problems, l.Warnings, records)
		}
		all, outlook := records[1].Project(reportDay, reportDay+182)
		var got []string
		for _, d := range (&Quote{Term: &TermStructure{Dividends: all}}).Dividends(reportDay, reportDay+182) {
			got = append(got, fmt.Sprint(d.ExDate, d.Amount))
		}
		if text := strings.Join(got, " "); text != c.want || outlook != c.outlook {
			t.Errorf("%s: got %q with outlook %d, want %q with %d", name, text, outlook, c.want, c.outlook)
		}
	}
}

func TestProjectionsLieAheadAndKeepWhatIsListed(t *testing.T) {
	property.Check(t, 300, func(t *rapid.T) {
		record, date := DividendRecord{IsDownload: rapid.Bool().Draw(t, "download")}, reportDay+30
		period := rapid.SampledFrom([]int{7, 30, 91, 182, 364}).Draw(t, "period")
		for range rapid.IntRange(1, 12).Draw(t, "count") {
			date -= quantity.Date(period * rapid.SampledFrom([]int{10, 10, 10, 9, 11, 3, 0, 20}).Draw(t, "tenths") / 10)
			record.Dividends = slices.Insert(record.Dividends, 0, Dividend{ExDate: date, Amount: rapid.SampledFrom([]float64{1, 1, 1, 0.2, 5, 0}).Draw(t, "amount")})
		}
		all, _ := record.Project(reportDay, reportDay+700)
		if !slices.IsSortedFunc(all, func(a, b Dividend) int { return int(a.ExDate - b.ExDate) }) ||
			!slices.Equal(slices.DeleteFunc(slices.Clone(all), func(d Dividend) bool { return d.Projected && d.ExDate > reportDay }), record.Dividends) {
			t.Errorf("%v became %v", record.Dividends, all)
		}
	})
}
