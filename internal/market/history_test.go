package market

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/testkit"
)

var lastDay = quantity.DateOf(2026, 12, 18)

// loadFolder writes files, given as names and texts in turn, and reads their folder.
func loadFolder(t *testing.T, held []Quote, options datafile.Options, files ...string) (*History, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	for i := 0; i < len(files); i += 2 {
		testkit.Write(t, files[i], []byte(files[i+1]))
	}
	h, err := LoadHistory(t.Context(), []datafile.Path{{Name: "."}}, WantedCloses{Held: held, AsOf: lastDay}, options)
	if _, isInput := errors.AsType[diag.List](err); err != nil && !isInput {
		t.Fatalf("not reported as bad input: %v", err)
	}
	return h, err
}

func TestHistoryShapes(t *testing.T) {
	const (
		twoDays = "[2026-12-01 2026-12-14] map[BRK.B:[470 480] LOW:[49.5 1050]]"
		yahoo   = "Date,Open,High,Low,Close,Adj Close,Volume\n2026-12-01,1,1,1,940,470,9\n2026-12-02,null,null,null,null,null,null\n2026-12-14,1,1,1,480,480,9\n"
		nasdaq  = "Date,Close/Last,Volume,Open,High,Low\n12/14/2026,$1050,9,$1,$1,$1\n12/01/2026,$49.5,9,$1,$1,$1\n"
		stooq   = "Data,Otwarcie,Najwyzszy,Najnizszy,Zamkniecie,Wolumen\n2026-12-01,1,1,1,470,9\n2026-12-14,1,1,1,480,9\n"
	)
	one := func(text string) []string { return []string{"h.csv", text} }
	for _, c := range []struct {
		name    string
		files   []string
		options datafile.Options
		want    []string
	}{
		{name: "wide, newest first, past the as-of date", want: []string{twoDays},
			files: one("Closes\nDate;brk-b;LOW;NA\n21/12/2026;;;\n14/12/2026;480;1.050;\n01/12/2026;470;49,5;1\nSource: an exchange\n")},
		{name: "a data frame", files: one(",LOW,BRK.B\n2026-12-01 00:00:00,49.5,470\n2026-12-14 00:00:00,1050,480\n"), want: []string{twoDays}},
		{name: "fields in the headers", files: one("date,LOW.Close,LOW.Adjusted,BRK.B Close\n2026-12-01,99,49.5,470\n2026-12-14,1050,1050,480\n"), want: []string{twoDays}},
		{name: "tickers that read as fields", files: one("date,OPEN,LOW,SPOT,BRK.B\n2026-12-01,1,49.5,1,470\n2026-12-14,1,1050,1,480\n"), want: []string{twoDays}},
		{name: "long", files: one("symbol,date,price\nLOW,Dec 1 2026,49.5\nX,Dec 2 2026,0\nLOW,Dec 14 2026,1050\nBRK/B,Dec 1 2026,470\nBRK/B,Dec 14 2026,480\n"), want: []string{twoDays}},
		{name: "fields over tickers", want: []string{twoDays},
			files: one("Price,Close,Close,Low,Low\nTicker,BRK-B,LOW,BRK-B,LOW\nDate,,,,\n2026-12-01,470,49.5,1,1\n2026-12-14,480,1050,1,1\n")},
		{name: "tickers over fields", want: []string{twoDays},
			files: one("Ticker,BRK-B,BRK-B,LOW,LOW\nPrice,Low,Close,Low,Close\nDate,,,,\n2026-12-01,1,470,1,49.5\n2026-12-14,1,480,1,1050\n")},
		{name: "downloads among other files", want: []string{twoDays},
			files: []string{"BRK-B (1).csv", yahoo, "HistoricalData_1734.csv", nasdaq, "OTHER.csv", yahoo, "LOW_dividends.csv", "Date,Dividends\n2026-12-02,1\n"}},
		{name: "Stooq", files: []string{"brk-b_us_d.csv", stooq, "LOW Historical Data.csv", nasdaq}, want: []string{twoDays}},
		{name: "an older download is scaled to the newer", want: []string{"map[BRK.B:[235 470 480] LOW:[49.5 49.5 1050]]"},
			files: []string{"BRK-B.csv", yahoo, "BRK-B 2026-12-01.csv", "date,close\n2026-11-30,470\n2026-12-01,940\n", "LOW.csv", nasdaq}},
		{name: "a download that two could own", files: []string{"HistoricalData_1.csv", nasdaq}, want: []string{"nothing says whose closes these are"}},
		{name: "another name's download", files: []string{"OTHER.csv", yahoo}, want: []string{`no closes up to 2026-12-18 for "LOW" and "BRK.B"`}},
		{name: "a holiday", files: one("date,LOW,BRK.B\n2026-12-01,49.5,470\n2026-12-02,,475\n2026-12-14,1050,480\n"), want: []string{"BRK.B:[470 475 480] LOW:[49.5 49.5 1050]"}},
		{name: "a skipped close", files: one("Tag,LOW,BRK.B\n2026-12-01,49.5,470\n2026-12-02,x,475\n"), want: []string{"BRK.B:[470 475] LOW:[49.5 49.5]", "h.csv:3:2: close left out"},
			options: datafile.Options{SkipBadRows: true, Columns: []datafile.Mapping{{Column: datafile.Name{Text: "date"}, Header: datafile.Name{Text: "Tag"}}}}},
		{name: "bad rows", files: one("date,LOW,BRK.B\n2026-12-01,1,1\n2026-12-01,2,1\n2026-12-02,0,\nthe day after,1,1\n"),
			want: []string{"h.csv:3:1: duplicate row for 2026-12-01", "h.csv:4:2: the close", "h.csv:5:1: date"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			h, err := loadFolder(t, []Quote{{Underlying: "LOW"}, {Underlying: "BRK.B"}}, c.options, c.files...)
			got := fmt.Sprint(err)
			if err == nil {
				got = fmt.Sprint(h.Dates, h.Closes, "\n", slices.Concat(h.Skipped, h.Warnings).Error())
			}
			if !slices.EqualFunc(strings.Split(strings.TrimSpace(got), "\n"), c.want, strings.Contains) {
				t.Errorf("got:\n%s\nwant lines with:\n%s", got, strings.Join(c.want, "\n"))
			}
		})
	}
}

