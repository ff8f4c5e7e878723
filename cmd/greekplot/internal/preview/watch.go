package preview

import (
	"context"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/fsnotify/fsnotify"
)

// settling is how long to wait after a change, since an editor's save is
// several steps, between which the file may be empty or absent.
const settling = 60 * time.Millisecond

// watch refreshes after each change. It watches folders rather than files,
// because an editor that saves by renaming makes a new file each time.
func (s *Server) watch(ctx context.Context) error {
	watcher, err := fsnotify.NewWatcher()
	if err != nil {
		return fmt.Errorf("cannot watch for changes: %w", err)
	}
	defer watcher.Close()
	due := time.NewTimer(0)
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-watcher.Events:
			due.Reset(settling)
		case <-watcher.Errors:
			due.Reset(settling) // events were lost
		case <-due.C:
			for _, folder := range s.folders(s.refresh(ctx)) {
				info, err := os.Stat(folder)
				if err != nil || !info.IsDir() {
					continue
				}
				// Looking again covers a save that came before the watch began.
				if before := len(watcher.WatchList()); watcher.Add(folder) == nil && len(watcher.WatchList()) > before {
					due.Reset(settling)
				}
			}
		}
	}
}

// stampOf changes when any of the files does; it has a line for each.
func stampOf(paths []string) string {
	var stamp strings.Builder
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			fmt.Fprint(&stamp, info.Size(), info.ModTime().UnixNano())
		}
		stamp.WriteByte('\n')
	}
	return stamp.String()
}
