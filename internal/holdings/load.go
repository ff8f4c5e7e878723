package holdings

import (
	"context"
	"errors"
)

// Load reads one day's positions and market. Bad input, a missing file
// included, comes back as a diag.List; any other error is the environment's.
func Load(ctx context.Context, source Source, options Options) (*Snapshot, error) {
	return nil, errors.ErrUnsupported
}

// LoadHistory reads the closes of the underlyings that book holds, up to its
// as-of date. Its errors are those of Load.
func LoadHistory(ctx context.Context, path Path, book *Snapshot, options Options) (*History, error) {
	return nil, errors.ErrUnsupported
}