func TestProxyStandsInAtBothEnds(t *testing.T) {
	held := []Quote{{Underlying: "NEW", Proxy: "SPX"}, {Underlying: "NONE", Spot: 8, Proxy: "SPX"}, {Underlying: "FLAT", Spot: 3}}
	h, err := loadFolder(t, held, datafile.Options{}, "h.csv", "date,SPX,NEW\n2026-12-14,100,\n2026-12-15,200,40\n2026-12-16,100,44\n2026-12-17,50,\n")
	if err != nil {
		t.Fatal(err)
	}
	const want = "map[FLAT:[3 3 3 3] NEW:[20 40 44 22] NONE:[16 32 16 8]] map[FLAT:{0 0} NEW:{1 2} NONE:{0 3}]"
	if got := fmt.Sprint(h.Closes, h.Coverage); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestSplitAdjustsOnceAndLeavesTradedCloses(t *testing.T) {
	var h History
	h.Add("ACME", lastDay, 51)
	h.Add("acme", lastDay-1, 100)
	h.Split("ACME", lastDay, 2)
	h.Split("ACME", lastDay, 2)
	if traded, _ := h.CloseOn("ACME", lastDay-1); traded != 100 || !slices.Equal(h.Of("ACME").Closes, []float64{50, 51}) {
		t.Errorf("closes %v, traded %g", h.Of("ACME").Closes, traded)
	}
}

func TestOtherSpellingsOfAName(t *testing.T) {
	const closes = "Date,Close\n2026-12-01,50\n2026-12-02,55\n"
	for _, c := range []struct {
		held       Quote
		file, text string
	}{
		{Quote{Underlying: "ACME"}, "h.csv", "symbol,date,close\nACME,2026-12-01,50\nＡＣＭＥ,2026-12-02,55\n"},
		{Quote{Underlying: "/ESH7", Spot: 55, Asset: bsm.Future}, "ES=F.csv", closes},
		{Quote{Underlying: "/ESH7", Spot: 55, Asset: bsm.Future}, "ES.csv", closes},
		{Quote{Underlying: "ES", Asset: bsm.Future}, "ES=F.csv", closes},
	} {
		h, err := loadFolder(t, []Quote{c.held}, datafile.Options{}, c.file, c.text)
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprintf("%.6g", h.Closes[c.held.Underlying]); got != "[50 55]" {
			t.Errorf("%s from %s is %s", c.held.Underlying, c.file, got)
		}
	}
	if _, err := loadFolder(t, []Quote{{Underlying: "CL"}}, datafile.Options{}, "CL=F.csv", closes); err == nil {
		t.Error("a share took the closes of a future")
	}
}
