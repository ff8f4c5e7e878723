package market

import (
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/input/quantity"
)

// Outlook says what was made of the dividends beyond those that are listed.
type Outlook uint8

const (
	AsListed Outlook = iota // the file looks ahead itself
	Continued
	Overdue  // continued, though one that was due is not listed
	Stopped  // too many that were due are not listed
	NoRhythm // there are too few, or they are too irregular
)

const (
	weeksYear = 364 // days, which keep the weekday
	// outsize is how many times its neighbours a dividend must be to pass for a special.
	outsize = 2
)

// Project carries a record forward on its own rhythm, from asOf until a date.
func (r *DividendRecord) Project(asOf, until quantity.Date) ([]Dividend, Outlook) {
	listed := r.Dividends
	last := listed[len(listed)-1]
	// A vendor lists the next dividend once it is declared, and no more.
	looksAhead := last.ExDate > asOf && (!r.IsDownload || len(listed) < 2 || listed[len(listed)-2].ExDate > asOf+weeksYear/4)
	if looksAhead || last.Amount == 0 {
		return listed, AsListed
	}
	regular, perYear := regularOf(listed)
	if perYear == 0 {
		return listed, NoRhythm
	}
	all, outlook, missed := slices.Clone(listed), Continued, 0
	grace := quantity.Date(min(14, weeksYear/perYear/4))
	for until = max(until, asOf); ; {
		next := nextOf(regular, perYear)
		if next.ExDate > until {
			return all, outlook
		}
		regular = append(regular, next)
		switch late := asOf - next.ExDate; {
		case slices.ContainsFunc(listed, func(d Dividend) bool { return max(d.ExDate-next.ExDate, next.ExDate-d.ExDate) <= grace }):
			continue // it came with a special
		case late > grace:
			if missed, outlook = missed+1, Overdue; missed > 1 && asOf-last.ExDate > weeksYear/4 || late > weeksYear/2 {
				return listed, Stopped
			}
			continue
		case late >= 0:
			next.ExDate, outlook = weekdayAfter(asOf), Overdue
		}
		at, _ := slices.BinarySearchFunc(all, next.ExDate, func(d Dividend, date quantity.Date) int { return int(d.ExDate - date) })
		all = slices.Insert(all, at, next)
	}
}

func weekdayAfter(date quantity.Date) quantity.Date {
	for date++; date.IsWeekend(); {
		date++
	}
	return date
}

// nextOf repeats the date of a year before, where that is in step, and the latest
// amount; but an interim and a final dividend each repeat their own.
func nextOf(regular []Dividend, perYear int) Dividend {
	last, period := regular[len(regular)-1], quantity.Date(weeksYear/perYear)
	next := Dividend{ExDate: weekdayAfter(last.ExDate + period - 1), Amount: last.Amount, Projected: true, Pos: last.Pos}
	if len(regular) >= perYear {
		yearBefore := regular[len(regular)-perYear]
		if gap := yearBefore.ExDate + weeksYear - last.ExDate; gap > period/2 && gap < period*3/2 {
			if next.ExDate = last.ExDate + gap; perYear == 2 {
				next.Amount = yearBefore.Amount
			}
		}
	}
	return next
}

// regularOf picks the recent dividends that keep a rhythm, and says how many make a year, or 0.
func regularOf(listed []Dividend) (regular []Dividend, perYear int) {
	const recent = 3*weeksYear + 60
	latest := listed[len(listed)-1].ExDate
	paid := slices.DeleteFunc(slices.Clone(listed), func(d Dividend) bool { return d.Special || d.Amount == 0 || latest-d.ExDate > recent })
	for i, d := range paid {
		before, after := paid[max(0, i-1)], paid[min(len(paid)-1, i+1)]
		if i == 0 {
			before = after
		} else if i == len(paid)-1 {
			after = before
		}
		if d.Amount <= outsize*max(before.Amount, after.Amount) {
			regular = append(regular, d)
		}
	}
	// A final dividend may be several times the interim, year after year.
	if frequencyOf(paid) == 2 && (len(paid) < 3 || keepsSeason(paid)) {
		return paid, 2
	}
	if perYear = frequencyOf(regular); perYear == 0 {
		return nil, 0
	}
	// Of two that come too close together, the one less like the rest is an extra.
	var amounts []float64
	for _, d := range regular {
		amounts = append(amounts, d.Amount)
	}
	usual := lowerMedian(amounts[max(0, len(amounts)-2*perYear-1):])
	for i := len(regular) - 1; i > 0; i-- {
		if a, b := regular[i-1], regular[i]; int(b.ExDate-a.ExDate) < weeksYear/perYear*11/20 {
			extra := i
			if math.Abs(math.Log(a.Amount/usual)) > math.Abs(math.Log(b.Amount/usual)) {
				extra = i - 1
			}
			regular = slices.Delete(regular, extra, extra+1)
		}
	}
	return regular, perYear
}

// keepsSeason reports whether the last of three or more half-yearly dividends is like that of a year before.
func keepsSeason(paid []Dividend) bool {
	last, before := paid[len(paid)-1], paid[len(paid)-3]
	return last.Amount <= outsize*before.Amount && math.Abs(float64(last.ExDate-before.ExDate-weeksYear)) < 45
}

// frequencyOf is how many dividends a year the latest gaps suggest, or 0.
func frequencyOf(dividends []Dividend) int {
	const enough = 9
	dividends = dividends[max(0, len(dividends)-enough):]
	// Single gaps withstand an extra payment, and pairs of gaps an uneven year.
	for step := 1; step <= 2 && step < len(dividends); step++ {
		var gaps []float64
		for i := step; i < len(dividends); i++ {
			gaps = append(gaps, float64(dividends[i].ExDate-dividends[i-step].ExDate)/float64(step))
		}
		for _, perYear := range []int{1, 2, 4, 12, 52} {
			isInStep := func(gap float64) bool { return math.Abs(gap*float64(perYear)/weeksYear-1) < 0.2 }
			if inStep := len(gaps) - len(slices.DeleteFunc(slices.Clone(gaps), isInStep)); 2*inStep > len(gaps) {
				return perYear
			}
		}
	}
	// Extras cut many gaps short, but like amounts still come a period apart.
	for _, perYear := range []int{4, 12} {
		count := 0
		for i, d := range dividends {
			if slices.ContainsFunc(dividends[:i], func(e Dividend) bool {
				return math.Abs(e.Amount/d.Amount-1) < 0.2 && math.Abs(float64(d.ExDate-e.ExDate)*float64(perYear)/weeksYear-1) < 0.1
			}) {
				count++
			}
		}
		if count >= 2 && 2*count >= len(dividends) {
			return perYear
		}
	}
	return 0
}

// lowerMedian is one of the values, so that it is an amount that was paid.
func lowerMedian(values []float64) float64 {
	return slices.Sorted(slices.Values(values))[(len(values)-1)/2]
}
