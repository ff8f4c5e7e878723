package holdings

import (
	"fmt"
	"testing"
)

func TestHistory(t *testing.T) {
	book, _ := load(t, "symbol,quantity\nACME,1\nBRK.B,1\n", usualMarket, Options{})
	const twoDays = "[2026-12-01 2026-12-14] map[ACME:[49.5 1050] BRK.B:[470 480]]"
	for _, c := range []struct {
		name, text string
		options    Options
		want       []string
	}{
		{"newest first, past the as-of date, with gaps in what is not held",
			"Closes\nDate;brk-b;ACME;NA\n21/12/2026;;;\n14/12/2026;480;1.050;\n01/12/2026;470;49,5;1\nSource: an exchange\n", Options{}, []string{twoDays}},
		{"a data frame", ",ACME,BRK.B\n2026-12-01 00:00:00,49.5,470\n2026-12-14 00:00:00,1050,480\n", Options{}, []string{twoDays}},
		{"a skipped day", "Tag,ACME,BRK.B\n2026-12-01,49.5,470\n2026-12-02,,470\n2026-12-14,1050,480\n",
			Options{SkipBadRows: true, Columns: []Mapping{mapping("date", "Tag")}}, []string{twoDays, "h.csv:3:2: day left out"}},
		{"a wordy date", "date,ACME,BRK.B,NA\n2026-12-01,1,1,\nthe day after,2,2,\n", Options{}, []string{"h.csv:3:1: date"}},
		{"missing columns", "date,NA\n", Options{}, []string{`h.csv:1: no closes for "ACME" and "BRK.B"`}},
		{"one day", "date,ACME,BRK.B\n2026-12-01,1,1\n", Options{}, []string{"the history has 1 day"}},
		{"bad rows", "date,ACME,BRK.B\n2026-12-01,1,1\n2026-12-01,1,1\n2026-12-02,0,\nsoon,1,1\n", Options{},
			[]string{"h.csv:3:1: duplicate row for 2026-12-01", "h.csv:4:2: the close", `h.csv:4:3: "BRK.B" has no close`, "h.csv:5:1: date"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			dir := t.TempDir()
			h, err := LoadHistory(t.Context(), write(t, dir, "h.csv", c.text), book, c.options)
			got := messages(t, err, dir)
			if err == nil {
				got = fmt.Sprint(h.Dates, h.Closes, "\n", h.Skipped.Error())
			}
			matchLines(t, got, c.want)
		})
	}
}
