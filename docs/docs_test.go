// Package docs runs the manual's examples and keeps its generated parts current.
package docs

import (
	"bufio"
	"context"
	"encoding/json"
	"flag"
	"io/fs"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/greekplot/greekplot/internal/input/yamldoc"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/run"
	"github.com/greekplot/greekplot/internal/scenario"
	"github.com/greekplot/greekplot/internal/testkit"
)

var update = flag.Bool("update", false, "rewrite the gallery and the tables of measures")

func pages(t *testing.T) []string {
	paths, err := filepath.Glob("*.md")
	if err != nil || len(paths) < 5 {
		t.Fatalf("found %v, %v", paths, err)
	}
	return append([]string{"../README.md"}, paths...)
}

func blocks(t *testing.T, page, language string) (found []string) {
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(string(testkit.Read(t, page)), -1) {
		found = append(found, match[1])
	}
	return found
}

func TestGalleryIsCurrent(t *testing.T) {
	s, err := scenario.Load("gallery.yaml", nil)
	if err != nil {
		t.Fatal(err)
	}
	delivery, err := run.Render(t.Context(), s, run.Options{Formats: []run.Format{run.SVG}, NoReport: true}, run.Target{Parent: ".", CheckOnly: !*update})
	if err != nil || len(delivery.Findings)+len(delivery.Warnings) > 0 {
		t.Errorf("run with -update: %+v, %v", delivery, err)
	}
}

func TestTablesOfMeasuresAreCurrent(t *testing.T) {
	kept := string(testkit.Read(t, "measures.md"))
	fresh := kept
	for marker, defs := range map[string][]measure.Def{"option": measure.Named(), "book": measure.OfBook()} {
		table := "<!-- " + marker + " measures -->\n"
		for i, row := range measure.Listing(defs, measure.Units{}) {
			if i > 0 {
				row[0] = "`" + strings.ReplaceAll(row[0], ", ", "`, `") + "`"
			}
			if table += "| " + strings.Join(row, " | ") + " |\n"; i == 0 {
				table += strings.Repeat("| --- ", len(row)) + "|\n"
			}
		}
		fresh = regexp.MustCompile("(?s)<!-- "+marker+" measures -->.*?<!-- end -->").ReplaceAllLiteralString(fresh, table+"\n<!-- end -->")
	}
	if *update {
		testkit.Write(t, "measures.md", []byte(fresh))
	} else if fresh != kept || !strings.Contains(kept, "`zomma`") {
		t.Error("measures.md is out of date; run with -update")
	}
}

func TestEveryKeyIsDocumented(t *testing.T) {
	manual := ""
	for _, page := range pages(t) {
		manual += string(testkit.Read(t, page))
	}
	var root yamldoc.Schema
	if err := json.Unmarshal(scenario.Schema(), &root); err != nil {
		t.Fatal(err)
	}
	var visit func(*yamldoc.Schema)
	visit = func(s *yamldoc.Schema) {
		for key, value := range s.Properties {
			if !strings.Contains(manual, key+"`") && !strings.Contains(manual, key+": ") {
				t.Errorf("the manual does not mention %s", key)
			}
			visit(value)
		}
		for _, choice := range s.AnyOf {
			visit(choice)
		}
	}
	visit(&root)
}

func TestLinksLead(t *testing.T) {
	for _, page := range pages(t) {
		for _, link := range regexp.MustCompile(`(?:\]\(|src(?:set)?=")([^)"#]+)#?([^)"]*)`).FindAllStringSubmatch(string(testkit.Read(t, page)), -1) {
			target := strings.ToLower(string(testkit.Read(t, filepath.Join(filepath.Dir(page), link[1]))))
			if link[2] != "" && !strings.Contains(target, "# "+strings.ReplaceAll(link[2], "-", " ")+"\n") {
				t.Errorf("%s: %s has no section %s", page, link[1], link[2])
			}
		}
	}
}

// Each YAML example is a whole scenario, as if saved in scenarios/.
func TestScenarioExamples(t *testing.T) {
	for _, page := range pages(t) {
		for _, example := range blocks(t, page, "yaml") {
			s, err := scenario.Parse("../scenarios/example.yaml", []byte(example), nil)
			var delivery *run.Delivery
			if err == nil {
				delivery, err = run.Render(t.Context(), s, run.Options{Formats: []run.Format{run.SVG}}, run.Target{Parent: t.TempDir()})
			}
			if err != nil || len(delivery.Warnings) > 0 {
				t.Errorf("%s:\n%s\n%v %+v", page, example, err, delivery)
			}
		}
	}
}

// The commands run in order, the README's first, in a copy of the project.
func TestCommandExamples(t *testing.T) {
	if os.Getenv("CI") == "" || runtime.GOOS != "linux" || runtime.GOARCH != "amd64" {
		t.Skip("it takes minutes and needs the benchmark's peers; .ci/run has it run")
	}
	project, bin := copyOfProject(t), t.TempDir()
	t.Setenv("GOBIN", bin)
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	for _, page := range pages(t) {
		for _, script := range blocks(t, page, "sh") {
			t.Run(filepath.Base(page), func(t *testing.T) { runExample(t, project, script) })
		}
	}

	t.Run("release archive", func(t *testing.T) {
		runExample(t, t.TempDir(), "tar -xzf "+project+"/dist/*.tar.gz --strip-components=1\ntest -s licences/liberation-fonts.txt\n"+
			"mkdir empty && cd empty\n../greekplot --version | grep v1.0.0\n../greekplot init\n../greekplot render .\ntest -s out/textbook/report.pdf\n")
	})
}

func runExample(t *testing.T, folder, script string) {
	// The commands that run this very test run all but it, the benchmark runs small, and a fuzz
	// target runs its seeds, since fuzzing compiles every dependency again.
	script = strings.NewReplacer(
		"go test ./...", "go vet ./cmd/...", "./docs -update", "./docs -update -run 'Gallery|Tables'", "go run ./bench", "go run ./bench -rounds 1 -scale 0.002",
		"-run '^$' -fuzz", "-run", "greekplot serve", "exec greekplot serve --port 0",
	).Replace(script)
	ctx, cancel := context.WithTimeout(t.Context(), 8*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, "bash", "-euo", "pipefail", "-c", strings.ReplaceAll(script, " && ", "; "))
	out, err := cmd.StdoutPipe()
	cmd.Dir, cmd.Stderr = folder, cmd.Stdout
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	var printed strings.Builder
	for lines := bufio.NewScanner(out); lines.Scan(); {
		printed.WriteString(lines.Text() + "\n")
		if address, ok := strings.CutPrefix(lines.Text(), "previewing at "); ok {
			if page, err := http.Get(strings.Fields(address)[0]); err != nil || page.Body.Close() != nil || page.StatusCode != http.StatusOK {
				t.Errorf("the preview gives %v, %v", page, err)
			}
			cmd.Process.Signal(os.Interrupt)
		}
	}
	if err := cmd.Wait(); err != nil {
		t.Errorf("%s\n%v\n%s", script, err, &printed)
	}
}

func copyOfProject(t *testing.T) string {
	project := t.TempDir()
	err := fs.WalkDir(os.DirFS(".."), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case path == ".git", path == "out", path == "dist", path == "golden/failures":
			return fs.SkipDir
		case entry.Type().IsRegular():
			return os.Chmod(testkit.Write(t, filepath.Join(project, path), testkit.Read(t, filepath.Join("..", path))), 0o755)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return project
}
