package table

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"

	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/testkit"
)

// handmade is a workbook as a program other than a spreadsheet might write it.
type handmade struct {
	rows, merges, properties string
	format                   int    // of the style 1
	font                     string // its XML
	folder, index            string // xl/ and workbook.xml if empty
	encoding                 encoding.Encoding
}

func (h handmade) zip(t testing.TB) string {
	const (
		main  = ` xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
		types = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
		links = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`
	)
	folder, index := cmp.Or(h.folder, "xl/"), cmp.Or(h.index, "workbook.xml")
	link := func(to, target string) string {
		return fmt.Sprintf(`<Relationship Id=%q Type="%s/%[1]s" Target=%[3]q/>`, to, types, target)
	}
	parts := [][2]string{
		{"_rels/.rels", links + link("officeDocument", "/"+folder+index) + `</Relationships>`},
		{folder + index, `<workbook` + main + ` xmlns:r="` + types + `">` + h.properties + `<sheets><sheet name="S" sheetId="1" r:id="worksheet"/></sheets></workbook>`},
		{folder + "_rels/" + index + ".rels", links + link("worksheet", "worksheets/sheet1.xml") + link("styles", "styles.xml") + `</Relationships>`},
		{folder + "styles.xml", fmt.Sprintf(`<styleSheet%s><fonts>%s</fonts><cellXfs><xf numFmtId="0"/><xf numFmtId="%d"/></cellXfs></styleSheet>`, main, h.font, h.format)},
		{folder + "worksheets/sheet1.xml", `<worksheet` + main + `><sheetData>` + h.rows + `</sheetData><mergeCells>` + h.merges + `</mergeCells></worksheet>`},
	}
	for i := 0; h.encoding != nil && i < len(parts); i++ {
		var err error
		parts[i][1], err = h.encoding.NewEncoder().String(`<?xml version="1.0" encoding="UTF-16"?>` + parts[i][1])
		testkit.Must(t, err)
	}
	return zipped(t, 0, parts)
}

// rowsOf writes rows of cells parted by commas. Numbers are stored as such, in
// the style 1 after an @.
func rowsOf(rows ...string) (xml string) {
	for _, row := range rows {
		xml += "<row>"
		for cell := range strings.SplitSeq(row, ",") {
			if styled, ok := strings.CutPrefix(cell, "@"); ok {
				xml += `<c s="1"><v>` + styled + `</v></c>`
			} else if isNumber(cell) {
				xml += `<c><v>` + cell + `</v></c>`
			} else {
				xml += `<c t="inlineStr"><is><t>` + cell + `</t></is></c>`
			}
		}
		xml += "</row>"
	}
	return xml
}

func mergesOf(ranges ...string) string {
	return `<mergeCell ref="` + strings.Join(ranges, `"/><mergeCell ref="`) + `"/>`
}

// cellsOf is the reverse of rowsOf, with a | after each row.
func cellsOf(t testing.TB, data string) (text string) {
	t.Helper()
	file, err := Read("t", strings.NewReader(data), Options{})
	testkit.Must(t, err)
	for row := range file.Rows() {
		text += strings.Join(row.Cells, ",") + "|"
	}
	return text
}

