package render

import (
	"math"
	"time"

	"gonum.org/v1/plot"

	"github.com/greekplot/greekplot/internal/content/chart"
)

// A dateStep is a rhythm of the calendar: so many days, counted from a Monday, or so many months.
type dateStep struct{ days, months int }

var dateSteps = []dateStep{
	{days: 1}, {days: 2}, {days: 7}, {days: 14}, {months: 1}, {months: 2}, {months: 3}, {months: 6},
	{months: 12}, {months: 24}, {months: 60}, {months: 120}, {months: 600},
}

func dayTime(day int) time.Time { return time.Unix(0, 0).UTC().AddDate(0, 0, day) }

func (s dateStep) within(i chart.Interval) (days []int) {
	const firstMonday = 4
	for day := int(math.Ceil(i.Low)); float64(day) <= i.High; day++ {
		year, month, date := dayTime(day).Date()
		if s.days > 0 && (day-firstMonday)%s.days == 0 || s.months > 0 && date == 1 && (12*year+int(month)-1)%s.months == 0 {
			days = append(days, day)
		}
	}
	return days
}

// dateTicks marks the finest rhythm that has no more than the ticks wished for.
func (s *scale) dateTicks(wish int) {
	for _, step := range dateSteps {
		days := step.within(s.Interval)
		if len(days) > max(wish, fewestTicks) {
			continue
		}
		for i, day := range days {
			layout := "2 Jan"
			switch {
			case step.months >= 12:
				layout = "2006"
			case step.months > 0 && (i == 0 || dayTime(day).Year() != dayTime(days[i-1]).Year()):
				layout = "Jan 2006"
			case step.months > 0:
				layout = "Jan"
			}
			s.ticks = append(s.ticks, plot.Tick{Value: float64(day), Label: dayTime(day).Format(layout)})
		}
		return
	}
}
