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

// patrolling is how often to look for what no watch reports: a file that is yet
// to be made, in a folder that is unknown or missing.
const patrolling = time.Second

// watch refreshes after each change. It watches folders rather than files,
// because an editor that saves by renaming makes a new file each time.
func (s *Server) watch(ctx context.Context) error {
	watcher, err := fsnotify.NewWatcher()
	if err != nil {
		return fmt.Errorf("cannot watch for changes: %w", err)
	}
	defer watcher.Close()
	due, stirred := time.NewTimer(0), false
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-watcher.Events:
			stirred = true
			due.Reset(settling)
		case <-watcher.Errors:
			stirred = true
			due.Reset(settling) // events were lost
		case <-due.C:
			current := s.refresh(ctx, stirred)
			stirred = false
			due.Reset(patrolling)
			for _, folder := range s.folders(current) {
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
		entries, _ := os.ReadDir(path) // a folder's own time does not show a file rewritten in place
		for _, entry := range entries {
			if info, err := entry.Info(); err == nil && !info.IsDir() {
				fmt.Fprint(&stamp, info.Size(), info.ModTime().UnixNano())
			}
		}
		stamp.WriteByte('\n')
	}
	return stamp.String()
}