func TestPartsUnderAnyNameAndEncoding(t *testing.T) {
	for _, h := range []handmade{
		{index: "workbook2.xml"},
		{folder: "Book/Parts/", index: "Main.xml"},
		{encoding: unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
		{encoding: unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
		{encoding: unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
		{encoding: unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
		{encoding: unicode.UTF8BOM}, // declared as UTF-16 all the same
	} {
		h.rows, h.format = rowsOf("Δ𝜎,vol", "1,@0.25"), 9
		if got, want := cellsOf(t, h.zip(t)), "Δ𝜎,vol|1,25%|"; got != want {
			t.Errorf("%s%s in %v gives %q; want %q", h.folder, h.index, h.encoding, got, want)
		}
	}
}

func TestOtherOfficeDocumentsAreNoWorkbooks(t *testing.T) {
	letter := zipped(t, 0, [][2]string{
		{"_rels/.rels", `<Relationships><Relationship Type="x/officeDocument" Target="word/document.xml"/></Relationships>`},
		{"word/document.xml", `<document/>`},
	})
	if got := summary(letter, Options{}); !strings.Contains(got, "not an XLSX workbook") {
		t.Errorf("got %q", got)
	}
}

func TestEscapesAreDecodedOnce(t *testing.T) {
	for written, want := range map[string]string{
		"A_x005F_x000D_B": "A_x000D_B", "A_x000D_\nB": "A\nB", "_x0041__x00e9_": "Aé", "_xD835__xDF0E_": "𝜎",
		"_xD835_": "\ufffd", "a_x0000_": "a_x0000_", "_x41_ _xGGGG_": "_x41_ _xGGGG_", "_x00</t><t>41_": "_x0041_",
	} {
		if got := cellsOf(t, handmade{rows: rowsOf(written)}.zip(t)); got != want+"|" {
			t.Errorf("%q gives %q; want %q", written, got, want)
		}
	}
}

func TestMergedCells(t *testing.T) {
	for _, c := range []struct{ name, rows, merges, want string }{
		{"down, listed in any order", rowsOf("a,short", "b", "c,long", "d", "e"), mergesOf("B3:B4", "B1:B2"), "a,short|b,short|c,long|d,long|e|"},
		{"a title stays one cell in one row", rowsOf("Title", "", "a,b"), mergesOf("A1:B2"), "Title|a,b|"},
		{"a block, over an empty row", rowsOf("x,,1", "", ",,2"), mergesOf("A1:B3"), "x,,1|x,,2|"},
		{"over a value that it hides", rowsOf("a,short", "b,long"), mergesOf("B1:B2"), "a,short|b,short|"},
		{"empty", rowsOf("", "a,x", "b"), mergesOf("B1:B3"), "a,x|b|"},
		{"beside a subtotal", rowsOf("Desk,a", ",TOTAL", ",Total"), mergesOf("A1:A3"), "Desk,a|Desk,TOTAL|,Total|"},
		{"no range", rowsOf("a,x", "b"), mergesOf("B1", "B0:B2", ""), "a,x|b|"},
	} {
		if got := cellsOf(t, handmade{rows: c.rows, merges: c.merges}.zip(t)); got != c.want {
			t.Errorf("%s: got %q; want %q", c.name, got, c.want)
		}
	}
}

func TestMergedCellsOfALongSheet(t *testing.T) {
	rows := rowsOf("spot,Risk", ",vol", "1.234,0.3") + strings.Repeat(rowsOf(",0.3"), maxTitleRows)
	data := handmade{rows: rows, merges: mergesOf("A1:A2", "A3:A1000")}.zip(t)
	got := summary(data, Options{Decimal: quantity.Comma})
	if want := strings.TrimSpace(strings.Repeat("1.234 0.3 | ", maxTitleRows+1)); got != want {
		t.Errorf("got %q", got)
	}
}

func TestDatesCountFromTheWorkbooksOwnYear(t *testing.T) {
	rows := rowsOf("vol,expiry", "46403,46403", "1,@46403", "1,46403.75", "1,20270115")
	for properties, day := range map[string]string{"": "2027-01-16", `<workbookPr date1904="1"/>`: "2031-01-17"} {
		want := fmt.Sprintf("46403 %s | 1 %[1]s | 1 %[1]s | 1 2027-01-15 |", day)
		if got := summary(handmade{rows: rows, properties: properties, format: 14}.zip(t), Options{}); got != want {
			t.Errorf("got %q; want %q", got, want)
		}
	}
}

func TestBuiltInFormatsOfOtherCountries(t *testing.T) {
	for want, formats := range map[string][]int{"2027-01-15|": {14, 31, 34, 35, 57, 71, 81}, "4640200%|": {9, 67, 68}, "46402|": {4, 32, 37, 59}} {
		for _, format := range formats {
			if got := cellsOf(t, handmade{rows: rowsOf("@46402"), format: format}.zip(t)); got != want {
				t.Errorf("format %d gives %q; want %q", format, got, want)
			}
		}
	}
}
