package table

import (
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/greekplot/greekplot/internal/testkit/property"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/internal/testkit"
)

// Both readers get the same file. excelize shows each cell through its format,
// and these formats show all of a value.
func TestCellsAgreeWithExcelize(t *testing.T) {
	const rows, columns, sheet = 6, 4, "Sheet1"
	property.Check(t, 60, func(t *rapid.T) {
		f := excelize.NewFile()
		date, err1 := f.NewStyle(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd")})
		percent, err2 := f.NewStyle(&excelize.Style{NumFmt: 9})
		testkit.Must(t, err1, err2, f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(rapid.Bool().Draw(t, "1904"))}))
		name := func(column, row int) string { return string(rune('A'+column)) + strconv.Itoa(row) }
		for row := 1; row <= rows; row++ {
			testkit.Must(t, f.SetCellInt(sheet, name(0, row), int64(row)), f.SetRowVisible(sheet, row, rapid.Bool().Draw(t, "visible")))
			for column := 1; column < columns; column++ {
				cell, n := name(column, row), rapid.IntRange(-9999, 9999).Draw(t, "number")
				switch rapid.SampledFrom([]string{"empty", "text", "number", "percent", "date", "truth"}).Draw(t, "sort") {
				case "text":
					testkit.Must(t, f.SetCellStr(sheet, cell, rapid.StringMatching(`\[([a1 <>&"'\né中𝜎]|_x0041_|_x005F_){0,6}\]`).Draw(t, "text")))
				case "number":
					testkit.Must(t, f.SetCellValue(sheet, cell, float64(n)/8))
				case "percent":
					testkit.Must(t, f.SetCellValue(sheet, cell, float64(n)/100), f.SetCellStyle(sheet, cell, cell, percent))
				case "date":
					testkit.Must(t, f.SetCellValue(sheet, cell, time.Date(2027, 1, n, 16, 0, 0, 0, time.UTC)), f.SetCellStyle(sheet, cell, cell, date))
				case "truth":
					testkit.Must(t, f.SetCellBool(sheet, cell, n > 0))
				}
			}
		}
		top := rapid.IntRange(1, rows-1).Draw(t, "top")
		testkit.Must(t, f.MergeCell(sheet, name(2, top), name(2, rapid.IntRange(top+1, rows).Draw(t, "bottom"))))

		data := saved(t, f)
		theirs, err1 := excelize.OpenReader(strings.NewReader(data))
		ours, err2 := Read("t", strings.NewReader(data), Options{})
		testkit.Must(t, err1, err2)
		if ours.MaxRows() != rows {
			t.Fatalf("%d rows of %d are read", ours.MaxRows(), rows)
		}
		for row := range ours.Rows() {
			for column := range columns {
				want, err := theirs.GetCellValue(sheet, name(column, row.Line))
				if testkit.Must(t, err); row.Cell(column) != want {
					t.Fatalf("%s is %q; excelize reads %q", name(column, row.Line), row.Cell(column), want)
				}
			}
		}
	})
}

// These are the reasons for a reader of our own. When excelize mends them, it can take over.
func TestWhereExcelizeFallsShort(t *testing.T) {
	stream := func(h handmade) (cells []string, err error) {
		f, err := excelize.OpenReader(strings.NewReader(h.zip(t)))
		if err != nil {
			return nil, err
		}
		rows, err := f.GetRows("S", excelize.Options{RawCellValue: true})
		return slices.Concat(rows...), err
	}
	for _, c := range []struct {
		name   string
		book   handmade
		ours   string
		theirs []string // nil for a refusal
	}{
		{"a percentage looks like a number", handmade{rows: rowsOf("@0.3,0.3"), format: 9}, "30%,0.3|", []string{"0.3", "0.3"}},
		{"a formula with no result looks empty", handmade{rows: `<row><c><f>B1</f></c></row>`}, "=B1|", []string{""}},
		{"rows end at 1,048,576", handmade{rows: rowsOf("1") + `<row r="1048577"><c><v>2</v></c></row>`}, "1|2|", nil},
		{"a flaw in a font refuses the file", handmade{rows: rowsOf("1"), font: `<font><sz val="10,5"/></font>`}, "1|", nil},
	} {
		if got := cellsOf(t, c.book.zip(t)); got != c.ours {
			t.Errorf("%s: got %q; want %q", c.name, got, c.ours)
		}
		if got, err := stream(c.book); (err != nil) != (c.theirs == nil) || err == nil && !slices.Equal(got, c.theirs) {
			t.Errorf("%s: excelize gives %q, %v", c.name, got, err)
		}
	}
	broken := handmade{rows: rowsOf("1") + "<row><c><v>2</v></row>" + rowsOf("3")}
	if got, err := stream(broken); err != nil || slices.Contains(got, "3") {
		t.Errorf("excelize has stopped losing a damaged sheet's rows in silence: %q, %v", got, err)
	}
	if got := summary(broken.zip(t), Options{}); !strings.Contains(got, "damaged") {
		t.Errorf("a damaged sheet gives %q", got)
	}
}
