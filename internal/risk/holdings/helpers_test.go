package holdings

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/testkit"
)

var asOf = quantity.DateOf(2026, 12, 18)

const usualMarket = `underlying,spot,rate,vol,currency,fx,asset
ACME,50,4%,30%,,,
BOLT,240,4%,,,,
BRK.B,480,4%,20%,,,
NA,100,4%,20%,,,
SPX,6000,4%,15%,,,
SAP,200,2%,25%,EUR,1.1,
ES,6000,4%,15%,,,future
`

func write(t testing.TB, dir, name, text string) datafile.Path {
	t.Helper()
	return datafile.Path{Name: testkit.Write(t, filepath.Join(dir, name), []byte(text))}
}

func sample(t testing.TB, name string) string {
	t.Helper()
	data := testkit.Read(t, filepath.Join("testdata", name))
	return string(data)
}

// load returns the snapshot, or the messages about bad input, in which the
// files are p.csv and m.csv.
func load(t testing.TB, positions, market string, options datafile.Options) (*Snapshot, string) {
	t.Helper()
	dir := t.TempDir()
	s, err := Load(t.Context(), Source{AsOf: asOf, Positions: []datafile.Path{write(t, dir, "p.csv", positions)}, Market: write(t, dir, "m.csv", market)}, options)
	return s, messages(t, err, dir)
}

func messages(t testing.TB, err error, dir string) string {
	t.Helper()
	if err == nil {
		return ""
	}
	if _, isInput := errors.AsType[diag.List](err); !isInput {
		t.Fatalf("not reported as bad input: %v", err)
	}
	return strings.ReplaceAll(err.Error(), dir+string(filepath.Separator), "")
}

// describe words a position's terms, such as "-2×100 ACME call 55 2027-01-15 american @1.5".
func describe(s *Snapshot, p Position) string {
	text := fmt.Sprintf("%g×%g %s %s", p.Quantity, p.Multiplier, s.Quotes[p.Underlying].Underlying, p.Type)
	if p.Type.IsOption() {
		text += fmt.Sprintf(" %g %s %s", p.Strike, p.Expiry, p.Exercise)
	}
	if p.HasPrice {
		text += fmt.Sprintf(" @%g", p.Price)
	}
	if p.HasVol {
		text += fmt.Sprintf(" vol %g", p.Vol)
	}
	return text
}

func describeAll(s *Snapshot) (all []string) {
	for _, p := range s.Positions {
		all = append(all, describe(s, p))
	}
	return all
}

// scenario is a position file with the positions or the messages that it gives.
type scenario struct {
	name, positions string
	market          string // usualMarket if empty
	options         datafile.Options
	want            []string // "book: " precedes a position that has one
	problems        []string // one fragment for each line of the error
	warnings        []string
}

func run(t *testing.T, scenarios []scenario) {
	for _, c := range scenarios {
		t.Run(c.name, func(t *testing.T) {
			if c.market == "" {
				c.market = usualMarket
			}
			s, problems := load(t, c.positions, c.market, c.options)
			if testkit.Lines(t, problems, c.problems); s == nil {
				return
			}
			got := describeAll(s)
			for i, p := range s.Positions {
				if book := s.Books[p.Book]; book != "" {
					got[i] = book + ": " + got[i]
				}
			}
			if diff := cmp.Diff(c.want, got); diff != "" {
				t.Errorf("positions (-want +got):\n%s", diff)
			}
			testkit.Lines(t, s.Warnings.Error(), c.warnings)
		})
	}
}
