package output

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/testkit"
	"github.com/greekplot/greekplot/internal/testkit/property"
)

// files holds contents by name.
type files = map[string]string

func put(t rapid.TB, sink Sink, fresh files) {
	t.Helper()
	for _, name := range slices.Sorted(maps.Keys(fresh)) {
		testkit.Must(t, sink.Put(name, func(w io.Writer) error {
			_, err := io.WriteString(w, fresh[name])
			return err
		}))
	}
}

func deliver(t rapid.TB, folder Folder, fresh files) error {
	t.Helper()
	batch, err := folder.Begin(context.Background())
	testkit.Must(t, err)
	defer batch.Close()
	put(t, batch, fresh)
	return batch.Commit()
}

func writeAsUser(t rapid.TB, folder, name, content string) string {
	t.Helper()
	return testkit.Write(t, filepath.Join(folder, name), []byte(content))
}

// holds fails unless a folder has just these files, beside its manifest.
func holds(t rapid.TB, folder string, want files) {
	t.Helper()
	entries, err := os.ReadDir(folder)
	testkit.Must(t, err)
	got := files{}
	for _, entry := range entries {
		if name := entry.Name(); name != manifestName && name != ".greekplot-lock" && name != replacedName {
			content, _ := os.ReadFile(filepath.Join(folder, name)) // a folder counts as empty
			got[name] = string(content)
		}
	}
	if difference := cmp.Diff(want, got); difference != "" {
		t.Fatalf("the folder differs (-want +got):\n%s", difference)
	}
}

func refused(t rapid.TB, err error, cause string) {
	t.Helper()
	if !errors.As(err, new(diag.List)) || !strings.Contains(err.Error(), cause) {
		t.Fatalf("got %v; want bad input with %q", err, cause)
	}
}

// Runs and a user take turns in a folder, beside a record of whose each file is.
func TestOnlyOurOwnFilesAreEverReplacedOrRemoved(t *testing.T) {
	parent := t.TempDir()
	property.Check(t, 30, func(t *rapid.T) {
		path, err := os.MkdirTemp(parent, "")
		testkit.Must(t, err)
		names := rapid.SampledFrom([]string{"a.png", "b c.svg", "δ.csv"})
		present, ours, digest, version := files{}, map[string]bool{}, "", 0
		unique := func() string { version++; return strconv.Itoa(version) }
		t.Repeat(map[string]func(*rapid.T){
			"run": func(t *rapid.T) {
				folder, fresh, clash := Folder{Path: path, Digest: rapid.SampledFrom([]string{"one", "two"}).Draw(t, "digest")}, files{}, false
				for _, name := range rapid.SliceOfDistinct(names, rapid.ID).Draw(t, "outputs") {
					fresh[name], clash = unique(), clash || present[name] != "" && !ours[name]
				}
				if clash {
					refused(t, deliver(t, folder, fresh), "did not write this")
					return
				}
				testkit.Must(t, deliver(t, folder, fresh))
				for name := range ours {
					if digest != folder.Digest || present[name] == "" {
						if !strings.HasPrefix(present[name], "user") {
							delete(present, name)
						}
						delete(ours, name)
					}
				}
				for name, content := range fresh {
					present[name], ours[name] = content, true
				}
				digest = folder.Digest
			},
			"write": func(t *rapid.T) {
				name := names.Draw(t, "name")
				present[name] = "user" + unique()
				writeAsUser(t, path, name, present[name])
			},
			"delete": func(t *rapid.T) {
				name := names.Draw(t, "name")
				delete(present, name)
				testkit.Must(t, os.RemoveAll(filepath.Join(path, name)))
			},
			"": func(t *rapid.T) { holds(t, path, present) },
		})
	})
}

func TestAnOutputThatBecomesAnInputSurvives(t *testing.T) {
	for _, spelling := range []string{"direct", "linked"} {
		t.Run(spelling, func(t *testing.T) {
			path := t.TempDir()
			testkit.Must(t, deliver(t, Folder{Path: path, Digest: "1"}, files{"positions.csv": "book", "old.png": "old"}))
			input := filepath.Join(path, "positions.csv")
			if spelling == "linked" {
				link := filepath.Join(t.TempDir(), "yesterday.csv")
				if err := os.Symlink(input, link); err != nil {
					t.Skip(err)
				}
				input = link
			}
			reading := Folder{Path: path, Digest: "2", Inputs: []string{"absent", input}}
			refused(t, deliver(t, reading, files{"positions.csv": "other"}), "this input has the name of an output")
			testkit.Must(t, deliver(t, reading, files{"new.png": "new"}))
			holds(t, path, files{"positions.csv": "book", "new.png": "new"})

			// Having been read, it is the user's for good.
			testkit.Must(t, deliver(t, Folder{Path: path, Digest: "3"}, nil))
			holds(t, path, files{"positions.csv": "book"})
		})
	}
}

