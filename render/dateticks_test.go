package render

import (
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/content/chart"
)

func TestDateTicksFallOnTheCalendar(t *testing.T) {
	const friday = 20805 // 18 December 2026
	for days, want := range map[float64]string{
		1: "17 Dec, 18 Dec", 25: "23 Nov, 30 Nov, 7 Dec, 14 Dec", 100: "Oct 2026, Nov, Dec", 400: "Jan 2026, Apr, Jul, Oct", 3000: "2020, 2022, 2024, 2026",
	} {
		var labels []string
		for _, tick := range newScale(chart.Axis{Dates: true}, interval(friday-days, friday), 5).ticks {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, ", "); got != want {
			t.Errorf("%g days have ticks %s; want %s", days, got, want)
		}
	}
}
