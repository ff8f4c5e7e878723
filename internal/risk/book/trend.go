package book

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/greekplot/greekplot/internal/floats"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// Trend follows a book through its archive.
type Trend struct {
	Nights    []Night    // oldest first, each with Figures, and tonight last
	Backtests []Backtest // for each of tonight's VaR levels that has a day to test
}

// A Backtest sets each night's VaR against the next day's P&L.
type Backtest struct {
	Level    float64
	Days     []TestedDay
	Untested int // nights with a VaR that no one-day P&L follows
}

// A TestedDay is a day's P&L, with the VaR of the night before.
type TestedDay struct {
	Date     holdings.Date
	PnL, VaR float64
}

// IsException reports whether the loss was greater than the VaR.
func (d TestedDay) IsException() bool { return -d.PnL > d.VaR }

// Exceptions lists the days on which the loss was greater than the VaR.
func (b Backtest) Exceptions() []TestedDay {
	return slices.DeleteFunc(slices.Clone(b.Days), func(d TestedDay) bool { return !d.IsException() })
}

// Expected is the mean number of exceptions if the VaR is right.
func (b Backtest) Expected() float64 { return float64(len(b.Days)) * (1 - b.Level) }

// Chance is the probability of at least as many exceptions if the VaR is right.
func (b Backtest) Chance() float64 {
	return distuv.Binomial{N: float64(len(b.Days)), P: 1 - b.Level}.Survival(float64(len(b.Exceptions()) - 1))
}

// trend is nil on an archive's first night.
func (b *Book) trend(r *Risk) *Trend {
	t := &Trend{}
	for _, n := range b.past.Nights {
		if n.Figures != nil && (n.Currency == r.Currency || n.Currency == "" || r.Currency == "") {
			t.Nights = append(t.Nights, n)
		}
	}
	if t.Nights == nil {
		return nil
	}
	tonight := r.figures()
	t.Nights = append(t.Nights, Night{AsOf: r.AsOf, HoursLeft: r.day.HoursLeft, Currency: r.Currency, Quotes: r.day.Quotes, ATMVols: r.ATMVols(), Figures: tonight})
	for _, tail := range tonight.VaR {
		if test := backtest(t.Nights, tail.Level, b.calendar); len(test.Days) > 0 {
			t.Backtests = append(t.Backtests, test)
		}
	}
	return t
}

func (r *Risk) figures() *Figures {
	f := &Figures{}
	for m := range f.Totals {
		f.Totals[m] = r.Totals.Measure(Measure(m))
	}
	for _, l := range r.Limits {
		f.NoteLimit(LimitKey{l.Measure, l.Per, l.Underlying, l.Level}, l.Use)
	}
	if r.VaR != nil {
		f.VaR = r.VaR.Levels
	}
	if r.Previous != nil {
		f.Since, f.PnL = r.Previous.AsOf, r.Previous.Explain.Total
	}
	return f
}

// VaRAt gives the VaR at a level, or NaN.
func (f *Figures) VaRAt(level float64) float64 {
	if i := slices.IndexFunc(f.VaR, func(t Tail) bool { return t.Level == level }); i >= 0 {
		return f.VaR[i].VaR
	}
	return math.NaN()
}

func backtest(nights []Night, level float64, days calendar) Backtest {
	test := Backtest{Level: level}
	for i, next := range nights[1:] {
		night := nights[i]
		switch day := (TestedDay{next.AsOf, next.Figures.PnL, night.Figures.VaRAt(level)}); {
		case !floats.Finite(day.VaR):
		case next.Figures.Since == night.AsOf && floats.Finite(day.PnL) && night.HoursLeft == next.HoursLeft && days.adjacent(night.AsOf, next.AsOf):
			test.Days = append(test.Days, day)
		default:
			test.Untested++
		}
	}
	return test
}

// A calendar is the days on which the history's files have a close, in order.
type calendar []holdings.Date

// isHoliday reports whether a day within the calendar has no close.
func (c calendar) isHoliday(day holdings.Date) bool {
	at, traded := slices.BinarySearch(c, day)
	return !traded && at > 0 && at < len(c)
}

// adjacent reports whether no trading day lies between two dates. Outside the
// calendar, any weekday may have been one.
func (c calendar) adjacent(from, to holdings.Date) bool {
	for day := from + 1; day < to; day++ {
		_, traded := slices.BinarySearch(c, day)
		if traded || !c.isHoliday(day) && !day.IsWeekend() {
			return false
		}
	}
	return true
}
