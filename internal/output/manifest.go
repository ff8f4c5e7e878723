package output

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
)

const (
	manifestName   = ".greekplot"
	manifestHeader = "# greekplot wrote these files, and replaces or removes no others.\n"
)

// manifest records which of a folder's files are ours.
type manifest struct {
	digest string
	files  []string
}

func (m manifest) has(name string) bool { return slices.Contains(m.files, name) }

func readManifest(folder string) (manifest, error) {
	var m manifest
	path := filepath.Join(folder, manifestName)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return m, nil
	} else if err != nil {
		return m, err
	}
	// Git may have checked it out with Windows line ends.
	body, ok := strings.CutPrefix(strings.ReplaceAll(string(data), "\r", ""), manifestHeader)
	if !ok {
		return m, diag.Errorf(diag.Pos{File: path}, "this is not greekplot's list of outputs; delete it, or choose another folder with -o")
	}
	for line := range strings.SplitSeq(body, "\n") {
		switch key, value, _ := strings.Cut(line, " "); {
		case key == "inputs":
			m.digest = value
		case key == "file" && filepath.IsLocal(value) && value == filepath.Base(value) && !strings.HasPrefix(value, "."):
			m.files = append(m.files, value)
		}
	}
	return m, nil
}

func (m manifest) write(w io.Writer) error {
	text := manifestHeader + "inputs " + m.digest + "\n"
	for _, name := range slices.Compact(slices.Sorted(slices.Values(m.files))) {
		text += "file " + name + "\n"
	}
	_, err := io.WriteString(w, text)
	return err
}
