package output

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"syscall"

	"golang.org/x/sync/errgroup"
)

// A Syncer writes files that outlast a power cut. It syncs them in the
// background and many at once, so that the waits overlap each other and the drawing.
type Syncer struct {
	open    chan struct{} // a token for each file that is being synced
	pending sync.WaitGroup
	mu      sync.Mutex
	err     error
}

// NewSyncer returns a Syncer, which goroutines may share.
func NewSyncer() *Syncer {
	const mostOpen = 32
	return &Syncer{open: make(chan struct{}, mostOpen)}
}

// Write makes the file at path. Errors call it shown, since the name of a
// staged file would mean nothing to the user.
func (s *Syncer) Write(path, shown string, write func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return cannotWrite(shown, err)
	}
	w := &earlySyncer{file: file}
	w.syncs.SetLimit(1)
	if err := write(w); err != nil {
		_ = file.Close() // the first error is the cause
		return cannotWrite(shown, err)
	}
	s.open <- struct{}{}
	s.pending.Go(func() {
		err := cmp.Or(w.syncs.Wait(), w.sync(), file.Close())
		<-s.open
		s.mu.Lock()
		defer s.mu.Unlock()
		s.err = cmp.Or(s.err, cannotWrite(shown, err))
	})
	return nil
}

// An earlySyncer sends a large file to the disk as it grows, so that little is left to wait for at its end.
type earlySyncer struct {
	file     *os.File
	unsynced int
	syncs    errgroup.Group
}

func (w *earlySyncer) Write(data []byte) (int, error) {
	const stretch = 4 << 20
	n, err := w.file.Write(data)
	if w.unsynced += n; w.unsynced >= stretch && w.syncs.TryGo(w.sync) {
		w.unsynced = 0
	}
	return n, err
}

func (w *earlySyncer) sync() error {
	err := w.file.Sync()
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil // some network drives
	}
	return err
}

// Wait returns when every file is on the disk, or says why one is not.
func (s *Syncer) Wait() error {
	s.pending.Wait()
	return s.err
}

func cannotWrite(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write %s: %w", path, pathErr.Err)
	}
	return err
}

// SyncFolder puts a folder's list of names on the disk, where the system can:
// Windows and some network drives refuse.
func SyncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}

// MakeFolder is os.MkdirAll, with each new name synced.
func MakeFolder(path string) error {
	var parents []string
	for at := filepath.Clean(path); at != filepath.Dir(at); at = filepath.Dir(at) {
		if _, err := os.Stat(at); err == nil {
			break
		}
		parents = append(parents, filepath.Dir(at))
	}
	if err := os.MkdirAll(path, 0o777); err != nil {
		return err
	}
	for _, parent := range parents {
		SyncFolder(parent)
	}
	return nil
}
