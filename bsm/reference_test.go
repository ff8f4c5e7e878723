package bsm

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

func parseWord[T interface {
	~uint8
	fmt.Stringer
}](t *testing.T, text string) T {
	t.Helper()
	for value := range T(paramCount) {
		if value.String() == text {
			return value
		}
	}
	t.Fatalf("unknown word %q", text)
	return 0
}

// A referenceRow is an option and its derivatives to 17 digits, by column name.
type referenceRow struct {
	option Option
	want   map[string]float64
}

func readReference(t *testing.T, name string) []referenceRow {
	t.Helper()
	file, err := os.Open(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("%s has %d lines: %v", name, len(records), err)
	}
	var rows []referenceRow
	for _, record := range records[1:] {
		numbers := make([]float64, len(record))
		want, knock := map[string]float64{}, NoKnock
		for i := 4; i < len(record); i++ {
			if records[0][i] == "knock" {
				knock = parseWord[Knock](t, record[i])
				continue
			}
			if numbers[i], err = strconv.ParseFloat(record[i], 64); err != nil {
				t.Fatal(err)
			}
			if i >= 10 {
				want[records[0][i]] = numbers[i]
			}
		}
		barrier, rebate := want["barrier"], want["rebate"]
		delete(want, "barrier")
		delete(want, "rebate")
		rows = append(rows, referenceRow{want: want, option: Option{
			Knock: knock, Barrier: barrier, Rebate: rebate,
			Type: parseWord[Type](t, record[0]), Payoff: parseWord[Payoff](t, record[1]),
			Model: parseWord[Model](t, record[2]), Asset: parseWord[Asset](t, record[3]),
			Spot: numbers[4], Strike: numbers[5], Time: numbers[6], Vol: numbers[7], Rate: numbers[8], Yield: numbers[9],
		}})
	}
	return rows
}

func columnParams(t *testing.T, column string) (by []Param) {
	t.Helper()
	for _, name := range strings.Split(column, "_")[1:] {
		by = append(by, parseWord[Param](t, name))
	}
	return by
}

func TestReferenceValues(t *testing.T) {
	// The documented accuracy is 1e-9; this keeps a margin of 10.
	const relative = 1e-10
	for name, absolute := range map[string]float64{"vanilla.csv": 2e-14, "contracts.csv": 2e-14, "tails.csv": 0} {
		for line, row := range readReference(t, name) {
			d := row.option.Derivatives()
			for column, want := range row.want {
				if got := d.Partial(columnParams(t, column)...); !within(got, want, relative, absolute) {
					t.Errorf("%s:%d: %s = %.17g, want %.17g", name, line+2, column, got, want)
				}
			}
			laddered := make([]Greeks, 1)
			row.option.GreeksAt(NewLadder([]float64{row.option.Spot}), laddered)
			for path, g := range map[string]Greeks{"Greeks": row.option.Greeks(), "GreeksAt": laddered[0]} {
				g.Theta = -g.Theta
				for i, column := range []string{"value", "d_spot", "d_spot_spot", "d_time", "d_vol", "d_rate"} {
					if got, want := g.list()[i], row.want[column]; !within(got, want, relative, absolute) {
						t.Errorf("%s:%d: %s from %s = %.17g, want %.17g", name, line+2, column, path, got, want)
					}
				}
			}
		}
	}
}

func TestTextbookValues(t *testing.T) {
	index := Option{Spot: 1200, Strike: 1250, Time: 0.5, Vol: 0.2, Rate: 0.05, Yield: 0.02}.Greeks()
	stock := Option{Spot: 49, Strike: 50, Time: 0.3846, Vol: 0.2, Rate: 0.05}
	future := stock
	future.Asset = Future
	long := Option{Spot: 100, Strike: 120, Time: 2, Vol: 0.1, Rate: 0.03, Yield: 0.01}.Derivatives()
	calm := Option{Spot: 55, Strike: 50, Time: 1, Vol: 0.15, Rate: 0.0025}.Derivatives()
	for _, c := range []struct {
		name      string
		got, want float64
		decimals  int
	}{
		{"index value", index.Value, 53.44, 2},
		{"index delta", index.Delta, 0.45, 2},
		{"index gamma", index.Gamma, 0.0023, 4},
		{"index theta", index.Theta / 365, -0.22, 2},
		{"index vega", index.Vega / 100, 3.33, 2},
		{"index rho", index.Rho / 100, 2.44, 2},
		{"stock rho", stock.Greeks().Rho / 100, 0.08906574, 8},
		{"future rho", future.Greeks().Rho / 100, -0.00747054, 8},
		{"future theta", future.Greeks().Theta / 365, -0.00816237, 8},
		{"long vanna", long.Partial(Spot, Vol), 2.71875, 5},
		{"calm vanna", calm.Partial(Vol, Spot), -1.1782994, 7},
		{"calm vomma", calm.Partial(Vol, Vol), 47.1186995, 7},
	} {
		if !within(c.got, c.want, 0, 0.5*math.Pow10(-c.decimals)) {
			t.Errorf("%s = %.10g, want %v", c.name, c.got, c.want)
		}
	}
}
