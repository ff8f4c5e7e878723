package market

import (
	"maps"
	"slices"

	"github.com/greekplot/greekplot/internal/input/diag"
)

// strays are the names that files give rows to and the market lacks, each with its first place.
type strays map[string]diag.Pos

// warn names each that is one slip from a ticker that got no rows. Any short ticker is that near to
// many others, so it says nothing of files that cover far more than the book.
func (s strays) warn(warnings *diag.List, lacking []Quote, served int) {
	const few = 3
	if len(s) > max(few, served) {
		return
	}
	for _, name := range slices.Sorted(maps.Keys(s)) {
		if i := slices.IndexFunc(lacking, func(q Quote) bool { return oneSlipApart(RootKey(name), RootKey(q.Underlying)) }); i >= 0 {
			warnings.Add(s[name], "%s is not in the market, so its rows are passed over; did you mean %s, which has none?", diag.Quote(name), diag.Quote(lacking[i].Underlying))
		}
	}
}

// oneSlipApart reports whether a letter was added, lost, changed, or swapped with the next.
func oneSlipApart(a, b string) bool {
	if len(a) < len(b) {
		a, b = b, a
	}
	if len(a) < 2 {
		return false
	}
	for b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if len(a) != len(b) {
		return a[1:] == b
	}
	return a != "" && a[1:] == b[1:] || len(a) > 1 && a[0] == b[1] && a[1] == b[0] && a[2:] == b[2:]
}
