// Package output puts a scenario's files in place without ever leaving a
// partial one, mixing two runs, or touching a file that it did not write.
package output

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"github.com/greekplot/greekplot/internal/input/diag"
)

// Sink takes a scenario's files, from any number of goroutines.
type Sink interface {
	Put(name string, write func(io.Writer) error) error
}

// Folder is where one scenario's outputs go.
type Folder struct {
	Path   string
	Inputs []string // files that must survive
	// Digest identifies the inputs. Outputs of an earlier run stay as long as it
	// does, so that a run for another format adds to them.
	Digest string
}

const stagingName = ".greekplot-staging"

// Batch is a Sink whose files appear together, on Commit. While it is open no
// other run can write to its folder.
type Batch struct {
	Folder
	lock   *flock.Flock
	mu     sync.Mutex
	staged []string          // each is in the staging folder under its index
	sums   map[string]string // of the staged files, by name
	disk   *Syncer
	rename func(from, to string) error

	// What Commit did.
	Removed  int       // outdated outputs
	Warnings diag.List // of files that had been changed by someone else
}

// Begin waits for the folder to be free. The caller must Close the batch.
func (f Folder) Begin(ctx context.Context) (*Batch, error) {
	if err := MakeFolder(f.Path); err != nil {
		return nil, fmt.Errorf("cannot make the output folder: %w", err)
	}
	lock, err := Lock(ctx, f.Path)
	if err != nil {
		return nil, fmt.Errorf("cannot lock the output folder %s: %w", f.Path, err)
	}
	b := &Batch{Folder: f, lock: lock, sums: map[string]string{}, disk: NewSyncer(), rename: os.Rename}
	// Whatever is there was left by a run that was killed.
	if err := errors.Join(os.RemoveAll(b.staging()), os.Mkdir(b.staging(), 0o777)); err != nil {
		b.Close()
		return nil, fmt.Errorf("cannot write to the output folder: %w", err)
	}
	return b, nil
}

// Tidy removes what a run that died left hidden in a folder, unless another is at work there.
func Tidy(folder string) {
	staging := filepath.Join(folder, stagingName)
	if !exists(staging) {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Millisecond)
	defer cancel()
	if lock, err := Lock(ctx, folder); err == nil {
		_ = os.RemoveAll(staging) // or else the next run does
		_ = lock.Close()
	}
}

func (b *Batch) staging() string { return filepath.Join(b.Path, stagingName) }

func (b *Batch) stagedPath(index int) string { return filepath.Join(b.staging(), strconv.Itoa(index)) }

// Put implements Sink.
func (b *Batch) Put(name string, write func(io.Writer) error) error {
	b.mu.Lock()
	path := b.stagedPath(len(b.staged))
	b.staged = append(b.staged, name)
	b.mu.Unlock()
	sum := newChecksum()
	err := b.disk.Write(path, filepath.Join(b.Path, name), func(w io.Writer) error { return write(io.MultiWriter(w, sum)) })
	b.mu.Lock()
	defer b.mu.Unlock()
	b.sums[name] = sum.String()
	return err
}

// Close discards what was not committed and frees the folder.
func (b *Batch) Close() {
	_ = b.disk.Wait() // Commit has reported it, if it matters
	// What cannot be removed now is removed by the next run.
	_ = os.RemoveAll(b.staging())
	_ = b.lock.Close()
}

// Files lists the names that were put, in order of name.
func (b *Batch) Files() []string { return slices.Sorted(slices.Values(b.staged)) }

// outdated lists the earlier outputs that came from other inputs and are not
// among the fresh ones. One that has been changed since is the user's.
func (f Folder) outdated(previous manifest, fresh []string) []string {
	if previous.digest == f.Digest {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(previous.files), func(name string) bool {
		return slices.Contains(fresh, name) || !f.mayOwn(name) || previous.changed(f.Path, name)
	})
}

// mayOwn reports whether a name is that of a plain file, and not of an input.
func (f Folder) mayOwn(name string) bool {
	info, err := os.Lstat(filepath.Join(f.Path, name))
	return err == nil && info.Mode().IsRegular() && !f.isInput(name)
}

func (f Folder) isInput(name string) bool {
	target, err := os.Stat(filepath.Join(f.Path, name))
	return err == nil && slices.ContainsFunc(f.Inputs, func(input string) bool {
		info, err := os.Stat(input)
		return err == nil && os.SameFile(info, target)
	})
}

func (b *Batch) refuseToReplace(previous manifest) error {
	var problems diag.List
	for _, name := range b.Files() {
		path := filepath.Join(b.Path, name)
		switch info, err := os.Lstat(path); {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return err
		case b.isInput(name):
			problems.Add(diag.Pos{File: path}, "this input has the name of an output; choose another folder with -o, or rename it")
		case info.IsDir(), !previous.has(name) && !sameBytes(path, b.stagedPath(slices.Index(b.staged, name))):
			problems.Add(diag.Pos{File: path}, "greekplot did not write this and will not replace it; move it away, or choose another folder with -o")
		}
	}
	return problems.Err()
}

func sameBytes(a, b string) bool {
	first, errA := digestOf(a)
	second, errB := digestOf(b)
	return errA == nil && errB == nil && bytes.Equal(first, second)
}

func digestOf(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	digest := sha256.New()
	_, err = io.Copy(digest, file)
	return digest.Sum(nil), err
}
