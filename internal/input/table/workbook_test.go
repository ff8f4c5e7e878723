package table

import (
	"archive/zip"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/testkit"
)

func saved(t rapid.TB, f *excelize.File) string {
	var data strings.Builder
	testkit.Must(t, f.Write(&data))
	return data.String()
}

func TestWorkbookCells(t *testing.T) {
	for _, from1904 := range []bool{false, true} {
		f := excelize.NewFile()
		label := `0.0"%"`
		percent, err1 := f.NewStyle(&excelize.Style{NumFmt: 9})
		labelled, err2 := f.NewStyle(&excelize.Style{CustomNumFmt: &label})
		testkit.Must(t, err1, err2, f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}),
			f.SetCellValue("Sheet1", "A1", "A title"),
			f.SetSheetRow("Sheet1", "B3", &[]any{"Spot", "Vol %", "Expiry"}),
			f.SetSheetRow("Sheet1", "B4", &[]any{1.234, 0.0712345, time.Date(2027, 3, 4, 16, 0, 0, 0, time.UTC)}),
			f.SetSheetRow("Sheet1", "B6", &[]any{"1.234,5", 30, "15JAN27"}),
			f.SetSheetRow("Sheet1", "B7", &[]any{nil, 25}),
			f.SetCellFormula("Sheet1", "B7", "B4*2"),
			f.SetCellStyle("Sheet1", "C4", "C4", percent), f.SetCellStyle("Sheet1", "C7", "C7", labelled))
		want := `1.234 0.0712345 2027-03-04 | 1234.5 0.3 2027-01-15 | 0.25 | t:7:2: Spot: the formula "=B4*2" has no saved result`
		if got := summary(saved(t, f), Options{Decimal: quantity.Comma}); !strings.HasPrefix(got, want) {
			t.Errorf("got %q; want %q", got, want)
		}
	}
}

func TestChoiceOfSheet(t *testing.T) {
	f := excelize.NewFile()
	testkit.Must(t, f.SetSheetRow("Sheet1", "A1", &[]any{"Read", "me", "first"}))
	for i, name := range []string{"Today", "Yesterday"} {
		_, err := f.NewSheet(name)
		testkit.Must(t, err, f.SetSheetCol(name, "A1", &[]any{"vol", i + 1}))
	}
	both := saved(t, f)
	testkit.Must(t, f.SetSheetVisible("Yesterday", false))
	for _, c := range []struct {
		data    string
		options Options
		want    string
	}{
		{both, Options{}, "t: the sheets \"Today\" and \"Yesterday\" each hold such a table; choose one with `sheet`"},
		{both, Options{Sheet: "yesterday"}, "2 |"},
		{both, Options{Sheet: "Toady"}, `t: unknown sheet "Toady"; did you mean "Today"?`},
		{saved(t, f), Options{}, "1 |"},
		{saved(t, f), Options{Sheet: "Sheet1", SheetIsHint: true}, "1 |"},
	} {
		if got := summary(c.data, c.options); got != c.want {
			t.Errorf("%+v gives %q; want %q", c.options, got, c.want)
		}
	}
}

// byHand makes a workbook of one sheet, and a part that claims to be of padding bytes.
func byHand(t testing.TB, sheet string, padding uint64) string {
	return zipped(t, padding, [][2]string{
		{"xl/workbook.xml", `<workbook><sheets><sheet name="S" r:id="a"/></sheets><calcPr fullCalcOnLoad="1"/></workbook>`},
		{"xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="a" Type="x/worksheet" Target="s.xml"/></Relationships>`},
		{"xl/s.xml", sheet},
	})
}

func zipped(t testing.TB, padding uint64, parts [][2]string) string {
	var data strings.Builder
	archive := zip.NewWriter(&data)
	for _, part := range parts {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: part[0]})
		testkit.Must(t, err)
		_, err = io.WriteString(w, part[1])
		testkit.Must(t, err)
	}
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "padding", UncompressedSize64: padding})
	testkit.Must(t, err, archive.Close())
	return data.String()
}

const (
	sheetStart = `<worksheet><sheetData><row><c t="inlineStr"><is><r><t>v</t></r><r><t>ol</t></r><rPh><t>x</t></rPh></is></c></row>`
	formulaRow = `<row r="3"><c r="A3"><f>0.1+0.15</f><v>0.25</v></c></row>`
	sheetEnd   = `</sheetData></worksheet>`
)

func TestWorkbooksByHand(t *testing.T) {
	for want, data := range map[string]string{
		"0.25 |":          byHand(t, sheetStart+formulaRow+sheetEnd, 0),
		"no saved result": byHand(t, sheetStart+`<row><c><f>B1</f><v>0</v></c></row>`+sheetEnd, 0),
		"cut off":         byHand(t, sheetStart+formulaRow, 0),
		"2 GB":            byHand(t, sheetStart+sheetEnd, maxBytes),
		"5 million rows":  byHand(t, sheetStart+`<row r="5000002"/>`+sheetEnd, 0),
	} {
		if got := summary(data, Options{}); !strings.Contains(got, want) {
			t.Errorf("got %q; want %q", got, want)
		}
	}
}

func TestSheetsAreReadAsXML(t *testing.T) {
	const sheet = "<?xml version='1.0'?>\r\n<x:worksheet xmlns:x='urn:a>b'><!-- it's <row><c><v>9</v></c></row> -->\n" +
		"<x:row r = '2' note=\"r='7' >\"><x:c\tt='inlineStr' r='B2'>\n <x:is><x:t xml:space='preserve'>S&amp;P &lt;&#x4e2d;&gt; <![CDATA[<b>&amp;]]>\r\nx</x:t></x:is>\n</x:c>" +
		"<x:c/><x:c s='0'><x:v>1.5E3</x:v></x:c></x:row ></x:worksheet>\n"
	file, err := Read("t", strings.NewReader(byHand(t, sheet, 0)), Options{})
	testkit.Must(t, err)
	if want := []string{"", "S&P <中> <b>&amp;\nx", "", "1500"}; !slices.Equal(file.Header.Names, want) || file.Header.Line != 2 {
		t.Errorf("got %q on line %d; want %q on line 2", file.Header.Names, file.Header.Line, want)
	}
	for cut := range len(sheet) - 1 {
		if _, err := Read("t", strings.NewReader(byHand(t, sheet[:cut], 0)), Options{}); err == nil {
			t.Errorf("a sheet cut off after %q is accepted", sheet[:cut])
		}
	}
}

func FuzzSheet(f *testing.F) {
	f.Add(sheetStart+formulaRow+sheetEnd, `[Red]0.0\%;"d"`)
	f.Fuzz(func(t *testing.T, sheet, numberFormat string) {
		formatOfCode(numberFormat)
		if got := summary(byHand(t, sheet, 0), Options{}); strings.Contains(got, "NaN |") {
			t.Fatal(got)
		}
	})
}
