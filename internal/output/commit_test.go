package output

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/testkit"
)

// commitRefusing commits a batch whose renames fail when refuse says so, given their count from 0.
func commitRefusing(t *testing.T, folder Folder, fresh files, refuse func(step int) bool) error {
	batch, err := folder.Begin(t.Context())
	testkit.Must(t, err)
	defer batch.Close()
	put(t, batch, fresh)
	step := -1
	batch.rename = func(from, to string) error {
		if step++; refuse(step) {
			return &os.LinkError{Op: "rename", Old: from, New: to, Err: fs.ErrPermission}
		}
		return os.Rename(from, to)
	}
	return batch.Commit()
}

func TestARefusedRenameAtAnyStepPutsTheOldFilesBack(t *testing.T) {
	path := t.TempDir()
	old, fresh := files{"a.png": "a1", "edited.md": "e1", "gone.svg": "g1", "report.pdf": "r1"}, files{"a.png": "a2", "edited.md": "e2", "new.csv": "n2", "report.pdf": "r2"}
	testkit.Must(t, deliver(t, Folder{Path: path, Digest: "1"}, old))
	old["edited.md"] = "the user's"
	writeAsUser(t, path, "edited.md", "the user's")
	listed, err := os.ReadFile(filepath.Join(path, manifestName))
	testkit.Must(t, err)
	const steps = 8 // two lists, one removal, one file kept and four put in place
	for failing := range steps {
		err := commitRefusing(t, Folder{Path: path, Digest: "2"}, fresh, func(step int) bool { return step == failing })
		if !errors.Is(err, fs.ErrPermission) || strings.Contains(err.Error(), stagingName) {
			t.Fatalf("step %d gives %v", failing, err)
		}
		holds(t, path, old)
		if after, _ := os.ReadFile(filepath.Join(path, manifestName)); string(after) != string(listed) {
			t.Fatalf("after step %d the list is\n%s", failing, after)
		}
	}
	testkit.Must(t, commitRefusing(t, Folder{Path: path, Digest: "2"}, fresh, func(step int) bool { return step == steps }))
	holds(t, path, fresh)
}

func TestTheNextRunClearsUpAfterAnInterruptedCommit(t *testing.T) {
	path := t.TempDir()
	err := commitRefusing(t, Folder{Path: path, Digest: "1"}, files{"a.png": "a", "b.png": "b"}, func(step int) bool { return step >= 2 })
	if err == nil || !strings.Contains(err.Error(), "mixes two runs") {
		t.Fatalf("got %v", err)
	}
	holds(t, path, files{"a.png": "a"})
	testkit.Must(t, deliver(t, Folder{Path: path, Digest: "1"}, files{"c.png": "c"}))
	holds(t, path, files{"c.png": "c"})
}

func TestAUsersFileUnderAnOutputsNameIsNeverLost(t *testing.T) {
	path := t.TempDir()
	testkit.Must(t, deliver(t, Folder{Path: path, Digest: "1"}, files{"a.md": "a\n", "b.md": "b\n", "git.md": "c\n", "git.csv": "d\n"}))
	for name, content := range (files{"a.md": "mine", "b.md": "mine too", "git.md": "c\r\n", "git.csv": "d\r\n"}) {
		writeAsUser(t, path, name, content)
	}
	testkit.Must(t, deliver(t, Folder{Path: path, Digest: "2"}, files{"a.md": "new", "git.md": "new"}))
	holds(t, path, files{"a.md": "new", "b.md": "mine too", "git.md": "new"})
	writeAsUser(t, path, "a.md", "mine again")
	testkit.Must(t, deliver(t, Folder{Path: path, Digest: "2"}, files{"a.md": "new"}))
	holds(t, filepath.Join(path, replacedName), files{"a.md": "mine", "2-a.md": "mine again"})
}

func BenchmarkFolderOf300Figures(b *testing.B) {
	folder, fresh := Folder{Path: b.TempDir()}, files{}
	for i := range 300 {
		fresh[strconv.Itoa(i)+".png"] = strings.Repeat("x", 60_000)
	}
	for b.Loop() {
		testkit.Must(b, deliver(b, folder, fresh))
	}
}
