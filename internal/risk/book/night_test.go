package book

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// A night is a run's files, each with its rows joined by "|". Positions have the
// columns of marked, and markets those of quoted, unless they begin with a header.
type night struct {
	held, market             string
	heldBefore, marketBefore string
	daysBefore               holdings.Date // 1 if 0
	closes                   string        // or a file in testdata
	hoursLeft                float64
	splits                   []StockSplit
	limits                   []Limit
	named                    []Scenario
}

const (
	marked  = "symbol,quantity,price"
	byVol   = "symbol,quantity,vol|"
	futures = "underlying,type,expiry,quantity,multiplier,price|"
	quoted  = "underlying,spot,rate,vol"
)

func fileOf(header, rows string) string {
	if first, _, _ := strings.Cut(rows, "|"); !strings.Contains(first, "quantity") && !strings.Contains(first, "spot") {
		rows = header + "|" + rows
	}
	return strings.ReplaceAll(rows, "|", "\n") + "\n"
}

func (n night) config(t *testing.T) Config {
	config := configOf(t, fileOf(marked, n.held), fileOf(quoted, n.market))
	config.Source.HoursLeft, config.Splits, config.Limits, config.Stress.Named = n.hoursLeft, n.splits, n.limits, n.named
	if n.heldBefore != "" {
		config.Previous = &Previous{Source: sourceOf(t, asOf-cmp.Or(n.daysBefore, 1), fileOf(marked, n.heldBefore), fileOf(quoted, cmp.Or(n.marketBefore, n.market)))}
	}
	if strings.HasPrefix(n.closes, "testdata") {
		config.History = []datafile.Path{{Name: n.closes}}
	} else if n.closes != "" {
		config.History = []datafile.Path{{Name: write(t, "closes.csv", strings.ReplaceAll(n.closes, "|", "\n"))}}
	}
	return config
}

func (n night) run(t *testing.T) *Risk {
	t.Helper()
	return analyse(t, n.config(t))
}

func acme(spot float64) string { return fmt.Sprintf("ACME,%g,4%%,30%%", spot) }

// closesOf makes 300 days of ACME that waver round a level, and end in the given closes.
func closesOf(level float64, last ...float64) string {
	text := "date,ACME"
	for back := 299; back >= 0; back-- {
		price := level * (1 + 0.01*math.Sin(float64(back)))
		if back < len(last) {
			price = last[len(last)-1-back]
		}
		text += fmt.Sprintf("|%s,%g", asOf-holdings.Date(back), price)
	}
	return text
}

func toTheCent(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) < 0.01) {
		t.Errorf("%s is %.2f, want %.2f", what, got, want)
	}
}

// raises checks the reasons for attention, without repeats.
func raises(t *testing.T, r *Risk, want ...Reason) {
	t.Helper()
	var got []Reason
	for _, a := range r.Attention {
		got = append(got, a.Reason)
	}
	if !slices.Equal(slices.Compact(got), want) {
		t.Errorf("got %v, want %v", r.Attention, want)
	}
}
