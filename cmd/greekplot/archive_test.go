package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/greekplot/greekplot/internal/testkit"
)

func TestArchiveFormat1ReadsBackAsItsOwnInputs(t *testing.T) {
	readsBack(t, "testdata/archive1", "as_of: 2026-12-16", cmp.Options{})
	// A fit's last digits vary between processors.
	readsBack(t, "testdata/archive1-terms", "as_of: 2026-12-17, chains: earlier-chain.csv", cmpopts.EquateApprox(1e-5, 1e-3))
}

func readsBack(t *testing.T, fixture, previous string, tolerance cmp.Option) {
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(fixture)); err != nil {
		t.Fatal(err)
	}
	type comparison struct {
		Previous struct{ Totals map[string]float64 }
		Explain  map[string]float64
	}
	compare := func(settings ...string) (c comparison) {
		runCommand(t, done, append([]string{"render", filepath.Join(folder, "book.yaml"), "-o", folder}, settings...)...)
		if err := json.Unmarshal(testkit.Read(t, filepath.Join(folder, "book", "summary.json")), &c); err != nil {
			t.Fatal(err)
		}
		return c
	}
	archived, given := compare(), compare("--set", "book.previous={"+previous+", positions: positions.csv, market: earlier.csv}")
	if !cmp.Equal(archived, given, tolerance) || archived.Explain["total"] == 0 {
		t.Errorf("the archive gives\n%v\nand its inputs\n%v", archived, given)
	}
}
