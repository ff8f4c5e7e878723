package riskdata

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"time"

	"github.com/klauspost/compress/zip"
	"github.com/xuri/excelize/v2"

	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/risk/book"
)

// A sheet is a table with one header row.
type sheet struct {
	name    string
	columns []column
	rows    iter.Seq[row]
}

type column struct {
	header string
	format format
	width  float64 // in characters
}

// A row holds what excelize takes for cells: a string, a float64, an int, a bool,
// a time.Time, or nil for an empty one.
type row = []any

type format uint8

const (
	general format = iota
	money
	price
	percent
	date
	text
)

var numberFormats = [...]string{general: "General", money: "#,##0.00", price: "#,##0.0000", percent: "0.00%", date: "yyyy-mm-dd", text: "@"}

// WriteWorkbook writes risk.xlsx.
func WriteWorkbook(w io.Writer, r *book.Risk) error {
	return writeSheets(w, sheetsOf(r), r.AsOf.Time(), excelize.TotalRows)
}

// writeSheets carries a table that is longer than maxRows, header included, on
// to sheets named "Positions 2" and so on.
func writeSheets(w io.Writer, sheets []sheet, created time.Time, maxRows int) (err error) {
	b := workbook{File: excelize.NewFile(), maxRows: maxRows}
	defer func() { err = errors.Join(err, b.Close()) }()
	stamp := created.Format(time.RFC3339)
	err = errors.Join(
		b.SetDocProps(&excelize.DocProperties{Creator: "greekplot", Created: stamp, Modified: stamp}),
		b.SetSheetName(b.GetSheetName(0), sheets[0].name),
		b.addStyles(),
	)
	if err != nil {
		return err
	}
	for _, s := range sheets {
		if err := b.add(s); err != nil {
			return err
		}
	}
	return b.save(w)
}

// save puts the workbook's parts in order of name, as excelize writes streamed
// sheets in a different order each time. Only compressed bytes are held.
func (b *workbook) save(w io.Writer) error {
	b.SetZipWriter(func(w io.Writer) excelize.ZipWriter { return zip.NewWriter(w) })
	packed, err := b.WriteToBuffer()
	if err != nil {
		return err
	}
	unordered, err := zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
	if err != nil {
		return err
	}
	slices.SortFunc(unordered.File, func(a, b *zip.File) int { return cmp.Compare(a.Name, b.Name) })
	ordered := zip.NewWriter(w)
	for _, part := range unordered.File {
		if err := ordered.Copy(part); err != nil {
			return err
		}
	}
	return ordered.Close()
}

type workbook struct {
	*excelize.File
	maxRows                  int
	cellStyles, headerStyles [len(numberFormats)]int
}

func (b *workbook) addStyles() (err error) {
	for f, code := range numberFormats {
		align := &excelize.Alignment{Horizontal: "right"}
		if format(f) == text {
			align = &excelize.Alignment{Horizontal: "left"}
		}
		if b.cellStyles[f], err = b.NewStyle(&excelize.Style{CustomNumFmt: &code, Alignment: align}); err != nil {
			return err
		}
		b.headerStyles[f], err = b.NewStyle(&excelize.Style{
			Font: &excelize.Font{Bold: true}, Alignment: align,
			Fill:   excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"E8EBEF"}},
			Border: []excelize.Border{{Type: "bottom", Style: 1, Color: "666666"}},
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (b *workbook) add(s sheet) error {
	stream, err := b.begin(s.name, s.columns)
	if err != nil {
		return err
	}
	part, line := 1, 1
	cells := make(row, len(s.columns))
	for values := range s.rows {
		if line == b.maxRows {
			if err := stream.Flush(); err != nil {
				return err
			}
			part, line = part+1, 1
			if stream, err = b.begin(fmt.Sprintf("%s %d", s.name, part), s.columns); err != nil {
				return err
			}
		}
		line++
		for i, value := range values {
			cells[i] = excelize.Cell{StyleID: b.cellStyles[s.columns[i].format], Value: storable(value)}
		}
		if err := stream.SetRow(fmt.Sprintf("A%d", line), cells[:len(values)]); err != nil {
			return err
		}
	}
	return stream.Flush()
}

// storable spells out the numbers that a workbook cannot hold, as the CSV files do.
func storable(value any) any {
	switch x, isNumber := value.(float64); {
	case isNumber && math.IsNaN(x):
		return nil
	case isNumber && math.IsInf(x, 0):
		return string(quantity.Append(nil, x))
	}
	return value
}

// begin starts a sheet with its header, which stays in view.
func (b *workbook) begin(name string, columns []column) (*excelize.StreamWriter, error) {
	if _, err := b.NewSheet(name); err != nil {
		return nil, err
	}
	// The default extent is one cell, and some readers would stop there.
	if err := b.SetSheetDimension(name, ""); err != nil {
		return nil, err
	}
	stream, err := b.NewStreamWriter(name)
	if err != nil {
		return nil, err
	}
	header := make(row, len(columns))
	// Backwards, because excelize lists the widths last first.
	for i, c := range slices.Backward(columns) {
		header[i] = excelize.Cell{StyleID: b.headerStyles[c.format], Value: c.header}
		if err := stream.SetColWidth(i+1, i+1, c.width); err != nil {
			return nil, err
		}
	}
	if err := stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return nil, err
	}
	return stream, stream.SetRow("A1", header)
}
