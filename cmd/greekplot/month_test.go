package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/greekplot/greekplot/internal/testkit"
)

// A ledger keeps a desk's accounts with none of the product's code. It trades at
// the close and at its own marks, so its gain is what the nights' P&Ls must add up to.
type ledger struct {
	today     string
	spot, vol map[string]float64
	held      []holding
	cash      float64
}

type holding struct {
	underlying, kind, expiry     string
	strike, quantity, multiplier float64
}

const ledgerRate = 0.04

func parseDay(date string) time.Time {
	day, _ := time.Parse(time.DateOnly, date) // the test's own
	return day
}

func (l *ledger) mark(h holding) float64 {
	spot, side := l.spot[h.underlying], map[string]float64{"call": 1, "put": -1}[h.kind]
	years := parseDay(h.expiry).Sub(parseDay(l.today)).Hours() / 24 / 365
	if h.kind == "stock" {
		return spot
	} else if years == 0 {
		return max(0, side*(spot-h.strike))
	}
	normal := func(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }
	deviation, strike := l.vol[h.underlying]*math.Sqrt(years), h.strike*math.Exp(-ledgerRate*years)
	d1 := math.Log(spot/strike)/deviation + deviation/2
	return side * (spot*normal(side*d1) - strike*normal(side*(d1-deviation)))
}

func (l *ledger) trade(h holding) {
	l.cash -= h.quantity * h.multiplier * l.mark(h)
	l.held = append(l.held, h)
}

func (l *ledger) close(which func(holding) bool) {
	l.held = slices.DeleteFunc(l.held, func(h holding) bool {
		if which(h) {
			l.cash += h.quantity * h.multiplier * l.mark(h)
		}
		return which(h)
	})
}

// settle pays index options in cash and delivers the others' shares.
func (l *ledger) settle() {
	for _, h := range slices.Clone(l.held) {
		if h.expiry == l.today && h.underlying != "SPX" && l.mark(h) > 0 {
			l.trade(holding{h.underlying, "stock", "", 0, h.quantity * h.multiplier * map[string]float64{"call": 1, "put": -1}[h.kind], 1})
		}
	}
	l.close(func(h holding) bool { return h.expiry == l.today })
}

func (l *ledger) split(underlying string) {
	l.spot[underlying] /= 2
	for i := range l.held {
		if h := &l.held[i]; h.underlying == underlying {
			h.quantity, h.strike = 2*h.quantity, h.strike/2
		}
	}
}

func (l *ledger) worth() float64 {
	total := l.cash
	for _, h := range l.held {
		total += h.quantity * h.multiplier * l.mark(h)
	}
	return total
}

func (l *ledger) export(t *testing.T, folder string) {
	positions, market, listed := "underlying,type,strike,expiry,quantity,multiplier,price,exercise\n", "underlying,spot,rate,vol\n", map[string]bool{}
	for _, h := range l.held {
		strike := strings.TrimPrefix(fmt.Sprint(h.strike), "0")
		positions += fmt.Sprintf("%s,%s,%s,%s,%g,%g,%.12f,european\n", h.underlying, h.kind, strike, h.expiry, h.quantity, h.multiplier, l.mark(h))
		if !listed[h.underlying] {
			market, listed[h.underlying] = market+fmt.Sprintf("%s,%g,%g,%g\n", h.underlying, l.spot[h.underlying], ledgerRate, l.vol[h.underlying]), true
		}
	}
	testkit.Write(t, filepath.Join(folder, "positions.csv"), []byte(positions))
	testkit.Write(t, filepath.Join(folder, "market.csv"), []byte(market))
}

// fromManual returns the manual's scenario, and its crontab line as cron hands it to the shell.
func fromManual(t *testing.T) (scenario, command string) {
	manual := string(testkit.Read(t, "../../docs/nightly.md"))
	book := regexp.MustCompile("(?s)```text\n(book:.*?)```").FindStringSubmatch(manual)
	line := regexp.MustCompile(`(?m)^30 19 \* \* 1-5 +cd /srv/risk && (.*)$`).FindStringSubmatch(manual)
	if book == nil || line == nil || strings.Count(line[1], "%") != strings.Count(line[1], `\%`) {
		t.Fatalf("the manual has %q and %q", book, line)
	}
	return book[1], strings.ReplaceAll(line[1], `\%`, "%")
}

