package output

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/greekplot/greekplot/internal/input/diag"
)

// replacedName is the folder for files that bore an output's name and were not as we wrote them.
const replacedName = ".greekplot-replaced"

// Commit renames the files into place and removes the outputs that they
// outdate. It changes nothing if any file would replace one that is not ours,
// and undoes its renames if one of them is refused.
func (b *Batch) Commit() error {
	previous, err := readManifest(b.Path)
	if err != nil {
		return err
	}
	if err := b.refuseToReplace(previous); err != nil {
		return err
	}
	outdated := b.outdated(previous, b.staged)
	next := b.nextManifest(previous)
	// Claiming the names first means that a kill leaves no file unaccounted for.
	claim, final, listed := filepath.Join(b.staging(), "claim"), filepath.Join(b.staging(), "final"), filepath.Join(b.Path, manifestName)
	if err := errors.Join(
		b.disk.Write(claim, listed, manifest{files: slices.Concat(next.files, outdated)}.write),
		b.disk.Write(final, listed, next.write),
		b.disk.Wait(),
	); err != nil {
		return err
	}

	moves := []move{{claim, listed}}
	// Removing goes first: where case is ignored, Gamma.png may be outdating gamma.png.
	for i, name := range outdated {
		moves = append(moves, move{filepath.Join(b.Path, name), filepath.Join(b.staging(), "outdated"+strconv.Itoa(i))})
	}
	var warnings diag.List
	for i, name := range b.staged {
		path := filepath.Join(b.Path, name)
		if previous.changed(b.Path, name) && (manifest{sums: b.sums}).changed(b.Path, name) {
			kept, err := b.placeToKeep(name)
			if err != nil {
				return err
			}
			moves = append(moves, move{path, kept})
			warnings.Add(diag.Pos{File: path}, "this file was not as greekplot wrote it, so it is kept as %s; delete that if it is not needed", kept)
		}
		moves = append(moves, move{b.stagedPath(i), path})
	}
	defer SyncFolder(b.Path)
	if err := b.moveAll(append(moves, move{final, listed})); err != nil {
		return err
	}
	b.Removed, b.Warnings = len(outdated), warnings
	return nil
}

func (b *Batch) nextManifest(previous manifest) manifest {
	next := manifest{digest: b.Digest, files: slices.Clone(b.staged), sums: maps.Clone(previous.sums)}
	maps.Copy(next.sums, b.sums)
	for _, name := range previous.files {
		// A name whose file is gone is given up, since the user may take it.
		if previous.digest == b.Digest && b.mayOwn(name) {
			next.files = append(next.files, name)
		}
	}
	return next
}

// placeToKeep finds a free name for a file that someone else has changed.
func (b *Batch) placeToKeep(name string) (string, error) {
	folder := filepath.Join(b.Path, replacedName)
	path := filepath.Join(folder, name)
	for n := 2; exists(path); n++ {
		path = filepath.Join(folder, strconv.Itoa(n)+"-"+name)
	}
	return path, MakeFolder(folder)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// A move is a rename.
type move struct{ from, to string }

// moveAll makes every move or none.
func (b *Batch) moveAll(moves []move) error {
	var undo []move
	for i, m := range moves {
		back, err := b.wayBack(m, filepath.Join(b.staging(), "old"+strconv.Itoa(i)))
		if err == nil {
			err = b.rename(m.from, m.to)
		}
		if err != nil {
			return b.putBack(undo, m, err)
		}
		undo = append(undo, back)
	}
	return nil
}

// wayBack returns the move that undoes m. What m would replace gains a second
// name, and is not moved away, so that a reader never finds it missing.
func (b *Batch) wayBack(m move, spare string) (move, error) {
	err := os.Link(m.to, spare)
	if err != nil { // some file systems have no links
		var content []byte
		if content, err = os.ReadFile(m.to); errors.Is(err, fs.ErrNotExist) {
			return move{m.to, m.from}, nil
		} else if err == nil {
			err = os.WriteFile(spare, content, 0o666)
		}
	}
	return move{spare, m.to}, err
}

func (b *Batch) putBack(undo []move, refused move, cause error) error {
	path := refused.to
	if filepath.Dir(path) != filepath.Clean(b.Path) {
		path = refused.from
	}
	if inner := errors.Unwrap(cause); inner != nil {
		cause = inner // without the staged name
	}
	for _, m := range slices.Backward(undo) {
		// Stopping here keeps the claim, which accounts for the files of both runs.
		if err := b.rename(m.from, m.to); err != nil {
			return fmt.Errorf("cannot replace %s: %w; nor can the earlier files be put back, so %s mixes two runs until the next", path, cause, b.Path)
		}
	}
	return fmt.Errorf("cannot replace %s: %w; the earlier files are as they were, so close it if it is open and run again", path, cause)
}
