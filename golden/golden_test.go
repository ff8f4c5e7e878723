// Package golden pins the pictures of the shipped scenarios.
package golden

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"image/png"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
	"github.com/greekplot/greekplot/internal/output"
	"github.com/greekplot/greekplot/internal/output/compare"
	"github.com/greekplot/greekplot/internal/run"
	"github.com/greekplot/greekplot/internal/scenario"
	"github.com/greekplot/greekplot/internal/testkit"
)

var update = flag.Bool("update", false, "rewrite the golden images")

// rendering is everything that a scenario makes.
type rendering struct {
	name  string
	files map[string][]byte
	specs []*figure.Spec
	*run.Outcome
}

func renderScenario(path string, options run.Options, settings ...string) (rendering, error) {
	var overrides []yamldoc.Override
	for _, setting := range settings {
		override, err := yamldoc.ParseOverride(setting)
		if err != nil {
			return rendering{}, err
		}
		overrides = append(overrides, override)
	}
	s, err := scenario.Load(path, overrides)
	if err != nil {
		return rendering{}, err
	}
	job, err := run.Prepare(context.Background(), s, options)
	if err != nil {
		return rendering{}, err
	}
	var files output.Memory
	outcome, err := job.Produce(context.Background(), &files)
	return rendering{s.Name, files.Files, s.Figures, outcome}, err
}

// formatsOf lists what is made of a scenario's file.
func formatsOf(path string) []run.Format {
	formats := []run.Format{run.PNG, run.SVG, run.PDF, run.CSV, run.XLSX}
	if filepath.Base(path) == "animated.yaml" {
		formats = append(formats, run.GIF, "html")
	}
	return formats
}

var renderShipped = sync.OnceValues(func() (all []rendering, err error) {
	paths, faults := scenario.Find([]string{"../scenarios", "testdata/awkward.yaml"})
	if faults != nil {
		return nil, faults[0]
	}
	for _, path := range paths {
		r, err := renderScenario(path, run.Options{Formats: formatsOf(path)})
		if err != nil {
			return nil, err
		}
		all = append(all, r)
	}
	return all, nil
})

func shipped(t *testing.T) []rendering {
	t.Helper()
	all, err := renderShipped()
	if err != nil {
		t.Fatal(err)
	}
	return all
}

// pictures returns what is pinned of a scenario, by path.
func (r rendering) pictures(t *testing.T) map[string][]byte {
	pictures := map[string][]byte{}
	for name, content := range r.files {
		if ending := filepath.Ext(name); ending == ".png" || ending == ".gif" || ending == ".html" || ending == ".svg" && r.name != "awkward" {
			pictures[filepath.Join(r.name, name)] = content
		}
	}
	if r.name != "awkward" {
		for i, page := range drawPages(t, r.reportFile(t)) {
			pictures[filepath.Join(r.name, fmt.Sprintf("%s%02d.png", pagePrefix, i+1))] = page
		}
	}
	return pictures
}

func (r rendering) reportFile(t *testing.T) string {
	return testkit.Write(t, filepath.Join(t.TempDir(), "report.pdf"), r.files["report.pdf"])
}

func alike(path string, pinned, fresh []byte) bool {
	if strings.HasPrefix(filepath.Base(path), pagePrefix) {
		return alikePages(pinned, fresh)
	}
	return compare.Alike(path, pinned, fresh)
}

func TestGoldenImages(t *testing.T) {
	if err := os.RemoveAll("failures"); err != nil {
		t.Fatal(err)
	}
	fresh := map[string][]byte{}
	for _, r := range shipped(t) {
		maps.Copy(fresh, r.pictures(t))
	}
	for _, path := range slices.Sorted(maps.Keys(fresh)) {
		pinned, err := os.ReadFile(path)
		switch {
		case err == nil && alike(path, pinned, fresh[path]):
		case *update:
			testkit.Write(t, path, fresh[path])
		default:
			t.Errorf("%s is missing or differs; see %s, and run with -update if it is right", path, keepFailure(t, "failures", path, pinned, fresh[path]))
		}
	}
	pinned, err := fs.Glob(os.DirFS("."), "*/*.[psgh][nvit][gfm]*")
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range pinned {
		if _, made := fresh[filepath.FromSlash(path)]; !made && (!*update || os.Remove(path) != nil) {
			t.Errorf("nothing makes %s any more; run with -update", path)
		}
	}
}

// keepFailure writes the new picture, and beside a PNG one of the difference.
func keepFailure(t *testing.T, folder, path string, pinned, fresh []byte) string {
	kept := testkit.Write(t, filepath.Join(folder, path), fresh)
	if difference, _, err := compare.Difference(pinned, fresh); err == nil && difference != nil {
		var file bytes.Buffer
		if err := png.Encode(&file, difference); err != nil {
			t.Fatal(err)
		}
		testkit.Write(t, strings.TrimSuffix(kept, ".png")+".diff.png", file.Bytes())
	}
	return kept
}

func TestComparisonCanFail(t *testing.T) {
	// With the subtitle fixed, only the curves can show the change in vol.
	const sameSubtitle = "figures.vs-spot.subtitle=Fixed"
	render := func(setting string) map[string][]byte {
		r, err := renderScenario("../scenarios/textbook.yaml", run.Options{Formats: formatsOf("textbook.yaml"), NoReport: true}, sameSubtitle, setting)
		if err != nil {
			t.Fatal(err)
		}
		return r.files
	}
	original := render("base.vol=30%")
	for change, c := range map[string]struct {
		setting string
		alike   bool
	}{
		"last bits":       {"base.vol=0.3000000000000004", true},
		"1% more vol":     {"base.vol=30.3%", false},
		"one letter":      {"figures.vs-spot.title=Sensitivity to the stock prize", false},
		"a missing curve": {"figures.vs-spot.series.type=[call]", false},
	} {
		changed := render(c.setting)
		for _, name := range []string{"vs-spot.png", "vs-spot.svg", "vs-spot.pdf"} {
			if compare.Alike(name, original[name], changed[name]) != c.alike {
				t.Errorf("%s with %s: alike is not %v", name, change, c.alike)
			}
		}
		if c.alike && (bytes.Equal(original["vs-spot.csv"], changed["vs-spot.csv"]) || !compare.Alike("vs-spot.csv", original["vs-spot.csv"], changed["vs-spot.csv"])) {
			t.Errorf("with %s the numbers should differ, within the tolerance", change)
		}
	}

	kept := keepFailure(t, t.TempDir(), "vs-spot.png", original["vs-spot.png"], render("base.vol=30.3%")["vs-spot.png"])
	testkit.Read(t, strings.TrimSuffix(kept, ".png")+".diff.png")
}

func TestBytesDoNotDependOnJobs(t *testing.T) {
	for _, r := range shipped(t) {
		if r.name == "awkward" {
			continue
		}
		serial, err := renderScenario("../scenarios/"+r.name+".yaml", run.Options{Formats: formatsOf(r.name + ".yaml"), Jobs: 1})
		if err != nil {
			t.Fatal(err)
		}
		for name, content := range r.files {
			if !bytes.Equal(content, serial.files[name]) {
				t.Errorf("%s/%s differs on one core", r.name, name)
			}
		}
	}
}
