package run

import (
	"context"
	"os"
	"path/filepath"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/risk/archive"
	"github.com/greekplot/greekplot/internal/scenario"
)

// beginNight takes the archive for a run that will add to it, and returns nil
// for any other. It is taken before it is read, so that a run which waits for
// another compares with that one's night.
func beginNight(ctx context.Context, s *scenario.Scenario, target Target) (*archive.Writer, error) {
	if s.Book == nil || s.Book.Archive == nil || target.CheckOnly {
		return nil, nil
	}
	path, outputs := *s.Book.Archive, filepath.Join(target.Parent, s.Name)
	night, err := archive.Begin(ctx, path)
	if err != nil {
		return nil, err
	}
	kept, errKept := os.Stat(path.Name)
	if written, err := os.Stat(outputs); err == nil && errKept == nil && os.SameFile(kept, written) {
		night.Close()
		return nil, diag.Errorf(path.Pos, "the archive %s is also the output folder; give it a folder of its own", path.Name)
	}
	return night, nil
}
