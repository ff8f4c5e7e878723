// Package riskdata writes the risk report's data files. They carry the numbers
// of one [book.Risk] unrounded (in the workbook, to a spreadsheet's 15 digits),
// so they agree with each other and with the PDF. The same inputs give the same
// bytes.
package riskdata

import (
	"math"
	"slices"
	"strconv"

	"github.com/greekplot/greekplot/internal/book"
	"github.com/greekplot/greekplot/internal/diag"
)

// The names of the files.
const (
	PositionsFile = "positions.csv"
	StressFile    = "stress.csv"
	SummaryFile   = "summary.json"
	WorkbookFile  = "risk.xlsx"
)

func exposureNames() []string { return book.MeasureNames()[:len(book.Exposure{})] }

// appendNumber writes the shortest digits that read back as x, with an exponent
// only for the very small and the very large. NaN leaves the cell empty.
func appendNumber(b []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case size < 1e15 && x == float64(int64(x)):
		return strconv.AppendInt(b, int64(x), 10)
	case size >= 1e-6 && size < 1e21:
		return strconv.AppendFloat(b, x, 'f', -1, 64)
	case math.IsNaN(x):
		return b
	case math.IsInf(x, 1):
		return append(b, "inf"...)
	case math.IsInf(x, -1):
		return append(b, "-inf"...)
	}
	return strconv.AppendFloat(b, x, 'e', -1, 64)
}

// messages lists the skipped rows and then the warnings, so that a program that
// reads only the warnings still learns of a missing position.
func messages(r *book.Risk) []string {
	texts := make([]string, 0, len(r.Skipped)+len(r.Warnings))
	for i, problem := range slices.Concat(r.Skipped, r.Warnings) {
		if i < len(r.Skipped) {
			problem = diag.Problem{Pos: problem.Pos, Message: "skipped: " + problem.Message}
		}
		texts = append(texts, problem.String())
	}
	return texts
}