func TestAMonthOfNightsFromTheManualsCronLine(t *testing.T) {
	const first, holiday, missed, last = "2026-11-16", "2026-11-26", "2026-12-04", "2026-12-18"
	shell, folder := testkit.Need(t, "sh"), t.TempDir()
	scenario, command := fromManual(t)
	testkit.Write(t, filepath.Join(folder, "book.yaml"), []byte(scenario+"  history: closes.csv\n  splits: [{underlying: ACME, date: 2026-12-09, ratio: 2}]\n"))

	random := rand.New(rand.NewPCG(1, 2))
	l := &ledger{spot: map[string]float64{"ACME": 200, "NEWCO": 40, "SPX": 6000}, vol: map[string]float64{"ACME": 0.3, "NEWCO": 0.5, "SPX": 0.2}}
	option := func(underlying, kind, expiry string, moneyness, quantity float64) {
		l.trade(holding{underlying, kind, expiry, math.Round(moneyness * l.spot[underlying]), quantity, 100})
	}
	closes, previous, total := "date,ACME,NEWCO,SPX", "", 0.0
	for day := parseDay("2025-10-01"); !day.After(parseDay(last)); day = day.AddDate(0, 0, 1) {
		if l.today = day.Format(time.DateOnly); day.Weekday() == time.Saturday || day.Weekday() == time.Sunday {
			continue
		}
		if l.today == "2026-12-09" {
			l.split("ACME")
		}
		if l.today != holiday { // on which cron runs all the same, on the files of the day before
			closes += "\n" + l.today
			for _, name := range slices.Sorted(maps.Keys(l.spot)) {
				l.spot[name] = math.Round(100*l.spot[name]*(1+0.008*random.NormFloat64())) / 100
				l.vol[name] *= 1 + 0.01*random.NormFloat64()
				closes += fmt.Sprint(",", l.spot[name])
			}
		}
		switch l.today {
		case first:
			l.trade(holding{"ACME", "stock", "", 0, 500, 1})
			option("ACME", "put", "2026-11-20", 1.04, 10)
			option("ACME", "call", "2026-11-20", 1.05, -10)
			option("ACME", "call", missed, 0.93, 7)
			option("ACME", "call", "2027-03-19", 1.05, -20)
			option("SPX", "put", "2026-11-20", 1.03, 2)
			option("SPX", "call", missed, 0.95, -1)
			option("SPX", "put", "2027-01-15", 0.97, -3)
		case "2026-12-01":
			l.close(func(h holding) bool { return h.expiry == "2027-01-15" })
			option("SPX", "put", "2027-02-19", 0.97, -3)
		case "2026-12-14":
			option("NEWCO", "call", "2027-02-19", 1, 50)
		}
		if l.today >= first && l.today != missed {
			if l.today != holiday {
				l.export(t, folder)
				testkit.Write(t, filepath.Join(folder, "closes.csv"), []byte(closes+"\n"))
			}
			cron := exec.Command(shell, "-c", `date() { test "$1" = +%F && echo `+l.today+"; }; "+command)
			cron.Dir = folder
			if printed, err := cron.CombinedOutput(); err != nil || len(printed) > 0 {
				t.Fatalf("%s is not quiet: %v\n%s", l.today, err, printed)
			}
			var summary struct {
				Previous struct {
					AsOf string `json:"as_of"`
				}
				Explain  struct{ Total float64 }
				Warnings []string
			}
			if err := json.Unmarshal(testkit.Read(t, filepath.Join(folder, "reports", l.today, "book", "summary.json")), &summary); err != nil {
				t.Fatal(err)
			}
			if summary.Previous.AsOf != previous || len(summary.Warnings) > 0 {
				t.Errorf("%s should follow %q with no warning: %+v", l.today, previous, summary)
			}
			if previous, total = l.today, total+summary.Explain.Total; l.today != holiday {
				testkit.Near(t, "the P&L up to "+l.today, total, l.worth(), 0.005)
			}
		}
		l.settle()
	}
	if shares := slices.DeleteFunc(l.held, func(h holding) bool { return h.kind != "stock" }); len(shares) != 3 {
		t.Errorf("two options should have delivered shares: %v", shares)
	}
}
