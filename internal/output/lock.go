package output

import (
	"context"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
)

// Lock takes a lock that the system frees when its holder dies. It locks
// the folder itself where that is possible, which leaves nothing behind, and
// otherwise (Windows, some network drives) a file within it.
func Lock(ctx context.Context, folder string) (*flock.Flock, error) {
	const retry = 20 * time.Millisecond
	lock := flock.New(folder, flock.SetFlag(os.O_RDONLY))
	_, err := lock.TryLockContext(ctx, retry)
	if err != nil && ctx.Err() == nil {
		lock = flock.New(filepath.Join(folder, ".greekplot-lock"), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
		_, err = lock.TryLockContext(ctx, retry)
	}
	return lock, err
}