func TestTheNameOfADeletedOutputIsGivenUp(t *testing.T) {
	path := t.TempDir()
	testkit.Must(t, deliver(t, Folder{Path: path, Digest: "1"}, files{"a.png": "ours"}))
	testkit.Must(t, os.Remove(filepath.Join(path, "a.png")))
	testkit.Must(t, deliver(t, Folder{Path: path, Digest: "2"}, nil))
	writeAsUser(t, path, "a.png", "the user's")
	testkit.Must(t, deliver(t, Folder{Path: path, Digest: "3"}, nil))
	holds(t, path, files{"a.png": "the user's"})
}

func TestAnIdenticalFileIsAdopted(t *testing.T) {
	path := t.TempDir()
	writeAsUser(t, path, "b.png", "same")
	testkit.Must(t, deliver(t, Folder{Path: path, Digest: "1"}, files{"a.png": "other", "b.png": "same"}))
	testkit.Must(t, deliver(t, Folder{Path: path, Digest: "2"}, nil))
	holds(t, path, files{})
}

func TestAFolderInAnOutputsPlaceSurvives(t *testing.T) {
	path := t.TempDir()
	testkit.Must(t, deliver(t, Folder{Path: path, Digest: "1"}, files{"a.png": "a"}))
	testkit.Must(t, os.Remove(filepath.Join(path, "a.png")))
	testkit.Must(t, os.Mkdir(filepath.Join(path, "a.png"), 0o777))
	refused(t, deliver(t, Folder{Path: path, Digest: "1"}, files{"a.png": "a"}), "did not write this")
	testkit.Must(t, deliver(t, Folder{Path: path, Digest: "2"}, nil))
	holds(t, path, files{"a.png": ""})
}

func TestAFailedRunChangesNothing(t *testing.T) {
	folder := Folder{Path: t.TempDir(), Digest: "1"}
	testkit.Must(t, deliver(t, folder, files{"a.png": "old"}))
	batch, err := folder.Begin(t.Context())
	testkit.Must(t, err)
	put(t, batch, files{"a.png": "new"})
	full := errors.New("no space left")
	err = batch.Put("b.png", func(io.Writer) error { return &fs.PathError{Op: "write", Path: "staged", Err: full} })
	if !errors.Is(err, full) || !strings.Contains(err.Error(), filepath.Join(folder.Path, "b.png")) {
		t.Errorf("got %v; want the cause and the output's name", err)
	}
	batch.Close()
	holds(t, folder.Path, files{"a.png": "old"})
}

func TestRunsTakeTurns(t *testing.T) {
	folder := Folder{Path: t.TempDir(), Digest: "1"}
	first, err := folder.Begin(t.Context())
	testkit.Must(t, err)
	put(t, first, files{"a.png": "first"})
	impatient, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := folder.Begin(impatient); !errors.Is(err, context.DeadlineExceeded) {
		t.Fatalf("a second run began with %v", err)
	}
	testkit.Must(t, first.Commit())
	first.Close()
	testkit.Must(t, deliver(t, folder, files{"b.png": "second"}))
	holds(t, folder.Path, files{"a.png": "first", "b.png": "second"})
}

func TestAManifestReachesOnlyPlainFilesOfItsFolder(t *testing.T) {
	parent := t.TempDir()
	path := filepath.Join(parent, "out")
	outside := writeAsUser(t, parent, "outside", "kept")
	for _, name := range []string{"sub/inner", ".gitignore", "old.png"} {
		writeAsUser(t, path, name, "kept")
	}
	listing := manifestHeader + "inputs 1\nfile ../outside\nfile " + outside + "\nfile sub/inner\nfile .gitignore\nfile old.png\n"
	writeAsUser(t, path, manifestName, strings.ReplaceAll(listing, "\n", "\r\n"))
	testkit.Must(t, deliver(t, Folder{Path: path, Digest: "2"}, nil))
	holds(t, parent, files{"outside": "kept", "out": ""})
	holds(t, path, files{".gitignore": "kept", "sub": ""})
	holds(t, filepath.Join(path, "sub"), files{"inner": "kept"})

	writeAsUser(t, path, manifestName, "file .gitignore\n")
	refused(t, deliver(t, Folder{Path: path, Digest: "3"}, nil), "not greekplot's list")
}

func TestAuditNamesWhatDiffersAndWritesNothing(t *testing.T) {
	path := t.TempDir()
	kept := files{"close.csv": "0.3\r\n", "changed.csv": "0.3\n", "dropped.svg": "x", "other-format.png": "x", "read.csv": "x"}
	testkit.Must(t, deliver(t, Folder{Path: path, Digest: "1"}, kept))
	kept["notes.txt"] = "mine"
	writeAsUser(t, path, "notes.txt", "mine")

	audit := &Audit{Folder: Folder{Path: path, Digest: "2", Inputs: []string{filepath.Join(path, "read.csv")}}}
	put(t, audit, files{"close.csv": "0.30000000000000004\n", "changed.csv": "0.31\n", "new.csv": "1\n"})
	got, err := audit.Findings(func(name string) bool { return name == "other-format.png" })
	testkit.Must(t, err)
	want := []Finding{{"stale", filepath.Join(path, "changed.csv")}, {"obsolete", filepath.Join(path, "dropped.svg")}, {"missing", filepath.Join(path, "new.csv")}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v; want %v", got, want)
	}
	holds(t, path, kept)
}
