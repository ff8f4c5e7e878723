package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/greekplot/greekplot/internal/testkit"
)

func TestArchiveFormat1ReadsBackAsItsOwnInputs(t *testing.T) {
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS("testdata/archive1")); err != nil {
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
	archived, given := compare(), compare("--set", "book.previous={as_of: 2026-12-16, positions: positions.csv, market: earlier.csv}")
	if !reflect.DeepEqual(archived, given) || archived.Explain["total"] == 0 {
		t.Errorf("the archive gives\n%v\nand its inputs\n%v", archived, given)
	}
}
