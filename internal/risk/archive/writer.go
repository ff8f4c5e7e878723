package archive

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/output"
	"github.com/greekplot/greekplot/internal/output/compare"
	"github.com/greekplot/greekplot/internal/risk/book"
	"github.com/greekplot/greekplot/internal/risk/holdings"
)

// A Writer adds one night. While it is open, no other run can write to its archive.
type Writer struct {
	folder string
	lock   *flock.Flock
	staged string // the date of the night that Commit will put in place, if any
	rename func(from, to string) error
}

// Begin waits for the archive to be free. The caller must Close the writer.
func Begin(ctx context.Context, archive datafile.Path) (*Writer, error) {
	if info, err := os.Stat(archive.Name); err == nil && !info.IsDir() {
		return nil, notAFolder(archive)
	}
	if err := output.MakeFolder(archive.Name); err != nil {
		return nil, fmt.Errorf("cannot make the archive: %w", err)
	}
	lock, err := output.Lock(ctx, archive.Name)
	if err != nil {
		return nil, fmt.Errorf("cannot lock the archive %s: %w", archive.Name, err)
	}
	return &Writer{folder: archive.Name, lock: lock, rename: os.Rename}, nil
}

func (w *Writer) path(name string) string { return filepath.Join(w.folder, name) }

// Stage writes a night to the disk, out of sight, unless the archive already has the same.
func (w *Writer) Stage(risk *book.Risk) error {
	files, err := nightFiles(risk, w.folder)
	if err != nil {
		return err
	}
	if err := w.tidy(); err != nil {
		return fmt.Errorf("cannot write to the archive: %w", err)
	}
	tonight := entry{risk.AsOf, w.path(risk.AsOf.String())}
	if tonight.holds(files, risk.Snapshot()) {
		return nil
	}
	if err := os.Mkdir(w.path(stagingName), 0o777); err != nil {
		return fmt.Errorf("cannot write to the archive: %w", err)
	}
	disk := output.NewSyncer()
	for name, content := range files {
		err = errors.Join(err, disk.Write(filepath.Join(w.path(stagingName), name), tonight.file(name), func(file io.Writer) error {
			_, err := file.Write(content)
			return err
		}))
	}
	if err = errors.Join(err, disk.Wait()); err == nil {
		output.SyncFolder(w.path(stagingName))
		w.staged = risk.AsOf.String()
	}
	return err
}

func nightFiles(risk *book.Risk, archive string) (map[string][]byte, error) {
	summary, err := writeSummary(risk, archive)
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{positionsFile: writePositions(risk.Snapshot()), marketFile: writeMarket(risk.Snapshot(), risk.ATMVols()), summaryFile: summary}
	writeTerms(risk.Snapshot(), files)
	x := index{formatVersion, risk.AsOf.String(), risk.Snapshot().HoursLeft, risk.Currency, map[string]string{}}
	for name, content := range files {
		x.Files[name] = checksum(content)
	}
	listing, err := json.MarshalIndent(x, "", "  ")
	files[indexFile] = append(listing, '\n')
	return files, err
}

// holds reports whether the entry is sound and has these files. The summary's
// and the term structures' results may differ in their last digits, as they do between processors.
func (e entry) holds(files map[string][]byte, s *holdings.Snapshot) bool {
	n, err := e.read(false)
	if err != nil || n.Currency != s.Currency || n.HoursLeft != s.HoursLeft || len(n.index.Files) != len(files)-1 {
		return false
	}
	for name, sum := range n.index.Files {
		kept, err := e.content(name)
		if err != nil || checksum(kept) != sum || sum != checksum(files[name]) && (name != summaryFile && !isTermFile(name) || !compare.Alike(name, kept, files[name])) {
			return false
		}
	}
	return true
}

// Commit puts the staged night in place with one rename. A night that it
// replaces steps aside first, under a name that readers fall back on.
func (w *Writer) Commit() error {
	if w.staged == "" {
		return nil
	}
	var err error
	night := w.path(w.staged)
	if info, statErr := os.Stat(night); statErr == nil && info.IsDir() {
		err = w.rename(night, w.path(replacedPrefix+w.staged))
	}
	if err == nil {
		err = w.rename(w.path(stagingName), night)
	}
	output.SyncFolder(w.folder)
	_ = w.tidy() // the next run tries again
	if err != nil {
		return fmt.Errorf("cannot put %s in place, so the archive is as it was: %w", night, errors.Unwrap(err))
	}
	return nil
}

// tidy finishes or undoes a replacement. Files that someone added to the old night move to the new.
func (w *Writer) tidy() error {
	found, err := os.ReadDir(w.folder)
	for _, item := range found {
		date, replaced := strings.CutPrefix(item.Name(), replacedPrefix)
		if !replaced {
			continue
		}
		old := w.path(item.Name())
		if !exists(w.path(date)) {
			err = errors.Join(err, w.rename(old, w.path(date)))
			continue
		}
		oldIndex, _ := entry{path: old}.readIndex() // for its list of files alone
		left, _ := os.ReadDir(old)                  // Remove fails if this did
		for _, file := range left {
			switch name, to := file.Name(), filepath.Join(w.path(date), file.Name()); {
			case item.Type()&os.ModeSymlink != 0: // only the link is replaced
			case name == indexFile, name == positionsFile, name == marketFile, name == summaryFile, isTermFile(name) && (oldIndex.Files[name] != "" || exists(to)):
				err = errors.Join(err, os.Remove(filepath.Join(old, name)))
			case !exists(to):
				err = errors.Join(err, w.rename(filepath.Join(old, name), to))
			}
		}
		err = errors.Join(err, os.Remove(old))
	}
	return errors.Join(err, os.RemoveAll(w.path(stagingName)))
}

// Close discards what was not committed and frees the archive.
func (w *Writer) Close() {
	_ = os.RemoveAll(w.path(stagingName)) // or else the next run does
	_ = w.lock.Close()
}
