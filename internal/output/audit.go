package output

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"

	"github.com/greekplot/greekplot/internal/output/compare"
)

// Finding is a file that rendering would add, change or remove.
type Finding struct {
	State string // "missing", "stale" or "obsolete"
	Path  string
}

// Audit is a Sink that writes nothing, and compares its files with a folder's.
type Audit struct {
	Folder
	mu       sync.Mutex
	names    []string
	findings []Finding
}

// Put implements Sink.
func (a *Audit) Put(name string, write func(io.Writer) error) error {
	finding := Finding{Path: filepath.Join(a.Path, name)}
	switch alike, err := alikeFile(finding.Path, write); {
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR):
		// Writing may still fail, or leave something to warn of.
		if err := write(io.Discard); err != nil {
			return err
		}
		finding.State = "missing"
	case err != nil:
		return err
	case !alike:
		finding.State = "stale"
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.names = append(a.names, name); finding.State != "" {
		a.findings = append(a.findings, finding)
	}
	return nil
}

func alikeFile(path string, write func(io.Writer) error) (bool, error) {
	kept, err := os.Open(path)
	if err != nil {
		return false, err
	}
	defer kept.Close()
	return compare.AlikeWritten(path, kept, write)
}

// Findings lists what differs, in order of path. An output is obsolete if the
// scenario could not make it in any format.
func (a *Audit) Findings(couldMake func(name string) bool) ([]Finding, error) {
	previous, err := readManifest(a.Path)
	findings := slices.Clone(a.findings)
	for _, name := range a.outdated(previous, a.names) {
		if !couldMake(name) {
			findings = append(findings, Finding{"obsolete", filepath.Join(a.Path, name)})
		}
	}
	slices.SortFunc(findings, func(a, b Finding) int { return strings.Compare(a.Path, b.Path) })
	return findings, err
}
