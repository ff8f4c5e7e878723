package output

import (
	"bytes"
	"encoding/hex"
	"errors"
	"hash"
	"hash/crc32"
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
	sums   map[string]string // by name; a file may have none
}

// changed reports whether a file is known not to be as it was written.
func (m manifest) changed(folder, name string) bool {
	if m.sums[name] == "" {
		return false
	}
	file, err := os.Open(filepath.Join(folder, name))
	if err != nil {
		return false
	}
	defer file.Close()
	sum := newChecksum()
	_, err = io.Copy(sum, file)
	return err == nil && sum.String() != m.sums[name]
}

// checksum passes over carriage returns, which Git adds and removes.
type checksum struct{ hash.Hash32 }

func newChecksum() checksum { return checksum{crc32.NewIEEE()} }

func (c checksum) Write(data []byte) (int, error) {
	for part := range bytes.SplitSeq(data, []byte("\r")) {
		c.Hash32.Write(part)
	}
	return len(data), nil
}

func (c checksum) String() string { return hex.EncodeToString(c.Sum(nil)) }

func (m manifest) has(name string) bool { return slices.Contains(m.files, name) }

func readManifest(folder string) (manifest, error) {
	m := manifest{sums: map[string]string{}}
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
		case key == "crc32":
			sum, name, _ := strings.Cut(value, " ")
			m.sums[name] = sum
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
		if sum := m.sums[name]; sum != "" {
			text += "crc32 " + sum + " " + name + "\n"
		}
	}
	_, err := io.WriteString(w, text)
	return err
}
