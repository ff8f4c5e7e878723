package greekplot

import (
	"path/filepath"
	"time"

	"github.com/greekplot/greekplot/internal/risk/book"
	"github.com/greekplot/greekplot/internal/run"
)

// Result is what a rendering did.
type Result struct {
	Folder   string   // the scenario's own
	Files    []string // the paths written, in order of name
	Removed  int      // how many outputs of earlier inputs were cleared away
	Stale    []StaleFile
	Warnings []Problem
	Risk     *Risk // nil without a book
}

// StaleFile is an output that rendering would add, change or remove.
type StaleFile struct {
	State string // "missing", "stale" or "obsolete"
	Path  string
}

// Risk is the head of a book's report. summary.json, among the files, has the rest.
type Risk struct {
	AsOf      time.Time
	Currency  string
	Positions int
	Totals    map[string]float64 // by the names of summary.json, such as "cash_delta"
	Attention []Attention        // why the command would exit with 3; empty on a sound night
}

// Attention is a reason for a person to read the report.
type Attention struct {
	Reason  string // breach, skipped, stale, empty, split, unreconciled or history
	Message string // starting with Place and a colon, if there is one
	Place   string // the file and line at fault, or empty
}

func resultOf(d *run.Delivery) *Result {
	r := &Result{Folder: d.Folder, Removed: d.Removed, Warnings: problems(d.Warnings)}
	for _, name := range d.Written {
		r.Files = append(r.Files, filepath.Join(d.Folder, name))
	}
	for _, finding := range d.Findings {
		r.Stale = append(r.Stale, StaleFile(finding))
	}
	if d.Risk == nil {
		return r
	}
	r.Risk = &Risk{AsOf: d.Risk.AsOf.Time(), Currency: d.Risk.Currency, Positions: d.Risk.Totals.Positions, Totals: map[string]float64{}}
	for m, name := range book.TotalNames() {
		r.Risk.Totals[name] = d.Risk.Totals.Measure(book.Measure(m))
	}
	for _, a := range d.Attention() {
		r.Risk.Attention = append(r.Risk.Attention, Attention(a))
	}
	return r
}
