// Package riskdata writes the risk report's data files. They carry the numbers
// of one [book.Risk] unrounded (in the workbook, to a spreadsheet's 15 digits),
// so they agree with each other and with the PDF. The same inputs give the same
// bytes.
package riskdata

import (
	"slices"

	"github.com/greekplot/greekplot/internal/risk/book"
)

// The names of the files.
const (
	PositionsFile = "positions.csv"
	StressFile    = "stress.csv"
	SummaryFile   = "summary.json"
	WorkbookFile  = "risk.xlsx"
)

func exposureNames() []string { return book.MeasureNames()[:len(book.Exposure{})] }

// messages lists the skipped rows and then the warnings, so that a program that
// reads only the warnings still learns of a missing position.
func messages(r *book.Risk) []string {
	texts := make([]string, 0, len(r.Skipped)+len(r.Warnings))
	for _, problem := range slices.Concat(r.Skipped.AsSkipped(), r.Warnings) {
		texts = append(texts, problem.String())
	}
	return texts
}
