package market

import (
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

// volWords are the table.Key of the headers of past vols, the better first.
var volWords = strings.Fields("atmvol atmiv iv30 impliedvol impliedvolatility iv volatility vol")

func noun(vols bool) string {
	if vols {
		return "vols"
	}
	return "closes"
}

// takeVolsForCloses renames a column of vols, and hides any prices beside it.
func (r *historyReader) takeVolsForCloses(names []string) {
	for _, word := range volWords {
		at := slices.IndexFunc(names, func(name string) bool { return table.Key(name) == word && !r.namesWanted(name) })
		if at < 0 || word == "vol" && hasBars(names) { // there it is the volume
			continue
		}
		for i := range names {
			if hasCloses(names[i : i+1]) {
				names[i] = ""
			}
		}
		names[at] = "close"
		return
	}
}

// settleVols reads a name's plain numbers as points if most are too large for
// fractions, as an index's are, and refuses those that then are out of all proportion.
func (r *historyReader) settleVols(key string) []dailyClose {
	const largestFraction, widestRange = 3, 20
	days, q := r.closes[key], r.wanted[key]
	median := func(counts func(dailyClose) bool) float64 {
		var vols []float64
		for _, day := range days {
			if counts(day) {
				vols = append(vols, day.adjusted)
			}
		}
		if slices.Sort(vols); vols == nil {
			return 0
		}
		return vols[len(vols)/2]
	}
	if q.Model == bsm.Lognormal && median(func(day dailyClose) bool { return !day.marked }) > largestFraction {
		for i := range days {
			if !days[i].marked {
				days[i].adjusted /= 100
			}
		}
	}
	usual := median(func(dailyClose) bool { return true })
	return slices.DeleteFunc(days, func(day dailyClose) bool {
		isSlip := max(day.adjusted/usual, usual/day.adjusted) > widestRange
		if isSlip {
			r.bad.Add(diag.Pos{File: r.file.Path, Line: day.line}, "the vol of %s is read as %.4g, where most are near %.4g; write them all in one unit", diag.Quote(q.Underlying), day.adjusted, usual)
		}
		return isSlip
	})
}

// Change is the move from one day to the next, if s, which may be nil, spans them
// with no gap of tooLong days or more.
func (s *Series) Change(from, to, tooLong quantity.Date) (float64, bool) {
	if !s.spans(from, to) {
		return 0, false
	}
	before, found := slices.BinarySearch(s.Dates, from)
	if !found {
		before--
	}
	after, _ := slices.BinarySearch(s.Dates, to)
	if s.Dates[after]-s.Dates[before] >= max(tooLong, to-from+1) {
		return 0, false
	}
	return s.latest(to) - s.Closes[before], true
}
