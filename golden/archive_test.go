package golden

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/greekplot/greekplot/internal/run"
	"github.com/greekplot/greekplot/internal/scenario"
	"github.com/greekplot/greekplot/internal/testkit"
)

// The shipped archive has tonight already, so that rendering changes no file of the repository.
func TestRenderingLeavesTheShippedArchiveUntouched(t *testing.T) {
	folder := "../scenarios"
	if !*update {
		folder = t.TempDir()
		if err := os.CopyFS(folder, os.DirFS("../scenarios")); err != nil {
			t.Fatal(err)
		}
	}
	index := filepath.Join(folder, "nightly/nights/2026-12-18/night.json")
	before := string(testkit.Read(t, index))
	s, err := scenario.Load(filepath.Join(folder, "nightly.yaml"), nil)
	if err == nil {
		_, err = run.Render(t.Context(), s, run.Options{NoReport: true}, run.Target{Parent: t.TempDir()})
	}
	if err != nil {
		t.Fatal(err)
	}
	if string(testkit.Read(t, index)) != before && !*update {
		t.Error("the last night of scenarios/nightly is out of date; run with -update")
	}
}
