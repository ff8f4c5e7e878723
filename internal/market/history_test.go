package market

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

func TestHistory(t *testing.T) {
	held := []Quote{{Underlying: "ACME"}, {Underlying: "BRK.B"}}
	const twoDays = "[2026-12-01 2026-12-14] map[ACME:[49.5 1050] BRK.B:[470 480]]"
	for _, c := range []struct {
		name, text string
		options    datafile.Options
		want       []string
	}{
		{"newest first, past the as-of date, with gaps in what is not held",
			"Closes\nDate;brk-b;ACME;NA\n21/12/2026;;;\n14/12/2026;480;1.050;\n01/12/2026;470;49,5;1\nSource: an exchange\n", datafile.Options{}, []string{twoDays}},
		{"a data frame", ",ACME,BRK.B\n2026-12-01 00:00:00,49.5,470\n2026-12-14 00:00:00,1050,480\n", datafile.Options{}, []string{twoDays}},
		{"a skipped day", "Tag,ACME,BRK.B\n2026-12-01,49.5,470\n2026-12-02,,470\n2026-12-14,1050,480\n",
			datafile.Options{SkipBadRows: true, Columns: []datafile.Mapping{{Column: datafile.Name{Text: "date"}, Header: datafile.Name{Text: "Tag"}}}}, []string{twoDays, "h.csv:3:2: day left out"}},
		{"a wordy date", "date,ACME,BRK.B,NA\n2026-12-01,1,1,\nthe day after,2,2,\n", datafile.Options{}, []string{"h.csv:3:1: date"}},
		{"missing columns", "date,NA\n", datafile.Options{}, []string{`h.csv:1: no closes for "ACME" and "BRK.B"`}},
		{"one day", "date,ACME,BRK.B\n2026-12-01,1,1\n", datafile.Options{}, []string{"the history has 1 day"}},
		{"bad rows", "date,ACME,BRK.B\n2026-12-01,1,1\n2026-12-01,1,1\n2026-12-02,0,\nsoon,1,1\n", datafile.Options{},
			[]string{"h.csv:3:1: duplicate row for 2026-12-01", "h.csv:4:2: the close", `h.csv:4:3: "BRK.B" has no close`, "h.csv:5:1: date"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			if err := os.WriteFile("h.csv", []byte(c.text), 0o600); err != nil {
				t.Fatal(err)
			}
			h, err := LoadHistory(t.Context(), datafile.Path{Name: "h.csv"}, held, quantity.DateOf(2026, 12, 18), c.options)
			got := fmt.Sprint(err)
			if err == nil {
				got = fmt.Sprint(h.Dates, h.Closes, "\n", h.Skipped.Error())
			} else if _, isInput := errors.AsType[diag.List](err); !isInput {
				t.Fatalf("not reported as bad input: %v", err)
			}
			if !slices.EqualFunc(strings.Split(strings.TrimSpace(got), "\n"), c.want, strings.Contains) {
				t.Errorf("got:\n%s\nwant lines with:\n%s", got, strings.Join(c.want, "\n"))
			}
		})
	}
}
