package scenario

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
)

// Find returns the scenario files that paths name: each file, and every
// *.yaml and *.yml directly in each folder. What is wrong with some of the
// paths does not hide the others.
func Find(paths []string) (files []string, faults []error) {
	firstWithName := map[string]string{}
	for _, path := range paths {
		found, err := scenariosAt(path)
		if err != nil {
			faults = append(faults, err)
		}
		for _, file := range found {
			name := strings.ToLower(NameOf(file))
			switch other, taken := firstWithName[name]; {
			case strings.Trim(name, ". ") == "":
				faults = append(faults, diag.Errorf(diag.Pos{File: file}, "the file's name gives no name for its output folder; rename it"))
			case !taken:
				firstWithName[name], files = file, append(files, file)
			case !sameFile(file, other):
				faults = append(faults, diag.Errorf(diag.Pos{File: file}, "%s has the same scenario name, so their outputs would mix; rename one of them", other))
			}
		}
	}
	return files, faults
}

// LoadAll loads the good scenarios at paths, and says what is wrong with the rest.
func LoadAll(paths []string, overrides []yamldoc.Override) (scenarios []*Scenario, faults []error) {
	files, faults := Find(paths)
	for _, file := range files {
		if s, err := Load(file, overrides); err != nil {
			faults = append(faults, err)
		} else {
			scenarios = append(scenarios, s)
		}
	}
	// An override that fits no scenario is a slip, and rendering without it would mislead.
	for _, o := range overrides {
		if len(scenarios) > 0 && !slices.ContainsFunc(scenarios, func(s *Scenario) bool { return s.unused[o.Pos] == nil }) {
			return nil, append(faults, scenarios[0].unused[o.Pos])
		}
	}
	return scenarios, faults
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

func scenariosAt(path string) ([]string, error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return []string{path}, nil // Load says what is wrong with it
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, err
	}
	var files []string
	for _, entry := range entries {
		isYAML := slices.Contains([]string{".yaml", ".yml"}, strings.ToLower(filepath.Ext(entry.Name())))
		// Names with a leading dot are editors' locks and other tools' settings.
		if isYAML && !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			files = append(files, filepath.Join(path, entry.Name()))
		}
	}
	if len(files) == 0 {
		return nil, diag.Errorf(diag.Pos{File: path}, `the folder has no *.yaml or *.yml file; name a scenario, or make one with "greekplot init"`)
	}
	return files, nil
}

// readFile reads a regular file of limited size. A wrong name is bad input at
// pos; a lack of permission is the environment's fault.
func readFile(path, what string, limit int64, pos diag.Pos) ([]byte, error) {
	subject := "the " + what + " " + path
	if pos.File == path {
		subject = "the " + what
	}
	switch info, err := os.Stat(path); {
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR):
		return nil, diag.Errorf(pos, "%s does not exist; check its name and folder", subject)
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, diag.Errorf(pos, "%s is not an ordinary file; name one that is", subject)
	case info.Size() > limit:
		return nil, diag.Errorf(pos, "%s is larger than the limit of %d MB; make it smaller", subject, limit>>20)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, limit))
}

// input resolves a path in the scenario and records it as one never to overwrite.
func (l *loader) input(name string) string {
	path := filepath.FromSlash(name)
	if !filepath.IsAbs(path) {
		path = filepath.Join(l.folder, path)
	}
	// A scenario written on Windows may be run anywhere.
	if _, err := os.Stat(path); err != nil && strings.Contains(name, `\`) {
		return l.input(strings.ReplaceAll(name, `\`, "/"))
	}
	l.Inputs = append(l.Inputs, path)
	return path
}

// asset reads a font or a logo, or reports why it cannot.
func (l *loader) asset(name, what string, pos diag.Pos) ([]byte, bool) {
	const maxAssetSize = 50 << 20
	data, err := readFile(l.input(name), what, maxAssetSize, pos)
	if problems := (diag.List{}); errors.As(err, &problems) {
		l.Problems = append(l.Problems, problems...)
	} else if err != nil {
		l.Problems.Add(pos, "the %s cannot be read (%v); check its name and permissions", what, err)
	}
	l.digest.Write(data)
	return data, err == nil
}
