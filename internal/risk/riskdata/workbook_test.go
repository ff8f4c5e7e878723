package riskdata

import (
	"bytes"
	"io"
	"math"
	"strconv"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/risk/book"
)

func openWorkbook(t *testing.T, content []byte) *excelize.File {
	t.Helper()
	f, err := excelize.OpenReader(bytes.NewReader(content))
	check(t, err)
	t.Cleanup(func() { check(t, f.Close()) })
	return f
}

func storedRows(t *testing.T, f *excelize.File, sheet string) [][]string {
	t.Helper()
	rows, err := f.GetRows(sheet, excelize.Options{RawCellValue: true})
	check(t, err)
	return rows
}

// inCSVForm keeps a sheet's first columns, and spells its dates as the CSV files do.
func inCSVForm(rows [][]string, width int) [][]string {
	for i := range rows {
		rows[i] = rows[i][:width]
		for j, cell := range rows[i] {
			if serial, err := strconv.Atoi(cell); err == nil && rows[0][j] == "expiry" {
				rows[i][j] = quantity.SpreadsheetDate(serial).String()
			}
		}
	}
	return rows
}

// A spreadsheet keeps 15 digits.
func sameDigits(x, y float64) bool { return math.Abs(x-y) <= 2e-14*max(math.Abs(x), math.Abs(y)) }

func sameCell(a, b string) bool {
	x, errA := strconv.ParseFloat(a, 64)
	y, errB := strconv.ParseFloat(b, 64)
	return a == b || errA == nil && errB == nil && sameDigits(x, y)
}

func TestWorkbookAgreesWithTheOtherFiles(t *testing.T) {
	r := desk(t)
	f, s := openWorkbook(t, written(t, r, WriteWorkbook)), summaryOf(t, r)
	cells, numbers := cmp.Comparer(sameCell), cmp.Comparer(sameDigits)
	same(t, "positions", inCSVForm(storedRows(t, f, "Positions"), 20), inCSVForm(csvRows(t, r, PositionsFile), 20), cells)
	same(t, "stress", inCSVForm(storedRows(t, f, "Stress"), 3), csvRows(t, r, StressFile), cells)

	record := func(sheet string, row, firstColumn int) map[string]float64 {
		rows, fields := storedRows(t, f, sheet), map[string]float64{}
		for j := firstColumn; j < len(rows[0]); j++ {
			fields[rows[0][j]] = parse(t, rows[row][j])
		}
		return fields
	}
	same(t, "totals", record("Totals", 1, 3), s.Totals, numbers)
	same(t, "VaR", record("VaR", 1, 0), s.VaR[0], numbers)
	same(t, "limit", storedRows(t, f, "Limits")[1][5:8], []string{"80000", quantity.Format(*s.Limits[0].Use), "1"}, cells)
	explain := map[string]float64{}
	for _, row := range storedRows(t, f, "Explain")[1:] {
		explain[row[0]] = parse(t, row[1])
	}
	same(t, "explain", explain, s.Explain, numbers)
}

func TestWorkbookStatesABarrier(t *testing.T) {
	r := riskOf(t, "underlying,type,strike,expiry,quantity,vol,knock,barrier,rebate\nACME,call,100,2027-12-18,1,30%,down-and-out,85,2\n")
	rows := storedRows(t, openWorkbook(t, written(t, r, WriteWorkbook)), "Positions")
	same(t, "the last columns", [][]string{rows[0][21:], rows[1][21:]}, [][]string{{"knock", "barrier", "rebate"}, {"down-and-out", "85", "2"}})
}

func TestWorkbookCells(t *testing.T) {
	r := riskOf(t, header+"=1+1,FLAT,call,100,2027-12-18,-1\n007,ACME,stock,,,12345.678\n<b>&😀,ACME,stock,,,1\n")
	f := openWorkbook(t, written(t, r, WriteWorkbook))
	for cell, want := range map[string]struct {
		shown  string
		isText bool
	}{
		"A2": {"=1+1", true}, "A3": {"007", true}, "A4": {"<b>&😀", true},
		"E2": {"2027-12-18", false}, "J3": {"1,234,567.80", false}, "L2": {"-inf", true}, "D3": {"", false},
	} {
		shown, _ := f.GetCellValue("Positions", cell)
		kind, _ := f.GetCellType("Positions", cell)
		formula, _ := f.GetCellFormula("Positions", cell)
		if shown != want.shown || (kind == excelize.CellTypeInlineString) != want.isText || formula != "" {
			t.Errorf("%s shows %q, of type %d with formula %q; want %+v", cell, shown, kind, formula, want)
		}
	}
	if storable(math.NaN()) != nil {
		t.Error("NaN is not an empty cell")
	}
	for _, sheet := range f.GetSheetList() {
		if panes, _ := f.GetPanes(sheet); !panes.Freeze || panes.YSplit != 1 {
			t.Errorf("the header of %s scrolls away", sheet)
		}
	}
	properties, err := f.GetDocProps()
	check(t, err)
	same(t, "date", properties.Modified, "2026-12-18T00:00:00Z")
}

func TestLongTablesCarryOnToFurtherSheets(t *testing.T) {
	f := openWorkbook(t, written(t, riskOf(t, manyOptions(5)), func(w io.Writer, r *book.Risk) error {
		return writeSheets(w, []sheet{positionsSheet(r)}, r.AsOf.Time(), 3)
	}))
	got := map[string][]string{}
	for _, sheet := range f.GetSheetList() {
		for _, row := range storedRows(t, f, sheet) {
			got[sheet] = append(got[sheet], row[0])
		}
	}
	same(t, "first columns", got, map[string][]string{
		"Positions": {"id", "P0", "P1"}, "Positions 2": {"id", "P2", "P3"}, "Positions 3": {"id", "P4"},
	})
}
