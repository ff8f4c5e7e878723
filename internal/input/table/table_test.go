package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/internal/testkit/property"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

func namesVol(cells []string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool { return Key(cell) == "vol" })
}

// summary reads the columns spot, vol and expiry, and lists the values of each
// row and then the problems.
func summary(data string, options Options) string {
	options.IsHeader = namesVol
	t, err := Read("t", strings.NewReader(data), options)
	if err != nil {
		return err.Error()
	}
	h := t.Header
	numbers := []*NumberColumn{h.Numbers(h.Index("spot"), quantity.Number, false), h.Numbers(h.Index("vol"), quantity.Ratio, false)}
	dates := h.Dates(h.Index("expiry"))
	var problems diag.List
	var text strings.Builder
	for row := range h.Rows() {
		if h.IsNonData(row) || !h.CheckShape(row, nil, &problems) {
			continue
		}
		for _, column := range numbers {
			if value, ok := column.Read(row, &problems); ok {
				fmt.Fprint(&text, value.Number, " ")
			}
		}
		if date, ok := dates.Read(row, &problems); ok {
			fmt.Fprint(&text, date, " ")
		}
		text.WriteString("| ")
	}
	return strings.TrimSpace(text.String() + problems.Error())
}

var ordinaryFiles = []struct{ name, data, want string }{
	{"clean", "spot,vol\n1200,0.3\n", "1200 0.3 |"},
	{"titles, notes and totals", "Vol\nAs of, today\n\n SPOT , Vol \n1200,30%\n,\nspot,vol\nTotal,0.3\nMade by hand with care.\n", "1200 0.3 |"},
	{"semicolons", "spot;vol\n1.200;0,3\n", "1200 0.3 |"},
	{"declared separator", "sep=:\r\nspot:vol\r\n1200:0.3", "1200 0.3 |"},
	{"pipes and a unit", "spot|vol (%)\n$1,200.00|30\n--|7%\n", "1200 0.3 | 0.07 |"},
	{"one column", "vol\n0,3\n", "0.3 |"},
	{"quoted text", "note,spot,vol\n\"a, b\nc \"\"d\"\"\",=\"1200\", \"0.3\" \n5\" disk,1,x\n", `1200 0.3 | 1 | t:4:3: vol: "x" is not a number or a percentage; write one such as 0.3, 30% or 50bp`},
	{"trailing separators", "spot,vol\n1,2,\n3,4,\n", "1 2 | 3 4 |"},
	{"a later date settles the order", "vol,expiry\n1,03/04/2027\n1,4/13/2027\n", "1 2027-03-04 | 1 2027-04-13 |"},
}

