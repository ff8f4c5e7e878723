package book

import (
	"context"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/risk/holdings"
	"github.com/greekplot/greekplot/internal/testkit"
)

var asOf = quantity.DateOf(2026, 12, 18)

const (
	acmeMarket = "underlying,spot,rate,yield,vol\nACME,100,4%,1%,25%\n"
	header     = "id,underlying,type,strike,expiry,quantity,vol,price\n"
)

func sourceAt(date holdings.Date, positions, market string) holdings.Source {
	return holdings.Source{AsOf: date, Positions: []datafile.Path{{Name: positions}}, Market: datafile.Path{Name: market}}
}

func write(t testing.TB, name, content string) string {
	t.Helper()
	return testkit.Write(t, filepath.Join(t.TempDir(), name), []byte(content))
}

func sourceOf(t testing.TB, date holdings.Date, positions, market string) holdings.Source {
	t.Helper()
	return sourceAt(date, write(t, "positions.csv", positions), write(t, "market.csv", market))
}

func configOf(t testing.TB, positions, market string) Config {
	t.Helper()
	return Config{Source: sourceOf(t, asOf, positions, market), Options: datafile.Options{Currency: "USD"}}
}

func open(t testing.TB, config Config) *Book {
	t.Helper()
	b, err := Open(t.Context(), config, 0, nil)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func analyse(t testing.TB, config Config) *Risk {
	t.Helper()
	r, err := open(t, config).Analyse(t.Context(), 0, nil)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func refusal(config Config) diag.List {
	_, err := Open(context.Background(), config, 0, nil)
	problems, _ := err.(diag.List)
	return problems
}

// near compares to nine digits, or to a ten-millionth of a unit of currency.
func near[T any](t rapid.TB, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-9, 1e-7), cmpopts.EquateNaNs()); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

// says checks that there is one message for each phrase, holding it.
func says(t testing.TB, messages diag.List, phrases ...string) {
	t.Helper()
	if len(messages) != len(phrases) {
		t.Fatalf("got %d messages, want %d:\n%v", len(messages), len(phrases), messages)
	}
	for i, phrase := range phrases {
		if !strings.Contains(messages[i].String(), phrase) {
			t.Errorf("%q does not say %q", messages[i], phrase)
		}
	}
}

// randomMarket quotes underlyings U0, U1 and so on.
func randomMarket(rng *rand.Rand, underlyings int) string {
	var text strings.Builder
	text.WriteString("underlying,spot,rate,yield,vol,currency,fx\n")
	for i := range underlyings {
		fmt.Fprintf(&text, "U%d,%.2f,%.4f,%.4f,0.3,%s\n", i, 80+40*rng.Float64(), 0.06*rng.Float64()-0.01, 0.04*rng.Float64(), []string{"USD,1", "EUR,1.08"}[i%2])
	}
	return text.String()
}

const randomHeader = "id,book,underlying,type,strike,expiry,quantity,exercise,vol\n"

// randomRows makes positions of every kind, with the given share American.
func randomRows(rng *rand.Rand, count, underlyings int, american float64) []string {
	rows := make([]string, count)
	for i := range rows {
		owner, quantity := fmt.Sprintf("P%d,Desk %d,U%d", i, rng.IntN(6), rng.IntN(underlyings)), rng.IntN(201)-100
		if rng.IntN(10) == 0 {
			rows[i] = fmt.Sprintf("%s,%s,,,%d,,\n", owner, []string{"stock", "future"}[rng.IntN(2)], quantity)
			continue
		}
		exercise := "european"
		if rng.Float64() < american {
			exercise = "american"
		}
		rows[i] = fmt.Sprintf("%s,%s,%d,%s,%d,%s,%.4f\n", owner, []string{"call", "put"}[rng.IntN(2)],
			70+rng.IntN(60), asOf+holdings.Date(rng.IntN(800)), quantity, exercise, 0.1+0.6*rng.Float64())
	}
	return rows
}

func randomConfig(t testing.TB, seed uint64, count, underlyings int, american float64) Config {
	rng := rand.New(rand.NewPCG(seed, 0))
	market := randomMarket(rng, underlyings)
	return configOf(t, randomHeader+strings.Join(randomRows(rng, count, underlyings, american), ""), market)
}
