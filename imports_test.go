package greekplot_test

import (
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/greekplot/greekplot/"

var (
	finance = []string{"bsm", "internal/option", "internal/risk", "internal/market", "internal/figure", "internal/scenario"}
	drawing = []string{
		"gonum.org/v1/plot", "codeberg.org/go-pdf/fpdf",
		"codeberg.org/go-fonts", "github.com/go-text/typesetting", "golang.org/x/image/font",
	}
)

// importGraph holds what each package imports outside its tests.
type importGraph map[string][]string

func readImports(t *testing.T) importGraph {
	// The test cache sees only the folders that the test itself reads.
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && path != "." && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	list := exec.Command("go", "list", "-deps", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")
	list.Stderr = os.Stderr
	listing, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	graph := importGraph{}
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		graph[paths[0]] = paths[1:]
	}
	return graph
}

// within reports whether a package is one of some trees, or below one. This
// module's trees go by their folders.
func within(path string, trees ...string) bool {
	return slices.ContainsFunc(trees, func(tree string) bool {
		return strings.HasPrefix(strings.TrimPrefix(path, module)+"/", tree+"/")
	})
}

// route returns a chain of imports from a package to one of some trees that
// passes through none of the barred, or nil.
func (g importGraph) route(from string, trees []string, barred ...string) []string {
	seen := map[string]bool{}
	for queue := [][]string{{from}}; len(queue) > 0; queue = queue[1:] {
		chain := queue[0]
		for _, next := range g[chain[len(chain)-1]] {
			longer := append(slices.Clip(chain), next)
			if within(next, trees...) {
				return longer
			}
			if !seen[next] && !within(next, barred...) {
				seen[next], queue = true, append(queue, longer)
			}
		}
	}
	return nil
}

func TestImportRules(t *testing.T) {
	graph := readImports(t)
	packages := slices.Sorted(maps.Keys(graph))
	for _, tree := range slices.Concat(finance, []string{"render", "sweep", "internal/option/measure", "internal/option/terms"}) {
		if !slices.ContainsFunc(packages, func(path string) bool { return within(path, tree) }) {
			t.Errorf("the rules name %s, which does not exist", tree)
		}
	}
	forbid := func(rule string, chain []string) {
		t.Helper()
		if chain != nil {
			t.Errorf("%s, but %s", rule, strings.ReplaceAll(strings.Join(chain, " → "), module, ""))
		}
	}
	for _, path := range packages {
		switch {
		case within(path, "render"):
			forbid("render reaches no finance but sweep", graph.route(path, finance, "sweep"))
		case within(path, "internal/option/measure", "internal/option/terms"):
			forbid("measures and terms reach nothing that draws", graph.route(path, append([]string{"render"}, drawing...)))
		case strings.HasPrefix(path+"/", module):
			for _, imported := range graph[path] {
				if within(imported, drawing...) {
					forbid("only render imports gonum/plot, fpdf or a font", []string{path, imported})
				}
			}
		}
	}
	for _, library := range []string{"gonum.org/v1/plot", "codeberg.org/go-pdf/fpdf", "gopkg.in/yaml.v3"} {
		if graph.route(module+"cmd/greekplot", []string{library}) == nil {
			t.Errorf("the command does not link %s", library)
		}
	}
}