func TestOrdinaryFiles(t *testing.T) {
	for _, c := range ordinaryFiles {
		if got := summary(c.data, Options{}); got != c.want {
			t.Errorf("%s: got %q; want %q", c.name, got, c.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for data, want := range map[string]string{
		"":                                       "t: the file is empty",
		oleMagic + "rest":                        "old .xls",
		zipMagic + "rest":                        "damaged or cut off",
		"\x89PNG\r\n":                            "binary",
		"<html><table>":                          "web page",
		"spot,vol\n\"1,200\",30%\n":              "t:2:1: spot: \"1,200\" is ambiguous",
		"spot;vol\n1.200;30%\n":                  "t:2:1: spot: \"1.200\" is ambiguous",
		"spot;vol\n1;0,3\n1;0.3\n":               "t:3:2: vol: \"0.3\" does not fit the decimal comma",
		"vol,expiry\n1,03/04/2027\n":             "`date_order: dmy`",
		"vol,expiry\n1,13/4/2027\n1,4/13/2027\n": "t:3:2: expiry: \"4/13/2027\" does not fit",
		"spot,vol\n1,200,0.3\n":                  "t:2:3: the row has 3 cells",
		"spot,vol\n1,200,\n5,0.3\n":              "t:2:3: the row has 3 cells",
		"spot,vol\n1\n":                          "t:2:2: the row has only 1",
		"spot,vol\n1,0.3\n1":                     "cut off",
		"spot,vol\n\"1,0.3\n2,0.4\n":             "2 0.4 | t:2:1: this cell's quote",
		"spot,vol\n1,#N/A\n":                     "a spreadsheet's error",
	} {
		if got := summary(data, Options{}); !strings.Contains(got, want) {
			t.Errorf("%q gives %q; want %q", data, got, want)
		}
	}
}

func TestDecodeText(t *testing.T) {
	const want = "name,€\nZoë,1\n"
	for name, e := range map[string]encoding.Encoding{
		"UTF-8": unicode.UTF8, "UTF-8 with a mark": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252,
		"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "UTF-16LE with a mark": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "UTF-16BE with a mark": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-32": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			data, _ := e.NewEncoder().Bytes([]byte(strings.ReplaceAll(want, "\n", lineEnd)))
			if got, err := DecodeText(data); got != want || err != nil {
				t.Errorf("%s with %q gives %q, %v", name, lineEnd, got, err)
			}
		}
	}
	for _, data := range []string{"%PDF-1.7\n", "some text and\x00more", "\x01\x02\x03", "\xff\xfea\x00b"} {
		if got, err := DecodeText([]byte(data)); err == nil {
			t.Errorf("%q gives %q", data, got)
		}
	}
}

func TestCellsSurviveACSVWriter(t *testing.T) {
	cell := rapid.StringMatching(`<[a1 ,;|\t"\né]{0,4}>`)
	property.Check(t, 300, func(t *rapid.T) {
		records := append([][]string{{"vol", "b", "c"}}, rapid.SliceOfN(rapid.SliceOfN(cell, 3, 3), 1, 4).Draw(t, "records")...)
		var text strings.Builder
		w := csv.NewWriter(&text)
		w.Comma = rapid.SampledFrom([]rune(separators)).Draw(t, "separator")
		if err := w.WriteAll(records); err != nil {
			t.Fatal(err)
		}
		table, err := Read("t", strings.NewReader(text.String()), Options{IsHeader: namesVol})
		if err != nil {
			t.Fatal(err)
		}
		var got [][]string
		for row := range table.Rows() {
			got = append(got, row.Clone().Cells)
		}
		if !slices.EqualFunc(got, records, slices.Equal) {
			t.Fatalf("%q gives %q", text.String(), got)
		}
	})
}

type endlessRows struct{}

func (endlessRows) Read(p []byte) (int, error) {
	return copy(p, strings.Repeat("1\n", len(p)/2+1)), nil
}

func TestLimitsAndMissingFiles(t *testing.T) {
	dir := t.TempDir()
	huge := filepath.Join(dir, "huge.csv")
	if err := errors.Join(os.WriteFile(huge, nil, 0o600), os.Truncate(huge, maxBytes+1)); err != nil {
		t.Fatal(err)
	}
	refusal := func(_ *Table, err error) string {
		list, _ := errors.AsType[diag.List](err)
		return list.Error()
	}
	for want, got := range map[string]string{
		"5 million rows":   refusal(Read("t", endlessRows{}, Options{})),
		"2 GB":             refusal(Open(huge, Options{})),
		"is a folder":      refusal(Open(dir, Options{})),
		"there is no file": refusal(Open(huge+"x", Options{})),
	} {
		if !strings.Contains(got, want) {
			t.Errorf("got %q; want %q", got, want)
		}
	}
	if _, err := Read("t", io.LimitReader(endlessRows{}, 2*(maxRows+1)), Options{}); err != nil {
		t.Errorf("a table at the limit gives %v", err)
	}
}

func TestSafeCell(t *testing.T) {
	for _, text := range []string{"", "ACME", "-5", "+2.5%", "-1e-7", "-1,200", "--", "a=b"} {
		if got := SafeCell(text); got != text {
			t.Errorf("%q becomes %q", text, got)
		}
	}
	for _, text := range []string{"=1+1", " =1+1", "+A1", "-1+1", "-ACME270115C55", "@SUM(A1)", "\tx", "\r=1"} {
		if got := SafeCell(text); got != "'"+text {
			t.Errorf("%q becomes %q", text, got)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range ordinaryFiles {
		f.Add(c.data)
	}
	f.Fuzz(func(t *testing.T, data string) {
		summary(data, Options{})
		table, err := Read("t", strings.NewReader(data), Options{})
		if _, isInput := errors.AsType[diag.List](err); isInput {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		rows, line := 0, 0
		for row := range table.Rows() {
			if rows++; row.Line <= line || rows > table.MaxRows() {
				t.Fatalf("row %d is on line %d, after line %d", rows, row.Line, line)
			}
			line = row.Line
		}
	})
}
